//! Counts as clauses: Bailleux and Boufkhad's totalizer, of which only what is asked for is built.
//!
//! Each node is a sum that the proof defines, and each output is one of its thresholds. So the
//! checker confirms a clause by adding up the node and its two halves.

use std::collections::HashMap;
use std::ops::Range;

use super::clauses::Clauses;
use super::encoding::Lit;
use super::sums::{Added, SumId};

/// Up to this many literals, a half that could break a limit alone needs no output to say so.
const SMALL: usize = 32;

struct Node {
    /// A part of `Counters::literals`.
    literals: Range<usize>,
    sum: Option<SumId>,
    halves: Option<[usize; 2]>,
}

/// A node, which counts its literals that hold, or else those that do not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Counter {
    node: usize,
    is_flipped: bool,
}

/// A threshold or its negation, in whose sum each literal that is counted takes `weight` away.
#[derive(Clone, Copy)]
pub struct Guard {
    pub literal: Lit,
    pub weight: u64,
}

#[derive(Default)]
pub struct Counters {
    literals: Vec<Lit>,
    nodes: Vec<Node>,
    /// By their literals, the first of which is not negated.
    roots: HashMap<Vec<Lit>, usize>,
    /// For a node and a count: the threshold, and for each way of counting whether it has its
    /// clauses.
    outputs: HashMap<(usize, usize), (Lit, [bool; 2])>,
}

impl Counters {
    /// A counter that no one else has, so that its outputs are new variables.
    pub fn add(&mut self, literals: &[Lit]) -> Counter {
        let start = self.literals.len();
        self.literals.extend(literals);
        Counter {
            node: self.add_node(start..self.literals.len()),
            is_flipped: false,
        }
    }

    /// The limits on some literals, from above and from below, share one counter.
    pub fn shared(&mut self, literals: impl Iterator<Item = Lit>) -> Counter {
        let mut literals = literals.peekable();
        let is_flipped = literals.peek().is_some_and(|first| first.is_negated());
        let key: Vec<Lit> = literals
            .map(|literal| literal.negated_if(is_flipped))
            .collect();
        let node = match self.roots.get(&key) {
            Some(&node) => node,
            None => {
                let node = self.add(&key).node;
                *self.roots.entry(key).or_insert(node)
            }
        };
        Counter { node, is_flipped }
    }

    fn add_node(&mut self, literals: Range<usize>) -> usize {
        self.nodes.push(Node {
            literals,
            sum: None,
            halves: None,
        });
        self.nodes.len() - 1
    }

    pub fn size(&self, counter: Counter) -> usize {
        self.nodes[counter.node].literals.len()
    }

    fn halves(&mut self, counter: Counter) -> [Counter; 2] {
        let halves = self.nodes[counter.node].halves.unwrap_or_else(|| {
            let Range { start, end } = self.nodes[counter.node].literals;
            let middle = start.midpoint(end);
            [start..middle, middle..end].map(|half| self.add_node(half))
        });
        self.nodes[counter.node].halves = Some(halves);
        halves.map(|node| Counter { node, ..counter })
    }

    /// Where `outputs` has the threshold for a count. That many fail just if not enough hold.
    fn key(&self, counter: Counter, count: usize) -> (usize, usize) {
        match counter.is_flipped {
            true => (counter.node, self.size(counter) - count + 1),
            false => (counter.node, count),
        }
    }

    /// The literal that says that a counter of several literals reaches a count, with no clause yet.
    pub fn threshold(&mut self, counter: Counter, count: usize, clauses: &mut Clauses) -> Lit {
        let key = self.key(counter, count);
        let Node { literals, sum, .. } = &mut self.nodes[counter.node];
        let terms = || {
            self.literals[literals.clone()]
                .iter()
                .map(|&literal| (literal, 1))
                .collect()
        };
        let sum = *sum.get_or_insert_with(|| clauses.sums.add(terms()));
        let define = || (clauses.threshold(sum, key.1 as i128), [false; 2]);
        let (threshold, _) = *self.outputs.entry(key).or_insert_with(define);
        threshold.negated_if(counter.is_flipped)
    }

    /// A literal that the solver makes true once a counter reaches a count.
    pub fn output(&mut self, counter: Counter, count: usize, clauses: &mut Clauses) -> Lit {
        if let [only] = self.literals[self.nodes[counter.node].literals.clone()] {
            return only.negated_if(counter.is_flipped);
        }
        let output = self.threshold(counter, count, clauses);
        let key = self.key(counter, count);
        let (_, has_clauses) = self
            .outputs
            .get_mut(&key)
            .expect("it has just been defined");
        if !std::mem::replace(&mut has_clauses[usize::from(counter.is_flipped)], true) {
            let guard = Guard {
                literal: !output,
                weight: 1,
            };
            for parts in self.splits(counter, count) {
                self.exclude(parts, guard, clauses);
            }
        }
        output
    }

    /// Where a guard holds, a counter of several literals may not reach a count.
    pub fn forbid(&mut self, counter: Counter, count: usize, guard: Guard, clauses: &mut Clauses) {
        for parts in self.splits(counter, count) {
            match parts {
                [(half, 1..), (_, 0)] | [(_, 0), (half, 1..)]
                    if (2..=SMALL).contains(&self.size(half)) =>
                {
                    self.forbid(half, count, guard, clauses);
                }
                _ => self.exclude(parts, guard, clauses),
            }
        }
    }

    /// Each way in which the halves of a counter can make up a count.
    fn splits(
        &mut self,
        counter: Counter,
        count: usize,
    ) -> impl Iterator<Item = [(Counter, usize); 2]> + use<> {
        let [left, right] = self.halves(counter);
        let own = count.saturating_sub(self.size(right))..=count.min(self.size(left));
        own.map(move |own| [(left, own), (right, count - own)])
    }

    /// Where a guard holds, the two halves do not both reach their counts.
    fn exclude(&mut self, parts: [(Counter, usize); 2], guard: Guard, clauses: &mut Clauses) {
        let mut literals = vec![!guard.literal];
        let mut reason = Added::new();
        reason.add_row(1, &[guard.literal]);
        for (half, count) in parts.into_iter().filter(|&(_, count)| count > 0) {
            let output = self.output(half, count, clauses);
            literals.push(!output);
            if self.size(half) > 1 {
                reason.add_row(guard.weight, &[output]);
            }
        }
        clauses.add(reason.name(), &literals);
    }
}
