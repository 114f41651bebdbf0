//! A mistake in a source, a query or an option: where it is, what it is, and what to do.

use std::fmt;
use std::ops::Range;

use super::display::Escaped;
use super::number::MAX_DIGITS;
use super::terms::{MAX_DEPTH, MAX_SIZE};

/// A source, a query or an option that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    #[doc(hidden)]
    pub place: Option<Box<Place>>,
    #[doc(hidden)]
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub source: String,
    pub line: usize,
    /// Both in characters. The column counts from 1.
    pub column: usize,
    pub width: usize,
    pub line_text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    Encoding,
    /// What was expected, and the text that stands there.
    Expected(&'static str, String),
    /// What is wrong, and the remedy.
    Invalid(String, &'static str),
    /// A construct outside the language, and the remedy.
    Unsupported(&'static str, &'static str),
    /// The text, and what it could mean.
    Ambiguous(String, &'static Readings),
    /// A construct that only `stable` takes, and the semantics that was asked for.
    NeedsStable(&'static str, String),
    Unsafe(String),
    UnknownFunction(String),
    Overflow(String),
    /// A number that has too many digits.
    TooLong(String),
    TermLimit,
    SizeLimit,
}

/// What clingo and Prolog each make of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Readings {
    pub clingo: &'static str,
    pub prolog: &'static str,
    pub remedy: &'static str,
}

/// A problem, and the span of text that it is about.
pub type Fault = (Range<u32>, Problem);

impl From<Problem> for InputError {
    fn from(problem: Problem) -> Self {
        InputError {
            place: None,
            problem,
        }
    }
}

impl InputError {
    /// The input may be sound, but is too large.
    pub fn is_limit(&self) -> bool {
        matches!(self.problem, Problem::TermLimit | Problem::SizeLimit)
    }

    /// The name of the source, and the line and column, which count from 1.
    pub fn position(&self) -> Option<(&str, usize, usize)> {
        self.place
            .as_ref()
            .map(|place| (place.source.as_str(), place.line, place.column))
    }

    /// What is wrong, without the position.
    pub fn message(&self) -> String {
        let message = match &self.problem {
            Problem::Encoding => "this is not UTF-8 text".into(),
            Problem::Expected(what, found) if found.is_empty() => {
                format!("expected {what}, but the text ends")
            }
            Problem::Expected(what, found) => format!("expected {what}, but found `{found}`"),
            Problem::Invalid(message, _) => message.clone(),
            Problem::Unsupported(what, _) => format!("{what} are not supported"),
            Problem::Ambiguous(text, Readings { clingo, prolog, .. }) => {
                format!("{text} is ambiguous: clingo reads it as {clingo}, and Prolog as {prolog}")
            }
            Problem::NeedsStable(what, semantics) => {
                format!("{what} has a meaning only under stable, and not under {semantics}")
            }
            Problem::Unsafe(name) => {
                format!("the variable {name} is unsafe: nothing in the body gives it a value")
            }
            Problem::Overflow(what) => format!("integer overflow: {what} does not fit in 64 bits"),
            Problem::TooLong(what) => format!("{what} has more than {MAX_DIGITS} digits"),
            Problem::UnknownFunction(name) => format!("there is no function @{name}"),
            Problem::TermLimit => {
                format!("a term passes the limit of depth {MAX_DEPTH}, or of {MAX_SIZE} characters")
            }
            Problem::SizeLimit => "the input expands past the limit on its size".into(),
        };
        Escaped(&message).to_string()
    }

    /// What to do about it.
    pub fn remedy(&self) -> &'static str {
        match self.problem {
            Problem::Encoding => "save the file as UTF-8, or as UTF-16 with a byte-order mark",
            Problem::Expected(..) => {
                "check the punctuation here and just before: every rule ends with a full stop"
            }
            Problem::Invalid(_, remedy) | Problem::Unsupported(_, remedy) => remedy,
            Problem::Ambiguous(_, readings) => readings.remedy,
            Problem::NeedsStable(..) => "use -s stable",
            Problem::Unsafe(_) => "bind it with a positive literal in the body, or pass --herbrand",
            Problem::Overflow(_) => {
                "keep integers between -9223372036854775808 and 9223372036854775807"
            }
            Problem::TooLong(_) => "nothing rounds unasked: keep fewer places, with @round",
            Problem::UnknownFunction(_) => {
                "use one that the language has: a certificate cannot rest on a #script, so compute any other beforehand"
            }
            Problem::TermLimit => {
                "no flag raises this limit: flatten the term, or bound the rule that builds it"
            }
            Problem::SizeLimit => {
                "raise it with --max-atoms when proving, and --max-steps when checking"
            }
        }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some((source, line, column)) = self.position() {
            write!(out, "{}:{line}:{column}: ", Escaped(source))?;
        }
        write!(out, "{}; {}", self.message(), self.remedy())
    }
}

impl std::error::Error for InputError {}
