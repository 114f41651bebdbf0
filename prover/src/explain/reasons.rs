//! Why a literal has its verdict, as the checked labels show it. Nothing here knows of trees.

mod aggregates;
mod attacks;
mod contradictions;
mod derivations;
mod faults;
mod listed;
mod loops;
mod nouns;
mod ranks;

pub use self::attacks::Attacks;
pub use self::faults::Fault;
pub use self::listed::{Listed, Reply};
pub use self::loops::Loops;
