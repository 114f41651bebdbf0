//! The grammar of `#data` and `#key`.

use super::cursor::Parser;
use super::lexer::Class;
use super::tree::{Signature, Statement};
use crate::language::input_error::Fault;
use crate::language::schema::{Field, Sort};

impl Parser<'_, '_> {
    pub(super) fn table(&mut self) -> Result<Statement, Fault> {
        let at = self.token.at;
        let name = self.name()?;
        self.expect("(", "`(` and the columns")?;
        let mut fields = vec![self.field()?];
        while self.eat(",")? {
            fields.push(self.field()?);
        }
        self.expect(")", "`,` or `)`")?;
        let signature = Signature {
            name,
            arity: fields.len(),
            negated: false,
            at,
        };
        Ok(Statement::Table(signature, fields))
    }

    pub(super) fn key(&mut self) -> Result<Statement, Fault> {
        let span = self.token.span();
        let name = self.name()?;
        self.expect("(", "`(` and the columns")?;
        let mut columns = Vec::new();
        while !self.eat(")")? {
            if !columns.is_empty() {
                self.expect(",", "`,` or `)`")?;
            }
            columns.push(self.column_name()?);
        }
        Ok(Statement::Key(name, columns, span))
    }

    fn field(&mut self) -> Result<Field, Fault> {
        let name = self.column_name()?;
        self.expect(
            ":",
            "`:` and a type (a column's name with a space goes in quotes)",
        )?;
        let Some(sort) = Sort::ALL
            .into_iter()
            .find(|own| own.name() == self.token.text)
        else {
            return Err(self.unexpected("symbol, string, integer, decimal, date or timestamp"));
        };
        self.take()?;
        self.marks.numbers = self.marks.numbers.max(sort.numbers());
        Ok(Field {
            name,
            sort,
            is_optional: self.eat("?")?,
        })
    }

    /// A word or a string, or several with dots between them.
    fn column_name(&mut self) -> Result<String, Fault> {
        let mut name = String::new();
        loop {
            if matches!(self.token.class, Class::Sign | Class::End) {
                return Err(self.unexpected("the name of a column"));
            }
            name += &self.take()?.content()?;
            if !self.eat(".")? {
                return Ok(name);
            }
            name.push('.');
        }
    }
}
