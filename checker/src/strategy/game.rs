//! The game that a semantics starts with.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Guards;

use crate::listing::label::{Label, NEVER};

#[derive(Clone, Copy, Debug)]
pub struct Game {
    pub proponent: Guards,
    pub opponent: Guards,
    /// Falsity is decided afterwards, with seminormal guards.
    pub last_pass: bool,
    /// A verdict depends on the whole program.
    pub whole: bool,
    pub sequel: Sequel,
    /// The sequel takes over any aggregate that the strategy leaves open.
    pub weighs: bool,
}

/// What the semantics goes on to, after the strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequel {
    Nothing,
    /// Sets of the literals that the strategy leaves open.
    Sets,
    /// Listed arguments. The strategy only rules out those that fall in every game.
    Arguments,
}

impl Game {
    /// A game that decides everything by itself, from what a query depends on.
    pub const fn between(proponent: Guards, opponent: Guards) -> Game {
        Game {
            proponent,
            opponent,
            last_pass: false,
            whole: false,
            sequel: Sequel::Nothing,
            weighs: false,
        }
    }

    /// The kind that has all the guards that the game uses.
    pub fn widest(self) -> Guards {
        let players = self.proponent.max(self.opponent);
        if self.last_pass {
            players.max(Guards::Seminormal)
        } else {
            players
        }
    }

    /// A covered literal is true if it is won. It is false if it is beaten, or where there is a
    /// last pass, if that leaves it out.
    pub fn verdict(self, label: Label) -> Verdict {
        let is_false = if self.last_pass {
            label.last == NEVER
        } else {
            label.is_beaten()
        };
        Verdict::of(label.is_won(), is_false)
    }
}
