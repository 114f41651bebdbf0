//! `semi-stable`: the complete models in which as little is undefined as can be.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Claim;

use super::finder::Finder;
use super::model::{Model, Question};
use super::semantics::{Better, Semantics, by_grounded, with_verdict};
use crate::residual::column;
use crate::sat::{Encoding, Goal, Lit};

pub struct SemiStable;

impl Semantics for SemiStable {
    /// Improves each model that would settle the question. If the best one no longer does, it rules
    /// out all that it beats.
    fn decide(&self, finder: &mut Finder, question: Question, credulous: bool) -> (Claim, Verdict) {
        let Some(open) = question.open() else {
            return by_grounded(question);
        };
        let sought = finder.sought(open, credulous);
        let mut goal = finder.sat.goal();
        let mut models = Vec::new();
        while let Some(model) = finder.solve(&goal, &[sought]) {
            let model = self.best(finder, model);
            if model.satisfies(question) == credulous {
                finder.sat.abandon(goal);
                return with_verdict(Claim::Model(column(&model.held)), credulous);
            }
            // Any model may rule out worse ones, so the proof need not show that this one is best.
            finder.sat.withdraw();
            dominate(finder, &mut goal, &model);
            models.push(column(&model.held));
        }
        finder.sat.refute(goal);
        with_verdict(Claim::Refuted(models), credulous)
    }

    fn exclude(&self, finder: &mut Finder, goal: &mut Goal, model: &Model) {
        let clause = finder.differs_from(model);
        finder.sat.add(goal, &clause);
        dominate(finder, goal, model);
    }

    fn encoding(&self) -> Encoding {
        Encoding::Ranged
    }

    fn is_stable_if_possible(&self) -> bool {
        true
    }

    fn better(&self, finder: &Finder, model: &Model) -> Option<Better> {
        Some(Better {
            keeps: range(finder, model, true),
            gains: range(finder, model, false),
        })
    }
}

/// "Is defined", for each compared atom that a model defines, or for each that it does not.
fn range(finder: &Finder, model: &Model, is_defined: bool) -> Vec<Lit> {
    finder
        .compared
        .iter()
        .filter(|&&atom| model.defines(atom) == is_defined)
        .map(|&atom| !finder.sat.is_undefined(atom))
        .collect()
}

/// Rules out the models that have strictly more undefined.
fn dominate(finder: &mut Finder, goal: &mut Goal, model: &Model) {
    let open = range(finder, model, false);
    let no_more = finder.sat.auxiliary(goal);
    finder.sat.add(goal, &[&[no_more], &open[..]].concat());
    for defined in range(finder, model, true) {
        finder.sat.add(goal, &[!no_more, defined]);
    }
}
