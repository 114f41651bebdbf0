//! What the evidence comes to: an answer to each query, or some models.

use std::fmt;

use crate::certificate::verdict::Verdict;
use crate::language::ids::{LiteralId, PredicateId, TermId};
use crate::language::program::BodyLiteral;

#[derive(Clone, Debug)]
pub enum Outcome {
    Answers(Vec<Answer>),
    Models(Models),
    /// Under `o-semantics`, there is no model.
    Contradictory,
}

/// A pattern on a table of a dataset, and the rows that it found.
#[derive(Clone, Debug)]
pub struct Lookup {
    pub predicate: PredicateId,
    /// The columns of its key, and its term in each.
    pub columns: Vec<u32>,
    pub values: Vec<TermId>,
    pub rows: Vec<LiteralId>,
}

/// What a model costs at each priority, the highest first.
pub type Cost = Vec<Level>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    pub priority: i64,
    /// In units of the last of some `places`.
    pub sum: i128,
    pub places: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Answer {
    pub literal: LiteralId,
    pub negated: bool,
    pub verdict: Verdict,
    pub grade: Option<Grade>,
}

/// How a true literal stands to a contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Grade {
    NonContradictory,
    BasedOnContradiction,
    Contradictory,
}

#[derive(Clone, Debug)]
pub struct Models {
    pub literals: Vec<(LiteralId, Value)>,
    /// For each model, the value of each atom.
    pub values: Vec<Vec<Verdict>>,
    pub exhaustive: bool,
}

/// A literal's value in all the models, or the atom that holds its value in each.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    Fixed(Verdict),
    Open(u32),
}

impl Answer {
    /// What it is an answer about.
    pub fn subject(&self) -> BodyLiteral {
        BodyLiteral {
            literal: self.literal,
            negated: self.negated,
        }
    }
}

impl Value {
    pub fn within(self, model: &[Verdict]) -> Verdict {
        match self {
            Value::Fixed(verdict) => verdict,
            Value::Open(atom) => model[atom as usize],
        }
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Grade::NonContradictory => "non-contradictory",
            Grade::BasedOnContradiction => "based-on-contradiction",
            Grade::Contradictory => "contradictory",
        })
    }
}
