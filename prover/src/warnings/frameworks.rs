//! A framework in a file whose name stands for another format.

use disputa_cert_format::Format;
use disputa_cert_format::internal::{Condition, Meaning, Program, narrow};

use super::note::{Note, Reading};

pub fn misnamed(reading: &Reading) -> Vec<Note> {
    let note = match reading.program.format {
        _ if reading.format_is_named => None,
        Format::Lp => read_as_facts(reading),
        Format::Tgf => read_as_names(reading.program),
        _ => None,
    };
    note.into_iter().collect()
}

fn read_as_facts(reading: &Reading) -> Option<Note> {
    let program = reading.program;
    let format = format_of_facts(program)?;
    let first = program.predicates.iter().find(|own| own.defined)?;
    let span = first.at..first.at + narrow(program.terms.name(first.name).len());
    let source = program.texts.place(span.clone()).source;
    if source.to_lowercase().ends_with(".lp") && !is_asked_as_framework(reading) {
        return None;
    }
    let (what, ignored) = match format {
        Format::Apx => ("an apx framework", "no argument attacks another"),
        _ => ("a theory", "nothing conflicts"),
    };
    Some(Note {
        span,
        message: format!(
            "{source} looks like {what}, but is read as a program of facts, in which {ignored}"
        ),
        remedy: format!(
            "pass --format {format}, or name the file .{format}; if a program is meant, pass --format lp"
        ),
    })
}

/// The format whose facts are all that a program has. With rules about them, they are a program's
/// data.
fn format_of_facts(program: &Program) -> Option<Format> {
    let is_literal = |own: &Condition| matches!(own, Condition::Holds(_) | Condition::Not(..));
    let mut conditions = program.rules.iter().flat_map(|rule| &rule.body);
    if !program.ground_rules.is_empty() || conditions.any(is_literal) {
        return None;
    }
    let defined = program.predicates.iter().filter(|own| own.defined);
    let signatures: Vec<(&str, usize)> = defined
        .map(|own| (program.terms.name(own.name), own.arity))
        .collect();
    let is_apx = |signature: &(&str, usize)| matches!(signature, ("arg", 1) | ("att", 2));
    let is_theory =
        |signature: &(&str, usize)| matches!(signature, ("claims", 2) | ("conflict", _));
    if signatures.contains(&("arg", 1)) && signatures.iter().all(is_apx) {
        Some(Format::Apx)
    } else if signatures.contains(&("claims", 2)) && signatures.iter().all(is_theory) {
        Some(Format::Theory)
    } else {
        None
    }
}

/// Facts alone have one model, and nothing to say of another predicate.
fn is_asked_as_framework(reading: &Reading) -> bool {
    let program = reading.program;
    let mut asked = program.queries.iter().map(|query| query.predicate);
    matches!(reading.settings.semantics.meaning(), Meaning::Models(_))
        || asked.any(|id| !program.predicate(id).defined)
}

/// In tgf any word is a name, `arg(a).` too.
fn read_as_names(program: &Program) -> Option<Note> {
    let (source, span) = program.texts.parts.first()?;
    let text = program.texts.get(span.clone()).trim_start();
    let word = text.split_whitespace().next()?;
    let at = span.end - narrow(text.len());
    let is_fact = (word.starts_with("arg(") || word.starts_with("att(")) && word.ends_with(").");
    is_fact.then(|| Note {
        span: at..at + narrow(word.len()),
        message: format!(
            "{source} looks like an apx framework, but is read as tgf, in which each line names an argument"
        ),
        remedy: "pass --format apx, or name the file .apx; if tgf is meant, pass --format tgf".into(),
    })
}
