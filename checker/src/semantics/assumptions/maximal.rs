//! That the given sets and their subsets are all the sustainable sets, part by part.

use super::candidates::Candidates;
use super::sustainable::Sustainable;
use crate::refutation::goals::{Goal, Goals};
use crate::rejection::Checked;

/// O3a. In `rounds`, each part that lies within no given set has one more goal. For each given set
/// that meets the part, it has the clause of ¬P(a) for the part's candidates outside that set.
pub fn o3a_no_consistent_set_is_left_out(
    candidates: &Candidates,
    goals: &mut Goals,
) -> Checked<Sustainable> {
    let budget = candidates.position.budget;
    let variables = goals.variables;
    candidates.product(|part| {
        let mut goal = Goal::new(None, "there is another maximal sustainable set", budget)?;
        for share in budget.over(part.shares.iter())? {
            let outside = budget.difference(part.atoms, share)?;
            goal.clauses
                .push(outside.iter().map(|&atom| !variables.is_possible(atom)))?;
        }
        goals.demand_refutation(goal)?;
        Ok(part.shares)
    })
}
