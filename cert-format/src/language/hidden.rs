//! The hidden predicates that aggregates, conditions and `not not` are read into.

use std::ops::Range;

use super::ids::PredicateId;
use super::rule::Comparison;

#[derive(Clone, Debug)]
pub struct Hidden {
    pub role: Role,
    /// How many of its first arguments are known wherever it is used. Its rules need not bind
    /// them, so it may have no end of literals, and only those that are asked about count.
    pub given: usize,
    /// The text that it stands for.
    pub span: Range<u32>,
}

/// The arguments start with G, the variables that the construct shares with the rest of its rule.
/// The first five have rules, and the others are defined as they say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `#tuple(G,T…)`: an element yields the tuple T. The literals with one G make a *group*.
    Tuple(Origin),
    /// `#needed(G,I…)`: the condition of `L : C` holds for the instance I.
    Needed,
    /// `#met(G,I…)`: L holds for that instance, or the condition does not.
    Met,
    /// `#differs(G,B)`: an aggregate is less than B, or greater.
    Differs,
    /// `#holds(G)`: what stands under a `not`, and is no atom.
    Holds,
    /// `#bound(G,B)`: the aggregate of the group is `<`, `<=`, `>` or `>=` B.
    Bound(Aggregate, Comparison),
    /// `#value(G,N)`: it is N, which is to meet both bounds.
    Value {
        aggregate: Aggregate,
        at_least: PredicateId,
        at_most: PredicateId,
    },
    /// `#every(G)`: each instance is met.
    Every {
        needed: PredicateId,
        met: PredicateId,
    },
}

/// What some tuples are the elements of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Body,
    Choice,
    Disjunction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aggregate {
    pub function: Function,
    /// But for a count, the first argument after G is the tuple's *weight*.
    pub tuples: PredicateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Count,
    Sum,
    /// `#sum+`.
    PositiveSum,
    Min,
    Max,
}

impl Role {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Role::Tuple(_) => "tuple",
            Role::Needed => "needed",
            Role::Met => "met",
            Role::Differs => "differs",
            Role::Holds => "holds",
            Role::Bound(..) => "bound",
            Role::Value { .. } => "value",
            Role::Every { .. } => "every",
        }
    }
}

impl Function {
    pub fn name(self) -> &'static str {
        match self {
            Function::Count => "#count",
            Function::Sum => "#sum",
            Function::PositiveSum => "#sum+",
            Function::Min => "#min",
            Function::Max => "#max",
        }
    }
}
