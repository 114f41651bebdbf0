//! Instances that wait until a settled predicate under their `not` is complete, and aggregates that
//! wait for their tuples.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Deferred {
    GroundRule(u32),
    Frame(u32),
    Aggregate(u32),
}

/// They come back by the stage of their heads, so that all that an instance asks about is complete
/// before it.
#[derive(Default)]
pub struct Deferrals(BinaryHeap<Reverse<(u32, Deferred)>>);

impl Deferrals {
    #[inline]
    pub fn push(&mut self, stage: u32, instance: Deferred) {
        self.0.push(Reverse((stage, instance)));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Deferred> {
        self.0.pop().map(|Reverse((_, instance))| instance)
    }
}
