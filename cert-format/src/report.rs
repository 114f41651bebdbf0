//! The report: what a statement comes to, as values, as text and as JSON.

pub mod findings;
mod json;
mod lookups;
pub mod outcome;
mod text;

pub mod dataset;
