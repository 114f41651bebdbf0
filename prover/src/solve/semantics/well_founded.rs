//! The well-founded semantics with explicit negation, which is the game u/a.

use disputa_cert_format::internal::Attack;

use crate::error::Error;
use crate::ground::Game;
use crate::solve::arsenal::Arsenal;
use crate::solve::method::{Decision, Method, Task};
use crate::solve::position::Position;

pub struct WellFounded;

impl Method for WellFounded {
    fn game(&self) -> Game {
        Game::WELL_FOUNDED
    }

    fn arsenals(&self) -> Option<[Arsenal; 2]> {
        Some([Attack::Undercuts, Attack::Attacks].map(Arsenal::of))
    }

    fn decide(&self, position: &Position, _: &Task) -> Result<Decision, Error> {
        Ok(Decision::by_strategy(position))
    }
}
