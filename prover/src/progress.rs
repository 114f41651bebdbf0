//! What one run is doing, for a progress bar to read from another thread.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use disputa_cert_format::internal::{Cost, Level, decimal, joined};

use crate::error::Limit;

#[derive(Clone, Copy, Debug, Default)]
pub enum Phase {
    #[default]
    Reading,
    Loading,
    Committing,
    Grounding,
    Solving,
    Listing,
    Searching,
    Certifying,
    Checking,
    Explaining,
}

/// A handle, whose clones show the same run. The default keeps nothing, so requests that are cloned
/// share nothing.
#[derive(Clone, Debug, Default)]
pub struct Progress(Option<Arc<State>>);

#[derive(Debug, Default)]
struct State {
    phase: Mutex<Phase>,
    /// Not under the lock, since it is set for every clause.
    count: AtomicUsize,
    /// That of the best model so far.
    cost: Mutex<Option<Cost>>,
    is_cancelled: AtomicBool,
}

impl State {
    fn phase(&self) -> MutexGuard<'_, Phase> {
        self.phase.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress {
    pub fn watched() -> Progress {
        Progress(Some(Arc::default()))
    }

    pub fn enter(&self, phase: Phase) {
        if let Some(state) = &self.0 {
            let mut own = state.phase();
            *own = phase;
            state.count.store(0, Relaxed);
        }
    }

    /// Asks the run to stop. A check or an explanation goes on to its end.
    pub fn cancel(&self) {
        if let Some(state) = &self.0 {
            state.is_cancelled.store(true, Relaxed);
        }
    }

    #[inline]
    pub(crate) fn go_on(&self) -> Result<(), Limit> {
        match &self.0 {
            Some(state) if state.is_cancelled.load(Relaxed) => Err(Limit::Cancelled),
            _ => Ok(()),
        }
    }

    /// Says how much of the phase is done, and asks whether to go on.
    #[inline]
    pub(crate) fn count(&self, done: usize) -> Result<(), Limit> {
        if let Some(state) = &self.0 {
            state.count.store(done, Relaxed);
        }
        self.go_on()
    }

    pub(crate) fn improve(&self, cost: Cost) {
        if let Some(state) = &self.0 {
            *state.cost.lock().unwrap_or_else(PoisonError::into_inner) = Some(cost);
        }
    }

    /// The cost of the best model so far, in words.
    pub fn best_cost(&self) -> Option<String> {
        let cost = self
            .0
            .as_ref()?
            .cost
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let sum = |level: &Level| decimal(level.sum, level.places);
        let level = |level: &Level| format!("{} at priority {}", sum(level), level.priority);
        Some(match &cost.as_ref()?[..] {
            [] => "0".into(),
            [only @ Level { priority: 0, .. }] => sum(only).to_string(),
            levels => joined(levels.iter().map(level), ", ").to_string(),
        })
    }

    pub fn describe(&self) -> String {
        let Some(state) = &self.0 else {
            return String::new();
        };
        let (activity, unit) = match *state.phase() {
            Phase::Reading => ("reading", None),
            Phase::Loading => ("reading a table", Some("rows")),
            Phase::Committing => ("committing", None),
            Phase::Grounding => ("grounding", Some("atoms")),
            Phase::Solving => ("solving", None),
            Phase::Listing => ("listing", Some("arguments")),
            Phase::Searching => ("searching", Some("clauses")),
            Phase::Certifying => ("writing the proof", None),
            Phase::Checking => ("checking", None),
            Phase::Explaining => ("explaining", None),
        };
        let done = match (state.count.load(Relaxed), unit) {
            (count @ 1.., Some(unit)) => format!("{activity}: {count} {unit}"),
            _ => activity.into(),
        };
        match self.best_cost() {
            Some(cost) => format!("{done}; the best cost so far is {cost}"),
            None => done,
        }
    }
}
