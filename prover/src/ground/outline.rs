//! What a strategy is found from, while a grounding goes on or after it.

use disputa_cert_format::internal::{LiteralId, Program};

use super::game::Game;
use super::instances::Instances;
use super::rivals::Rivals;
use super::strata::Strata;

#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub strata: &'a Strata,
    pub rivals: &'a [Rivals],
    /// The facts, and then the other derived literals in the order of their derivation.
    pub derived: &'a [LiteralId],
    pub facts: usize,
    pub instances: &'a Instances,
}

/// Plays a game, and says for each literal whether every player has it or none does, if either is
/// so.
pub type Referee = fn(&Program, Outline, Game) -> Vec<Option<bool>>;
