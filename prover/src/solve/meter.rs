//! A bound on the work that the number of arguments does not bound.

use crate::error::Limit;

pub struct Meter {
    used: u64,
    limit: u64,
}

impl Meter {
    pub fn new(max_arguments: u64) -> Meter {
        Meter {
            used: 0,
            limit: max_arguments.saturating_mul(400).max(10_000_000),
        }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.used += steps as u64;
        if self.used > self.limit {
            return Err(Limit::Attacks(self.limit));
        }
        Ok(())
    }
}
