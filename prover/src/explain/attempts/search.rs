//! The attempts at a goal: its facts, its ground rules, and then its rules with variables.

use disputa_cert_format::internal::{
    BodyLiteral, Condition, GroundRule, Guards, LiteralId, Program,
};

use super::attempt::{Attempt, Wanted};
use super::binding::Binding;
use super::goal::Goal;
use super::join::join;
use crate::explain::record::Record;
use crate::solve::catalogue::Written;

impl Record {
    pub fn fact_position(&mut self, literal: LiteralId) -> Option<u32> {
        self.indexes.prepare(&self.report.program);
        self.indexes.fact_position(literal)
    }

    /// The wanted attempts at a covered goal, facts first, and whether any were left out.
    pub fn attempts(&mut self, goal: &Goal, wanted: &Wanted) -> (Vec<Attempt>, bool) {
        self.indexes.prepare(&self.report.program);
        let mut found = match self.definition(goal) {
            Some(definition) => self.defining_attempts(goal, &definition),
            None => self.ground_attempts(goal),
        };
        found.retain(|attempt| (wanted.test)(self, attempt));
        let mut is_cut = found.len() > wanted.each;
        found.truncate(wanted.each);
        for rule in self.indexes.rules(goal.predicate).to_vec() {
            is_cut |= join(self, rule as usize, goal, wanted, &mut found);
        }
        (found, is_cut)
    }

    /// What the first rule for a goal needs, if that is one literal and nothing else.
    pub fn only_premise(&mut self, goal: &Goal) -> Option<Goal> {
        self.indexes.prepare(&self.report.program);
        let number = *self.indexes.rules(goal.predicate).first()? as usize;
        let rule = &self.program().rules[number];
        match &rule.body[..] {
            [Condition::Holds(premise)] => {
                Some(Binding::for_goal(number, rule, goal)?.goal(premise))
            }
            _ => None,
        }
    }

    fn ground_attempts(&mut self, goal: &Goal) -> Vec<Attempt> {
        let mut found = Vec::new();
        for head in self.members(goal) {
            if let Some(at) = self.indexes.fact_position(head) {
                let body = Vec::new();
                found.push(Attempt::Instance(Written { head, body, at }, None));
            }
        }
        let literal = self.literal(goal);
        let program = self.program();
        let rules: Vec<&GroundRule> = match literal {
            Some(literal) => self.indexes.ground_rules(program, literal),
            None => program
                .ground_rules
                .iter()
                .filter(|rule| self.is_like(rule.head, goal))
                .collect(),
        };
        for rule in rules {
            let written = Written {
                head: rule.head,
                body: program.body(rule).to_vec(),
                at: rule.at,
            };
            found.push(Attempt::Instance(written, None));
        }
        found
    }

    /// The instances for a literal that pass a test. Those for `!L` are the denials that have L as
    /// a premise.
    pub fn instances(
        &mut self,
        literal: LiteralId,
        each: usize,
        test: &dyn Fn(&Record, &Written) -> bool,
    ) -> Vec<Attempt> {
        let is_denied = self.is_denied(literal);
        let own = self.goal(literal);
        let denies = |record: &Record, part: &BodyLiteral| {
            let guards = record.guards(part.literal, &[], Guards::Weak);
            !part.negated && guards.iter().any(|guard| guard.literal == literal)
        };
        let test = |record: &Record, attempt: &Attempt| {
            attempt.instance().is_some_and(|rule| {
                (!is_denied || rule.body.iter().any(|part| denies(record, part)))
                    && test(record, rule)
            })
        };
        let goal = if is_denied {
            Goal {
                predicate: Program::FALSE,
                arguments: Vec::new(),
            }
        } else {
            own
        };
        self.attempts(&goal, &Wanted { each, test: &test }).0
    }
}
