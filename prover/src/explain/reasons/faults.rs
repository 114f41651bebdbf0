//! What keeps an instance from giving its head.

use disputa_cert_format::internal::LiteralId;
use disputa_check::internal::NEVER;

use crate::explain::attempts::Attempt;
use crate::explain::record::{Guard, Record};
use crate::solve::catalogue::Written;

pub enum Fault {
    Guard(Guard),
    Premise(LiteralId),
}

impl Fault {
    pub fn literal(&self) -> LiteralId {
        match *self {
            Fault::Guard(guard) => guard.literal,
            Fault::Premise(premise) => premise,
        }
    }
}

impl Record {
    /// Why an instance does not keep its head from being false: the fault that was established
    /// first.
    pub fn fault(&self, rule: &Written) -> Option<Fault> {
        let guards = self
            .guards(rule.head, &rule.body, self.falsity())
            .into_iter()
            .filter(|guard| self.verdict(guard.literal).is_true());
        let premises = rule
            .body
            .iter()
            .filter(|part| !part.negated && self.is_false(part.literal))
            .map(|part| part.literal);
        let guard = guards.min_by_key(|guard| self.label(guard.literal).won);
        match (
            guard,
            premises.min_by_key(|&premise| self.label(premise).beaten),
        ) {
            (Some(guard), Some(premise))
                if self.label(premise).beaten < self.label(guard.literal).won =>
            {
                Some(Fault::Premise(premise))
            }
            (guard, premise) => guard.map(Fault::Guard).or(premise.map(Fault::Premise)),
        }
    }

    /// It is a choice that nothing keeps from being made, and that is not made.
    pub fn is_passed_over(&self, attempt: &Attempt) -> bool {
        let is_free = |rule: &Written| self.is_false(rule.head) && self.fault(rule).is_none();
        attempt.is_choice(self.program()) && attempt.instance().is_some_and(is_free)
    }

    /// The conditions that keep an instance from winning.
    pub fn doubts(&self, rule: &Written) -> Vec<Fault> {
        let premises = rule
            .body
            .iter()
            .filter(|part| !part.negated && !self.verdict(part.literal).is_true());
        let guards = self
            .guards(rule.head, &rule.body, self.game.proponent)
            .into_iter();
        let guards = guards.filter(|guard| self.label(guard.literal).beaten == NEVER);
        premises
            .map(|part| Fault::Premise(part.literal))
            .chain(guards.map(Fault::Guard))
            .collect()
    }

    pub fn live_instances(&mut self, literal: LiteralId, each: usize) -> Vec<Attempt> {
        self.instances(literal, each, &|record, rule| record.fault(rule).is_none())
    }
}
