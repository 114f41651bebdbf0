//! The semantics. Each is one file, and one line in `table`.

pub mod interface;

// What several of them share, or what is too long for one file.
mod arguments;
mod assumptions;
mod models;

mod complete;
mod dialogue;
mod graded;
mod grounded;
mod ideal;
mod o_semantics;
mod preferred;
mod stable;
mod well_founded;

mod optimal;
mod semi_stable;
mod theory;

pub mod table;
