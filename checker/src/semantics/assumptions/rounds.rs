//! Removes the untenable sets, round by round.
//!
//! Let U be the union of the sets that are left. Its *doomed* atoms are those that P+U makes true,
//! or all of them if P+U is contradictory. A round removes the maximal sets with a doomed atom.
//! Nothing else changes until U does, so all the rounds up to then are taken at once: a set with a
//! doomed atom outlasts k of them just if it lies within a set that has k atoms more.

use std::cmp::Reverse;

use super::model::Assumed;
use super::sustainable::Sustainable;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::refutation::atoms::{AtomId, Set};
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

/// O4. From the family of all sustainable sets, the checker removes the untenable ones, and only
/// them, until none is. The model is that of P+U, for the union U of those that are left.
pub fn o4_untenable_sets_are_removed(family: &Sustainable, position: Position) -> Checked<Assumed> {
    // Nothing is untenable once P+U is not contradictory, and makes no member of U true.
    let (rounds, model) = while_contradictory(family, position)?;
    if !model.refutes_itself(position)? {
        return Ok(model);
    }
    // From here on some sets stay while others go, so the sets themselves are needed.
    let mut pieces = Pieces::of(family, rounds, position.budget)?;
    loop {
        position.budget.turn()?;
        let sizes = pieces.sizes(position)?;
        let doomed = match Assumed::model(sizes.union_after(0, position)?, position)? {
            Some(model) if !model.refutes_itself(position)? => return Ok(model),
            Some(model) => position
                .residual
                .set(model.assumed.inside().filter(|&atom| model.held[atom]))?,
            None => sizes.union_after(0, position)?,
        };
        let until_u_changes = sizes.least(&doomed, position)?;
        pieces = pieces.after(until_u_changes, &doomed, position.budget)?;
    }
}

/// Takes the first rounds, for as long as P+U is contradictory. Each removes all the maximal sets,
/// so their sizes alone say what U becomes, and the product need not be multiplied out.
fn while_contradictory(family: &Sustainable, position: Position) -> Checked<(usize, Assumed)> {
    let sizes = Sizes::of(family, position)?;
    let mut rounds = 0;
    loop {
        position.budget.turn()?;
        if let Some(model) = Assumed::model(sizes.union_after(rounds, position)?, position)? {
            return Ok((rounds, model));
        }
        rounds = sizes.least(&sizes.union_after(rounds, position)?, position)?;
    }
}

/// For each atom, the size of the largest set that holds it. If it is doomed, it leaves U after
/// that many rounds.
struct Sizes(List<usize>);

impl Sizes {
    fn none(position: Position) -> Paid<Sizes> {
        Ok(Sizes(
            position.budget.filled(0, position.residual.atoms().len())?,
        ))
    }

    fn of(family: &Sustainable, position: Position) -> Paid<Sizes> {
        let budget = position.budget;
        let largest = |factor: &Lists<AtomId>| -> Paid<usize> {
            Ok(budget
                .scan(factor.iter())?
                .map(<[AtomId]>::len)
                .max()
                .unwrap_or(0))
        };
        let mut total = 0;
        for factor in budget.over(&family.factors)? {
            total += largest(factor)?;
        }
        let mut sizes = Sizes::none(position)?;
        for factor in budget.over(&family.factors)? {
            let others = total - largest(factor)?;
            for set in budget.over(factor.iter())? {
                sizes.raise(set, set.len() + others, budget)?;
            }
        }
        Ok(sizes)
    }

    fn raise(&mut self, atoms: &[AtomId], size: usize, budget: &Budget) -> Paid {
        for atom in budget.scan(atoms)? {
            self.0[atom.index()] = self.0[atom.index()].max(size);
        }
        Ok(())
    }

    /// U after some more rounds in which every atom is doomed.
    fn union_after(&self, rounds: usize, position: Position) -> Paid<Set> {
        position.residual.set(
            position
                .residual
                .atoms()
                .filter(|atom| self.0[atom.index()] > rounds),
        )
    }

    /// After how many rounds the first of some doomed atoms leaves U.
    fn least(&self, doomed: &Set, position: Position) -> Checked<usize> {
        let least = position
            .budget
            .scan(doomed.inside())?
            .map(|atom| self.0[atom.index()])
            .min();
        least.ok_or(Rejection::Inconsistent("the empty set"))
    }
}

/// A family of sets. Each piece stands for the subsets of some atoms, up to some size above 0.
struct Pieces {
    atoms: Lists<AtomId>,
    sizes: List<usize>,
}

impl Pieces {
    fn none(budget: &Budget) -> Paid<Pieces> {
        Ok(Pieces {
            atoms: budget.lists()?,
            sizes: budget.list(),
        })
    }

    /// What is left of a family after some rounds that each removed all the maximal sets.
    fn of(family: &Sustainable, rounds: usize, budget: &Budget) -> Paid<Pieces> {
        let mut unions = budget.lists()?;
        unions.push([])?;
        for factor in budget.over(&family.factors)? {
            let mut longer = budget.lists()?;
            for union in budget.over(unions.iter())? {
                for set in budget.over(factor.iter())? {
                    longer.push_slice(&budget.union(union, set)?)?;
                }
            }
            unions = longer;
        }
        let mut pieces = Pieces::none(budget)?;
        for union in budget.over(unions.iter())? {
            pieces.add(union, union.len().saturating_sub(rounds))?;
        }
        Ok(pieces)
    }

    fn add(&mut self, atoms: &[AtomId], size: usize) -> Paid {
        if size.min(atoms.len()) > 0 {
            self.atoms.push_slice(atoms)?;
            self.sizes.push(size.min(atoms.len()))?;
        }
        Ok(())
    }

    fn iter(&self) -> impl Iterator<Item = (&[AtomId], usize)> {
        self.atoms.iter().zip(self.sizes.iter().copied())
    }

    fn sizes(&self, position: Position) -> Paid<Sizes> {
        let mut sizes = Sizes::none(position)?;
        for (atoms, size) in position.budget.over(self.iter())? {
            sizes.raise(atoms, size, position.budget)?;
        }
        Ok(sizes)
    }

    /// The sets with no doomed atom all stay. Of the others, each round takes the largest.
    fn after(&self, rounds: usize, doomed: &Set, budget: &Budget) -> Paid<Pieces> {
        let mut pieces = Pieces::none(budget)?;
        for (atoms, size) in budget.over(self.iter())? {
            pieces.add(
                &budget.collect(atoms.iter().copied().filter(|&atom| !doomed[atom]))?,
                size,
            )?;
            pieces.add(atoms, size.saturating_sub(rounds))?;
        }
        pieces.without_repeats(budget)
    }

    /// Of the pieces with the same atoms, the largest holds all the others.
    fn without_repeats(&self, budget: &Budget) -> Paid<Pieces> {
        let mut sorted = budget.collect(self.iter())?;
        sorted.order_by(|&(atoms, size)| (Reverse(size), atoms))?;
        let mut seen = budget.map();
        let mut pieces = Pieces::none(budget)?;
        for &(atoms, size) in budget.over(&sorted)? {
            if seen.insert(atoms, ())? {
                pieces.add(atoms, size)?;
            }
        }
        Ok(pieces)
    }
}
