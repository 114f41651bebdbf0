//! Positive loops during the search: an atom that has lost every founded derivation is made false
//! by a loop formula.

mod cycles;
mod propagator;
mod sources;
mod weighted;

pub use self::propagator::Loops;
pub use self::weighted::WeightedLoops;
