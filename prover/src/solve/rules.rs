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

/// An atom, or `not` that atom, that a gate adds up.
#[derive(Clone, Copy)]
pub struct Input {
    pub atom: u32,
    pub negated: bool,
    pub weight: u64,
}

/// A rule with no body, which applies only where its inputs that hold weigh at least `need`.
pub struct Gate {
    pub rule: u32,
    pub need: i128,
    pub inputs: Vec<Input>,
}

#[derive(Default)]
pub struct Rules {
    heads: Vec<u32>,
    ends: Vec<u32>,
    parts: Vec<u32>,
    /// The rules that never win their heads, since those need not be chosen.
    pub choices: Vec<u32>,
    pub gates: Vec<Gate>,
}

impl Rules {
    /// Adds to the body of the next rule.
    #[inline]
    pub fn add_part(&mut self, atom: u32, role: Role) {
        self.parts.push(role.pack(atom));
    }

    /// Returns its number.
    #[inline]
    pub fn end_rule(&mut self, head: u32) -> u32 {
        self.heads.push(head);
        self.ends.push(narrow(self.parts.len()));
        narrow(self.heads.len() - 1)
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

/// For each atom, the rules that have it in their bodies, and the gates that have it as an input.
pub struct Uses {
    rules: Lists,
    /// Positions in `inputs`. It has no key if there is no gate.
    gates: Lists,
    inputs: Vec<(u32, Input)>,
}

impl Uses {
    pub fn new(rules: &Rules, atoms: usize) -> Uses {
        let gates = rules.gates.iter().zip(0..);
        let inputs =
            gates.flat_map(|(gate, number)| gate.inputs.iter().map(move |&input| (number, input)));
        let inputs: Vec<(u32, Input)> = inputs.collect();
        let keys = if inputs.is_empty() { 0 } else { atoms };
        let gates = Lists::positions(keys, inputs.iter().map(|(_, input)| input.atom));
        let rules = Lists::build(atoms, |add| {
            for rule in rules.numbers() {
                for (atom, role) in rules.parts(rule) {
                    add(atom, role.pack(rule));
                }
            }
        });
        Uses {
            rules,
            gates,
            inputs,
        }
    }

    /// The number of each gate, with the atom as its input.
    #[inline]
    pub fn as_input(&self, atom: u32) -> impl Iterator<Item = (usize, Input)> {
        let positions = if self.inputs.is_empty() {
            &[]
        } else {
            self.gates.of(atom)
        };
        let inputs = positions
            .iter()
            .map(|&position| self.inputs[position as usize]);
        inputs.map(|(gate, input)| (gate as usize, input))
    }

    /// Each rule, with the atom's role there.
    #[inline]
    pub fn of(&self, atom: u32) -> impl Iterator<Item = (u32, Role)> {
        self.rules.of(atom).iter().map(Role::unpack)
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
