//! A rule's tree into flat conditions, and the check that its variables are safe.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::Fault;
use super::lower::Builder;
use super::parser::{Node, Tree};
use crate::input_error::Problem;
use crate::print::brief;
use crate::program::*;
use crate::rows::narrow;
use crate::semantics::Meaning;
use crate::terms::{Functor, MAX_DEPTH, NameId, Term, TermId};

/// The rule so far.
#[derive(Default)]
struct Flat {
    body: Vec<Condition>,
    spans: Vec<Range<u32>>,
    variables: Vec<Option<NameId>>,
    /// The variables that the text writes, and where it first does.
    written: Vec<(Variable, Range<u32>)>,
    named: HashMap<NameId, Variable>,
    /// The constants in use, with `None` for one whose value is being read.
    constants: HashMap<NameId, Option<Operand>>,
    depth: u32,
}

impl Flat {
    fn fresh(&mut self, name: Option<NameId>) -> Variable {
        self.variables.push(name);
        Variable(narrow(self.variables.len() - 1))
    }

    fn written(&mut self, name: Option<NameId>, span: &Range<u32>) -> Operand {
        let known = name.and_then(|name| self.named.get(&name).copied());
        Operand::Variable(known.unwrap_or_else(|| {
            let variable = self.fresh(name);
            self.named.extend(name.map(|name| (name, variable)));
            self.written.push((variable, span.clone()));
            variable
        }))
    }

    fn push(&mut self, condition: Condition, span: &Range<u32>) {
        self.body.push(condition);
        self.spans.push(span.clone());
    }

    /// A new variable that stands for an expression.
    fn define(
        &mut self,
        span: &Range<u32>,
        condition: impl FnOnce(Variable) -> Condition,
    ) -> Operand {
        let variable = self.fresh(None);
        self.push(condition(variable), span);
        Operand::Variable(variable)
    }

    /// Which variables some order of the body binds. `None` if to find that takes more than `room` steps.
    fn bound(&self, zero: TermId, room: &mut u64) -> Option<Vec<bool>> {
        let (mut bound, mut users) = (
            vec![false; self.variables.len()],
            vec![Vec::new(); self.variables.len()],
        );
        let variables: Vec<Vec<Variable>> = self.body.iter().map(Condition::variables).collect();
        variables.iter().enumerate().for_each(|(index, own)| {
            own.iter()
                .for_each(|variable| users[variable.index()].push(index))
        });
        let (mut pending, mut done) = (
            BTreeSet::from_iter(0..self.body.len()),
            vec![false; self.body.len()],
        );
        while let Some(index) = pending.pop_first() {
            *room = room.checked_sub(variables[index].len() as u64 / 64)?;
            if !done[index] && self.body[index].is_ready(&bound, zero) {
                done[index] = true;
                for variable in &variables[index] {
                    bound[variable.index()] = true;
                    pending.extend(users[variable.index()].drain(..));
                }
            }
        }
        Some(bound)
    }
}

fn term_of(operand: &Operand) -> Option<TermId> {
    if let Operand::Term(term) = operand {
        Some(*term)
    } else {
        None
    }
}

fn ground(shapes: &[Shape]) -> Option<Vec<TermId>> {
    shapes.iter().map(Shape::term).collect()
}

