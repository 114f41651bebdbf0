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
    /// A predicate's stage is no earlier than its premises', and later than that of a settled one
    /// under its `not`.
    pub stage: Vec<u32>,
}

/// A predicate in the body of a rule for another.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Dependency {
    head: PredicateId,
    used: PredicateId,
    negated: bool,
}

impl Strata {
    pub fn new(program: &Program, rivals: &[Rivals], may_settle: bool) -> Strata {
        let count = program.predicates.len();
        let dependencies = dependencies(program);
        let graph = |keeps: &dyn Fn(&Dependency) -> bool| {
            Lists::build(count, |add| {
                for dependency in dependencies.iter().filter(|own| keeps(own)) {
                    add(dependency.head.0, dependency.used.0);
                }
            })
        };
        let all = graph(&|_| true);
        let component = all.components();
        let mut spoilt = vec![!may_settle; count];
        for dependency in &dependencies {
            let own = component[dependency.head.index()];
            spoilt[own as usize] |= dependency.negated && own == component[dependency.used.index()];
        }
        let members = Lists::positions(count, component.iter().copied());
        for own in 0..count {
            let is_spoilt = |&used: &u32| spoilt[component[used as usize] as usize];
            let spoils = |&id: &u32| rivals[id as usize].any() || all.of(id).iter().any(is_spoilt);
            spoilt[own] |= members.of(own as u32).iter().any(spoils);
        }
        let settled: Vec<bool> = component.iter().map(|&own| !spoilt[own as usize]).collect();
        let stage = graph(&|own| !own.negated || settled[own.used.index()]).components();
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

fn dependencies(program: &Program) -> Vec<Dependency> {
    let mut dependencies = Vec::new();
    let mut add = |head, used, negated| {
        let dependency = Dependency {
            head,
            used,
            negated,
        };
        if dependencies.last() != Some(&dependency) {
            dependencies.push(dependency);
        }
    };
    for rule in &program.rules {
        for condition in &rule.body {
            match condition {
                Condition::Holds(atom) => add(rule.head.predicate, atom.predicate, false),
                Condition::Not(predicate, _) => add(rule.head.predicate, *predicate, true),
                _ => {}
            }
        }
    }
    for rule in &program.ground_rules {
        let head = program.literals.predicate(rule.head);
        for part in program.body(rule) {
            add(head, program.literals.predicate(part.literal), part.negated);
        }
    }
    dependencies
}
