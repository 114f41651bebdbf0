//! Text for rejections. A check words at most one, and printing stops at a few hundred bytes.

use std::fmt::Display;

use disputa_cert_format::internal::{
    Escaped, LiteralId, Operand, PredicateId, Program, Query, Rule, Settings, TermId, brief, joined,
};

pub fn quote(what: impl Display) -> String {
    format!("`{}`", brief(what, 300))
}

pub fn literal(program: &Program, literal: LiteralId) -> String {
    quote(program.literal(literal))
}

pub fn query(program: &Program, query: &Query) -> String {
    quote(program.query(query))
}

/// A pattern, with `_` wherever `argument` gives no term.
pub fn pattern(
    program: &Program,
    predicate: PredicateId,
    argument: impl Fn(usize) -> Option<TermId>,
) -> String {
    let word = |column| match argument(column) {
        Some(term) => brief(program.term(term), 100),
        None => "_".into(),
    };
    quote(program.atom(predicate, (0..program.predicate(predicate).arity).map(word)))
}

/// A rule, with a term for each variable.
pub fn instance(
    program: &Program,
    rule: &Rule,
    value: impl Fn(Operand) -> Option<TermId>,
) -> String {
    let word = |operand| value(operand).map_or("_".into(), |own| brief(program.term(own), 100));
    located(program, program.rule(rule, word), rule.at)
}

pub fn located(program: &Program, rule: impl Display, at: u32) -> String {
    format!("{} ({})", quote(rule), program.texts.locate(at))
}

/// The instance that defines a hidden literal.
pub fn definition(program: &Program, id: PredicateId, arguments: &[TermId]) -> String {
    let literal = pattern(program, id, |column| Some(arguments[column]));
    let place = program.texts.locate(program.predicate(id).at);
    format!("the definition of {literal} ({place})")
}

pub fn rule_at(program: &Program, at: u32) -> String {
    format!("the rule at {}", program.texts.locate(at))
}

pub fn constants(settings: &Settings) -> String {
    quote(Escaped(&brief(
        format_args!("{:?}", settings.constants),
        400,
    )))
}

/// What a goal says, which may be about a query.
pub fn goal(program: &Program, about: Option<&Query>, words: &str) -> String {
    match about {
        Some(about) => format!("{} {words}", query(program, about)),
        None => words.into(),
    }
}

pub fn literals(program: &Program, literals: &[LiteralId]) -> String {
    match literals {
        [] => "none".into(),
        _ => quote(joined(
            literals.iter().map(|&own| program.literal(own)),
            ", ",
        )),
    }
}
