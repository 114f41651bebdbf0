//! The command around the library. It decides nothing about a certificate.

pub mod arguments;
mod files;

mod judgement;

pub mod output;

pub mod run;
