//! A rule as it is written into rules with no aggregate, no element and no disjunction.

use std::collections::HashSet;

use super::aggregates::split;
use super::builder::Builder;
use super::flat::Flat;
use super::parts::{names, variables};
use crate::language::hidden::{Function, Origin};
use crate::language::ids::NameId;
use crate::language::input_error::{Fault, Problem};
use crate::language::parse::tree::{Node, Tree};
use crate::language::rule::{Comparison, Operator};

fn is_plain(part: &Tree) -> bool {
    !matches!(
        part.under_nots().1.node,
        Node::Aggregate(_) | Node::Element | Node::Disjunction
    )
}

/// A rule whose body is unfolded.
struct Unfolded<'t> {
    tree: &'t Tree,
    /// The variables that stand outside the elements.
    globals: HashSet<NameId>,
    body: Vec<Tree>,
}

impl Builder<'_> {
    /// The tree has no pool, but in its elements.
    pub(super) fn unfold(&mut self, tree: &Tree) -> Result<(), Fault> {
        if tree.children.iter().all(is_plain) {
            return self.add_rule(tree, Flat::default());
        }
        let (head, written) = (&tree.children[0], &tree.children[1..]);
        let mut rule = Unfolded {
            tree,
            globals: names(&tree.children, false),
            body: Vec::new(),
        };
        let binders = written
            .iter()
            .filter(|part| is_plain(part) && part.node != Node::Not);
        let safe = self.bound_by(binders, tree.span.start)?;
        for part in written {
            let literal = match part.under_nots().1.node {
                Node::Aggregate(_) => self.unfold_aggregate(part, &safe, &mut rule)?,
                Node::Element => self.conditional(part, &rule.globals)?,
                _ => part.clone(),
            };
            rule.body.push(literal);
        }
        match head.node {
            Node::Aggregate(_) => self.unfold_choice(head, rule),
            Node::Disjunction => self.unfold_disjunction(head, rule),
            _ => self.add_with_body(head, &[], &rule, Flat::default()),
        }
    }

    /// Returns the literal that stands for an aggregate, with its `not`s. A bound `=` is an
    /// assignment if it has a variable that is not `safe` without it.
    fn unfold_aggregate(
        &mut self,
        part: &Tree,
        safe: &HashSet<NameId>,
        rule: &mut Unfolded,
    ) -> Result<Tree, Fault> {
        let (nots, aggregate) = part.under_nots();
        let (bounds, elements) = split(aggregate);
        let elements = self.unpool_elements(elements)?;
        let group = self.add_tuples(aggregate, &elements, Origin::Body, &rule.globals)?;
        let mut premises = Vec::new();
        for bound in bounds {
            let is_free = !variables([bound], |name| !safe.contains(&name)).is_empty();
            let (comparison, term) = self.hoist_bound(bound, rule);
            if comparison == Comparison::Equal && nots == 0 && (is_free || bound.has.anonymous) {
                premises.push(self.assign(&group, &term)?);
            } else {
                premises.extend(self.compare(&group, comparison, &term)?);
            }
        }
        let literal = match <[Tree; 1]>::try_from(premises) {
            Ok([only]) => only,
            Err(premises) => aggregate.with(Node::All, premises),
        };
        Ok((0..nots).fold(literal, |literal, _| literal.negated()))
    }

    fn hoist_bound(&mut self, bound: &Tree, rule: &mut Unfolded) -> (Comparison, Tree) {
        let Node::Bound(comparison) = bound.node else {
            unreachable!("the bounds come before the elements")
        };
        let term = self.name_holes(&bound.children[0]);
        (comparison, self.hoist_term(&term, &mut rule.body))
    }

    /// A choice for each element, and a denial for each bound.
    fn unfold_choice(&mut self, head: &Tree, mut rule: Unfolded) -> Result<(), Fault> {
        self.require_stable("a choice", &head.span)?;
        let (bounds, elements) = split(head);
        let elements = self.unpool_elements(elements)?;
        let hoist = |bound| self.hoist_bound(bound, &mut rule);
        let bounds: Vec<_> = bounds.iter().map(hoist).collect();
        self.add_choices(head, &elements, &rule)?;
        if bounds.is_empty() {
            return Ok(());
        }
        let group = self.add_tuples(head, &elements, Origin::Choice, &rule.globals)?;
        for (comparison, term) in bounds {
            for premise in self.compare(&group, comparison, &term)? {
                self.demand(premise, &rule)?;
            }
        }
        Ok(())
    }

    /// To shift a disjunction is to deny that none holds, and to let each be chosen if no other
    /// holds.
    fn unfold_disjunction(&mut self, head: &Tree, mut rule: Unfolded) -> Result<(), Fault> {
        self.require_stable("a disjunction", &head.span)?;
        let mut elements = Vec::new();
        for disjunct in &head.children {
            elements.push(self.disjunct(disjunct, &mut rule)?);
        }
        let elements = self.unpool_elements(&elements)?;
        let mut counted = elements.clone();
        for element in &elements {
            counted.extend(self.void_disjunct(element)?);
        }
        let group = self.add_tuples(head, &counted, Origin::Disjunction, &rule.globals)?;
        let one = head.with(Node::Term(self.program.terms.integer(1)), Vec::new());
        for premise in self.compare(&group, Comparison::GreaterOrEqual, &one)? {
            self.demand(premise, &rule)?;
        }
        let at_most_one = self.compare(&group, Comparison::LessOrEqual, &one)?;
        rule.body.extend(at_most_one);
        self.add_choices(head, &elements, &rule)
    }

    /// A disjunct as an element. With no condition, its intervals make more rules, not more
    /// disjuncts.
    fn disjunct(&mut self, disjunct: &Tree, rule: &mut Unfolded) -> Result<Tree, Fault> {
        if disjunct.node != Node::Element {
            let literal = [self.hoist(disjunct, &mut rule.body)?];
            rule.globals.extend(names(&literal, false));
            return Ok(disjunct.with(Node::Element, literal.into()));
        }
        let literal = &disjunct.children[0];
        if literal.has.pool || literal.has.interval {
            let what = "pools and intervals in a disjunct that has a condition";
            let problem = Problem::Unsupported(what, "bind a variable to them in the condition");
            return Err((literal.span.clone(), problem));
        }
        Ok(disjunct.clone())
    }

    /// As in clingo, `L : C` is met where C holds and L has an operation with no value.
    fn void_disjunct(&mut self, element: &Tree) -> Result<Option<Tree>, Fault> {
        let (literal, conditions) = (&element.children[0], &element.children[1..]);
        let mut equations = Vec::new();
        self.hoist(literal, &mut equations)?;
        if equations.is_empty() {
            return Ok(None);
        }
        let given = variables([literal], |_| true);
        let is_defined = self.holds(given, literal.with(Node::All, equations))?;
        let ends = [literal.with(Node::Tuple, Vec::new()), is_defined.negated()];
        Ok(Some(self.join(
            element,
            Node::Element,
            &[&ends[..1], conditions, &ends[1..]],
        )?))
    }

    /// `{ L } :- Body, C` for each element `L : C` or `T : L : C` whose L is an atom.
    fn add_choices(
        &mut self,
        head: &Tree,
        elements: &[Tree],
        rule: &Unfolded,
    ) -> Result<(), Fault> {
        // With no bound, clingo reads one element, or several with no condition, as a plain choice.
        let is_alone = elements.len() == 1;
        let is_bare = |element: &Tree| element.children.len() == 2;
        let is_plain = || split(head).0.is_empty() && (is_alone || elements.iter().all(is_bare));
        let is_weighed = !matches!(head.node, Node::Aggregate(_)) || !is_plain();
        for element in elements {
            let mut parts = element.children.clone();
            if let (Node::Aggregate(function), Node::Tuple) = (head.node, parts[0].node) {
                let tuple = parts.remove(0);
                let is_sum = matches!(function, Function::Sum | Function::PositiveSum);
                let needs = (
                    is_weighed && function != Function::Count,
                    is_sum && (is_weighed || is_alone),
                );
                parts.extend(self.tuple_counts(&tuple, needs));
            }
            if parts[0].is_atom() {
                self.add_with_body(&parts[0], &parts[1..], rule, Flat::of_choice())?;
            }
        }
        Ok(())
    }

    /// As in clingo, nothing is chosen for a tuple that has no value, or that lacks a weight which it
    /// needs. These literals rule that out. `needs` says if it needs a first term, and if that must be
    /// a number.
    fn tuple_counts(&mut self, tuple: &Tree, needs: (bool, bool)) -> Vec<Tree> {
        let mut literals = Vec::new();
        let tuple = self.hoist_term(tuple, &mut literals);
        match (tuple.children.first(), needs) {
            (None, (true, _)) => literals.push(tuple.with(Node::Truth(false), Vec::new())),
            (Some(weight), (_, true)) => {
                let zero = tuple.with(Node::Term(self.program.terms.integer(0)), Vec::new());
                let number = weight.with(Node::Operator(Operator::Add), vec![weight.clone(), zero]);
                let sides = vec![number, weight.clone()];
                literals.push(weight.with(Node::Compare(Comparison::GreaterOrEqual), sides));
            }
            _ => {}
        }
        literals
    }

    /// `:- Body, not premise`.
    fn demand(&mut self, premise: Tree, rule: &Unfolded) -> Result<(), Fault> {
        let head = premise.with(Node::Truth(false), Vec::new());
        self.add_with_body(&head, &[premise.negated()], rule, Flat::default())
    }

    fn add_with_body(
        &mut self,
        head: &Tree,
        more: &[Tree],
        rule: &Unfolded,
        flat: Flat,
    ) -> Result<(), Fault> {
        let head = std::slice::from_ref(head);
        let tree = self.join(rule.tree, Node::Rule, &[head, &rule.body, more])?;
        self.add_rule(&tree, flat)
    }
}
