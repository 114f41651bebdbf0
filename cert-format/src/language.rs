//! The language: from the bytes of the sources to a program, and from a program back to text.
//!
//! It imports nothing from the other two folders. Each group uses only itself and those above it.

// Ids and text.
pub mod characters;
pub mod display;
pub mod ids;

// Tables of names and terms.
pub mod names;
pub mod number;
pub mod rows;
pub mod slots;
pub mod terms;

// What is read, and how.
pub mod input_error;
pub mod semantics;
pub mod settings;
pub mod text;

// What it is read into.
pub mod builtins;
pub mod hidden;
pub mod print;
pub mod program;
pub mod rule;
pub mod schema;

// Reading.
pub mod cells;
mod concealments;
mod dialect;
pub mod includes;
mod lower;
pub mod parse;
pub mod read;
