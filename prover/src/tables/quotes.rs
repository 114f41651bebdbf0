//! Holds the quotes of a delimited text to their rules.
//!
//! The `csv` crate reads any text in some way. It would take a quote that is never closed, with all
//! the rows after it, for one cell, and a quote after a space for part of the cell.

use std::borrow::Cow;

use super::records::{Fault, line_after};

/// The text, without the spaces around its quoted cells. Its lines are the same.
pub fn tidy(text: &str, delimiter: char) -> Result<Cow<'_, str>, Fault> {
    let is_space = |own: char| matches!(own, ' ' | '\t' | '\u{feff}') && own != delimiter;
    let is_edge = |own: char| matches!(own, '\n' | '\r') || own == delimiter;
    let mut tidied = String::new();
    let (mut copied, mut at) = (0, 0);
    while let Some(offset) = text[at..].find('"') {
        let open = at + offset;
        let before = text[..open].trim_end_matches(is_space);
        at = open + 1;
        // Within a cell, as in `5" disk`, it is a character like any other.
        if !before.is_empty() && !before.ends_with(is_edge) {
            continue;
        }
        let fault = |problem| {
            let remedy =
                "a cell that starts with a quote ends with one, and has each quote inside it twice";
            Fault::new(problem, remedy).in_row(line_after(&text.as_bytes()[..open]))
        };
        let close = at + closing(&text[at..]).ok_or_else(|| fault("a quote is never closed"))?;
        let after = text[close..].trim_start_matches(is_space);
        if !after.is_empty() && !after.starts_with(is_edge) {
            return Err(fault("a quoted cell goes on after its closing quote"));
        }
        at = text.len() - after.len();
        if (before.len(), at) != (open, close) {
            tidied.extend([&text[copied..before.len()], &text[open..close]]);
            copied = at;
        }
    }
    Ok(match copied {
        0 => text.into(),
        _ => (tidied + &text[copied..]).into(),
    })
}

/// Just after the first quote that is not one of a pair.
fn closing(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')? + 1;
        if !text[at..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}
