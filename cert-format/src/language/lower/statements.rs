//! The statements of a source, one after another.

use std::ops::Range;

use super::builder::Builder;
use super::pools::unpool;
use crate::language::input_error::{Fault, Problem, Readings};
use crate::language::parse::tree::{Signature, Statement};
use crate::language::program::{Kind, Predicate};

const TRUE: Readings = Readings {
    clingo: "an atom, which is false with no rule",
    prolog: "always true",
    remedy: "write #true, or give `true` a rule",
};

impl Builder<'_> {
    pub fn read_statements(&mut self, source: Range<u32>) -> Result<(), Fault> {
        let mut lexer = self.lexer(source);
        let mut arguments = Vec::new();
        loop {
            lexer.skip()?;
            if lexer.rest.is_empty() {
                return Ok(());
            }
            if let Some(rest) = self.simple_fact(&lexer, &mut arguments) {
                lexer.rest = rest;
            } else {
                let (statement, after) = self.parser(lexer)?.statement()?;
                self.add_statement(statement)?;
                lexer = after;
            }
        }
    }

    fn add_statement(&mut self, statement: Statement) -> Result<(), Fault> {
        match statement {
            Statement::Constant => {}
            Statement::Rule(tree) if tree.has.pool => {
                for rule in unpool(&tree, &mut self.room)? {
                    self.add_rule(&rule)?;
                }
            }
            Statement::Rule(tree) => self.add_rule(&tree)?,
            Statement::Query(tree) => {
                let query = self.lower_query(&tree)?;
                self.program.written_queries.push(query);
            }
            Statement::Declaration(signatures) => {
                for signature in signatures {
                    self.mention(signature).declared = true;
                }
            }
            Statement::Show(signature) => {
                self.program.selective = true;
                if let Some(signature) = signature {
                    self.mention(signature).shown = true;
                }
            }
        }
        Ok(())
    }

    fn mention(&mut self, signature: Signature) -> &mut Predicate {
        let kind = Kind::signed(signature.negated);
        let id = self
            .program
            .intern_predicate(signature.name, signature.arity, kind, signature.at);
        self.program.predicate_mut(id)
    }

    /// Refuses a `true` that the sources use and do not define.
    pub fn check_true(&mut self) -> Result<(), Fault> {
        let name = self.program.terms.intern_name("true");
        let Some(id) = self.program.find_predicate(name, 0, Kind::Positive) else {
            return Ok(());
        };
        let predicate = self.program.predicate(id);
        if predicate.defined || predicate.declared {
            return Ok(());
        }
        Err((
            predicate.at..predicate.at + 4,
            Problem::Ambiguous("`true`".into(), &TRUE),
        ))
    }
}
