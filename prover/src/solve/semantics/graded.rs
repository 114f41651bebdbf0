//! Almeida and Alferes's semantics, in which each player's arguments are strong or weak.

use disputa_cert_format::internal::{Attack, Guards};

use crate::error::Error;
use crate::ground::Game;
use crate::solve::arsenal::Arsenal;
use crate::solve::method::{Decision, Method, Task};
use crate::solve::position::Position;

pub struct Graded {
    proponent: Guards,
    opponent: Guards,
}

pub fn new(proponent: Guards, opponent: Guards) -> Graded {
    Graded {
        proponent,
        opponent,
    }
}

impl Method for Graded {
    fn game(&self) -> Game {
        Game {
            graded: true,
            ..Game::new(self.proponent, self.opponent)
        }
    }

    /// A weak argument is open to more attacks, so a player's kind sets what the other may do.
    fn arsenals(&self) -> Option<[Arsenal; 2]> {
        Some([self.proponent, self.opponent].map(against))
    }

    fn decide(&self, position: &Position, _: &Task) -> Result<Decision, Error> {
        Ok(Decision::by_strategy(position))
    }
}

fn against(kind: Guards) -> Arsenal {
    if kind == Guards::Weak {
        Arsenal {
            notion: Attack::Attacks,
            denials: true,
        }
    } else {
        Arsenal::of(Attack::Undercuts)
    }
}
