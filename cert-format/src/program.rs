//! A program as both tools see it: facts, ground rules, and flat rules whose arguments are terms or variables.

use std::ops::Range;

use crate::rows::{Rows, narrow};
use crate::statement::Format;
use crate::syntax::text::Texts;
use crate::terms::{Functor, NameId, TermId, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PredicateId(pub u32);

/// A ground literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LiteralId(pub u32);

/// A variable's number within its rule or query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(pub u32);

macro_rules! index {
    ($($id:ty),*) => {$(
        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
index!(PredicateId, LiteralId, Variable);

/// The numbers are those of the certificate format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Positive = 0,
    /// `-p`.
    Negative = 1,
    /// `#false`, and the `#universe` of `--herbrand`.
    Special = 2,
    /// An argument, atom or claim of a framework, written as its one term.
    Bare = 3,
    /// `!p` and `!-p`, which denials derive under the weak kinds.
    DeniedPositive = 4,
    DeniedNegative = 5,
}

impl Kind {
    pub const ALL: [Kind; 6] = [
        Kind::Positive,
        Kind::Negative,
        Kind::Special,
        Kind::Bare,
        Kind::DeniedPositive,
        Kind::DeniedNegative,
    ];
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: NameId,
    pub arity: usize,
    pub kind: Kind,
    /// Where the text first mentions it.
    pub at: u32,
    /// It has a fact or a rule.
    pub defined: bool,
    /// `#defined`, `:- table` or the like names it.
    pub declared: bool,
    /// It stands under `not`.
    pub assumed: bool,
    /// `#show` names it.
    pub shown: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Term(TermId),
    Variable(Variable),
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub predicate: PredicateId,
    pub arguments: Vec<Operand>,
}

/// A term with holes, in a query or under `not`.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Any,
    Is(Operand),
    Compound(Functor, Vec<Shape>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    /// The two unary operators have the same operand on both sides.
    Negate,
    Absolute,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Holds(Atom),
    /// `not`. With a `_` it assumes every literal of that shape false.
    Not(PredicateId, Vec<Shape>),
    Compare(Operand, Comparison, Operand),
    /// `V = f(A, …)`, which builds V or takes it apart.
    Compound(Variable, Functor, Vec<Operand>),
    /// `V = A + B`, or another operator.
    Compute(Variable, Operator, Operand, Operand),
    /// `V = A..B`.
    Interval(Variable, Operand, Operand),
}

impl Shape {
    pub fn term(&self) -> Option<TermId> {
        if let Shape::Is(Operand::Term(term)) = self {
            Some(*term)
        } else {
            None
        }
    }

    pub fn size(&self) -> usize {
        if let Shape::Compound(_, shapes) = self {
            1 + shapes.iter().map(Shape::size).sum::<usize>()
        } else {
            1
        }
    }

    pub fn each_operand(&self, visit: &mut impl FnMut(Operand)) {
        match self {
            Shape::Any => {}
            Shape::Is(operand) => visit(*operand),
            Shape::Compound(_, shapes) => shapes.iter().for_each(|shape| shape.each_operand(visit)),
        }
    }
}

impl Operand {
    pub fn variable(self) -> Option<Variable> {
        if let Operand::Variable(variable) = self {
            Some(variable)
        } else {
            None
        }
    }
}

impl Condition {
    pub fn variables(&self) -> Vec<Variable> {
        let mut operands = Vec::new();
        match self {
            Condition::Holds(atom) => operands.extend(&atom.arguments),
            Condition::Not(_, shapes) => shapes
                .iter()
                .for_each(|s| s.each_operand(&mut |o| operands.push(o))),
            Condition::Compare(left, _, right) => operands.extend([left, right]),
            Condition::Compound(whole, _, parts) => {
                operands.extend(parts.iter().chain([&Operand::Variable(*whole)]))
            }
            Condition::Compute(result, _, left, right)
            | Condition::Interval(result, left, right) => {
                operands.extend([Operand::Variable(*result), *left, *right]);
            }
        }
        operands.into_iter().filter_map(Operand::variable).collect()
    }

    /// The rule of safety: whether the `bound` variables let this condition bind its others.
    pub fn is_ready(&self, bound: &[bool], zero: TermId) -> bool {
        let known = |operand: &Operand| {
            operand
                .variable()
                .is_none_or(|variable| bound[variable.index()])
        };
        let factor = |operand: &Operand| matches!(*operand, Operand::Term(term) if term != zero);
        match self {
            Condition::Holds(_) => true,
            Condition::Not(..) => false,
            Condition::Compare(left, Comparison::Equal, right) => known(left) || known(right),
            Condition::Compare(left, _, right) | Condition::Interval(_, left, right) => {
                known(left) && known(right)
            }
            Condition::Compound(whole, _, parts) => bound[whole.index()] || parts.iter().all(known),
            Condition::Compute(_, _, left, right) if known(left) && known(right) => true,
            Condition::Compute(result, operator, left, right) => match operator {
                Operator::Add | Operator::Subtract => {
                    bound[result.index()] && (known(left) || known(right))
                }
                Operator::Multiply => bound[result.index()] && (factor(left) || factor(right)),
                Operator::Negate => bound[result.index()],
                _ => false,
            },
        }
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Atom,
    pub body: Vec<Condition>,
    /// The text that each condition came from.
    pub spans: Vec<Range<u32>>,
    /// The name of each variable. `_`, and those that stand for an expression, have none.
    pub variables: Vec<Option<NameId>>,
    pub at: u32,
}

/// A rule with no variable and no comparison. There can be millions, so their bodies share one list.
#[derive(Clone, Debug)]
pub struct GroundRule {
    pub head: LiteralId,
    pub at: u32,
    body: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BodyLiteral {
    pub literal: LiteralId,
    /// It stands under `not`.
    pub negated: bool,
}

#[derive(Clone, Debug)]
pub struct Query {
    pub negated: bool,
    pub predicate: PredicateId,
    pub shapes: Vec<Shape>,
    pub variables: Vec<Option<NameId>>,
    /// The literal, if the query has no variable.
    pub literal: Option<LiteralId>,
    pub span: Range<u32>,
}

/// Ground literals, interned.
#[derive(Clone, Debug, Default)]
pub struct Literals(Rows);

impl Literals {
    pub fn count(&self) -> usize {
        self.0.count() as usize
    }

    pub fn intern(&mut self, predicate: PredicateId, arguments: &[TermId]) -> LiteralId {
        LiteralId(self.0.intern(predicate.0, arguments))
    }

    pub fn find(&self, predicate: PredicateId, arguments: &[TermId]) -> Option<LiteralId> {
        self.0.find(predicate.0, arguments).map(LiteralId)
    }

    pub fn predicate(&self, literal: LiteralId) -> PredicateId {
        PredicateId(self.0.tag(literal.0))
    }

    pub fn arguments(&self, literal: LiteralId) -> &[TermId] {
        self.0.terms(literal.0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub format: Format,
    pub texts: Texts,
    pub terms: Terms,
    pub literals: Literals,
    pub predicates: Vec<Predicate>,
    signatures: Rows,
    /// Each fact, and where it stands.
    pub facts: Vec<(LiteralId, u32)>,
    pub ground_rules: Vec<GroundRule>,
    bodies: Vec<BodyLiteral>,
    pub rules: Vec<Rule>,
    /// The queries that were asked, and those that the text asks with `?-`.
    pub queries: Vec<Query>,
    pub written_queries: Vec<Query>,
    /// What the reader of a certificate asks about it.
    pub side_queries: Vec<Query>,
    /// How many literals the sources themselves mention. They have the first ids.
    pub written: usize,
    /// The text has a `#show`.
    pub selective: bool,
    /// The assumptions of an ABA framework.
    pub assumptions: Vec<LiteralId>,
}

impl Program {
    /// `#false/0` and `#universe/1` are the first two predicates of every program.
    pub const FALSE: PredicateId = PredicateId(0);
    pub const UNIVERSE: PredicateId = PredicateId(1);

    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.index()]
    }

    pub fn predicate_ids(&self) -> impl Iterator<Item = PredicateId> + use<> {
        (0..narrow(self.predicates.len())).map(PredicateId)
    }

    pub fn intern_predicate(
        &mut self,
        name: NameId,
        arity: usize,
        kind: Kind,
        at: u32,
    ) -> PredicateId {
        let id = PredicateId(
            self.signatures
                .intern(kind as u32, &[TermId(name.0), TermId(narrow(arity))]),
        );
        if id.index() == self.predicates.len() {
            let (defined, declared, assumed, shown) = Default::default();
            self.predicates.push(Predicate {
                name,
                arity,
                kind,
                at,
                defined,
                declared,
                assumed,
                shown,
            });
        }
        id
    }

    pub fn find_predicate(&self, name: NameId, arity: usize, kind: Kind) -> Option<PredicateId> {
        self.signatures
            .find(kind as u32, &[TermId(name.0), TermId(narrow(arity))])
            .map(PredicateId)
    }

    /// The predicate with the other sign, if it has a fact or a rule.
    pub fn complement(&self, id: PredicateId) -> Option<PredicateId> {
        let Predicate {
            name, arity, kind, ..
        } = *self.predicate(id);
        let other = *[Kind::Negative, Kind::Positive].get(kind as usize)?;
        self.find_predicate(name, arity, other)
            .filter(|&other| self.predicate(other).defined)
    }

    /// The predicate of `!L`, for the literals L of a predicate.
    pub fn denied(&mut self, id: PredicateId) -> Option<PredicateId> {
        let Predicate {
            name,
            arity,
            kind,
            at,
            ..
        } = *self.predicate(id);
        let hidden = *[Kind::DeniedPositive, Kind::DeniedNegative].get(kind as usize)?;
        Some(self.intern_predicate(name, arity, hidden, at))
    }

    /// Whether `semi-stable` minds that a literal is undefined.
    pub fn is_compared(&self, literal: LiteralId) -> bool {
        self.format != Format::Aba || self.assumptions.binary_search(&literal).is_ok()
    }

    /// Whether a whole model lists the literals of a predicate.
    pub fn shows(&self, id: PredicateId) -> bool {
        let Predicate { kind, shown, .. } = *self.predicate(id);
        id == Self::FALSE
            || shown
            || !self.selective && matches!(kind, Kind::Positive | Kind::Negative)
    }

    pub fn body(&self, rule: &GroundRule) -> &[BodyLiteral] {
        &self.bodies[rule.body.start as usize..rule.body.end as usize]
    }

    /// Adds a ground rule, or with no body a fact.
    pub(crate) fn add(
        &mut self,
        head: LiteralId,
        body: impl IntoIterator<Item = BodyLiteral>,
        at: u32,
    ) {
        self.predicates[self.literals.predicate(head).index()].defined = true;
        let start = narrow(self.bodies.len());
        self.bodies.extend(body);
        match start..narrow(self.bodies.len()) {
            body if body.is_empty() => self.facts.push((head, at)),
            body => self.ground_rules.push(GroundRule { head, at, body }),
        }
    }
}
