//! Directives that only steer clingo's search or its listing.

use super::note::{Note, Reading};
use super::tokens::as_far_as;

const IGNORED: [(&str, &str); 2] = [
    (
        "#heuristic",
        "it guides clingo's search, and changes no verdict",
    ),
    (
        "#project",
        "models that differ only in other atoms are each listed, and no verdict changes",
    ),
];

/// One note for each kind, at its first place.
pub fn directives(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    let note = |(keyword, effect): (&'static str, &str)| {
        let sources = program.texts.parts.iter();
        let mut tokens =
            sources.flat_map(|(_, source)| as_far_as(&[keyword], program, source.clone()));
        Some(Note {
            span: tokens.find(|token| token.text == keyword)?.span(),
            message: format!("{keyword} is ignored: {effect}"),
            remedy: "take it out to be rid of this warning".into(),
        })
    };
    IGNORED
        .into_iter()
        .filter(|_| program.is_extended)
        .filter_map(note)
        .collect()
}
