//! Coverage (C): finds every rule instance whose head is covered, from the source text.
//!
//! `conditions` has the checks, but for those on a join. `walk` goes through the rules, makes the
//! checks, and hands each instance to its caller.

pub mod conditions;
pub mod instance;
pub mod rivals;
pub mod shapes;

pub mod decimals;

mod calendar;

mod arithmetic;
mod builtins;
mod index;

mod steps;

mod keys;
mod spans;
mod witnesses;

mod choices;
mod plan;

mod join;

mod guards;
mod tally;

mod definitions;

pub mod walk;
