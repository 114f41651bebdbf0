//! The attempts at the hidden literals that have no rule. Each is made up from the tuples that bear
//! on it.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Aggregate, BodyLiteral, Comparison, LiteralId, Role};

use super::attempt::Attempt;
use super::goal::Goal;
use crate::explain::record::Record;
use crate::ground::bound;
use crate::solve::catalogue::Written;

pub struct Definition {
    /// Any literal of the group that it ranges over, and those that may have an argument, in order.
    pub group: Goal,
    pub members: Vec<LiteralId>,
    /// The aggregate, and how it is to stand to the last argument. `None` for a condition.
    pub test: Option<(Aggregate, Comparison)>,
    /// What speaks for it, where it holds.
    pub parts: Vec<BodyLiteral>,
}

impl Record {
    /// `None` for a predicate that has rules.
    pub fn definition(&mut self, goal: &Goal) -> Option<Definition> {
        let role = self.program().predicate(goal.predicate).role()?;
        let (tuples, test) = match role {
            Role::Bound(aggregate, comparison) => (aggregate.tuples, Some((aggregate, comparison))),
            Role::Value { aggregate, .. } => {
                (aggregate.tuples, Some((aggregate, Comparison::Equal)))
            }
            Role::Every { needed, .. } => (needed, None),
            _ => return None,
        };
        let predicate = self.program().predicate(tuples);
        let mut arguments = goal.arguments[..predicate.given()].to_vec();
        arguments.resize(predicate.arity, None);
        let group = Goal {
            predicate: tuples,
            arguments,
        };
        let mut members = self.members(&group);
        self.report.sort(&mut members, |&literal| literal);
        let parts = match role {
            Role::Bound(aggregate, comparison) => {
                let literal = self.literal(goal)?;
                let own = bound(
                    literal,
                    (aggregate.function, comparison),
                    &members,
                    &mut self.report.program,
                );
                // Weights that are too long for a search are in the account all the same.
                let parts = own.into_iter().flat_map(|own| own.parts);
                parts.map(|(part, _)| part).collect()
            }
            Role::Every { met, .. } => {
                let met = |&needed: &LiteralId| Goal {
                    predicate: met,
                    ..self.goal(needed)
                };
                let goals: Vec<Goal> = members.iter().map(met).collect();
                goals
                    .iter()
                    .filter_map(|goal| self.literal(goal))
                    .map(BodyLiteral::premise)
                    .collect()
            }
            _ => {
                let part = |&literal: &LiteralId| BodyLiteral {
                    literal,
                    negated: self.verdict(literal) == Verdict::False,
                };
                members.iter().map(part).collect()
            }
        };
        Some(Definition {
            group,
            members,
            test,
            parts,
        })
    }

    pub fn part_verdict(&self, part: BodyLiteral) -> Verdict {
        let own = self.verdict(part.literal);
        if part.negated { own.swapped() } else { own }
    }

    /// One that is not false has an attempt with the parts that it rests on or waits for. One that is
    /// false has an attempt for each part that fails.
    pub(super) fn defining_attempts(
        &mut self,
        goal: &Goal,
        definition: &Definition,
    ) -> Vec<Attempt> {
        let at = self.program().predicate(goal.predicate).at;
        let mut attempts = Vec::new();
        for head in self.members(goal) {
            let instance = |body| Attempt::Instance(Written { head, body, at }, None);
            let (verdict, won) = (self.verdict(head), self.label(head).won);
            let parts = definition.parts.iter().copied();
            let is_used = |part: &BodyLiteral| match self.label(part.literal) {
                _ if !verdict.is_true() => self.part_verdict(*part) != Verdict::False,
                label if part.negated => label.beaten < won,
                label => label.won < won,
            };
            if verdict != Verdict::False {
                attempts.push(instance(parts.clone().filter(is_used).collect()));
            }
            if self.is_false(head) {
                let failing = parts.filter(|&part| self.part_verdict(part).swapped().is_true());
                attempts.extend(failing.map(|part| instance(vec![part])));
            }
        }
        attempts
    }
}
