//! The stable models of a program that is too large to try every set, and the cheapest of them.

use std::collections::{BTreeMap, BTreeSet};

use super::expansion::{Expansion, is_hidden};
use super::grounding::TooLarge;
use super::{Rule, Set, complement};

/// How many cases the search may split into.
const MOST_CASES: usize = 600;

/// The sum at each priority.
pub type Cost = BTreeMap<i64, i64>;

#[derive(Debug)]
pub struct Optimal {
    pub models: BTreeSet<Set>,
    /// The priorities and their sums, highest first, with no zeros. `None` if nothing is optimised,
    /// or there is no model.
    pub cost: Option<Vec<(i64, String)>>,
}

impl Optimal {
    /// Every cost has the same priorities. A higher one outweighs all those below it.
    pub fn among<M>(all: Vec<(M, Cost)>, optimises: bool, shown: impl Fn(M) -> Set) -> Optimal {
        let costs = all.iter().map(|(_, cost)| cost);
        let least = costs.min_by(|one, other| one.values().rev().cmp(other.values().rev()));
        let least = least.cloned();
        let cheapest = all.into_iter().filter(|own| Some(&own.1) == least.as_ref());
        let stated = |cost: &Cost| {
            let sums = cost.iter().rev().filter(|(_, sum)| **sum != 0);
            sums.map(|(&priority, sum)| (priority, sum.to_string()))
                .collect()
        };
        Optimal {
            models: cheapest.map(|(model, _)| shown(model)).collect(),
            cost: least.as_ref().filter(|_| optimises).map(stated),
        }
    }

    pub fn of(expansion: &Expansion) -> Result<Optimal, TooLarge> {
        let priced = |model: Set| {
            let mut cost = Cost::new();
            for penalty in expansion.penalties.iter().flatten() {
                let is_due = model.contains(&penalty.literal);
                *cost.entry(penalty.priority).or_default() += penalty.weight * i64::from(is_due);
            }
            (model, cost)
        };
        let all = stable_models(&expansion.rules)?.into_iter().map(priced);
        let shown = |model: Set| model.into_iter().filter(|own| !is_hidden(own)).collect();
        Ok(Optimal::among(
            all.collect(),
            expansion.penalties.is_some(),
            shown,
        ))
    }
}

/// Rules over numbers, each a head, premises and assumptions.
struct Numbered(Vec<(usize, Vec<usize>, Vec<usize>)>);

impl Numbered {
    fn gamma(&self, set: &[bool]) -> Vec<bool> {
        let (mut model, mut grew) = (vec![false; set.len()], true);
        while std::mem::take(&mut grew) {
            for (head, premises, assumptions) in &self.0 {
                if !model[*head]
                    && premises.iter().all(|&own| model[own])
                    && !assumptions.iter().any(|&own| set[own])
                {
                    (model[*head], grew) = (true, true);
                }
            }
        }
        model
    }

    /// Γ reverses inclusion, so a T = Γ(T) that lies between two sets lies between their images too.
    /// `None` if no set does.
    fn narrow(&self, mut low: Vec<bool>, mut high: Vec<bool>) -> Option<(Vec<bool>, Vec<bool>)> {
        loop {
            let (least, most) = (self.gamma(&high), self.gamma(&low));
            let next_low = Vec::from_iter((0..low.len()).map(|at| low[at] || least[at]));
            let next_high = Vec::from_iter((0..low.len()).map(|at| high[at] && most[at]));
            if (0..low.len()).any(|at| next_low[at] && !next_high[at]) {
                return None;
            }
            if next_low == low && next_high == high {
                return Some((low, high));
            }
            (low, high) = (next_low, next_high);
        }
    }
}

/// Each T = Γ(T) with no `#false` and no complementary pair.
pub fn stable_models(rules: &[Rule]) -> Result<Vec<Set>, TooLarge> {
    let mentioned = rules.iter().flat_map(|rule| {
        let body = rule.premises.iter().chain(&rule.assumptions);
        body.chain([&rule.head])
    });
    let literals = Vec::from_iter(BTreeSet::from_iter(mentioned));
    let number = |literal: &String| literals.binary_search(&literal).unwrap();
    let numbers = |set: &Set| Vec::from_iter(set.iter().map(number));
    let numbered = |own: &Rule| {
        (
            number(&own.head),
            numbers(&own.premises),
            numbers(&own.assumptions),
        )
    };
    let program = Numbered(rules.iter().map(numbered).collect());

    let allowed = literals.iter().map(|&literal| literal != "#false");
    let mut cases = vec![(vec![false; literals.len()], allowed.collect())];
    let mut models = Vec::new();
    for _ in 0..MOST_CASES {
        let Some((low, high)) = cases.pop() else {
            models.retain(|all: &Set| !all.iter().any(|own| all.contains(&complement(own))));
            return Ok(models);
        };
        let Some((low, high)) = program.narrow(low, high) else {
            continue;
        };
        let open = (0..low.len()).filter(|&at| low[at] != high[at]);
        if let Some(at) = open.min_by_key(|&at| is_hidden(literals[at])) {
            let (mut with, mut without) = (low.clone(), high.clone());
            (with[at], without[at]) = (true, false);
            cases.extend([(with, high), (low, without)]);
        } else {
            let held = (0..low.len()).filter(|&at| low[at]);
            models.push(held.map(|at| literals[at].clone()).collect());
        }
    }
    Err(TooLarge)
}
