//! Why an aggregate or a condition is false or undefined.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{BodyLiteral, Comparison, Role};

use super::moves::{Branch, Move};
use super::unfolder::Unfolder;
use crate::explain::attempts::{Attempt, Definition, Goal};
use crate::explain::document::Node;

impl Unfolder<'_> {
    /// The tuples that count against it, those that are missing or undecided, and the cases that fail.
    pub(super) fn parts_at_fault(
        &mut self,
        definition: &Definition,
        verdict: Verdict,
        node: &mut Node,
    ) -> Vec<Branch> {
        let at_fault = if verdict == Verdict::Undefined {
            verdict
        } else {
            Verdict::False
        };
        let mut children = Vec::new();
        for &part in &definition.parts {
            if self.record.part_verdict(part) == at_fault {
                children.extend(self.part_at_fault(part, at_fault));
            }
        }
        let wants_more = matches!(
            definition.test,
            Some((_, Comparison::Greater | Comparison::GreaterOrEqual))
        );
        if wants_more && at_fault == Verdict::False {
            children.extend(self.near_misses(&definition.group, node));
        }
        children
    }

    fn part_at_fault(&mut self, part: BodyLiteral, verdict: Verdict) -> Option<Branch> {
        let goal = self.record.goal(part.literal);
        match self.record.role(part.literal) {
            Some(Role::Met) => Some(Branch::Move(None, Move::WhyNot(self.literal_of_case(goal)))),
            _ if verdict == Verdict::Undefined => Some(Branch::Move(None, Move::WhyNot(goal))),
            _ => part
                .negated
                .then(|| Branch::Move(None, self.proof_of(part.literal))),
        }
    }

    /// The L of `L : C`, where that is a plain literal.
    fn literal_of_case(&mut self, met: Goal) -> Goal {
        self.record.only_premise(&met).unwrap_or(met)
    }

    /// The ways in which the elements fail to give one more tuple. Where that takes one derived
    /// literal, it is the rules for that which say why.
    fn near_misses(&mut self, group: &Goal, node: &mut Node) -> Vec<Branch> {
        let premise = self.record.only_premise(group);
        let rules = |goal: &Goal| self.record.indexes.rules(goal.predicate).len();
        let premise = premise.filter(|premise| rules(group) == 1 && rules(premise) > 0);
        let mut failed = self.failed_attempts(premise.as_ref().unwrap_or(group), node);
        failed.retain(|attempt| {
            attempt
                .instance()
                .is_none_or(|rule| self.record.is_false(rule.head))
        });
        let branch = |attempt: &Attempt| {
            let tuple = attempt.head_text(self.record.program());
            self.failed_rule(attempt, &tuple)
        };
        failed.iter().map(branch).collect()
    }
}
