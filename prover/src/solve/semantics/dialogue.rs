//! Schweimeier and Schroeder's games x/y, in which each player has a notion of attack.

use disputa_cert_format::internal::{Attack, Guards, Outcome, Rest};

use crate::error::Error;
use crate::ground::Game;
use crate::solve::answers::answers_over;
use crate::solve::arsenal::Arsenal;
use crate::solve::debate::Debate;
use crate::solve::method::{Decision, Method, Task};
use crate::solve::position::Position;

const DUNG: Game = Game::new(Guards::Seminormal, Guards::Seminormal);

pub struct Dialogue {
    opponent: Attack,
    proponent: Attack,
}

pub fn new(opponent: Attack, proponent: Attack) -> Dialogue {
    Dialogue {
        opponent,
        proponent,
    }
}

impl Method for Dialogue {
    fn game(&self) -> Game {
        match (self.opponent, self.proponent) {
            (Attack::Undercuts, Attack::Undercuts | Attack::StronglyUndercuts) => Game {
                last_pass: true,
                ..Game::PLAIN
            },
            (Attack::Undercuts, _) => Game::WELL_FOUNDED,
            (Attack::Attacks, _) => DUNG,
            // What is justified against every attack is justified in every game, so the listed
            // games start from it.
            _ => Game {
                whole: true,
                lists: true,
                ..DUNG
            },
        }
    }

    fn arsenals(&self) -> Option<[Arsenal; 2]> {
        Some([self.opponent, self.proponent].map(Arsenal::of))
    }

    fn decide(&self, position: &Position, task: &Task) -> Result<Decision, Error> {
        if !position.game.lists {
            return Ok(Decision::by_strategy(position));
        }
        let residual = position.residual();
        let mut debate = Debate::new(&residual, task.limits.max_arguments, &task.progress)?;
        let won = debate.play(self.opponent, self.proponent, &residual)?;
        let answers = answers_over(position, &residual, &debate.verdicts(&won, &residual));
        let rest = Rest::Arguments(debate.evidence(&won));
        Ok(Decision::new(Outcome::Answers(answers), rest))
    }
}
