//! The residual program, in its canonical order.

use disputa_cert_format::internal::{Column, LiteralId, Program, narrow};

use super::atoms::{AtomId, InstanceId, Set};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::rejection::{Checked, Rejection};
use crate::wording;

/// An instance over atoms. The order of the fields is the order of the instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instance<'a> {
    pub head: AtomId,
    pub premises: &'a [AtomId],
    pub guards: &'a [AtomId],
    pub is_choice: bool,
}

/// An atom, or `not` that atom, with a weight above 0.
#[derive(Clone, Copy)]
pub struct Weighted {
    pub atom: AtomId,
    pub negated: bool,
    pub weight: i128,
}

/// An atom that has no instance, and holds if the parts that hold weigh at least `need`.
pub struct Bound {
    pub atom: AtomId,
    pub need: i128,
    /// In the order of their atoms.
    pub parts: List<Weighted>,
}

/// An instance as it is kept.
#[derive(Clone, Copy)]
pub(super) struct Stored {
    pub head: AtomId,
    /// The number of the list of its premises. The next list has its guards.
    pub body: u32,
    pub is_choice: bool,
}

impl Stored {
    #[inline]
    pub fn within(self, bodies: &Lists<AtomId>) -> Instance<'_> {
        let body = self.body as usize;
        Instance {
            head: self.head,
            premises: &bodies[body],
            guards: &bodies[body + 1],
            is_choice: self.is_choice,
        }
    }
}

pub struct Residual {
    /// The literal of each atom.
    pub literals: List<LiteralId>,
    /// For each literal, its atom.
    pub(super) atom_of: List<Option<AtomId>>,
    /// For each atom, and for the head of the denials.
    pub(super) complements: List<Option<AtomId>>,
    pub(super) stored: List<Stored>,
    pub(super) bodies: Lists<AtomId>,
    /// For each head, its instances.
    pub(super) by_head: Lists<InstanceId>,
    /// For each atom, the instances that have it as a premise.
    pub(super) users: Lists<InstanceId>,
    /// In the order of their atoms.
    pub bounds: List<Bound>,
    /// For each atom, the number of each bound that has it with no `not`, and its position there.
    pub(super) weighed_in: Lists<(u32, u32)>,
    /// The heads of the choices, in rising order.
    pub choices: List<AtomId>,
    /// For each atom, whether it is a `#tuple` or a `#cost`. Empty if the program has none.
    pub(super) is_summed: List<bool>,
    pub(super) budget: Budget,
}

impl Residual {
    /// The head of the denials.
    pub fn denial(&self) -> AtomId {
        AtomId(narrow(self.literals.len()))
    }

    pub fn atoms(&self) -> impl ExactSizeIterator<Item = AtomId> + Clone + use<> {
        (0..self.denial().0).map(AtomId)
    }

    /// The atoms, and then the head of the denials.
    pub fn heads(&self) -> impl ExactSizeIterator<Item = AtomId> + Clone + use<> {
        (0..self.denial().0 + 1).map(AtomId)
    }

    pub fn atom(&self, literal: LiteralId) -> Option<AtomId> {
        *self.atom_of.get(literal.index())?
    }

    pub fn complement(&self, atom: AtomId) -> Option<AtomId> {
        self.complements[atom.index()]
    }

    pub fn instance_ids(&self) -> impl ExactSizeIterator<Item = InstanceId> + Clone + use<> {
        (0..narrow(self.stored.len())).map(InstanceId)
    }

    /// The instance that a number in the evidence names, if there is one.
    pub fn instance_id(&self, number: u32) -> Option<InstanceId> {
        ((number as usize) < self.stored.len()).then_some(InstanceId(number))
    }

    #[inline]
    pub fn instance(&self, id: InstanceId) -> Instance<'_> {
        self.stored[id.index()].within(&self.bodies)
    }

    #[inline]
    pub fn head(&self, id: InstanceId) -> AtomId {
        self.stored[id.index()].head
    }

    pub fn instances_of(&self, head: AtomId) -> &[InstanceId] {
        &self.by_head[head.index()]
    }

    pub fn bound(&self, atom: AtomId) -> Option<&Bound> {
        let found = self.bounds.binary_search_by_key(&atom, |bound| bound.atom);
        found.ok().map(|number| &self.bounds[number])
    }

    pub fn set(&self, atoms: impl IntoIterator<Item = AtomId>) -> Paid<Set> {
        let mut set = Set::empty(self.literals.len(), &self.budget)?;
        for atom in self.budget.scan(atoms)? {
            set[atom] = true;
        }
        Ok(set)
    }

    /// R1c. A set is a column of atoms in rising order.
    pub fn r1c_read_set(&self, column: &Column) -> Checked<Set> {
        let mut set = self.set([])?;
        let mut atoms = column.reader();
        let mut previous = None;
        while !atoms.is_done() {
            self.budget.turn()?;
            let atom = AtomId(atoms.take()?);
            if Some(atom) <= previous || atom >= self.denial() {
                return Err(Rejection::Malformed(
                    "a set is out of order, or holds what is no atom",
                ));
            }
            set[atom] = true;
            previous = Some(atom);
        }
        Ok(set)
    }

    /// Words an atom, for a rejection.
    pub fn name(&self, atom: AtomId, program: &Program) -> String {
        match self.literals.get(atom.index()) {
            Some(&literal) => wording::literal(program, literal),
            None => "a denial or a complementary pair".into(),
        }
    }
}
