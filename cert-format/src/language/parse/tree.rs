//! Syntax trees.

use std::ops::Range;

use crate::language::builtins::{Builtin, TextTest};
use crate::language::hidden::Function;
use crate::language::ids::{NameId, PredicateId, TermId};
use crate::language::rule::{Comparison, Operator};
use crate::language::schema::Field;
use crate::language::terms::MAX_DEPTH;

/// The literal, its sign, `not` and the rule stand above the deepest term.
pub const MAX_HEIGHT: u32 = MAX_DEPTH + 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// A number, a string, `#inf` or `#sup`.
    Term(TermId),
    Variable(NameId),
    Anonymous,
    /// A symbol, a compound term, a tuple or an atom.
    Call(NameId),
    Pool,
    Operator(Operator),
    Interval,
    Builtin(Builtin),
    Text(TextTest),
    Compare(Comparison),
    Not,
    /// `#true` or `#false`.
    Truth(bool),
    /// Several literals that all hold, such as those of `1 < X < 5`.
    All,
    /// Its bounds, and then its elements.
    Aggregate(Function),
    /// The aggregate stands in this comparison to a term.
    Bound(Comparison),
    /// A literal or a `Tuple`, and then its conditions.
    Element,
    Tuple,
    /// Literals and elements.
    Disjunction,
    /// The head of an optimisation: a priority, a weight and a tuple.
    Cost,
    /// The head of a `#show`: a term.
    Shown,
    /// An atom that no source writes.
    Hidden(PredicateId),
    /// The head, and then the body.
    Rule,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub node: Node,
    pub children: Vec<Tree>,
    pub span: Range<u32>,
    pub height: u32,
    pub has: Contents,
}

/// What stands somewhere in a tree. It is kept at each node, so that to ask costs nothing.
#[derive(Clone, Copy, Debug)]
pub struct Contents {
    pub variable: bool,
    pub anonymous: bool,
    /// Those within an element do not count outside it, since they make more elements.
    pub pool: bool,
    pub interval: bool,
}

/// A predicate, as a directive names it.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: NameId,
    pub arity: usize,
    pub negated: bool,
    pub at: u32,
}

/// `name = value`, after `#const` or `-c`.
pub struct Definition {
    pub name: NameId,
    pub value: Tree,
}

/// What a full stop ends.
pub enum Statement {
    Rule(Tree),
    /// Those of `#minimize` or `#maximize`.
    Rules(Vec<Tree>),
    Query(Tree),
    /// A constant, which is read beforehand, or a directive that changes nothing.
    Nothing,
    /// The path, and where it stands.
    Include(String, Range<u32>),
    External(Tree),
    Show(Option<Signature>),
    Declaration(Vec<Signature>),
    /// `#data`.
    Table(Signature, Vec<Field>),
    /// `#key`: a table, its columns, and where its name stands.
    Key(NameId, Vec<String>, Range<u32>),
    /// `#input`.
    Input(Signature),
    /// `#rows`.
    Rows(Signature),
}

impl Tree {
    pub fn new(node: Node, children: Vec<Tree>, span: Range<u32>) -> Tree {
        let mut height = 0;
        let mut has = Contents {
            variable: matches!(node, Node::Variable(_)),
            anonymous: node == Node::Anonymous,
            pool: node == Node::Pool,
            interval: node == Node::Interval,
        };
        for child in &children {
            height = height.max(child.height + 1);
            has.variable |= child.has.variable;
            has.anonymous |= child.has.anonymous;
            has.pool |= child.has.pool && child.node != Node::Element;
            has.interval |= child.has.interval;
        }
        Tree {
            node,
            children,
            span,
            height,
            has,
        }
    }

    /// It has a variable or a `_`.
    pub fn is_open(&self) -> bool {
        self.has.variable || self.has.anonymous
    }

    /// A tree for the same text.
    pub fn with(&self, node: Node, children: Vec<Tree>) -> Tree {
        Tree::new(node, children, self.span.clone())
    }

    /// It under `not`.
    #[must_use]
    pub fn negated(self) -> Tree {
        let span = self.span.clone();
        Tree::new(Node::Not, vec![self], span)
    }

    /// How many `not`s it starts with, and what stands under them.
    pub fn under_nots(&self) -> (usize, &Tree) {
        match self.strip(Node::Not) {
            (true, inner) => {
                let (nots, core) = inner.under_nots();
                (nots + 1, core)
            }
            _ => (0, self),
        }
    }

    /// As a literal, it is no `not`, comparison, test or truth value.
    pub fn is_atom(&self) -> bool {
        !matches!(
            self.node,
            Node::Not | Node::Compare(_) | Node::Text(_) | Node::All | Node::Truth(_)
        )
    }

    /// Whether it is `not` or a minus, as `prefix` says, and what stands under that.
    pub fn strip(&self, prefix: Node) -> (bool, &Tree) {
        if self.node == prefix {
            (true, &self.children[0])
        } else {
            (false, self)
        }
    }
}

impl Node {
    pub const MINUS: Node = Node::Operator(Operator::Negate);
}
