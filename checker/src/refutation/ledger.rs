//! Clauses that follow by adding up what some thresholds say.

use disputa_cert_format::internal::{ColumnReader, narrow};

use super::sums::{Reach, Sums};
use super::variables::Lit;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::rejection::{Checked, Rejection};

const TOO_LARGE: Rejection = Rejection::Malformed("some rows add up to too much");

/// What the rows give for one variable, by the sign of the literal that holds. A literal of the
/// clause cannot hold, and has `None`.
struct Entry {
    variable: usize,
    amounts: [Option<i128>; 2],
}

pub struct Ledger<'a> {
    sums: &'a Sums,
    entries: List<Entry>,
    /// For each variable, the number of its entry plus one, or 0. Between clauses all are 0.
    places: List<u32>,
    budget: &'a Budget,
}

impl<'a> Ledger<'a> {
    pub fn new(sums: &'a Sums, variables: usize, budget: &'a Budget) -> Paid<Ledger<'a>> {
        Ok(Ledger {
            sums,
            entries: budget.list(),
            places: budget.filled(0, if sums.is_empty() { 0 } else { variables })?,
            budget,
        })
    }

    /// R4h. Each row is an expression that is never negative. With the clause's literals false, the
    /// rows add up to less than 0, whatever the other variables are.
    pub fn r4h_rows_add_up_to_a_conflict(
        &mut self,
        clause: &[Lit],
        names: &mut ColumnReader,
    ) -> Checked<bool> {
        if self.sums.is_empty() {
            return Ok(false);
        }
        for &literal in self.budget.over(clause)? {
            *self.amount(literal)? = None;
        }
        let mut rows = names.take()?;
        while rows > 0 {
            self.budget.turn()?;
            rows -= 1;
            if !self.add_row(names)? {
                return Ok(false);
            }
        }
        let mut most = 0i128;
        while let Some(Entry {
            variable,
            amounts: [held, failed],
        }) = self.entries.pop()
        {
            self.budget.turn()?;
            self.places[variable] = 0;
            most = most
                .checked_add(held.max(failed).unwrap_or(0))
                .ok_or(TOO_LARGE)?;
        }
        Ok(most < 0)
    }

    /// A row is a factor, and some thresholds of one sum, or the negations of some, whose needs
    /// rise from 0. It stands for the factor times this: the sum, less for each of them that holds
    /// how much more it needs than the one before.
    fn add_row(&mut self, names: &mut ColumnReader) -> Checked<bool> {
        let Ledger { sums, budget, .. } = *self;
        let factor = names.take_wide()?;
        let count = names.take()? as usize;
        let mut before: Option<Reach> = None;
        for &code in budget.over(&budget.take::<Rejection>(names, count)?)? {
            let Some(reach) = sums.reach(Lit(code))? else {
                return Ok(false);
            };
            let last = before.unwrap_or(Reach { need: 0, ..reach });
            if (last.sum, last.is_flipped) != (reach.sum, reach.is_flipped)
                || last.need > reach.need
            {
                return Ok(false);
            }
            self.add(Lit(code), factor, last.need - reach.need)?;
            before = Some(reach);
        }
        let Some(reach) = before else {
            return Ok(false);
        };
        for (literal, weight) in budget.over(sums.terms(reach))? {
            self.add(literal, factor, weight)?;
        }
        Ok(true)
    }

    fn add(&mut self, literal: Lit, factor: i128, weight: i128) -> Checked {
        if let Some(amount) = self.amount(literal)? {
            let more = factor.checked_mul(weight).ok_or(TOO_LARGE)?;
            *amount = amount.checked_add(more).ok_or(TOO_LARGE)?;
        }
        Ok(())
    }

    fn amount(&mut self, literal: Lit) -> Paid<&mut Option<i128>> {
        let variable = literal.index() / 2;
        if self.places[variable] == 0 {
            let amounts = [Some(0); 2];
            self.entries.push(Entry { variable, amounts })?;
            self.places[variable] = narrow(self.entries.len());
        }
        Ok(&mut self.entries[self.places[variable] as usize - 1].amounts[literal.index() % 2])
    }
}