impl Builder<'_> {
    pub fn add_rule(&mut self, tree: &Tree) -> Result<(), Fault> {
        let (mut flat, head) = (Flat::default(), &tree.children[0]);
        let atom = match head.node {
            Node::Truth(true) => return Ok(()),
            Node::Truth(false) => Atom {
                predicate: Program::FALSE,
                arguments: Vec::new(),
            },
            Node::Not | Node::Compare(_) => {
                let remedy = "write a denial, or use a minus for explicit negation";
                return Err((
                    head.span.clone(),
                    Problem::Unsupported("heads with `not` or a comparison", remedy),
                ));
            }
            _ => self.atom(head, &mut flat)?,
        };
        if atom.predicate == Program::FALSE && !self.program.predicate(Program::FALSE).defined {
            self.program.predicates[Program::FALSE.index()].at = tree.span.start;
        }
        tree.children[1..]
            .iter()
            .try_for_each(|literal| self.condition(literal, &mut flat))?;
        self.finish(atom, flat, tree.span.start)
    }

    fn finish(&mut self, head: Atom, mut flat: Flat, at: u32) -> Result<(), Fault> {
        if let Some(body) = flat
            .body
            .iter()
            .map(ground_literal)
            .collect::<Option<Vec<_>>>()
            .filter(|_| flat.variables.is_empty())
        {
            let literals = &mut self.program.literals;
            let intern = |(id, terms, negated): (_, Vec<_>, _)| BodyLiteral {
                literal: literals.intern(id, &terms),
                negated,
            };
            let body: Vec<BodyLiteral> = body.into_iter().map(intern).collect();
            let head = literals.intern(
                head.predicate,
                &Vec::from_iter(head.arguments.iter().filter_map(term_of)),
            );
            self.program.add(head, body, at);
            return Ok(());
        }
        let bound = flat
            .bound(self.program.terms.integer(0), &mut self.room)
            .ok_or((at..at + 1, Problem::SizeLimit))?;
        for (variable, span) in std::mem::take(&mut flat.written)
            .into_iter()
            .filter(|(variable, _)| !bound[variable.index()])
        {
            if !self.herbrand {
                return Err((
                    span.clone(),
                    Problem::Unsafe(brief(self.texts.get(span), 40)),
                ));
            }
            let arguments = vec![Operand::Variable(variable)];
            flat.push(
                Condition::Holds(Atom {
                    predicate: Program::UNIVERSE,
                    arguments,
                }),
                &span,
            );
        }
        self.program.predicates[head.predicate.index()].defined = true;
        self.program.rules.push(Rule {
            head,
            body: flat.body,
            spans: flat.spans,
            variables: flat.variables,
            at,
        });
        Ok(())
    }

    fn condition(&mut self, tree: &Tree, flat: &mut Flat) -> Result<(), Fault> {
        let negated = tree.node == Node::Not;
        let inner = if negated { &tree.children[0] } else { tree };
        let condition = match inner.node {
            Node::Truth(truth) if truth != negated => return Ok(()),
            Node::Truth(_) => {
                let zero = Operand::Term(self.program.terms.integer(0));
                Condition::Compare(zero, Comparison::Unequal, zero)
            }
            Node::Compare(comparison) => {
                use Comparison::*;
                let opposite = [Unequal, Equal, GreaterOrEqual, Greater, LessOrEqual, Less]
                    [comparison as usize];
                let (left, right) = (
                    self.operand(&inner.children[0], flat)?,
                    self.operand(&inner.children[1], flat)?,
                );
                Condition::Compare(left, if negated { opposite } else { comparison }, right)
            }
            _ if negated => {
                let (predicate, arguments) = self.signature(inner)?;
                self.program.predicates[predicate.index()].assumed = true;
                let shapes = arguments
                    .iter()
                    .map(|argument| self.shape(argument, flat, &|node| node == Node::Anonymous));
                Condition::Not(predicate, shapes.collect::<Result<_, _>>()?)
            }
            _ => Condition::Holds(self.atom(inner, flat)?),
        };
        flat.push(condition, &tree.span);
        Ok(())
    }

    /// The predicate and the arguments of a literal. Under `--herbrand` its ground arguments join the universe.
    fn signature<'t>(&mut self, tree: &'t Tree) -> Result<(PredicateId, &'t [Tree]), Fault> {
        let negated = tree.node == Node::Operator(Operator::Negate);
        let (call, kind) = if negated {
            (&tree.children[0], Kind::Negative)
        } else {
            (tree, Kind::Positive)
        };
        let name = match call.node {
            Node::Call(name) if !self.program.terms.name(name).is_empty() => name,
            _ => {
                let message = format!(
                    "`{}` is not a literal",
                    brief(self.texts.get(tree.span.clone()), 40)
                );
                let remedy = "start a predicate with a small letter, and put no brackets around several literals";
                return Err((tree.span.clone(), Problem::Invalid(message, remedy)));
            }
        };
        for argument in if self.herbrand {
            &call.children[..]
        } else {
            &[]
        } {
            if !argument.has(&|node| matches!(node, Node::Variable(_) | Node::Anonymous)) {
                let mut flat = Flat::default();
                let arguments = vec![self.operand(argument, &mut flat)?];
                self.finish(
                    Atom {
                        predicate: Program::UNIVERSE,
                        arguments,
                    },
                    flat,
                    argument.span.start,
                )?;
            }
        }
        Ok((
            self.program
                .intern_predicate(name, call.children.len(), kind, tree.span.start),
            &call.children,
        ))
    }

    fn atom(&mut self, tree: &Tree, flat: &mut Flat) -> Result<Atom, Fault> {
        let (predicate, arguments) = self.signature(tree)?;
        Ok(Atom {
            predicate,
            arguments: self.operands(arguments, flat)?,
        })
    }

    /// A term that keeps its structure above each `hole`.
    fn shape(
        &mut self,
        tree: &Tree,
        flat: &mut Flat,
        hole: &impl Fn(Node) -> bool,
    ) -> Result<Shape, Fault> {
        let negated = tree.node == Node::Operator(Operator::Negate);
        let call = if negated { &tree.children[0] } else { tree };
        Ok(match call.node {
            Node::Anonymous if !negated => Shape::Any,
            Node::Call(name) if call.has(hole) => {
                let shapes = call
                    .children
                    .iter()
                    .map(|child| self.shape(child, flat, hole));
                Shape::Compound(Functor { name, negated }, shapes.collect::<Result<_, _>>()?)
            }
            _ => Shape::Is(self.operand(tree, flat)?),
        })
    }

    fn operands(&mut self, trees: &[Tree], flat: &mut Flat) -> Result<Vec<Operand>, Fault> {
        trees.iter().map(|tree| self.operand(tree, flat)).collect()
    }

    fn operand(&mut self, tree: &Tree, flat: &mut Flat) -> Result<Operand, Fault> {
        let span = &tree.span;
        self.spend(1, span)?;
        flat.depth += 1;
        if flat.depth > MAX_DEPTH + 5 {
            return Err((span.clone(), Problem::TermLimit));
        }
        let parts = self.operands(&tree.children, flat)?;
        let operand = match (tree.node, &parts[..]) {
            (Node::Term(term), _) => Operand::Term(term),
            (Node::Variable(name), _) => flat.written(Some(name), span),
            (Node::Anonymous, _) => flat.written(None, span),
            (Node::Call(name), []) if self.constants.contains_key(&name) => {
                self.constant(name, span, flat)?
            }
            (Node::Call(name), _) => match parts.iter().map(term_of).collect::<Option<Vec<_>>>() {
                Some(terms) => self.compound(
                    Functor {
                        name,
                        negated: false,
                    },
                    &terms,
                    span,
                )?,
                None => flat.define(span, |whole| {
                    Condition::Compound(
                        whole,
                        Functor {
                            name,
                            negated: false,
                        },
                        parts,
                    )
                }),
            },
            (Node::Interval, &[low, high]) => {
                flat.define(span, |member| Condition::Interval(member, low, high))
            }
            (Node::Operator(operator), &[left, right]) => {
                flat.define(span, |v| Condition::Compute(v, operator, left, right))
            }
            (Node::Operator(operator), &[only]) => match (
                operator,
                term_of(&only).map(|term| self.program.terms.get(term)),
            ) {
                (Operator::Negate, Some(Term::Compound(Functor { name, negated }, terms))) => self
                    .compound(
                        Functor {
                            name,
                            negated: !negated,
                        },
                        &Vec::from(terms),
                        span,
                    )?,
                _ => flat.define(span, |result| {
                    Condition::Compute(result, operator, only, only)
                }),
            },
            _ => unreachable!("pools are expanded, and the parser puts nothing else in a term"),
        };
        flat.depth -= 1;
        Ok(operand)
    }

    fn compound(
        &mut self,
        functor: Functor,
        terms: &[TermId],
        span: &Range<u32>,
    ) -> Result<Operand, Fault> {
        self.program
            .terms
            .compound(functor, terms)
            .map(Operand::Term)
            .map_err(|_| (span.clone(), Problem::TermLimit))
    }

    fn constant(
        &mut self,
        name: NameId,
        span: &Range<u32>,
        flat: &mut Flat,
    ) -> Result<Operand, Fault> {
        let value = match flat.constants.insert(name, None) {
            Some(Some(value)) => value,
            Some(None) => {
                let message = format!(
                    "the constant {} is defined by itself",
                    brief(self.program.terms.name(name), 40)
                );
                return Err((
                    span.clone(),
                    Problem::Invalid(message, "give it a value that does not mention it"),
                ));
            }
            None => self.operand(&self.constants[&name].clone(), flat)?,
        };
        flat.constants.insert(name, Some(value));
        self.spend(
            term_of(&value)
                .map_or(0, |term| self.program.terms.measure(term).1 / 16)
                .into(),
            span,
        )?;
        Ok(value)
    }

    /// A theory's claim, in a query.
    pub fn ground_term(&mut self, tree: &Tree) -> Option<TermId> {
        (!tree.has(&|node| {
            matches!(
                node,
                Node::Pool | Node::Not | Node::Truth(_) | Node::Compare(_)
            )
        }))
        .then(|| {
            self.operand(tree, &mut Flat::default())
                .ok()
                .as_ref()
                .and_then(term_of)
        })?
    }

    pub fn lower_query(&mut self, tree: &Tree) -> Result<Query, Fault> {
        let (negated, span, mut flat) =
            (tree.node == Node::Not, tree.span.clone(), Flat::default());
        let inner = if negated { &tree.children[0] } else { tree };
        let refuse =
            |message: &str, remedy| Err((span.clone(), Problem::Invalid(message.into(), remedy)));
        let computed = || {
            refuse(
                "a query cannot compute: it has arithmetic, an interval or a pool",
                "write the value, or a variable",
            )
        };
        if tree.has(&|node| node == Node::Pool) {
            return computed();
        }
        let (predicate, arguments) = if inner.node == Node::Truth(false) {
            (Program::FALSE, &[][..])
        } else {
            self.signature(inner)?
        };
        let hole = |node| matches!(node, Node::Variable(_) | Node::Anonymous);
        let shapes: Vec<Shape> = arguments
            .iter()
            .map(|tree| self.shape(tree, &mut flat, &hole))
            .collect::<Result<_, _>>()?;
        let literal = ground(&shapes).map(|terms| self.program.literals.intern(predicate, &terms));
        if !flat.body.is_empty() {
            computed()
        } else if literal.is_none()
            && matches!(self.settings.semantics.meaning(), Meaning::Models(_))
        {
            refuse(
                "a semantics with several models takes no variable in a query",
                "ask about each instance, or leave -q out",
            )
        } else if literal.is_none() && negated {
            refuse(
                "a query with `not` and a variable has no end of answers",
                "leave `not` out: what is not listed is false",
            )
        } else {
            Ok(Query {
                negated,
                predicate,
                shapes,
                variables: flat.variables,
                literal,
                span,
            })
        }
    }
}

/// A condition that is a ground literal: its predicate, its arguments, and whether it stands under `not`.
fn ground_literal(condition: &Condition) -> Option<(PredicateId, Vec<TermId>, bool)> {
    match condition {
        Condition::Holds(atom) => Some((
            atom.predicate,
            atom.arguments.iter().map(term_of).collect::<Option<_>>()?,
            false,
        )),
        Condition::Not(predicate, shapes) => Some((*predicate, ground(shapes)?, true)),
        _ => None,
    }
}
