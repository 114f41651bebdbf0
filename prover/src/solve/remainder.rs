//! What the strategy leaves open, as a residual program.

use disputa_cert_format::internal::{BodyLiteral, LiteralId, Program};

use super::strategy::Strategy;
use crate::ground::Instances;
use crate::residual::{Instance, Residual, complementary_pairs};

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
        let residual = Residual::over(members.iter().copied().filter(is_open).collect(), program);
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
        let kept = self.unblocked(&residual, |head| {
            residual.atom(head).filter(|_| !self.is_beaten(head))
        });
        with_instances(residual, kept)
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
                kept.push(Instance::new(head, side(false), side(true)));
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
