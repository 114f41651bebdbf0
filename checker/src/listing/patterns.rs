//! Patterns: literals with some arguments left open. The evidence speaks only of what they cover.

use std::cell::RefCell;
use std::ops::Range;

use disputa_cert_format::internal::{Rows, TermId};

use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;

/// The patterns of one predicate that are ground in the same places.
pub struct Group {
    /// Those places.
    pub columns: List<usize>,
    /// The numbers of the patterns.
    pub patterns: Range<u32>,
}

/// The ground arguments of every pattern.
pub struct Patterns {
    /// Each is tagged with the number of the first pattern in its group.
    rows: Rows,
    /// Room to work in.
    key: RefCell<List<TermId>>,
    budget: Budget,
}

impl Patterns {
    pub fn new(budget: &Budget) -> Patterns {
        Patterns {
            rows: Rows::default(),
            key: RefCell::new(budget.list()),
            budget: budget.clone(),
        }
    }

    pub fn terms(&self, pattern: u32) -> &[TermId] {
        self.rows.terms(pattern)
    }

    /// A group with no pattern yet.
    pub(super) fn begin(&self, columns: List<usize>) -> Group {
        let next = self.rows.count();
        Group {
            columns,
            patterns: next..next,
        }
    }

    /// Adds a pattern to the group that was begun last, and says whether it is new.
    pub(super) fn add(&mut self, group: &mut Group, terms: &[TermId]) -> Paid<bool> {
        let number = self
            .budget
            .add_row(&mut self.rows, group.patterns.start, terms)?;
        group.patterns.end += 1;
        Ok(number + 1 == group.patterns.end)
    }

    /// The number of the pattern of a group that covers all the literals with these arguments, where `None` is
    /// any term.
    pub(super) fn find(
        &self,
        group: &Group,
        argument: impl Fn(usize) -> Option<TermId>,
    ) -> Paid<Option<u32>> {
        let mut key = self.key.borrow_mut();
        key.clear();
        for &column in self.budget.scan(&group.columns)? {
            match argument(column) {
                Some(term) => key.push(term)?,
                None => return Ok(None),
            }
        }
        self.budget.find_row(&self.rows, group.patterns.start, &key)
    }
}
