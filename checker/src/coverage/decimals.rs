//! Exact arithmetic on decimals, in 128 bits. Where that overflows, the result is too long too.

use disputa_cert_format::internal::{MAX_DIGITS, Number, Numbers, Program};

use crate::budget::account::{Budget, Spent};
use crate::rejection::Rejection;

/// Why arithmetic cannot go on.
pub enum Stop {
    Spent(Spent),
    TooLong,
    Rounds,
}

pub type Exact<T> = Result<T, Stop>;

impl From<Spent> for Stop {
    fn from(spent: Spent) -> Stop {
        Stop::Spent(spent)
    }
}

impl Stop {
    /// For the rule at some place in the text.
    #[cold]
    pub fn at(self, at: u32, program: &Program) -> Rejection {
        match self {
            Stop::Spent(spent) => spent.into(),
            Stop::TooLong => Rejection::Overflow(program.texts.locate(at)),
            Stop::Rounds => Rejection::Rounds(program.texts.locate(at)),
        }
    }
}

/// C2b. No number that a join computes is too long: past 64 bits in a program of integers, and past
/// 28 digits in any other.
#[inline]
pub fn c2b_no_overflow(units: Option<i128>, places: u32, numbers: Numbers) -> Exact<Number> {
    let number = units.and_then(|units| Number::new(units, places));
    let fits = |number: &Number| numbers != Numbers::Integers || number.integer().is_some();
    number.filter(fits).ok_or(Stop::TooLong)
}

fn held(units: Option<i128>, places: u32) -> Exact<Number> {
    c2b_no_overflow(units, places, Numbers::Exact)
}

fn shifted(units: i128, places: u32) -> Option<i128> {
    match units {
        0 => Some(0),
        _ => units.checked_mul(10i128.checked_pow(places)?),
    }
}

/// In units of the last of some places, which are no fewer than its own.
#[inline]
pub fn in_places(number: Number, places: u32) -> Option<i128> {
    shifted(number.units(), places - number.places())
}

/// The same for any places, rounded down. What is too large to hold passes every sum.
pub fn floor_in_places(number: Number, places: u32) -> i128 {
    const VAST: i128 = 3 << 125;
    match number.places().checked_sub(places) {
        Some(more) => number.units().div_euclid(10i128.pow(more)),
        None => in_places(number, places)
            .unwrap_or(number.units().signum() * VAST)
            .clamp(-VAST, VAST),
    }
}

pub fn negate(number: Number) -> Number {
    Number::new(-number.units(), number.places()).expect("it has as many digits")
}

pub fn add(left: Number, right: Number) -> Exact<Number> {
    let places = left.places().max(right.places());
    let sum = || in_places(left, places)?.checked_add(in_places(right, places)?);
    held(sum(), places)
}

pub fn multiply(left: Number, right: Number, budget: &Budget) -> Exact<Number> {
    let mut factors = [left.units(), right.units()];
    let mut places = left.places() + right.places();
    // The zeros at the end of the product go first, so that one which fits does not overflow.
    loop {
        budget.turn()?;
        let multiple_of = |divisor| match factors.map(|own| own % divisor) {
            [0, _] => Some(0),
            [_, rest] => (rest == 0).then_some(1),
        };
        let (1.., Some(even), Some(fives)) = (places, multiple_of(2), multiple_of(5)) else {
            return held(factors[0].checked_mul(factors[1]), places);
        };
        factors[even] /= 2;
        factors[fives] /= 5;
        places -= 1;
    }
}

pub fn power(base: Number, exponent: u32, budget: &Budget) -> Exact<Number> {
    let mut product = Number::from(1);
    for _ in budget.over(0..exponent)? {
        product = multiply(product, base, budget)?;
    }
    Ok(product)
}

/// It has the sign of the dividend. The divisor is not 0.
pub fn remainder(dividend: Number, divisor: Number, budget: &Budget) -> Exact<Number> {
    let places = dividend.places().max(divisor.places());
    let Some(divisor) = in_places(divisor, places) else {
        return Ok(dividend);
    };
    let mut rest = dividend.units() % divisor;
    for _ in budget.over(dividend.places()..places)? {
        rest = rest * 10 % divisor;
    }
    held(Some(rest), places)
}

/// The quotient in units of ten to the power of minus `places`, rounded toward 0, unless that
/// overflows. The divisor is not 0.
fn long_division(
    dividend: Number,
    divisor: Number,
    places: i64,
    budget: &Budget,
) -> Exact<Option<i128>> {
    let shift = places + i64::from(divisor.places()) - i64::from(dividend.places());
    let mut quotient = Some(dividend.units() / divisor.units());
    let mut rest = dividend.units() % divisor.units();
    for _ in budget.over(0..u32::try_from(shift).unwrap_or(0))? {
        let digit = rest * 10 / divisor.units();
        quotient = quotient.and_then(|own| own.checked_mul(10)?.checked_add(digit));
        rest = rest * 10 % divisor.units();
    }
    for _ in budget.over(0..u32::try_from(-shift).unwrap_or(0))? {
        quotient = quotient.map(|own| own / 10);
    }
    Ok(quotient)
}

/// Rounded toward 0. The divisor is not 0.
pub fn whole_quotient(dividend: Number, divisor: Number, budget: &Budget) -> Exact<Number> {
    held(long_division(dividend, divisor, 0, budget)?, 0)
}

/// The number that gives the dividend when it is multiplied by the divisor, if there is one.
pub fn solve(dividend: Number, divisor: Number, budget: &Budget) -> Exact<Option<Number>> {
    for places in budget.over(0..MAX_DIGITS + 1)? {
        let units = long_division(dividend, divisor, places.into(), budget)?;
        if let Ok(factor) = held(units, places) {
            match multiply(factor, divisor, budget) {
                Ok(product) if product == dividend => return Ok(Some(factor)),
                Err(Stop::Spent(spent)) => return Err(spent.into()),
                _ => {}
            }
        }
    }
    Ok(None)
}

/// To some places, from −28 to 28, with a half away from 0. The divisor is not 0. With all its
/// places written out, the result must not be too long.
pub fn divide(dividend: Number, divisor: Number, places: i64, budget: &Budget) -> Exact<Number> {
    let finer = long_division(dividend, divisor, places + 1, budget)?;
    let rounded = finer.and_then(|own| Some(own.checked_add(5 * own.signum())? / 10));
    let units = held(rounded, 0)?.units();
    let distance = u32::try_from(places.abs()).expect("it is at most 28");
    match places {
        0.. => held(Some(units), distance),
        _ => held(shifted(units, distance), 0),
    }
}

pub fn floor(number: Number) -> Number {
    Number::new(floor_in_places(number, 0), 0).expect("it has no more digits")
}
