//! How much is ground, and how much of it is kept.

use super::outline::Referee;
use crate::error::Limit;

/// Which instances are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// Those of unsettled predicates, without their settled literals.
    Unsettled,
    /// All that no settled literal blocks.
    Unblocked,
    /// All: nothing counts as settled.
    Everything,
}

#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub keep: Keep,
    /// Ground every predicate, and not only what the queries reach.
    pub whole: bool,
    pub max_atoms: u64,
    /// Decides the tuples of an assignment, so that only its true value need be ground.
    pub referee: Referee,
}

impl Scope {
    /// Bounds a count of literals or patterns.
    #[inline]
    pub(super) fn check_atoms(&self, count: usize) -> Result<(), Limit> {
        if count as u64 > self.max_atoms {
            return Err(Limit::Atoms(self.max_atoms));
        }
        Ok(())
    }

    /// Bounds the values of one assignment, each of which takes itself and two bounds.
    pub(super) fn check_values(&self, count: usize) -> Result<(), Limit> {
        self.check_atoms(count.saturating_mul(3))
    }

    /// Bounds the words of the instances that are kept, or of the joins that wait.
    #[inline]
    pub(super) fn check_size(&self, size: usize) -> Result<(), Limit> {
        let limit = self
            .max_atoms
            .saturating_mul(10)
            .clamp(1_000_000, 1_000_000_000);
        if size as u64 > limit {
            return Err(Limit::Instances(limit));
        }
        Ok(())
    }
}
