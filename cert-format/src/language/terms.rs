//! Ground terms, interned to 32 bits, and their order.

use std::cmp::Ordering;

use super::ids::{NameId, TermId, narrow};
use super::names::Names;
use super::number::{MAX_DIGITS, Number};
use super::rows::Rows;

pub const MAX_DEPTH: u32 = 1_000;
/// A term that doubles at each step is small in memory, but nobody could print it.
pub const MAX_SIZE: u32 = 100_000_000;

// The low two bits of an id say where its term is kept, and the others give its place there.
const SMALL: u32 = 0;
const SYMBOL: u32 = 1;
const STRING: u32 = 2;
const ROW: u32 = 3;

/// A small integer is kept in its id, plus this.
const BIAS: i64 = 1 << 29;
/// The tag of a row that holds the two halves of a large integer.
const LARGE: u32 = u32::MAX;
/// The tags of the rows of `#inf` and `#sup`.
const INFIMUM: u32 = LARGE - 1;
const SUPREMUM: u32 = LARGE - 2;
/// The tag of a row that holds the three thirds of a decimal's units, and its places.
const DECIMAL: u32 = LARGE - 3;
/// No row has so high a place. From here on, a place is a number of hundredths plus `CENTS_BIAS`, so
/// that most sums of money take no row.
const CENTS: u32 = 1 << 29;
const CENTS_BIAS: i128 = (1 << 29) + (1 << 26);

/// The head of a symbol or compound term. A tuple has the empty name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Functor {
    pub name: NameId,
    pub negated: bool,
}

impl Functor {
    /// The same, with the other sign.
    #[must_use]
    pub fn opposite(self) -> Functor {
        let negated = !self.negated;
        Functor { negated, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term<'a> {
    Integer(i64),
    /// Any other number.
    Decimal(Number),
    String(NameId),
    /// With no arguments, a symbol.
    Compound(Functor, &'a [TermId]),
    Extreme(Extreme),
}

/// The terms that come before all others, and after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extreme {
    Infimum,
    Supremum,
}

/// How large a term is when it is written out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measure {
    pub depth: u32,
    /// What `MAX_SIZE` bounds, as docs/certificate.md defines it.
    pub size: u32,
    /// The most bytes that it prints as, in text or in JSON.
    pub width: u32,
}

const DECIMAL_MEASURE: Measure = Measure {
    depth: 0,
    size: 20,
    width: MAX_DIGITS + 3,
};

/// A term would be deeper than `MAX_DEPTH`, or larger than `MAX_SIZE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TermLimit;

/// What orders two terms before their arguments do, field by field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Outline<'a> {
    rank: u8,
    negated: bool,
    arity: usize,
    name: &'a str,
}

#[derive(Clone, Debug, Default)]
pub struct Terms {
    names: Names,
    rows: Rows,
    /// For each row.
    measures: Vec<Measure>,
}

fn tagged(place: u32, kind: u32) -> TermId {
    TermId(narrow(place as usize * 4) | kind)
}

#[inline(never)]
fn decimal(units: i128, places: u32) -> Term<'static> {
    Term::Decimal(Number::new(units, places).expect("it was a number"))
}

impl TermId {
    /// Its name, if it is a symbol with no minus.
    #[inline]
    pub fn symbol(self) -> Option<NameId> {
        (self.0 & 3 == SYMBOL).then_some(NameId(self.0 >> 2))
    }
}

impl Term<'_> {
    #[inline]
    pub fn number(self) -> Option<Number> {
        match self {
            Term::Integer(integer) => Some(integer.into()),
            Term::Decimal(number) => Some(number),
            _ => None,
        }
    }
}

impl Terms {
    pub fn intern_name(&mut self, name: &str) -> NameId {
        self.names.intern(name)
    }

    pub fn find_name(&self, name: &str) -> Option<NameId> {
        self.names.find(name)
    }

    pub fn name(&self, name: NameId) -> &str {
        self.names.get(name)
    }

    pub fn integer(&mut self, value: i64) -> TermId {
        if (-BIAS..BIAS).contains(&value) {
            return tagged(u32::try_from(value + BIAS).expect("in range"), SMALL);
        }
        let bits = value.cast_unsigned();
        let halves = [(bits >> 32) as u32, (bits & 0xffff_ffff) as u32];
        let measure = Measure {
            depth: 0,
            size: 20,
            width: 20,
        };
        self.row(LARGE, &halves.map(TermId), measure)
    }

    pub fn number(&mut self, number: Number) -> TermId {
        if let Some(integer) = number.integer() {
            return self.integer(integer);
        }
        if let Some(fewer) = 2u32.checked_sub(number.places())
            && let Ok(place) = u32::try_from(number.units() * 10i128.pow(fewer) + CENTS_BIAS)
            && (CENTS..2 * CENTS).contains(&place)
        {
            return tagged(place, ROW);
        }
        let bits = number.units().cast_unsigned();
        let third = |number: u32| (bits >> (32 * number) & 0xffff_ffff) as u32;
        let row = [third(0), third(1), third(2), number.places()];
        self.row(DECIMAL, &row.map(TermId), DECIMAL_MEASURE)
    }

    pub fn extreme(&mut self, extreme: Extreme) -> TermId {
        let tag = match extreme {
            Extreme::Infimum => INFIMUM,
            Extreme::Supremum => SUPREMUM,
        };
        let measure = Measure {
            depth: 0,
            size: 4,
            width: 4,
        };
        self.row(tag, &[], measure)
    }

    pub fn string(&mut self, text: &str) -> TermId {
        tagged(self.names.intern(text).0, STRING)
    }

