//! How far each literal has come: mentioned, derived, or published.

use disputa_cert_format::internal::{LiteralId, Literals, PredicateId, Program, TermId};

use super::scope::Scope;
use crate::error::Limit;
use crate::progress::Progress;

/// The progress is told once for so many literals.
const STRIDE: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Mentioned,
    Derived,
    /// It is in its relation and its indexes, and its waiters have seen it.
    Published,
}

pub struct Derived {
    scope: Scope,
    progress: Progress,
    states: Vec<State>,
    order: Vec<LiteralId>,
}

impl Derived {
    pub fn new(program: &Program, scope: Scope, progress: Progress) -> Derived {
        Derived {
            scope,
            progress,
            states: vec![State::Mentioned; program.literals.count()],
            order: Vec::with_capacity(program.facts.len()),
        }
    }

    /// In the order of their derivation.
    #[inline]
    pub fn order(&self) -> &[LiteralId] {
        &self.order
    }

    pub fn into_order(self) -> Vec<LiteralId> {
        self.order
    }

    #[inline]
    pub fn mention(
        &mut self,
        predicate: PredicateId,
        arguments: &[TermId],
        literals: &mut Literals,
    ) -> Result<LiteralId, Limit> {
        let literal = literals.intern(predicate, arguments);
        if literal.index() == self.states.len() {
            self.states.push(State::Mentioned);
            self.scope.check_atoms(self.states.len())?;
        }
        Ok(literal)
    }

    /// Returns whether the literal is new.
    #[inline]
    pub fn derive(&mut self, literal: LiteralId) -> Result<bool, Limit> {
        let is_new = !self.is_derived(literal);
        if is_new {
            self.states[literal.index()] = State::Derived;
            self.order.push(literal);
            if self.order.len().is_multiple_of(STRIDE) {
                self.progress.count(self.order.len());
            }
            self.scope.check_atoms(self.order.len())?;
        }
        Ok(is_new)
    }

    #[inline]
    pub fn publish(&mut self, literal: LiteralId) {
        self.states[literal.index()] = State::Published;
    }

    #[inline]
    pub fn is_derived(&self, literal: LiteralId) -> bool {
        self.states[literal.index()] != State::Mentioned
    }

    #[inline]
    pub fn is_published(&self, literal: LiteralId) -> bool {
        self.states[literal.index()] == State::Published
    }
}
