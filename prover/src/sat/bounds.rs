//! The bounds of the residual program.
//!
//! Most only keep a denial from firing or let a choice be made. The solver then gains nothing by
//! getting such a bound wrong in one direction, so that direction is left out, and each model is
//! corrected afterwards.

use std::collections::{HashMap, HashSet};

use super::clauses::Clauses;
use super::counters::Counters;
use super::demands::enforce;
use super::encoding::{Lit, Variables};
use super::sums::Demand;
use crate::residual::{Bound, Set, Weighted};

#[derive(Default)]
pub struct Bounds {
    /// The numbers of those that the solver may get wrong, with the value that it may wrongly give.
    unchecked: Vec<(usize, bool)>,
    /// The clauses that `pin` has added, by their guards and positions.
    pinned: HashSet<(Lit, Vec<u32>)>,
}

/// What a bound's having a value says.
fn demand(bound: &Bound, value: bool, variables: &Variables) -> Demand {
    let met = Demand {
        guard: variables.atom(0, bound.atom),
        terms: variables.terms(&bound.parts),
        need: bound.need,
    };
    if value { met } else { met.opposite() }
}

/// Some literals that hold in every model, as the denials alone show.
fn certain(variables: &Variables) -> HashSet<Lit> {
    let residual = variables.residual;
    let refuted = |number| {
        let mut conditions = variables.conditions(0, number);
        let only = conditions.next().filter(|_| conditions.next().is_none());
        only.filter(|_| !residual.instance(number).is_choice)
            .map(|only| !only)
    };
    let mut certain = HashSet::new();
    let mut found: Vec<Lit> = residual
        .instances_of(residual.count())
        .filter_map(refuted)
        .collect();
    while let Some(literal) = found.pop() {
        let instances = residual.instances_of(literal.variable());
        match certain.insert(literal) {
            true if literal.is_negated() => found.extend(instances.filter_map(refuted)),
            true if instances.len() == 1 => found.extend(variables.conditions(0, instances.start)),
            _ => {}
        }
    }
    certain
}

/// For each literal of an atom, whether a model could gain by its holding.
fn tempting(variables: &Variables) -> Vec<bool> {
    let residual = variables.residual;
    let mut tempting = vec![false; 2 * residual.literals.len()];
    for (instance, number) in residual.instances.iter().zip(0..) {
        for condition in variables.conditions(0, number) {
            tempting[condition.0 as usize] |= instance.head != residual.count();
            tempting[(!condition).0 as usize] |= !instance.is_choice;
        }
    }
    tempting
}

impl Bounds {
    /// On a loop, a bound that is wrong could hide an unfounded set.
    pub fn encode(
        variables: &Variables,
        has_loops: bool,
        counters: &mut Counters,
        clauses: &mut Clauses,
    ) -> Bounds {
        let mut encoded = Bounds::default();
        let bounds = &variables.residual.bounds;
        if bounds.is_empty() {
            return encoded;
        }
        let (certain, tempting) = (certain(variables), tempting(variables));
        let group = |bound: &Bound| bound.parts.first().map(|part| part.atom);
        let mut sharers = HashMap::new();
        for bound in bounds {
            *sharers.entry(group(bound)).or_insert(0) += 1;
        }
        for (number, bound) in bounds.iter().enumerate() {
            for value in [true, false] {
                let guard = variables.atom(0, bound.atom).negated_if(!value);
                if certain.contains(&!guard) {
                    continue;
                }
                if has_loops || tempting[guard.0 as usize] {
                    enforce(
                        &demand(bound, value, variables),
                        sharers[&group(bound)],
                        counters,
                        clauses,
                    );
                } else {
                    encoded.unchecked.push((number, value));
                }
            }
        }
        encoded
    }

    pub fn correct(&self, model: &mut Set, variables: &Variables) {
        for &(number, _) in &self.unchecked {
            let bound = &variables.residual.bounds[number];
            model[bound.atom as usize] = Weighted::sum(&bound.parts, model) >= bound.need;
        }
    }

    /// Keeps the solver from passing a model off as another by getting one of its bounds wrong.
    pub fn pin(&mut self, model: &Set, variables: &Variables, clauses: &mut Clauses) {
        for &(number, value) in &self.unchecked {
            let bound = &variables.residual.bounds[number];
            if model[bound.atom as usize] != value {
                let parts = bound.parts.iter().zip(0..);
                let failing = parts.filter(|(part, _)| part.holds_in(model) != value);
                let positions: Vec<u32> = failing.map(|(_, position)| position).collect();
                let demand = demand(bound, value, variables);
                if self.pinned.insert((demand.guard, positions.clone())) {
                    clauses.add_forced(&demand, &positions);
                }
            }
        }
    }
}
