//! The clauses of a proof, and unit propagation along the hints.

use disputa_cert_format::internal::ColumnReader;

use super::variables::Lit;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::rejection::{Checked, Rejection};

/// What a hint comes to, with some literals false.
enum Status {
    /// All its literals are false.
    Conflict,
    /// All but this one are, and it is not true.
    Unit(Lit),
    Useless,
}

pub struct Clauses<'a> {
    /// Those that are accepted so far.
    pub accepted: Lists<Lit>,
    falsified: Falsified,
    budget: &'a Budget,
}

/// The literals that the derivation in hand has made false.
struct Falsified {
    has: List<bool>,
    trail: List<Lit>,
}

impl Falsified {
    #[inline]
    fn add(&mut self, literal: Lit) -> Paid {
        self.has[literal.index()] = true;
        self.trail.push(literal)
    }

    fn clear(&mut self, budget: &Budget) -> Paid {
        for literal in budget.scan(&self.trail)? {
            self.has[literal.index()] = false;
        }
        self.trail.clear();
        Ok(())
    }
}

impl<'a> Clauses<'a> {
    pub fn new(variables: usize, budget: &'a Budget) -> Paid<Clauses<'a>> {
        let falsified = Falsified {
            has: budget.filled(false, 2 * variables)?,
            trail: budget.list(),
        };
        Ok(Clauses {
            accepted: budget.lists()?,
            falsified,
            budget,
        })
    }

    /// R5. Make each literal of a derived clause false. Each of its hints is an earlier clause. In
    /// each hint but the last, one literal is neither true nor false and all others are false, and
    /// that one is made true. In the last, all are false.
    pub fn r5_hints_end_in_a_conflict(
        &mut self,
        clause: &[Lit],
        count: u32,
        hints: &mut ColumnReader,
    ) -> Checked {
        if count == 0 {
            return Err(Rejection::Malformed("a derived clause has no hint"));
        }
        for &literal in self.budget.scan(clause)? {
            self.falsified.add(literal)?;
        }
        let mut left = count;
        while left > 0 {
            self.budget.turn()?;
            left -= 1;
            let hint = hints.take()?;
            match self.status(hint)? {
                Status::Unit(unit) if left > 0 => self.falsified.add(!unit)?,
                Status::Conflict if left == 0 => {}
                _ => return Err(Rejection::BadHint(self.accepted.count(), hint)),
            }
        }
        Ok(self.falsified.clear(self.budget)?)
    }

    #[inline]
    fn status(&self, hint: u32) -> Paid<Status> {
        let Some(cited) = self.accepted.get(hint as usize) else {
            return Ok(Status::Useless);
        };
        let is_false = |literal: Lit| self.falsified.has[literal.index()];
        let mut status = Status::Conflict;
        for &literal in self
            .budget
            .scan(cited)?
            .filter(|&&literal| !is_false(literal))
        {
            match status {
                Status::Conflict if !is_false(!literal) => status = Status::Unit(literal),
                Status::Unit(unit) if unit == literal => {}
                _ => return Ok(Status::Useless),
            }
        }
        Ok(status)
    }
}
