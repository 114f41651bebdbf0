//! The queries about a program.

use std::ops::Range;

use super::builder::{Builder, invalid};
use super::flat::Flat;
use crate::language::input_error::Fault;
use crate::language::parse::tree::{Node, Tree};
use crate::language::program::Program;
use crate::language::rule::{Query, Shape};
use crate::language::semantics::Meaning;

fn computes(span: &Range<u32>) -> Fault {
    let message = "a query cannot compute: it has arithmetic, an interval or a pool";
    invalid(span, message, "write the value, or a variable")
}

impl Builder<'_> {
    pub fn program_query(&mut self, span: Range<u32>) -> Result<Query, Fault> {
        let tree = self.parser(self.lexer(span))?.query()?;
        self.lower_query(&tree)
    }

    pub(super) fn lower_query(&mut self, tree: &Tree) -> Result<Query, Fault> {
        if tree.has.pool {
            return Err(computes(&tree.span));
        }
        let (negated, inner) = tree.strip(Node::Not);
        let (predicate, arguments) = match inner.node {
            Node::Truth(false) => (Program::FALSE, &[][..]),
            _ => self.predicate_of(inner)?,
        };
        let mut flat = Flat::default();
        let shapes = self.shapes(arguments, &mut flat, Tree::is_open)?;
        if !flat.body.is_empty() {
            return Err(computes(&tree.span));
        }
        let terms: Option<Vec<_>> = shapes.iter().map(Shape::term).collect();
        if terms.is_none() {
            self.allow_variables(negated, &tree.span)?;
        }
        Ok(Query {
            negated,
            predicate,
            shapes,
            variables: flat.variables,
            literal: terms.map(|terms| self.program.literals.intern(predicate, &terms)),
            span: tree.span.clone(),
        })
    }

    fn allow_variables(&self, negated: bool, span: &Range<u32>) -> Result<(), Fault> {
        if matches!(self.settings.semantics.meaning(), Meaning::Models(_)) {
            let message = "a semantics with several models takes no variable in a query";
            return Err(invalid(
                span,
                message,
                "ask about each instance, or leave -q out",
            ));
        }
        if negated {
            let message = "a query with `not` and a variable has no end of answers";
            return Err(invalid(
                span,
                message,
                "leave `not` out: what is not listed is false",
            ));
        }
        Ok(())
    }
}
