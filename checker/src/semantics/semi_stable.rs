//! `semi-stable`: the complete models that leave a minimal set undefined.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column, Proof, Rest};

use super::interface::{Conclusion, Position, Semantics};
use super::models::family::{self, Family};
use super::models::inquiry::Inquiry;
use super::models::model::{Model, r2a_complete_model, r2b_stable_model};
use super::models::question::Question;
use super::stable::Stable;
use crate::budget::account::Paid;
use crate::budget::list::List;
use crate::refutation::goals::Goal;
use crate::refutation::variables::Lit;
use crate::rejection::Checked;
use crate::strategy::game::Game;

pub struct SemiStable;

impl Semantics for SemiStable {
    fn game(&self) -> Game {
        Game {
            whole: true,
            ..family::GAME
        }
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        match rest {
            Rest::Queries {
                stable: Some(model),
                claims,
                proof,
            } => r8f_given_model_is_stable(model, claims, proof, position),
            _ => family::conclude(self, rest, position),
        }
    }
}

impl Family for SemiStable {
    /// best(T) has the units ¬U(a) for each compared a that T defines, and the clause less(T).
    fn require_best(&self, model: &Model, inquiry: &mut Inquiry) -> Paid {
        let range = Range::of(model, inquiry)?;
        let mut goal = inquiry.goal("a complete model has less undefined than a given one")?;
        goal.units = range.defined;
        goal.clauses.push_slice(&range.less)?;
        inquiry.goals.demand_refutation(goal)
    }

    fn exclude(&self, model: &Model, goal: &mut Goal, inquiry: &mut Inquiry) -> Paid {
        goal.clauses.push(inquiry.other(model))?;
        add_undominated(model, goal, inquiry)
    }

    fn judge<'a>(
        &self,
        question: Question<'a>,
        claim: &Claim,
        inquiry: &mut Inquiry<'a>,
    ) -> Checked<Verdict> {
        if question.is_open() {
            r8c_semi_stable_claim(question, claim, inquiry)
        } else {
            question.r8a_strategy_decides(claim)
        }
    }
}

/// R8c. A query is found by a complete model T that is as sought, and best(T). It is refuted by
/// complete models, and the goal with the unit S and undominated(T) for each.
fn r8c_semi_stable_claim<'a>(
    question: Question<'a>,
    claim: &Claim,
    inquiry: &mut Inquiry<'a>,
) -> Checked<Verdict> {
    let position = question.position;
    match claim {
        Claim::Model(column) => {
            let model = r2a_complete_model(column, position)?;
            question.require_sought(&model)?;
            SemiStable.require_best(&model, inquiry)?;
            Ok(question.found())
        }
        Claim::Refuted(columns) => {
            let mut goal = inquiry.sought(question)?;
            for column in position.budget.over(columns)? {
                add_undominated(&r2a_complete_model(column, position)?, &mut goal, inquiry)?;
            }
            inquiry.goals.demand_refutation(goal)?;
            Ok(question.refuted())
        }
        _ => Err(question.wrong_claim()),
    }
}

/// R8f. If `stable` is given, the semantics is `semi-stable`, that set is a stable model, and the
/// claims are judged as under `stable`. The semi-stable models are then the stable ones.
fn r8f_given_model_is_stable(
    model: &Column,
    claims: &[Claim],
    proof: &Proof,
    position: Position,
) -> Checked<Conclusion> {
    r2b_stable_model(model, position)?;
    family::judge_claims(&Stable, claims, proof, position)
}

/// The literals ¬U(a) of the compared atoms.
struct Range {
    /// For those that a model T defines.
    defined: List<Lit>,
    /// less(T): for those that it leaves undefined.
    less: List<Lit>,
}

impl Range {
    fn of(model: &Model, inquiry: &Inquiry) -> Paid<Range> {
        let Position {
            program,
            residual,
            budget,
            ..
        } = inquiry.position;
        let mut range = Range {
            defined: budget.list(),
            less: budget.list(),
        };
        for atom in budget.over(residual.atoms())? {
            if program.is_compared(residual.literals[atom.index()]) {
                let side = match model.value(atom) {
                    Verdict::Undefined => &mut range.less,
                    _ => &mut range.defined,
                };
                side.push(!inquiry.variables().is_undefined(atom))?;
            }
        }
        Ok(range)
    }
}

/// undominated(T): a model defines something that T does not, or else all that T does. With a new
/// variable E, that is E ∨ less(T), and then ¬E ∨ ¬U(a) for each compared a that T defines.
fn add_undominated(model: &Model, goal: &mut Goal, inquiry: &mut Inquiry) -> Paid {
    let range = Range::of(model, inquiry)?;
    let defines_as_much = inquiry.goals.fresh()?;
    goal.clauses.push(
        [defines_as_much]
            .into_iter()
            .chain(range.less.iter().copied()),
    )?;
    for &defined in inquiry.position.budget.over(&range.defined)? {
        goal.clauses.push([!defines_as_much, defined])?;
    }
    Ok(())
}
