//! A term's tree into a ground term, or into a variable and the conditions that define it.

use std::ops::Range;

use super::builder::{Builder, invalid};
use super::flat::Flat;
use crate::language::display::brief;
use crate::language::ids::{NameId, TermId};
use crate::language::input_error::{Fault, Problem};
use crate::language::parse::tree::{MAX_HEIGHT, Node, Tree};
use crate::language::rule::{Condition, Operand, Operator, Shape};
use crate::language::terms::{Functor, Term};

/// The terms, if no operand is a variable.
pub fn ground(operands: &[Operand]) -> Option<Vec<TermId>> {
    operands.iter().map(|operand| operand.term()).collect()
}

impl Builder<'_> {
    /// Terms that keep their structure wherever `has_hole` holds of it.
    pub(super) fn shapes(
        &mut self,
        trees: &[Tree],
        flat: &mut Flat,
        has_hole: fn(&Tree) -> bool,
    ) -> Result<Vec<Shape>, Fault> {
        let mut shapes = Vec::new();
        for tree in trees {
            let (negated, call) = tree.strip(Node::MINUS);
            shapes.push(match call.node {
                Node::Anonymous if !negated => Shape::Any,
                Node::Call(name) if has_hole(call) => {
                    let parts = self.shapes(&call.children, flat, has_hole)?;
                    Shape::Compound(Functor { name, negated }, parts)
                }
                _ => Shape::Is(self.operand(tree, flat)?),
            });
        }
        Ok(shapes)
    }

    pub(super) fn operands(
        &mut self,
        trees: &[Tree],
        flat: &mut Flat,
    ) -> Result<Vec<Operand>, Fault> {
        trees.iter().map(|tree| self.operand(tree, flat)).collect()
    }

    pub(super) fn operand(&mut self, tree: &Tree, flat: &mut Flat) -> Result<Operand, Fault> {
        let span = &tree.span;
        self.room.take(1, span)?;
        flat.depth += 1;
        if flat.depth > MAX_HEIGHT {
            return Err((span.clone(), Problem::TermLimit));
        }
        let parts = self.operands(&tree.children, flat)?;
        let operand = match (tree.node, &parts[..]) {
            (Node::Term(term), _) => Operand::Term(term),
            (Node::Variable(name), _) => flat.variable(Some(name), span),
            (Node::Anonymous, _) => flat.variable(None, span),
            (Node::Call(name), []) if self.constants.contains_key(&name) => {
                self.constant(name, span, flat)?
            }
            (Node::Call(name), _) => self.call(name, parts, span, flat)?,
            (Node::Interval, &[low, high]) => {
                flat.define(span, |member| Condition::Interval(member, low, high))
            }
            (Node::Operator(operator), &[left, right]) => flat.define(span, |result| {
                Condition::Compute(result, operator, left, right)
            }),
            (Node::Builtin(builtin), _) => {
                flat.define(span, |result| Condition::Call(result, builtin, parts))
            }
            (Node::Text(test), _) => {
                let message = format!("@{} is a test, and has no value", test.signature().0);
                return Err(invalid(span, message, "write it as a literal of the body"));
            }
            (Node::Operator(operator), &[only]) => self.unary(operator, only, span, flat)?,
            _ => unreachable!("pools are expanded, and the parser puts nothing else in a term"),
        };
        flat.depth -= 1;
        Ok(operand)
    }

    fn call(
        &mut self,
        name: NameId,
        parts: Vec<Operand>,
        span: &Range<u32>,
        flat: &mut Flat,
    ) -> Result<Operand, Fault> {
        let functor = Functor {
            name,
            negated: false,
        };
        match ground(&parts) {
            Some(terms) => self.compound(functor, &terms, span),
            None => Ok(flat.define(span, |whole| Condition::Compound(whole, functor, parts))),
        }
    }

    /// A minus before a ground symbol or compound term is part of that term.
    fn unary(
        &mut self,
        operator: Operator,
        only: Operand,
        span: &Range<u32>,
        flat: &mut Flat,
    ) -> Result<Operand, Fault> {
        let term = only.term().map(|term| self.program.terms.get(term));
        if let (Operator::Negate, Some(Term::Compound(functor, arguments))) = (operator, term) {
            self.room.take(arguments.len() as u64 / 16, span)?;
            let arguments = arguments.to_vec();
            return self.compound(functor.opposite(), &arguments, span);
        }
        Ok(flat.define(span, |result| {
            Condition::Compute(result, operator, only, only)
        }))
    }

    fn compound(
        &mut self,
        functor: Functor,
        terms: &[TermId],
        span: &Range<u32>,
    ) -> Result<Operand, Fault> {
        match self.program.terms.compound(functor, terms) {
            Ok(term) => Ok(Operand::Term(term)),
            Err(_) => Err((span.clone(), Problem::TermLimit)),
        }
    }

    /// Within one rule, a constant's value is read once.
    fn constant(
        &mut self,
        name: NameId,
        span: &Range<u32>,
        flat: &mut Flat,
    ) -> Result<Operand, Fault> {
        let value = match flat.constants.insert(name, None) {
            None => self.operand(&self.constants[&name].clone(), flat)?,
            Some(Some(value)) => value,
            Some(None) => {
                let name = brief(self.program.terms.name(name), 40);
                let message = format!("the constant {name} is defined by itself");
                return Err(invalid(
                    span,
                    message,
                    "give it a value that does not mention it",
                ));
            }
        };
        flat.constants.insert(name, Some(value));
        if let Some(term) = value.term() {
            let size = self.program.terms.measure(term).size;
            self.room.take(u64::from(size / 16), span)?;
        }
        Ok(value)
    }
}
