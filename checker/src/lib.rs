//! Checks a Disputa certificate from the source text, trusting none of the search that made it.
//!
//! ```
//! use disputa_check::{Demands, Verdict, check};
//!
//! let certificate = include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/birds.cert"));
//!
//! let mut demands = Demands::default();
//! demands.expect.push(("flies(tweety)".into(), Verdict::True));
//! let report = check(certificate, &demands)?;
//! assert_eq!(report.verdicts(), [("flies(tweety)".into(), Verdict::True)]);
//!
//! demands.expect[0].1 = Verdict::False;
//! assert_eq!(check(certificate, &demands).unwrap_err().exit_status(), 1);
//! # Ok::<(), disputa_check::Refusal>(())
//! ```
//!
//! Each numbered condition of docs/certificate.md is one function, whose name starts with that
//! number: C1 is `c1_listed_literal_is_covered`. Start at `verify`.
//!
//! Items that these pages do not show are shared with the prover, and may change in any release.

#![forbid(unsafe_code)]
#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

// Each uses only those above it.
mod budget;
mod wording;

mod rejection;

mod listing;

mod coverage;

mod strategy;

mod refutation;

mod semantics;
mod statement;

mod dataset;
mod verify;

mod files;
mod flags;

pub use dataset::check_dataset;
pub use disputa_cert_format::{
    DatasetReport, Format, Grade, Model, Options, Report, Semantics, Source, Statement, Verdict,
};
pub use rejection::Refusal;
pub use statement::demands::Demands;

/// Checks a certificate, and reports exactly what it proves.
///
/// In an optimised build, the deepest terms need no more than the 2 MiB stack of a new thread.
pub fn check(certificate: &[u8], demands: &Demands) -> Result<Report, Refusal> {
    Ok(verify::verify_bytes(certificate, demands)?.report)
}

/// What the commands use, and what the prover needs to explain a checked certificate.
#[doc(hidden)]
pub mod internal {
    pub use crate::budget::account::{Budget, room};
    pub use crate::files::{read_file, read_sources};
    pub use crate::flags::OptionFlags;
    pub use crate::listing::label::{Label, NEVER};
    pub use crate::listing::tables::Listing;
    pub use crate::refutation::atoms::AtomId;
    pub use crate::rejection::Rejection;
    pub use crate::strategy::game::{Game, Sequel};
    pub use crate::verify::{Verified, verify, verify_bytes};
}
