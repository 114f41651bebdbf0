//! The planner: an order in which to join a rule's body.

use std::collections::{BTreeSet, VecDeque};

use disputa_cert_format::internal::{Atom, Condition, Operand, Rule, TermId, Variable};

use super::costs::Costs;

/// Bodies are searched this far ahead, so that a vast one is planned in linear time.
const WINDOW: usize = 64;
/// And compound terms this far down.
const DEEPEST: usize = 3;

#[derive(Clone, Copy)]
struct Estimate {
    /// How many values a generator gives for each row so far.
    matches: f64,
    setup: f64,
}

impl Estimate {
    const FILTER: Estimate = Estimate::free(0.5);

    const fn free(matches: f64) -> Estimate {
        Estimate {
            matches,
            setup: 0.0,
        }
    }
}

#[derive(Clone)]
struct Partial<'a> {
    rule: &'a Rule,
    zero: TermId,
    bound: Vec<bool>,
    order: Vec<u32>,
    /// The literals and the intervals that are left.
    generators: VecDeque<usize>,
    /// The other conditions that are ready, and for each variable those that wait for it.
    ready: BTreeSet<usize>,
    waiting: Vec<Vec<usize>>,
    placed: Vec<bool>,
    /// The conditions whose results only the head and `not` need. They come last, when they cannot
    /// be wasted.
    late: Vec<bool>,
    hidden: Vec<bool>,
    /// For each variable that stands for a compound term, its arguments.
    parts: Vec<Option<&'a [Operand]>>,
    /// The divisions that must leave no remainder. Each waits for all that can do without it.
    wary: Vec<bool>,
    rows: f64,
    cost: f64,
}

fn known(atom: &Atom, bound: &[bool]) -> Vec<bool> {
    atom.arguments
        .iter()
        .map(|operand| {
            operand
                .variable()
                .is_none_or(|variable| bound[variable.index()])
        })
        .collect()
}

/// The positions of the conditions but those with `not`. With `explore`, each literal is tried as
/// the first.
pub fn plan(
    rule: &Rule,
    bound: &[bool],
    zero: TermId,
    explore: bool,
    costs: &mut Costs,
) -> Vec<u32> {
    let start = Partial::new(rule, bound, zero, costs);
    let mut best = start.clone().complete(costs);
    if !explore || !(2..=8).contains(&start.generators.len()) {
        return best.order;
    }
    for &first in start
        .generators
        .iter()
        .filter(|&&own| !start.is_hidden(own))
    {
        let mut other = start.clone();
        other.take_cheap(false);
        if let Some(estimate) = other.estimate(first, costs) {
            other.generate(first, estimate);
            other = other.complete(costs);
            if other.cost < best.cost {
                best = other;
            }
        }
    }
    best.order
}

/// The same with nothing given, where the premise at a position comes first.
pub fn plan_from(rule: &Rule, first: usize, zero: TermId, costs: &mut Costs) -> Vec<u32> {
    let mut start = Partial::new(rule, &vec![false; rule.variables.len()], zero, costs);
    start.generate(first, Estimate::free(1.0));
    start.complete(costs).order
}

impl<'a> Partial<'a> {
    fn new(rule: &'a Rule, bound: &[bool], zero: TermId, costs: &Costs) -> Self {
        let mut waiting = vec![Vec::new(); bound.len()];
        let mut ready = BTreeSet::new();
        let mut generators = VecDeque::new();
        let mut needed = bound.to_vec();
        let mut parts = vec![None; bound.len()];
        for condition in &rule.body {
            if let Condition::Compound(whole, _, own) = condition {
                parts[whole.index()] = Some(own.as_slice());
            }
        }
        let mut late = vec![false; rule.body.len()];
        // An expression's parts stand before it, and it stands before its use.
        for (position, condition) in rule.body.iter().enumerate().rev() {
            if let Condition::Compute(result, ..)
            | Condition::Call(result, ..)
            | Condition::Compound(result, ..)
            | Condition::Interval(result, ..) = condition
            {
                late[position] = !needed[result.index()];
            }
            match condition {
                Condition::Not(..) => continue,
                Condition::Holds(_) => generators.push_front(position),
                Condition::Interval(..) if !late[position] => generators.push_front(position),
                _ => {
                    for variable in condition.variables() {
                        waiting[variable.index()].push(position);
                    }
                    ready.extend(condition.is_ready(bound, zero).then_some(position));
                }
            }
            for variable in condition.variables() {
                needed[variable.index()] |= !late[position];
            }
        }
        Partial {
            rule,
            zero,
            bound: bound.to_vec(),
            order: Vec::new(),
            generators,
            ready,
            waiting,
            placed: vec![false; rule.body.len()],
            late,
            parts,
            hidden: rule
                .body
                .iter()
                .map(|condition| costs.is_hidden(condition))
                .collect(),
            wary: rule.body.iter().map(|own| costs.is_wary(own)).collect(),
            rows: 1.0,
            cost: 0.0,
        }
    }

    fn place(&mut self, position: usize) {
        self.order.push(position as u32);
        self.placed[position] = true;
        let variables = self.rule.body[position].variables();
        for variable in &variables {
            self.bound[variable.index()] = true;
        }
        for variable in variables {
            for other in std::mem::take(&mut self.waiting[variable.index()]) {
                if !self.placed[other] && self.rule.body[other].is_ready(&self.bound, self.zero) {
                    self.ready.insert(other);
                }
            }
        }
    }

