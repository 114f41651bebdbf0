//! The tests that span crates. Run them with `cargo test` from the top, which builds both commands first.

mod alterations;
mod archive;
mod browser;
mod commands;
mod docs;
mod drawings;
mod examples;
mod explanations;
mod forger;
mod forgeries;
mod frameworks;
mod hostile;
mod language;
mod outputs;
mod papers;
mod progress;
mod properties;
mod questions;
mod reference;
mod samples;
mod solver;
mod stops;
mod support;
mod trust;
mod tutorial;
mod warnings;
