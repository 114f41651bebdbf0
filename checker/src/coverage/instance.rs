//! A rule instance, and what the labels of its literals come to.

use disputa_cert_format::internal::{BodyLiteral, Guards, LiteralId, PredicateId, TermId};

use super::conditions::Scope;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::listing::label::{Label, NEVER};

/// A covered literal, and its label.
#[derive(Clone, Copy)]
pub struct Seen {
    /// `None` for one that neither the sources nor the certificate mention.
    pub literal: Option<LiteralId>,
    pub label: Label,
}

impl Seen {
    /// Something that has steps, and is no literal.
    pub(super) fn nameless(label: Label) -> Seen {
        Seen {
            literal: None,
            label,
        }
    }
}

impl Scope<'_> {
    #[inline]
    pub(super) fn see(self, literal: LiteralId) -> Seen {
        Seen {
            literal: Some(literal),
            label: self.listing.label(literal),
        }
    }

    pub(super) fn unlisted(self, predicate: PredicateId) -> Seen {
        Seen::nameless(self.listing.unlisted(predicate))
    }

    #[inline]
    pub(super) fn find(self, predicate: PredicateId, arguments: &[TermId]) -> Paid<Seen> {
        let literals = &self.program.literals;
        Ok(
            match self.budget.find_literal(literals, predicate, arguments)? {
                Some(literal) => self.see(literal),
                None => self.unlisted(predicate),
            },
        )
    }
}

/// The first and the last steps among some literals' labels. The conditions ask only whether all of
/// them, or any, come before some step.
#[derive(Clone, Copy)]
pub struct Steps {
    first_won: u32,
    first_beaten: u32,
    /// With no literal, these are before every step.
    last_won: i64,
    last_beaten: i64,
    last_derived: i64,
    last_in_last_pass: i64,
}

impl Steps {
    const OF_NONE: Steps = Steps {
        first_won: NEVER,
        first_beaten: NEVER,
        last_won: -1,
        last_beaten: -1,
        last_derived: -1,
        last_in_last_pass: -1,
    };

    #[inline]
    fn with(self, label: Label) -> Steps {
        Steps {
            first_won: self.first_won.min(label.won),
            first_beaten: self.first_beaten.min(label.beaten),
            last_won: self.last_won.max(label.won.into()),
            last_beaten: self.last_beaten.max(label.beaten.into()),
            last_derived: self.last_derived.max(label.derived.into()),
            last_in_last_pass: self.last_in_last_pass.max(label.last.into()),
        }
    }

    pub fn all_won_before(self, step: u32) -> bool {
        self.last_won < step.into()
    }

    pub fn all_beaten_before(self, step: u32) -> bool {
        self.last_beaten < step.into()
    }

    pub fn all_derived_before(self, step: u32) -> bool {
        self.last_derived < step.into()
    }

    pub fn all_in_last_pass_before(self, step: u32) -> bool {
        self.last_in_last_pass < step.into()
    }

    pub fn any_won_before(self, step: u32) -> bool {
        self.first_won < step
    }

    pub fn any_beaten_before(self, step: u32) -> bool {
        self.first_beaten < step
    }
}

/// The premises of an instance, or its `not` literals.
pub struct Side {
    /// Those that have an id. Any other is beaten.
    pub literals: List<LiteralId>,
    pub steps: Steps,
}

impl Side {
    fn new(budget: &Budget) -> Side {
        Side {
            literals: budget.list(),
            steps: Steps::OF_NONE,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, seen: Seen) -> Paid {
        self.steps = self.steps.with(seen.label);
        match seen.literal {
            Some(literal) => self.literals.push(literal),
            None => Ok(()),
        }
    }

    fn clear(&mut self) {
        self.literals.clear();
        self.steps = Steps::OF_NONE;
    }
}

/// One of the things that a bound adds up.
#[derive(Clone, Copy)]
pub struct Part {
    pub literal: BodyLiteral,
    /// Above 0.
    pub weight: i128,
}

/// It holds if the parts that hold weigh at least `need`.
pub struct Threshold {
    pub need: i128,
    pub parts: List<Part>,
}

pub struct FoundInstance {
    pub head: Seen,
    /// The head is `#false`.
    pub is_denial: bool,
    pub is_hidden: bool,
    pub is_choice: bool,
    /// What the head stands for, if it is a bound. Then one premise with no literal has its steps.
    pub threshold: Option<Threshold>,
    pub premises: Side,
    pub negations: Side,
    /// The labels of the head's complement and of its `!L`, where they are guards.
    pub(super) complement: Option<Label>,
    pub(super) denied: Option<Label>,
}

impl FoundInstance {
    /// Room for one instance after another.
    pub(super) fn new(budget: &Budget) -> FoundInstance {
        FoundInstance {
            head: Seen::nameless(Label::default()),
            is_denial: false,
            is_hidden: false,
            is_choice: false,
            threshold: None,
            premises: Side::new(budget),
            negations: Side::new(budget),
            complement: None,
            denied: None,
        }
    }

    pub(super) fn clear(&mut self) {
        self.is_choice = false;
        self.threshold = None;
        self.premises.clear();
        self.negations.clear();
    }

    /// The steps of its guards of one kind.
    #[inline]
    pub fn guards(&self, kind: Guards) -> Steps {
        let with =
            |steps: Steps, rival: Option<Label>| rival.map_or(steps, |label| steps.with(label));
        let strong = self.negations.steps;
        match kind {
            Guards::Strong => strong,
            Guards::Seminormal => with(strong, self.complement),
            Guards::Weak => with(with(strong, self.complement), self.denied),
        }
    }
}

/// Words an instance, for a rejection.
pub type Describe<'a> = &'a dyn Fn() -> String;
