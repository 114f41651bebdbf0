//! The ground program that a strategy leaves open, in its canonical order, and its least models.

use std::ops::Range;

use disputa_cert_format::internal::{Column, Kind, LiteralId, Program, narrow};

use crate::budget::Budget;
use crate::listing::{Listing, NEVER, quote};
use crate::rejection::{Checked, require};
use crate::strategy::{self, Seen};

/// An instance over atoms. The head of a denial is one past the last atom.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instance {
    pub head: u32,
    pub premises: Vec<u32>,
    pub guards: Vec<u32>,
}

/// For each atom whether it is in the set, and then the same for the head of the denials.
pub type Set = Vec<bool>;

#[derive(Default)]
pub struct Residual {
    /// The literal of each atom, and the atom of each literal.
    pub literals: Vec<LiteralId>,
    pub atoms: Vec<Option<u32>>,
    pub complements: Vec<Option<u32>>,
    pub instances: Vec<Instance>,
    /// For listing arguments, every member is an atom, and nothing is a denial.
    lists: bool,
    /// The instances that have each atom as a premise.
    users: Vec<Vec<u32>>,
    size: usize,
}

impl Residual {
    /// R1: the atoms are the members that are neither won nor beaten.
    pub fn new(listing: &Listing, lists: bool) -> Residual {
        let open = |literal: &LiteralId| {
            listing.labels[literal.index()].won == NEVER
                && listing.labels[literal.index()].beaten == NEVER
        };
        let literals: Vec<LiteralId> = listing
            .members
            .iter()
            .copied()
            .filter(|literal| lists || open(literal))
            .collect();
        let mut atoms = vec![None; listing.labels.len()];
        (0..)
            .zip(&literals)
            .for_each(|(atom, literal)| atoms[literal.index()] = Some(atom));
        Residual {
            literals,
            atoms,
            lists,
            ..Residual::default()
        }
    }

    /// One past the last atom.
    pub fn count(&self) -> u32 {
        narrow(self.literals.len())
    }

    /// R1: takes an instance with no premise beaten and no `not` literal won.
    pub fn add(&mut self, instance: &strategy::Instance, denial: bool, budget: &Budget) -> Checked {
        let atom = |seen: &Seen| self.atoms[seen.literal?.index()];
        let beaten = instance.head.label.beaten != NEVER;
        let head = if !self.lists && (denial || beaten) {
            Some(self.count())
        } else {
            atom(&instance.head).filter(|_| !beaten)
        };
        let Some(head) = head else { return Ok(()) };
        let [premises, guards] = [&instance.premises, &instance.guards]
            .map(|part| part.iter().filter_map(atom).collect());
        self.push(
            Instance {
                head,
                premises,
                guards,
            },
            budget,
        )
    }

    fn push(&mut self, mut instance: Instance, budget: &Budget) -> Checked {
        for part in [&mut instance.premises, &mut instance.guards] {
            part.sort_unstable();
            part.dedup();
        }
        self.size += 2 + instance.premises.len() + instance.guards.len();
        budget
            .keep(96 + 4 * (instance.premises.capacity() + instance.guards.capacity()))
            .map(|()| self.instances.push(instance))
    }

    /// R1: adds a denial for each complementary pair that is not beaten, and sorts.
    pub fn finish(&mut self, listing: &Listing, program: &Program, budget: &Budget) -> Checked {
        let literals = &program.literals;
        self.complements = vec![None; self.literals.len() + 1];
        for &literal in listing
            .members
            .iter()
            .filter(|&&l| program.predicate(literals.predicate(l)).kind == Kind::Negative)
        {
            let other = program
                .complement(literals.predicate(literal))
                .and_then(|id| literals.find(id, literals.arguments(literal)));
            let Some(pair) = other.map(|other| [literal, other]) else {
                continue;
            };
            let premises: Vec<u32> = pair
                .iter()
                .filter_map(|literal| self.atoms[literal.index()])
                .collect();
            if let [one, other] = premises[..] {
                (
                    self.complements[one as usize],
                    self.complements[other as usize],
                ) = (Some(other), Some(one));
            }
            if !self.lists
                && pair
                    .iter()
                    .all(|literal| listing.labels[literal.index()].beaten == NEVER)
            {
                self.push(
                    Instance {
                        head: self.count(),
                        premises,
                        guards: Vec::new(),
                    },
                    budget,
                )?;
            }
        }
        self.instances.sort_unstable();
        self.instances.dedup();
        self.users = vec![Vec::new(); self.literals.len()];
        for (number, instance) in (0..).zip(&self.instances) {
            instance
                .premises
                .iter()
                .for_each(|&premise| self.users[premise as usize].push(number));
        }
        Ok(())
    }

    /// The numbers of the instances for an atom.
    pub fn instances_of(&self, atom: u32) -> Range<usize> {
        self.instances.partition_point(|i| i.head < atom)
            ..self.instances.partition_point(|i| i.head <= atom)
    }

    pub fn set(&self, column: &Column, budget: &Budget) -> Checked<Set> {
        let (atoms, mut set) = (column.to_vec()?, vec![false; self.literals.len() + 1]);
        let sound =
            atoms.is_sorted_by(|a, b| a < b) && atoms.iter().all(|&atom| atom < self.count());
        require!(
            sound,
            Malformed("a set is out of order, or holds what is no atom")
        )?;
        atoms.into_iter().for_each(|atom| set[atom as usize] = true);
        budget.keep(set.len()).map(|()| set)
    }

    /// The atoms that are, or are not, in a set.
    pub fn atoms_with<'a>(&self, set: &'a Set, value: bool) -> impl Iterator<Item = u32> + use<'a> {
        (0..self.count()).filter(move |&atom| set[atom as usize] == value)
    }

    /// The least model of the usable instances.
    pub fn derive(&self, budget: &Budget, usable: impl Fn(&Instance) -> bool) -> Checked<Set> {
        budget.spend((self.size + self.literals.len()) / 2 + 8)?;
        let mut missing: Vec<usize> = self
            .instances
            .iter()
            .map(|i| i.premises.len() + usize::from(!usable(i)))
            .collect();
        let mut ready: Vec<usize> = (0..missing.len())
            .filter(|&number| missing[number] == 0)
            .collect();
        let mut model = vec![false; self.literals.len() + 1];
        while let Some(number) = ready.pop() {
            let head = self.instances[number].head as usize;
            let fresh = !std::mem::replace(&mut model[head], true);
            for &user in self.users.get(head).filter(|_| fresh).into_iter().flatten() {
                missing[user as usize] -= 1;
                ready.extend((missing[user as usize] == 0).then_some(user as usize));
            }
        }
        Ok(model)
    }

    /// Γ: what follows if everything outside a set is assumed false.
    pub fn gamma(&self, set: &Set, budget: &Budget) -> Checked<Set> {
        self.derive(budget, |instance| {
            instance.guards.iter().all(|&guard| !set[guard as usize])
        })
    }

    pub fn name(&self, atom: usize, program: &Program) -> String {
        self.literals
            .get(atom)
            .map_or("a denial or a complementary pair".into(), |&l| {
                quote(program.literal(l))
            })
    }
}
