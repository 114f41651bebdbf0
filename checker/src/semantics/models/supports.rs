//! Claims that rest on supports. Each support lies within some preferred model.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column};

use super::inquiry::Inquiry;
use super::model::{Support, r3_support};
use super::question::Question;
use crate::refutation::goals::Goal;
use crate::rejection::Checked;

pub fn support_for(question: Question, column: &Column) -> Checked<Support> {
    let support = r3_support(column, question.position)?;
    if !question.holds_in(&support.model) {
        return Err(question.wrong_claim());
    }
    Ok(support)
}

/// R8d. A credulous query is found by a support in which it holds. It is refuted, with no set, by
/// the goal with the unit S.
pub fn r8d_some_support<'a>(
    question: Question<'a>,
    claim: &Claim,
    inquiry: &mut Inquiry<'a>,
) -> Checked<Verdict> {
    match claim {
        Claim::Support(column) => {
            support_for(question, column)?;
            Ok(question.found())
        }
        Claim::Refuted(sets) if sets.is_empty() => {
            inquiry.goals.demand_refutation(inquiry.sought(question)?)?;
            Ok(question.refuted())
        }
        _ => Err(question.wrong_claim()),
    }
}

/// R8e. A skeptical query is found by a support A, and the goal with the units ¬P(a) for a in A,
/// and H. It is refuted by supports in which it holds, and the goal with the unit S and, for each
/// support A, the clause of T(a) for a in A.
pub fn r8e_every_preferred_model<'a>(
    question: Question<'a>,
    claim: &Claim,
    inquiry: &mut Inquiry<'a>,
) -> Checked<Verdict> {
    let variables = inquiry.variables();
    let budget = inquiry.position.budget;
    match claim {
        Claim::Support(column) => {
            let Support { assumed, .. } = r3_support(column, question.position)?;
            let words = "holds in a model that extends the given set";
            let mut goal = Goal::new(Some(question.query), words, budget)?;
            goal.units
                .extend(assumed.inside().map(|atom| !variables.is_possible(atom)))?;
            goal.units.extend(question.holds(variables))?;
            inquiry.goals.demand_refutation(goal)?;
            Ok(question.found())
        }
        Claim::Refuted(columns) => {
            let mut goal = inquiry.sought(question)?;
            for column in budget.over(columns)? {
                let Support { assumed, .. } = support_for(question, column)?;
                goal.clauses
                    .push(assumed.inside().map(|atom| variables.is_true(atom)))?;
            }
            inquiry.goals.demand_refutation(goal)?;
            Ok(question.refuted())
        }
        _ => Err(question.wrong_claim()),
    }
}
