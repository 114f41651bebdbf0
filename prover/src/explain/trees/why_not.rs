//! Why a literal is false or undefined: each rule that could have given it, and the condition that
//! failed.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Condition, Escaped, Program, brief};

use super::moves::{Branch, Expansion, Move};
use super::unfolder::Unfolder;
use crate::error::Error;
use crate::explain::attempts::{Attempt, Goal, Wanted};
use crate::explain::document::{Node, Role, count};
use crate::explain::reasons::Fault;
use crate::explain::record::Record;
use crate::solve::catalogue::Thrust;

/// How many attempts by one rule are looked at, and how many of those that got furthest are shown.
const LOOKED_AT: usize = 500;
const SHOWN: usize = 4;

impl Unfolder<'_> {
    pub fn why_not(&mut self, goal: &Goal) -> Result<Expansion, Error> {
        let literal = self.record.literal(goal);
        let verdict = literal.map_or(Verdict::False, |literal| self.record.verdict(literal));
        let mut node = match literal {
            Some(literal) => self.node(Role::Literal(verdict), literal),
            None => Node::new(Role::Literal(verdict), self.record.goal_text(goal)),
        };
        node.wording = self.wording(goal);
        if let Some(definition) = self.record.definition(goal) {
            self.add_account(&mut node, goal);
            let children = self.parts_at_fault(&definition, verdict, &mut node);
            return Ok((node, children));
        }
        let mut children = Vec::new();
        match literal {
            Some(literal) if self.record.is_assumed(literal) => {
                node.remarks.push(
                    "It is assumed false, since no consistent set of assumptions refutes that."
                        .into(),
                );
                return Ok((node, children));
            }
            Some(literal) if verdict == Verdict::Undefined && self.record.lists_arguments() => {
                let standing = self
                    .listed
                    .as_ref()
                    .map_or(Vec::new(), |listed| listed.standing(literal, &self.record));
                children.extend(
                    standing.into_iter().map(|argument| {
                        Branch::Move(None, Move::Listed(Role::Defensible, argument))
                    }),
                );
            }
            Some(literal) if verdict == Verdict::Undefined => {
                let live = self
                    .record
                    .live_instances(literal, self.bounds.children.saturating_add(1));
                children.extend(live.iter().map(|attempt| self.open_rule(attempt)));
            }
            _ => {}
        }
        if literal.is_none_or(|literal| !self.record.is_denied(literal)) {
            let failed = self.failed_attempts(goal, &mut node);
            children.extend(
                failed
                    .iter()
                    .map(|attempt| self.failed_rule(attempt, &node.conclusion)),
            );
        }
        if children.is_empty() {
            node.remarks
                .push("No fact states it, and no rule could give it.".into());
        }
        Ok((node, children))
    }

    /// For each rule, the attempts that got furthest.
    pub(super) fn failed_attempts(&mut self, goal: &Goal, node: &mut Node) -> Vec<Attempt> {
        let fails = |record: &Record, attempt: &Attempt| {
            let has_fault = |rule| record.fault(rule).is_some();
            attempt.instance().is_none_or(has_fault) || record.is_passed_over(attempt)
        };
        let each = if self.request.full {
            usize::MAX
        } else {
            LOOKED_AT
        };
        let (mut attempts, is_cut) = self.record.attempts(goal, &Wanted { each, test: &fails });
        let program = self.record.program();
        let progress = |attempt: &Attempt| match attempt {
            Attempt::Instance(..) => usize::MAX,
            Attempt::Missing(binding, _) | Attempt::Refused(binding, _) => binding.progress(),
        };
        attempts.sort_by_key(|attempt| (attempt.at(program), std::cmp::Reverse(progress(attempt))));
        let shown = if self.bounds.children == usize::MAX {
            usize::MAX
        } else {
            SHOWN
        };
        let kept: Vec<Attempt> = attempts
            .chunk_by(|one, other| one.at(program) == other.at(program))
            .flat_map(|same| same.iter().take(shown).cloned())
            .collect();
        if is_cut || kept.len() < attempts.len() {
            let left = format!(
                "{}{}",
                if is_cut { "over " } else { "" },
                count(attempts.len() - kept.len(), "more way")
            );
            node.remarks.push(format!(
                "The rules fail in {left}, which are left out: use --full."
            ));
        }
        kept
    }

    pub(super) fn failed_rule(&mut self, attempt: &Attempt, conclusion: &str) -> Branch {
        let mut node = Node::new(Role::FailedRule, conclusion.into());
        node.rules.push(self.cite(attempt));
        let (remark, child) = match attempt {
            Attempt::Refused(binding, position) => {
                let program = self.record.program();
                let written = program
                    .texts
                    .get(program.rules[binding.rule].spans[*position].clone())
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" ");
                let written = brief(Escaped(&written), 400);
                let condition = &program.rules[binding.rule].body[*position];
                let in_figures = binding.step(condition, program);
                let values = in_figures
                    .filter(|_| matches!(condition, Condition::Compare(..)))
                    .unwrap_or_else(|| binding.condition(*position, program));
                (
                    if written == values {
                        format!("{written} does not hold.")
                    } else {
                        format!("{written} does not hold: here it is {values}.")
                    },
                    None,
                )
            }
            Attempt::Missing(_, premise) => self.needs(premise),
            Attempt::Instance(rule, _) => match self.record.fault(rule) {
                Some(Fault::Guard(guard)) => {
                    let text = self.record.text(guard.literal);
                    let remark = match guard.thrust {
                        Thrust::Undercut => format!("It assumes not {text}, but {text} is true."),
                        Thrust::Rebuttal => format!("The opposite, {text}, is true."),
                        Thrust::Denial => "Its conclusion violates a denial.".into(),
                    };
                    (
                        remark,
                        Some(Branch::Move(
                            self.link(guard.thrust, guard.target),
                            self.proof_of(guard.literal),
                        )),
                    )
                }
                Some(fault) => self.needs(&self.record.goal(fault.literal())),
                None => (
                    "It is a choice, and is not chosen in this model.".into(),
                    None,
                ),
            },
        };
        node.remarks.push(remark);
        Branch::Made(Box::new(node), Vec::from_iter(child))
    }

    fn needs(&mut self, premise: &Goal) -> (String, Option<Branch>) {
        let text = self.record.goal_text(premise);
        let is_assumed = self
            .record
            .literal(premise)
            .is_some_and(|literal| self.record.is_assumed(literal));
        if premise.predicate == Program::UNIVERSE {
            (
                "A variable's value lies outside the terms of the program and the queries.".into(),
                None,
            )
        } else if !is_assumed
            && self
                .record
                .program()
                .predicate(premise.predicate)
                .hidden
                .is_none()
            && self
                .record
                .attempts(
                    premise,
                    &Wanted {
                        each: 1,
                        test: &|_, _| true,
                    },
                )
                .0
                .is_empty()
        {
            let wording = self
                .wording(premise)
                .map(|words| format!(" ({words})"))
                .unwrap_or_default();
            (
                format!("It needs {text}{wording}, which no fact states and no rule gives."),
                None,
            )
        } else {
            (
                format!("It needs {text}, which is false."),
                Some(Branch::Move(None, Move::WhyNot(premise.clone()))),
            )
        }
    }

    fn open_rule(&mut self, attempt: &Attempt) -> Branch {
        let rule = attempt.instance().expect("only an instance can be open");
        let mut node = Node::new(Role::OpenRule, self.record.text(rule.head));
        let mut children = Vec::new();
        node.rules.push(self.cite(attempt));
        if attempt.is_choice(self.record.program()) {
            node.remarks
                .push("It is a choice, which each model makes for itself.".into());
        }
        for doubt in self.record.doubts(rule) {
            let literal = doubt.literal();
            let text = self.record.text(doubt.literal());
            let state = match self.record.verdict(literal) {
                Verdict::False => {
                    "is false, but not by an attack that this game lets the proponent use".into()
                }
                verdict => format!("is {verdict}"),
            };
            let remark = match doubt {
                Fault::Premise(_) => format!("It needs {text}, which {state}."),
                Fault::Guard(guard) => match guard.thrust {
                    Thrust::Undercut => format!("It assumes not {text}, and {text} {state}."),
                    Thrust::Rebuttal => {
                        format!("It is open to a rebuttal by {text}, which {state}.")
                    }
                    Thrust::Denial => format!("It is open to attack by a denial, which {state}."),
                },
            };
            if children.len() < self.bounds.children {
                node.remarks.push(remark);
            }
            children.push(Branch::Move(None, Move::WhyNot(self.record.goal(literal))));
        }
        Branch::Made(Box::new(node), children)
    }
}
