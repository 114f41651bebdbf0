//! A three-valued model of the residual program, and what can be asked of one.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Value;

use crate::residual::{Residual, Set};

#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub value: Value,
    pub negated: bool,
}

/// A question about an atom that the grounded model leaves undefined.
#[derive(Clone, Copy)]
pub struct OpenQuestion {
    pub atom: u32,
    pub negated: bool,
}

impl Question {
    pub fn open(self) -> Option<OpenQuestion> {
        let negated = self.negated;
        match self.value {
            Value::Open(atom) => Some(OpenQuestion { atom, negated }),
            Value::Fixed(_) => None,
        }
    }

    pub fn holds_in_grounded(self) -> bool {
        let wanted = Verdict::of(!self.negated, self.negated);
        matches!(self.value, Value::Fixed(verdict) if verdict == wanted)
    }
}

impl OpenQuestion {
    pub fn opposite(self) -> OpenQuestion {
        OpenQuestion {
            negated: !self.negated,
            ..self
        }
    }
}

#[derive(Clone)]
pub struct Model {
    pub held: Set,
    pub possible: Set,
}

impl Model {
    /// The residual program is what the grounded model leaves undefined.
    pub fn grounded(residual: &Residual) -> Model {
        Model {
            held: residual.set([]),
            possible: residual.set(0..residual.count()),
        }
    }

    pub fn values(&self) -> Vec<Verdict> {
        (0..self.held.len() - 1)
            .map(|atom| Verdict::of(self.held[atom], !self.possible[atom]))
            .collect()
    }

    pub fn satisfies(&self, question: Question) -> bool {
        match question.open() {
            None => question.holds_in_grounded(),
            Some(open) if open.negated => !self.possible[open.atom as usize],
            Some(open) => self.held[open.atom as usize],
        }
    }

    pub fn defines(&self, atom: u32) -> bool {
        self.held[atom as usize] || !self.possible[atom as usize]
    }

    /// What is false in it.
    pub fn assumed(&self) -> Set {
        let mut assumed: Set = self.possible.iter().map(|possible| !possible).collect();
        assumed[self.possible.len() - 1] = false;
        assumed
    }
}

impl From<[Set; 2]> for Model {
    fn from([held, possible]: [Set; 2]) -> Model {
        Model { held, possible }
    }
}
