//! Warnings about what is allowed but probably not meant, and would change a verdict unnoticed.

use std::ops::Range;

use disputa_cert_format::Format;
use disputa_cert_format::internal::{
    Escaped, Kind, Lexer, PredicateId, Program, Settings, brief, narrow,
};

use crate::error::Warning;

/// More than these of one kind help nobody, and each costs a pass over the text.
const MOST: usize = 20;

/// The candidate that is fewest edits from a name, if it is close enough to be a slip.
pub fn nearest<T>(name: &str, candidates: impl Iterator<Item = (T, impl AsRef<str>)>) -> Option<T> {
    let reach = name.chars().count().min(60).div_ceil(3);
    let close = candidates.filter(|(_, other)| {
        other.as_ref().len().abs_diff(name.len()) <= 4 * reach && name.len() < 200
    });
    let distances = close.map(|(item, other)| (strsim::osa_distance(name, other.as_ref()), item));
    distances
        .filter(|(distance, _)| *distance <= reach)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, item)| item)
}

pub fn about_text(program: &Program, settings: &Settings) -> Vec<Warning> {
    [
        empty_sources(program),
        unused_constants(program, settings),
        dates(program),
        undefined_predicates(program),
    ]
    .concat()
}

/// A failed export leaves an empty file, and then every exception that it should hold is taken to be false.
fn empty_sources(program: &Program) -> Vec<Warning> {
    let empty = program
        .texts
        .parts
        .iter()
        .filter(|(_, span)| program.texts.get(span.clone()).trim_start().is_empty());
    let warning = |(name, span): &(String, Range<u32>)| Warning {
        place: program.texts.place(span.start..span.start),
        message: format!("{} is empty", Escaped(name)),
        remedy: "if that is meant, write a comment in it".into(),
    };
    empty.take(MOST).map(warning).collect()
}

/// The spans of the tokens in a text that has been read, and so has no fault.
fn tokens(program: &Program, span: Range<u32>) -> impl Iterator<Item = Range<u32>> {
    let mut lexer = Lexer {
        end: span.end,
        rest: program.texts.get(span),
    };
    std::iter::from_fn(move || {
        lexer
            .token()
            .ok()
            .map(|token| token.span())
            .filter(|span| !span.is_empty())
    })
}

/// A misspelt `-c` leaves the constant that was meant as it is.
fn unused_constants(program: &Program, settings: &Settings) -> Vec<Warning> {
    let texts = &program.texts;
    let spans = texts
        .parts
        .iter()
        .rev()
        .filter(|(source, _)| source == "-c")
        .take(settings.constants.len());
    let warning = |(name, (_, own)): (&String, &(String, Range<u32>))| {
        let mut others = texts
            .parts
            .iter()
            .filter(|(_, span)| span != own && texts.get(span.clone()).contains(name.as_str()));
        let is_name = |token: Range<u32>| texts.get(token).trim_matches('\'') == name;
        (!others.any(|(_, span)| tokens(program, span.clone()).any(is_name))).then(|| Warning {
            place: texts.place(own.start..own.start + narrow(name.len())),
            message: format!("the constant {} is used nowhere", brief(Escaped(name), 100)),
            remedy: "check its spelling".into(),
        })
    };
    settings
        .constants
        .keys()
        .rev()
        .zip(spans)
        .take(MOST)
        .filter_map(warning)
        .collect()
}

/// `2026-09-01` is a subtraction. One warning for a source is enough, as a table of facts has a date in every row.
fn dates(program: &Program) -> Vec<Warning> {
    const DATE: &[u8] = b"0000-00-00";
    let starts_date = |text: &[u8]| {
        let fits = |(byte, shape): (&u8, &u8)| {
            if *shape == b'-' {
                byte == shape
            } else {
                byte.is_ascii_digit()
            }
        };
        text.len() >= DATE.len() && text.iter().zip(DATE).all(fits)
    };
    let first = |(_, span): &(String, Range<u32>)| {
        let text = program.texts.get(span.clone());
        // To find a hyphen is far quicker than to read the tokens.
        let mut candidates = text
            .match_indices('-')
            .filter_map(|(at, _)| at.checked_sub(4));
        let last =
            span.start + narrow(candidates.rfind(|&at| starts_date(&text.as_bytes()[at..]))?);
        let mut starts = tokens(program, span.clone())
            .map(|token| token.start)
            .take_while(|&at| at <= last);
        let at = starts.find(|&at| starts_date(program.texts.get(at..span.end).as_bytes()))?;
        let date = at..at + narrow(DATE.len());
        let written = program.texts.get(date.clone());
        Some(Warning {
            place: program.texts.place(date),
            message: format!("{written} looks like a date, but is a subtraction"),
            remedy: format!(
                "write a date as {} or \"{written}\", and a subtraction with spaces",
                written.replace('-', "")
            ),
        })
    };
    program
        .texts
        .parts
        .iter()
        .filter(|_| program.format == Format::Lp)
        .filter_map(first)
        .take(MOST)
        .collect()
}

fn undefined_predicates(program: &Program) -> Vec<Warning> {
    let name = |id: PredicateId| program.terms.name(program.predicate(id).name);
    let is_missing = |id: &PredicateId| {
        let predicate = program.predicate(*id);
        let built_in = predicate.arity == 0
            && predicate.kind == Kind::Positive
            && matches!(name(*id), "fail" | "false");
        matches!(predicate.kind, Kind::Positive | Kind::Negative)
            && !predicate.defined
            && !predicate.declared
            && !built_in
    };
    let warning = |id: PredicateId| {
        let predicate = program.predicate(id);
        let others = program
            .predicate_ids()
            .filter(|&other| program.predicate(other).defined && other != Program::FALSE);
        // In a large propositional program a hint is not worth a search of every name.
        let hint = nearest(
            name(id),
            others.take(20_000).map(|other| (other, name(other))),
        );
        let signature = brief(program.signature(id), 100);
        let declare = format!("if it is meant to be empty, write `#defined {signature}.`");
        let width = narrow(name(id).len()) + u32::from(predicate.kind == Kind::Negative);
        Warning {
            place: program.texts.place(predicate.at..predicate.at + width),
            message: format!("{signature} has no fact and no rule, so it is false"),
            remedy: match hint {
                Some(other) => format!(
                    "did you mean {}? Otherwise, {declare}",
                    brief(program.signature(other), 100)
                ),
                None => declare,
            },
        }
    };
    program
        .predicate_ids()
        .filter(is_missing)
        .filter(|_| program.format == Format::Lp)
        .take(MOST)
        .map(warning)
        .collect()
}

/// Each operation is given by where it stands, and by one case in which it had no value.
pub fn undefined_operations<'a>(
    program: &Program,
    cases: impl Iterator<Item = (Range<u32>, &'a String)>,
) -> Vec<Warning> {
    let warning = |(span, case): (Range<u32>, &String)| {
        Warning {
        place: program.texts.place(span),
        message: format!("the operation {} is undefined, so that instance of the rule is dropped", Escaped(case)),
        remedy: match case.contains(" - ") {
            true => "put a name with a hyphen in 'quotes'; if a subtraction is meant, rule the case out with a comparison".into(),
            false => "if that is meant, rule the case out with a comparison".into(),
        },
    }
    };
    cases.take(MOST).map(warning).collect()
}
