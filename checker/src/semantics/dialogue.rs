//! The games x/y, in which the opponent attacks by one notion and the proponent by another.

use disputa_cert_format::internal::Attack::{
    Attacks, Defeats, StronglyAttacks, StronglyUndercuts, Undercuts,
};
use disputa_cert_format::internal::Guards::{Seminormal, Strong};
use disputa_cert_format::internal::{Attack, Rest};

use super::arguments::closure::a2_every_argument_is_listed_once;
use super::arguments::game::a3_steps_play_the_game;
use super::arguments::list::Arguments;
use super::arguments::verdicts::a4_verdicts_on_the_atoms;
use super::interface::{Conclusion, Position, Semantics, v1b_rest_is_of_the_wrong_kind};
use crate::rejection::Checked;
use crate::strategy::game::{Game, Sequel};

pub struct Dialogue {
    pub opponent: Attack,
    pub proponent: Attack,
}

impl Semantics for Dialogue {
    fn game(&self) -> Game {
        match (self.opponent, self.proponent) {
            (Undercuts, Attacks | Defeats | StronglyAttacks) => Game::between(Strong, Seminormal),
            (Undercuts, Undercuts | StronglyUndercuts) => Game {
                last_pass: true,
                ..Game::between(Strong, Strong)
            },
            (Attacks, _) => Game::between(Seminormal, Seminormal),
            // Whether such an attack succeeds depends on the whole of both arguments.
            (Defeats | StronglyAttacks | StronglyUndercuts, _) => Game {
                whole: true,
                sequel: Sequel::Arguments,
                ..Game::between(Seminormal, Seminormal)
            },
        }
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        if self.game().sequel == Sequel::Nothing {
            return position.decided(rest).map(Conclusion::OneModel);
        }
        let Rest::Arguments(evidence) = rest else {
            return Err(v1b_rest_is_of_the_wrong_kind());
        };
        let arguments = Arguments::read(evidence, position)?;
        a2_every_argument_is_listed_once(&arguments)?;
        a3_steps_play_the_game(&arguments, self.opponent, self.proponent)?;
        let verdicts = a4_verdicts_on_the_atoms(&arguments)?;
        Ok(Conclusion::OneModel(
            position.one_model(verdicts.iter().copied())?,
        ))
    }
}
