//! The ways to argue for a beaten literal. Each runs down from it to an instance that a won guard
//! answers.

use std::collections::HashSet;

use disputa_cert_format::internal::LiteralId;
use disputa_check::internal::NEVER;

use crate::explain::attempts::{Attempt, Goal, Wanted};
use crate::explain::record::{Guard, Record};
use crate::solve::catalogue::Written;

/// How many rules the search for the attackers of one literal looks at, unless nothing may be cut.
const SEARCH: usize = 2_000;

#[derive(Default)]
pub struct Attacks {
    tried: Vec<Tried>,
    answered: Vec<Answered>,
    pub is_cut: bool,
    /// The literals on the way that a choice could have given.
    pub unchosen: Vec<LiteralId>,
}

struct Tried {
    attempt: Attempt,
    /// The place of the attempt that needed it.
    parent: Option<usize>,
}

struct Answered {
    place: usize,
    by: Guard,
}

impl Attacks {
    pub fn search(record: &mut Record, literal: LiteralId, is_full: bool) -> Attacks {
        let mut attacks = Attacks::default();
        let limit = if is_full { 100 * SEARCH } else { SEARCH };
        let could_argue = Wanted {
            each: limit,
            test: &|_, attempt| !matches!(attempt, Attempt::Refused(..)),
        };
        let mut goals = vec![(record.goal(literal), None)];
        let mut seen = HashSet::new();
        while let Some((goal, parent)) = goals.pop() {
            if !seen.insert(goal.clone()) {
                continue;
            }
            let root = parent.is_none().then_some(literal);
            let (attempts, is_cut) = match root {
                Some(root) if record.is_denied(root) => {
                    (record.instances(root, limit, &|_, _| true), false)
                }
                _ => record.attempts(&goal, &could_argue),
            };
            attacks.is_cut |= is_cut;
            if attacks.tried.len() >= limit {
                attacks.is_cut = true;
                continue;
            }
            let before = goals.len();
            for attempt in attempts {
                let place = attacks.tried.len();
                if let Some(by) = attempt
                    .instance()
                    .and_then(|rule| answer(record, rule, root))
                {
                    attacks.answered.push(Answered { place, by });
                } else if let Some(rule) = attempt
                    .instance()
                    .filter(|_| record.is_passed_over(&attempt))
                {
                    attacks.unchosen.push(rule.head);
                } else if let Some(premise) = weakest_premise(record, &attempt) {
                    goals.push((premise, Some(place)));
                }
                attacks.tried.push(Tried { attempt, parent });
            }
            // So that they leave the stack in the order of the rules.
            goals[before..].reverse();
        }
        attacks
    }

    pub fn count(&self) -> usize {
        self.answered.len()
    }

    /// The rules of one attack, from its conclusion down to the one that is answered.
    pub fn path(&self, number: usize) -> Vec<&Attempt> {
        let last = self.answered[number].place;
        let places = std::iter::successors(Some(last), |&place| self.tried[place].parent);
        let mut path: Vec<&Attempt> = places.map(|place| &self.tried[place].attempt).collect();
        path.reverse();
        path
    }

    pub fn answer(&self, number: usize) -> Guard {
        self.answered[number].by
    }
}

/// At the root, the head of a denial stands for `!L`, which is beaten at a step of its own.
fn answer(record: &Record, rule: &Written, root: Option<LiteralId>) -> Option<Guard> {
    let head = root.unwrap_or(rule.head);
    earliest_guard(record, head, rule)
        .or_else(|| earliest_guard(record, rule.head, rule).filter(|_| record.is_denied(head)))
}

/// It is won before the head is beaten, so no dialogue goes round.
fn earliest_guard(record: &Record, head: LiteralId, rule: &Written) -> Option<Guard> {
    let before = if record.is_overlaid(head) {
        NEVER
    } else {
        record.label(head).beaten
    };
    record
        .guards(head, &rule.body, record.game.opponent)
        .into_iter()
        .min_by_key(|guard| record.label(guard.literal).won)
        .filter(|guard| record.label(guard.literal).won < before)
}

/// An attempt that no guard answers falls with a premise: the one that is missing, or was beaten
/// first.
fn weakest_premise(record: &Record, attempt: &Attempt) -> Option<Goal> {
    match attempt {
        Attempt::Missing(_, premise) => Some(premise.clone()),
        Attempt::Instance(rule, _) => {
            let premises = rule.body.iter().filter(|part| !part.negated);
            let premise = premises
                .min_by_key(|part| record.label(part.literal).beaten)?
                .literal;
            (!record.is_assumed(premise)).then(|| record.goal(premise))
        }
        Attempt::Refused(..) => None,
    }
}
