//! The source languages and the certificate format that Disputa's prover and checker share.
//!
//! Reading a certificate here says what it claims. Only `disputa-check` says whether the claim is true.
//!
//! ```
//! use disputa_cert_format::{Certificate, DecodeError, Options, Semantics, Source};
//!
//! let source = Source::new("policies/birds.lp", "bird(tweety).");
//! assert_eq!(source.name(), "birds.lp");
//!
//! let mut options = Options::default();
//! options.semantics = Some("dung".parse::<Semantics>()?);
//!
//! assert!(matches!(Certificate::from_bytes(b"no certificate"), Err(DecodeError::Malformed(_))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Items that these pages do not show are shared by the three Disputa crates, and may change in any release.

#![forbid(unsafe_code)]
#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

mod certificate;
mod column;
mod evidence;
mod input_error;
mod print;
mod program;
mod report;
mod rows;
mod semantics;
mod statement;
mod syntax;
mod terms;

pub use certificate::{Certificate, DecodeError, FORMAT_VERSION};
pub use input_error::InputError;
pub use report::{Grade, Model, Report, Verdict};
pub use semantics::{Semantics, UnknownName};
pub use statement::{Format, Options, Source, Statement};

/// What the prover and the checker share beyond the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::certificate::{hex, sha256};
    pub use crate::column::*;
    pub use crate::evidence::*;
    pub use crate::input_error::{Place, Problem};
    pub use crate::print::*;
    pub use crate::program::*;
    pub use crate::report::{Answer, Models, Outcome, Value};
    pub use crate::rows::*;
    pub use crate::semantics::{Attack, Family, Guards, Meaning};
    pub use crate::statement::Settings;
    pub use crate::syntax::lexer::Lexer;
    pub use crate::syntax::read;
    pub use crate::syntax::text::Texts;
    pub use crate::terms::*;
}
