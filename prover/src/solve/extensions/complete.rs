//! `complete`: the admissible sets that accept all that they defend.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Claim;

use super::admissible;
use super::finder::Finder;
use super::model::Question;
use super::semantics::{Semantics, by_grounded};

pub struct Complete;

impl Semantics for Complete {
    /// Every admissible set lies in a complete model, and the grounded model lies in all of them.
    fn decide(&self, finder: &mut Finder, question: Question, credulous: bool) -> (Claim, Verdict) {
        if credulous {
            admissible::decide(finder, question, credulous, 0)
        } else {
            by_grounded(question)
        }
    }

    fn is_decided_by_admissible_sets(&self) -> bool {
        true
    }

    fn includes_grounded(&self) -> bool {
        true
    }
}
