//! The sums that a proof defines, and the names of the clauses that follow from what sums say.

use std::ops::Range;

use disputa_cert_format::internal::{clause, narrow};

use super::encoding::Lit;

/// A literal and its weight.
pub type Term = (Lit, u64);

#[derive(Clone, Copy, Debug)]
pub struct SumId(usize);

pub struct Sum {
    pub terms: Vec<Term>,
    /// Each variable says that the sum reaches its number. They are later than those of the terms.
    pub thresholds: Vec<(u32, i128)>,
}

#[derive(Default)]
pub struct Sums(pub Vec<Sum>);

impl Sums {
    pub fn add(&mut self, terms: Vec<Term>) -> SumId {
        self.0.push(Sum {
            terms,
            thresholds: Vec::new(),
        });
        SumId(self.0.len() - 1)
    }

    pub fn define(&mut self, threshold: Lit, sum: SumId, need: i128) {
        self.0[sum.0].thresholds.push((threshold.variable(), need));
    }
}

pub fn total(terms: &[Term]) -> i128 {
    terms.iter().map(|&(_, weight)| i128::from(weight)).sum()
}

/// What a threshold says, or its negation: where `guard` holds, the terms that hold weigh at least
/// `need`.
pub struct Demand {
    pub guard: Lit,
    /// In the order of the threshold's sum.
    pub terms: Vec<Term>,
    pub need: i128,
}

impl Demand {
    /// What the negation of the guard says.
    pub fn opposite(&self) -> Demand {
        Demand {
            guard: !self.guard,
            terms: self
                .terms
                .iter()
                .map(|&(literal, weight)| (!literal, weight))
                .collect(),
            need: total(&self.terms) - self.need + 1,
        }
    }

    /// How much of the terms' weight it can do without.
    pub fn slack(&self) -> i128 {
        total(&self.terms) - self.need
    }
}

/// The name of the clause that a guard needs one of the terms at some rising positions.
pub fn forced(guard: Lit, positions: &[u32]) -> Vec<u32> {
    [
        &[clause::FORCED, guard.0, narrow(positions.len())],
        positions,
    ]
    .concat()
}

/// A number as the format writes it: in base 2³¹, each digit doubled, plus 1 if another follows.
pub fn wide(number: i128) -> impl Iterator<Item = u32> {
    let rests = std::iter::successors(Some(number), |rest| {
        Some(rest >> 31).filter(|&rest| rest > 0)
    });
    rests.map(|rest| 2 * (rest % (1 << 31)) as u32 + u32::from(rest >> 31 > 0))
}

/// The name of a clause that follows by adding up what some thresholds say. The log has the
/// clause's literals already, so they are left out.
#[derive(Clone)]
pub struct Added(Vec<u32>);

impl Added {
    pub fn new() -> Added {
        Added(vec![clause::ADDED, 0])
    }

    /// The thresholds are of one sum, and their needs rise.
    pub fn add_row(&mut self, factor: u64, thresholds: &[Lit]) {
        self.0[1] += 1;
        self.0.extend(wide(factor.into()));
        self.0.push(narrow(thresholds.len()));
        self.0.extend(thresholds.iter().map(|literal| literal.0));
    }

    pub fn name(&self) -> &[u32] {
        &self.0
    }
}

/// Where the name of a clause has literals that may be thresholds.
pub fn threshold_places(name: &[u32]) -> Vec<Range<usize>> {
    let mut places = Vec::new();
    match name.first() {
        Some(&clause::FORCED) => places.push(1..2),
        Some(&clause::ADDED) => {
            let mut at = 2;
            while at < name.len() {
                at += name[at..]
                    .iter()
                    .take_while(|&&digit| digit % 2 == 1)
                    .count()
                    + 2;
                places.push(at..at + name[at - 1] as usize);
                at += name[at - 1] as usize;
            }
        }
        _ => {}
    }
    places
}
