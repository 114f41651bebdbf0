//! From syntax trees, and from frameworks, to a program. Each file uses only those above it.

pub mod builder;

mod flat;

mod operands;
mod pools;
mod ranges;

mod parts;

mod rules;

mod aggregates;
mod conditionals;

mod heads;

mod queries;

mod inputs;

mod constants;

mod facts;

mod tables;

mod stage;
pub mod statements;

mod theory;

mod graph;

mod apx;
mod numbered;
mod tgf;

mod frameworks;
