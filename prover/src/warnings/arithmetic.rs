//! Comparisons and arithmetic in Prolog's spelling, which Prolog would read in another way.

use std::collections::HashSet;

use disputa_cert_format::internal::{Condition, Operand, Operator, Program, Term, TermId, brief};

use super::comparisons::{Written, in_prolog_rules};
use super::functions;
use super::note::{Note, Reading};
use crate::ground::Site;

pub fn unlike_prolog(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    let mut notes = Vec::new();
    for comparison in &in_prolog_rules(program) {
        notes.extend(negation_as_functor(comparison, program));
        notes.extend(not_computed(comparison, program));
        for position in computed(comparison) {
            notes.extend(minus_before_power(comparison, position, program));
        }
        if comparison.sign.text == "is" {
            notes.extend(terms_after_is(comparison, program));
        }
    }
    notes
}

/// The divisions and powers to which Prolog may give a fraction. Only the grounder sees whether it
/// would.
pub fn inexact_operations(program: &Program) -> HashSet<Site> {
    let mut sites = HashSet::new();
    for comparison in &in_prolog_rules(program) {
        for position in computed(comparison) {
            if let Condition::Compute(_, Operator::Divide | Operator::Power, ..) =
                comparison.rule.body[position]
            {
                let rule = comparison.rule_number;
                sites.insert(Site { rule, position });
            }
        }
    }
    sites
}

/// The expressions that Prolog computes.
fn computed(comparison: &Written) -> impl Iterator<Item = usize> {
    comparison
        .expressions()
        .filter(|&position| match comparison.sign.text {
            "is" => comparison.is_on_the_right(position),
            sign => matches!(sign, "<" | "=<" | ">" | ">="),
        })
}

/// `tnot(1) = 2`.
fn negation_as_functor(comparison: &Written, program: &Program) -> Option<Note> {
    let negation = comparison.first.text;
    let text = program.texts.get(comparison.span());
    let others = match negation {
        "tnot" => "clingo and Prolog read",
        "\\+" if text.starts_with("\\+(") => "Prolog reads",
        _ => return None,
    };
    Some(Note {
        span: comparison.span(),
        message: format!(
            "`{negation}` is read as `not` before the whole comparison, and {others} `{negation}(…)` as a term"
        ),
        remedy: "write `not` for a negation, and put the name of a term in 'quotes'".into(),
    })
}

/// `X \= Y+1`.
fn not_computed(comparison: &Written, program: &Program) -> Option<Note> {
    let sign = comparison.sign.text;
    let (side, remedy) = match sign {
        "\\=" => ("under", "write `!=` to compare the values"),
        "==" => ("under", "write `=` to compare the values"),
        "=" if comparison.first.text == "\\+" => ("under", "write `!=` to compare the values"),
        "is" => ("before", "write `=` to compare the values"),
        _ => return None,
    };
    let position = comparison
        .expressions()
        .filter(|&position| sign != "is" || !comparison.is_on_the_right(position))
        .find(|&position| is_arithmetic(position, &comparison.rule.body))?;
    let span = comparison.rule.spans[position].clone();
    Some(Note {
        message: format!(
            "`{}` is computed here, and Prolog leaves it a term {side} `{sign}`, equal to no number",
            brief(program.texts.get(span.clone()), 60)
        ),
        span,
        remedy: remedy.into(),
    })
}

/// The minus of `-f(X)` is not.
fn is_arithmetic(position: usize, body: &[Condition]) -> bool {
    match (&body[position], body[..position].last()) {
        (
            Condition::Compute(_, Operator::Negate, operand, _),
            Some(Condition::Compound(whole, ..)),
        ) => operand.variable() != Some(*whole),
        (condition, _) => matches!(condition, Condition::Compute(..)),
    }
}

/// `-Y**2`. To Prolog too `-2` is one number, and an odd power has one value in both readings.
fn minus_before_power(comparison: &Written, position: usize, program: &Program) -> Option<Note> {
    let Condition::Compute(_, Operator::Power, _, exponent) = comparison.rule.body[position] else {
        return None;
    };
    let span = comparison.rule.spans[position].clone();
    let base = program.texts.get(span.clone()).strip_prefix('-')?;
    let is_odd = |term| matches!(program.terms.get(term), Term::Integer(value) if value % 2 == 1);
    if base.starts_with(|first: char| first.is_ascii_digit())
        || matches!(exponent, Operand::Term(term) if is_odd(term))
    {
        return None;
    }
    Some(Note {
        span,
        message: "the minus is taken before the power here, as in `(-X)**N`, and Prolog takes it after, as in `-(X**N)`"
            .into(),
        remedy: "write the brackets that you mean".into(),
    })
}

/// `X is max(A,B)` and `X is pi`, where `is` promises a number.
fn terms_after_is(comparison: &Written, program: &Program) -> Vec<Note> {
    let rule = comparison.rule;
    let mut notes = Vec::new();
    for position in computed(comparison) {
        let calls = functions::calls(&rule.body[position], program);
        notes.extend(calls.map(|call| call.note(rule.spans[position].clone(), program)));
    }
    if let Condition::Compare(_, _, Operand::Term(term)) = rule.body[comparison.position] {
        notes.extend(no_number(term, comparison, program));
    }
    notes
}

fn no_number(term: TermId, comparison: &Written, program: &Program) -> Option<Note> {
    if let Some(call) = functions::Call::of(term, program) {
        return Some(call.note(comparison.span(), program));
    }
    program.terms.get(term).number().is_none().then(|| Note {
        span: comparison.span(),
        message: format!(
            "`is` gives the term {} here, and in Prolog it gives a number or an error",
            brief(program.term(term), 60)
        ),
        remedy: "write the number, or define the name with #const; if the term is meant, write `=`"
            .into(),
    })
}
