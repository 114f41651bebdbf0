//! What the prover is doing, for a progress bar to read from another thread.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

#[derive(Clone, Copy, Debug)]
pub enum Phase {
    Reading,
    Grounding,
    Solving,
    Listing,
    Searching,
    Certifying,
    Checking,
    Explaining,
}

static PHASE: AtomicU8 = AtomicU8::new(0);
static COUNT: AtomicU64 = AtomicU64::new(0);

pub fn enter(phase: Phase) {
    PHASE.store(phase as u8, Relaxed);
    COUNT.store(0, Relaxed);
}

#[inline]
pub fn count(done: usize) {
    COUNT.store(done as u64, Relaxed);
}

pub fn describe() -> String {
    let phases = [
        ("reading", ""),
        ("grounding", "atoms"),
        ("solving", ""),
        ("listing", "arguments"),
        ("searching", "clauses"),
        ("writing the proof", ""),
        ("checking", ""),
        ("explaining", ""),
    ];
    match (
        phases[usize::from(PHASE.load(Relaxed))],
        COUNT.load(Relaxed),
    ) {
        ((phase, _), 0) => phase.into(),
        ((phase, unit), count) => format!("{phase}: {count} {unit}"),
    }
}
