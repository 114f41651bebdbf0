//! Comparisons, arithmetic and compound terms.

use std::cmp::Ordering;

use disputa_cert_format::internal::{
    Comparison, Condition, Functor, Operand, Operator, Problem, Term, TermId, Terms, Variable,
};

/// A condition other than a literal or an interval, as a step that binds at most what it must.
/// It returns whether it holds, or `None` where an operation is undefined.
pub fn evaluate(
    condition: &Condition,
    bound: &[bool],
    values: &mut [TermId],
    terms: &mut Terms,
) -> Result<Option<bool>, Problem> {
    let known = |operand: Operand| {
        operand
            .variable()
            .is_none_or(|variable| bound[variable.index()])
    };
    let value = |values: &[TermId], operand| match operand {
        Operand::Term(term) => term,
        Operand::Variable(variable) => values[variable.index()],
    };
    let settle = |values: &mut [TermId], operand: Operand, term: TermId| match operand {
        Operand::Variable(variable) if !known(operand) => {
            values[variable.index()] = term;
            true
        }
        _ => value(values, operand) == term,
    };
    Ok(match *condition {
        Condition::Compare(left, _, right) if !known(left) => {
            Some(settle(values, left, value(values, right)))
        }
        Condition::Compare(left, _, right) if !known(right) => {
            Some(settle(values, right, value(values, left)))
        }
        Condition::Compare(left, comparison, right) => Some(compare(
            value(values, left),
            comparison,
            value(values, right),
            terms,
        )),
        Condition::Compound(whole, functor, ref parts) if bound[whole.index()] => {
            Some(split(whole, functor, parts, bound, values, terms))
        }
        Condition::Compound(whole, functor, ref parts) => {
            let parts: Vec<TermId> = parts.iter().map(|&part| value(values, part)).collect();
            values[whole.index()] = terms
                .compound(functor, &parts)
                .map_err(|_| Problem::TermLimit)?;
            Some(true)
        }
        Condition::Compute(result, operator, left, right) if known(left) && known(right) => {
            apply(operator, value(values, left), value(values, right), terms)?
                .map(|term| settle(values, Operand::Variable(result), term))
        }
        Condition::Compute(result, operator, left, right) => {
            let (missing, other) = if known(left) {
                (right, left)
            } else {
                (left, right)
            };
            let result = values[result.index()];
            let other = value(values, other);
            let solution = match operator {
                Operator::Negate => apply(operator, result, result, terms)?,
                Operator::Add => apply(Operator::Subtract, result, other, terms)?,
                Operator::Subtract if known(left) => {
                    apply(Operator::Subtract, other, result, terms)?
                }
                Operator::Subtract => apply(Operator::Add, result, other, terms)?,
                _ if apply(Operator::Remainder, result, other, terms)?
                    != Some(terms.integer(0)) =>
                {
                    None
                }
                _ => apply(Operator::Divide, result, other, terms)?,
            };
            Some(solution.is_some_and(|term| settle(values, missing, term)))
        }
        Condition::Holds(_) | Condition::Not(..) | Condition::Interval(..) => {
            unreachable!("these have steps of their own")
        }
    })
}

#[inline]
pub fn compare(left: TermId, comparison: Comparison, right: TermId, terms: &Terms) -> bool {
    match comparison {
        Comparison::Equal => left == right,
        Comparison::Unequal => left != right,
        _ => holds(comparison, terms.compare(left, right)),
    }
}

#[inline]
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

fn split(
    whole: Variable,
    functor: Functor,
    parts: &[Operand],
    bound: &[bool],
    values: &mut [TermId],
    terms: &Terms,
) -> bool {
    let Term::Compound(own, arguments) = terms.get(values[whole.index()]) else {
        return false;
    };
    if own != functor || arguments.len() != parts.len() {
        return false;
    }
    // Bind first and test after, so that a variable that stands twice is tested against itself.
    for (part, &argument) in parts.iter().zip(arguments) {
        if let Some(variable) = part.variable().filter(|variable| !bound[variable.index()]) {
            values[variable.index()] = argument;
        }
    }
    parts
        .iter()
        .zip(arguments)
        .all(|(&part, &argument)| match part {
            Operand::Term(term) => term == argument,
            Operand::Variable(variable) => values[variable.index()] == argument,
        })
}

fn apply(
    operator: Operator,
    left: TermId,
    right: TermId,
    terms: &mut Terms,
) -> Result<Option<TermId>, Problem> {
    let (left, right) = match (terms.get(left), terms.get(right)) {
        (Term::Integer(left), Term::Integer(right)) => (left, right),
        (Term::Compound(functor, arguments), _) if operator == Operator::Negate => {
            let functor = Functor {
                negated: !functor.negated,
                ..functor
            };
            let arguments = arguments.to_vec();
            return terms
                .compound(functor, &arguments)
                .map(Some)
                .map_err(|_| Problem::TermLimit);
        }
        _ => return Ok(None),
    };
    let (value, sign) = match operator {
        Operator::Divide | Operator::Remainder if right == 0 => return Ok(None),
        Operator::Power if left == 0 && right < 0 => return Ok(None),
        Operator::Add => (left.checked_add(right), "+"),
        Operator::Subtract => (left.checked_sub(right), "-"),
        Operator::Multiply => (left.checked_mul(right), "*"),
        Operator::Divide => (left.checked_div(right), "/"),
        Operator::Remainder => (Some(left.wrapping_rem(right)), "\\"),
        Operator::Power => (power(left, right), "**"),
        Operator::And => (Some(left & right), "&"),
        Operator::Or => (Some(left | right), "?"),
        Operator::Xor => (Some(left ^ right), "^"),
        Operator::Invert => (Some(!left), ""),
        Operator::Negate => (left.checked_neg(), ""),
        Operator::Absolute => (left.checked_abs(), ""),
    };
    let case = || {
        if sign.is_empty() {
            format!("the opposite of {left}")
        } else {
            format!("{left} {sign} {right}")
        }
    };
    value
        .map(|value| Some(terms.integer(value)))
        .ok_or_else(|| Problem::Overflow(case()))
}

/// As in clingo, a negative exponent gives 0.
fn power(base: i64, exponent: i64) -> Option<i64> {
    match (base, exponent) {
        (_, ..0) => Some(0),
        (_, 0) => Some(1),
        (0, _) => Some(0),
        (1, _) => Some(1),
        (-1, _) => Some(if exponent % 2 == 0 { 1 } else { -1 }),
        _ => base.checked_pow(u32::try_from(exponent).ok()?),
    }
}
