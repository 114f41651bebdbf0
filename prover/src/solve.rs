//! Solving: the strategy that every semantics starts with, and what each does with the rest.

// What every semantics starts with.
mod fixpoint;
mod levels;
mod listing;
mod places;
mod position;
mod remainder;
mod rules;
mod strategy;
mod unfounded;

// What a semantics is asked, and each one's answer.
mod answers;
mod method;
pub mod semantics;

// Games over whole arguments.
mod arguments;
mod arsenal;
pub mod catalogue;
mod debate;
mod meter;
mod profiles;
mod standings;

// Searches.
mod assumed;
#[cfg(feature = "sat")]
mod assumptions;
#[cfg(feature = "sat")]
mod extensions;
mod support;

pub use self::answers::grade;
pub use self::arsenal::Arsenal;
pub use self::assumed::Assumed;
pub use self::method::{Method, Task};
pub use self::position::Position;
pub use self::standings::{Standing, Standings};
pub use self::strategy::{Steps, referee};
