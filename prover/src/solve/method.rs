//! What the prover asks of a semantics.

use disputa_cert_format::internal::{Cost, Outcome, Rest};

use super::answers::answers;
use super::arsenal::Arsenal;
use super::position::Position;
use crate::error::Error;
use crate::ground::Game;
use crate::limits::Limits;
use crate::progress::Progress;

/// How the prover goes about one semantics.
pub trait Method {
    /// The game that it starts with.
    fn game(&self) -> Game;

    /// The opponent's attacks and the proponent's, if it gives each argument one status.
    fn arsenals(&self) -> Option<[Arsenal; 2]> {
        None
    }

    fn uses_sat(&self) -> bool {
        false
    }

    /// Whether it takes over the aggregates that the game leaves open.
    fn weighs(&self) -> bool {
        false
    }

    /// Whether it goes on from the game to a residual program, or to listed arguments.
    fn goes_on(&self) -> bool {
        self.uses_sat() || self.game().lists
    }

    /// Decides what the game has left open.
    fn decide(&self, position: &Position, task: &Task) -> Result<Decision, Error>;
}

/// What is asked beyond the program's queries.
pub struct Task {
    pub limits: Limits,
    /// `None` lists all.
    pub max_models: Option<usize>,
    pub wants_witness: bool,
    pub progress: Progress,
}

pub struct Decision {
    pub outcome: Outcome,
    /// The evidence beyond the strategy.
    pub rest: Rest,
    /// The true literals of a whole model that bears out the first query's verdict.
    pub witness: Option<Vec<String>>,
    /// That of the optimal models.
    pub cost: Option<Cost>,
}

impl Decision {
    pub fn new(outcome: Outcome, rest: Rest) -> Decision {
        Decision {
            outcome,
            rest,
            witness: None,
            cost: None,
        }
    }

    /// For a semantics whose game is all there is to it.
    pub fn by_strategy(position: &Position) -> Decision {
        let answers = answers(position, |literal| position.verdict(literal));
        Decision::new(Outcome::Answers(answers), Rest::Nothing)
    }
}
