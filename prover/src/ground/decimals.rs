//! Exact arithmetic on decimals. It is done with no bound on the digits, and then held to the bound.

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, RoundingMode, Signed, ToPrimitive, Zero};
use disputa_cert_format::internal::{MAX_DIGITS, Number, Numbers, Operator, Problem};

/// No base but 0, 1 and -1 has a power above this that can be held.
const HIGHEST_POWER: i64 = 96;

fn big(number: Number) -> BigDecimal {
    BigDecimal::new(number.units().into(), number.places().into())
}

/// `None` if it is too long.
fn held(value: &BigDecimal) -> Option<Number> {
    let value = value.normalized();
    let places = value.fractional_digit_count().max(0);
    let (units, _) = value.with_scale(places).into_bigint_and_scale();
    Number::new(units.to_i128()?, places.try_into().ok()?)
}

/// Two whole numbers in the same ratio, of which the first is also shifted by some places.
fn ratio(dividend: Number, divisor: Number, places: i64) -> [BigInt; 2] {
    let shift = places + i64::from(divisor.places()) - i64::from(dividend.places());
    let power = |exponent: i64| BigInt::from(10).pow(exponent.max(0) as u32);
    [
        dividend.units() * power(shift),
        divisor.units() * power(-shift),
    ]
}

/// `None` is an undefined operation. `case` spells it.
pub fn apply(
    operator: Operator,
    [left, right]: [Number; 2],
    numbers: Numbers,
    case: &dyn Fn() -> String,
) -> Result<Option<Number>, Problem> {
    let may_round = numbers != Numbers::Exact && left.places() == 0 && right.places() == 0;
    let rounds = |fault: &str| {
        let message = format!(
            "{} {fault}, and with decimals nothing rounds unasked",
            case()
        );
        Problem::Invalid(
            message,
            "write @divide(A,B,Places), which says how to round",
        )
    };
    let value = match (operator, right.integer()) {
        (Operator::Add, _) => big(left) + big(right),
        (Operator::Subtract, _) => big(left) - big(right),
        (Operator::Multiply, _) => big(left) * big(right),
        (Operator::Negate, _) => -big(left),
        (Operator::Absolute, _) => big(left).abs(),
        (Operator::Divide | Operator::Remainder, Some(0)) => return Ok(None),
        (Operator::Remainder, _) => big(left) % big(right),
        (Operator::Divide, _) => {
            let [dividend, divisor] = ratio(left, right, 0);
            if !may_round && !(&dividend % &divisor).is_zero() {
                return Err(rounds("leaves a remainder"));
            }
            (dividend / divisor).into()
        }
        (Operator::Power, Some(..0)) if left.units() == 0 => return Ok(None),
        (Operator::Power, Some(..0)) if may_round => BigDecimal::zero(),
        (Operator::Power, Some(..0)) => return Err(rounds("is a division")),
        (Operator::Power, Some(exponent)) => {
            let exponent = exponent.min(HIGHEST_POWER + exponent % 2);
            let units = BigInt::from(left.units()).pow(exponent as u32);
            BigDecimal::new(units, exponent * i64::from(left.places()))
        }
        _ => return Ok(None),
    };
    held(&value)
        .map(Some)
        .ok_or_else(|| Problem::TooLong(case()))
}

/// The number that gives `product` with a `factor` other than 0, if there is one.
pub fn other_factor(product: Number, factor: Number) -> Option<Number> {
    let places = MAX_DIGITS.into();
    let [dividend, divisor] = ratio(product, factor, places);
    let is_exact = (&dividend % &divisor).is_zero();
    held(&BigDecimal::new(dividend / divisor, places)).filter(|_| is_exact)
}

/// A half goes away from zero. `None` if it is too long with all its places. The divisor is not 0.
pub fn divide(dividend: Number, divisor: Number, places: i64) -> Option<Number> {
    let [dividend, divisor] = ratio(dividend, divisor, places);
    let size: BigInt = (2 * dividend.abs() + divisor.abs()) / (2 * divisor.abs());
    let units = size * dividend.signum() * divisor.signum();
    held(&units.clone().into())?;
    held(&BigDecimal::new(units, places))
}

/// `None` if it is too long.
pub fn round(number: Number, places: i64, mode: RoundingMode) -> Option<Number> {
    held(&big(number).with_scale_round(places, mode))
}
