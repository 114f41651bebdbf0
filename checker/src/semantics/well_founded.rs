//! `well-founded`, with explicit negation: the opponent's rules are also stopped by a complement.

use disputa_cert_format::internal::Guards;

use super::interface::Semantics;
use crate::strategy::game::Game;

pub struct WellFounded;

impl Semantics for WellFounded {
    fn game(&self) -> Game {
        Game::between(Guards::Strong, Guards::Seminormal)
    }
}
