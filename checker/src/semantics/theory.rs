//! `disputation` on a theory. It is read into a program whose stable models are its extensions.

use disputa_cert_format::internal::Rest;

use super::interface::{Conclusion, Position, Semantics};
use super::stable::Stable;
use crate::rejection::Checked;
use crate::strategy::game::Game;

pub struct Theory;

impl Semantics for Theory {
    fn game(&self) -> Game {
        Stable.game()
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        Stable.conclude(rest, position)
    }
}
