//! The statements of a source, one after another.

use std::collections::HashSet;
use std::ops::Range;

use super::builder::{Builder, invalid};
use super::pools::unpool;
use crate::language::dialect::is_plainly_clingo;
use crate::language::display::brief;
use crate::language::ids::PredicateId;
use crate::language::includes::included_name;
use crate::language::input_error::{Fault, Problem, Readings};
use crate::language::parse::lexer::Lexer;
use crate::language::parse::tree::{Signature, Statement, Tree};
use crate::language::program::Kind;
use crate::language::settings::Format;

const TRUE: Readings = Readings {
    clingo: "an atom, which is false with no rule",
    prolog: "always true",
    remedy: "write #true, or give `true` a rule",
};

/// One source among the others.
#[derive(Clone, Copy)]
pub struct Among<'a> {
    pub name: &'a str,
    pub names: &'a HashSet<&'a str>,
}

impl<'a> Builder<'a> {
    pub fn read_statements(&mut self, source: Range<u32>, among: Among) -> Result<(), Fault> {
        let mut lexer = self.lexer(source.clone());
        self.marks.is_extended |= lexer.rest.starts_with("#!");
        let mut arguments = Vec::new();
        loop {
            lexer.skip()?;
            if lexer.rest.is_empty() {
                return self.settle_ambiguity(&[source]);
            }
            if let Some(rest) = self.simple_fact(&lexer, &mut arguments) {
                lexer.rest = rest;
            } else {
                let (statement, after) = self.parser(lexer)?.statement()?;
                lexer = after;
                self.add_statement(statement, among, &mut lexer)?;
            }
        }
    }

    /// What was read as clingo does stands only if one of some sources is plainly clingo's.
    pub fn settle_ambiguity(&mut self, sources: &[Range<u32>]) -> Result<(), Fault> {
        let Some(fault) = self.marks.ambiguity.take() else {
            return Ok(());
        };
        let is_clingo = |source: &Range<u32>| is_plainly_clingo(self.lexer(source.clone()));
        match self.settings.format == Format::Clingo || sources.iter().any(is_clingo) {
            true => Ok(()),
            false => Err(fault),
        }
    }

    fn add_written_rule(&mut self, tree: &Tree) -> Result<(), Fault> {
        if !tree.has.pool {
            return self.unfold(tree);
        }
        let rules = unpool(tree, &mut self.room)?;
        rules.iter().try_for_each(|rule| self.unfold(rule))
    }

    /// `after` is the text after it.
    fn add_statement(
        &mut self,
        statement: Statement,
        among: Among,
        after: &mut Lexer<'a>,
    ) -> Result<(), Fault> {
        match statement {
            Statement::Nothing => {}
            Statement::Rule(tree) => self.add_written_rule(&tree)?,
            Statement::Rules(trees) => {
                for tree in trees {
                    self.add_written_rule(&tree)?;
                }
            }
            Statement::Include(path, span) => {
                self.room.take(among.name.len() as u64 / 16, &span)?;
                f2c_included_file_is_a_source(&path, &span, among)?;
            }
            Statement::External(tree) => {
                for atom in unpool(&tree, &mut self.room)? {
                    let (id, _) = self.predicate_of(&atom)?;
                    self.program.predicate_mut(id).declared = true;
                }
            }
            Statement::Query(tree) => {
                let query = self.lower_query(&tree)?;
                self.program.written_queries.push(query);
            }
            Statement::Declaration(signatures) => {
                for signature in signatures {
                    self.mark_declared(signature);
                }
            }
            Statement::Table(signature, fields) => {
                let id = self.mark_declared(signature);
                self.add_table(id, fields, signature.at)?;
            }
            Statement::Key(name, columns, span) => self.keys.push((name, columns, span)),
            Statement::Input(signature) => {
                let id = self.mark_declared(signature);
                self.program.predicate_mut(id).is_input = true;
            }
            Statement::Rows(signature) => {
                let id = self.mark_declared(signature);
                self.read_rows(id, after)?;
            }
            Statement::Show(signature) => {
                self.program.selective = true;
                if let Some(signature) = signature {
                    let id = self.mention(signature);
                    self.program.predicate_mut(id).shown = true;
                }
            }
        }
        Ok(())
    }

    fn mention(&mut self, signature: Signature) -> PredicateId {
        let kind = Kind::signed(signature.negated);
        self.program
            .intern_predicate(signature.name, signature.arity, kind, signature.at)
    }

    fn mark_declared(&mut self, signature: Signature) -> PredicateId {
        let id = self.mention(signature);
        self.program.predicate_mut(id).declared = true;
        id
    }

    /// Refuses a `true` that the sources use and do not define.
    pub fn check_true(&mut self) -> Result<(), Fault> {
        let name = self.program.terms.intern_name("true");
        let Some(id) = self.program.find_predicate(name, 0, Kind::Positive) else {
            return Ok(());
        };
        let predicate = self.program.predicate(id);
        if predicate.defined || predicate.declared || self.settings.format == Format::Clingo {
            return Ok(());
        }
        Err((
            predicate.at..predicate.at + 4,
            Problem::Ambiguous("`true`".into(), &TRUE),
        ))
    }
}

/// F2c. For each `#include`, some source has the name of the file that it includes.
fn f2c_included_file_is_a_source(path: &str, span: &Range<u32>, among: Among) -> Result<(), Fault> {
    if among
        .names
        .contains(included_name(among.name, path).as_str())
    {
        return Ok(());
    }
    let message = format!(
        "the file `{}` of this #include is missing",
        brief(path, 100)
    );
    let remedy = "its path starts from the file that includes it, and it must be among the sources";
    Err(invalid(span, message, remedy))
}
