//! What a document says under each kind of semantics. `contents` chooses among the others.

mod assumptions;
mod cases;
mod claims;
mod contents;
mod graph;
mod models;
mod positions;
mod queries;
mod refutations;
mod verdicts;
