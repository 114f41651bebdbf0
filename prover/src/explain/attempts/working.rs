//! The arithmetic that a rule did with amounts and dates, as sentences.

use disputa_cert_format::internal::{Builtin, Comparison, Condition, Numbers, Operand, Program};

use super::binding::Binding;
use crate::explain::figures::figure;
use crate::ground::date;

/// No more sentences are given for one rule.
const MOST: usize = 12;

impl Binding {
    /// A sentence for each step that was taken.
    pub fn working(&self, program: &Program) -> Vec<String> {
        let rule = &program.rules[self.rule];
        let mut done: Vec<usize> = (0..rule.body.len()).filter(|&own| self.done[own]).collect();
        // What the head computes is read first, and happens last.
        let premise = rule
            .body
            .iter()
            .position(|own| matches!(own, Condition::Holds(_)));
        let is_in_head = |own: usize| {
            premise.is_some_and(|first| rule.spans[own].end <= rule.spans[first].start)
        };
        done.sort_by_key(|&own| {
            is_in_head(own) && !matches!(rule.body[own], Condition::Compare(..))
        });
        let steps = done
            .iter()
            .filter_map(|&own| self.step(&rule.body[own], program));
        steps.map(|step| step + ".").take(MOST).collect()
    }

    /// `None` where the rule's own text says as much, or an operand has no value.
    pub fn step(&self, condition: &Condition, program: &Program) -> Option<String> {
        let operands = condition.operands().into_iter();
        let values: Vec<_> = operands.map(|own| self.value(own)).collect::<Option<_>>()?;
        let figures: Vec<String> = values.iter().map(|&term| figure(term, program)).collect();
        let has_figures = match program.numbers {
            Numbers::Integers => values
                .iter()
                .any(|&term| date(term, &program.terms).is_some()),
            _ => true,
        };
        let spelt = || {
            let write = |operand: Operand| self.value(operand).map(|term| figure(term, program));
            program
                .condition(condition, &|operand| write(operand).unwrap_or_default())
                .to_string()
        };
        match *condition {
            Condition::Call(_, builtin, _) => Some(call(builtin, &figures[0], &figures[1..])),
            Condition::Compare(_, Comparison::Equal | Comparison::Unequal, _) => None,
            Condition::Compare(..) if has_figures => Some(spelt()),
            Condition::Compute(..) if has_figures => {
                let spelt = spelt();
                let (value, expression) = spelt.split_once(" = ")?;
                Some(format!("{expression} = {value}"))
            }
            _ => None,
        }
    }
}

fn counted(number: &str, noun: &str) -> String {
    let ending = if matches!(number, "1" | "-1") {
        ""
    } else {
        "s"
    };
    format!("{number} {noun}{ending}")
}

fn call(builtin: Builtin, value: &str, arguments: &[String]) -> String {
    let (first, last) = (&arguments[0], &arguments[arguments.len() - 1]);
    let places = match last.as_str() {
        "0" => "a whole number".into(),
        _ => counted(last, "place"),
    };
    let shifted = |unit| match last.strip_prefix('-') {
        Some(count) => format!("{} before {first} is {value}", counted(count, unit)),
        None => format!("{} after {first} is {value}", counted(last, unit)),
    };
    match builtin {
        Builtin::Round => format!("{first} rounded to {places} is {value}"),
        Builtin::Divide => format!("{first} / {} rounded to {places} is {value}", arguments[1]),
        Builtin::Floor => format!("{first} rounded down is {value}"),
        Builtin::Ceiling => format!("{first} rounded up is {value}"),
        Builtin::Min => format!("The lesser of {first} and {last} is {value}"),
        Builtin::Max => format!("The greater of {first} and {last} is {value}"),
        Builtin::Days => format!("{} from {first} to {last}", counted(value, "day")),
        Builtin::Years => format!("{} from {first} to {last}", counted(value, "whole year")),
        Builtin::AddDays => shifted("day"),
        Builtin::AddMonths => shifted("month"),
    }
}
