//! Alferes and Pereira's O-semantics, over every set of assumptions. The numbers are those of the
//! paper's definitions.

use super::{Model, Program, Rule, Set, subsets};

/// The well-founded model of P+A, unless that is contradictory.
fn assuming(program: &Program, assumed: &Set) -> Option<Model> {
    let kept = program
        .0
        .iter()
        .filter(|rule| rule.premises.is_disjoint(assumed));
    let shortened = kept.map(|rule| Rule {
        assumptions: &rule.assumptions - assumed,
        ..rule.clone()
    });
    let model = Program(shortened.collect()).well_founded();
    model.held.is_subset(&model.possible).then_some(model)
}

/// The consistent sets that no consistent set defeats. Each holds what is false in `base`.
fn sustainable(program: &Program, base: &Model) -> Vec<Set> {
    let fallen = &program.heads() - &base.possible;
    let mut consistent = Vec::new();
    let mut defeated = Set::new();
    for set in subsets(&(&base.possible - &base.held)) {
        let set = &set | &fallen;
        if let Some(model) = assuming(program, &set).filter(|model| model.held.is_disjoint(&set)) {
            defeated.extend(model.held);
            consistent.push(set);
        }
    }
    consistent.retain(|set| set.is_disjoint(&defeated));
    consistent
}

fn union(sets: &[Set]) -> Set {
    sets.iter().flatten().cloned().collect()
}

/// Definition 4.2: a set is untenable if it is maximal in the candidate structure, and the program
/// with all the maximal sets is contradictory or makes one of its members true.
fn untenable(program: &Program, structure: &[Set]) -> Vec<Set> {
    let is_maximal = |set: &&Set| {
        !structure
            .iter()
            .any(|other| other != *set && other.is_superset(set))
    };
    let mut maximal: Vec<Set> = structure.iter().filter(is_maximal).cloned().collect();
    if let Some(joint) = assuming(program, &union(&maximal)) {
        maximal.retain(|set| !joint.held.is_disjoint(set));
    }
    maximal
}

/// Definition 4.3: R(CS) is R(CS − Unt), until nothing is untenable. Returns the union of what is
/// retained, and how many rounds there were, with the last, which removes nothing.
fn retained(program: &Program, mut structure: Vec<Set>) -> (Set, usize) {
    let untenable = untenable(program, &structure);
    if untenable.is_empty() {
        return (union(&structure), 1);
    }
    structure.retain(|set| !untenable.contains(set));
    let (assumed, rounds) = retained(program, structure);
    (assumed, rounds + 1)
}

/// Definition 4.4: the O-model, and the number of rounds. A contradictory program has none.
pub fn model(program: &Program) -> Option<(Model, usize)> {
    let base = assuming(program, &Set::new())?;
    let (assumed, rounds) = retained(program, sustainable(program, &base));
    let Model { held, possible } = assuming(program, &assumed).unwrap();
    Some((
        Model {
            held,
            possible: &possible - &assumed,
        },
        rounds,
    ))
}
