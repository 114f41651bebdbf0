//! The patterns that the queries call, as in tabling.

use std::rc::Rc;

use disputa_cert_format::internal::{Condition, PredicateId, Rows, Rule, TermId, narrow};

use super::chains::Chains;
use super::compile::Plan;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CallId(pub u32);

/// The patterns of one predicate that are ground in the same places.
pub struct Call {
    pub predicate: PredicateId,
    pub ground: Box<[bool]>,
    /// Made when the first pattern is answered.
    pub(super) answerers: Option<Rc<Answerers>>,
}

/// The plans of a predicate's rules, and its ground rules by the hash of the pattern that each head matches.
#[derive(Default)]
pub(super) struct Answerers {
    pub plans: Vec<Rc<Plan>>,
    pub ground_rules: Chains,
}

pub struct Calls {
    pub calls: Vec<Call>,
    /// Each is tagged with its call.
    pub patterns: Rows,
    by_predicate: Vec<Vec<CallId>>,
    /// Every literal of the predicate is covered.
    open: Vec<bool>,
    /// The predicates' arguments that some head computes. A pattern there would filter, and save nothing.
    computed: std::collections::HashSet<(PredicateId, usize)>,
    key: Vec<TermId>,
}

impl Call {
    /// For each rule with variables, the order of its join.
    pub fn orders(&self) -> impl Iterator<Item = u32> {
        self.answerers
            .iter()
            .flat_map(|answerers| &answerers.plans)
            .flat_map(|plan| plan.order.iter().copied())
    }

    pub fn project<'a>(&'a self, arguments: &'a [TermId]) -> impl Iterator<Item = TermId> + 'a {
        arguments
            .iter()
            .zip(&self.ground)
            .filter_map(|(&term, &ground)| ground.then_some(term))
    }
}

impl Calls {
    pub(super) fn new(predicates: usize, rules: &[Rule]) -> Calls {
        let mut computed = std::collections::HashSet::new();
        for rule in rules {
            let mut results = vec![false; rule.variables.len()];
            for condition in &rule.body {
                if let Condition::Compute(result, ..) = condition {
                    results[result.index()] = true;
                }
            }
            let columns = rule
                .head
                .arguments
                .iter()
                .enumerate()
                .filter(|(_, a)| a.variable().is_some_and(|v| results[v.index()]));
            computed.extend(columns.map(|(column, _)| (rule.head.predicate, column)));
        }
        let (by_predicate, open) = (vec![Vec::new(); predicates], vec![false; predicates]);
        Calls {
            calls: Vec::new(),
            patterns: Rows::default(),
            by_predicate,
            open,
            computed,
            key: Vec::new(),
        }
    }

    pub fn get(&self, call: CallId) -> &Call {
        &self.calls[call.0 as usize]
    }

    /// The call that passes down as many of the `known` arguments as are of use.
    pub(super) fn call(
        &mut self,
        predicate: PredicateId,
        known: impl Iterator<Item = bool>,
    ) -> CallId {
        let useful =
            |(column, known): (usize, bool)| known && !self.computed.contains(&(predicate, column));
        let ground: Box<[bool]> = known.enumerate().map(useful).collect();
        let existing = self.by_predicate[predicate.index()]
            .iter()
            .find(|&&call| self.get(call).ground == ground);
        existing.copied().unwrap_or_else(|| {
            let call = CallId(narrow(self.calls.len()));
            self.calls.push(Call {
                predicate,
                ground,
                answerers: None,
            });
            self.by_predicate[predicate.index()].push(call);
            call
        })
    }

    #[inline]
    pub fn is_open(&self, predicate: PredicateId) -> bool {
        self.open[predicate.index()]
    }

    /// Adds a pattern, unless one covers it. Only the call's ground places of `arguments` are read.
    pub(super) fn demand(&mut self, id: CallId, arguments: &[TermId]) {
        let (call, mut key) = (&self.calls[id.0 as usize], std::mem::take(&mut self.key));
        let is_wider = |other: &Call| {
            other
                .ground
                .iter()
                .zip(&call.ground)
                .all(|(other, own)| other <= own)
        };
        if !self.is_covered(call.predicate, arguments, is_wider, &mut key) {
            key.clear();
            key.extend(call.project(arguments));
            self.patterns.intern(id.0, &key);
            self.open[call.predicate.index()] = key.is_empty();
        }
        self.key = key;
    }

    fn is_covered(
        &self,
        predicate: PredicateId,
        arguments: &[TermId],
        admits: impl Fn(&Call) -> bool,
        key: &mut Vec<TermId>,
    ) -> bool {
        self.is_open(predicate)
            || self.by_predicate[predicate.index()]
                .iter()
                .filter(|&&id| admits(self.get(id)))
                .any(|&id| {
                    key.clear();
                    key.extend(self.get(id).project(arguments));
                    self.patterns.find(id.0, key).is_some()
                })
    }

    pub fn covers(&self, predicate: PredicateId, arguments: &[TermId]) -> bool {
        self.is_covered(predicate, arguments, |_| true, &mut Vec::new())
    }

    pub fn of(&self, predicate: PredicateId) -> &[CallId] {
        &self.by_predicate[predicate.index()]
    }
}
