//! The last stage: what was asked and what was found, as the parts of a certificate.

mod coverage;
mod evidence;
mod statement;
mod strategy;
mod table;

pub use self::evidence::{coverage, predicates, strategy};
pub use self::statement::statement;
