//! The report: what a statement comes to, as values, as text and as JSON.

pub mod findings;
mod json;
pub mod outcome;
mod text;