    pub fn symbol(&mut self, name: &str) -> TermId {
        tagged(self.names.intern(name).0, SYMBOL)
    }

    pub fn compound(
        &mut self,
        functor: Functor,
        arguments: &[TermId],
    ) -> Result<TermId, TermLimit> {
        if arguments.is_empty() && !functor.negated {
            return Ok(tagged(functor.name.0, SYMBOL));
        }
        let measure = self.measure_call(functor.name, arguments);
        if measure.depth > MAX_DEPTH || measure.size > MAX_SIZE {
            return Err(TermLimit);
        }
        let tag = functor.name.0 * 2 + u32::from(functor.negated);
        Ok(self.row(tag, arguments, measure))
    }

    fn row(&mut self, tag: u32, terms: &[TermId], measure: Measure) -> TermId {
        let id = self.rows.intern(tag, terms);
        assert!(id < CENTS, "a limit keeps the terms far fewer");
        self.measures.resize(self.rows.count() as usize, measure);
        tagged(id, ROW)
    }

    /// How many terms take a row.
    pub fn count(&self) -> u32 {
        self.rows.count()
    }

    pub fn get(&self, term: TermId) -> Term<'_> {
        let place = term.0 >> 2;
        let functor = |name, negated| Functor {
            name: NameId(name),
            negated,
        };
        match term.0 & 3 {
            SMALL => Term::Integer(i64::from(place) - BIAS),
            SYMBOL => Term::Compound(functor(place, false), &[]),
            STRING => Term::String(NameId(place)),
            _ if place >= CENTS => decimal(i128::from(place) - CENTS_BIAS, 2),
            _ => match (self.rows.tag(place), self.rows.terms(place)) {
                (DECIMAL, &[low, middle, high, places]) => {
                    let lower = i128::from(middle.0) << 32 | i128::from(low.0);
                    decimal(i128::from(high.0.cast_signed()) << 64 | lower, places.0)
                }
                (LARGE, &[high, low]) => {
                    Term::Integer(i64::from(high.0.cast_signed()) << 32 | i64::from(low.0))
                }
                (INFIMUM, _) => Term::Extreme(Extreme::Infimum),
                (SUPREMUM, _) => Term::Extreme(Extreme::Supremum),
                (tag, arguments) => Term::Compound(functor(tag / 2, tag % 2 == 1), arguments),
            },
        }
    }

    #[inline]
    pub fn measure(&self, term: TermId) -> Measure {
        let place = term.0 >> 2;
        match term.0 & 3 {
            SMALL => {
                let magnitude = (i64::from(place) - BIAS).unsigned_abs();
                let width = magnitude.checked_ilog10().unwrap_or(0) + 2;
                Measure {
                    depth: 0,
                    size: 1,
                    width,
                }
            }
            ROW if place >= CENTS => DECIMAL_MEASURE,
            ROW => self.measures[place as usize],
            _ => self.measure_name(NameId(place)),
        }
    }

    #[inline]
    fn measure_name(&self, name: NameId) -> Measure {
        Measure {
            depth: 0,
            size: self.names.length(name) + 1,
            width: self.names.width(name),
        }
    }

    /// The measure of a name with some arguments: a compound term, or a literal.
    #[inline]
    pub fn measure_call(&self, name: NameId, arguments: &[TermId]) -> Measure {
        let mut whole = self.measure_name(name);
        for &argument in arguments {
            let part = self.measure(argument);
            whole.depth = whole.depth.max(part.depth + 1);
            whole.size = whole.size.saturating_add(part.size);
            whole.width = whole.width.saturating_add(part.width).saturating_add(1);
        }
        whole
    }

    /// `#inf`, numbers, symbols, strings, compound terms and `#sup`. Compound terms go by sign,
    /// arity, name and arguments.
    pub fn compare(&self, mut left: TermId, mut right: TermId) -> Ordering {
        loop {
            let terms = (self.get(left), self.get(right));
            if let (Term::Integer(left), Term::Integer(right)) = terms {
                return left.cmp(&right);
            }
            if let (Some(left), Some(right)) = (terms.0.number(), terms.1.number()) {
                return left.cmp(&right);
            }
            let order = self.outline(terms.0).cmp(&self.outline(terms.1));
            let (Term::Compound(_, lefts), Term::Compound(_, rights)) = terms else {
                return order;
            };
            if order.is_ne() {
                return order;
            }
            match first_difference(lefts, rights) {
                Some(pair) => (left, right) = pair,
                None => return Ordering::Equal,
            }
        }
    }

    fn outline(&self, term: Term) -> Outline<'_> {
        let plain = |rank, name| Outline {
            rank,
            negated: false,
            arity: 0,
            name,
        };
        match term {
            Term::Extreme(Extreme::Infimum) => plain(0, ""),
            Term::Integer(_) | Term::Decimal(_) => plain(1, ""),
            Term::String(text) => plain(3, self.name(text)),
            Term::Extreme(Extreme::Supremum) => plain(5, ""),
            Term::Compound(functor, arguments) => Outline {
                rank: if arguments.is_empty() { 2 } else { 4 },
                negated: functor.negated,
                arity: arguments.len(),
                name: self.name(functor.name),
            },
        }
    }
}

/// The first place at which two lists of arguments differ, which decides their order.
pub fn first_difference(lefts: &[TermId], rights: &[TermId]) -> Option<(TermId, TermId)> {
    let mut pairs = lefts.iter().copied().zip(rights.iter().copied());
    pairs.find(|(left, right)| left != right)
}
