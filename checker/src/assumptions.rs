//! O-semantics: which assumptions are added to the well-founded model, and that no other is.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Assumptions, Column, Program};

use crate::budget::Budget;
use crate::refutation::{Encoding, Refuter};
use crate::rejection::{Checked, Rejection, require};
use crate::residual::{Instance, Residual, Set};

fn meet(one: &Set, other: &Set) -> bool {
    one.iter().zip(other).any(|(one, other)| one & other)
}

impl Residual {
    /// What is true, and what is not false, in the model of P+A. `None` if P+A is contradictory.
    fn assuming(&self, assumed: &Set, budget: &Budget) -> Checked<Option<(Set, Set)>> {
        let usable = |instance: &Instance, against: &Set| {
            instance
                .premises
                .iter()
                .all(|&premise| !assumed[premise as usize])
                && instance
                    .guards
                    .iter()
                    .all(|&guard| assumed[guard as usize] || !against[guard as usize])
        };
        let mut held = vec![false; assumed.len()];
        loop {
            let rebutted = |instance: &Instance| {
                self.complements[instance.head as usize].is_some_and(|other| held[other as usize])
            };
            let mut possible = self.derive(budget, |instance| {
                usable(instance, &held) && !rebutted(instance)
            })?;
            possible[self.literals.len()] = false;
            let next = self.derive(budget, |instance| usable(instance, &possible))?;
            if next == held {
                let is_sound = held
                    .iter()
                    .zip(&possible)
                    .all(|(held, possible)| held <= possible);
                return Ok(is_sound.then_some((held, possible)));
            }
            held = next;
        }
    }

    /// What a set makes true, if it is consistent.
    fn consistent(&self, assumed: &Set, budget: &Budget) -> Checked<Option<Set>> {
        Ok(self
            .assuming(assumed, budget)?
            .map(|(held, _)| held)
            .filter(|held| !meet(held, assumed)))
    }
}

/// The verdict on each atom.
pub fn check(
    evidence: &Assumptions,
    residual: &Residual,
    program: &Program,
    budget: &Budget,
) -> Checked<Vec<Verdict>> {
    let read = |columns: &[Column]| {
        columns
            .iter()
            .map(|column| residual.set(column, budget))
            .collect::<Checked<Vec<Set>>>()
    };
    let (candidates, mut sets) = (
        residual.set(&evidence.candidates, budget)?,
        read(&evidence.sustainable)?,
    );
    let union = |sets: &[Set]| {
        (0..candidates.len())
            .map(|atom| sets.iter().any(|set| set[atom]))
            .collect::<Set>()
    };
    let mut refuter = Refuter::new(residual, Encoding::Assuming, budget);

    // O1: what is no candidate is refuted by a consistent set, or is inconsistent alone.
    let refute = |set: &Set| {
        residual
            .consistent(set, budget)?
            .ok_or(Rejection::Inconsistent("a set that refutes"))
    };
    let refuted = union(
        &read(&evidence.refuters)?
            .iter()
            .map(refute)
            .collect::<Checked<Vec<Set>>>()?,
    );
    for atom in (0..residual.literals.len()).filter(|&atom| !candidates[atom] && !refuted[atom]) {
        let alone = (0..candidates.len()).map(|other| other == atom).collect();
        require!(
            residual.consistent(&alone, budget)?.is_none(),
            LeftOut(residual.name(atom, program))
        )?;
    }
    // O2: each candidate lies in a consistent set, and no consistent set makes one true.
    require!(union(&sets) == candidates, NotTheCandidates)?;
    for set in &sets {
        require!(
            residual.consistent(set, budget)?.is_some(),
            Inconsistent("a sustainable set")
        )?;
    }
    let refutation = residual
        .atoms_with(&candidates, true)
        .map(|atom| refuter.is_true(atom))
        .collect();
    refuter.goal(
        "a consistent set refutes a candidate".into(),
        Vec::new(),
        vec![refutation],
    )?;

    // O3: unless all are removed at once, or there is one, they are the maximal sustainable sets.
    if sets.len() > 1 && residual.assuming(&candidates, budget)?.is_some() {
        let mut others = Vec::new();
        for set in &sets {
            let (inside, outside): (Vec<u32>, _) = residual
                .atoms_with(&candidates, true)
                .partition(|&atom| set[atom as usize]);
            let [inside, outside] = [inside, outside]
                .map(|atoms| Vec::from_iter(atoms.iter().map(|&a| !refuter.is_possible(a))));
            refuter.goal(
                "a sustainable set is not maximal".into(),
                inside,
                vec![outside.clone()],
            )?;
            others.push(outside);
        }
        refuter.goal(
            "there is another maximal sustainable set".into(),
            Vec::new(),
            others,
        )?;
    }
    refuter.check(&evidence.proof)?;

    // O4: the untenable sets are removed until none is left.
    loop {
        let (assumed, before) = (union(&sets), sets.len());
        budget.spend(before * assumed.len() / 4)?;
        let model = residual.assuming(&assumed, budget)?;
        sets.retain(|set| model.as_ref().is_some_and(|(held, _)| !meet(held, set)));
        if sets.len() == before {
            let (held, possible) = model.ok_or(Rejection::Inconsistent("the empty set"))?;
            return Ok((0..held.len() - 1)
                .map(|atom| Verdict::of(held[atom], assumed[atom] || !possible[atom]))
                .collect());
        }
    }
}
