//! Operators and comparisons.

use std::cmp::Ordering;

use disputa_cert_format::internal::{Comparison, Number, Numbers, Operator};

use super::decimals::{self, Exact, Stop, add, c2b_no_overflow, negate};
use crate::budget::account::Budget;

#[derive(Clone, Copy)]
pub enum Operation {
    Written(Operator),
    /// To solve `V = X * A` for X. It is undefined where no number would do.
    ExactQuotient,
}

/// `None` is an undefined operation.
#[inline]
pub fn compute(
    operation: Operation,
    [left, right]: [Number; 2],
    numbers: Numbers,
    budget: &Budget,
) -> Exact<Option<Number>> {
    let is_bitwise = matches!(
        operation,
        Operation::Written(Operator::And | Operator::Or | Operator::Xor | Operator::Invert)
    );
    if numbers != Numbers::Integers && !is_bitwise {
        return on_decimals(operation, left, right, numbers, budget);
    }
    let integers = left.integer().zip(right.integer());
    let value = integers.and_then(|(left, right)| on_integers(operation, left, right));
    value
        .map(|value| c2b_no_overflow(Some(value), 0, numbers))
        .transpose()
}

fn on_decimals(
    operation: Operation,
    left: Number,
    right: Number,
    numbers: Numbers,
    budget: &Budget,
) -> Exact<Option<Number>> {
    let Operation::Written(operator) = operation else {
        return decimals::solve(left, right, budget);
    };
    Ok(Some(match (operator, right.integer()) {
        (Operator::Add, _) => add(left, right)?,
        (Operator::Subtract, _) => add(left, negate(right))?,
        (Operator::Multiply, _) => decimals::multiply(left, right, budget)?,
        (Operator::Negate, _) => negate(left),
        (Operator::Absolute, _) => left.max(negate(left)),
        (Operator::Divide | Operator::Remainder, Some(0)) => return Ok(None),
        (Operator::Remainder, _) => decimals::remainder(left, right, budget)?,
        (Operator::Divide, _) => {
            if decimals::remainder(left, right, budget)?.units() != 0 {
                c2c_nothing_rounds_unasked(left, right, numbers)?;
            }
            decimals::whole_quotient(left, right, budget)?
        }
        (Operator::Power, Some(..0)) if left.units() != 0 => {
            c2c_nothing_rounds_unasked(left, right, numbers)?;
            0.into()
        }
        (Operator::Power, Some(exponent @ 0..)) => {
            decimals::power(left, short_exponent(exponent), budget)?
        }
        _ => return Ok(None),
    }))
}

/// C2c. No `/` that a join computes leaves a remainder, and no `**` has a negative exponent, if the
/// program has a decimal or an operand is not whole.
fn c2c_nothing_rounds_unasked(left: Number, right: Number, numbers: Numbers) -> Exact<()> {
    match numbers == Numbers::Exact || left.places() > 0 || right.places() > 0 {
        true => Err(Stop::Rounds),
        false => Ok(()),
    }
}

/// In 128 bits, so that overflow is one test afterwards.
#[inline]
fn on_integers(operation: Operation, left: i64, right: i64) -> Option<i128> {
    let left = i128::from(left);
    let right = i128::from(right);
    let Operation::Written(operator) = operation else {
        return (left.checked_rem(right)? == 0).then(|| left / right);
    };
    match operator {
        Operator::Add => Some(left + right),
        Operator::Subtract => Some(left - right),
        Operator::Multiply => Some(left * right),
        Operator::Divide => left.checked_div(right),
        Operator::Remainder => left.checked_rem(right),
        Operator::And => Some(left & right),
        Operator::Or => Some(left | right),
        Operator::Xor => Some(left ^ right),
        Operator::Invert => Some(!left),
        Operator::Negate => Some(-left),
        Operator::Absolute => Some(left.abs()),
        Operator::Power if right < 0 => (left != 0).then_some(0),
        Operator::Power => Some(left.saturating_pow(short_exponent(i64::try_from(right).ok()?))),
    }
}

/// Past 100, a base other than 0, 1 and -1 overflows, and for those only the parity matters.
fn short_exponent(exponent: i64) -> u32 {
    u32::try_from(exponent.min(100 + exponent % 2)).expect("it is not negative")
}

pub fn holds(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::Unequal => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
}
