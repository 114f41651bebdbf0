//! Sums of weighted literals, and *thresholds*: variables that say that a sum reaches some number.

use disputa_cert_format::internal::ColumnReader;

use super::variables::Lit;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::budget::map::Map;
use crate::rejection::{Checked, Rejection};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SumId(usize);

/// What a threshold says, or its negation: that the terms of a sum that hold, or for the negation
/// those that fail, weigh at least `need`.
#[derive(Clone, Copy)]
pub struct Reach {
    pub sum: SumId,
    pub is_flipped: bool,
    pub need: i128,
}

pub struct Sums {
    /// No weight is negative, and no total comes near the end of the integers.
    terms: Lists<(Lit, i128)>,
    totals: List<i128>,
    /// For each threshold, its sum and what that must reach.
    thresholds: Map<Lit, (SumId, i128)>,
    budget: Budget,
}

impl Sums {
    pub fn new(budget: &Budget) -> Paid<Sums> {
        Ok(Sums {
            terms: budget.lists()?,
            totals: budget.list(),
            thresholds: budget.map(),
            budget: budget.clone(),
        })
    }

    /// Each weight is below 2⁹².
    pub fn add(&mut self, terms: impl Iterator<Item = (Lit, i128)>) -> Paid<SumId> {
        let sum = SumId(self.totals.len());
        self.terms.push(terms)?;
        let weights = self
            .budget
            .scan(&self.terms[sum.0])?
            .map(|&(_, weight)| weight);
        self.totals.push(weights.sum())?;
        Ok(sum)
    }

    pub fn define(&mut self, threshold: Lit, sum: SumId, need: i128) -> Paid {
        self.thresholds.insert(threshold, (sum, need)).map(drop)
    }

    pub fn is_empty(&self) -> bool {
        self.totals.is_empty()
    }

    /// What a literal says, if it is a threshold or the negation of one.
    pub fn reach(&self, literal: Lit) -> Paid<Option<Reach>> {
        let is_flipped = literal.index() % 2 == 1;
        let threshold = if is_flipped { !literal } else { literal };
        Ok(self.thresholds.get(&threshold)?.map(|&(sum, need)| Reach {
            sum,
            is_flipped,
            need: if is_flipped {
                self.totals[sum.0] - need + 1
            } else {
                need
            },
        }))
    }

    /// The terms that count towards it.
    pub fn terms(&self, reach: Reach) -> impl Iterator<Item = (Lit, i128)> {
        let terms = self.terms[reach.sum.0].iter();
        terms.map(move |&(literal, weight)| {
            (if reach.is_flipped { !literal } else { literal }, weight)
        })
    }

    /// R4g. A threshold, or its negation, implies one of some terms of its sum, if the others weigh
    /// too little. Their positions rise.
    pub fn r4g_threshold_needs_a_term(
        &self,
        names: &mut ColumnReader,
        clause: &mut List<Lit>,
    ) -> Checked<bool> {
        let literal = Lit(names.take()?);
        let count = names.take()? as usize;
        let positions = self.budget.take::<Rejection>(names, count)?;
        let Some(reach) = self.reach(literal)? else {
            return Ok(false);
        };
        clause.push(!literal)?;
        let mut others = self.totals[reach.sum.0];
        let mut previous = None;
        for &position in self.budget.scan(&positions)? {
            match self.terms[reach.sum.0].get(position as usize) {
                Some(&(term, weight)) if previous < Some(position) => {
                    clause.push(if reach.is_flipped { !term } else { term })?;
                    others -= weight;
                }
                _ => return Ok(false),
            }
            previous = Some(position);
        }
        Ok(others < reach.need)
    }
}
