//! Laying a model or a support over the strategy, and saying what it holds.

use disputa_cert_format::Format;
use disputa_cert_format::internal::{Column, Family, LiteralId, Meaning, Term};

use super::assumptions::set_of;
use crate::explain::document::list;
use crate::explain::spelling;
use crate::explain::trees::Unfolder;
use crate::residual::{Residual, Set, members};

/// The Gelfond-Lifschitz operator: what is derived by the instances that a set does not block.
fn gamma(set: &Set, residual: &Residual) -> Set {
    residual.set(residual.consequences(set))
}

fn outside(set: &Set) -> Set {
    set.iter().map(|inside| !inside).collect()
}

impl Unfolder<'_> {
    /// What the reader calls a model here.
    pub fn noun(&self) -> String {
        let noun = if self.record.program().format == Format::Lp {
            "model"
        } else {
            "extension"
        };
        match (self.record.program().format, self.record.meaning()) {
            (Format::Theory, _) => noun.into(),
            _ if self.record.report.cost.is_some() => "optimal model".into(),
            (_, Meaning::Models(Family::Disputation)) => format!("preferred {noun}"),
            _ => format!("{} {noun}", self.record.report.statement.settings.semantics),
        }
    }

    fn names(&self, atoms: impl Iterator<Item = u32>, prefix: &str) -> String {
        let mut literals: Vec<LiteralId> = atoms
            .map(|atom| self.record.residual.literals[atom as usize])
            .collect();
        literals.retain(|&literal| {
            self.record.program().format != Format::Theory
                || self.record.program().shows(self.record.predicate(literal))
        });
        let program = self.record.program();
        literals.retain(|&literal| {
            self.record.role(literal).is_none()
                && Some(self.record.predicate(literal)) != program.cost
        });
        self.record.report.sort(&mut literals, |&literal| literal);
        let names = list(
            literals
                .iter()
                .map(|&literal| format!("{prefix}{}", self.record.text(literal))),
            self.bounds.rules,
        );
        if names.is_empty() {
            "nothing".into()
        } else {
            names
        }
    }

    pub fn enter(&mut self, is_false: Option<Set>) {
        self.forget();
        match is_false {
            Some(is_false) => self.record.suppose(&is_false),
            None => self.record.suppose_nothing(),
        }
    }

    /// Returns what it says of the literals that the well-founded model leaves open.
    pub fn enter_model(&mut self, held: &Set) -> String {
        let possible = gamma(held, &self.record.residual);
        self.enter(Some(outside(&possible)));
        if self.is_stage() {
            return self.describe_stage();
        }
        let open = members(&possible, true).filter(|&atom| !held[atom as usize]);
        let open = open
            .clone()
            .next()
            .map(|_| format!(", and leaves {} undefined", self.names(open, "")))
            .unwrap_or_default();
        format!(
            "Beyond what the well-founded model decides, it makes {} true{open}.{}",
            self.names(members(held, true), ""),
            self.charges()
        )
    }

    /// What the model in hand costs, and for what.
    fn charges(&self) -> String {
        let program = self.record.program();
        let (Some(predicate), Some(cost)) = (program.cost, self.record.report.cost_in_words())
        else {
            return String::new();
        };
        let mut charges = self.record.listing.relation(predicate).members.to_vec();
        charges.retain(|&literal| self.record.verdict(literal).is_true());
        self.record.report.sort(&mut charges, |&literal| literal);
        let argument = |literal, at: usize| program.literals.arguments(literal)[at];
        charges.sort_by(|&one, &other| program.terms.compare(argument(other, 0), argument(one, 0)));
        let charge = |&literal: &LiteralId| {
            let [priority, weight] =
                [0, 1].map(|at| spelling::term(argument(literal, at), program));
            let priority = if priority == "0" {
                String::new()
            } else {
                format!("@{priority}")
            };
            let subject = match program.terms.get(argument(literal, 2)) {
                Term::Compound(_, []) => return format!("{weight}{priority}"),
                Term::Compound(_, &[only]) => only,
                _ => argument(literal, 2),
            };
            format!(
                "{weight}{priority} for {}",
                spelling::term(subject, program)
            )
        };
        let charges = list(charges.iter().map(charge), self.bounds.tuples);
        let charges = if charges.is_empty() {
            charges
        } else {
            format!(" ({charges})")
        };
        format!(" It costs {cost}{charges}, and a refutation shows that no model is cheaper.")
    }

    /// The atoms that a support assumes false.
    pub fn attacked_by(&self, column: &Column) -> String {
        self.names(members(&set_of(column, &self.record.residual), true), "")
    }

    /// Returns what the support stands for: its arguments in a framework, and its assumptions in a
    /// program.
    pub fn enter_support(&mut self, column: &Column) -> String {
        let residual = &self.record.residual;
        let assumed = set_of(column, residual);
        let held = gamma(&outside(&assumed), residual);
        self.enter(Some(outside(&gamma(&held, residual))));
        match self.record.program().format {
            Format::Lp => format!("assume {}", self.names(members(&assumed, true), "not ")),
            _ => {
                let record = &self.record;
                let is_argument = |&atom: &u32| {
                    record
                        .program()
                        .is_compared(record.residual.literals[atom as usize])
                };
                format!(
                    "accept {}",
                    self.names(members(&held, true).filter(is_argument), "")
                )
            }
        }
    }
}
