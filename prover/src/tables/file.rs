//! A file of rows, and what its sender may say about how it was saved.

use std::path::Path;

/// No file of rows may be larger.
pub const MAX_FILE: usize = 1 << 29;

/// A file of rows for a table that `#data` declares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableFile {
    /// Its extension says whether it is CSV, TSV, xlsx, JSON or JSON Lines.
    pub name: String,
    pub bytes: Vec<u8>,
    /// By default, the table with the stem of the file's name, in any case.
    pub table: Option<String>,
    /// Needed only where a column of dates can be read in two ways.
    pub date_order: Option<DateOrder>,
    /// Needed only where a column of numbers can be read in two ways.
    pub decimal_mark: Option<DecimalMark>,
    /// A year of two digits lies in the hundred years from this one. With none it is refused.
    pub first_year: Option<i16>,
    /// A label such as `windows-1251`. By default it is UTF-8, UTF-16 or Windows-1252.
    pub encoding: Option<String>,
    /// By default, the sheet with the table's name, or else the only one with its columns.
    pub sheet: Option<String>,
}

/// Which of the day, the month and the year comes first, in a date that does not show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// What stands before the fraction of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    Point,
    Comma,
}

impl TableFile {
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> TableFile {
        TableFile {
            name: name.into(),
            bytes: bytes.into(),
            table: None,
            date_order: None,
            decimal_mark: None,
            first_year: None,
            encoding: None,
            sheet: None,
        }
    }

    /// The name that is to find its table.
    #[doc(hidden)]
    pub fn table_name(&self) -> &str {
        let stem = || Path::new(&self.name).file_stem()?.to_str();
        self.table.as_deref().or_else(stem).unwrap_or_default()
    }

    pub(super) fn extension(&self) -> String {
        extension(self.name.as_ref())
    }
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// Whether a file's name says that it holds rows, if only in a format that is refused by name.
pub fn is_table(path: &Path) -> bool {
    let known = [
        "csv", "tsv", "tab", "xlsx", "xlsm", "json", "jsonl", "ndjson", "xls", "ods",
    ];
    known.contains(&&*extension(path))
}
