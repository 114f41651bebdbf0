//! What hidden rules are put together from: predicates, variables, and trees that no source writes.

use std::collections::HashSet;

use super::builder::Builder;
use super::pools::copy;
use crate::language::hidden::{Hidden, Role};
use crate::language::ids::{NameId, PredicateId};
use crate::language::input_error::Fault;
use crate::language::parse::tree::{Node, Tree};
use crate::language::program::Kind;
use crate::language::rule::Comparison;

/// What a hidden predicate counts as, in items. Each has its own tables.
const PREDICATE: u64 = 4;

/// The named variables of some trees that are wanted, each once, in the order of the text.
pub fn variables<'t>(
    trees: impl IntoIterator<Item = &'t Tree>,
    is_wanted: impl Fn(NameId) -> bool,
) -> Vec<Tree> {
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    for tree in trees {
        each_variable(tree, true, &mut |name, leaf| {
            if is_wanted(name) && seen.insert(name) {
                found.push(leaf.clone());
            }
        });
    }
    found
}

/// The names of the variables in some trees, with or without those that stand only in elements.
pub fn names(trees: &[Tree], in_elements: bool) -> HashSet<NameId> {
    let mut names = HashSet::new();
    for tree in trees {
        each_variable(tree, in_elements, &mut |name, _| {
            names.insert(name);
        });
    }
    names
}

fn each_variable(tree: &Tree, in_elements: bool, visit: &mut impl FnMut(NameId, &Tree)) {
    match tree.node {
        Node::Variable(name) => visit(name, tree),
        Node::Element if !in_elements => {}
        _ => {
            for child in &tree.children {
                each_variable(child, in_elements, visit);
            }
        }
    }
}

impl Builder<'_> {
    /// A new hidden predicate for the text of a tree. Its name is its role and its number.
    pub(super) fn hide(
        &mut self,
        role: Role,
        [given, others]: [usize; 2],
        tree: &Tree,
    ) -> Result<PredicateId, Fault> {
        self.room.take(PREDICATE, &tree.span)?;
        self.hidden += 1;
        self.marks.is_extended = true;
        let name = format!("{}{}", role.word(), self.hidden);
        let id = self.predicate(&name, given + others, Kind::Hidden);
        let predicate = self.program.predicate_mut(id);
        let span = tree.span.clone();
        predicate.at = span.start;
        predicate.defined = true;
        predicate.hidden = Some(Box::new(Hidden { role, given, span }));
        Ok(id)
    }

    /// A tree for the text of `like`, over copies of some children.
    pub(super) fn join(
        &mut self,
        like: &Tree,
        node: Node,
        children: &[&[Tree]],
    ) -> Result<Tree, Fault> {
        let children = children.iter().copied().flatten();
        let copies: Result<_, _> = children.map(|child| copy(child, &mut self.room)).collect();
        Ok(like.with(node, copies?))
    }

    /// A variable that no source can write, named for the text of a tree.
    pub(super) fn fresh_variable(&mut self, tree: &Tree) -> Tree {
        let name = format!("#{}-{}", tree.span.start, tree.span.end);
        let name = self.program.terms.intern_name(&name);
        tree.with(Node::Variable(name), Vec::new())
    }

    /// The same literal, with its terms hoisted.
    pub(super) fn hoist(
        &mut self,
        literal: &Tree,
        equations: &mut Vec<Tree>,
    ) -> Result<Tree, Fault> {
        if self.herbrand && literal.is_atom() {
            // What is hoisted is written as an argument all the same.
            self.predicate_of(literal)?;
        }
        self.hoist_arguments(literal, equations)
    }

    fn hoist_arguments(
        &mut self,
        literal: &Tree,
        equations: &mut Vec<Tree>,
    ) -> Result<Tree, Fault> {
        let mut children = Vec::new();
        for child in &literal.children {
            children.push(match literal.node {
                Node::Not | Node::All => self.hoist(child, equations)?,
                Node::MINUS => self.hoist_arguments(child, equations)?,
                _ => self.hoist_term(child, equations),
            });
        }
        Ok(literal.with(literal.node, children))
    }

    /// The same term, with a variable for each interval and each operation. So it can stand twice
    /// and have one value. The equations that bind those go into `equations`.
    pub(super) fn hoist_term(&mut self, tree: &Tree, equations: &mut Vec<Tree>) -> Tree {
        let value_of = |tree: &Tree| match tree.node {
            Node::Call(name) if tree.children.is_empty() => self.constants.get(&name),
            _ => None,
        };
        let may_compute = match tree.node {
            Node::MINUS => {
                !matches!(tree.children[0].node, Node::Call(_))
                    || value_of(&tree.children[0]).is_some()
            }
            Node::Interval | Node::Operator(_) | Node::Builtin(_) => true,
            _ => value_of(tree).is_some_and(|value| !matches!(value.node, Node::Term(_))),
        };
        if may_compute {
            let variable = self.fresh_variable(tree);
            let sides = vec![variable.clone(), tree.clone()];
            equations.push(tree.with(Node::Compare(Comparison::Equal), sides));
            return variable;
        }
        let children = tree.children.iter();
        let children = children.map(|child| self.hoist_term(child, equations));
        tree.with(tree.node, children.collect())
    }

    /// The same, with a name for each `_`.
    pub(super) fn name_holes(&mut self, tree: &Tree) -> Tree {
        if tree.node == Node::Anonymous {
            return self.fresh_variable(tree);
        }
        let children = tree.children.iter().map(|child| self.name_holes(child));
        tree.with(tree.node, children.collect())
    }
}
