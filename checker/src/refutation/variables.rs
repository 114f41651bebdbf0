//! The variables that clauses speak of, numbered as in docs/certificate.md.

use std::ops::Not;

use disputa_cert_format::internal::narrow;

use super::atoms::{AtomId, InstanceId};
use super::residual::{Residual, Weighted};

/// A clause's literal: twice a variable, plus 1 if it is negated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Lit(pub(super) u32);

impl Lit {
    /// There can be this many variables.
    pub(super) const LIMIT: usize = 1 << 31;

    pub(super) fn of(variable: usize) -> Lit {
        Lit(narrow(2 * variable))
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// Which models the named clauses describe.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// One copy of the program.
    Stable,
    /// A true and a possible copy.
    Complete,
    /// The same, but anything may be assumed false, so no rule makes an atom possible.
    Assuming,
}

/// A copy of the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ProgramCopy {
    True = 0,
    Possible = 1,
}

#[derive(Clone, Copy)]
pub struct Variables<'a> {
    pub(super) residual: &'a Residual,
    pub(super) encoding: Encoding,
}

impl Variables<'_> {
    /// T(a).
    pub fn is_true(self, atom: AtomId) -> Lit {
        self.r4k_summed_atom_is_its_condition(atom)
            .unwrap_or(Lit::of(atom.index()))
    }

    /// R4k. For a `#tuple` or a `#cost` with one instance that has one condition, T(a) is that
    /// condition.
    fn r4k_summed_atom_is_its_condition(self, atom: AtomId) -> Option<Lit> {
        let residual = self.residual;
        residual
            .is_summed
            .get(atom.index())
            .filter(|&&is_summed| is_summed)?;
        let &[only] = residual.instances_of(atom) else {
            return None;
        };
        match (
            residual.instance(only).premises,
            residual.instance(only).guards,
        ) {
            ([premise], []) => Some(Lit::of(premise.index())),
            ([], [guard]) => Some(!Lit::of(guard.index())),
            _ => None,
        }
    }

    /// P(a).
    pub fn is_possible(self, atom: AtomId) -> Lit {
        match self.encoding {
            Encoding::Stable => self.is_true(atom),
            _ => Lit::of(self.atoms() + atom.index()),
        }
    }

    /// U(a).
    pub fn is_undefined(self, atom: AtomId) -> Lit {
        Lit::of(2 * self.atoms() + atom.index())
    }

    fn atoms(self) -> usize {
        self.residual.literals.len()
    }

    /// How many there are before those of the goals.
    pub(super) fn count(self) -> usize {
        3 * self.atoms() + 2 * self.residual.instance_ids().len()
    }

    /// The copy that a number in the evidence names, if there is one.
    pub(super) fn copy(self, number: u32) -> Option<ProgramCopy> {
        match number {
            0 => Some(ProgramCopy::True),
            1 if self.encoding != Encoding::Stable => Some(ProgramCopy::Possible),
            _ => None,
        }
    }

    pub(super) fn atom(self, copy: ProgramCopy, atom: AtomId) -> Lit {
        match copy {
            ProgramCopy::True => self.is_true(atom),
            ProgramCopy::Possible => self.is_possible(atom),
        }
    }

    /// An instance's conditions in a copy are its premises in that copy, and then its guards
    /// negated in the other.
    pub(super) fn condition(
        self,
        copy: ProgramCopy,
        id: InstanceId,
        position: usize,
    ) -> Option<Lit> {
        let instance = self.residual.instance(id);
        if let Some(&premise) = instance.premises.get(position) {
            return Some(self.atom(copy, premise));
        }
        let guard = *instance.guards.get(position - instance.premises.len())?;
        Some(match copy {
            ProgramCopy::True => !self.is_possible(guard),
            ProgramCopy::Possible => !self.is_true(guard),
        })
    }

    pub(super) fn conditions(self, copy: ProgramCopy, id: InstanceId) -> impl Iterator<Item = Lit> {
        let instance = self.residual.instance(id);
        let positions = 0..instance.premises.len() + instance.guards.len();
        positions.filter_map(move |position| self.condition(copy, id, position))
    }

    /// The literal that says that a part of a bound holds.
    pub fn part(self, part: &Weighted) -> Lit {
        let held = self.is_true(part.atom);
        if part.negated { !held } else { held }
    }

    /// Its body is its head if the head has no other instance and it is no choice; or else its
    /// condition if it has just one; or else its own variable.
    pub(super) fn body(self, copy: ProgramCopy, id: InstanceId) -> Lit {
        let head = self.residual.head(id);
        if self.residual.instances_of(head).len() == 1 && !self.residual.instance(id).is_choice {
            return self.atom(copy, head);
        }
        match (self.condition(copy, id, 0), self.condition(copy, id, 1)) {
            (Some(only), None) => only,
            _ => Lit::of(3 * self.atoms() + 2 * id.index() + copy as usize),
        }
    }
}
