//! The declarations of tables and of their keys, and the rows that follow `#rows`.

use std::ops::Range;

use super::builder::{Builder, invalid};
use crate::language::cells::{Cell, read_row};
use crate::language::display::brief;
use crate::language::ids::{NameId, PredicateId, TermId, narrow};
use crate::language::input_error::Fault;
use crate::language::number::Numbers;
use crate::language::parse::lexer::Lexer;
use crate::language::program::Program;
use crate::language::schema::{Field, Section, Table};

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
                keys: Vec::new(),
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

    /// To be called when every table is declared.
    pub fn settle_keys(&mut self) -> Result<(), Fault> {
        for (name, columns, span) in std::mem::take(&mut self.keys) {
            self.add_key(name, &columns, &span)?;
        }
        for table in self
            .program
            .tables
            .iter_mut()
            .filter(|table| table.keys.is_empty())
        {
            table.keys.push(vec![0]);
        }
        Ok(())
    }

    fn add_key(
        &mut self,
        name: NameId,
        columns: &[String],
        span: &Range<u32>,
    ) -> Result<(), Fault> {
        let Program {
            tables, predicates, ..
        } = &mut self.program;
        self.room.take(tables.len() as u64 / 16, span)?;
        let mut tables = tables.iter_mut();
        let Some(table) = tables.find(|table| predicates[table.predicate.index()].name == name)
        else {
            return Err(invalid(
                span,
                "no table has this name",
                "declare it with #data",
            ));
        };
        let work = (table.fields.len() + table.keys.len()) * columns.len();
        self.room.take(work as u64 / 16, span)?;
        let mut key = Vec::new();
        for column in columns {
            let Some(place) = table.fields.iter().position(|field| field.name == *column) else {
                let message = format!("the table has no column {}", brief(column, 60));
                return Err(invalid(span, message, "name it as its #data does"));
            };
            key.push(narrow(place));
        }
        key.sort_unstable();
        key.dedup();
        table
            .keys
            .extend((!table.keys.contains(&key)).then_some(key));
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
        let (mut cells, mut terms) = (Vec::new(), Vec::new());
        loop {
            lexer.skip()?;
            let at = lexer.at();
            if lexer.rest.is_empty() || lexer.rest.starts_with("#rows") {
                let span = start..at;
                self.program.sections.push(Section { predicate, span });
                return Ok(());
            }
            let row = lexer.rest.strip_prefix(name);
            let rest = row.and_then(|row| read_row(row, &mut cells));
            let Some(rest) =
                rest.filter(|_| cells.len() == self.program.predicate(predicate).arity)
            else {
                let message = format!("this is no row of {}", brief(&signature, 100));
                let remedy = "after #rows a source has only rows, as `disputa facts` writes them: \
                              put rules in another file";
                return Err(invalid(&(at..at + 1), message, remedy));
            };
            self.add_row(predicate, &cells, &mut terms, at);
            lexer.rest = rest;
        }
    }

    /// `terms` is only room to work in.
    fn add_row(
        &mut self,
        predicate: PredicateId,
        cells: &[Cell],
        terms: &mut Vec<TermId>,
        at: u32,
    ) {
        let program = &mut self.program;
        if cells
            .iter()
            .any(|cell| matches!(cell, Cell::Number(own) if own.integer().is_none()))
        {
            self.marks.numbers = self.marks.numbers.max(Numbers::Mixed);
        }
        terms.clear();
        terms.extend(cells.iter().map(|cell| cell.term(&mut program.terms)));
        for &term in terms.iter().filter(|_| self.herbrand) {
            let member = program.literals.intern(Program::UNIVERSE, &[term]);
            program.add(member, [], at);
        }
        let row = program.literals.intern(predicate, terms);
        program.add(row, [], at);
    }
}
