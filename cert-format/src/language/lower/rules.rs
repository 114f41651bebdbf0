//! A rule's tree into a fact, a ground rule or a flat rule.

use super::builder::{Builder, invalid};
use super::flat::Flat;
use super::operands::ground;
use crate::language::display::brief;
use crate::language::ids::{PredicateId, TermId};
use crate::language::input_error::{Fault, Problem};
use crate::language::parse::tree::{Node, Tree};
use crate::language::program::{BodyLiteral, Kind, Program};
use crate::language::rule::{Atom, Comparison, Condition, Operand, Rule, Shape};

/// A condition that is a ground literal, not yet interned.
struct GroundCondition {
    predicate: PredicateId,
    arguments: Vec<TermId>,
    negated: bool,
}

impl GroundCondition {
    fn of(condition: &Condition) -> Option<GroundCondition> {
        match *condition {
            Condition::Holds(ref atom) => Some(GroundCondition {
                predicate: atom.predicate,
                arguments: ground(&atom.arguments)?,
                negated: false,
            }),
            Condition::Not(predicate, ref shapes) => Some(GroundCondition {
                predicate,
                arguments: shapes.iter().map(Shape::term).collect::<Option<_>>()?,
                negated: true,
            }),
            _ => None,
        }
    }
}

fn in_universe(operand: Operand) -> Atom {
    Atom {
        predicate: Program::UNIVERSE,
        arguments: vec![operand],
    }
}

impl Builder<'_> {
    /// The tree has no pool.
    pub(super) fn add_rule(&mut self, tree: &Tree) -> Result<(), Fault> {
        let mut flat = Flat::default();
        let head = &tree.children[0];
        let atom = match head.node {
            Node::Truth(true) => return Ok(()),
            Node::Truth(false) => self.denial(tree.span.start),
            Node::Not | Node::Compare(_) => {
                let problem = Problem::Unsupported(
                    "heads with `not` or a comparison",
                    "write a denial, or use a minus for explicit negation",
                );
                return Err((head.span.clone(), problem));
            }
            _ => self.atom(head, &mut flat)?,
        };
        for literal in &tree.children[1..] {
            self.add_condition(literal, &mut flat)?;
        }
        self.finish(atom, flat, tree.span.start)
    }

    /// The head of a denial. `#false` is said to stand at the first.
    fn denial(&mut self, at: u32) -> Atom {
        let predicate = self.program.predicate_mut(Program::FALSE);
        if !predicate.defined {
            predicate.at = at;
        }
        Atom {
            predicate: Program::FALSE,
            arguments: Vec::new(),
        }
    }

    fn atom(&mut self, tree: &Tree, flat: &mut Flat) -> Result<Atom, Fault> {
        let (predicate, arguments) = self.predicate_of(tree)?;
        let arguments = self.operands(arguments, flat)?;
        Ok(Atom {
            predicate,
            arguments,
        })
    }

    fn add_condition(&mut self, tree: &Tree, flat: &mut Flat) -> Result<(), Fault> {
        let (negated, inner) = tree.strip(Node::Not);
        let condition = match inner.node {
            Node::Truth(truth) if truth != negated => return Ok(()),
            Node::Truth(_) => {
                let zero = Operand::Term(self.program.terms.integer(0));
                Condition::Compare(zero, Comparison::Unequal, zero)
            }
            Node::Compare(written) => {
                let left = self.operand(&inner.children[0], flat)?;
                let right = self.operand(&inner.children[1], flat)?;
                let comparison = if negated { written.opposite() } else { written };
                Condition::Compare(left, comparison, right)
            }
            _ if negated => {
                let (predicate, arguments) = self.predicate_of(inner)?;
                self.program.predicate_mut(predicate).assumed = true;
                Condition::Not(
                    predicate,
                    self.shapes(arguments, flat, |tree| tree.has.anonymous)?,
                )
            }
            _ => Condition::Holds(self.atom(inner, flat)?),
        };
        flat.push(condition, &tree.span);
        Ok(())
    }

    /// The predicate and the arguments of a literal. Under `--herbrand` its ground arguments join
    /// the universe.
    pub(super) fn predicate_of<'t>(
        &mut self,
        tree: &'t Tree,
    ) -> Result<(PredicateId, &'t [Tree]), Fault> {
        let (negated, call) = tree.strip(Node::MINUS);
        let name = match call.node {
            Node::Call(name) if !self.program.terms.name(name).is_empty() => name,
            _ => {
                let text = brief(self.texts.get(tree.span.clone()), 40);
                let remedy = "start a predicate with a small letter, \
                              and put no brackets around several literals";
                return Err(invalid(
                    &tree.span,
                    format!("`{text}` is not a literal"),
                    remedy,
                ));
            }
        };
        let arguments = &call.children;
        if self.herbrand {
            for argument in arguments.iter().filter(|argument| !argument.is_open()) {
                let mut flat = Flat::default();
                let term = self.operand(argument, &mut flat)?;
                self.finish(in_universe(term), flat, argument.span.start)?;
            }
        }
        let kind = Kind::signed(negated);
        let predicate = self
            .program
            .intern_predicate(name, arguments.len(), kind, tree.span.start);
        Ok((predicate, arguments))
    }

    fn finish(&mut self, head: Atom, flat: Flat, at: u32) -> Result<(), Fault> {
        if flat.variables.is_empty()
            && let Some(arguments) = ground(&head.arguments)
            && let Some(conditions) = flat.body.iter().map(GroundCondition::of).collect()
        {
            let body = self.intern_body(conditions);
            let head = self.program.literals.intern(head.predicate, &arguments);
            self.program.add(head, body, at);
            return Ok(());
        }
        self.add_flat_rule(head, flat, at)
    }

    fn intern_body(&mut self, conditions: Vec<GroundCondition>) -> Vec<BodyLiteral> {
        let literals = &mut self.program.literals;
        let intern = |condition: GroundCondition| BodyLiteral {
            literal: literals.intern(condition.predicate, &condition.arguments),
            negated: condition.negated,
        };
        conditions.into_iter().map(intern).collect()
    }

    fn add_flat_rule(&mut self, head: Atom, mut flat: Flat, at: u32) -> Result<(), Fault> {
        let zero = self.program.terms.integer(0);
        for (variable, span) in flat.unsafe_variables(zero, &mut self.room, at)? {
            if !self.herbrand {
                let name = brief(self.texts.get(span.clone()), 40);
                return Err((span, Problem::Unsafe(name)));
            }
            flat.push(
                Condition::Holds(in_universe(Operand::Variable(variable))),
                &span,
            );
        }
        self.program.predicate_mut(head.predicate).defined = true;
        self.program.rules.push(Rule {
            head,
            body: flat.body,
            spans: flat.spans,
            variables: flat.variables,
            at,
        });
        Ok(())
    }
}
