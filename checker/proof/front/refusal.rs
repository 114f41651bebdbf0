//! Why a certificate is not called valid, with the exit status for that.

use std::fmt::Display;

use disputa_cert_format::internal::{BadColumn, TermLimit};
use disputa_cert_format::{DecodeError, InputError};

pub struct Refusal {
    pub status: u8,
    pub reason: String,
}

impl Refusal {
    fn new(status: u8, reason: impl Display) -> Refusal {
        let reason = reason.to_string();
        Refusal { status, reason }
    }

    pub fn rejected(reason: impl Display) -> Refusal {
        Refusal::new(1, reason)
    }

    pub fn malformed(what: &str) -> Refusal {
        Refusal::rejected(format!("the evidence is malformed: {what}"))
    }

    pub fn unreadable(reason: impl Display) -> Refusal {
        Refusal::new(2, reason)
    }

    pub fn not_covered(what: impl Display) -> Refusal {
        Refusal::new(3, format!("the proof does not cover {what}"))
    }

    pub fn limit() -> Refusal {
        Refusal::new(3, "a limit was reached, so it is not judged")
    }
}

impl From<DecodeError> for Refusal {
    fn from(error: DecodeError) -> Refusal {
        match error {
            DecodeError::Newer(_) => Refusal::unreadable(error),
            _ => Refusal::rejected(error),
        }
    }
}

impl From<InputError> for Refusal {
    fn from(error: InputError) -> Refusal {
        match error.is_limit() {
            true => Refusal::limit(),
            false => Refusal::rejected(format!("the statement cannot be read: {error}")),
        }
    }
}

impl From<BadColumn> for Refusal {
    fn from(_: BadColumn) -> Refusal {
        Refusal::malformed("a column is misspelt, or has the wrong length")
    }
}

impl From<TermLimit> for Refusal {
    fn from(_: TermLimit) -> Refusal {
        Refusal::limit()
    }
}
