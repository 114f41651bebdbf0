//! From text to syntax trees. Each file uses only those above it.

pub mod lexer;

pub mod tree;

mod unsupported;

pub mod cursor;

mod terms;

mod literals;

mod rules;

mod tables;

mod statements;
