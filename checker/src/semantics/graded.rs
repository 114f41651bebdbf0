//! The four games between strong and weak arguments, which grade what is true.

use disputa_cert_format::internal::{Guards, Rest};

use super::interface::{Conclusion, OneModel, Position, Semantics};
use crate::rejection::Checked;
use crate::strategy::game::Game;

pub struct Graded {
    pub proponent: Guards,
    pub opponent: Guards,
}

impl Semantics for Graded {
    fn game(&self) -> Game {
        Game::between(self.proponent, self.opponent)
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        Ok(Conclusion::OneModel(OneModel {
            is_graded: true,
            ..position.decided(rest)?
        }))
    }
}
