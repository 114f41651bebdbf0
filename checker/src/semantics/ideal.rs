//! `ideal`: the greatest admissible set of a framework that no admissible set attacks.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column, Proof, Rest};

use super::interface::{Conclusion, Position, Semantics, v1b_rest_is_of_the_wrong_kind};
use super::models::family::{self, Family};
use super::models::inquiry::Inquiry;
use super::models::model::{r2a_complete_model, r3_support};
use super::models::question::Question;
use super::models::supports::support_for;
use crate::budget::account::Paid;
use crate::refutation::atoms::AtomId;
use crate::refutation::goals::{Goal, Goals};
use crate::rejection::Checked;
use crate::strategy::game::Game;

pub struct Ideal;

impl Semantics for Ideal {
    fn game(&self) -> Game {
        family::GAME
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        match rest {
            Rest::Queries { .. } => family::conclude(self, rest, position),
            Rest::Ideal {
                extension,
                supports,
                proof,
            } if position.program.queries.is_empty() => {
                r7d_extension_is_ideal_and_greatest(extension, supports, proof, position)
            }
            _ => Err(v1b_rest_is_of_the_wrong_kind()),
        }
    }
}

impl Family for Ideal {
    fn judge<'a>(
        &self,
        question: Question<'a>,
        claim: &Claim,
        inquiry: &mut Inquiry<'a>,
    ) -> Checked<Verdict> {
        if question.is_open() {
            r8g_ideal_claim(question, claim, inquiry)
        } else {
            question.r8a_strategy_decides(claim)
        }
    }
}

/// R7d. The extension T is a complete model. The first goal is attacked(the atoms outside Γ(T)). The
/// second has the units spared(the supports), and T(a) for a in T, and the clause more(T).
fn r7d_extension_is_ideal_and_greatest(
    extension: &Column,
    supports: &[Column],
    proof: &Proof,
    position: Position,
) -> Checked<Conclusion> {
    let model = r2a_complete_model(extension, position)?;
    let goals = Goals::new(position.residual, Ideal.encoding())?;
    let mut inquiry = Inquiry { position, goals };
    demand_unattacked(model.possible.outside(), &mut inquiry)?;

    let variables = inquiry.variables();
    let mut goal = inquiry.goal("a larger set is spared by the given ones")?;
    add_spared(supports, &mut goal, &inquiry)?;
    goal.units
        .extend(model.held.inside().map(|atom| variables.is_true(atom)))?;
    goal.clauses.push(inquiry.more(&model))?;
    inquiry.goals.demand_refutation(goal)?;
    inquiry.goals.refute(proof, position.program)?;
    Ok(Conclusion::Models(family::tabulate(
        &[model],
        true,
        position,
    )?))
}

/// R8g. The verdict is `yes` by a support A in which the query holds, and the goal attacked(A). It is
/// `no` by some supports, and the goal with the units spared(those), and the clause of H alone.
fn r8g_ideal_claim<'a>(
    question: Question<'a>,
    claim: &Claim,
    inquiry: &mut Inquiry<'a>,
) -> Checked<Verdict> {
    match claim {
        Claim::Support(column) => {
            demand_unattacked(support_for(question, column)?.assumed.inside(), inquiry)?;
            Ok(Verdict::Yes)
        }
        Claim::Refuted(supports) => {
            let words = "holds in a model that the given sets spare";
            let mut goal = Goal::new(Some(question.query), words, inquiry.position.budget)?;
            goal.clauses.push(question.holds(inquiry.variables()))?;
            add_spared(supports, &mut goal, inquiry)?;
            inquiry.goals.demand_refutation(goal)?;
            Ok(Verdict::No)
        }
        _ => Err(question.wrong_claim()),
    }
}

/// attacked(A) is the goal with the clause of T(a) for a in A.
fn demand_unattacked(atoms: impl Iterator<Item = AtomId>, inquiry: &mut Inquiry) -> Paid {
    let variables = inquiry.variables();
    let mut goal = inquiry.goal("an admissible set attacks the given one")?;
    goal.clauses
        .push(atoms.map(|atom| variables.is_true(atom)))?;
    inquiry.goals.demand_refutation(goal)
}

/// spared(some supports) are the units ¬T(a) for each a in any of them.
fn add_spared(supports: &[Column], goal: &mut Goal, inquiry: &Inquiry) -> Checked {
    let variables = inquiry.variables();
    for column in inquiry.position.budget.over(supports)? {
        let support = r3_support(column, inquiry.position)?;
        let attacked = support.assumed.inside();
        goal.units
            .extend(attacked.map(|atom| !variables.is_true(atom)))?;
    }
    Ok(())
}
