//! What a stable model costs.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Cost, Level, Term};

use crate::residual::{Residual, Set, Weighted};
use crate::solve::position::Position;

/// The costs of one priority. A gain is a cost of its absence.
#[derive(Default)]
struct Charges {
    /// The least that they can come to. Each part that holds adds its weight.
    least: i128,
    parts: Vec<Weighted>,
}

/// By priority, the highest first.
pub struct Objective(BTreeMap<Reverse<i64>, Charges>);

impl Objective {
    /// `None` if the program does not optimise.
    pub fn new(position: &Position, residual: &Residual) -> Option<Objective> {
        let program = position.program;
        let mut levels: BTreeMap<_, Charges> = BTreeMap::new();
        // The listing is in the order of the atoms.
        let costs = position.listing.members().into_iter();
        let cost = program.cost?;
        for literal in costs.filter(|&literal| program.literals.predicate(literal) == cost) {
            let arguments = program.literals.arguments(literal);
            let [Term::Integer(priority), Term::Integer(weight)] =
                [0, 1].map(|column| program.terms.get(arguments[column]))
            else {
                continue;
            };
            if weight == 0 || position.verdict(literal) == Verdict::False {
                continue;
            }
            let charges = levels.entry(Reverse(priority)).or_default();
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
        Some(Objective(levels))
    }

    /// Those that can differ from one model to another.
    pub fn sums(&self) -> Vec<&[Weighted]> {
        let sums = self.0.values().map(|charges| charges.parts.as_slice());
        sums.filter(|parts| !parts.is_empty()).collect()
    }

    pub fn cost(&self, model: &Set) -> Cost {
        let level = |(&Reverse(priority), charges): (_, &Charges)| Level {
            priority,
            sum: charges.least + Weighted::sum(&charges.parts, model),
        };
        self.0.iter().map(level).collect()
    }
}
