//! The certificate's encoding: a statement, its evidence, and the file that holds the two.
//!
//! It imports the language, and nothing from the report.

pub mod column;
pub mod evidence;
pub mod file;
pub mod source;
pub mod statement;
pub mod verdict;
