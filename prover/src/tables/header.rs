//! Which row is the header, and where it has each declared column.

use disputa_cert_format::internal::{Field, brief, joined};
use unicode_normalization::UnicodeNormalization;

use super::records::Fault;
use crate::warnings::nearest;

/// The header is among so many rows from the start.
pub const SEARCHED: usize = 100;

/// A cell without the spaces around it. Joined files can have a byte-order mark in any row.
#[inline]
pub fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim_matches(|own: char| own.is_whitespace() || matches!(own, '\u{feff}' | '\0')),
    }
}

/// What two spellings of one name have in common.
pub fn folded(name: &str) -> String {
    let words = trimmed(name).split_whitespace();
    joined(words, " ")
        .to_string()
        .to_lowercase()
        .nfc()
        .collect()
}

pub struct Header {
    /// For each declared column, its place in a row.
    pub places: Vec<usize>,
    pub cells: Vec<String>,
}

impl Header {
    /// Whether a row has each of the header's names again, as when two files are joined.
    #[inline]
    pub fn check_not_repeated<'a>(&self, cell: impl Fn(usize) -> &'a str) -> Result<(), Fault> {
        match self
            .places
            .iter()
            .all(|&place| cell(place) == self.cells[place])
        {
            true => Err(Fault::new("it repeats the header", "take the row out")),
            false => Ok(()),
        }
    }
}

/// A search for the header, which remembers the row that came nearest.
pub struct Search<'a> {
    fields: &'a [Field],
    names: Vec<String>,
    /// How many of the columns it has, and its cells.
    best: (usize, Vec<String>),
}

impl<'a> Search<'a> {
    pub fn new(fields: &'a [Field]) -> Self {
        Search {
            fields,
            names: fields.iter().map(|field| folded(&field.name)).collect(),
            best: (0, Vec::new()),
        }
    }

    /// The header, if this row is it.
    pub fn offer(&mut self, cells: Vec<String>) -> Result<Option<Header>, Fault> {
        let own: Vec<String> = cells.iter().map(|cell| folded(cell)).collect();
        let place = |name| own.iter().position(|cell| cell == name);
        let places: Vec<usize> = self.names.iter().filter_map(place).collect();
        if places.len() < self.names.len() {
            if places.len() > self.best.0 || self.best.1.iter().all(String::is_empty) {
                self.best = (places.len(), cells);
            }
            return Ok(None);
        }
        match places
            .iter()
            .find(|&&place| own[place + 1..].contains(&own[place]))
        {
            Some(&place) => {
                let problem = format!("two columns are named `{}`", brief(&cells[place], 60));
                Err(Fault::new(problem, "give one of them another name"))
            }
            None => Ok(Some(Header { places, cells })),
        }
    }

    /// Why no row was the header.
    pub fn failure(&self) -> Fault {
        let cells: Vec<&String> = self.best.1.iter().filter(|cell| !cell.is_empty()).collect();
        if cells.is_empty() {
            return Fault::new("it is empty", "a table with no rows still needs its header");
        }
        let own: Vec<String> = cells.iter().map(|cell| folded(cell)).collect();
        let missing = self.names.iter().position(|name| !own.contains(name));
        let missing = missing.expect("it would have been the header");
        let problem = format!(
            "no header has the column `{}`: the nearest row is `{}`",
            brief(&self.fields[missing].name, 60),
            brief(joined(cells.iter(), " | "), 300)
        );
        let others = cells
            .iter()
            .zip(&own)
            .filter(|(_, own)| !self.names.contains(own));
        let remedy = match nearest(&self.names[missing], others) {
            Some(cell) => format!("did you mean {cell:?}? Name it so in #data"),
            None => {
                "name each column in #data as the header does, in quotes if it has a space".into()
            }
        };
        Fault::new(problem, remedy)
    }
}
