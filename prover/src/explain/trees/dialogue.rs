//! The dialogue tree that a strategy stands for. Attackers that fall to the same answer are merged.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use disputa_cert_format::internal::LiteralId;
use disputa_check::internal::NEVER;

use super::moves::{Branch, Expansion, Move};
use super::unfolder::Unfolder;
use crate::explain::document::{Node, Role, count, list};
use crate::explain::reasons::Attacks;
use crate::explain::record::Guard;
use crate::solve::catalogue::{Thrust, Written};

impl Unfolder<'_> {
    /// Adds the rules that derive some won literals to an argument. Returns them.
    fn derive(
        &mut self,
        node: &mut Node,
        literals: impl DoubleEndedIterator<Item = LiteralId>,
    ) -> Vec<Written> {
        let mut stack: Vec<LiteralId> = literals.rev().collect();
        let mut seen = HashSet::new();
        let mut rules = Vec::new();
        while let Some(literal) = stack.pop() {
            if !seen.insert(literal) {
                continue;
            }
            if node.rules.len() >= self.bounds.rules {
                let rest = self.record.text(literal);
                node.remarks.push(format!(
                    "The rules from {rest} on are left out, with their attackers: {}.",
                    self.advice(&rest)
                ));
                break;
            }
            let Some(attempt) = self.record.derivation(literal) else {
                continue;
            };
            self.add_rule(node, &attempt);
            if let Some(rule) = attempt.instance() {
                let mut premises: Vec<LiteralId> = rule.premises().collect();
                if self.record.role(rule.head).is_some() && premises.len() > self.bounds.tuples {
                    let left = premises.drain(self.bounds.tuples..).count();
                    node.remarks.push(format!("The rules for {left} of those are left out, with their attackers: use --full."));
                }
                stack.extend(premises.into_iter().rev());
                rules.push(rule.clone());
            }
        }
        rules
    }

    pub fn prove(&mut self, literal: LiteralId) -> Expansion {
        let mut node = self.node(Role::Proponent, literal);
        let rules = self.derive(&mut node, [literal].into_iter());
        let mut seen = HashSet::new();
        let mut children = Vec::new();
        let mut unopposed = Vec::new();
        let mut assumed = Vec::new();
        let mut unchosen = BTreeSet::new();
        let guards: Vec<Guard> = rules
            .iter()
            .flat_map(|rule| {
                self.record
                    .guards(rule.head, &rule.body, self.record.game.proponent)
            })
            .collect();
        for guard in guards
            .into_iter()
            .filter(|guard| seen.insert(guard.literal))
        {
            if self.record.is_assumed(guard.literal) {
                assumed.push(self.record.text(guard.literal));
                continue;
            }
            let attacks = self.attackers(guard);
            let is_cut = self.attacks[&guard.literal].is_cut;
            let passed_over = &self.attacks[&guard.literal].unchosen;
            let is_unopposed = attacks.is_empty() && !is_cut && passed_over.is_empty();
            unchosen.extend(passed_over.iter().map(|&literal| self.record.text(literal)));
            if self.record.role(guard.literal).is_some() {
                self.add_account(&mut node, &self.record.goal(guard.literal));
            } else if is_unopposed && guard.thrust == Thrust::Undercut {
                unopposed.push(self.record.text(guard.literal));
            }
            if is_cut {
                let text = self.record.text(guard.literal);
                node.remarks.push(format!(
                    "Some ways to argue for {text} are left out: {}.",
                    self.advice(&text)
                ));
            }
            children.extend(attacks);
        }
        if !unopposed.is_empty() {
            node.remarks.push(format!(
                "Nothing argues for {}.",
                list(unopposed.into_iter(), self.bounds.rules)
            ));
        }
        if !unchosen.is_empty() {
            node.remarks.push(format!(
                "Not chosen: {}.",
                list(unchosen.into_iter(), self.bounds.rules)
            ));
        }
        if !assumed.is_empty() {
            node.remarks.push(format!(
                "Assumed false, as no consistent set refutes it: {}.",
                list(assumed.into_iter(), self.bounds.rules)
            ));
        }
        (node, children)
    }

    /// The opponent's moves for a beaten guard.
    pub fn attackers(&mut self, guard: Guard) -> Vec<Branch> {
        if !self.attacks.contains_key(&guard.literal) {
            let attacks = Attacks::search(&mut self.record, guard.literal, self.request.full);
            self.attacks.insert(guard.literal, Rc::new(attacks));
        }
        let moves = (0..self.attacks[&guard.literal].count())
            .map(|number| Move::Oppose(guard.literal, number));
        moves
            .map(|own| Branch::Move(self.link(guard.thrust, guard.target), own))
            .collect()
    }

    pub fn oppose(&mut self, literal: LiteralId, number: usize) -> Expansion {
        let attacks = self.attacks[&literal].clone();
        let mut node = self.node(Role::Opponent, literal);
        let guard = attacks.answer(number);
        let mut path = attacks.path(number);
        if path.len() > self.bounds.rules {
            let skipped = path.drain(self.bounds.rules - 1..path.len() - 1).count();
            node.remarks.push(format!(
                "{} before the last left out: use --full.",
                count(skipped, "rule")
            ));
        }
        for attempt in &path {
            self.add_rule(&mut node, attempt);
        }
        let heads: Vec<LiteralId> = path
            .iter()
            .filter_map(|attempt| Some(attempt.instance()?.head))
            .collect();
        let premises = path
            .iter()
            .filter_map(|attempt| attempt.instance())
            .flat_map(|rule| &rule.body)
            .filter(|part| !part.negated);
        let won: Vec<LiteralId> = premises
            .map(|part| part.literal)
            .filter(|&premise| !heads.contains(&premise) && self.record.label(premise).won != NEVER)
            .collect();
        self.derive(&mut node, won.into_iter());
        (
            node,
            vec![Branch::Move(
                self.link(guard.thrust, guard.target),
                Move::Prove(guard.literal),
            )],
        )
    }
}
