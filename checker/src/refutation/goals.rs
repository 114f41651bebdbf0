//! Goals: the kinds of model that a verdict needs there to be none of.

use disputa_cert_format::internal::Query;

use super::residual::{Residual, Weighted};
use super::sums::{SumId, Sums};
use super::variables::{Encoding, Lit, Variables};
use crate::budget::account::{Budget, Paid, Spent};
use crate::budget::list::List;
use crate::budget::lists::Lists;

/// "Some model satisfies these units and these clauses."
pub struct Goal<'a> {
    /// The same in words, after the query if it is about one.
    pub(super) about: Option<&'a Query>,
    pub(super) words: &'static str,
    pub units: List<Lit>,
    pub clauses: Lists<Lit>,
}

impl<'a> Goal<'a> {
    /// With no unit and no clause yet.
    pub fn new(about: Option<&'a Query>, words: &'static str, budget: &Budget) -> Paid<Goal<'a>> {
        Ok(Goal {
            about,
            words,
            units: budget.list(),
            clauses: budget.lists()?,
        })
    }
}

/// A goal, and the variable that switches its clauses on.
pub(super) struct Selected<'a> {
    pub selector: Lit,
    pub goal: Goal<'a>,
}

/// The goals that the proof must refute.
pub struct Goals<'a> {
    pub variables: Variables<'a>,
    /// How many variables there are, with those of the goals.
    pub(super) count: usize,
    pub(super) selected: List<Selected<'a>>,
    pub(super) sums: Sums,
    /// Units that each goal from now on has too.
    pub standing: List<Lit>,
}

impl<'a> Goals<'a> {
    pub fn new(residual: &'a Residual, encoding: Encoding) -> Paid<Goals<'a>> {
        let variables = Variables { residual, encoding };
        if variables.count() >= Lit::LIMIT {
            return Err(Spent);
        }
        let mut goals = Goals {
            variables,
            count: variables.count(),
            selected: residual.budget.list(),
            sums: Sums::new(&residual.budget)?,
            standing: residual.budget.list(),
        };
        for bound in residual.budget.over(&residual.bounds)? {
            let sum = goals.sum(&bound.parts)?;
            goals
                .sums
                .define(variables.is_true(bound.atom), sum, bound.need)?;
        }
        Ok(goals)
    }

    pub fn sum(&mut self, parts: &[Weighted]) -> Paid<SumId> {
        let variables = self.variables;
        self.sums
            .add(parts.iter().map(|part| (variables.part(part), part.weight)))
    }

    /// A new variable, which says that a sum reaches `need`.
    pub fn threshold(&mut self, sum: SumId, need: i128) -> Paid<Lit> {
        let threshold = self.fresh()?;
        self.sums.define(threshold, sum, need)?;
        Ok(threshold)
    }

    /// A variable that no clause has yet.
    pub fn fresh(&mut self) -> Paid<Lit> {
        self.count += 1;
        if self.count >= Lit::LIMIT {
            return Err(Spent);
        }
        Ok(Lit::of(self.count - 1))
    }

    pub fn demand_refutation(&mut self, mut goal: Goal<'a>) -> Paid {
        goal.units.extend(self.standing.iter().copied())?;
        let selector = self.fresh()?;
        self.selected.push(Selected { selector, goal })
    }
}
