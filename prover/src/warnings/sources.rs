//! Sources and constants that add nothing to a program.

use std::ops::Range;

use disputa_cert_format::internal::{Escaped, brief, narrow};

use super::note::{MOST, Note, Reading};
use super::tokens::tokens;

/// A failed export leaves an empty file, and then every exception that it should hold is taken to
/// be false.
pub fn empty(reading: &Reading) -> Vec<Note> {
    let texts = &reading.program.texts;
    let is_empty = |span: &Range<u32>| texts.get(span.clone()).trim_start().is_empty();
    let empty = texts.parts.iter().filter(|(_, span)| is_empty(span));
    empty
        .map(|(name, span)| Note {
            span: span.start..span.start,
            message: format!("{name} is empty"),
            remedy: "if that is meant, write a comment in it".into(),
        })
        .collect()
}

/// A misspelt `-c` leaves the constant that was meant as it is.
pub fn unused_constants(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    let spans = || program.texts.parts.iter().map(|(_, span)| span);
    let is_used = |name: &str, definition: &Range<u32>| {
        spans()
            .filter(|&span| span != definition && program.texts.get(span.clone()).contains(name))
            .flat_map(|span| tokens(program, span.clone()))
            .any(|token| token.text.trim_matches('\'') == name)
    };
    // From the end, since a file may be named `-c` too.
    let parts = program.texts.parts.iter().rev();
    let definitions = parts.filter(|(source, _)| source == "-c");
    let names = reading.settings.constants.keys().rev();
    names
        .zip(definitions.map(|(_, span)| span))
        .take(MOST)
        .filter(|(name, definition)| !is_used(name, definition))
        .map(|(name, definition)| Note {
            span: definition.start..definition.start + narrow(name.len()),
            message: format!("the constant {} is used nowhere", brief(Escaped(name), 100)),
            remedy: "check its spelling".into(),
        })
        .collect()
}
