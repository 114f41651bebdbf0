//! The statement: its sources (F2), its verdicts (V), and what the reader demands of it (D).

pub mod answers;
pub mod demands;

pub mod expectations;
pub mod root;
pub mod sources;
