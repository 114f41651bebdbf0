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
    /// By predicate, whether the table of literals must find the new ones. Made on first use.
    is_sought: Vec<bool>,
}

impl Derived {
    pub fn new(program: &Program, scope: Scope, progress: Progress) -> Derived {
        Derived {
            scope,
            progress,
            states: vec![State::Mentioned; program.literals.count()],
            order: Vec::with_capacity(program.facts.len()),
            is_sought: Vec::new(),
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

    /// Whether a settled predicate's literals may be looked for by their arguments: as the program
    /// mentions one, or by the rules about complements and denials.
    pub fn is_sought(&mut self, predicate: PredicateId, program: &Program) -> bool {
        if self.is_sought.is_empty() {
            self.is_sought = vec![false; program.predicates.len()];
            for (state, literal) in self.states.iter().zip(program.literal_ids()) {
                if *state == State::Mentioned {
                    self.is_sought[program.literals.predicate(literal).index()] = true;
                }
            }
        }
        self.is_sought[predicate.index()]
            || predicate == Program::FALSE
            || program.complement(predicate).is_some()
    }

    /// Derives and publishes a literal that is known to be new, and that nothing will look for.
    #[inline]
    pub fn append(
        &mut self,
        predicate: PredicateId,
        arguments: &[TermId],
        literals: &mut Literals,
    ) -> Result<LiteralId, Limit> {
        let literal = literals.append(predicate, arguments);
        self.states.push(State::Published);
        self.scope.check_atoms(self.states.len())?;
        self.count(literal)?;
        Ok(literal)
    }

    #[inline]
    fn count(&mut self, literal: LiteralId) -> Result<(), Limit> {
        self.order.push(literal);
        if self.order.len().is_multiple_of(STRIDE) {
            self.progress.count(self.order.len())?;
        }
        self.scope.check_atoms(self.order.len())
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// Returns whether the literal is new.
    #[inline]
    pub fn derive(&mut self, literal: LiteralId) -> Result<bool, Limit> {
        let is_new = !self.is_derived(literal);
        if is_new {
            self.states[literal.index()] = State::Derived;
            self.count(literal)?;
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
