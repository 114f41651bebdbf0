//! The certificate's terms, among the program's.

use disputa_cert_format::internal::{
    BadColumn, COMPOUND_TERM, ColumnReader, Extreme, Functor, INFIMUM_TERM, NEGATED_TERM,
    NUMBER_TERM, Number, STRING_TERM, SUPREMUM_TERM, TermId, TermTable, Terms,
};

use crate::budget::account::Budget;
use crate::budget::list::List;
use crate::rejection::{Checked, Rejection};

pub struct GivenTerms<'a> {
    given: List<TermId>,
    budget: &'a Budget,
}

/// The number that a text spells in its shortest form.
fn number(text: &str) -> Option<Number> {
    Number::parse(text).filter(|number| number.to_string() == text)
}

impl<'a> GivenTerms<'a> {
    pub fn read(table: &TermTable, terms: &mut Terms, budget: &'a Budget) -> Checked<Self> {
        let mut read = GivenTerms {
            given: budget.list(),
            budget,
        };
        let mut text = table.text.as_str();
        let mut shapes = table.shapes.reader();
        let mut arguments = budget.list();
        while !shapes.is_done() {
            budget.turn()?;
            let kind = shapes.take()?;
            let (name, rest) = text
                .split_at_checked(shapes.take()? as usize)
                .ok_or(BadColumn)?;
            text = rest;
            let arity = shapes.take()? as usize;
            read.take_many(&mut shapes, arity, terms, &mut arguments)?;
            let term = read.make(kind, name, &arguments, terms)?;
            read.given.push(term)?;
        }
        if !text.is_empty() {
            return Err(Rejection::Malformed(
                "the terms leave some of their text unused",
            ));
        }
        Ok(read)
    }

    fn make(
        &self,
        kind: u32,
        name: &str,
        arguments: &[TermId],
        terms: &mut Terms,
    ) -> Checked<TermId> {
        const UNKNOWN: Rejection = Rejection::Malformed("a term is of no known kind");
        match (kind, arguments) {
            (NUMBER_TERM, []) => Ok(self.budget.number(terms, number(name).ok_or(UNKNOWN)?)?),
            (STRING_TERM, []) => Ok(terms.string(name)),
            (INFIMUM_TERM, []) if name.is_empty() => Ok(terms.extreme(Extreme::Infimum)),
            (SUPREMUM_TERM, []) if name.is_empty() => Ok(terms.extreme(Extreme::Supremum)),
            (COMPOUND_TERM | NEGATED_TERM, _) => {
                let functor = Functor {
                    name: terms.intern_name(name),
                    negated: kind == NEGATED_TERM,
                };
                Ok(self.budget.compound(terms, functor, arguments)??)
            }
            _ => Err(UNKNOWN),
        }
    }

    /// The next term of a column: 2n is the nth that was given, and 2n + 1 is the integer n.
    #[inline]
    pub fn take(&self, column: &mut ColumnReader, terms: &mut Terms) -> Checked<TermId> {
        let code = column.take()?;
        if code % 2 == 1 {
            return Ok(self.budget.integer(terms, (code / 2).into())?);
        }
        match self.given.get(code as usize / 2) {
            Some(&term) => Ok(term),
            None => Err(Rejection::Malformed("a term is used before it is given")),
        }
    }

    /// The next `count` terms of a column, in place of what `taken` holds.
    pub fn take_many(
        &self,
        column: &mut ColumnReader,
        count: usize,
        terms: &mut Terms,
        taken: &mut List<TermId>,
    ) -> Checked {
        if count > column.most() {
            return Err(BadColumn.into());
        }
        taken.clear();
        for _ in self.budget.over(0..count)? {
            taken.push(self.take(column, terms)?)?;
        }
        Ok(())
    }
}
