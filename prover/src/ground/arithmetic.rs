//! Comparisons, arithmetic and compound terms.

use std::cmp::Ordering;

use disputa_cert_format::internal::{
    Comparison, Condition, Functor, Number, Numbers, Operand, Operator, Problem, Term, TermId,
    Terms, Variable,
};

use super::{builtins, decimals};

/// A condition other than a literal or an interval, as a step that binds at most what it must.
/// It returns whether it holds, or `None` where an operation is undefined.
pub fn evaluate(
    condition: &Condition,
    bound: &[bool],
    values: &mut [TermId],
    numbers: Numbers,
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
        Condition::Compute(result, operator, left, right) if known(left) && known(right) => apply(
            operator,
            value(values, left),
            value(values, right),
            numbers,
            terms,
        )?
        .map(|term| settle(values, Operand::Variable(result), term)),
        Condition::Compute(result, operator, left, right) => {
            let (missing, other) = if known(left) {
                (right, left)
            } else {
                (left, right)
            };
            let result = values[result.index()];
            let other = value(values, other);
            let mut apply = |operator, left, right| apply(operator, left, right, numbers, terms);
            let solution = match operator {
                Operator::Negate => apply(operator, result, result)?,
                Operator::Add => apply(Operator::Subtract, result, other)?,
                Operator::Subtract if known(left) => apply(Operator::Subtract, other, result)?,
                Operator::Subtract => apply(Operator::Add, result, other)?,
                _ => other_factor(result, other, numbers, terms)?,
            };
            Some(solution.is_some_and(|term| settle(values, missing, term)))
        }
        Condition::Call(result, builtin, ref arguments) => {
            let arguments: Vec<TermId> = arguments.iter().map(|&own| value(values, own)).collect();
            builtins::call(builtin, &arguments, numbers, terms)?
                .map(|term| settle(values, Operand::Variable(result), term))
        }
        Condition::Text(holds, test, text, part) => {
            let strings = [text, part].map(|own| value(values, own));
            builtins::test(test, strings, terms).map(|outcome| outcome == holds)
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

/// The number that gives `product` with a `factor` other than 0, if the program has one.
fn other_factor(
    product: TermId,
    factor: TermId,
    numbers: Numbers,
    terms: &mut Terms,
) -> Result<Option<TermId>, Problem> {
    if numbers != Numbers::Integers {
        let both = terms.get(product).number().zip(terms.get(factor).number());
        let other = both.and_then(|(product, factor)| decimals::other_factor(product, factor));
        return Ok(other.map(|number| terms.number(number)));
    }
    match apply(Operator::Remainder, product, factor, numbers, terms)? == Some(terms.integer(0)) {
        true => apply(Operator::Divide, product, factor, numbers, terms),
        false => Ok(None),
    }
}

fn apply(
    operator: Operator,
    left: TermId,
    right: TermId,
    numbers: Numbers,
    terms: &mut Terms,
) -> Result<Option<TermId>, Problem> {
    let operands = [left, right].map(|operand| terms.get(operand));
    if let [Term::Integer(left), Term::Integer(right)] = operands {
        let may_round = matches!(operator, Operator::Divide | Operator::Power);
        match (on_integers(operator, left, right), numbers) {
            (None, _) => return Ok(None),
            (Some(None), Numbers::Integers) => {
                return Err(Problem::Overflow(case(operator, left.into(), right.into())));
            }
            (Some(Some(value)), _) if numbers != Numbers::Exact || !may_round => {
                return Ok(Some(terms.integer(value)));
            }
            _ => {}
        }
    }
    match (operands[0], operands.map(Term::number)) {
        (Term::Compound(functor, arguments), _) if operator == Operator::Negate => {
            let arguments = arguments.to_vec();
            let opposite = terms.compound(functor.opposite(), &arguments);
            opposite.map(Some).map_err(|_| Problem::TermLimit)
        }
        (_, [Some(left), Some(right)]) if numbers != Numbers::Integers => {
            let case = || case(operator, left, right);
            let value = decimals::apply(operator, [left, right], numbers, &case)?;
            Ok(value.map(|number| terms.number(number)))
        }
        _ => Ok(None),
    }
}

/// `None` is an undefined operation, and `Some(None)` an overflow.
#[inline]
fn on_integers(operator: Operator, left: i64, right: i64) -> Option<Option<i64>> {
    Some(match operator {
        Operator::Divide | Operator::Remainder if right == 0 => return None,
        Operator::Power if left == 0 && right < 0 => return None,
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        Operator::Remainder => Some(left.wrapping_rem(right)),
        Operator::Power => power(left, right),
        Operator::And => Some(left & right),
        Operator::Or => Some(left | right),
        Operator::Xor => Some(left ^ right),
        Operator::Invert => Some(!left),
        Operator::Negate => left.checked_neg(),
        Operator::Absolute => left.checked_abs(),
    })
}

/// An operation that has failed, in words.
fn case(operator: Operator, left: Number, right: Number) -> String {
    let sign = match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::Power => "**",
        _ => return format!("the opposite of {left}"),
    };
    format!("{left} {sign} {right}")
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
