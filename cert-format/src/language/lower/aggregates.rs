//! An aggregate into rules for its tuples, and a hidden premise for each of its bounds.

use std::collections::HashSet;

use super::builder::Builder;
use super::flat::Flat;
use super::parts::variables;
use super::pools::unpool;
use crate::language::hidden::{Aggregate, Function, Origin, Role};
use crate::language::ids::{NameId, PredicateId, TermId, narrow};
use crate::language::input_error::Fault;
use crate::language::parse::tree::{Node, Tree};
use crate::language::rule::Comparison;

/// An aggregate whose tuples have their rules.
pub struct Group<'t> {
    aggregate: Aggregate,
    /// G: the global variables of its elements.
    shared: Vec<Tree>,
    tree: &'t Tree,
}

/// What one element yields, and when.
struct Yield {
    terms: Vec<Tree>,
    /// Tuples with different tags differ.
    tag: TermId,
    body: Tree,
}

/// The bounds of an aggregate, and its elements.
pub fn split(aggregate: &Tree) -> (&[Tree], &[Tree]) {
    let children = &aggregate.children;
    children.split_at(children.partition_point(|child| child.node != Node::Element))
}

fn fill_holes(tree: &Tree, hole: Node) -> Tree {
    let children = tree.children.iter().map(|child| fill_holes(child, hole));
    tree.with(
        if tree.node == Node::Anonymous {
            hole
        } else {
            tree.node
        },
        children.collect(),
    )
}

