//! The declarations of tables, and the rows that follow `#rows`.
//!
//! A row has a grammar of its own, so that a cell is never a constant, a variable or an operation.

use super::builder::{Builder, invalid};
use super::facts::{is_name, word};
use crate::language::display::brief;
use crate::language::ids::{NameId, PredicateId, TermId, narrow};
use crate::language::input_error::Fault;
use crate::language::number::{Number, Numbers};
use crate::language::parse::lexer::{Class, Lexer};
use crate::language::program::Program;
use crate::language::schema::{Field, Section, Table};
use crate::language::terms::Functor;

/// The number that starts a text, and what follows it.
fn number(text: &str) -> Option<(Number, &str)> {
    let is_end = |byte: u8| !matches!(byte, b'0'..=b'9' | b'-' | b'.');
    let (digits, rest) = text.split_at(text.bytes().position(is_end)?);
    let integer = digits.parse::<i64>().ok().map(Number::from);
    Some((integer.or_else(|| Number::parse(digits))?, rest))
}

impl<'a> Builder<'a> {
    pub(super) fn add_table(
        &mut self,
        predicate: PredicateId,
        fields: Vec<Field>,
        at: u32,
    ) -> Result<(), Fault> {
        let program = &mut self.program;
        let name = program.predicate(predicate).name;
        let span = at..at + narrow(program.terms.name(name).len());
        self.room.take(program.tables.len() as u64 / 16, &span)?;
        let is_named_so = |other: &&Table| program.predicate(other.predicate).name == name;
        match program.tables.iter().find(is_named_so) {
            None => program.tables.push(Table {
                predicate,
                fields,
                span,
            }),
            // One file can be reached by two paths.
            Some(other) if other.fields == fields => {}
            Some(_) => {
                let name = brief(program.terms.name(name), 40);
                let message = format!("the table {name} is declared in two ways");
                return Err(invalid(&span, message, "keep one #data for each name"));
            }
        }
        Ok(())
    }

    /// Reads up to the next `#rows`, or the end.
    pub(super) fn read_rows(
        &mut self,
        predicate: PredicateId,
        lexer: &mut Lexer<'a>,
    ) -> Result<(), Fault> {
        let start = lexer.at();
        let signature = self.program.signature(predicate);
        self.room
            .take(signature.len() as u64 / 16, &(start..start))?;
        let (name, _) = signature.rsplit_once('/').expect("it has an arity");
        let date = self.program.terms.intern_name("date");
        let mut cells = Vec::new();
        loop {
            lexer.skip()?;
            let at = lexer.at();
            if lexer.rest.is_empty() || lexer.rest.starts_with("#rows") {
                let span = start..at;
                self.program.sections.push(Section { predicate, span });
                return Ok(());
            }
            let row = lexer.rest.strip_prefix(name);
            let rest = row.and_then(|row| self.cells(row, date, &mut cells));
            let Some(rest) =
                rest.filter(|_| cells.len() == self.program.predicate(predicate).arity)
            else {
                let message = format!("this is no row of {}", brief(&signature, 100));
                let remedy = "after #rows a source has only rows, as `disputa facts` writes them: \
                              put rules in another file";
                return Err(invalid(&(at..at + 1), message, remedy));
            };
            self.add_row(predicate, &cells, at);
            lexer.rest = rest;
        }
    }

    fn add_row(&mut self, predicate: PredicateId, cells: &[TermId], at: u32) {
        let program = &mut self.program;
        for &cell in cells.iter().filter(|_| self.herbrand) {
            let member = program.literals.intern(Program::UNIVERSE, &[cell]);
            program.add(member, [], at);
        }
        let row = program.literals.intern(predicate, cells);
        program.add(row, [], at);
    }

    /// Reads `(cell,…).` into `cells`, and returns the text after it.
    fn cells(
        &mut self,
        mut rest: &'a str,
        date: NameId,
        cells: &mut Vec<TermId>,
    ) -> Option<&'a str> {
        cells.clear();
        while let Some(text) = rest.strip_prefix(if cells.is_empty() { '(' } else { ',' }) {
            let (cell, after) = self.cell(text, date)?;
            cells.push(cell);
            rest = after;
        }
        rest.strip_prefix(").")
    }

    fn cell(&mut self, text: &'a str, date: NameId) -> Option<(TermId, &'a str)> {
        let terms = &mut self.program.terms;
        if let Some((number, rest)) = number(text) {
            if number.integer().is_none() {
                self.marks.numbers = self.marks.numbers.max(Numbers::Mixed);
            }
            return Some((terms.number(number), rest));
        }
        if let Some(mut rest) = text.strip_prefix("date(") {
            let mut parts = [TermId::default(); 3];
            for (part, end) in parts.iter_mut().zip([',', ',', ')']) {
                let (digits, after) = word(rest)?;
                *part = terms.integer(digits.parse().ok()?);
                rest = after.strip_prefix(end)?;
            }
            let functor = Functor {
                name: date,
                negated: false,
            };
            return Some((terms.compound(functor, &parts).ok()?, rest));
        }
        if let Some((name, rest)) = word(text).filter(|(name, _)| is_name(name)) {
            return Some((terms.symbol(name), rest));
        }
        let mut lexer = Lexer::of(text);
        let token = lexer.token().ok().filter(|token| token.at == 0)?;
        let content = token.content().ok()?;
        match token.class {
            Class::String => Some((terms.string(&content), lexer.rest)),
            Class::Quoted if !content.is_empty() => Some((terms.symbol(&content), lexer.rest)),
            _ => None,
        }
    }
}
