//! `preferred`, and `disputation` on a program: the complete models with a maximal true set.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Rest};

use super::interface::{Conclusion, Position, Semantics};
use super::models::family::{self, Family};
use super::models::inquiry::Inquiry;
use super::models::model::Model;
use super::models::question::Question;
use super::models::supports::{r8d_some_support, r8e_every_preferred_model};
use crate::budget::account::Paid;
use crate::refutation::goals::Goal;
use crate::rejection::Checked;
use crate::strategy::game::Game;

pub struct Preferred;

impl Semantics for Preferred {
    fn game(&self) -> Game {
        family::GAME
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        family::conclude(self, rest, position)
    }
}

impl Family for Preferred {
    /// best(T) has the units T(a) for a in T, and the clause more(T).
    fn require_best(&self, model: &Model, inquiry: &mut Inquiry) -> Paid {
        let variables = inquiry.variables();
        let mut goal = inquiry.goal("a complete model extends a given one")?;
        goal.units
            .extend(model.held.inside().map(|atom| variables.is_true(atom)))?;
        goal.clauses.push(inquiry.more(model))?;
        inquiry.goals.demand_refutation(goal)
    }

    fn exclude(&self, model: &Model, goal: &mut Goal, inquiry: &mut Inquiry) -> Paid {
        goal.clauses.push(inquiry.more(model))
    }

    fn judge<'a>(
        &self,
        question: Question<'a>,
        claim: &Claim,
        inquiry: &mut Inquiry<'a>,
    ) -> Checked<Verdict> {
        if !question.is_open() {
            question.r8a_strategy_decides(claim)
        } else if question.is_credulous() {
            r8d_some_support(question, claim, inquiry)
        } else {
            r8e_every_preferred_model(question, claim, inquiry)
        }
    }
}
