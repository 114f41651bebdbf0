//! Predicates that have no fact, no rule and no declaration.

use std::ops::Range;

use disputa_cert_format::internal::{Kind, PredicateId, Program, brief, narrow};

use super::directives;
use super::nearest::nearest;
use super::note::{MOST, Note, Reading};

pub fn undefined(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    let note = |id| {
        directives::read_as_denial(id, first_mention(id, program), program)
            .unwrap_or_else(|| is_false(id, program))
    };
    let missing = program
        .predicate_ids()
        .filter(|&id| is_missing(id, program));
    missing.take(MOST).map(note).collect()
}

fn name(id: PredicateId, program: &Program) -> &str {
    program.terms.name(program.predicate(id).name)
}

fn is_missing(id: PredicateId, program: &Program) -> bool {
    let predicate = program.predicate(id);
    let is_built_in = predicate.arity == 0
        && predicate.kind == Kind::Positive
        && matches!(name(id, program), "fail" | "false");
    matches!(predicate.kind, Kind::Positive | Kind::Negative)
        && !predicate.defined
        && !predicate.declared
        && !is_built_in
}

fn first_mention(id: PredicateId, program: &Program) -> Range<u32> {
    let predicate = program.predicate(id);
    let width = narrow(name(id, program).len()) + u32::from(predicate.kind == Kind::Negative);
    predicate.at..predicate.at + width
}

fn is_false(id: PredicateId, program: &Program) -> Note {
    let others = program
        .predicate_ids()
        .filter(|&other| program.predicate(other).defined && other != Program::FALSE);
    // In a large propositional program a hint is not worth a search of every name.
    let names = others
        .take(20_000)
        .map(|other| (other, name(other, program)));
    let signature = brief(program.signature(id), 100);
    let declare = format!("if it is meant to be empty, write `#defined {signature}.`");
    Note {
        span: first_mention(id, program),
        message: format!("{signature} has no fact and no rule, so it is false"),
        remedy: match nearest(name(id, program), names) {
            Some(other) => format!(
                "did you mean {}? Otherwise, {declare}",
                brief(program.signature(other), 100)
            ),
            None => declare,
        },
    }
}
