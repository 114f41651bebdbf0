//! Flat rules and queries: every argument is a ground term or a variable.

use std::ops::Range;

use super::builtins::{Builtin, TextTest};
use super::ids::{LiteralId, NameId, PredicateId, TermId, Variable};
use super::terms::Functor;

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Atom,
    /// Where its body holds, its head may be true or not.
    pub is_choice: bool,
    pub body: Vec<Condition>,
    /// The text that each condition came from.
    pub spans: Vec<Range<u32>>,
    /// The name of each variable. `_`, and those that stand for an expression, have none.
    pub variables: Vec<Option<NameId>>,
    pub at: u32,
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

#[derive(Clone, Debug)]
pub struct Atom {
    pub predicate: PredicateId,
    pub arguments: Vec<Operand>,
    /// How many of the first arguments must be known to look it up. Only a hidden one has any.
    pub given: usize,
}

#[derive(Clone, Debug)]
pub enum Condition {
    /// A premise.
    Holds(Atom),
    /// `not`. With a `_` it assumes every literal of that shape false.
    Not(PredicateId, Vec<Shape>),
    /// `A < B`, or another comparison.
    Compare(Operand, Comparison, Operand),
    /// `V = f(A, …)`, which builds V or takes it apart.
    Compound(Variable, Functor, Vec<Operand>),
    /// `V = A + B`, or another operator.
    Compute(Variable, Operator, Operand, Operand),
    /// `V = A..B`.
    Interval(Variable, Operand, Operand),
    /// `V = @f(A, …)`.
    Call(Variable, Builtin, Vec<Operand>),
    /// `@contains(A,B)` or the like. With `false` it stands under `not`.
    Text(bool, TextTest, Operand, Operand),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Term(TermId),
    Variable(Variable),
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
    And,
    Or,
    Xor,
    /// The unary operators have the same operand on both sides.
    Negate,
    Absolute,
    Invert,
}

impl Operand {
    pub fn term(self) -> Option<TermId> {
        match self {
            Operand::Term(term) => Some(term),
            Operand::Variable(_) => None,
        }
    }

    pub fn variable(self) -> Option<Variable> {
        match self {
            Operand::Term(_) => None,
            Operand::Variable(variable) => Some(variable),
        }
    }

    /// Whether it has a value, where `bound` says which variables do.
    pub fn is_known(self, bound: &[bool]) -> bool {
        self.variable()
            .is_none_or(|variable| bound[variable.index()])
    }
}

impl Shape {
    /// The operand, if the shape has no hole.
    pub fn operand(&self) -> Option<Operand> {
        match *self {
            Shape::Is(operand) => Some(operand),
            _ => None,
        }
    }

    /// The term, if the shape has no hole and no variable.
    pub fn term(&self) -> Option<TermId> {
        self.operand()?.term()
    }

    pub fn each_operand(&self, visit: &mut impl FnMut(Operand)) {
        match self {
            Shape::Any => {}
            Shape::Is(operand) => visit(*operand),
            Shape::Compound(_, shapes) => {
                for shape in shapes {
                    shape.each_operand(visit);
                }
            }
        }
    }
}

impl Comparison {
    /// The same with its sides exchanged.
    #[must_use]
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
            Comparison::Equal | Comparison::Unequal => self,
        }
    }

    /// What `not` makes of it.
    #[must_use]
    pub fn opposite(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::Unequal,
            Comparison::Unequal => Comparison::Equal,
            Comparison::Less => Comparison::GreaterOrEqual,
            Comparison::LessOrEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessOrEqual,
            Comparison::GreaterOrEqual => Comparison::Less,
        }
    }
}

impl Condition {
    pub fn variables(&self) -> Vec<Variable> {
        let operands = self.operands().into_iter();
        operands.filter_map(Operand::variable).collect()
    }

    pub fn operands(&self) -> Vec<Operand> {
        let mut operands = Vec::new();
        match *self {
            Condition::Holds(ref atom) => operands.extend(&atom.arguments),
            Condition::Not(_, ref shapes) => {
                for shape in shapes {
                    shape.each_operand(&mut |operand| operands.push(operand));
                }
            }
            Condition::Compare(left, _, right) | Condition::Text(_, _, left, right) => {
                operands.extend([left, right])
            }
            Condition::Compound(whole, _, ref parts) => {
                operands.extend(parts);
                operands.push(Operand::Variable(whole));
            }
            Condition::Call(result, _, ref arguments) => {
                operands.push(Operand::Variable(result));
                operands.extend(arguments);
            }
            Condition::Compute(result, _, left, right)
            | Condition::Interval(result, left, right) => {
                operands.extend([Operand::Variable(result), left, right]);
            }
        }
        operands
    }

    /// Whether the `bound` variables let this condition bind its others. docs/certificate.md has
    /// the same table.
    pub fn is_ready(&self, bound: &[bool], zero: TermId) -> bool {
        let known = |operand: Operand| operand.is_known(bound);
        let is_factor = |operand: Operand| operand.term().is_some_and(|term| term != zero);
        match *self {
            Condition::Holds(ref atom) => atom.arguments[..atom.given].iter().copied().all(known),
            Condition::Not(..) => false,
            Condition::Compare(left, Comparison::Equal, right) => known(left) || known(right),
            Condition::Call(_, _, ref arguments) => arguments.iter().copied().all(known),
            Condition::Compare(left, _, right)
            | Condition::Interval(_, left, right)
            | Condition::Text(_, _, left, right) => known(left) && known(right),
            Condition::Compound(whole, _, ref parts) => {
                bound[whole.index()] || parts.iter().all(|&part| known(part))
            }
            Condition::Compute(result, operator, left, right) => {
                let is_solvable = match operator {
                    Operator::Add | Operator::Subtract => known(left) || known(right),
                    Operator::Multiply => is_factor(left) || is_factor(right),
                    Operator::Negate => true,
                    _ => false,
                };
                (known(left) && known(right)) || (bound[result.index()] && is_solvable)
            }
        }
    }
}
