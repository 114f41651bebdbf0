//! The O-semantics, which adds closed-world assumptions to the well-founded model.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Outcome, Rest};

use crate::error::Error;
use crate::ground::Game;
use crate::solve::answers::answers_over;
use crate::solve::assumptions;
use crate::solve::method::{Decision, Method, Task};
use crate::solve::position::Position;

pub struct OSemantics;

impl Method for OSemantics {
    fn game(&self) -> Game {
        Game {
            whole: true,
            ..Game::WELL_FOUNDED
        }
    }

    fn uses_sat(&self) -> bool {
        true
    }

    fn decide(&self, position: &Position, task: &Task) -> Result<Decision, Error> {
        let mut derived = position.ground.derived.iter();
        if derived.any(|&literal| position.verdict(literal) == Verdict::Both) {
            return Ok(Decision::new(Outcome::Contradictory, Rest::Nothing));
        }
        let residual = position.residual();
        let (rest, verdicts) = assumptions::solve(
            &residual,
            task.limits.max_candidates,
            task.limits.max_proof,
            &task.progress,
        )?;
        let outcome = Outcome::Answers(answers_over(position, &residual, &verdicts));
        Ok(Decision::new(outcome, rest))
    }
}
