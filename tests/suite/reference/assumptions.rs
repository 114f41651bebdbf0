//! Alferes and Pereira's O-semantics, over every set of assumptions.

use super::{Model, Program, Rule, Set, subsets};

/// The model of P+A, unless that is contradictory.
fn assuming(program: &Program, assumed: &Set) -> Option<Model> {
    let kept = program
        .0
        .iter()
        .filter(|rule| rule.premises.is_disjoint(assumed));
    let model = Program(
        kept.map(|rule| Rule {
            assumptions: &rule.assumptions - assumed,
            ..rule.clone()
        })
        .collect(),
    )
    .well_founded();
    model.held.is_subset(&model.possible).then_some(model)
}

/// The model, and whether an untenable set was removed on the way.
pub fn model(program: &Program) -> Option<(Model, bool)> {
    let base = assuming(program, &Set::new())?;
    let (fallen, open) = (
        &program.heads() - &base.possible,
        &base.possible - &base.held,
    );
    let consistent = |assumed: Set| {
        assuming(program, &assumed)
            .filter(|model| model.held.is_disjoint(&assumed))
            .map(|model| (assumed, model.held))
    };
    let consistent: Vec<(Set, Set)> = subsets(&open)
        .filter_map(|set| consistent(&set | &fallen))
        .collect();
    let sustainable: Vec<&Set> = consistent
        .iter()
        .map(|(set, _)| set)
        .filter(|set| consistent.iter().all(|(_, held)| held.is_disjoint(set)))
        .collect();
    let is_maximal = |set: &&Set| {
        !sustainable
            .iter()
            .any(|other| other != set && other.is_superset(set))
    };
    let (mut sets, mut removed): (Vec<&Set>, _) = (
        sustainable.iter().copied().filter(is_maximal).collect(),
        false,
    );
    loop {
        let union: Set = sets.iter().fold(fallen.clone(), |union, set| &union | set);
        let (model, before) = (assuming(program, &union), sets.len());
        sets.retain(|set| {
            model
                .as_ref()
                .is_some_and(|model| model.held.is_disjoint(set))
        });
        if sets.len() == before {
            let Model { held, possible } = model.unwrap();
            return Some((
                Model {
                    held,
                    possible: &possible - &union,
                },
                removed,
            ));
        }
        removed = true;
    }
}
