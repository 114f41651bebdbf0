//! `stable`: the models that leave nothing undefined. There may be none.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Claim;

use super::finder::Finder;
use super::model::{Model, Question};
use super::semantics::{Semantics, with_verdict};
use crate::residual::column;
use crate::sat::{Encoding, Goal, Lit};

pub struct Stable;

impl Semantics for Stable {
    fn decide(&self, finder: &mut Finder, question: Question, credulous: bool) -> (Claim, Verdict) {
        // `None` where the grounded model already shows that no model is of the kind that is
        // sought.
        let sought = match question.open() {
            Some(open) => Some(vec![finder.sought(open, credulous)]),
            None => (question.holds_in_grounded() == credulous).then(Vec::new),
        };
        let known = finder
            .found
            .iter()
            .find(|model| model.satisfies(question) == credulous)
            .cloned();
        if let Some(model) = known.or_else(|| finder.find_or_refute(sought.as_ref()?, &[])) {
            let claim = Claim::Model(column(&model.held));
            finder.found.push(model);
            with_verdict(claim, credulous)
        } else if credulous {
            (Claim::Refuted(Vec::new()), Verdict::No)
        } else {
            yes_or_vacuous(finder, sought.is_some())
        }
    }

    /// Another stable model lacks something of this one, or chooses something more.
    fn exclude(&self, finder: &mut Finder, goal: &mut Goal, model: &Model) {
        let fewer = finder.truths(model, true).into_iter().map(|held| !held);
        let more = finder
            .choices
            .iter()
            .filter(|&&atom| !model.held[atom as usize]);
        let clause: Vec<Lit> = fewer
            .chain(more.map(|&atom| finder.sat.is_true(atom)))
            .collect();
        finder.sat.pin(&model.held);
        finder.sat.add(goal, &clause);
    }

    fn encoding(&self) -> Encoding {
        Encoding::Stable
    }
}

/// With no counterexample, a yes needs a model too. If there is none, the proof of that replaces
/// the last refutation.
fn yes_or_vacuous(finder: &mut Finder, was_refuted: bool) -> (Claim, Verdict) {
    let refutation = was_refuted.then(|| finder.sat.withdraw());
    let known = finder.found.first().cloned();
    let Some(model) = known.or_else(|| finder.find_or_refute(&[], &[])) else {
        return (Claim::Refuted(Vec::new()), Verdict::Vacuous);
    };
    if let Some(refutation) = refutation {
        finder.sat.reinstate(refutation);
    }
    let claim = Claim::Refuted(vec![column(&model.held)]);
    finder.found.push(model);
    (claim, Verdict::Yes)
}
