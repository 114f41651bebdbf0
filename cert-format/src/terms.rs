//! Ground terms, interned to 32 bits, and their order.

use std::cmp::Ordering;

use crate::rows::{Names, Rows, narrow};

pub const MAX_DEPTH: u32 = 1_000;
/// A term that doubles at each step is small in memory, but nobody could print it.
pub const MAX_SIZE: u32 = 100_000_000;

/// Two terms are equal exactly when their ids are. The low two bits say where the term is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TermId(pub u32);

const SMALL: u32 = 0;
const SYMBOL: u32 = 1;
const STRING: u32 = 2;
const ROW: u32 = 3;
/// The tag of a row that holds the two halves of an integer.
const LARGE: u32 = u32::MAX;
const BIAS: i64 = 1 << 29;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(pub u32);

/// The head of a symbol or compound term. A tuple has the empty name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Functor {
    pub name: NameId,
    pub negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term<'a> {
    Integer(i64),
    String(NameId),
    /// With no arguments, a symbol.
    Compound(Functor, &'a [TermId]),
}

/// A term would be deeper than `MAX_DEPTH`, or longer than `MAX_SIZE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TermLimit;

#[derive(Clone, Debug, Default)]
pub struct Terms {
    names: Names,
    rows: Rows,
    /// The depth and size of each row.
    measures: Vec<(u32, u32)>,
}

fn tagged(index: u32, kind: u32) -> TermId {
    TermId(narrow(index as usize * 4) | kind)
}

impl Terms {
    pub fn intern_name(&mut self, name: &str) -> NameId {
        NameId(self.names.intern(name))
    }

    pub fn name(&self, name: NameId) -> &str {
        self.names.get(name.0)
    }

    pub fn integer(&mut self, value: i64) -> TermId {
        if (-BIAS..BIAS).contains(&value) {
            return tagged(u32::try_from(value + BIAS).expect("in range"), SMALL);
        }
        let [a, b, c, d, e, f, g, h] = value.to_be_bytes();
        self.row(
            LARGE,
            &[[a, b, c, d], [e, f, g, h]].map(|half| TermId(u32::from_be_bytes(half))),
            (0, 20),
        )
    }

    pub fn string(&mut self, text: &str) -> TermId {
        tagged(self.names.intern(text), STRING)
    }

    pub fn symbol(&mut self, name: &str) -> TermId {
        tagged(self.names.intern(name), SYMBOL)
    }

    pub fn compound(
        &mut self,
        functor: Functor,
        arguments: &[TermId],
    ) -> Result<TermId, TermLimit> {
        if arguments.is_empty() && !functor.negated {
            return Ok(tagged(functor.name.0, SYMBOL));
        }
        let mut measure = (0, narrow(self.name(functor.name).len()) + 1);
        for (depth, size) in arguments.iter().map(|&argument| self.measure(argument)) {
            measure = (measure.0.max(depth + 1), measure.1.saturating_add(size));
        }
        if measure.0 > MAX_DEPTH || measure.1 > MAX_SIZE {
            return Err(TermLimit);
        }
        Ok(self.row(
            functor.name.0 * 2 + u32::from(functor.negated),
            arguments,
            measure,
        ))
    }

    fn row(&mut self, tag: u32, terms: &[TermId], measure: (u32, u32)) -> TermId {
        let id = self.rows.intern(tag, terms);
        self.measures.resize(self.rows.count() as usize, measure);
        tagged(id, ROW)
    }

    /// How many compound terms and large integers there are.
    pub fn count(&self) -> u32 {
        self.rows.count()
    }

    /// The depth of a term, and its size: one for each integer, string and functor, plus the bytes of the names.
    pub fn measure(&self, term: TermId) -> (u32, u32) {
        match term.0 & 3 {
            SMALL => (0, 1),
            ROW => self.measures[(term.0 >> 2) as usize],
            _ => (0, narrow(self.names.get(term.0 >> 2).len()) + 1),
        }
    }

    pub fn get(&self, term: TermId) -> Term<'_> {
        let index = term.0 >> 2;
        match term.0 & 3 {
            SMALL => Term::Integer(i64::from(index) - BIAS),
            SYMBOL => Term::Compound(
                Functor {
                    name: NameId(index),
                    negated: false,
                },
                &[],
            ),
            STRING => Term::String(NameId(index)),
            _ => match (self.rows.tag(index), self.rows.terms(index)) {
                (LARGE, &[high, low]) => {
                    Term::Integer(i64::from(high.0.cast_signed()) << 32 | i64::from(low.0))
                }
                (tag, arguments) => Term::Compound(
                    Functor {
                        name: NameId(tag / 2),
                        negated: tag % 2 == 1,
                    },
                    arguments,
                ),
            },
        }
    }

    /// Integers, then symbols, strings and compound terms. Within the last: sign, arity, name, arguments.
    pub fn compare(&self, mut left: TermId, mut right: TermId) -> Ordering {
        loop {
            let terms = (self.get(left), self.get(right));
            if let (Term::Integer(left), Term::Integer(right)) = terms {
                return left.cmp(&right);
            }
            let order = self.outline(terms.0).cmp(&self.outline(terms.1));
            let (Ordering::Equal, Term::Compound(_, lefts), Term::Compound(_, rights)) =
                (order, terms.0, terms.1)
            else {
                return order;
            };
            let Some(pair) = lefts.iter().zip(rights).find(|(left, right)| left != right) else {
                return order;
            };
            (left, right) = (*pair.0, *pair.1);
        }
    }

    fn outline(&self, term: Term) -> (u8, bool, usize, &str) {
        match term {
            Term::Integer(_) => (0, false, 0, ""),
            Term::Compound(functor, []) => (1, functor.negated, 0, self.name(functor.name)),
            Term::String(text) => (2, false, 0, self.name(text)),
            Term::Compound(functor, arguments) => {
                (3, functor.negated, arguments.len(), self.name(functor.name))
            }
        }
    }
}
