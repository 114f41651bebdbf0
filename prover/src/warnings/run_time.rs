//! What a rule does with the values that it meets: undefined operations, dropped fractions, and
//! orders across sorts.

use std::collections::HashSet;
use std::ops::Range;

use disputa_cert_format::internal::{Condition, Program};

use super::note::{Note, Reading};
use crate::ground::{Findings, Oddity, Sort};

pub fn undefined_operations(findings: &Findings) -> Vec<Note> {
    let note = |span: &Range<u32>, case: &str| {
        let remedy = if case.contains(" - ") {
            "put a name with a hyphen in 'quotes'; if a subtraction is meant, rule the case out with a comparison"
        } else {
            "if that is meant, rule the case out with a comparison"
        };
        Note {
            span: span.clone(),
            message: format!(
                "the operation {case} is undefined, so that instance of the rule is dropped"
            ),
            remedy: remedy.into(),
        }
    };
    let cases = findings.undefined.values();
    cases.map(|own| note(&own.span, &own.case)).collect()
}

/// A comparison with no variable is wrong whether or not the grounding comes to it.
pub fn ground_comparisons(reading: &Reading) -> Vec<Note> {
    let rules = reading.program.rules.iter();
    let conditions = rules.flat_map(|rule| rule.body.iter().zip(&rule.spans));
    conditions
        .filter(|(condition, _)| is_ground_comparison(condition))
        .filter_map(|(condition, span)| {
            Some(note(&Oddity::of(condition, &[], reading.program)?, span))
        })
        .collect()
}

fn is_ground_comparison(condition: &Condition) -> bool {
    matches!(condition, Condition::Compare(..)) && condition.variables().is_empty()
}

/// One case for each place in the text.
pub fn oddities(findings: &Findings, program: &Program) -> Vec<Note> {
    let mut seen = HashSet::new();
    let mut notes = Vec::new();
    for (site, oddity) in &findings.oddities {
        let rule = &program.rules[site.rule];
        let span = &rule.spans[site.position];
        if !is_ground_comparison(&rule.body[site.position]) && seen.insert(span) {
            notes.push(note(oddity, span));
        }
    }
    notes
}

fn note(oddity: &Oddity, span: &Range<u32>) -> Note {
    let (message, remedy) = match oddity {
        Oddity::Mixed { value, is_date: false, other, sort } => mixed(value, other, *sort),
        Oddity::Mixed { value, other, .. } => (
            format!("{value} is compared with {other}, which is no date, and so by the order of terms, in which it comes before every date"),
            format!("write a date as date(Year,Month,Day); otherwise rule the case out in this rule, as with `X != {other}`"),
        ),
        Oddity::Remainder { dividend, divisor } => (
            format!(
                "{dividend} / {divisor} is {} here, which drops the remainder, and Prolog keeps it as a fraction",
                dividend / divisor
            ),
            "count in a smaller unit, or multiply the other side; if whole division is meant, compute it with `=`".into(),
        ),
        Oddity::NegativeExponent { base, exponent } => (
            format!(
                "{base} ** {exponent} is 0 here, and to Prolog it is 1 / {base} ** {}",
                exponent.unsigned_abs()
            ),
            "keep the exponent at 0 or above; if 0 is meant, compute it with `=`".into(),
        ),
    };
    Note {
        span: span.clone(),
        message,
        remedy,
    }
}

fn mixed(number: &str, other: &str, sort: Sort) -> (String, String) {
    let (noun, mend) = match sort {
        Sort::Symbol => (
            "symbol",
            format!("if {other} is a constant, define it with #const or -c"),
        ),
        Sort::String => ("string", "write a number with no quotes".into()),
        Sort::Compound => ("compound term", "compare a number with a number".into()),
    };
    (
        format!(
            "the number {number} is compared with the {noun} {other}, not by value but by the order of terms, \
             in which every {noun} is greater than every number"
        ),
        format!("{mend}; otherwise rule the case out in this rule, as with `X != {other}`"),
    )
}
