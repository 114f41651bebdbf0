//! Solving: the strategy that every semantics starts with, and what each does with the rest.

pub mod arguments;
pub mod assumptions;
pub mod catalogue;
pub mod debate;
pub mod extensions;
pub mod remainder;
pub mod strategy;
pub mod support;
mod well_founded;
