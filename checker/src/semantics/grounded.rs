//! `grounded`: the least complete model, which is the strategy's own.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Rest};

use super::interface::{Conclusion, Position, Semantics};
use super::models::family::{self, Family};
use super::models::inquiry::Inquiry;
use super::models::model::Model;
use super::models::question::Question;
use crate::rejection::{Checked, Rejection};
use crate::strategy::game::Game;

pub struct Grounded;

impl Semantics for Grounded {
    fn game(&self) -> Game {
        family::GAME
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        family::conclude(self, rest, position)
    }
}

impl Family for Grounded {
    fn check_the_rest(
        &self,
        models: &[Model],
        is_exhaustive: bool,
        inquiry: &mut Inquiry,
    ) -> Checked {
        r7c_only_the_empty_set(models, is_exhaustive, inquiry.position)
    }

    fn judge(&self, question: Question, claim: &Claim, _: &mut Inquiry) -> Checked<Verdict> {
        question.r8a_strategy_decides(claim)
    }
}

/// R7c. Under `grounded` the list is exhaustive, its one model is the empty set, and there is no
/// goal.
fn r7c_only_the_empty_set(models: &[Model], is_exhaustive: bool, position: Position) -> Checked {
    match models {
        [only] if is_exhaustive && position.residual.find(|atom| only.held[atom])?.is_none() => {
            Ok(())
        }
        _ => Err(Rejection::WrongClaim("the grounded model".into())),
    }
}
