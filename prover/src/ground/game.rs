//! The game that a semantics starts with, which also sets how much is ground.

use disputa_cert_format::internal::Guards;

#[derive(Clone, Copy, Debug)]
pub struct Game {
    pub proponent: Guards,
    pub opponent: Guards,
    /// Falsity is decided afterwards, with seminormal guards.
    pub last_pass: bool,
    /// A verdict can depend on rules that its query does not reach.
    pub whole: bool,
    /// The game is played with whole arguments.
    pub lists: bool,
    /// True literals are graded, which takes the verdicts on their complements.
    pub graded: bool,
}

impl Game {
    /// Only `not` attacks.
    pub const PLAIN: Game = Game::new(Guards::Strong, Guards::Strong);
    pub const WELL_FOUNDED: Game = Game::new(Guards::Strong, Guards::Seminormal);

    pub const fn new(proponent: Guards, opponent: Guards) -> Game {
        Game {
            proponent,
            opponent,
            last_pass: false,
            whole: false,
            lists: false,
            graded: false,
        }
    }

    pub fn is_weak(self) -> bool {
        self.proponent == Guards::Weak || self.opponent == Guards::Weak
    }

    pub fn rebuts(self) -> bool {
        self.last_pass || self.proponent != Guards::Strong || self.opponent != Guards::Strong
    }
}
