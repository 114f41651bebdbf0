//! `preferred`: the complete models in which as much is true as can be.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Claim;

use super::admissible;
use super::finder::Finder;
use super::model::{Model, Question};
use super::semantics::{Better, Semantics};
use crate::sat::Goal;

pub struct Preferred;

impl Semantics for Preferred {
    fn decide(&self, finder: &mut Finder, question: Question, credulous: bool) -> (Claim, Verdict) {
        admissible::decide(finder, question, credulous, 0)
    }

    fn exclude(&self, finder: &mut Finder, goal: &mut Goal, model: &Model) {
        let more = finder.truths(model, false);
        finder.sat.add(goal, &more);
    }

    fn is_decided_by_admissible_sets(&self) -> bool {
        true
    }

    fn better(&self, finder: &Finder, model: &Model) -> Option<Better> {
        Some(Better {
            keeps: finder.truths(model, true),
            gains: finder.truths(model, false),
        })
    }
}
