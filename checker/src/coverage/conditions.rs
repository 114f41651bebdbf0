//! What must be covered, and how the floors must stand.

use disputa_cert_format::internal::{BodyLiteral, LiteralId, PredicateId, Program, TermId};

use crate::budget::account::Budget;
use crate::listing::patterns::Group;
use crate::listing::tables::{Listing, ground};
use crate::rejection::{Checked, Rejection};
use crate::wording;

/// The program, and what the certificate says of it.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub program: &'a Program,
    pub listing: &'a Listing,
    pub budget: &'a Budget,
}

/// What needs a literal to be covered.
#[derive(Clone, Copy)]
pub enum User {
    /// The rule that stands at this place in the text.
    Rule(u32),
    Other(&'static str),
}

impl Scope<'_> {
    /// Goes on only if one pattern covers all the literals with these arguments, where `None` is
    /// any term.
    #[inline]
    pub fn require_covered(
        self,
        predicate: PredicateId,
        argument: impl Fn(usize) -> Option<TermId>,
        user: User,
    ) -> Checked {
        if self.listing.covers(predicate, &argument)? {
            return Ok(());
        }
        Err(self.uncovered(predicate, &argument, user))
    }

    #[cold]
    fn uncovered(
        self,
        predicate: PredicateId,
        argument: &dyn Fn(usize) -> Option<TermId>,
        user: User,
    ) -> Rejection {
        let user = match user {
            User::Rule(at) => wording::rule_at(self.program, at),
            User::Other(name) => name.into(),
        };
        Rejection::Uncovered(wording::pattern(self.program, predicate, argument), user)
    }

    pub(super) fn floor(self, predicate: PredicateId) -> u32 {
        self.listing.relation(predicate).floor
    }

    /// C1. Every listed literal is covered.
    pub(super) fn c1_listed_literal_is_covered(self, literal: LiteralId) -> Checked {
        let predicate = self.program.literals.predicate(literal);
        let arguments = ground(self.program.literals.arguments(literal));
        if !self.listing.covers(predicate, arguments)? {
            let text = wording::literal(self.program, literal);
            return Err(Rejection::Uncovered(text, "the list of literals".into()));
        }
        Ok(())
    }

    /// C3a. Each premise that a join reaches is covered, as far as it is bound.
    pub(super) fn c3a_reached_premise_is_covered(
        self,
        predicate: PredicateId,
        bound: impl Fn(usize) -> Option<TermId>,
        at: u32,
    ) -> Checked {
        self.require_covered(predicate, bound, User::Rule(at))
    }

    /// C3b. In a ground rule whose head is covered, every body literal is covered.
    pub(super) fn c3b_body_literal_is_covered(self, part: BodyLiteral, at: u32) -> Checked {
        let literals = &self.program.literals;
        let arguments = ground(literals.arguments(part.literal));
        self.require_covered(literals.predicate(part.literal), arguments, User::Rule(at))
    }

    /// C4a. Each guard of each instance that is found is covered, for each kind that the game uses.
    pub(super) fn c4a_guard_is_covered(
        self,
        predicate: PredicateId,
        arguments: &[TermId],
        at: u32,
    ) -> Checked {
        self.require_covered(predicate, ground(arguments), User::Rule(at))
    }

    /// C5. Where an instance that is found has a guard `!L`, `#false` is covered, and `!L` has the
    /// floor of `#false`.
    ///
    /// `!L` has no rule of its own, so it counts as covered. Its instances are those of the
    /// denials, and it is this that has them all found, and those that are not found beaten in
    /// time.
    pub(super) fn c5_denials_are_covered(self, denied: PredicateId, at: u32) -> Checked {
        self.require_covered(Program::FALSE, ground(&[]), User::Rule(at))?;
        if self.floor(denied) != self.floor(Program::FALSE) {
            return Err(Rejection::Floor(wording::quote(
                self.program.signature(denied),
            )));
        }
        Ok(())
    }

    /// C6a. No listed literal is beaten before its predicate's floor.
    pub(super) fn c6a_not_beaten_before_floor(self, literal: LiteralId) -> Checked {
        let floor = self.floor(self.program.literals.predicate(literal));
        if self.listing.label(literal).beaten < floor {
            return Err(Rejection::Floor(wording::literal(self.program, literal)));
        }
        Ok(())
    }

    /// C6b. No premise's predicate has a greater floor than the head's, in any flat rule for a
    /// predicate with a pattern, or in any ground rule whose head is covered.
    pub(super) fn c6b_floors_rise(self, premise: PredicateId, head: PredicateId) -> Checked {
        if self.floor(premise) > self.floor(head) {
            return Err(Rejection::Floor(wording::quote(
                self.program.signature(head),
            )));
        }
        Ok(())
    }

    /// G1. The patterns of a hidden predicate are ground in just its given places.
    ///
    /// Its rules need not bind those, and its definition says nothing of a pattern with others.
    pub(super) fn g1_hidden_pattern_is_given(self, id: PredicateId, group: &Group) -> Checked {
        let Some(hidden) = &self.program.predicate(id).hidden else {
            return Ok(());
        };
        if !self
            .budget
            .scan(&group.columns)?
            .copied()
            .eq(0..hidden.given)
        {
            let fault = "a pattern of a hidden predicate is not ground in just its given places";
            return Err(Rejection::Malformed(fault));
        }
        Ok(())
    }

    /// C7. Where a statement depends on the whole program, each defined predicate that is not
    /// hidden has a pattern that is open in every place.
    pub fn c7_whole_program_is_covered(self) -> Checked {
        let user = User::Other("a statement about the whole program");
        for predicate in self.budget.over(self.program.predicate_ids())? {
            if self.program.predicate(predicate).hidden.is_none() {
                self.require_covered(predicate, |_| None, user)?;
            }
        }
        Ok(())
    }
}
