//! A literal that may have open arguments, and the checked literals that are like it.

use disputa_cert_format::internal::{LiteralId, PredicateId, TermId};

use crate::explain::record::Record;
use crate::explain::spelling;

/// A literal, or with `None` among its arguments any literal like it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub predicate: PredicateId,
    pub arguments: Vec<Option<TermId>>,
}

impl Record {
    pub fn goal(&self, literal: LiteralId) -> Goal {
        Goal {
            predicate: self.predicate(literal),
            arguments: self
                .program()
                .literals
                .arguments(literal)
                .iter()
                .copied()
                .map(Some)
                .collect(),
        }
    }

    pub fn goal_text(&self, goal: &Goal) -> String {
        let program = self.program();
        let term =
            |term: &Option<TermId>| term.map_or("_".into(), |term| spelling::term(term, program));
        spelling::atom(
            goal.predicate,
            &Vec::from_iter(goal.arguments.iter().map(term)),
            program,
        )
    }

    /// The literal that a goal is, if it has no open argument.
    pub fn literal(&mut self, goal: &Goal) -> Option<LiteralId> {
        let arguments: Vec<TermId> = goal.arguments.iter().copied().collect::<Option<_>>()?;
        Some(
            self.report
                .program
                .literals
                .intern(goal.predicate, &arguments),
        )
    }

    pub fn is_like(&self, literal: LiteralId, goal: &Goal) -> bool {
        let mut arguments = self
            .program()
            .literals
            .arguments(literal)
            .iter()
            .zip(&goal.arguments);
        self.predicate(literal) == goal.predicate
            && arguments.all(|(&term, own)| own.is_none_or(|own| own == term))
    }

    pub fn members(&mut self, goal: &Goal) -> Vec<LiteralId> {
        if let Some(literal) = self.literal(goal) {
            return Vec::from_iter(self.is_member(literal).then_some(literal));
        }
        let mut members = self.indexes.candidates(
            &self.report.program,
            goal.predicate,
            &self.listing.relations[goal.predicate.index()].members,
            &goal.arguments,
        );
        members.retain(|&literal| self.is_like(literal, goal));
        members
    }
}
