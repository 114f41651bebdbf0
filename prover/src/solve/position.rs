//! A program as the game leaves it, which is where each semantics takes over.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{LiteralId, Program};

use super::listing::Listing;
use super::remainder::Remainder;
use super::strategy::Strategy;
use crate::ground::{Game, Ground};
use crate::parallel::both;
use crate::residual::Residual;

pub struct Position<'a> {
    pub program: &'a Program,
    pub ground: &'a Ground,
    pub game: Game,
    pub strategy: Strategy,
    pub listing: Listing,
}

impl<'a> Position<'a> {
    /// Plays the game.
    pub fn new(program: &'a Program, ground: &'a Ground, game: Game) -> Self {
        let (strategy, listing) = both(
            ground.derived.len(),
            || Strategy::new(program, ground.outline(), game),
            || Listing::new(program, ground, game),
        );
        Position {
            listing,
            program,
            ground,
            game,
            strategy,
        }
    }

    /// The strategy's verdict.
    #[inline]
    pub fn verdict(&self, literal: LiteralId) -> Verdict {
        self.strategy.verdict(literal, self.program)
    }

    pub fn residual(&self) -> Residual {
        let remainder = Remainder {
            program: self.program,
            instances: &self.ground.instances,
            strategy: &self.strategy,
        };
        if self.game.lists {
            remainder.arguable(self.listing.members())
        } else {
            remainder.undecided(&self.listing.members())
        }
    }
}
