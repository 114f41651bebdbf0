//! `disputation`: the preferred models, with a skeptical proof that shows the reader its cases.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Claim;

use super::admissible;
use super::finder::Finder;
use super::model::{Model, Question};
use super::preferred::Preferred;
use super::semantics::{Better, Semantics};
use crate::sat::Goal;

/// A cover of every admissible set can take exponentially many supports, and the proof does not
/// need one.
const MOST_CASES: usize = 16;

pub struct Disputation;

impl Semantics for Disputation {
    fn decide(&self, finder: &mut Finder, question: Question, credulous: bool) -> (Claim, Verdict) {
        admissible::decide(finder, question, credulous, MOST_CASES)
    }

    fn exclude(&self, finder: &mut Finder, goal: &mut Goal, model: &Model) {
        Preferred.exclude(finder, goal, model);
    }

    fn is_decided_by_admissible_sets(&self) -> bool {
        true
    }

    fn better(&self, finder: &Finder, model: &Model) -> Option<Better> {
        Preferred.better(finder, model)
    }
}
