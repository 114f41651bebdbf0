//! The dialogue tree that a strategy stands for. Attackers that fall to the same answer are merged.

use std::collections::HashSet;
use std::rc::Rc;

use disputa_cert_format::internal::LiteralId;
use disputa_check::internal::NEVER;

use super::attempts::{Attempt, Goal, Wanted};
use super::document::{Link, Node, Role, count, list};
use super::record::{Guard, Record};
use super::unfold::{Branch, Expansion, Move, Unfolder};
use crate::solve::catalogue::{Thrust, Written};

/// How many rules the search for the attackers of one literal looks at, unless nothing may be cut.
const SEARCH: usize = 2_000;

/// The ways to argue for a beaten literal. Each runs down from it to an instance that a won guard answers.
#[derive(Default)]
pub struct Attacks {
    /// Each rule that was tried, and the one that needed it.
    tried: Vec<(Attempt, Option<usize>)>,
    answers: Vec<(usize, Guard)>,
    is_cut: bool,
}

impl Record {
    /// The instance that wins a literal.
    pub fn derivation(&mut self, literal: LiteralId) -> Option<Attempt> {
        let step = self.label(literal).won;
        let wins = |record: &Record, rule: &Written| {
            rule.body
                .iter()
                .all(|part| part.negated || record.label(part.literal).won < step)
                && record
                    .guards(rule.head, &rule.body, record.game.proponent)
                    .iter()
                    .all(|guard| record.label(guard.literal).beaten < step)
        };
        self.instances(literal, 1, &wins).into_iter().next()
    }

    /// The earliest guard that answers an instance. It is won before the head is beaten, so no dialogue goes round.
    fn answer(&self, rule: &Written) -> Option<Guard> {
        let before = if self.is_overlaid(rule.head) {
            NEVER
        } else {
            self.label(rule.head).beaten
        };
        let guards = self
            .guards(rule.head, &rule.body, self.game.opponent)
            .into_iter();
        guards
            .min_by_key(|guard| self.label(guard.literal).won)
            .filter(|guard| self.label(guard.literal).won < before)
    }

    pub fn link(&self, thrust: Thrust, target: LiteralId) -> Option<Link> {
        Some(Link::Attack(thrust, self.text(target)))
    }
}