impl Builder<'_> {
    /// One element for each choice from their pools.
    pub(super) fn unpool_elements(&mut self, elements: &[Tree]) -> Result<Vec<Tree>, Fault> {
        let mut all = Vec::new();
        for element in elements {
            all.extend(unpool(element, &mut self.room)?);
        }
        Ok(all)
    }

    /// Adds `#tuple(G,T…) :- C` for each element `T : C`. The elements have no pool.
    pub(super) fn add_tuples<'t>(
        &mut self,
        tree: &'t Tree,
        elements: &[Tree],
        origin: Origin,
        globals: &HashSet<NameId>,
    ) -> Result<Group<'t>, Fault> {
        let function = match tree.node {
            Node::Aggregate(function) => function,
            _ => Function::Count,
        };
        let shared = variables(elements, |name| globals.contains(&name));
        let mut yields = Vec::new();
        for (number, element) in elements.iter().enumerate() {
            yields.push(self.yield_of(element, number)?);
        }
        yields.retain(|own| function == Function::Count || !own.terms.is_empty());
        // Even with no element, a tuple has a place for its weight.
        let width = self
            .pad(&mut yields, tree)?
            .max(usize::from(function != Function::Count));
        let tuples = self.hide(Role::Tuple(origin), [shared.len(), width], tree)?;
        for Yield { terms, body, .. } in yields {
            let head = self.join(&body, Node::Hidden(tuples), &[&shared, &terms])?;
            let rule = head.with(Node::Rule, vec![head.clone(), body]);
            self.add_rule(&rule, Flat::default())?;
        }
        Ok(Group {
            aggregate: Aggregate { function, tuples },
            shared,
            tree,
        })
    }

    /// A tuple's tag is its length. The element `L : C` counts each L once, and needs L too.
    fn yield_of(&mut self, element: &Tree, number: usize) -> Result<Yield, Fault> {
        let (subject, conditions) = (&element.children[0], &element.children[1..]);
        if subject.node == Node::Tuple {
            return Ok(Yield {
                terms: subject.children.clone(),
                tag: self
                    .program
                    .terms
                    .integer(narrow(subject.children.len()).into()),
                body: element.with(Node::All, conditions.to_vec()),
            });
        }
        let mut equations = Vec::new();
        let literal = match subject.is_atom() {
            true => self.name_holes(subject),
            false => subject.clone(),
        };
        let literal = self.hoist(&literal, &mut equations)?;
        let (nots, core) = literal.under_nots();
        let (terms, tag) = if core.is_atom() {
            let (predicate, arguments) = self.predicate_of(core)?;
            let tag = "not ".repeat(nots) + &self.program.signature(predicate);
            self.room.take(tag.len() as u64 / 16, &core.span)?;
            let hole = Node::Call(self.program.terms.intern_name("#_"));
            (
                arguments
                    .iter()
                    .map(|argument| fill_holes(argument, hole))
                    .collect(),
                tag,
            )
        } else {
            (variables([subject], |_| true), number.to_string())
        };
        Ok(Yield {
            terms,
            tag: self.program.terms.string(&tag),
            body: element.with(Node::All, [&[literal], conditions, &equations].concat()),
        })
    }

    /// Where the tags differ, fills the tuples up with zeros to one length, and adds each one's
    /// tag. Returns their length.
    fn pad(&mut self, yields: &mut [Yield], tree: &Tree) -> Result<usize, Fault> {
        let width = yields.iter().map(|own| own.terms.len()).max().unwrap_or(0);
        if yields.iter().all(|own| own.tag == yields[0].tag) {
            return Ok(width);
        }
        let leaf = |term| tree.with(Node::Term(term), Vec::new());
        for own in yields {
            self.room.take(width as u64, &tree.span)?;
            own.terms.resize(width, leaf(self.program.terms.integer(0)));
            own.terms.push(leaf(own.tag));
        }
        Ok(width + 1)
    }

    /// The hidden premises that say that an aggregate stands in a comparison to a term, which has
    /// no interval and no `_`.
    pub(super) fn compare(
        &mut self,
        group: &Group,
        comparison: Comparison,
        term: &Tree,
    ) -> Result<Vec<Tree>, Fault> {
        let predicates = match comparison {
            Comparison::Equal => self.both_bounds(group)?.to_vec(),
            Comparison::Unequal => vec![self.differs(group)?],
            _ => vec![self.bound(group, comparison)?],
        };
        let premise = |predicate| self.premise(group, predicate, term);
        predicates.into_iter().map(premise).collect()
    }

    /// The hidden premise that gives a term the value of an aggregate.
    pub(super) fn assign(&mut self, group: &Group, term: &Tree) -> Result<Tree, Fault> {
        let [at_least, at_most] = self.both_bounds(group)?;
        let role = Role::Value {
            aggregate: group.aggregate,
            at_least,
            at_most,
        };
        let value = self.hide(role, [group.shared.len(), 1], group.tree)?;
        self.premise(group, value, term)
    }

    fn premise(&mut self, group: &Group, id: PredicateId, term: &Tree) -> Result<Tree, Fault> {
        let last = std::slice::from_ref(term);
        self.join(group.tree, Node::Hidden(id), &[&group.shared, last])
    }

    fn bound(&mut self, group: &Group, comparison: Comparison) -> Result<PredicateId, Fault> {
        let role = Role::Bound(group.aggregate, comparison);
        self.hide(role, [group.shared.len() + 1, 0], group.tree)
    }

    fn both_bounds(&mut self, group: &Group) -> Result<[PredicateId; 2], Fault> {
        let at_least = self.bound(group, Comparison::GreaterOrEqual)?;
        Ok([at_least, self.bound(group, Comparison::LessOrEqual)?])
    }

    /// `!=` is either strict bound.
    fn differs(&mut self, group: &Group) -> Result<PredicateId, Fault> {
        let tree = group.tree;
        let differs = self.hide(Role::Differs, [group.shared.len() + 1, 0], tree)?;
        let name = self.program.terms.intern_name("#bound");
        let term = tree.with(Node::Variable(name), Vec::new());
        for comparison in [Comparison::Less, Comparison::Greater] {
            let bound = self.bound(group, comparison)?;
            let parts = vec![
                self.premise(group, differs, &term)?,
                self.premise(group, bound, &term)?,
            ];
            self.add_rule(&tree.with(Node::Rule, parts), Flat::default())?;
        }
        Ok(differs)
    }
}
