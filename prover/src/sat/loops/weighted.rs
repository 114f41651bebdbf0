//! Positive loops that pass through a bound. They are rare, so each model is checked for them once
//! it is whole.

use std::collections::BTreeMap;

use disputa_cert_format::internal::{clause, narrow};

use crate::ground::Lists;
use crate::residual::{Residual, Set, members};
use crate::sat::encoding::{Lit, Variables};

/// A clause and its name.
pub struct Formula {
    pub name: Vec<u32>,
    pub literals: Vec<Lit>,
}

pub struct WeightedLoops {
    /// For each atom, those that may help to derive it.
    graph: Lists,
}

impl WeightedLoops {
    /// `None` if no bound lies on a loop.
    pub fn new(residual: &Residual) -> Option<WeightedLoops> {
        residual.bounds.first()?;
        let graph = residual.positive_graph();
        let component = graph.components();
        let is_on_loop = |atom: u32| {
            let mut used = graph.of(atom).iter();
            used.any(|&used| component[used as usize] == component[atom as usize])
        };
        let has_loop = residual.bounds.iter().any(|bound| is_on_loop(bound.atom));
        has_loop.then_some(WeightedLoops { graph })
    }

    /// The loop formulas that a model breaks: one for each unfounded set that rests on no other.
    pub fn broken_by(&self, model: &Set, variables: &Variables) -> Vec<Formula> {
        let founded = variables
            .residual
            .set(variables.residual.consequences(model));
        let is_unfounded = |atom: u32| model[atom as usize] && !founded[atom as usize];
        let unfounded: Vec<u32> = members(model, true)
            .filter(|&atom| is_unfounded(atom))
            .collect();
        let graph = Lists::build(model.len(), |add| {
            for &atom in &unfounded {
                for &used in self
                    .graph
                    .of(atom)
                    .iter()
                    .filter(|&&used| is_unfounded(used))
                {
                    add(atom, used);
                }
            }
        });
        let component = graph.components();
        let mut sets: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for &atom in &unfounded {
            sets.entry(component[atom as usize]).or_default().push(atom);
        }
        sets.retain(|&own, atoms| {
            let mut used = atoms.iter().flat_map(|&atom| graph.of(atom));
            used.all(|&used| component[used as usize] == own)
        });
        sets.values()
            .map(|atoms| formula(atoms, model, variables))
            .collect()
    }
}

/// The atoms are in rising order. A bound among them could be met from outside only with a part
/// that the model lacks.
fn formula(atoms: &[u32], model: &Set, variables: &Variables) -> Formula {
    let residual = variables.residual;
    let is_inside = |atom: &u32| atoms.binary_search(atom).is_ok();
    let instances = atoms.iter().flat_map(|&atom| residual.instances_of(atom));
    let external =
        instances.filter(|&number| !residual.instance(number).premises.iter().any(is_inside));
    let mut literals: Vec<Lit> = external.map(|number| variables.body(0, number)).collect();
    literals.push(!variables.atom(0, atoms[0]));

    let mut name = [&[clause::LOOP, 0, narrow(atoms.len())], atoms].concat();
    let bounds: Vec<_> = atoms
        .iter()
        .filter_map(|&atom| residual.bound(atom))
        .collect();
    if !bounds.is_empty() {
        let parts = bounds.iter().flat_map(|bound| &bound.parts);
        let lacking: Vec<_> = parts
            .filter(|part| !part.holds_in(model))
            .copied()
            .collect();
        let mut excused: Vec<Lit> = variables
            .terms(&lacking)
            .into_iter()
            .map(|(literal, _)| literal)
            .collect();
        excused.sort_unstable();
        excused.dedup();
        name.push(narrow(excused.len()));
        name.extend(excused.iter().map(|literal| literal.0));
        literals.extend(excused);
    }
    literals.sort_unstable();
    literals.dedup();
    Formula { name, literals }
}
