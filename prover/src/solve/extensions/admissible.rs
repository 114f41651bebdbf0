//! The questions that admissible sets decide, with no whole model.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Claim;

use super::finder::Finder;
use super::model::{Model, OpenQuestion, Question};
use super::semantics::{by_grounded, with_verdict};
use crate::residual::{Set, column, members};
use crate::sat::{Brief, Lit};
use crate::solve::support::shrink;

/// Whether it holds in some maximal admissible set, or in all of them.
/// A skeptical proof goes on to `most_cases` supports, if they come easily, even where it needs
/// fewer.
pub fn decide(
    finder: &mut Finder,
    question: Question,
    credulous: bool,
    most_cases: usize,
) -> (Claim, Verdict) {
    let claim = match question.open() {
        None => return by_grounded(question),
        Some(open) if credulous => in_some(finder, open),
        Some(open) => in_all(finder, open, most_cases),
    };
    with_verdict(claim, credulous)
}

pub fn support(finder: &Finder, model: &Model, question: OpenQuestion) -> Set {
    shrink(
        finder.residual,
        &model.assumed(),
        question.atom,
        question.negated,
    )
}

fn in_some(finder: &mut Finder, question: OpenQuestion) -> Claim {
    match finder.find_or_refute(&[finder.holds(question)], &[]) {
        Some(model) => Claim::Support(column(&support(finder, &model, question))),
        None => Claim::Refuted(Vec::new()),
    }
}

/// The opponent finds a set that lacks the query and attacks every support so far. The proponent
/// extends it to one with the query. Whoever cannot move has lost.
fn in_all(finder: &mut Finder, question: OpenQuestion, most_cases: usize) -> Claim {
    let holds = finder.holds(question);
    let mut goal = finder.sat.goal();
    let mut supports = Vec::new();
    // An admissible attack on the query ends it at once, and is often far easier to find than a
    // support.
    let mut position = match finder.find(&[finder.holds(question.opposite())]) {
        Some(attack) => support(finder, &attack, question.opposite()),
        None => finder.residual.set([]),
    };
    loop {
        let units: Vec<Lit> = members(&position, true)
            .map(|atom| !finder.sat.is_possible(atom))
            .chain([holds])
            .collect();
        let Some(answer) = finder.find_or_refute(&units, &[]) else {
            finder.sat.abandon(goal);
            return Claim::Support(column(&position));
        };
        let support = support(finder, &answer, question);
        let attacked: Vec<Lit> = members(&support, true)
            .map(|atom| finder.sat.is_true(atom))
            .collect();
        finder.sat.add(&mut goal, &attacked);
        supports.push(column(&support));
        if supports.len() < most_cases
            && let Brief::Model(uncovered) = finder.sat.solve_briefly(&goal)
        {
            position = Model::from(uncovered).assumed();
        } else if let Some(model) = finder.solve(&goal, &[!holds]) {
            position = model.assumed();
        } else {
            finder.sat.refute(goal);
            return Claim::Refuted(supports);
        }
    }
}
