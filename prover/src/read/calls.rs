//! The `@` functions in a query. A statement holds a literal, so each call gives way to its value.

use std::ops::Range;

use disputa_cert_format::internal::{Condition, Lexer, Operand, Program, TermId, Token};

use crate::ground::evaluate;

/// Up to any mistake.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut lexer = Lexer::of(text);
    std::iter::from_fn(move || lexer.token().ok().filter(|own| !own.text.is_empty()))
}

/// Where the first call stands.
pub fn first(query: &str) -> Option<Range<usize>> {
    let mut tokens = tokens(query);
    let start = tokens.find(|token| token.text == "@")?.at;
    let mut depth = 0;
    let end = tokens.find(|token| {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        token.text == ")" && depth == 0
    })?;
    Some(start as usize..end.span().end as usize)
}

/// The one argument in the head of a program's last rule, unless something in it has no one value.
pub fn value(program: &mut Program) -> Option<String> {
    let rule = program.rules.pop()?;
    let mut bound = vec![false; rule.variables.len()];
    let mut values = vec![TermId::default(); rule.variables.len()];
    // The parts of an expression stand before it.
    for condition in &rule.body {
        let is_plain = matches!(
            condition,
            Condition::Compute(..) | Condition::Call(..) | Condition::Compound(..)
        );
        let mut run = || {
            evaluate(
                condition,
                &bound,
                &mut values,
                program.numbers,
                &mut program.terms,
            )
        };
        if !is_plain || run() != Ok(Some(true)) {
            return None;
        }
        for variable in condition.variables() {
            bound[variable.index()] = true;
        }
    }
    let Operand::Variable(result) = rule.head.arguments[0] else {
        return None;
    };
    Some(program.term(values[result.index()]).to_string())
}
