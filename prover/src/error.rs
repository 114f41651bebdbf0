//! Why there is no verdict, and what deserves a warning when there is one.

use std::fmt;

use disputa_cert_format::InputError;
use disputa_cert_format::internal::{Escaped, Place, joined};
use disputa_check::Refusal;

use crate::table_error::TableError;

/// Why a command could not do its work.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A source, a query or an option is wrong, or is too large to read.
    Input(InputError),
    /// A file of rows cannot be read in one sure way.
    Table(Box<TableError>),
    Limit(Limit),
    /// The checker did not accept a certificate.
    Refused(Refusal),
    /// What was asked does not apply to this input. The text says why.
    Usage(String),
    /// The request is strict, and draws these warnings.
    Strict(Vec<Warning>),
}

/// A limit that was reached, and its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    Atoms(u64),
    /// On the size of the ground rules that are kept, which follows from the limit on atoms.
    Instances(u64),
    Arguments(u64),
    /// On the work of finding arguments and their attacks, which follows from the limit on
    /// arguments.
    Attacks(u64),
    Candidates(u64),
    /// On the megabytes of clauses that a search keeps for its proof.
    Proof(u64),
    /// The system gave the proof no more memory than these megabytes.
    Memory(u64),
    #[doc(hidden)]
    Cancelled,
}

impl Error {
    /// 1 if a certificate was rejected, 2 for bad usage or input, and 3 if a limit was reached.
    pub fn exit_status(&self) -> u8 {
        match self {
            Error::Input(error) if error.is_limit() => 3,
            Error::Input(_) | Error::Table(_) | Error::Usage(_) | Error::Strict(_) => 2,
            Error::Limit(_) => 3,
            Error::Refused(refusal) => refusal.exit_status(),
        }
    }
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Error::Input(error)
    }
}

impl From<Box<TableError>> for Error {
    fn from(error: Box<TableError>) -> Self {
        Error::Table(error)
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Error::Limit(limit)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Error::Refused(refusal)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let others = "well-founded, dung, the u/y and a/y games and the strong and weak semantics \
                      prove a verdict with no list of arguments";
        match self {
            Limit::Atoms(limit) => {
                write!(
                    out,
                    "the limit of {limit} atoms was reached: raise it with --max-atoms, or bound the rule that grows"
                )
            }
            Limit::Instances(limit) => {
                write!(
                    out,
                    "the ground rules pass the limit of {limit} literals: raise it with --max-atoms"
                )
            }
            Limit::Arguments(limit) => {
                write!(
                    out,
                    "the limit of {limit} arguments was reached: raise it with --max-arguments; {others}"
                )
            }
            Limit::Attacks(limit) => write!(
                out,
                "the arguments and their attacks pass the limit of {limit} steps: raise it with --max-arguments; {others}"
            ),
            Limit::Candidates(limit) => write!(
                out,
                "the limit of {limit} contested candidates for the removal of untenable sets was reached: \
                 raise it with --max-candidates"
            ),
            Limit::Proof(limit) => write!(
                out,
                "the search's proof passes the limit of {limit} MB: raise it with --max-proof"
            ),
            Limit::Cancelled => out.write_str("the work was cancelled"),
            Limit::Memory(size) => write!(
                out,
                "the limit of memory was reached when the search's proof had {size} MB, short of --max-proof: \
                 give the process more memory"
            ),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Input(error) => error.fmt(out),
            Error::Table(error) => error.fmt(out),
            Error::Limit(limit) => limit.fmt(out),
            Error::Refused(refusal) if refusal.exit_status() == 1 => {
                write!(out, "the certificate is rejected: {refusal}")
            }
            Error::Refused(refusal) => refusal.fmt(out),
            Error::Usage(message) => Escaped(message).fmt(out),
            Error::Strict(warnings) => joined(warnings.iter(), "\n").fmt(out),
        }
    }
}

impl std::error::Error for Error {}

/// Something in a source that is allowed, but is probably a mistake. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    #[doc(hidden)]
    pub place: Place,
    #[doc(hidden)]
    pub message: String,
    #[doc(hidden)]
    pub remedy: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Place {
            source,
            line,
            column,
            ..
        } = &self.place;
        write!(
            out,
            "{}:{line}:{column}: {}; {}",
            Escaped(source),
            self.message,
            self.remedy
        )
    }
}
