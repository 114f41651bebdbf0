//! Which predicates are settled, and the order in which predicates are ground.

use disputa_cert_format::internal::{PredicateId, Program, Role, narrow};

use super::dependencies::{Dependency, dependencies, graph};
use super::graph::Lists;
use super::rivals::Rivals;

pub struct Strata {
    /// Predicates that depend on each other have the same component.
    pub component: Vec<u32>,
    /// A settled predicate is stratified and has no rival and no choice, and so is all that it
    /// depends on. Each of its literals is true if it is derived, and false if not.
    pub settled: Vec<bool>,
    /// A predicate's stage is no earlier than its premises', and later than that of a settled one
    /// under its `not`. The stages of a level come before those of the next.
    pub stage: Vec<u32>,
    /// An assignment is a level above its tuples, unless they are settled or depend on it. They are
    /// then decided first, so that it need not try each set of them. Empty if all are on level 0.
    levels: Vec<u32>,
}

impl Strata {
    pub fn new(program: &Program, rivals: &[Rivals], may_settle: bool) -> Strata {
        let count = program.predicates.len();
        let dependencies = dependencies(program);
        let all = graph(count, dependencies.iter());
        let component = all.components();
        let mut spoilt = vec![!may_settle; count];
        for dependency in &dependencies {
            let own = component[dependency.head.index()];
            spoilt[own as usize] |= dependency.negated && own == component[dependency.used.index()];
        }
        for rule in program.rules.iter().filter(|rule| rule.is_choice) {
            spoilt[component[rule.head.predicate.index()] as usize] = true;
        }
        let members = Lists::positions(count, component.iter().copied());
        for own in 0..count {
            let is_spoilt = |&used: &u32| spoilt[component[used as usize] as usize];
            let spoils = |&id: &u32| rivals[id as usize].any() || all.of(id).iter().any(is_spoilt);
            spoilt[own] |= members.of(own as u32).iter().any(spoils);
        }
        let settled: Vec<bool> = component.iter().map(|&own| !spoilt[own as usize]).collect();
        let comes_first = |own: &&Dependency| {
            !own.negated
                || settled[own.used.index()]
                || program.predicate(own.used).hidden.is_some()
        };
        let mut stage = graph(count, dependencies.iter().filter(comes_first)).components();
        let levels = levels(program, &all, rivals, &settled);
        if !levels.is_empty() {
            sort_by_level(&mut stage, &levels);
        }
        Strata {
            component,
            settled,
            stage,
            levels,
        }
    }

    #[inline]
    pub fn is_settled(&self, predicate: PredicateId) -> bool {
        self.settled[predicate.index()]
    }

    pub fn has_levels(&self) -> bool {
        !self.levels.is_empty()
    }

    pub fn level(&self, predicate: PredicateId) -> u32 {
        self.levels.get(predicate.index()).copied().unwrap_or(0)
    }
}

/// `uses` has what each predicate's rules use.
fn levels(program: &Program, uses: &Lists, rivals: &[Rivals], settled: &[bool]) -> Vec<u32> {
    let assigned = |id: u32| match program.predicate(PredicateId(id)).role() {
        Some(Role::Value { aggregate, .. }) if !settled[id as usize] => Some(aggregate.tuples.0),
        _ => None,
    };
    let count = settled.len();
    if !(0..narrow(count)).any(|id| assigned(id).is_some()) {
        return Vec::new();
    }
    let graph = Lists::build(count, |add| {
        for (own, id) in rivals.iter().zip(0..) {
            let guards = own.complement.into_iter().chain(own.denied);
            for used in uses
                .of(id)
                .iter()
                .copied()
                .chain(guards.map(|guard| guard.0))
            {
                add(id, used);
            }
            if own.denial {
                add(id, Program::FALSE.0);
                add(Program::FALSE.0, id);
            }
        }
    });
    let component = graph.components();
    let members = Lists::positions(count, component.iter().copied());
    let mut levels = vec![0; count];
    for own in 0..narrow(count) {
        for &id in members.of(own) {
            for &used in graph.of(id) {
                let other = component[used as usize];
                let rise = u32::from(other != own && assigned(id) == Some(used));
                levels[own as usize] = (levels[other as usize] + rise).max(levels[own as usize]);
            }
        }
    }
    component.iter().map(|&own| levels[own as usize]).collect()
}

fn sort_by_level(stages: &mut [u32], levels: &[u32]) {
    let mut order: Vec<(u32, u32)> = levels.iter().copied().zip(stages.iter().copied()).collect();
    order.sort_unstable();
    order.dedup();
    for (stage, &level) in stages.iter_mut().zip(levels) {
        *stage = narrow(order.partition_point(|&other| other < (level, *stage)));
    }
}
