//! A ground program over atoms that are counted from 0, packed for the fixpoint.

use std::ops::Range;

use disputa_cert_format::internal::{Guards, narrow};

use crate::ground::Lists;

/// What an atom is to a rule: a premise, or else the first kind of guards that has it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Role(u32);

impl Role {
    pub const PREMISE: Role = Role(0);
    const COUNT: u32 = 4;

    /// A player with these guards minds the roles up to this one.
    pub fn guard(guards: Guards) -> Role {
        Role(guards as u32 + 1)
    }

    #[inline]
    fn pack(self, number: u32) -> u32 {
        number * Role::COUNT + self.0
    }

    #[inline]
    fn unpack(packed: &u32) -> (u32, Role) {
        (packed / Role::COUNT, Role(packed % Role::COUNT))
    }
}

#[derive(Default)]
pub struct Rules {
    heads: Vec<u32>,
    ends: Vec<u32>,
    parts: Vec<u32>,
}

impl Rules {
    /// Adds to the body of the next rule.
    #[inline]
    pub fn add_part(&mut self, atom: u32, role: Role) {
        self.parts.push(role.pack(atom));
    }

    #[inline]
    pub fn end_rule(&mut self, head: u32) {
        self.heads.push(head);
        self.ends.push(narrow(self.parts.len()));
    }

    pub fn numbers(&self) -> Range<u32> {
        0..narrow(self.heads.len())
    }

    #[inline]
    pub fn head(&self, rule: u32) -> u32 {
        self.heads[rule as usize]
    }

    /// Each atom of a body, with its role.
    #[inline]
    pub fn parts(&self, rule: u32) -> impl Iterator<Item = (u32, Role)> {
        let start = rule
            .checked_sub(1)
            .map_or(0, |before| self.ends[before as usize]);
        let parts = &self.parts[start as usize..self.ends[rule as usize] as usize];
        parts.iter().map(Role::unpack)
    }

    #[inline]
    pub fn premises(&self, rule: u32) -> impl Iterator<Item = u32> {
        self.parts(rule).filter_map(as_premise)
    }
}

/// For each atom, the rules that have it in their bodies.
pub struct Uses(Lists);

impl Uses {
    pub fn new(rules: &Rules, atoms: usize) -> Uses {
        Uses(Lists::build(atoms, |add| {
            for rule in rules.numbers() {
                for (atom, role) in rules.parts(rule) {
                    add(atom, role.pack(rule));
                }
            }
        }))
    }

    /// Each rule, with the atom's role there.
    #[inline]
    pub fn of(&self, atom: u32) -> impl Iterator<Item = (u32, Role)> {
        self.0.of(atom).iter().map(Role::unpack)
    }

    #[inline]
    pub fn as_premise(&self, atom: u32) -> impl Iterator<Item = u32> {
        self.of(atom).filter_map(as_premise)
    }
}

#[inline]
fn as_premise((number, role): (u32, Role)) -> Option<u32> {
    (role == Role::PREMISE).then_some(number)
}
