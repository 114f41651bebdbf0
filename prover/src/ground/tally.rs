//! What the tuples of one group can come to.

use std::cmp::Ordering;

use disputa_cert_format::internal::{
    BodyLiteral, Comparison, Extreme, Function, LiteralId, Problem, Program, Term, TermId, Terms,
};

use super::arithmetic::holds;
use super::instances::Bound;

/// What an aggregate comes to. A sum may be too large for a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Number(i128),
    Term(TermId),
}

impl Amount {
    /// That of no tuple.
    fn of_none(function: Function, terms: &mut Terms) -> Amount {
        match function {
            Function::Min => Amount::Term(terms.extreme(Extreme::Supremum)),
            Function::Max => Amount::Term(terms.extreme(Extreme::Infimum)),
            Function::Count | Function::Sum | Function::PositiveSum => Amount::Number(0),
        }
    }

    fn against(self, term: TermId, terms: &Terms) -> Ordering {
        match (self, terms.get(term)) {
            (Amount::Term(own), _) => terms.compare(own, term),
            (Amount::Number(own), Term::Integer(other)) => own.cmp(&other.into()),
            (Amount::Number(_), Term::Extreme(Extreme::Infimum)) => Ordering::Greater,
            (Amount::Number(_), _) => Ordering::Less,
        }
    }

    /// What it is with one more tuple.
    fn with(self, weight: Amount, function: Function, terms: &Terms) -> Amount {
        match (self, weight) {
            (Amount::Number(sum), Amount::Number(more)) => Amount::Number(sum + more),
            (_, Amount::Term(other)) => match (function, self.against(other, terms)) {
                (Function::Min, Ordering::Greater) | (Function::Max, Ordering::Less) => weight,
                _ => self,
            },
            (Amount::Term(_), Amount::Number(_)) => {
                unreachable!("one function has one kind of amount")
            }
        }
    }

    pub fn term(self, terms: &mut Terms) -> Result<TermId, Problem> {
        match self {
            Amount::Term(term) => Ok(term),
            Amount::Number(sum) => match i64::try_from(sum) {
                Ok(sum) => Ok(terms.integer(sum)),
                Err(_) => Err(Problem::Overflow(format!("the sum {sum}"))),
            },
        }
    }
}

/// What a tuple brings to an aggregate. A sum passes over what is no integer.
pub fn weight(function: Function, tuple: LiteralId, program: &Program) -> Amount {
    let given = program.predicate(program.literals.predicate(tuple)).given();
    let first = || program.literals.arguments(tuple)[given];
    let number = || match program.terms.get(first()) {
        Term::Integer(number) => i128::from(number),
        _ => 0,
    };
    match function {
        Function::Count => Amount::Number(1),
        Function::Sum => Amount::Number(number()),
        Function::PositiveSum => Amount::Number(number().max(0)),
        Function::Min | Function::Max => Amount::Term(first()),
    }
}

fn is_upward(comparison: Comparison) -> bool {
    matches!(comparison, Comparison::Greater | Comparison::GreaterOrEqual)
}

fn raises(function: Function, weight: Amount) -> bool {
    match weight {
        Amount::Number(number) => number > 0,
        Amount::Term(_) => function == Function::Max,
    }
}

/// The least and the greatest that the tuples so far can come to.
#[derive(Clone, Copy)]
pub struct Extent {
    pub least: Amount,
    greatest: Amount,
}

impl Extent {
    pub fn new(function: Function, terms: &mut Terms) -> Extent {
        let start = Amount::of_none(function, terms);
        Extent {
            least: start,
            greatest: start,
        }
    }

    /// A tuple that is not sure moves only one end.
    #[inline]
    pub fn add(&mut self, function: Function, weight: Amount, is_sure: bool, terms: &Terms) {
        let raises = raises(function, weight);
        if is_sure || raises {
            self.greatest = self.greatest.with(weight, function, terms);
        }
        if is_sure || !raises {
            self.least = self.least.with(weight, function, terms);
        }
    }

    pub fn may_be(self, comparison: Comparison, term: TermId, terms: &Terms) -> bool {
        let end = if is_upward(comparison) {
            self.greatest
        } else {
            self.least
        };
        holds(comparison, end.against(term, terms))
    }
}

/// Each value that the sure tuples so far have with some set of the others.
pub struct Values {
    function: Function,
    /// Sums are in rising order. For a minimum or a maximum, that of the sure ones comes first.
    amounts: Vec<Amount>,
    pub has_loose_tuples: bool,
}

impl Values {
    pub fn new(function: Function, terms: &mut Terms) -> Values {
        Values {
            function,
            amounts: vec![Amount::of_none(function, terms)],
            has_loose_tuples: false,
        }
    }

    pub fn amounts(&self) -> &[Amount] {
        &self.amounts
    }

    /// The sure tuples come before the others.
    pub fn add(&mut self, weight: Amount, is_sure: bool, terms: &Terms) {
        let with = |amount: &Amount| amount.with(weight, self.function, terms);
        match weight {
            Amount::Number(0) => return,
            _ if is_sure => self.amounts[0] = with(&self.amounts[0]),
            Amount::Term(_) if with(&self.amounts[0]) == self.amounts[0] => {}
            Amount::Term(_) => self.amounts.push(weight),
            Amount::Number(_) => {
                let more: Vec<Amount> = self.amounts.iter().map(with).collect();
                self.amounts.extend(more);
                // Two runs, which this sort merges in one pass.
                self.amounts.sort_by_key(|amount| match amount {
                    Amount::Number(sum) => *sum,
                    Amount::Term(_) => 0,
                });
                self.amounts.dedup();
            }
        }
        self.has_loose_tuples |= !is_sure;
    }
}

/// What it takes for some tuples, none of them sure, to stand in a comparison to the last argument
/// of a `#bound`. That is possible.
pub fn bound(
    literal: LiteralId,
    (function, comparison): (Function, Comparison),
    tuples: &[LiteralId],
    program: &mut Program,
) -> Bound {
    let start = Amount::of_none(function, &mut program.terms);
    let terms = &program.terms;
    let limit = *program
        .literals
        .arguments(literal)
        .last()
        .expect("a bound has a limit");
    let passes = |amount: Amount| holds(comparison, amount.against(limit, terms));
    let sign = if is_upward(comparison) { 1 } else { -1 };
    let is_strict = matches!(comparison, Comparison::Less | Comparison::Greater);
    let (mut need, tuples) = match (start, terms.get(limit)) {
        (Amount::Number(_), Term::Integer(limit)) => {
            (sign * i128::from(limit) + i128::from(is_strict), tuples)
        }
        (Amount::Number(_), _) => (0, &[][..]),
        (Amount::Term(_), _) => (i128::from(!passes(start)), tuples),
    };
    let mut parts = Vec::new();
    for &tuple in tuples {
        let gain = match weight(function, tuple, program) {
            Amount::Number(weight) => sign * weight,
            // It takes one tuple that passes the limit, or else that none fails it.
            other if raises(function, other) == is_upward(comparison) => i128::from(passes(other)),
            other => -i128::from(!passes(other)),
        };
        // To lose by a tuple is to gain by its absence, and to need that much more.
        need -= gain.min(0);
        let part = BodyLiteral {
            literal: tuple,
            negated: gain < 0,
        };
        let weight = u64::try_from(gain.abs()).expect("a weight has 64 bits");
        parts.extend((weight > 0).then_some((part, weight)));
    }
    Bound {
        literal,
        need,
        parts,
    }
}
