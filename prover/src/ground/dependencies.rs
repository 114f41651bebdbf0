//! Which predicates the rules for each predicate use.

use disputa_cert_format::internal::{Condition, PredicateId, Program, Role};

use super::graph::Lists;

/// A predicate in the body of a rule for another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Dependency {
    pub head: PredicateId,
    pub used: PredicateId,
    /// The head may need to know all its literals, as under `not` or in an aggregate.
    pub negated: bool,
}

pub fn dependencies(program: &Program) -> Vec<Dependency> {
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
    for id in program.predicate_ids() {
        match program.predicate(id).role() {
            Some(Role::Bound(aggregate, _)) => add(id, aggregate.tuples, true),
            Some(Role::Value {
                aggregate,
                at_least,
                at_most,
            }) => {
                add(id, aggregate.tuples, true);
                add(id, at_least, false);
                add(id, at_most, false);
            }
            Some(Role::Every { needed, met }) => {
                add(id, needed, true);
                add(id, met, false);
            }
            _ => {}
        }
    }
    dependencies
}

pub fn graph<'a>(
    predicates: usize,
    dependencies: impl Iterator<Item = &'a Dependency> + Clone,
) -> Lists {
    Lists::build(predicates, |add| {
        for dependency in dependencies.clone() {
            add(dependency.head.0, dependency.used.0);
        }
    })
}
