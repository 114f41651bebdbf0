//! The certificate's tables: its patterns, its listed literals, and their steps (F3).

pub mod label;
pub mod patterns;
mod terms;

pub mod tables;

pub mod openings;

pub mod read;
