//! The candidates: the atoms that are consistent alone, and that no consistent set makes true.
//!
//! Subsets of a consistent set are consistent, so the sustainable sets are just the consistent sets
//! of candidates.

use disputa_cert_format::internal::{Assumptions, Column};

use super::model::{Assumed, is_consistent};
use crate::budget::account::Paid;
use crate::budget::lists::Lists;
use crate::refutation::atoms::{AtomId, Set};
use crate::refutation::goals::{Goal, Goals};
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

pub struct Candidates<'a> {
    pub position: Position<'a>,
    pub all: Set,
    /// The sets that the evidence gives as sustainable.
    pub sets: Lists<AtomId>,
}

impl<'a> Candidates<'a> {
    pub fn read(evidence: &Assumptions, position: Position<'a>) -> Checked<Candidates<'a>> {
        let Position {
            residual, budget, ..
        } = position;
        let all = residual.r1c_read_set(&evidence.candidates)?;
        let mut sets = budget.lists()?;
        for column in budget.over(&evidence.sustainable)? {
            sets.push(residual.r1c_read_set(column)?.inside())?;
        }
        Ok(Candidates {
            position,
            all,
            sets,
        })
    }

    /// O1. Each of `refuters` is consistent. Each atom outside `candidates` is true under one of
    /// them, or is not consistent alone.
    pub fn o1_other_atoms_are_not_sustainable(&self, refuters: &[Column]) -> Checked {
        let Position {
            residual, budget, ..
        } = self.position;
        let mut refuted = residual.set([])?;
        for column in budget.over(refuters)? {
            let model =
                Assumed::consistent(residual.r1c_read_set(column)?.inside(), self.position)?;
            let model = model.ok_or(Rejection::Inconsistent("a set that refutes"))?;
            for atom in budget.scan(model.held.inside())? {
                refuted[atom] = true;
            }
        }
        for atom in budget.over(self.all.outside())? {
            if !refuted[atom] && is_consistent(&[atom], self.position)? {
                return Err(Rejection::LeftOut(self.position.name(atom)));
            }
        }
        Ok(())
    }

    /// O2a. The union of the sets in `sustainable` is `candidates`, and each of them is consistent.
    pub fn o2a_each_lies_in_a_consistent_set(&self) -> Checked {
        let Position {
            residual, budget, ..
        } = self.position;
        let union = residual.set(self.sets.items().iter().copied())?;
        if residual
            .find(|atom| union[atom] != self.all[atom])?
            .is_some()
        {
            return Err(Rejection::NotTheCandidates);
        }
        for set in budget.over(self.sets.iter())? {
            if !is_consistent(set, self.position)? {
                return Err(Rejection::Inconsistent("a sustainable set"));
            }
        }
        Ok(())
    }

    /// O2b. The first goal has the one clause of T(a) for each candidate a.
    pub fn o2b_none_is_refuted(&self, goals: &mut Goals) -> Paid {
        let variables = goals.variables;
        let mut goal = Goal::new(
            None,
            "a consistent set refutes a candidate",
            self.position.budget,
        )?;
        goal.clauses
            .push(self.all.inside().map(|atom| variables.is_true(atom)))?;
        goals.demand_refutation(goal)
    }
}
