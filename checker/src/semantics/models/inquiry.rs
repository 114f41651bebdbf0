//! The goals that models and claims give rise to, and the parts that they are made of.

use super::model::Model;
use super::question::Question;
use crate::budget::account::Paid;
use crate::refutation::goals::{Goal, Goals};
use crate::refutation::variables::{Lit, Variables};
use crate::semantics::interface::Position;

pub struct Inquiry<'a> {
    pub position: Position<'a>,
    pub goals: Goals<'a>,
}

impl<'a> Inquiry<'a> {
    pub fn variables(&self) -> Variables<'a> {
        self.goals.variables
    }

    /// A goal with no unit and no clause yet.
    pub fn goal(&self, words: &'static str) -> Paid<Goal<'a>> {
        Goal::new(None, words, self.position.budget)
    }

    /// The goal with the unit S: some model is as the question seeks.
    pub fn sought(&self, question: Question<'a>) -> Paid<Goal<'a>> {
        let words = if question.is_credulous() {
            "holds in a model"
        } else {
            "fails in a model"
        };
        let mut goal = Goal::new(Some(question.query), words, self.position.budget)?;
        goal.units.extend(question.sought(self.variables()))?;
        Ok(goal)
    }

    /// more(T): the clause of T(a) for each a outside T.
    pub fn more<'m>(&self, model: &'m Model) -> impl Iterator<Item = Lit> + use<'a, 'm> {
        let variables = self.variables();
        model
            .held
            .outside()
            .map(move |atom| variables.is_true(atom))
    }

    /// fewer(T): the clause of ¬T(a) for each a in T.
    pub fn fewer<'m>(&self, model: &'m Model) -> impl Iterator<Item = Lit> + use<'a, 'm> {
        let variables = self.variables();
        model
            .held
            .inside()
            .map(move |atom| !variables.is_true(atom))
    }

    /// fewer(T) ∨ more(T): a model is not T.
    pub fn other<'m>(&self, model: &'m Model) -> impl Iterator<Item = Lit> + use<'a, 'm> {
        self.fewer(model).chain(self.more(model))
    }
}
