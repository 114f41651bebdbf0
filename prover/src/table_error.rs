//! A mistake in a file of rows: where it is, what it is, and what to do.

use std::fmt;

use disputa_cert_format::internal::{Escaped, brief};

/// A file of rows cannot be read in one sure way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableError {
    pub file: String,
    /// From 1: the line of a text, the row of a sheet, or the place in a JSON array.
    pub row: Option<usize>,
    pub column: Option<String>,
    pub cell: Option<String>,
    pub(crate) problem: String,
    pub(crate) remedy: String,
}

impl TableError {
    /// What is wrong, and where.
    pub fn message(&self) -> String {
        let mut message = self.file.clone();
        message.extend(self.row.map(|row| format!(", row {row}")));
        message.extend(
            self.column
                .iter()
                .map(|column| format!(", column {column}")),
        );
        message.push_str(": ");
        message.extend(
            self.cell
                .iter()
                .map(|cell| format!("`{}` ", brief(cell, 80))),
        );
        Escaped(&(message + &self.problem)).to_string()
    }

    /// What to do about it.
    pub fn remedy(&self) -> String {
        Escaped(&self.remedy).to_string()
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}; {}", self.message(), self.remedy())
    }
}

impl std::error::Error for TableError {}
