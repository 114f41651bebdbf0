//! Warnings about predicates that nothing defines, and about operations that have no value.

use std::ops::Range;

use disputa_cert_format::Format;
use disputa_cert_format::internal::{Escaped, Kind, PredicateId, Program, brief, narrow};

use crate::error::Warning;

/// More than these of one kind help nobody, and each costs a pass over the text.
const MOST: usize = 20;

/// The candidate that is fewest edits from a name, if it is close enough to be a slip.
pub fn nearest<T>(name: &str, candidates: impl Iterator<Item = (T, impl AsRef<str>)>) -> Option<T> {
    let reach = name.chars().count().min(60).div_ceil(3);
    let close = candidates.filter(|(_, other)| other.as_ref().len().abs_diff(name.len()) <= 4 * reach && name.len() < 200);
    let distances = close.map(|(item, other)| (strsim::osa_distance(name, other.as_ref()), item));
    distances.filter(|(distance, _)| *distance <= reach).min_by_key(|(distance, _)| *distance).map(|(_, item)| item)
}

pub fn undefined_predicates(program: &Program) -> Vec<Warning> {
    let name = |id: PredicateId| program.terms.name(program.predicate(id).name);
    let is_missing = |id: &PredicateId| {
        let predicate = program.predicate(*id);
        let built_in = predicate.arity == 0 && predicate.kind == Kind::Positive && matches!(name(*id), "fail" | "false");
        matches!(predicate.kind, Kind::Positive | Kind::Negative) && !predicate.defined && !predicate.declared && !built_in
    };
    let warning = |id: PredicateId| {
        let predicate = program.predicate(id);
        let others = program.predicate_ids().filter(|&other| program.predicate(other).defined && other != Program::FALSE);
        // In a large propositional program a hint is not worth a search of every name.
        let hint = nearest(name(id), others.take(20_000).map(|other| (other, name(other))));
        let signature = brief(program.signature(id), 100);
        let declare = format!("if it is meant to be empty, write `#defined {signature}.`");
        let width = narrow(name(id).len()) + u32::from(predicate.kind == Kind::Negative);
        Warning {
            place: program.texts.place(predicate.at..predicate.at + width),
            message: format!("{signature} has no fact and no rule, so it is false"),
            remedy: match hint {
                Some(other) => format!("did you mean {}? Otherwise, {declare}", brief(program.signature(other), 100)),
                None => declare,
            },
        }
    };
    program.predicate_ids().filter(is_missing).filter(|_| program.format == Format::Lp).take(MOST).map(warning).collect()
}

/// Each operation is given by where it stands, and by one case in which it had no value.
pub fn undefined_operations<'a>(program: &Program, cases: impl Iterator<Item = (Range<u32>, &'a String)>) -> Vec<Warning> {
    let warning = |(span, case): (Range<u32>, &String)| Warning {
        place: program.texts.place(span),
        message: format!("the operation {} is undefined, so that instance of the rule is dropped", Escaped(case)),
        remedy: "if that is meant, rule the case out with a comparison".into(),
    };
    cases.take(MOST).map(warning).collect()
}
