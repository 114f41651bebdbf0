//! What a semantics with several models must say, and the searches that follow from that.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Claim;

use super::finder::Finder;
use super::model::{Model, Question};
use crate::sat::{Brief, Encoding, Goal, Lit};

/// A better model has all of some literals, and at least one of some others.
pub struct Better {
    pub keeps: Vec<Lit>,
    pub gains: Vec<Lit>,
}

/// The defaults are those of a semantics whose models are some of the complete ones.
pub trait Semantics {
    fn decide(&self, finder: &mut Finder, question: Question, credulous: bool) -> (Claim, Verdict);

    /// Keeps a goal from finding a listed model again, or one that it is better than.
    fn exclude(&self, finder: &mut Finder, goal: &mut Goal, model: &Model) {
        let clause = finder.differs_from(model);
        finder.sat.add(goal, &clause);
    }

    /// The formula that every model satisfies.
    fn encoding(&self) -> Encoding {
        Encoding::Complete
    }

    /// If so, a query needs only the part of the program that it depends on.
    fn is_decided_by_admissible_sets(&self) -> bool {
        false
    }

    /// Whether its models are just the stable ones, in any program that has one.
    fn is_stable_if_possible(&self) -> bool {
        false
    }

    /// Whether the grounded model is always one of its models.
    fn includes_grounded(&self) -> bool {
        false
    }

    /// `None` if every model of the encoding is as good as any other.
    fn better(&self, _finder: &Finder, _model: &Model) -> Option<Better> {
        None
    }

    /// Improves a model until none is better. The last goal is left refuted.
    fn best(&self, finder: &mut Finder, mut model: Model) -> Model {
        while let Some(Better { keeps, gains }) = self.better(finder, &model) {
            // Left to itself the solver would keep its last model, and improve on it by one atom at
            // a time.
            finder.sat.prefer(&gains);
            let better = finder.find_or_refute(&keeps, std::slice::from_ref(&gains));
            finder.sat.drop_preference(&gains);
            let Some(better) = better else { break };
            model = better;
        }
        model
    }

    /// One of its models that agrees with what a complete model was found to show.
    fn extend(&self, finder: &mut Finder, model: Model) -> Model {
        self.best(finder, model)
    }

    /// Up to `limit` models, and whether they are all. One that was found before comes first.
    fn models(&self, finder: &mut Finder, limit: Option<usize>) -> (Vec<Model>, bool) {
        if self.is_stable_if_possible() {
            // To climb to a stable model can take a search for each atom.
            finder.look_for_stable_model();
        }
        let mut goal = finder.sat.goal();
        if self
            .better(finder, &Model::grounded(finder.residual))
            .is_none()
        {
            finder.sat.start_list(&goal);
        }
        let mut models = Vec::new();
        loop {
            if limit == Some(models.len()) {
                // With enough models in hand, it is worth only a little to learn that there is no
                // other.
                match finder.sat.solve_briefly(&goal) {
                    Brief::NoModel => break,
                    Brief::Model(_) | Brief::Unknown => return (models, false),
                }
            }
            let found = if models.is_empty() && self.includes_grounded() {
                Some(Model::grounded(finder.residual))
            } else {
                finder.found.pop().or_else(|| finder.solve(&goal, &[]))
            };
            let Some(found) = found else { break };
            let model = self.best(finder, found);
            self.exclude(finder, &mut goal, &model);
            models.push(model);
        }
        finder.sat.refute(goal);
        (models, true)
    }
}

/// The answer to a question that the grounded model settles.
pub fn by_grounded(question: Question) -> (Claim, Verdict) {
    let verdict = if question.holds_in_grounded() {
        Verdict::Yes
    } else {
        Verdict::No
    };
    (Claim::Decided, verdict)
}

/// A model or a support is an example for a credulous question, and a counterexample for a
/// skeptical one.
pub fn with_verdict(claim: Claim, credulous: bool) -> (Claim, Verdict) {
    let is_found = !matches!(claim, Claim::Refuted(_));
    let verdict = if is_found == credulous {
        Verdict::Yes
    } else {
        Verdict::No
    };
    (claim, verdict)
}
