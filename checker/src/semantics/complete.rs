//! `complete`: every complete model.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Rest};

use super::interface::{Conclusion, Position, Semantics};
use super::models::family::{self, Family};
use super::models::inquiry::Inquiry;
use super::models::question::Question;
use super::models::supports::r8d_some_support;
use crate::rejection::Checked;
use crate::strategy::game::Game;

pub struct Complete;

impl Semantics for Complete {
    fn game(&self) -> Game {
        family::GAME
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        family::conclude(self, rest, position)
    }
}

impl Family for Complete {
    fn judge<'a>(
        &self,
        question: Question<'a>,
        claim: &Claim,
        inquiry: &mut Inquiry<'a>,
    ) -> Checked<Verdict> {
        if question.is_open() && question.is_credulous() {
            r8d_some_support(question, claim, inquiry)
        } else {
            // The strategy's own model is complete, and every other agrees with it.
            question.r8a_strategy_decides(claim)
        }
    }
}
