//! Which solver looks for the next model of a list.
//!
//! The sweep starts. It earns work by each model, and gives way to CaDiCaL when it has used that up.
//! It comes back, with twice as much to start on, once CaDiCaL has found some models easily.

use super::encoding::Lit;
use super::sweep::CONFLICT;

/// A model is easy if it takes no more conflicts than this.
const EASY: u64 = 100;
const FIRST_CREDIT: u64 = 1_500 * CONFLICT;
/// CaDiCaL can do less to simplify a formula whose loops a propagator watches, and so has less of a lead.
const FIRST_CREDIT_WITH_LOOPS: u64 = 15_000 * CONFLICT;
/// CaDiCaL is judged on so many models.
const SOME: u64 = 8;

pub struct Shifts {
    /// That of the goal whose models are listed.
    pub selector: Lit,
    /// What the sweep gets when it next starts.
    credit: u64,
    is_due: bool,
    /// How many models CaDiCaL has found since it was last judged, and its conflicts before those.
    models: u64,
    conflicts: u64,
}

impl Shifts {
    pub fn new(selector: Lit, has_loops: bool) -> Shifts {
        Shifts {
            selector,
            credit: if has_loops {
                FIRST_CREDIT_WITH_LOOPS
            } else {
                FIRST_CREDIT
            },
            is_due: true,
            models: 0,
            conflicts: 0,
        }
    }

    /// The sweep's credit, if it is to start.
    pub fn start_sweep(&mut self) -> Option<u64> {
        let credit = std::mem::take(&mut self.is_due).then_some(self.credit)?;
        self.credit = credit.saturating_mul(2);
        Some(credit)
    }

    /// What the sweep earns by a model with so many variables.
    pub fn reward(variables: usize) -> u64 {
        EASY * CONFLICT + 2 * variables as u64
    }

    /// CaDiCaL has found a model, after so many conflicts in all.
    pub fn count_model(&mut self, conflicts: u64) {
        self.models += 1;
        if self.models == SOME {
            self.is_due = conflicts - self.conflicts <= EASY * SOME;
            (self.models, self.conflicts) = (0, conflicts);
        }
    }
}
