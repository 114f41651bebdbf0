//! The numbers of atoms and of instances, and sets of atoms.

use std::ops::{Index, IndexMut};

use disputa_cert_format::internal::narrow;

use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;

/// A literal of the residual program. One past the last is the head of the denials.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AtomId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceId(pub u32);

impl AtomId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl InstanceId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// For each atom whether it is in the set, and then the same for the head of the denials.
pub struct Set(List<bool>);

impl Set {
    pub(super) fn empty(atoms: usize, budget: &Budget) -> Paid<Set> {
        Ok(Set(budget.filled(false, atoms + 1)?))
    }

    /// The atoms in it, in rising order.
    pub fn inside(&self) -> impl Iterator<Item = AtomId> + Clone {
        self.atoms().filter(|&atom| self[atom])
    }

    /// The other atoms.
    pub fn outside(&self) -> impl Iterator<Item = AtomId> + Clone {
        self.atoms().filter(|&atom| !self[atom])
    }

    fn atoms(&self) -> impl Iterator<Item = AtomId> + Clone + use<> {
        (0..narrow(self.0.len() - 1)).map(AtomId)
    }
}

impl Index<AtomId> for Set {
    type Output = bool;

    #[inline]
    fn index(&self, atom: AtomId) -> &bool {
        &self.0[atom.index()]
    }
}

impl IndexMut<AtomId> for Set {
    #[inline]
    fn index_mut(&mut self, atom: AtomId) -> &mut bool {
        &mut self.0[atom.index()]
    }
}
