//! The patterns that the queries call, as in tabling.

use std::collections::HashMap;

use disputa_cert_format::internal::{Condition, PredicateId, Rows, Rule, TermId, narrow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CallId(pub u32);

/// The patterns of one predicate that are ground in the same places.
pub struct Call {
    predicate: PredicateId,
    ground: Box<[bool]>,
    orders: Vec<u32>,
}

/// Whether a recursion is called with terms that are computed from its own pattern. Each way ends
/// for some programs where the other does not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// No, so a query ends whenever the whole model does.
    Wary,
    /// Yes, as in Prolog.
    Eager,
}

pub struct Calls {
    calls: Vec<Call>,
    patterns: Rows,
    by_predicate: Vec<Vec<CallId>>,
    /// Every literal of the predicate is covered.
    open: Vec<bool>,
    /// The predicates' arguments that some head computes. A pattern there mostly filters, and saves
    /// nothing. With each, whether such a rule recurs.
    computed: HashMap<(PredicateId, usize), bool>,
    passing: Passing,
    /// To be eager would have made a difference.
    has_withheld: bool,
    /// Scratch space for a pattern.
    key: Vec<TermId>,
}

impl Call {
    pub fn predicate(&self) -> PredicateId {
        self.predicate
    }

    pub fn ground(&self) -> &[bool] {
        &self.ground
    }

    pub fn has_key(&self) -> bool {
        self.ground.contains(&true)
    }

    /// For each rule with variables, the order of its join.
    pub fn orders(&self) -> &[u32] {
        &self.orders
    }

    pub fn project<'a>(&'a self, arguments: &'a [TermId]) -> impl Iterator<Item = TermId> + 'a {
        arguments
            .iter()
            .zip(&self.ground)
            .filter_map(|(&term, &ground)| ground.then_some(term))
    }
}

impl Calls {
    pub(super) fn new(
        predicates: usize,
        rules: &[Rule],
        passing: Passing,
        recurs: impl Fn(&Rule) -> bool,
    ) -> Calls {
        Calls {
            calls: Vec::new(),
            patterns: Rows::default(),
            by_predicate: vec![Vec::new(); predicates],
            open: vec![false; predicates],
            computed: computed_arguments(rules, recurs),
            passing,
            has_withheld: false,
            key: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.calls.len()
    }

    /// Each is tagged with its call.
    pub fn patterns(&self) -> &Rows {
        &self.patterns
    }

    pub(super) fn add_order(&mut self, call: CallId, order: &[u32]) {
        self.calls[call.0 as usize].orders.extend(order);
    }

    pub fn get(&self, call: CallId) -> &Call {
        &self.calls[call.0 as usize]
    }

    pub fn of_pattern(&self, pattern: u32) -> &Call {
        self.get(CallId(self.patterns.tag(pattern)))
    }

    /// To be asked where a recursion could be given a computed term.
    pub(super) fn passes_computed(&mut self) -> bool {
        self.has_withheld |= self.passing == Passing::Wary;
        self.passing == Passing::Eager
    }

    #[inline]
    pub(super) fn has_withheld(&self) -> bool {
        self.has_withheld
    }

    /// The call that passes down as many of the `known` arguments as are of use.
    pub(super) fn call(
        &mut self,
        predicate: PredicateId,
        known: impl Iterator<Item = bool>,
    ) -> CallId {
        let useful = |(column, known): (usize, bool)| {
            known
                && self
                    .computed
                    .get(&(predicate, column))
                    .copied()
                    .is_none_or(|recurs| recurs && self.passes_computed())
        };
        let ground: Box<[bool]> = known.enumerate().map(useful).collect();
        let existing = self.by_predicate[predicate.index()]
            .iter()
            .find(|&&call| self.get(call).ground == ground);
        existing.copied().unwrap_or_else(|| {
            let call = CallId(narrow(self.calls.len()));
            self.calls.push(Call {
                predicate,
                ground,
                orders: Vec::new(),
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
        let call = &self.calls[id.0 as usize];
        let mut key = std::mem::take(&mut self.key);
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

fn computed_arguments(
    rules: &[Rule],
    recurs: impl Fn(&Rule) -> bool,
) -> HashMap<(PredicateId, usize), bool> {
    let mut computed = HashMap::new();
    for rule in rules {
        let mut is_result = vec![false; rule.variables.len()];
        for condition in &rule.body {
            if let Condition::Compute(result, ..) | Condition::Call(result, ..) = condition {
                is_result[result.index()] = true;
            }
        }
        for (column, argument) in rule.head.arguments.iter().enumerate().skip(rule.head.given) {
            if argument
                .variable()
                .is_some_and(|variable| is_result[variable.index()])
            {
                *computed.entry((rule.head.predicate, column)).or_default() |= recurs(rule);
            }
        }
    }
    computed
}
