//! What a model costs, and that none costs less.

use std::cmp::Reverse;

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Cost, Level, LiteralId, Number, Numbers};

use super::inquiry::Inquiry;
use super::model::Model;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::coverage::decimals::{c2b_no_overflow, in_places};
use crate::refutation::residual::Weighted;
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

/// The costs of one priority.
struct Objective {
    priority: i64,
    /// Each weight is in units of the last of these.
    places: u32,
    /// The least that they can come to. Each part that holds adds its weight.
    least: i128,
    parts: List<Weighted>,
}

/// The objectives, the highest first, each with what an optimal model adds to its least.
pub struct Optimum(List<(Objective, i128)>);

/// The priority and the weight of a `#cost` that is not false, if they are numbers and it counts.
fn charge(literal: LiteralId, position: Position) -> Option<(Number, Number)> {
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
            .number()
    };
    argument(0).zip(argument(1).filter(|weight| weight.units() != 0))
}

fn objectives(position: Position) -> Checked<List<Objective>> {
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
    // Each priority, and each weight in its units, is an integer of 64 bits.
    let integer = |units, places| {
        let number = c2b_no_overflow(units, places, Numbers::Integers).ok();
        number
            .and_then(Number::integer)
            .ok_or(Rejection::Overflow("an optimisation".into()))
    };
    for level in budget.over(charges.chunk_by(|one, other| one.0.0 == other.0.0))? {
        let ((priority, _), ..) = level[0];
        let places = budget.scan(level)?.map(|((_, weight), ..)| weight.places());
        let mut objective = Objective {
            priority: integer(Some(priority.units()), priority.places())?,
            places: places.max().unwrap_or(0),
            least: 0,
            parts: budget.list(),
        };
        for &((_, weight), atom, _) in budget.over(level)? {
            let weight = i128::from(integer(in_places(weight, objective.places), 0)?);
            let negated = weight < 0;
            if negated || atom.is_none() {
                objective.least += weight;
            }
            let weight = weight.abs();
            objective.parts.extend(atom.map(|atom| Weighted {
                atom,
                negated,
                weight,
            }))?;
        }
        objectives.push(objective)?;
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
    pub fn of(model: &Model, position: Position) -> Checked<Optimum> {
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
            places: objective.places,
        };
        Ok(budget.collect(self.0.iter().map(level))?.into_vec())
    }
}
