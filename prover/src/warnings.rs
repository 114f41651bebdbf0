//! Warnings about what is allowed but probably not meant, and would change a verdict unnoticed.

mod arithmetic;
mod cells;
mod comparisons;
mod concealments;
mod dates;
mod directives;
mod frameworks;
mod functions;
mod ignored;
mod nearest;
mod note;
mod predicates;
mod run_time;
mod sources;
mod terms;
mod tokens;
mod twins;

use std::collections::HashSet;

use disputa_cert_format::Format;
use disputa_cert_format::internal::{Escaped, Program, Query, brief};

pub use self::arithmetic::inexact_operations;
pub use self::dates::has_date;
pub use self::nearest::nearest;
pub use self::note::Reading;
use self::note::{MOST, Note};
use crate::error::Warning;
use crate::ground::Findings;

/// A kind of warning that the text alone shows. To add one, write such a function and list it
/// below.
type Kind = fn(&Reading) -> Vec<Note>;

const IN_ANY_FORMAT: &[Kind] = &[
    concealments::invisible_text,
    frameworks::misnamed,
    sources::empty,
    sources::unused_constants,
];

const IN_A_PROGRAM: &[Kind] = &[
    dates::read_as_arithmetic,
    predicates::undefined,
    directives::read_as_declarations,
    ignored::directives,
    arithmetic::unlike_prolog,
    functions::read_as_terms,
    twins::symbols_beside_strings,
    cells::of_another_type,
    cells::nearly_a_name,
    run_time::ground_comparisons,
];

pub fn about_text(reading: &Reading) -> Vec<Warning> {
    let in_a_program = match reading.program.format {
        Format::Lp => IN_A_PROGRAM,
        _ => &[],
    };
    let kinds = IN_ANY_FORMAT.iter().chain(in_a_program);
    place(kinds.map(|kind| kind(reading)), reading.program)
}

pub fn about_grounding(findings: &Findings, program: &Program) -> Vec<Warning> {
    let kinds = [
        run_time::undefined_operations(findings),
        run_time::oddities(findings, program),
    ];
    place(kinds, program)
}

/// For a query that was read apart from the sources, and that they say nothing of.
pub fn unknown_query(query: &Query, asked: &Program) -> Warning {
    Warning {
        place: asked.texts.place(query.span.clone()),
        message: format!(
            "{} has no fact and no rule, so it is false",
            brief(asked.signature(query.predicate), 100)
        ),
        remedy: "check its spelling, and its number of arguments".into(),
    }
}

/// The first notes of each kind, each with its place, and safe to print.
fn place(kinds: impl IntoIterator<Item = Vec<Note>>, program: &Program) -> Vec<Warning> {
    // A rule with a pool is several rules with one text.
    let mut seen = HashSet::new();
    let mut warnings = Vec::new();
    for notes in kinds {
        let new = notes
            .into_iter()
            .filter(|note| seen.insert((note.span.clone(), note.message.clone())));
        warnings.extend(new.take(MOST).map(|note| Warning {
            place: program.texts.place(note.span),
            message: Escaped(&note.message).to_string(),
            remedy: Escaped(&note.remedy).to_string(),
        }));
    }
    warnings
}
