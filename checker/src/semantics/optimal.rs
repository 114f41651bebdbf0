//! `stable`, for a program that optimises: the stable models than which none is cheaper.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column, Rest};

use super::interface::{Conclusion, Position, Semantics};
use super::models::family::{self, Family};
use super::models::inquiry::Inquiry;
use super::models::model::Model;
use super::models::optimum::Optimum;
use super::models::question::Question;
use super::stable::{Stable, r8b_stable_claim};
use crate::budget::account::Paid;
use crate::refutation::goals::Goal;
use crate::refutation::variables::Encoding;
use crate::rejection::{Checked, Rejection};
use crate::strategy::game::Game;

pub struct Optimal;

impl Semantics for Optimal {
    fn game(&self) -> Game {
        Stable.game()
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        let family = r9c_one_model_sets_the_cost(rest, position)?;
        let conclusion = match rest {
            Rest::Queries { claims, proof, .. } => {
                family::judge_claims(&family, claims, proof, position)?
            }
            _ => family::conclude(&family, rest, position)?,
        };
        Ok(match family.0 {
            Some(optimum) => Conclusion::AtCost(conclusion.into(), optimum.cost(position.budget)?),
            None => conclusion,
        })
    }
}

/// R9c. The optimal model is the first of a list, or with queries the one under the key `stable`.
/// If there is none, the first goal has no unit and no clause, and the evidence gives no model.
fn r9c_one_model_sets_the_cost(rest: &Rest, position: Position) -> Checked<Cheapest> {
    let column = match rest {
        Rest::Models { models, .. } => models.first(),
        Rest::Queries { stable, .. } => stable.as_ref(),
        _ => None,
    };
    Ok(Cheapest(match column {
        Some(column) => Some(Optimum::of(&Stable.model(column, position)?, position)?),
        None => None,
    }))
}

/// With no optimum, there is no stable model.
struct Cheapest(Option<Optimum>);

impl Family for Cheapest {
    fn encoding(&self) -> Encoding {
        Encoding::Stable
    }

    fn model(&self, column: &Column, position: Position) -> Checked<Model> {
        let model = Stable.model(column, position)?;
        let optimum = self.0.as_ref().ok_or(Rejection::OtherCost)?;
        optimum.r9b_model_has_the_cost(&model, position.budget)?;
        Ok(model)
    }

    fn begin(&self, inquiry: &mut Inquiry) -> Paid {
        match &self.0 {
            Some(optimum) => optimum.r9a_no_model_is_cheaper(inquiry),
            None => inquiry
                .goals
                .demand_refutation(inquiry.goal("there is a model")?),
        }
    }

    fn exclude(&self, model: &Model, goal: &mut Goal, inquiry: &mut Inquiry) -> Paid {
        Stable.exclude(model, goal, inquiry)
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
