//! The source languages and the certificate format that Disputa's prover and checker share.
//!
//! Reading a certificate here says what it claims. Only `disputa-check` says whether that is true.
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
//! Items that these pages do not show are shared by the three Disputa crates, and may change in
//! any release.

#![forbid(unsafe_code)]
#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

// Each uses only those above it.
mod language;

mod dataset;

mod certificate;

mod report;

pub use certificate::file::{Certificate, DecodeError, FORMAT_VERSION};
pub use certificate::source::Source;
pub use certificate::statement::{Options, Statement};
pub use certificate::verdict::Verdict;
pub use language::input_error::InputError;
pub use language::semantics::{Semantics, UnknownName};
pub use language::settings::Format;
pub use report::dataset::DatasetReport;
pub use report::findings::{Model, Report};
pub use report::outcome::Grade;

/// What the prover and the checker share beyond the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::certificate::column::{BadColumn, Column, ColumnReader, ColumnWriter};
    pub use crate::certificate::evidence::{
        Arguments, Assumptions, COMPOUND_TERM, Claim, Coverage, Evidence, INFIMUM_TERM,
        NEGATED_TERM, NUMBER_TERM, Proof, Rest, STRING_TERM, SUPREMUM_TERM, Strategy, TermTable,
        clause,
    };
    pub use crate::certificate::source::{hex, sha256};
    pub use crate::dataset::file::{
        BadDataset, DATASET_VERSION, Extent, Header, MAGIC, PREAMBLE,
        k6_dataset_is_what_its_rows_give,
    };
    pub use crate::dataset::index::{Geometry, Index, Leaf, is_normal, sides, subtrie};
    pub use crate::dataset::layout::{Disclosure, Key, Layout, root};
    pub use crate::dataset::trie::{self, Digest, End, Opening};
    pub use crate::language::builtins::{Builtin, TextTest};
    pub use crate::language::cells::{Cell, fits, read_row};
    pub use crate::language::characters::{is_hidden, is_plain_name};
    pub use crate::language::display::{Escaped, Json, Shown, brief, joined};
    pub use crate::language::hidden::{Aggregate, Function, Hidden, Origin, Role};
    pub use crate::language::ids::{LiteralId, NameId, PredicateId, TermId, Variable, narrow};
    pub use crate::language::includes::{included_name, included_paths};
    pub use crate::language::input_error::{Place, Problem};
    pub use crate::language::names::Names;
    pub use crate::language::number::{MAX_DIGITS, Number, Numbers, decimal};
    pub use crate::language::parse::lexer::{Class, Lexer, Token};
    pub use crate::language::program::{
        BodyLiteral, GroundRule, Kind, Literals, Predicate, Program,
    };
    pub use crate::language::read::read;
    pub use crate::language::rows::Rows;
    pub use crate::language::rule::{
        Atom, Comparison, Condition, Operand, Operator, Query, Rule, Shape,
    };
    pub use crate::language::schema::{Field, Section, Sort, Table};
    pub use crate::language::semantics::{Attack, Family, Guards, Meaning};
    pub use crate::language::settings::Settings;
    pub use crate::language::slots::{Hash, Slots};
    pub use crate::language::terms::{
        Extreme, Functor, MAX_DEPTH, MAX_SIZE, Measure, Term, TermLimit, Terms,
    };
    pub use crate::language::text::{Concealment, Effect, Texts, decode};
    pub use crate::report::outcome::{Answer, Cost, Level, Lookup, Models, Outcome, Value};
}
