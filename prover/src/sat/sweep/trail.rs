//! The literals that hold, in the order that they came to, and why.

use disputa_cert_format::internal::narrow;

use crate::sat::encoding::Lit;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reason {
    /// It is decided, or assumed.
    #[default]
    None,
    /// By its id in the log.
    Clause(u32),
    /// A propagator will give the clause if it is asked.
    Forced,
}

#[derive(Clone, Copy, Default)]
pub struct Cause {
    pub level: u32,
    /// On the trail.
    pub place: u32,
    pub reason: Reason,
}

pub struct Trail {
    holds: Vec<bool>,
    /// By variable.
    causes: Vec<Cause>,
    literals: Vec<Lit>,
    /// The place of each decision.
    decisions: Vec<usize>,
}

impl Trail {
    pub fn new(variables: usize) -> Trail {
        Trail {
            holds: vec![false; 2 * variables],
            causes: vec![Cause::default(); variables],
            literals: Vec::new(),
            decisions: Vec::new(),
        }
    }

    #[inline]
    pub fn holds(&self, literal: Lit) -> bool {
        self.holds[literal.0 as usize]
    }

    #[inline]
    pub fn is_open(&self, literal: Lit) -> bool {
        !self.holds(literal) && !self.holds(!literal)
    }

    /// Of a literal that is true or false.
    #[inline]
    pub fn cause(&self, literal: Lit) -> Cause {
        self.causes[literal.variable() as usize]
    }

    pub fn set_reason(&mut self, literal: Lit, clause: u32) {
        self.causes[literal.variable() as usize].reason = Reason::Clause(clause);
    }

    pub fn literals(&self) -> &[Lit] {
        &self.literals
    }

    /// How many decisions stand.
    pub fn level(&self) -> u32 {
        narrow(self.decisions.len())
    }

    /// How many literals hold at a level and below.
    pub fn length_at(&self, level: u32) -> usize {
        let next = self.decisions.get(level as usize);
        next.copied().unwrap_or(self.literals.len())
    }

    #[inline]
    pub fn assign(&mut self, literal: Lit, reason: Reason) {
        self.holds[literal.0 as usize] = true;
        self.causes[literal.variable() as usize] = Cause {
            level: self.decisions.len() as u32,
            place: self.literals.len() as u32,
            reason,
        };
        self.literals.push(literal);
    }

    pub fn decide(&mut self, literal: Lit) {
        self.decisions.push(self.literals.len());
        self.assign(literal, Reason::None);
    }

    /// Takes back all that is above a level, and shows each literal to `undone`.
    #[inline]
    pub fn backtrack(&mut self, level: u32, mut undone: impl FnMut(Lit)) {
        let kept = self.length_at(level);
        self.decisions.truncate(level as usize);
        for literal in self.literals.drain(kept..) {
            self.holds[literal.0 as usize] = false;
            undone(literal);
        }
    }
}
