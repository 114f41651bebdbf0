//! Which predicates are settled, and the order in which predicates are ground.

use disputa_cert_format::internal::{Condition, PredicateId, Program};

use super::graph::Lists;
use super::rivals::Rivals;

pub struct Strata {
    /// Predicates that depend on each other have the same component.
    pub component: Vec<u32>,
    /// A settled predicate is stratified and has no rival, and so is all that it depends on.
    /// Each of its literals is true if it is derived, and false if not.
    pub settled: Vec<bool>,
    /// A predicate's stage is no earlier than its premises', and later than that of a settled one under its `not`.
    pub stage: Vec<u32>,
}

impl Strata {
    pub fn new(program: &Program, rivals: &[Rivals], may_settle: bool) -> Strata {
        let (count, edges) = (program.predicates.len(), dependencies(program));
        let graph = |keep: &dyn Fn(u32, bool) -> bool| {
            Lists::build(count, |add| {
                edges
                    .iter()
                    .filter(|e| keep(e.1, e.2))
                    .for_each(|&(head, used, _)| add(head, used))
            })
        };
        let all = graph(&|_, _| true);
        let component = all.components();
        let mut spoilt = vec![!may_settle; count];
        for &(head, used, negated) in &edges {
            spoilt[component[head as usize] as usize] |=
                negated && component[head as usize] == component[used as usize];
        }
        let members = Lists::positions(count, component.iter().copied());
        for own in 0..count {
            let spoils = |&id: &u32| {
                rivals[id as usize].any()
                    || all
                        .of(id)
                        .iter()
                        .any(|&used| spoilt[component[used as usize] as usize])
            };
            spoilt[own] |= members.of(own as u32).iter().any(spoils);
        }
        let settled: Vec<bool> = component.iter().map(|&own| !spoilt[own as usize]).collect();
        let stage = graph(&|used, negated| !negated || settled[used as usize]).components();
        Strata {
            component,
            settled,
            stage,
        }
    }

    #[inline]
    pub fn is_settled(&self, predicate: PredicateId) -> bool {
        self.settled[predicate.index()]
    }
}

/// Each head's predicate, a predicate in its body, and whether that stands under `not`.
fn dependencies(program: &Program) -> Vec<(u32, u32, bool)> {
    let mut edges = Vec::new();
    let mut add = |edge| {
        if edges.last() != Some(&edge) {
            edges.push(edge);
        }
    };
    for rule in &program.rules {
        for condition in &rule.body {
            match condition {
                Condition::Holds(atom) => add((rule.head.predicate.0, atom.predicate.0, false)),
                Condition::Not(predicate, _) => add((rule.head.predicate.0, predicate.0, true)),
                _ => {}
            }
        }
    }
    for rule in &program.ground_rules {
        let head = program.literals.predicate(rule.head).0;
        program.body(rule).iter().for_each(|part| {
            add((
                head,
                program.literals.predicate(part.literal).0,
                part.negated,
            ))
        });
    }
    edges
}
