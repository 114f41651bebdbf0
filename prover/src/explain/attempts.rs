//! Every way that the rules could give a literal, found among the checked literals: instances, and
//! where others fail.

mod attempt;
mod binding;
mod definitions;
mod goal;
mod join;
mod search;
mod working;

pub use self::attempt::{Attempt, Wanted};
pub use self::definitions::Definition;
pub use self::goal::Goal;
