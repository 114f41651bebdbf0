//! Values on which a comparison or an operation is defined, but probably does not do what its
//! author meant.

use disputa_cert_format::internal::{
    Comparison, Condition, Operand, Operator, Program, Term, TermId, Terms, brief,
};

use super::builtins::date;

/// A condition of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub rule: usize,
    pub position: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Sort {
    Symbol,
    String,
    Compound,
}

#[derive(Clone, Debug)]
pub enum Oddity {
    /// A comparison by order is decided between a number or a date, and something else.
    Mixed {
        value: String,
        is_date: bool,
        other: String,
        sort: Sort,
    },
    Remainder {
        dividend: i64,
        divisor: i64,
    },
    NegativeExponent {
        base: i64,
        exponent: i64,
    },
}

impl Oddity {
    /// What is odd about a condition, where its rule's variables have these values.
    pub fn of(condition: &Condition, values: &[TermId], program: &Program) -> Option<Oddity> {
        if let Some(inexact) = inexact(condition, values, &program.terms) {
            return Some(inexact);
        }
        let (value, other) = mixed(condition, values, &program.terms)?;
        let sort = match program.terms.get(other) {
            Term::String(_) => Sort::String,
            Term::Compound(_, []) => Sort::Symbol,
            _ => Sort::Compound,
        };
        let other = brief(program.term(other), 60);
        Some(Oddity::Mixed {
            value: program.term(value).to_string(),
            is_date: program.terms.get(value).number().is_none(),
            other,
            sort,
        })
    }
}

/// Whether there is an oddity, without the cost of printing it.
pub fn is_odd(condition: &Condition, values: &[TermId], terms: &Terms) -> bool {
    inexact(condition, values, terms).is_some() || mixed(condition, values, terms).is_some()
}

fn value(operand: Operand, values: &[TermId]) -> TermId {
    match operand {
        Operand::Term(term) => term,
        Operand::Variable(variable) => values[variable.index()],
    }
}

fn inexact(condition: &Condition, values: &[TermId], terms: &Terms) -> Option<Oddity> {
    let Condition::Compute(_, operator, left, right) = *condition else {
        return None;
    };
    let operands = [left, right].map(|operand| terms.get(value(operand, values)));
    match (operator, operands) {
        (Operator::Divide, [Term::Integer(dividend), Term::Integer(divisor)]) => {
            (dividend.checked_rem(divisor)? != 0).then_some(Oddity::Remainder { dividend, divisor })
        }
        (Operator::Power, [Term::Integer(base), Term::Integer(exponent)]) => {
            (base != 0 && exponent < 0).then_some(Oddity::NegativeExponent { base, exponent })
        }
        _ => None,
    }
}

fn mixed(condition: &Condition, values: &[TermId], terms: &Terms) -> Option<(TermId, TermId)> {
    match *condition {
        Condition::Compare(_, Comparison::Equal | Comparison::Unequal, _) => None,
        Condition::Compare(left, _, right) => {
            mixed_pair(value(left, values), value(right, values), terms)
        }
        _ => None,
    }
}

/// The number or the date, and the other term, if such a pair decides the order of two terms. It may lie deep in
/// both.
pub fn mixed_pair(mut left: TermId, mut right: TermId, terms: &Terms) -> Option<(TermId, TermId)> {
    loop {
        match (terms.get(left), terms.get(right)) {
            (Term::Integer(_) | Term::Decimal(_), Term::Integer(_) | Term::Decimal(_)) => {
                return None;
            }
            (Term::Extreme(_), _) | (_, Term::Extreme(_)) => return None,
            (Term::Integer(_) | Term::Decimal(_), _) => return Some((left, right)),
            (_, Term::Integer(_) | Term::Decimal(_)) => return Some((right, left)),
            (Term::String(_) | Term::Compound(_, []), _) => {
                return date(right, terms).map(|_| (right, left));
            }
            (_, Term::String(_) | Term::Compound(_, [])) => {
                return date(left, terms).map(|_| (left, right));
            }
            (Term::Compound(one, lefts), Term::Compound(other, rights))
                if one == other && lefts.len() == rights.len() =>
            {
                let mut pairs = lefts.iter().copied().zip(rights.iter().copied());
                (left, right) = pairs.find(|(left, right)| left != right)?;
            }
            _ => return None,
        }
    }
}
