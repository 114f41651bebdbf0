//! The tables that `#data` declares.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::ids::PredicateId;
use super::number::Numbers;

#[derive(Clone, Debug)]
pub struct Table {
    pub predicate: PredicateId,
    pub fields: Vec<Field>,
    /// For each way to look it up in a dataset, the columns in rising order.
    pub keys: Vec<Vec<u32>>,
    /// That of its name in the declaration.
    pub span: Range<u32>,
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    #[serde(rename = "type")]
    pub sort: Sort,
    /// A cell may be empty, and is then `null`.
    #[serde(rename = "optional")]
    pub is_optional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sort {
    Symbol,
    String,
    Integer,
    Decimal,
    Date,
    Timestamp,
}

impl Sort {
    pub const ALL: [Sort; 6] = [
        Sort::Symbol,
        Sort::String,
        Sort::Integer,
        Sort::Decimal,
        Sort::Date,
        Sort::Timestamp,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Sort::Symbol => "symbol",
            Sort::String => "string",
            Sort::Integer => "integer",
            Sort::Decimal => "decimal",
            Sort::Date => "date",
            Sort::Timestamp => "timestamp",
        }
    }

    /// The numbers of a program that has such a column. A second can have a fraction.
    pub fn numbers(self) -> Numbers {
        match self {
            Sort::Decimal => Numbers::Exact,
            Sort::Timestamp => Numbers::Mixed,
            _ => Numbers::Integers,
        }
    }
}

/// The rows that follow one `#rows`, or that one key of a dataset has.
#[derive(Clone, Debug)]
pub struct Section {
    pub predicate: PredicateId,
    pub span: Range<u32>,
}
