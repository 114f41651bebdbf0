//! A sum of numbers, which no group of tuples can overflow.

use std::fmt;
use std::ops::{Add, Neg};

use disputa_cert_format::internal::{MAX_DIGITS, Number, decimal};

/// In the units of a fraction.
const ONE: i128 = 10i128.pow(MAX_DIGITS);

/// Its floor, and what it has above that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sum {
    floor: i128,
    fraction: i128,
}

impl From<Number> for Sum {
    #[inline]
    fn from(number: Number) -> Sum {
        let (units, places) = (number.units(), number.places());
        let (floor, rest) = match (i64::try_from(units), 10i64.checked_pow(places)) {
            _ if places == 0 => (units, 0),
            // Far quicker than in 128 bits.
            (Ok(units), Some(one)) => (units.div_euclid(one).into(), units.rem_euclid(one).into()),
            _ => (
                units.div_euclid(10i128.pow(places)),
                units.rem_euclid(10i128.pow(places)),
            ),
        };
        let fraction = match rest {
            0 => 0,
            _ => rest * 10i128.pow(MAX_DIGITS - places),
        };
        Sum { floor, fraction }
    }
}

impl Add for Sum {
    type Output = Sum;

    #[inline]
    fn add(self, other: Sum) -> Sum {
        let fraction = self.fraction + other.fraction;
        let carries = fraction >= ONE;
        Sum {
            floor: self.floor + other.floor + i128::from(carries),
            fraction: if carries { fraction - ONE } else { fraction },
        }
    }
}

impl Neg for Sum {
    type Output = Sum;

    fn neg(self) -> Sum {
        let borrows = self.fraction > 0;
        Sum {
            floor: -self.floor - i128::from(borrows),
            fraction: if borrows { ONE - self.fraction } else { 0 },
        }
    }
}

impl Sum {
    /// In units of the last of some places, rounded down. `None` if that overflows.
    pub fn in_places(self, places: u32) -> Option<i128> {
        let whole = self.floor.checked_mul(10i128.pow(places))?;
        whole.checked_add(self.fraction / 10i128.pow(MAX_DIGITS - places))
    }

    /// `None` if it is too long.
    pub fn number(self) -> Option<Number> {
        let is_enough = |&places: &u32| self.fraction % 10i128.pow(MAX_DIGITS - places) == 0;
        let places = (0..MAX_DIGITS).find(is_enough).unwrap_or(MAX_DIGITS);
        Number::new(self.in_places(places)?, places)
    }
}

impl fmt::Display for Sum {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.floor < 0 {
            return write!(out, "-{}", -*self);
        }
        let fraction = decimal(self.fraction, MAX_DIGITS).to_string();
        write!(out, "{}{}", self.floor, &fraction[1..])
    }
}