    /// Takes the ready tests and computations. Tests go first, since they may guard a division or
    /// an overflow. Only to take a term apart comes before, so that an index can stand for that.
    fn take_cheap(&mut self, at_end: bool) {
        loop {
            let ready = || {
                self.ready
                    .iter()
                    .copied()
                    .filter(|&position| !self.wary[position])
                    .take(WINDOW)
                    .filter(|&position| at_end || !self.late[position])
            };
            let is_split = |&position: &usize| matches!(self.rule.body[position], Condition::Compound(whole, ..) if self.bound[whole.index()]);
            let test = ready().find(|&position| {
                matches!(
                    self.rule.body[position],
                    Condition::Compare(..) | Condition::Text(..)
                )
            });
            let filter = || {
                self.generators
                    .iter()
                    .copied()
                    .take(WINDOW)
                    .find(|&position| self.is_filter(position) && !self.is_hidden(position))
            };
            let Some(position) = ready()
                .find(is_split)
                .or(test)
                .or_else(|| ready().next().map(|first| filter().unwrap_or(first)))
            else {
                return;
            };
            if self.ready.remove(&position) {
                self.place(position);
            } else {
                self.generate(position, Estimate::FILTER);
            }
        }
    }

    fn is_filter(&self, position: usize) -> bool {
        self.rule.body[position]
            .variables()
            .iter()
            .all(|variable| self.bound[variable.index()])
    }

    /// An aggregate is worked out for each binding that asks for it, so it comes after the literals.
    fn is_hidden(&self, position: usize) -> bool {
        self.hidden[position]
    }

    /// Whether a variable that is not bound stands for a compound term with one that is.
    fn has_a_known_part(&self, variable: Variable, depth: usize) -> bool {
        let Some(parts) =
            self.parts[variable.index()].filter(|_| !self.bound[variable.index()] && depth > 0)
        else {
            return false;
        };
        let mut inner = parts.iter().take(WINDOW).filter_map(|own| own.variable());
        inner.any(|own| self.bound[own.index()] || self.has_a_known_part(own, depth - 1))
    }

    fn estimate(&self, position: usize, costs: &mut Costs) -> Option<Estimate> {
        match &self.rule.body[position] {
            _ if self.placed[position] => None,
            _ if self.is_filter(position) => Some(Estimate::FILTER),
            hidden if self.is_hidden(position) => hidden
                .is_ready(&self.bound, self.zero)
                .then_some(Estimate::free(1.0)),
            Condition::Holds(atom) => {
                let known = known(atom, &self.bound);
                let matches = costs.matches(atom, &known);
                let mut variables = atom.arguments.iter().filter_map(|own| own.variable());
                Some(Estimate {
                    matches: match variables.any(|own| self.has_a_known_part(own, DEEPEST)) {
                        true => costs.narrowed(atom, matches),
                        false => matches,
                    },
                    setup: costs.setup(atom, &known),
                })
            }
            interval @ &Condition::Interval(_, low, high)
                if interval.is_ready(&self.bound, self.zero) =>
            {
                let recent = &self.order[self.order.len().saturating_sub(WINDOW)..];
                let placed = recent.iter().map(|&own| &self.rule.body[own as usize]);
                Some(Estimate::free(costs.width(
                    low,
                    high,
                    &Vec::from_iter(placed),
                )))
            }
            _ => None,
        }
    }

    fn generate(&mut self, position: usize, Estimate { matches, setup }: Estimate) {
        let at = self
            .generators
            .iter()
            .position(|&other| other == position)
            .expect("it is left");
        self.generators.remove(at);
        self.cost += setup + self.rows * (1.0 + matches);
        self.rows *= matches;
        self.place(position);
    }

    /// The variables that a ready condition would give a value, itself or by other computations.
    fn computed_from(&self, position: usize) -> Vec<bool> {
        let mut bound = self.bound.clone();
        let mut pending = vec![position];
        while let Some(position) = pending.pop() {
            let condition = &self.rule.body[position];
            if condition.is_ready(&bound, self.zero) {
                for variable in condition.variables() {
                    if !std::mem::replace(&mut bound[variable.index()], true) {
                        pending.extend(&self.waiting[variable.index()]);
                    }
                }
            }
        }
        bound
            .iter()
            .zip(&self.bound)
            .map(|(now, before)| now > before)
            .collect()
    }

    fn complete(mut self, costs: &mut Costs) -> Self {
        loop {
            self.take_cheap(self.generators.is_empty());
            let wary = self
                .ready
                .iter()
                .copied()
                .take(WINDOW)
                .find(|&own| self.wary[own]);
            let awaited = wary.map(|wary| self.computed_from(wary));
            let awaits = |position: usize| {
                let variables = || self.rule.body[position].variables().into_iter();
                awaited
                    .as_ref()
                    .is_some_and(|awaited| variables().any(|own| awaited[own.index()]))
            };
            let choices = self
                .generators
                .iter()
                .filter(|&&position| !awaits(position))
                .filter_map(|&position| Some((position, self.estimate(position, costs)?)));
            let rank = |&(position, estimate): &(usize, Estimate)| match self.is_hidden(position) {
                true => f64::INFINITY,
                false => estimate.matches,
            };
            match choices
                .take(WINDOW)
                .min_by(|one, other| rank(one).total_cmp(&rank(other)))
            {
                Some((position, estimate)) => self.generate(position, estimate),
                None if self.ready.is_empty() => return self,
                None => match wary {
                    Some(wary) => {
                        self.ready.remove(&wary);
                        self.place(wary);
                    }
                    None => self.take_cheap(true),
                },
            }
        }
    }
}
