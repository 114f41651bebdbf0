//! The game that a semantics starts with, which also sets how much is ground.

use disputa_cert_format::Format;
use disputa_cert_format::internal::{Attack, Family, Guards, Meaning, Settings};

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
    pub fn of(settings: &Settings) -> Game {
        let with = |proponent, opponent| Game {
            proponent,
            opponent,
            last_pass: false,
            whole: false,
            lists: false,
            graded: false,
        };
        let (plain, well_founded) = (
            with(Guards::Strong, Guards::Strong),
            with(Guards::Strong, Guards::Seminormal),
        );
        // What is justified against every attack is justified in every game, so the listed games start from it.
        let dung = with(Guards::Seminormal, Guards::Seminormal);
        match settings.semantics.meaning() {
            Meaning::WellFounded => well_founded,
            Meaning::Dialogue(Attack::Undercuts, Attack::Undercuts | Attack::StronglyUndercuts) => {
                Game {
                    last_pass: true,
                    ..plain
                }
            }
            Meaning::Dialogue(Attack::Undercuts, _) => well_founded,
            Meaning::Dialogue(Attack::Attacks, _) => dung,
            Meaning::Dialogue(..) => Game {
                whole: true,
                lists: true,
                ..dung
            },
            Meaning::Graded(proponent, opponent) => Game {
                graded: true,
                ..with(proponent, opponent)
            },
            Meaning::Assumptions => Game {
                whole: true,
                ..well_founded
            },
            Meaning::Models(Family::Stable | Family::SemiStable) => Game {
                whole: true,
                ..plain
            },
            Meaning::Models(_) => Game {
                whole: settings.format == Format::Theory,
                ..plain
            },
        }
    }

    pub fn is_weak(self) -> bool {
        self.proponent == Guards::Weak || self.opponent == Guards::Weak
    }

    pub fn rebuts(self) -> bool {
        self.last_pass || self.proponent != Guards::Strong || self.opponent != Guards::Strong
    }
}
