//! A lower bound on a sum, from *cores*: sets of its terms of which every model has one.
//!
//! This is OLL, after Andres, Kaufmann, Matheis and Schaub, "Unsatisfiability-based optimization in
//! clasp". A core gives some of its terms' weight to the bound, and a counter takes over what a
//! second and a third of them would cost. The sum is then the bound plus what is left.

use std::collections::BTreeMap;

use disputa_cert_format::internal::narrow;

use super::counters::Counter;
use super::encoding::Lit;
use super::engine::Engine;
use super::sums::{Added, Demand, Term};

/// A literal that costs something still.
struct Soft {
    literal: Lit,
    weight: u64,
    /// The relaxation whose last output it is.
    ends: Option<usize>,
}

/// A core of several literals.
struct Relaxation {
    counter: Counter,
    weight: u64,
    /// For the counts from 1. The first is proved.
    outputs: Vec<Lit>,
}

pub struct Cores {
    pub lower: i128,
    softs: Vec<Soft>,
    relaxations: Vec<Relaxation>,
    /// The literals that every model has, on which the bound rests.
    proved: Vec<Lit>,
}

impl Cores {
    /// Each variable gets one soft literal. If it costs something either way, the bound takes the
    /// lesser.
    pub fn new(terms: &[Term]) -> Cores {
        let mut costs: BTreeMap<u32, [u64; 2]> = BTreeMap::new();
        for &(literal, weight) in terms {
            let cost = &mut costs.entry(literal.variable()).or_default()
                [usize::from(literal.is_negated())];
            *cost = cost.saturating_add(weight);
        }
        let soft = |(&variable, &[held, failed]): (&u32, &[u64; 2])| Soft {
            literal: Lit::of(variable).negated_if(failed > held),
            weight: held.abs_diff(failed),
            ends: None,
        };
        Cores {
            lower: costs
                .values()
                .map(|&[held, failed]| i128::from(held.min(failed)))
                .sum(),
            softs: costs
                .iter()
                .map(soft)
                .filter(|soft| soft.weight > 0)
                .collect(),
            relaxations: Vec::new(),
            proved: Vec::new(),
        }
    }

    /// What a model costs at least, beyond the bound.
    pub fn rest(&self) -> impl Iterator<Item = Term> {
        self.softs.iter().map(|soft| (soft.literal, soft.weight))
    }

    /// The literals that the bound rests on, and the rows that take it and its counters out of the
    /// sum.
    pub fn account(&self) -> (&[Lit], Added) {
        let mut rows = Added::new();
        for relaxation in &self.relaxations {
            rows.add_row(relaxation.weight, &relaxation.outputs);
        }
        (&self.proved, rows)
    }

    /// Takes in a core, in rising order. The clause with the id `proof` says that one of its
    /// literals holds, or else one of `escapes`.
    pub fn relax(&mut self, core: &[Lit], escapes: &[Lit], proof: u32, engine: &mut Engine) {
        engine
            .clauses
            .add_lemma(&[proof], &[core, escapes].concat());
        let is_in = |soft: &Soft| core.binary_search(&soft.literal).is_ok();
        let weights = self
            .softs
            .iter()
            .filter(|soft| is_in(soft))
            .map(|soft| soft.weight);
        let weight = weights
            .min()
            .expect("there is a model, so a core is not empty");
        self.lower += i128::from(weight);
        let mut reached = Vec::new();
        for soft in self.softs.iter_mut().filter(|soft| is_in(soft)) {
            soft.weight -= weight;
            reached.extend(soft.ends.take());
        }
        self.softs.retain(|soft| soft.weight > 0);
        if let [only] = core {
            self.proved.push(*only);
        } else {
            let counter = engine.counters.add(core);
            let some = engine.counters.threshold(counter, 1, &mut engine.clauses);
            let terms = core.iter().map(|&literal| (literal, 1)).collect();
            let none = Demand {
                guard: some,
                terms,
                need: 1,
            }
            .opposite();
            let mut hints: Vec<u32> = (0..narrow(core.len()))
                .map(|at| engine.clauses.add_forced(&none, &[at]))
                .collect();
            hints.push(proof);
            engine
                .clauses
                .add_lemma(&hints, &[&[some], escapes].concat());
            self.proved.push(some);
            reached.push(self.relaxations.len());
            self.relaxations.push(Relaxation {
                counter,
                weight,
                outputs: vec![some],
            });
        }
        for number in reached {
            self.count_further(number, engine);
        }
    }

    fn count_further(&mut self, number: usize, engine: &mut Engine) {
        let Relaxation {
            counter,
            weight,
            outputs,
        } = &mut self.relaxations[number];
        if outputs.len() < engine.counters.size(*counter) {
            let literal = engine
                .counters
                .output(*counter, outputs.len() + 1, &mut engine.clauses);
            engine.clauses.freeze(literal);
            outputs.push(literal);
            self.softs.push(Soft {
                literal,
                weight: *weight,
                ends: Some(number),
            });
        }
    }
}
