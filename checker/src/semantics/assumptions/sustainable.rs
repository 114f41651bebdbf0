//! The sustainable sets. There can be too many to list, so they are kept as a product.

use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::refutation::atoms::AtomId;

/// Take one set from each factor, and any subset of their union. No two factors share an atom,
/// and each set is in rising order.
pub struct Sustainable {
    pub factors: List<Lists<AtomId>>,
}

impl Sustainable {
    /// The subsets of some sets.
    pub fn below(sets: Lists<AtomId>, budget: &Budget) -> Paid<Sustainable> {
        Ok(Sustainable {
            factors: budget.collect([sets])?,
        })
    }
}
