//! A reasoner for rules with exceptions whose every answer comes with a proof that a stranger can
//! check.
//!
//! ```
//! use disputa::{Demands, ExplainRequest, Request, Source, Verdict};
//!
//! let rules = "bird(tweety). flies(X) :- bird(X), not penguin(X).";
//! let mut request = Request::new([Source::new("birds.lp", rules)]);
//! request.queries.push("flies(tweety)".into());
//! let proved = disputa::prove(request)?;
//!
//! // Anyone can check the bytes, with the crate `disputa-check` alone.
//! let report = disputa_check::check(&proved.certificate.to_bytes(), &Demands::default())?;
//! assert_eq!(report.verdicts(), [("flies(tweety)".into(), Verdict::True)]);
//!
//! let text = disputa::explain(&proved.certificate, &ExplainRequest::default())?;
//! assert!(text.contains("birds.lp:1"));
//! # Ok::<(), disputa::Error>(())
//! ```
//!
//! The feature `sat` brings the SAT solver, which needs a C++ compiler. Without it the crate cannot prove
//! under `o-semantics` or a semantics with several models, but can still explain. The feature `command`
//! builds the command. Both are on by default.
//!
//! Items that these pages do not show serve the `disputa` command, and may change in any release.

#![forbid(unsafe_code)]
#![cfg_attr(not(feature = "sat"), allow(dead_code, unused_imports))]

mod certify;
mod dataset;
mod error;
mod explain;
mod ground;
mod limits;
mod parallel;
mod progress;
mod prove;
mod read;
mod reasoner;
mod reproduce;
mod residual;
#[cfg(feature = "sat")]
mod sat;
mod solve;
mod table_error;
mod tables;
mod warnings;

pub use dataset::{Committed, Dataset, Secret};
pub use disputa_cert_format::{
    Certificate, Format, Grade, InputError, Model, Options, Report, Semantics, Source, Statement,
    Verdict,
};
pub use disputa_check::{Demands, Refusal};
pub use error::{Error, Limit, Warning};
pub use explain::{ExplainRequest, Rendering, View, explain};
pub use limits::Limits;
pub use prove::{Facts, Proved, Request, commit, facts, prove};
pub use reasoner::{Question, Reasoner};
pub use reproduce::{Reproduction, reproduce};
pub use table_error::TableError;
pub use tables::{DateOrder, DecimalMark, TableFile};

/// What the command needs beyond the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::explain::Overview;
    pub use crate::progress::{Phase, Progress};
    pub use crate::prove::prove_with_witness;
    pub use crate::reproduce::reproduce_with_progress;
    #[cfg(feature = "sat")]
    pub use crate::sat::TRACE_VARIABLES;
    pub use crate::tables::{MAX_FILE, is_table};
    pub use crate::warnings::{has_date, nearest};
}
