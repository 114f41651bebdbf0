//! What a model costs, and that none costs less.

use std::cmp::Reverse;

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Cost, Level, LiteralId, Term};

use super::inquiry::Inquiry;
use super::model::Model;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::refutation::residual::Weighted;
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

/// The costs of one priority.
struct Objective {
    priority: i64,
    /// The least that they can come to. Each part that holds adds its weight.
    least: i128,
    parts: List<Weighted>,
}

/// The objectives, the highest first, each with what an optimal model adds to its least.
pub struct Optimum(List<(Objective, i128)>);

/// The priority and the weight of a `#cost` that is not false, if they are integers and it counts.
fn charge(literal: LiteralId, position: Position) -> Option<(i64, i64)> {
    let Position {
        program, verdicts, ..
    } = position;
    let is_cost = Some(program.literals.predicate(literal)) == program.cost;
    if !is_cost || verdicts[literal.index()] == Verdict::False {
        return None;
    }
    let argument = |column| {
        program
            .terms
            .get(program.literals.arguments(literal)[column])
    };
    match (argument(0), argument(1)) {
        (Term::Integer(priority), Term::Integer(weight)) if weight != 0 => Some((priority, weight)),
        _ => None,
    }
}

fn objectives(position: Position) -> Paid<List<Objective>> {
    let Position {
        program,
        residual,
        budget,
        ..
    } = position;
    let charged = |literal| Some((charge(literal, position)?, residual.atom(literal), literal));
    let mut charges = budget.collect(program.literal_ids().filter_map(charged))?;
    charges.order_by(|&((priority, _), atom, literal)| (Reverse(priority), atom, literal))?;
    let mut objectives: List<Objective> = budget.list();
    for &((priority, weight), atom, _) in budget.over(&charges)? {
        if objectives
            .last()
            .is_none_or(|last| last.priority != priority)
        {
            let parts = budget.list();
            objectives.push(Objective {
                priority,
                least: 0,
                parts,
            })?;
        }
        let objective = objectives.last_mut().expect("there is one by now");
        let negated = weight < 0;
        if negated || atom.is_none() {
            objective.least += i128::from(weight);
        }
        let weight = i128::from(weight).abs();
        objective.parts.extend(atom.map(|atom| Weighted {
            atom,
            negated,
            weight,
        }))?;
    }
    Ok(objectives)
}

impl Objective {
    fn added_by(&self, model: &Model, budget: &Budget) -> Paid<i128> {
        let held = budget
            .scan(&self.parts)?
            .filter(|part| model.held[part.atom] != part.negated);
        Ok(held.map(|part| part.weight).sum())
    }
}

impl Optimum {
    pub fn of(model: &Model, position: Position) -> Paid<Optimum> {
        let budget = position.budget;
        let mut levels = budget.list();
        for objective in budget.over(objectives(position)?.into_vec())? {
            let added = objective.added_by(model, budget)?;
            levels.push((objective, added))?;
        }
        Ok(Optimum(levels))
    }

    /// R9a. For each priority that has an atom, the highest first, a goal has a unit that says that
    /// its sum is less than the optimal model's. Each later goal has one that says it is no more.
    pub fn r9a_no_model_is_cheaper(&self, inquiry: &mut Inquiry) -> Paid {
        for (objective, added) in inquiry.position.budget.over(&self.0)? {
            if !objective.parts.is_empty() {
                let mut goal = inquiry.goal("there is a cheaper model")?;
                let goals = &mut inquiry.goals;
                let sum = goals.sum(&objective.parts)?;
                goal.units.push(!goals.threshold(sum, *added)?)?;
                let exceeds = goals.threshold(sum, added + 1)?;
                goals.demand_refutation(goal)?;
                goals.standing.push(!exceeds)?;
            }
        }
        Ok(())
    }

    /// R9b. Each model that the evidence gives has the optimal model's cost.
    pub fn r9b_model_has_the_cost(&self, model: &Model, budget: &Budget) -> Checked {
        for (objective, added) in budget.over(&self.0)? {
            if objective.added_by(model, budget)? != *added {
                return Err(Rejection::OtherCost);
            }
        }
        Ok(())
    }

    pub fn cost(&self, budget: &Budget) -> Paid<Cost> {
        let level = |(objective, added): &(Objective, i128)| Level {
            priority: objective.priority,
            sum: objective.least + added,
        };
        Ok(budget.collect(self.0.iter().map(level))?.into_vec())
    }
}
