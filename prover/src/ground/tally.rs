//! What the tuples of one group can come to.

use std::cmp::Ordering;

use disputa_cert_format::internal::{
    BodyLiteral, Comparison, Extreme, Function, LiteralId, MAX_DIGITS, Number, Numbers, Problem,
    Program, Term, TermId, Terms,
};

use super::arithmetic::holds;
use super::instances::Bound;
use super::sum::Sum;

/// What an aggregate comes to. A sum may be too large for a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Number(Sum),
    Term(TermId),
}

impl Amount {
    /// That of no tuple.
    fn of_none(function: Function, terms: &mut Terms) -> Amount {
        match function {
            Function::Min => Amount::Term(terms.extreme(Extreme::Supremum)),
            Function::Max => Amount::Term(terms.extreme(Extreme::Infimum)),
            Function::Count | Function::Sum | Function::PositiveSum => {
                Amount::Number(Sum::default())
            }
        }
    }

    fn against(self, term: TermId, terms: &Terms) -> Ordering {
        match (self, terms.get(term)) {
            (Amount::Term(own), _) => terms.compare(own, term),
            (Amount::Number(own), Term::Integer(other)) => own.cmp(&Number::from(other).into()),
            (Amount::Number(own), Term::Decimal(other)) => own.cmp(&other.into()),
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

    pub fn term(self, numbers: Numbers, terms: &mut Terms) -> Result<TermId, Problem> {
        let sum = match self {
            Amount::Term(term) => return Ok(term),
            Amount::Number(sum) => sum,
        };
        match (sum.number(), numbers) {
            (number, Numbers::Integers) if number.and_then(Number::integer).is_none() => {
                Err(Problem::Overflow(format!("the sum {sum}")))
            }
            (Some(number), _) => Ok(terms.number(number)),
            (None, _) => Err(Problem::TooLong(format!("the sum {sum}"))),
        }
    }
}

fn first_term(tuple: LiteralId, program: &Program) -> TermId {
    let given = program.predicate(program.literals.predicate(tuple)).given();
    program.literals.arguments(tuple)[given]
}

/// What a tuple adds to a count or a sum. A sum passes over what is no number.
#[inline]
pub fn summand(function: Function, tuple: LiteralId, program: &Program) -> Option<Number> {
    let number = || program.terms.get(first_term(tuple, program)).number();
    match function {
        Function::Count => Some(1.into()),
        Function::Sum => number(),
        Function::PositiveSum => number().filter(|number| number.units() > 0),
        Function::Min | Function::Max => None,
    }
}

/// What a tuple brings to an aggregate.
#[inline]
pub fn weight(function: Function, tuple: LiteralId, program: &Program) -> Amount {
    match function {
        Function::Min | Function::Max => Amount::Term(first_term(tuple, program)),
        _ => Amount::Number(
            summand(function, tuple, program)
                .map(Sum::from)
                .unwrap_or_default(),
        ),
    }
}

/// The most places that the weights of a group have, and the most digits before the point.
#[derive(Clone, Copy, Default)]
pub struct Scale {
    pub places: u32,
    whole_digits: u32,
}

impl Scale {
    #[inline]
    pub fn widen(&mut self, weight: Number) {
        let units = weight.units().unsigned_abs();
        let digits = match u64::try_from(units) {
            Ok(short) => short.checked_ilog10(),
            Err(_) => units.checked_ilog10(),
        };
        let whole_digits = digits
            .map_or(0, |log| log + 1)
            .saturating_sub(weight.places());
        self.places = self.places.max(weight.places());
        self.whole_digits = self.whole_digits.max(whole_digits);
    }

    pub fn check(self) -> Result<(), Problem> {
        match self.whole_digits + self.places <= MAX_DIGITS {
            true => Ok(()),
            false => Err(Problem::TooLong(
                "a weight of this sum, with the places of the others,".into(),
            )),
        }
    }

    /// A weight that a search must handle, in units of the last place.
    pub fn units(self, weight: Sum) -> Result<i64, Problem> {
        let units = weight
            .in_places(self.places)
            .and_then(|own| own.try_into().ok());
        units.ok_or_else(|| {
            let places = self.places;
            let message = format!("the weight {weight} has too many digits to search with, where others have {places} places");
            Problem::Invalid(message, "keep each to 18 digits, with @round")
        })
    }
}

fn is_upward(comparison: Comparison) -> bool {
    matches!(comparison, Comparison::Greater | Comparison::GreaterOrEqual)
}

fn raises(function: Function, weight: Amount) -> bool {
    match weight {
        Amount::Number(number) => number > Sum::default(),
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
            Amount::Number(sum) if sum == Sum::default() => return,
            _ if is_sure => self.amounts[0] = with(&self.amounts[0]),
            Amount::Term(_) if with(&self.amounts[0]) == self.amounts[0] => {}
            Amount::Term(_) => self.amounts.push(weight),
            Amount::Number(_) => {
                let more: Vec<Amount> = self.amounts.iter().map(with).collect();
                self.amounts.extend(more);
                // Two runs, which this sort merges in one pass.
                self.amounts.sort_by_key(|amount| match amount {
                    Amount::Number(sum) => *sum,
                    Amount::Term(_) => Sum::default(),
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
) -> Result<Bound, Problem> {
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
    let mut scale = Scale::default();
    for weight in tuples
        .iter()
        .filter_map(|&tuple| summand(function, tuple, program))
    {
        scale.widen(weight);
    }
    let (mut need, tuples) = match (start, terms.get(limit).number().map(Sum::from)) {
        (Amount::Number(_), Some(limit)) => {
            let limit = if is_upward(comparison) { limit } else { -limit };
            (fewest_units(limit, is_strict, scale.places), tuples)
        }
        (Amount::Number(_), _) => (0, &[][..]),
        (Amount::Term(_), _) => (i128::from(!passes(start)), tuples),
    };
    let mut parts = Vec::new();
    for &tuple in tuples {
        let gain = match weight(function, tuple, program) {
            Amount::Number(weight) => sign * i128::from(scale.units(weight)?),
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
    Ok(Bound {
        literal,
        need,
        parts,
    })
}

/// How many units of the last of some places it takes to reach a limit, or to pass it.
fn fewest_units(limit: Sum, is_strict: bool, places: u32) -> i128 {
    /// No weights of 64 bits add up to this.
    const VAST: i128 = 1 << 100;
    let units = match is_strict {
        true => limit
            .in_places(places)
            .map(|below| below.clamp(-VAST, VAST) + 1),
        false => (-limit)
            .in_places(places)
            .map(|below| -below.clamp(-VAST, VAST)),
    };
    units.unwrap_or(if limit > Sum::default() { VAST } else { -VAST })
}
