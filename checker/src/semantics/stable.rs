//! `stable`: the models that leave nothing undefined. There may be none.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column, Rest};

use super::interface::{Conclusion, Position, Semantics};
use super::models::family::{self, Family};
use super::models::inquiry::Inquiry;
use super::models::model::{Model, r2b_stable_model};
use super::models::question::Question;
use crate::budget::account::Paid;
use crate::refutation::goals::Goal;
use crate::refutation::variables::Encoding;
use crate::rejection::Checked;
use crate::strategy::game::Game;

pub struct Stable;

impl Semantics for Stable {
    fn game(&self) -> Game {
        Game {
            whole: true,
            weighs: true,
            ..family::GAME
        }
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        family::conclude(self, rest, position)
    }
}

impl Family for Stable {
    fn encoding(&self) -> Encoding {
        Encoding::Stable
    }

    fn model(&self, column: &Column, position: Position) -> Checked<Model> {
        r2b_stable_model(column, position)
    }

    /// Another model lacks something of this one, or chooses something more.
    fn exclude(&self, model: &Model, goal: &mut Goal, inquiry: &mut Inquiry) -> Paid {
        let variables = inquiry.variables();
        let choices = inquiry.position.residual.choices.iter();
        let unchosen = choices.filter(|&&atom| !model.held[atom]);
        let more = unchosen.map(|&atom| variables.is_true(atom));
        goal.clauses.push(inquiry.fewer(model).chain(more))
    }

    fn judge<'a>(
        &self,
        question: Question<'a>,
        claim: &Claim,
        inquiry: &mut Inquiry<'a>,
    ) -> Checked<Verdict> {
        r8b_stable_claim(self, question, claim, inquiry)
    }
}

/// R8b. A query is found by a stable model that is as sought. It is refuted by the goal with the
/// unit S, and if it is skeptical, with one stable model. With none, a skeptical query is vacuous
/// by the goal with no unit.
pub fn r8b_stable_claim<'a>(
    family: &impl Family,
    question: Question<'a>,
    claim: &Claim,
    inquiry: &mut Inquiry<'a>,
) -> Checked<Verdict> {
    let sets = match claim {
        Claim::Model(column) => {
            question.require_sought(&family.model(column, question.position)?)?;
            return Ok(question.found());
        }
        Claim::Refuted(sets) => sets.as_slice(),
        _ => return Err(question.wrong_claim()),
    };
    match (question.is_credulous(), sets) {
        (true, []) => refute(question, inquiry),
        (false, [witness]) => {
            family.model(witness, question.position)?;
            refute(question, inquiry)
        }
        (false, []) => {
            inquiry
                .goals
                .demand_refutation(inquiry.goal("there is a model")?)?;
            Ok(Verdict::Vacuous)
        }
        _ => Err(question.wrong_claim()),
    }
}

/// Where the literal is no atom, S is a constant. If it is true the goal has no unit, and if it is
/// false there is no goal.
fn refute<'a>(question: Question<'a>, inquiry: &mut Inquiry<'a>) -> Checked<Verdict> {
    if question.is_open() || question.holds_by_the_strategy() == question.is_credulous() {
        inquiry.goals.demand_refutation(inquiry.sought(question)?)?;
    }
    Ok(question.refuted())
}
