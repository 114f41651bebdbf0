//! The comparisons of the rules that are in Prolog's spelling, with the signs that the parser does
//! not keep.

use std::ops::Range;

use disputa_cert_format::internal::{Condition, Program, Rule};

use super::tokens::{Token, statement, tokens};

const SIGNS: [&str; 11] = [
    "=", "==", "is", "!=", "<>", "\\=", "<", "<=", "=<", ">", ">=",
];

/// A comparison in a rule that has `is`, `=<`, `\=`, `\+` or `tnot`.
pub struct Written<'a> {
    pub rule: &'a Rule,
    pub rule_number: usize,
    pub position: usize,
    /// Its first token, which may be a negation.
    pub first: Token<'a>,
    pub sign: Token<'a>,
}

impl Written<'_> {
    pub fn span(&self) -> Range<u32> {
        self.rule.spans[self.position].clone()
    }

    /// The positions of the expressions that are written in it. Those in the value of a constant
    /// are not.
    pub fn expressions(&self) -> impl Iterator<Item = usize> {
        let is_expression = |&position: &usize| {
            matches!(
                self.rule.body[position],
                Condition::Compute(..)
                    | Condition::Call(..)
                    | Condition::Compound(..)
                    | Condition::Interval(..)
            )
        };
        let just_before = (0..self.position).rev().take_while(is_expression);
        just_before.filter(|&position| self.span().contains(&self.rule.spans[position].start))
    }

    pub fn is_on_the_right(&self, position: usize) -> bool {
        self.rule.spans[position].start > self.sign.at
    }
}

pub fn in_prolog_rules(program: &Program) -> Vec<Written<'_>> {
    let mut comparisons = Vec::new();
    let mut signs = Vec::new();
    let mut signs_at = None;
    for (rule_number, rule) in program.rules.iter().enumerate() {
        for (position, span) in rule.spans.iter().enumerate() {
            if !matches!(rule.body[position], Condition::Compare(..)) {
                continue;
            }
            // The rules that come of one pool share their text, which is read once.
            if signs_at.replace(rule.at) != Some(rule.at) {
                signs = prolog_signs(program, rule.at);
            }
            let next = signs.partition_point(|sign| sign.at < span.start);
            if let Some(&sign) = signs.get(next).filter(|sign| sign.at < span.end) {
                comparisons.push(Written {
                    rule,
                    rule_number,
                    position,
                    first: tokens(program, span.clone()).next().unwrap_or(sign),
                    sign,
                });
            }
        }
    }
    comparisons
}

/// The signs of a rule's comparisons, or none if nothing in the rule is Prolog's alone.
fn prolog_signs(program: &Program, at: u32) -> Vec<Token<'_>> {
    let mut signs = Vec::new();
    let mut is_prolog = false;
    let mut follows_term = false;
    for token in statement(program, at) {
        // Where no term has just ended, `is` is a name.
        let is_sign = follows_term && SIGNS.contains(&token.text);
        if is_sign {
            signs.push(token);
        }
        is_prolog |= is_sign && matches!(token.text, "is" | "=<" | "\\=");
        is_prolog |= matches!(token.text, "\\+" | "tnot");
        follows_term = match token.text {
            "not" => false,
            // An opening bar follows no term and a closing one ends one.
            "|" => follows_term,
            text => {
                !is_sign && text.starts_with(|c: char| c.is_alphanumeric() || "_'\")".contains(c))
            }
        };
    }
    if is_prolog { signs } else { Vec::new() }
}
