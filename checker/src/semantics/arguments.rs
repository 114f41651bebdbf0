//! Listed arguments (A), for the games against `d`, `sa` and `su` opponents.

pub mod list;

pub mod closure;
mod profiles;
pub mod verdicts;

pub mod game;
