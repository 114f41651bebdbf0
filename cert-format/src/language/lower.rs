//! From syntax trees, and from frameworks, to a program. Each file uses only those above it.

pub mod builder;

mod flat;

mod operands;

mod rules;

mod pools;

mod queries;

mod constants;

mod facts;

mod statements;

mod theory;

mod graph;

mod apx;
mod numbered;
mod tgf;

mod frameworks;
