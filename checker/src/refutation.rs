//! The program that the strategy leaves open, and proofs that it has no model of some kind (R).

pub mod atoms;
pub mod residual;

pub mod least;
pub mod remainder;
pub mod variables;

mod derivation;
pub mod sums;

pub mod goals;

mod ledger;
mod named;

pub mod proof;
