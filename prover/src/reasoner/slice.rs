//! The part of a program that some predicates can reach, as a small program with no facts.
//!
//! It has every rule for each of its predicates, in order, so its evidence serves the whole.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::RwLock;

use disputa_cert_format::internal::{BodyLiteral, Kind, NameId, Numbers, PredicateId, Program};

use super::copier::Copier;
use crate::dataset::Tables;
use crate::ground::{Lists, Site, dependencies};

/// What slices are cut from, so that to cut one takes no look at the rest.
pub struct Outline {
    uses: Lists,
    rules_for: Lists,
    ground_rules_for: Lists,
    /// By rule, the positions of the operations that ought to be exact.
    exact: Lists,
}

/// A rule, which arguments of its head are given, and the numbers of the request.
pub type Call = (usize, Vec<bool>, Numbers);

pub struct Slice {
    pub program: Program,
    /// For each of its predicates, the whole program's, if it has that one's rules.
    pub originals: Vec<Option<PredicateId>>,
    pub tables: Option<Tables>,
    pub exact: HashSet<Site>,
    /// The orders that have been planned so far. They depend on no request's facts.
    pub orders: RwLock<HashMap<Call, Vec<u32>>>,
}

/// The predicate with the other sign, even if only a request can give it a fact.
fn opposite(name: NameId, arity: usize, kind: Kind, program: &Program) -> Option<PredicateId> {
    let kind = match kind {
        Kind::Positive => Kind::Negative,
        Kind::Negative => Kind::Positive,
        _ => return None,
    };
    program.find_predicate(name, arity, kind)
}

impl Outline {
    pub fn new(whole: &Program, exact: &HashSet<Site>) -> Outline {
        let (count, dependencies) = (whole.predicates.len(), dependencies(whole));
        let heads = whole
            .ground_rules
            .iter()
            .map(|rule| whole.literals.predicate(rule.head).0);
        Outline {
            uses: Lists::build(count, |add| {
                dependencies
                    .iter()
                    .for_each(|own| add(own.head.0, own.used.0))
            }),
            rules_for: Lists::positions(
                count,
                whole.rules.iter().map(|rule| rule.head.predicate.0),
            ),
            ground_rules_for: Lists::positions(count, heads),
            exact: Lists::build(whole.rules.len(), |add| {
                exact
                    .iter()
                    .for_each(|own| add(own.rule as u32, own.position as u32))
            }),
        }
    }

    fn reached(&self, starts: &[PredicateId], whole: &Program) -> BTreeSet<PredicateId> {
        let (mut reached, mut pending) = (BTreeSet::new(), starts.to_vec());
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                let own = whole.predicate(id);
                pending.extend(self.uses.of(id.0).iter().map(|&used| PredicateId(used)));
                pending.extend(opposite(own.name, own.arity, own.kind, whole));
            }
        }
        reached
    }

    pub fn slice(&self, starts: &[PredicateId], whole: &Program, tables: Option<&Tables>) -> Slice {
        let mut program = Program::default();
        program.texts = whole.texts.clone();
        program.has_underscores = whole.has_underscores;
        let mut copier = Copier {
            from: whole,
            to: &mut program,
        };
        let reached = self.reached(starts, whole);
        // The first two have the same numbers in every program.
        for &id in [Program::FALSE, Program::UNIVERSE].iter().chain(&reached) {
            copier.predicate(id);
        }
        let mut originals = vec![None; copier.to.predicates.len()];
        let mut exact = HashSet::new();
        for &id in &reached {
            originals[copier.predicate(id).index()] = Some(id);
            copier.whole_predicate(id);
            for &number in self.rules_for.of(id.0) {
                let site = |&position: &u32| Site {
                    rule: copier.to.rules.len(),
                    position: position as usize,
                };
                exact.extend(self.exact.of(number).iter().map(site));
                let rule = copier.rule(&whole.rules[number as usize]);
                copier.to.rules.push(rule);
            }
            for rule in self
                .ground_rules_for
                .of(id.0)
                .iter()
                .map(|&own| &whole.ground_rules[own as usize])
            {
                let part = |part: &BodyLiteral| BodyLiteral {
                    literal: copier.literal(part.literal),
                    ..*part
                };
                let body: Vec<BodyLiteral> = whole.body(rule).iter().map(part).collect();
                let head = copier.literal(rule.head);
                copier.to.add(head, body, rule.at);
            }
        }
        let pairs = originals.iter().zip(program.predicate_ids());
        Slice {
            tables: tables
                .map(|own| own.renumbered(pairs.filter_map(|(&old, new)| Some((old?, new))))),
            program,
            originals,
            exact,
            orders: RwLock::default(),
        }
    }
}
