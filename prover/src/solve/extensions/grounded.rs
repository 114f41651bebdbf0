//! `grounded`: the least complete model, which the strategy has already found.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Claim;

use super::finder::Finder;
use super::model::{Model, Question};
use super::semantics::{Semantics, by_grounded};

pub struct Grounded;

impl Semantics for Grounded {
    fn decide(
        &self,
        _finder: &mut Finder,
        question: Question,
        _credulous: bool,
    ) -> (Claim, Verdict) {
        by_grounded(question)
    }

    fn is_decided_by_admissible_sets(&self) -> bool {
        true
    }

    fn includes_grounded(&self) -> bool {
        true
    }

    fn models(&self, finder: &mut Finder, _limit: Option<usize>) -> (Vec<Model>, bool) {
        (vec![Model::grounded(finder.residual)], true)
    }
}
