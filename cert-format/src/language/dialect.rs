//! Whether a source is plainly clingo's, so that `;` in a body and `_a` have one reading.

use super::parse::lexer::{Class, Lexer, Token};

/// It has a `#` directive, an aggregate, a choice or a condition, and no spelling of Prolog's.
pub fn is_plainly_clingo(mut lexer: Lexer) -> bool {
    let mut tokens = Vec::new();
    let mut is_clingo = false;
    while let Some((gap, token)) = lexer.gap_and_token() {
        tokens.push(token);
        if has_prolog_comment(gap) || ends_in_prolog(&tokens) {
            return false;
        }
        if token.class == Class::End {
            break;
        }
        if token.text == "." {
            tokens.clear();
        }
        is_clingo |= match token.text {
            "#true" | "#false" => false,
            text => matches!(text, "{" | ":" | ":~") || text.starts_with('#'),
        };
    }
    is_clingo
}

fn has_prolog_comment(gap: &str) -> bool {
    let starts_one = |line: &str| line.trim_start().starts_with("/*");
    gap.lines().any(starts_one)
}

/// Whether the last tokens of a statement so far are Prolog's.
fn ends_in_prolog(tokens: &[Token]) -> bool {
    let back = |steps: usize| tokens.len().checked_sub(steps).map(|at| tokens[at]);
    let text = |steps| back(steps).map_or("", |token| token.text);
    let ends_term = |token: Token| token.class != Class::Sign && token.text != "not";
    match (text(2), text(1)) {
        (_, "\\+" | "\\=" | "=<" | "?-") | ("tnot", "(") => true,
        (":-", "table" | "dynamic" | "discontiguous") => tokens.len() == 2,
        (before, "is") => before == ")" || back(2).is_some_and(ends_term),
        _ => back(1).is_some_and(|token| token.class == Class::Quoted),
    }
}
