//! What a stable model costs.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use disputa_cert_format::internal::{Cost, Level, LiteralId, Number, Problem};
use disputa_cert_format::{InputError, Verdict};

use crate::ground::Scale;
use crate::residual::{Residual, Set, Weighted};
use crate::solve::position::Position;

/// The costs of one priority. A gain is a cost of its absence.
#[derive(Default)]
struct Charges {
    /// The least that they can come to. Each part that holds adds its weight.
    least: i128,
    /// Each weight is in units of its last place.
    scale: Scale,
    parts: Vec<Weighted>,
}

/// By priority, the highest first.
pub struct Objective(BTreeMap<Reverse<i64>, Charges>);

/// Each cost that counts, with its priority and its weight, in the order of the atoms.
fn costs(position: &Position) -> Vec<(LiteralId, Number, Number)> {
    let program = position.program;
    let charge = |literal| {
        let number = |column| {
            program
                .terms
                .get(program.literals.arguments(literal)[column])
                .number()
        };
        let weight = number(1).filter(|weight| weight.units() != 0)?;
        (position.verdict(literal) != Verdict::False).then_some((literal, number(0)?, weight))
    };
    let members = position.listing.members().into_iter();
    let costs =
        members.filter(|&literal| Some(program.literals.predicate(literal)) == program.cost);
    costs.filter_map(charge).collect()
}

impl Objective {
    /// `None` if the program does not optimise.
    pub fn new(position: &Position, residual: &Residual) -> Result<Option<Objective>, InputError> {
        if position.program.cost.is_none() {
            return Ok(None);
        }
        let level = |priority: Number| {
            let message = || format!("the priority {priority} is not an integer of 64 bits");
            let fault = || Problem::Invalid(message(), "number the priorities 0, 1, 2 and so on");
            priority.integer().map(Reverse).ok_or_else(fault)
        };
        let mut levels: BTreeMap<_, Charges> = BTreeMap::new();
        let costs = costs(position);
        for &(_, priority, weight) in &costs {
            levels
                .entry(level(priority)?)
                .or_default()
                .scale
                .widen(weight);
        }
        for (literal, priority, weight) in costs {
            let charges = levels.entry(level(priority)?).or_default();
            let weight = charges.scale.units(weight.into())?;
            let atom = residual.atom(literal);
            let negated = weight < 0;
            if negated || atom.is_none() {
                charges.least += i128::from(weight);
            }
            let weight = weight.unsigned_abs();
            charges.parts.extend(atom.map(|atom| Weighted {
                atom,
                negated,
                weight,
            }));
        }
        Ok(Some(Objective(levels)))
    }

    /// Those that can differ from one model to another.
    pub fn sums(&self) -> Vec<&[Weighted]> {
        let sums = self.0.values().map(|charges| charges.parts.as_slice());
        sums.filter(|parts| !parts.is_empty()).collect()
    }

    pub fn cost(&self, model: &Set) -> Cost {
        let level = |(&Reverse(priority), charges): (_, &Charges)| Level {
            priority,
            places: charges.scale.places,
            sum: charges.least + Weighted::sum(&charges.parts, model),
        };
        self.0.iter().map(level).collect()
    }
}