impl Unfolder<'_> {
    /// The move that shows a true literal.
    pub fn proof_of(&mut self, literal: LiteralId) -> Move {
        let listed = self
            .listed
            .as_ref()
            .and_then(|listed| listed.best_for(literal, &self.record));
        listed.map_or(Move::Prove(literal), |argument| {
            Move::Listed(Role::Proponent, argument)
        })
    }

    /// Adds the rules that derive some won literals to an argument. Returns them.
    fn derive(
        &mut self,
        node: &mut Node,
        literals: impl DoubleEndedIterator<Item = LiteralId>,
    ) -> Vec<Written> {
        let (mut stack, mut seen, mut rules): (Vec<LiteralId>, _, _) =
            (literals.rev().collect(), HashSet::new(), Vec::new());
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
            rules.extend(attempt.instance().cloned());
            stack.extend(
                attempt
                    .instance()
                    .iter()
                    .flat_map(|rule| rule.body.iter().rev())
                    .filter(|part| !part.negated)
                    .map(|part| part.literal),
            );
        }
        rules
    }

    pub fn add_rule(&self, node: &mut Node, attempt: &Attempt) {
        node.rules.push(self.cite(attempt));
        let Some(rule) = attempt.instance() else {
            return;
        };
        node.facts
            .extend(rule.body.is_empty().then(|| self.record.text(rule.head)));
        node.assumptions.extend(
            rule.body
                .iter()
                .filter(|part| part.negated)
                .map(|part| self.record.text(part.literal)),
        );
    }

    pub fn prove(&mut self, literal: LiteralId) -> Expansion {
        let mut node = self.node(Role::Proponent, literal);
        let rules = self.derive(&mut node, [literal].into_iter());
        let mut seen = HashSet::new();
        let mut children = Vec::new();
        let mut unopposed = Vec::new();
        let mut assumed = Vec::new();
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
            unopposed.extend(
                (attacks.is_empty() && !is_cut && guard.thrust == Thrust::Undercut)
                    .then(|| self.record.text(guard.literal)),
            );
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
            let attacks = self.search(guard.literal);
            self.attacks.insert(guard.literal, Rc::new(attacks));
        }
        let moves = (0..self.attacks[&guard.literal].answers.len())
            .map(|number| Move::Oppose(guard.literal, number));
        moves
            .map(|own| Branch::Move(self.record.link(guard.thrust, guard.target), own))
            .collect()
    }

    fn search(&mut self, literal: LiteralId) -> Attacks {
        let mut attacks = Attacks::default();
        let record = &mut self.record;
        let limit = if self.request.full {
            100 * SEARCH
        } else {
            SEARCH
        };
        let could_argue = |_: &Record, attempt: &Attempt| !matches!(attempt, Attempt::Refused(..));
        let (mut goals, mut seen): (Vec<(Goal, Option<usize>)>, _) =
            (vec![(record.goal(literal), None)], HashSet::new());
        while let Some((goal, parent)) = goals.pop() {
            if !seen.insert(goal.clone()) {
                continue;
            }
            let (attempts, is_cut) = match parent.is_none() && record.is_hidden(literal) {
                true => (record.instances(literal, limit, &|_, _| true), false),
                false => record.attempts(
                    &goal,
                    &Wanted {
                        each: limit,
                        test: &could_argue,
                    },
                ),
            };
            attacks.is_cut |= is_cut || attacks.tried.len() >= limit;
            let before = goals.len();
            for attempt in attempts.into_iter().take(if attacks.tried.len() < limit {
                usize::MAX
            } else {
                0
            }) {
                let place = attacks.tried.len();
                match &attempt {
                    Attempt::Missing(_, premise) => goals.push((premise.clone(), Some(place))),
                    Attempt::Instance(rule, _) => {
                        // The head of a denial stands for `!L`, which is beaten at a step of its own.
                        let own = Written {
                            head: if parent.is_none() { literal } else { rule.head },
                            ..rule.clone()
                        };
                        let answer = record
                            .answer(&own)
                            .or_else(|| record.answer(rule).filter(|_| record.is_hidden(own.head)));
                        let premises = rule
                            .body
                            .iter()
                            .filter(|part| !part.negated)
                            .map(|part| part.literal);
                        match (
                            answer,
                            premises.min_by_key(|&premise| record.label(premise).beaten),
                        ) {
                            (Some(guard), _) => attacks.answers.push((place, guard)),
                            (None, Some(premise)) if !record.is_assumed(premise) => {
                                goals.push((record.goal(premise), Some(place)))
                            }
                            (None, _) => {}
                        }
                    }
                    Attempt::Refused(..) => {}
                }
                attacks.tried.push((attempt, parent));
            }
            goals[before..].reverse();
        }
        attacks
    }

    pub fn oppose(&mut self, literal: LiteralId, number: usize) -> Expansion {
        let attacks = self.attacks[&literal].clone();
        let mut node = self.node(Role::Opponent, literal);
        let (last, guard) = attacks.answers[number];
        let mut path: Vec<&Attempt> =
            std::iter::successors(Some(last), |&place| attacks.tried[place].1)
                .map(|place| &attacks.tried[place].0)
                .collect();
        path.reverse();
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
            .filter(|&l| !heads.contains(&l) && self.record.label(l).won != NEVER)
            .collect();
        self.derive(&mut node, won.into_iter());
        (
            node,
            vec![Branch::Move(
                self.record.link(guard.thrust, guard.target),
                Move::Prove(guard.literal),
            )],
        )
    }
}
