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
    /// By alternating least models. `None` if P+A is contradictory: it derives a denial, or has an
    /// atom that is both true and false.
    pub fn model(assumed: Set, position: Position) -> Paid<Option<Assumed>> {
        let Position {
            residual, budget, ..
        } = position;
        let mut model = Assumed {
            assumed,
            held: residual.set([])?,
            possible: residual.set([])?,
        };
        loop {
            budget.turn()?;
            let is_rebutted = |head| {
                residual
                    .complement(head)
                    .is_some_and(|other| model.held[other])
            };
            model.possible = residual.least_model(|instance| {
                Ok(!is_rebutted(instance.head)
                    && model.is_usable(instance, &model.held, position)?)
            })?;
            let held = residual
                .least_model(|instance| model.is_usable(instance, &model.possible, position))?;
            if residual
                .find(|atom| held[atom] != model.held[atom])?
                .is_none()
            {
                let is_both =
                    |atom| held[atom] && (atom == residual.denial() || !model.possible[atom]);
                return Ok(residual.find(is_both)?.is_none().then_some(model));
            }
            model.held = held;
        }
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

    /// The model of a set if it is consistent: P+A is not contradictory, and makes no member of A
    /// true.
    pub fn consistent(
        atoms: impl IntoIterator<Item = AtomId>,
        position: Position,
    ) -> Paid<Option<Assumed>> {
        match Assumed::model(position.residual.set(atoms)?, position)? {
            Some(model) if !model.refutes_itself(position)? => Ok(Some(model)),
            _ => Ok(None),
        }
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
