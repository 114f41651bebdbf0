//! The dialogue tree over listed arguments, in which no attackers are merged.

use super::moves::{Branch, Expansion, Move};
use super::unfolder::Unfolder;
use crate::error::Error;
use crate::explain::attempts::Attempt;
use crate::explain::document::{Role, count};
use crate::explain::reasons::Reply;

impl Unfolder<'_> {
    pub fn listed_move(&mut self, role: Role, argument: u32) -> Result<Expansion, Error> {
        let listed = self.listed.as_mut().expect("a listed move has its list");
        let replies = listed.replies(role, argument)?;
        let listed = self.listed.as_ref().expect("as above");
        let rules = listed
            .catalogue
            .rules_of(argument, self.bounds.rules.saturating_add(1));
        let rules: Vec<_> = rules.into_iter().cloned().collect();
        let mut node = self.node(role, rules[0].head);
        for rule in rules.iter().take(self.bounds.rules) {
            self.add_rule(&mut node, &Attempt::Instance(rule.clone(), None));
        }
        if rules.len() > self.bounds.rules {
            node.remarks.push(format!(
                "The rules after the first {} are left out: use --full.",
                count(self.bounds.rules, "rule")
            ));
        }
        if role == Role::Defensible && !replies.is_empty() {
            node.remarks
                .push("No justified argument answers the attack below.".into());
        }
        let branch = |Reply { role, attacker }| {
            Branch::Move(
                self.link(attacker.thrust, attacker.target),
                Move::Listed(role, attacker.argument),
            )
        };
        Ok((node, replies.into_iter().map(branch).collect()))
    }
}
