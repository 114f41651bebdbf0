//! Grounds a settled stage of a whole model a set at a time.
//!
//! Each predicate in turn shows its *recent* literals, which then go through the rules that have it
//! as a premise, a batch of bindings at a time. Only a literal that is new gets an id.

mod batch;
mod pass;
mod reader;
mod route;
mod runs;
mod sieve;
mod tables;

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use disputa_cert_format::internal::{PredicateId, Rule};

use self::pass::{Pass, Workspace};
use self::reader::Reader;
use self::route::Route;
use self::runs::Age;
use self::sieve::Sieve;
use self::tables::Tables;
use super::join::Joins;
use super::plan::Plan;
use super::row_set::Heads;
use super::store::Store;
use crate::error::Error;

/// Every recent literal meets each route of its predicate. With more routes than this, waiters that
/// are indexed by their constants cost less.
const MOST_READERS: usize = 64;
/// A pass that starts from so many literals is worth a second core.
const BROAD: usize = 20_000;

#[derive(Default)]
pub struct Sets {
    tables: Tables,
    workspace: Workspace,
    heads: Heads,
}

/// The routes through the rules of one stage.
#[derive(Default)]
pub struct Stage {
    /// Those of the rules that do not recur.
    exits: Vec<Route>,
    /// By the predicate whose recent literals they start from.
    readers: HashMap<PredicateId, Vec<Reader>>,
}

impl Sets {
    /// `None` if some rule needs the joins that go an instance at a time.
    pub fn stage(
        &mut self,
        plans: &[Rc<Plan>],
        rules: &[Rule],
        joins: &mut Joins,
        store: &mut Store,
    ) -> Option<Stage> {
        let mut stage = Stage::default();
        for plan in plans {
            let rule = &rules[plan.rule];
            let recursive = route::recursive_premises(plan)?;
            if recursive.is_empty() {
                let route = Route::new(plan.clone(), rule, None, &mut self.tables)?;
                stage.exits.push(route);
            }
            for (position, predicate) in recursive {
                let own = match route::leading_premise(plan) == Some(position) {
                    true => plan.clone(),
                    false if route::has_any_order(rule) => {
                        joins.plan_from(plan.rule, position, store)
                    }
                    false => return None,
                };
                let direct = Route::new(own, rule, Some(position), &mut self.tables)?;
                let detour = route::detour_start(rule, position).and_then(|first| {
                    let plan = joins.plan_from(plan.rule, first, store);
                    Route::new(plan, rule, Some(position), &mut self.tables)
                });
                let readers = stage.readers.entry(predicate).or_default();
                readers.push(Reader::new(direct, detour));
                if readers.len() > MOST_READERS {
                    return None;
                }
            }
        }
        Some(stage)
    }

    /// Derives all that the rules for some predicates give.
    pub fn run(
        &mut self,
        (mut stage, predicates): (Stage, &[PredicateId]),
        joins: &mut Joins,
        store: &mut Store,
    ) -> Result<(), Error> {
        for &predicate in predicates {
            store.start_set(predicate);
        }
        for route in &stage.exits {
            self.follow(route, u64::MAX, joins, store)?;
        }
        let mut agenda = VecDeque::from_iter(predicates.iter().copied());
        while let Some(predicate) = agenda.pop_front() {
            if !self.tables.show_more(predicate, store) {
                continue;
            }
            let recent = self.tables.members(predicate, Age::Recent, store).len();
            for reader in stage.readers.get_mut(&predicate).into_iter().flatten() {
                let head = reader.direct().plan.predicate;
                let was_waiting = self.tables.has_more(head, store);
                reader.read(recent, |route, most| self.follow(route, most, joins, store))?;
                if !was_waiting && self.tables.has_more(head, store) {
                    agenda.push_back(head);
                }
            }
        }
        Ok(())
    }

    /// Returns the effort that it took. If that is above `most`, it has broken off.
    fn follow(
        &mut self,
        route: &Route,
        most: u64,
        joins: &mut Joins,
        store: &mut Store,
    ) -> Result<u64, Error> {
        let Sets {
            tables,
            workspace,
            heads,
        } = self;
        for &index in &route.indexes {
            tables.update(index, store);
        }
        let is_aside = route.breadth(tables, store) >= BROAD && !route.reads_own_set();
        let before = joins.effort();
        Sieve::with(
            (route.plan.predicate, is_aside),
            heads,
            store,
            |sieve, store| {
                let pass = Pass {
                    route,
                    tables,
                    joins,
                    store,
                    sieve,
                    most_effort: before.saturating_add(most),
                };
                pass.run(workspace)
            },
        )?;
        Ok(joins.effort() - before)
    }
}
