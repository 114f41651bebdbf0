//! What the strategy leaves open, as a residual program.

use disputa_cert_format::internal::{BodyLiteral, LiteralId, Program};

use super::strategy::Strategy;
use crate::ground::Instances;
use crate::residual::{Bound, Instance, Residual, Weighted, complementary_pairs};

/// The instances of a grounding, as the strategy has judged their literals.
pub struct Remainder<'a> {
    pub program: &'a Program,
    pub instances: &'a Instances,
    pub strategy: &'a Strategy,
}

impl Remainder<'_> {
    /// Its atoms are the members that are neither won nor beaten. Whatever must not be derived is a
    /// denial.
    pub fn undecided(&self, members: &[LiteralId]) -> Residual {
        let program = self.program;
        let is_open = |&literal: &LiteralId| !self.is_won(literal) && !self.is_beaten(literal);
        let mut residual =
            Residual::over(members.iter().copied().filter(is_open).collect(), program);
        residual.bounds = self.open_bounds(&residual);
        let denial = residual.count();
        let mut kept = self.unblocked(&residual, |head| {
            if self.is_beaten(head) || program.literals.predicate(head) == Program::FALSE {
                Some(denial)
            } else {
                residual.atom(head)
            }
        });
        for pair in complementary_pairs(members, program) {
            if !pair.iter().any(|&literal| self.is_beaten(literal)) {
                let premises = pair.iter().filter_map(|&literal| residual.atom(literal));
                kept.push(Instance::new(denial, premises.collect(), Vec::new()));
            }
        }
        // Where `#false` is settled, its instances were not kept.
        let falsum = program.literals.find(Program::FALSE, &[]);
        if falsum.is_some_and(|falsum| self.is_won(falsum)) {
            kept.push(Instance::new(denial, Vec::new(), Vec::new()));
        }
        with_instances(residual, kept)
    }

    /// For listing arguments every member is an atom, and nothing is a denial.
    pub fn arguable(&self, members: Vec<LiteralId>) -> Residual {
        let residual = Residual::over(members, self.program);
        let is_hidden = |literal| {
            self.program
                .predicate(self.program.literals.predicate(literal))
                .hidden
                .is_some()
        };
        let atom = |head| residual.atom(head).filter(|_| !self.is_beaten(head));
        let mut kept = self.unblocked(&residual, |head| atom(head).filter(|_| !is_hidden(head)));
        // What is hidden is decided, and counts as a fact if it is won.
        let facts = residual
            .literals
            .iter()
            .copied()
            .filter(|&literal| is_hidden(literal));
        kept.extend(
            facts
                .filter_map(atom)
                .map(|head| Instance::new(head, Vec::new(), Vec::new())),
        );
        with_instances(residual, kept)
    }

    /// Each keeps the parts that are atoms, and needs that much less for the others that hold.
    fn open_bounds(&self, residual: &Residual) -> Vec<Bound> {
        let mut bounds = Vec::new();
        for bound in self.instances.bounds() {
            let Some(atom) = residual.atom(bound.literal) else {
                continue;
            };
            let mut need = bound.need;
            let mut parts = Vec::new();
            for &(BodyLiteral { literal, negated }, weight) in &bound.parts {
                match residual.atom(literal) {
                    Some(atom) => parts.push(Weighted {
                        atom,
                        negated,
                        weight,
                    }),
                    None if self.is_won(literal) != negated => need -= i128::from(weight),
                    None => {}
                }
            }
            parts.sort_unstable_by_key(|part| part.atom);
            bounds.push(Bound { atom, need, parts });
        }
        bounds.sort_unstable_by_key(|bound| bound.atom);
        bounds
    }

    /// The instances with no beaten premise and no won guard, and whose head stands for something.
    fn unblocked(
        &self,
        residual: &Residual,
        head: impl Fn(LiteralId) -> Option<u32>,
    ) -> Vec<Instance> {
        let blocks = |part: BodyLiteral| {
            if part.negated {
                self.is_won(part.literal)
            } else {
                self.is_beaten(part.literal)
            }
        };
        let mut kept = Vec::new();
        for number in 0..self.instances.count() {
            let body = || self.instances.body(number);
            let side = |negated| {
                let parts = body().filter(|part| part.negated == negated);
                parts
                    .filter_map(|part| residual.atom(part.literal))
                    .collect()
            };
            if let Some(head) = head(self.instances.head(number))
                && !body().any(blocks)
            {
                kept.push(Instance {
                    is_choice: self.instances.is_choice(number),
                    ..Instance::new(head, side(false), side(true))
                });
            }
        }
        kept
    }

    fn is_won(&self, literal: LiteralId) -> bool {
        self.strategy.steps(literal, self.program).won != 0
    }

    fn is_beaten(&self, literal: LiteralId) -> bool {
        self.strategy.steps(literal, self.program).beaten != 0
    }
}

fn with_instances(mut residual: Residual, mut instances: Vec<Instance>) -> Residual {
    instances.sort_unstable();
    instances.dedup();
    residual.set_instances(instances);
    residual
}
