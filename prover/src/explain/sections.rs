//! What a document says under each kind of semantics. `contents` chooses among the others.

mod assumptions;
mod cases;
mod claims;
mod contents;
mod graph;
mod ideal;
mod models;
mod positions;
mod queries;
mod refutations;
mod stage;
mod verdicts;
