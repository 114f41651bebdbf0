//! Why a command failed, what it says about that, and its exit status.

use clap::error::{ContextKind, ContextValue};
use disputa::internal::nearest;
use disputa::{Error, Semantics};
use disputa_cert_format::internal::Escaped;
use miette::Severity;

use super::diagnostics::{say, show, show_all};
use super::{hints, monitor};

pub enum Failure {
    Flags(clap::Error),
    Library(Error),
    /// Bad usage, or a file that cannot be read or written.
    Usage(String),
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure::Library(error.into())
    }
}

impl Failure {
    /// Prints it, and returns the exit status.
    pub fn report(self) -> u8 {
        monitor::finish();
        match &self {
            Failure::Flags(error) => {
                let _ = error.print();
                if let Some(name) = nearest_semantics(error) {
                    say(format_args!("\nDid you mean `{name}`?"));
                }
                return if error.use_stderr() { 2 } else { 0 };
            }
            Failure::Library(Error::Input(error)) => {
                let hint = error
                    .place
                    .as_ref()
                    .and_then(|place| hints::for_habit(&error.problem, place));
                show(
                    Severity::Error,
                    error.message(),
                    hint.unwrap_or(error.remedy()),
                    error.place.as_deref(),
                )
            }
            Failure::Library(Error::Table(error)) => {
                show(Severity::Error, error.message(), &error.remedy(), None)
            }
            Failure::Library(Error::Strict(warnings)) => {
                show_all(Severity::Error, warnings);
                say(format_args!("error: --strict makes every warning an error"));
            }
            Failure::Library(error) => say(format_args!("error: {error}")),
            Failure::Usage(message) => say(format_args!("error: {}", Escaped(message))),
        }
        if let Failure::Library(error) = self {
            error.exit_status()
        } else {
            2
        }
    }
}

fn nearest_semantics(error: &clap::Error) -> Option<Semantics> {
    let (ContextValue::String(flag), ContextValue::String(value)) = (
        error.get(ContextKind::InvalidArg)?,
        error.get(ContextKind::InvalidValue)?,
    ) else {
        return None;
    };
    if !flag.starts_with("--semantics") {
        return None;
    }
    let value = value.to_lowercase();
    let names = Semantics::all().map(|semantics| (semantics.clone(), semantics.to_string()));
    let likeness = |semantics: &Semantics| strsim::jaro_winkler(&value, &semantics.to_string());
    nearest(&value, names)
        .or_else(|| Semantics::all().max_by(|one, other| likeness(one).total_cmp(&likeness(other))))
}
