//! The trees of a document. `dialogue`, `listed` and `why_not` each expand one move, and `unfold`
//! follows them down.

mod aggregates;
mod bounds;
mod dialogue;
mod listed;
mod moves;
mod unfold;
mod unfolder;
mod why_not;

pub use self::moves::{Branch, Move};
pub use self::unfolder::Unfolder;
