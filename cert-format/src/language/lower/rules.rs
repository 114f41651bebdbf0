//! The tree of a rule with no aggregate and no element into a fact, a ground rule or a flat rule.

use std::collections::HashSet;

use super::builder::{Builder, invalid};
use super::flat::Flat;
use super::operands::ground;
use super::parts::variables;
use super::pools::unpool;
use crate::language::display::brief;
use crate::language::hidden::Role;
use crate::language::ids::{NameId, PredicateId, TermId};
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
        given: 0,
    }
}

impl Builder<'_> {
    /// Adds a rule for each choice from the pools.
    pub(super) fn add_rules(&mut self, tree: &Tree) -> Result<(), Fault> {
        for rule in unpool(tree, &mut self.room)? {
            self.add_rule(&rule, Flat::default())?;
        }
        Ok(())
    }

    /// The tree has no pool. `flat` is empty, and says whether it is a choice.
    pub(super) fn add_rule(&mut self, tree: &Tree, mut flat: Flat) -> Result<(), Fault> {
        let head = &tree.children[0];
        let atom = match head.node {
            Node::Truth(true) => return Ok(()),
            _ if head.is_atom() => self.atom(head, &mut flat)?,
            _ => self.denial(tree.span.start),
        };
        flat.given = atom.arguments[..atom.given].to_vec();
        for literal in &tree.children[1..] {
            self.add_condition(literal, &mut flat)?;
        }
        // Any other head denies its opposite.
        if !head.is_atom() && head.node != Node::Truth(false) {
            self.marks.is_extended = true;
            match head.strip(Node::Not) {
                (true, opposite) => self.add_condition(opposite, &mut flat)?,
                _ => self.add_condition(&head.clone().negated(), &mut flat)?,
            }
        }
        self.finish(atom, flat, tree.span.start)
    }

    /// The variables that some literals bind.
    pub(super) fn bound_by<'t>(
        &mut self,
        mut literals: impl Iterator<Item = &'t Tree>,
        at: u32,
    ) -> Result<HashSet<NameId>, Fault> {
        let mut flat = Flat::default();
        // They are read again for their rule, and only then add to the universe.
        let herbrand = std::mem::take(&mut self.herbrand);
        let read = literals.try_for_each(|literal| self.add_condition(literal, &mut flat));
        self.herbrand = herbrand;
        read?;
        let zero = self.program.terms.integer(0);
        Ok(flat.safe_names(&flat.bound(zero, &mut self.room, at)?))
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
            given: 0,
        }
    }

    fn atom(&mut self, tree: &Tree, flat: &mut Flat) -> Result<Atom, Fault> {
        let (predicate, arguments) = self.predicate_of(tree)?;
        let arguments = self.operands(arguments, flat)?;
        Ok(Atom {
            predicate,
            arguments,
            given: self.program.predicate(predicate).given(),
        })
    }

    fn add_condition(&mut self, tree: &Tree, flat: &mut Flat) -> Result<(), Fault> {
        let (negated, inner) = tree.strip(Node::Not);
        let condition = match inner.node {
            Node::Not | Node::All if negated => return self.add_hidden_negation(inner, flat),
            Node::All => {
                let mut literals = inner.children.iter();
                return literals.try_for_each(|literal| self.add_condition(literal, flat));
            }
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
            Node::Text(test) => {
                let operands = self.operands(&inner.children, flat)?;
                Condition::Text(!negated, test, operands[0], operands[1])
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

    /// Adds `#holds(V…) :- X`, and returns its head.
    pub(super) fn holds(&mut self, given: Vec<Tree>, body: Tree) -> Result<Tree, Fault> {
        let holds = self.hide(Role::Holds, [given.len(), 0], &body)?;
        let head = body.with(Node::Hidden(holds), given);
        let rule = head.with(Node::Rule, vec![head.clone(), body]);
        self.add_rule(&rule, Flat::default())?;
        Ok(head)
    }

    /// `not X`, where X is no atom, is `not h` with `h :- X`.
    fn add_hidden_negation(&mut self, inner: &Tree, flat: &mut Flat) -> Result<(), Fault> {
        let mut literals = Vec::new();
        let inner = self.hoist(inner, &mut literals)?;
        literals.push(self.holds(variables([&inner], |_| true), inner)?.negated());
        literals
            .iter()
            .try_for_each(|literal| self.add_condition(literal, flat))
    }

    /// The predicate and the arguments of a literal. Under `--herbrand` its ground arguments join
    /// the universe.
    pub(super) fn predicate_of<'t>(
        &mut self,
        tree: &'t Tree,
    ) -> Result<(PredicateId, &'t [Tree]), Fault> {
        let (negated, call) = tree.strip(Node::MINUS);
        let name = match call.node {
            Node::Hidden(predicate) => return Ok((predicate, &call.children)),
            Node::Cost => return Ok((self.cost_predicate(call)?, &call.children)),
            Node::Shown => return Ok((self.shown_predicate(), &call.children)),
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

    fn cost_predicate(&mut self, head: &Tree) -> Result<PredicateId, Fault> {
        self.require_stable("an optimisation", &head.span)?;
        let cost = self.predicate("cost", 3, Kind::Special);
        Ok(*self.program.cost.insert(cost))
    }

    fn shown_predicate(&mut self) -> PredicateId {
        self.marks.is_extended = true;
        let shown = self.predicate("show", 1, Kind::Shown);
        self.program.predicate_mut(shown).shown = true;
        *self.program.shown_terms.insert(shown)
    }

    /// A choice, a shown term, and a rule with a hidden literal are always flat rules.
    fn must_be_flat(&self, head: &Atom, flat: &Flat) -> bool {
        let is_made_up = |id| matches!(self.program.predicate(id).kind, Kind::Hidden | Kind::Shown);
        let uses_one = |condition: &Condition| match *condition {
            Condition::Holds(Atom { predicate, .. }) | Condition::Not(predicate, _) => {
                is_made_up(predicate)
            }
            _ => false,
        };
        flat.is_choice || is_made_up(head.predicate) || flat.body.iter().any(uses_one)
    }

    fn finish(&mut self, head: Atom, flat: Flat, at: u32) -> Result<(), Fault> {
        if flat.variables.is_empty()
            && !self.must_be_flat(&head, &flat)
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
        let mut bound = flat.bound(zero, &mut self.room, at)?;
        while !self.herbrand && bound.contains(&false) && self.bind_a_range(&mut flat, &bound)? {
            bound = flat.bound(zero, &mut self.room, at)?;
        }
        for (variable, span) in flat.unsafe_variables(&bound) {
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
            is_choice: flat.is_choice,
            body: flat.body,
            spans: flat.spans,
            variables: flat.variables,
            at,
        });
        Ok(())
    }
}
