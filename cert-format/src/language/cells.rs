//! The rows of a table, as text.
//!
//! A row has a grammar of its own, so that a cell is never a constant, a variable or an operation.

use std::borrow::Cow;

use super::characters::{ascii_word, is_ascii_name};
use super::ids::TermId;
use super::number::Number;
use super::parse::lexer::{Class, Lexer};
use super::schema::{Field, Sort};
use super::terms::{Functor, Term, Terms};

#[derive(Clone, Debug, PartialEq)]
pub enum Cell<'a> {
    Number(Number),
    Symbol(Cow<'a, str>),
    String(Cow<'a, str>),
    Date([i64; 3]),
}

/// Reads `(cell,…).` into `cells`, and returns the text after it.
pub fn read_row<'a>(mut rest: &'a str, cells: &mut Vec<Cell<'a>>) -> Option<&'a str> {
    cells.clear();
    while let Some(text) = rest.strip_prefix(if cells.is_empty() { '(' } else { ',' }) {
        let (cell, after) = read_cell(text)?;
        cells.push(cell);
        rest = after;
    }
    rest.strip_prefix(").").filter(|_| !cells.is_empty())
}

fn read_cell(text: &str) -> Option<(Cell<'_>, &str)> {
    if text.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
        let is_end = |byte: u8| !matches!(byte, b'0'..=b'9' | b'-' | b'.');
        let (digits, rest) = text.split_at(text.bytes().position(is_end)?);
        return Some((Cell::Number(Number::parse(digits)?), rest));
    }
    if let Some(mut rest) = text.strip_prefix("date(") {
        let mut parts = [0; 3];
        for (part, end) in parts.iter_mut().zip([',', ',', ')']) {
            let (digits, after) = ascii_word(rest)?;
            *part = digits.parse().ok()?;
            rest = after.strip_prefix(end)?;
        }
        return Some((Cell::Date(parts), rest));
    }
    if let Some((name, rest)) = ascii_word(text).filter(|(name, _)| is_ascii_name(name)) {
        return Some((Cell::Symbol(name.into()), rest));
    }
    let mut lexer = Lexer::of(text);
    let token = lexer.token().ok().filter(|token| token.at == 0)?;
    let content = token.content().ok()?;
    match token.class {
        Class::String => Some((Cell::String(content), lexer.rest)),
        Class::Quoted if !content.is_empty() => Some((Cell::Symbol(content), lexer.rest)),
        _ => None,
    }
}

/// Whether a row has a cell of the right type for each column.
pub fn fits(cells: &[Cell], fields: &[Field]) -> bool {
    let fits = |(cell, field): (&Cell, &Field)| match (cell, field.sort) {
        (Cell::Symbol(name), sort) => sort == Sort::Symbol || (field.is_optional && name == "null"),
        (Cell::Number(number), Sort::Integer) => number.integer().is_some(),
        (Cell::Number(_), sort) => matches!(sort, Sort::Decimal | Sort::Timestamp),
        (Cell::String(_), sort) => sort == Sort::String,
        (Cell::Date(_), sort) => sort == Sort::Date,
    };
    cells.len() == fields.len() && cells.iter().zip(fields).all(fits)
}

impl<'a> Cell<'a> {
    #[inline]
    pub fn term(&self, terms: &mut Terms) -> TermId {
        match self {
            Cell::Number(number) => terms.number(*number),
            Cell::Symbol(name) => terms.symbol(name),
            Cell::String(text) => terms.string(text),
            Cell::Date(parts) => {
                let functor = Functor {
                    name: terms.intern_name("date"),
                    negated: false,
                };
                let parts = parts.map(|part| terms.integer(part));
                terms.compound(functor, &parts).expect("it is small")
            }
        }
    }

    /// The cell whose term this is, if there is one.
    pub fn of(term: TermId, terms: &'a Terms) -> Option<Cell<'a>> {
        let integer = |part| terms.get(part).number()?.integer();
        match terms.get(term) {
            Term::Compound(functor, _) if functor.negated => None,
            Term::Compound(functor, []) => Some(Cell::Symbol(terms.name(functor.name).into())),
            Term::Compound(functor, &[year, month, day]) if terms.name(functor.name) == "date" => {
                Some(Cell::Date([integer(year)?, integer(month)?, integer(day)?]))
            }
            Term::String(text) => Some(Cell::String(terms.name(text).into())),
            other => other.number().map(Cell::Number),
        }
    }
}
