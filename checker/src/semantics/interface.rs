//! What a semantics is to the checker: a game, and what follows once that has been played.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Answer, Cost, Models, Program, Rest};

use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::refutation::atoms::AtomId;
use crate::refutation::residual::Residual;
use crate::rejection::{Checked, Rejection};
use crate::strategy::game::Game;

pub trait Semantics {
    fn game(&self) -> Game;

    /// Checks the rest of the evidence. By default there is none: the game has decided everything.
    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        position.decided(rest).map(Conclusion::OneModel)
    }
}

/// Where the strategy leaves things.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub program: &'a Program,
    /// The strategy's verdict on each literal.
    pub verdicts: &'a [Verdict],
    pub residual: &'a Residual,
    pub credulous: bool,
    pub budget: &'a Budget,
}

pub enum Conclusion {
    OneModel(OneModel),
    /// There is no model, and so no verdict.
    Contradictory,
    /// There are several models. This is the answer to each query.
    Claims(List<Answer>),
    /// There are several models, and no query.
    Models(Models),
    /// One of the last two, about the optimal models, and their cost.
    AtCost(Box<Conclusion>, Cost),
}

pub struct OneModel {
    /// For each atom, the verdict that takes the place of the strategy's.
    pub atoms: List<Verdict>,
    /// The atoms that are false by assumption.
    pub assumed: List<AtomId>,
    /// Each true literal has a grade.
    pub is_graded: bool,
}

impl Position<'_> {
    /// The strategy's own model, where that needs no more evidence.
    pub fn decided(self, rest: &Rest) -> Checked<OneModel> {
        match rest {
            Rest::Nothing => Ok(self.one_model([])?),
            _ => Err(v1b_rest_is_of_the_wrong_kind()),
        }
    }

    /// The model with these verdicts on the atoms.
    pub fn one_model(self, atoms: impl IntoIterator<Item = Verdict>) -> Paid<OneModel> {
        Ok(OneModel {
            atoms: self.budget.collect(atoms)?,
            assumed: self.budget.list(),
            is_graded: false,
        })
    }

    /// Words an atom, for a rejection.
    pub fn name(self, atom: AtomId) -> String {
        self.residual.name(atom, self.program)
    }
}

/// V1b. `rest` is of the kind that the semantics and the queries need. Each `conclude` matches the
/// kinds that it takes, and ends here on any other.
pub fn v1b_rest_is_of_the_wrong_kind() -> Rejection {
    Rejection::Malformed("it is not of the kind that the semantics and the queries need")
}
