//! A rule as steps over registers, in the order of its join.

use disputa_cert_format::internal::{Comparison, PredicateId, TermId};

use super::calls::CallId;
use super::oddity::Site;
use super::places::Place;
use super::relations::IndexId;

/// A rule's variables come first, then its constants and its premises.
pub type Register = usize;

#[derive(Clone, Copy)]
pub enum Access {
    /// Nothing is known: every member.
    All,
    /// Everything is known: the table of literals.
    One,
    Index(IndexId),
}

/// A literal in a body.
pub struct Probe {
    pub predicate: PredicateId,
    pub arguments: Vec<Register>,
    /// The registers of the arguments that are known beforehand, and then of such parts.
    pub key: Vec<Register>,
    /// Columns, with the register that each fills or must equal.
    pub binds: Vec<(usize, Register)>,
    pub tests: Vec<(usize, Register)>,
    pub access: Access,
    /// The index in which to wait, if the relation can still grow.
    pub waits: Option<IndexId>,
    pub call: Option<CallId>,
    /// Holds the literal that matched.
    pub found: Register,
}

pub enum Step {
    Scan(Probe),
    Compare {
        left: Register,
        comparison: Comparison,
        right: Register,
    },
    Evaluate {
        position: usize,
        /// The variables that are bound before it.
        bound: Box<[bool]>,
        is_watched: bool,
    },
    Interval {
        member: Register,
        binds: bool,
        low: Register,
        high: Register,
    },
    /// In a trial, the test that the suspect meets odd values.
    Suspect(Site),
    /// The number of a span, and its first step.
    Span(usize, usize),
    /// The end of a span.
    Witness(usize),
}

/// Some steps whose own variables nothing later needs, but for the outputs.
pub struct Span {
    pub inputs: Vec<Register>,
    pub outputs: Vec<Register>,
    /// It may get more answers later.
    pub grows: bool,
}

/// The body as the instance keeps it, in the order of the source.
pub enum Part {
    Premise(Register),
    Guard(Probe),
    /// A `not` with `_`, and its position.
    Wildcard(Probe, usize),
}

pub struct Plan {
    pub number: u32,
    pub rule: usize,
    /// The positions of the conditions, as the certificate has them.
    pub order: Vec<u32>,
    pub registers: Vec<TermId>,
    /// For each term of a pattern, its register, and whether it fills it.
    pub entry: Vec<(Register, bool)>,
    /// The terms that a pattern must have.
    pub constants: Vec<(Place, TermId)>,
    pub steps: Vec<Step>,
    /// For each step, the position of its condition.
    pub positions: Vec<u32>,
    pub first_step: usize,
    pub spans: Vec<Span>,
    /// The spans of all plans are numbered on from each other.
    pub first_span: u32,
    pub predicate: PredicateId,
    pub head: Vec<Register>,
    pub parts: Vec<Part>,
    /// It has a `not` on a settled predicate that may not be complete when an instance is found.
    pub defers: bool,
    pub keeps: bool,
    /// It has a wildcard on an unsettled predicate, whose guards are known only at the end.
    pub keeps_late: bool,
    /// If its rule is a trial, the site that is tried.
    pub suspect: Option<Site>,
}

impl Plan {
    pub fn site(&self, step: usize) -> Site {
        Site {
            rule: self.rule,
            position: self.positions[step] as usize,
        }
    }

    /// Whether nothing after a step can drop an instance.
    pub fn ends_with(&self, step: usize) -> bool {
        step + 1 == self.steps.len()
            && self
                .parts
                .iter()
                .all(|part| matches!(part, Part::Premise(_)))
    }
}
