//! One limit on time and on memory, for all work that can outgrow the certificate.

use std::cell::Cell;

use crate::rejection::{Checked, Rejection};

/// With the default limit, this lets a certificate make the checker keep 250 MB.
pub const STEPS_PER_BYTE: usize = 16;

pub struct Budget(pub Cell<u64>);

impl Budget {
    pub fn spend(&self, steps: usize) -> Checked {
        let Some(left) = self.0.get().checked_sub(steps as u64) else {
            return Err(Rejection::OutOfSteps);
        };
        self.0.set(left);
        Ok(())
    }

    pub fn keep(&self, bytes: usize) -> Checked {
        self.spend(bytes.saturating_mul(STEPS_PER_BYTE))
    }
}
