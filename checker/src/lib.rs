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
//! The conditions named in comments, such as C3, are those of docs/certificate.md.
//! Items that these pages do not show are shared with the prover, and may change in any release.

#![forbid(unsafe_code)]
#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

mod arguments;
mod assumptions;
mod budget;
mod coverage;
mod demands;
mod extensions;
mod flags;
mod join;
mod listing;
mod refutation;
mod rejection;
mod residual;
mod strategy;
mod verify;

pub use demands::Demands;
pub use disputa_cert_format::{
    Format, Grade, Model, Options, Report, Semantics, Source, Statement, Verdict,
};
pub use rejection::Refusal;

/// Checks a certificate, and reports exactly what it proves.
pub fn check(certificate: &[u8], demands: &Demands) -> Result<Report, Refusal> {
    let certificate = disputa_cert_format::Certificate::from_bytes(certificate)
        .map_err(rejection::Rejection::Decode)?;
    Ok(verify::verify(&certificate, demands, &[])?.report)
}

/// What the prover uses to explain a checked certificate.
#[doc(hidden)]
pub mod internal {
    pub use crate::flags::{OptionFlags, read_file};
    pub use crate::listing::{Label, Listing, NEVER};
    pub use crate::rejection::Rejection;
    pub use crate::residual::Residual;
    pub use crate::strategy::Game;
    pub use crate::verify::{Verified, verify};
}
