//! A last row that adds up the others, and would count as one of them.

use disputa_cert_format::internal::{Field, Number, Sort};

use super::header::folded;
use super::records::{Cell, Fault, Mark};
use crate::ground::Sum;

const LABELS: [&str; 9] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "totale",
    "totaal",
    "somme",
];

/// Whether a row says that it is a total. That is rare, and cheap to rule out.
#[inline]
pub fn has_label(cells: &[Cell]) -> bool {
    cells.iter().any(|cell| match cell {
        Cell::Text(text)
            if (3..=12).contains(&text.len()) && b"tTsSgG".contains(&text.as_bytes()[0]) =>
        {
            text.as_bytes()[1].is_ascii_alphabetic()
                && LABELS.contains(&folded(text).trim_end_matches(':'))
        }
        _ => false,
    })
}

/// Refuses the last of some rows if one of its numbers is the sum of the others in its column.
pub fn check<'a>(
    rows: impl Iterator<Item = Vec<&'a str>>,
    fields: &[Field],
    mark: Mark,
) -> Result<(), Fault> {
    let mut sums = vec![Sum::default(); fields.len()];
    let mut last: Vec<Sum> = sums.clone();
    for row in rows {
        for ((sum, last), cell) in sums.iter_mut().zip(&mut last).zip(row) {
            *sum = *sum + *last;
            *last = Number::parse(cell).map(Sum::from).unwrap_or_default();
        }
    }
    let is_total = |&column: &usize| {
        matches!(fields[column].sort, Sort::Integer | Sort::Decimal)
            && sums[column] == last[column]
            && sums[column] != Sum::default()
    };
    match (0..fields.len()).find(is_total) {
        Some(column) => {
            let fault = Fault::new("the row is the total of those above it", "take the row out");
            Err(fault.at(mark).in_column(&fields[column].name))
        }
        None => Ok(()),
    }
}

/// The cells of a row as a source writes it, from its first bracket on.
pub fn cells(row: &str) -> Vec<&str> {
    let mut cells = Vec::new();
    let (mut start, mut depth, mut quote, mut is_escaped) = (1, 0, None, false);
    for (at, character) in row.char_indices() {
        match (quote, character) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(own), _) => quote = quote.filter(|_| own != character),
            (None, '"' | '\'') => quote = Some(character),
            (None, '(') => depth += 1,
            (None, ',' | ')') if depth == 1 => {
                cells.push(&row[std::mem::replace(&mut start, at + 1)..at])
            }
            (None, ')') => depth -= 1,
            _ => {}
        }
    }
    cells
}
