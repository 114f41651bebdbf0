//! Whether a call can be answered without looking a table up by something that is no key.

use std::collections::HashSet;

use disputa_cert_format::internal::{Atom, Condition, Operand, PredicateId, Rule, Shape, TermId};

use super::schedule::Schedule;

/// A predicate, and which of its arguments are known.
type Mode = (PredicateId, Vec<bool>);

/// What has been found so far. A call counts as possible until one of its rules has no order.
#[derive(Default)]
pub struct Modes {
    impossible: HashSet<Mode>,
    possible: HashSet<Mode>,
}

pub struct Inquiry<'a> {
    pub rules: &'a [Rule],
    pub schedule: &'a Schedule<'a>,
    pub zero: TermId,
}

impl Modes {
    pub fn is_possible(&mut self, mode: Mode, inquiry: &Inquiry) -> bool {
        while !self.impossible.contains(&mode) && !self.possible.contains(&mode) {
            let mut supposed = HashSet::from([mode.clone()]);
            let mut pending = vec![mode.clone()];
            let mut has_failed = false;
            while let Some(own) = pending.pop() {
                match self.needs(&own, inquiry) {
                    Some(needs) => {
                        let is_new = |need: &Mode| {
                            !self.possible.contains(need) && supposed.insert(need.clone())
                        };
                        pending.extend(needs.into_iter().filter(is_new));
                    }
                    None => has_failed |= self.impossible.insert(own),
                }
            }
            if !has_failed {
                self.possible.extend(supposed);
            }
        }
        self.possible.contains(&mode)
    }

    /// The calls that a call makes, if it can do with those that are not known to be impossible.
    fn needs(&self, (predicate, known): &Mode, inquiry: &Inquiry) -> Option<Vec<Mode>> {
        if let Some(reach) = inquiry.schedule.reach(*predicate) {
            reach.narrow(known)?;
        }
        let mut needs = Vec::new();
        for &number in inquiry.schedule.rules_for(*predicate) {
            self.join(
                &inquiry.rules[number as usize],
                known,
                inquiry.zero,
                &mut needs,
            )?;
        }
        Some(needs)
    }

    /// To know more never makes a call impossible, so any condition that can be taken may be.
    fn join(&self, rule: &Rule, given: &[bool], zero: TermId, needs: &mut Vec<Mode>) -> Option<()> {
        let mut bound = vec![false; rule.variables.len()];
        for (operand, _) in rule
            .head
            .arguments
            .iter()
            .zip(given)
            .filter(|(_, given)| **given)
        {
            if let Operand::Variable(variable) = operand {
                bound[variable.index()] = true;
            }
        }
        let mut left: Vec<&Condition> = rule.body.iter().collect();
        while !left.is_empty() {
            let before = left.len();
            left.retain(|&condition| {
                let mode = mode(condition, &bound);
                let is_ready = match condition {
                    Condition::Not(..) => {
                        condition.variables().iter().all(|own| bound[own.index()])
                    }
                    _ => condition.is_ready(&bound, zero),
                };
                if !is_ready
                    || mode
                        .as_ref()
                        .is_some_and(|own| self.impossible.contains(own))
                {
                    return true;
                }
                needs.extend(mode);
                for variable in condition.variables() {
                    bound[variable.index()] = true;
                }
                false
            });
            (left.len() < before).then_some(())?;
        }
        Some(())
    }
}

fn mode(condition: &Condition, bound: &[bool]) -> Option<Mode> {
    match condition {
        Condition::Holds(Atom {
            predicate,
            arguments,
            ..
        }) => Some((
            *predicate,
            arguments.iter().map(|own| own.is_known(bound)).collect(),
        )),
        Condition::Not(predicate, shapes) => Some((
            *predicate,
            shapes
                .iter()
                .map(|own| Shape::operand(own).is_some())
                .collect(),
        )),
        _ => None,
    }
}
