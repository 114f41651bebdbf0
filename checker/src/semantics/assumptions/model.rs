//! The model of P+A: the residual program, with a set A of atoms assumed false.

use disputa_cert_format::Verdict;

use crate::budget::account::Paid;
use crate::refutation::atoms::{AtomId, Set};
use crate::refutation::residual::Instance;
use crate::semantics::interface::Position;

pub struct Assumed {
    pub assumed: Set,
    /// What is true.
    pub held: Set,
    /// What is true or undefined.
    possible: Set,
}

impl Assumed {
    /// The model of P+A, unless that is contradictory.
    pub fn model(assumed: Set, position: Position) -> Paid<Option<Assumed>> {
        let mut model = Assumed::start(assumed, position)?;
        while model.alternate(position)? {
            position.budget.turn()?;
        }
        model.unless_contradictory(position)
    }

    /// The model of a set if it is consistent: P+A is not contradictory, and makes no member of A
    /// true.
    pub fn consistent(
        atoms: impl IntoIterator<Item = AtomId>,
        position: Position,
    ) -> Paid<Option<Assumed>> {
        let mut model = Assumed::start(position.residual.set(atoms)?, position)?;
        while model.alternate(position)? {
            position.budget.turn()?;
            // What is true stays true, so there is no need to go on.
            if model.refutes_itself(position)? {
                return Ok(None);
            }
        }
        model.unless_contradictory(position)
    }

    fn start(assumed: Set, position: Position) -> Paid<Assumed> {
        Ok(Assumed {
            assumed,
            held: position.residual.set([])?,
            possible: position.residual.set([])?,
        })
    }

    /// Finds what is possible from what is true, and then what is true from that. Says whether more
    /// is true than before.
    fn alternate(&mut self, position: Position) -> Paid<bool> {
        let residual = position.residual;
        let is_rebutted = |head| {
            residual
                .complement(head)
                .is_some_and(|other| self.held[other])
        };
        self.possible = residual.least_model(|instance| {
            Ok(!is_rebutted(instance.head) && self.is_usable(instance, &self.held, position)?)
        })?;
        let held =
            residual.least_model(|instance| self.is_usable(instance, &self.possible, position))?;
        let has_grown = residual
            .find(|atom| held[atom] != self.held[atom])?
            .is_some();
        self.held = held;
        Ok(has_grown)
    }

    /// P+A is contradictory if it derives a denial, or has an atom that is both true and false.
    fn unless_contradictory(self, position: Position) -> Paid<Option<Assumed>> {
        let residual = position.residual;
        let is_both = |atom| self.held[atom] && !self.possible[atom];
        let is_contradictory = self.held[residual.denial()] || residual.find(is_both)?.is_some();
        Ok((!is_contradictory).then_some(self))
    }

    /// P+A drops the instances that have a premise in A, and deletes the guards that are in A. An
    /// instance that is left is usable if none of its guards is in `against`.
    #[inline]
    fn is_usable(&self, instance: Instance, against: &Set, position: Position) -> Paid<bool> {
        let budget = position.budget;
        Ok(budget
            .scan(instance.premises)?
            .all(|&premise| !self.assumed[premise])
            && budget
                .scan(instance.guards)?
                .all(|&guard| self.assumed[guard] || !against[guard]))
    }

    pub fn refutes_itself(&self, position: Position) -> Paid<bool> {
        Ok(position
            .residual
            .find(|atom| self.assumed[atom] && self.held[atom])?
            .is_some())
    }

    /// An atom is true if it is true in P+A, and false if it is false there or is in A.
    pub fn verdict(&self, atom: AtomId) -> Verdict {
        Verdict::of(self.held[atom], self.assumed[atom] || !self.possible[atom])
    }
}

pub fn is_consistent(set: &[AtomId], position: Position) -> Paid<bool> {
    Ok(Assumed::consistent(set.iter().copied(), position)?.is_some())
}
