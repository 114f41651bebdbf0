//! Integer arithmetic and comparisons.

use std::cmp::Ordering;

use disputa_cert_format::internal::{Comparison, Operator, Program};

use crate::rejection::{Checked, Rejection};

#[derive(Clone, Copy)]
pub enum Operation {
    Written(Operator),
    /// To solve `V = X * A` for X. It is undefined where it would leave a remainder.
    ExactQuotient,
}

/// In 128 bits, so that overflow is one test afterwards. `None` is an undefined operation.
#[inline]
pub fn compute(operation: Operation, left: i64, right: i64) -> Option<i128> {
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
        Operator::Power => power(left, right),
    }
}

fn power(base: i128, exponent: i128) -> Option<i128> {
    if exponent < 0 {
        return (base != 0).then_some(0);
    }
    // Past 64, a base other than 0, 1 and -1 overflows, and for those only the parity matters.
    let exponent = exponent.min(64 + exponent % 2);
    Some(base.saturating_pow(u32::try_from(exponent).ok()?))
}

/// C2b. No integer that a join computes leaves 64 bits.
#[inline]
pub fn c2b_no_overflow(value: i128, program: &Program, at: u32) -> Checked<i64> {
    i64::try_from(value).map_err(|_| Rejection::Overflow(program.texts.locate(at)))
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
