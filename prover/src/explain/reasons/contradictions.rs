//! Traces a literal that is both true and false to the contradiction that it rests on.

use std::collections::HashSet;

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{LiteralId, Program};

use crate::explain::attempts::Attempt;
use crate::explain::record::Record;
use crate::solve::catalogue::{Thrust, Written};

/// How many literals the search looks at.
const SEARCH: usize = 20_000;

impl Record {
    /// The contradiction that a literal which is both true and false rests on, as a sentence.
    pub fn describe_contradiction(&mut self, literal: LiteralId) -> Option<String> {
        let mut stack = vec![literal];
        let mut seen = HashSet::new();
        while let Some(own) = stack.pop() {
            if !seen.insert(own) || seen.len() > SEARCH {
                continue;
            }
            let rivals = self
                .guards(own, &[], self.falsity())
                .into_iter()
                .find(|guard| self.verdict(guard.literal).is_true());
            let lead = if own == literal {
                "It is part of a contradiction"
            } else {
                "It rests on a contradiction"
            };
            match rivals {
                Some(rival) if rival.thrust == Thrust::Rebuttal => {
                    return Some(format!(
                        "{lead}: {} and {} are both true.",
                        self.text(own),
                        self.text(rival.literal)
                    ));
                }
                Some(_) if self.predicate(own) == Program::FALSE => {
                    return Some(format!("{lead}: a denial is violated."));
                }
                Some(_) => {
                    return Some(format!(
                        "{lead}: {} is true, and violates a denial.",
                        self.text(own)
                    ));
                }
                None => {}
            }
            let is_sound = |record: &Record, rule: &Written| {
                rule.body
                    .iter()
                    .all(|part| part.negated || record.verdict(part.literal).is_true())
            };
            let attempts = self
                .derivation(own)
                .filter(|_| !self.lists_arguments())
                .map_or_else(
                    || self.instances(own, 8, &is_sound),
                    |attempt| vec![attempt],
                );
            let used = attempts
                .iter()
                .filter_map(Attempt::instance)
                .flat_map(|rule| &rule.body)
                .map(|part| part.literal);
            stack.extend(used.filter(|&used| self.verdict(used) == Verdict::Both));
        }
        self.lists_arguments().then(|| "It has a justified argument, and justified arguments attack all its arguments: this game lets arguments that attack each other both win.".into())
    }
}
