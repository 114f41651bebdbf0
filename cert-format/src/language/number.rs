//! Exact decimal numbers: their one form, their order and their text. Each tool has its own
//! arithmetic.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};

use super::display::Shown;

/// The most digits of a number, and the most places.
pub const MAX_DIGITS: u32 = 28;

/// Which numbers a program has. Each kind is wider than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Numbers {
    /// Integers of 64 bits, and no others.
    #[default]
    Integers,
    /// Decimals can arise, but `/` on whole numbers is still clingo's.
    Mixed,
    /// It has a decimal, so nothing rounds unasked.
    Exact,
}

/// `units` over ten to the power of `places`, with as few places as it takes.
// Packed, so that a term is no larger for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Number {
    units: i128,
    places: u32,
}

impl Number {
    /// `None` if it is too long to hold.
    #[inline]
    pub fn new(mut units: i128, mut places: u32) -> Option<Number> {
        // A remainder is far quicker in 64 bits.
        let ends_in_zero = |units: i128| {
            i64::try_from(units).map_or_else(|_| units % 10 == 0, |own| own % 10 == 0)
        };
        while places > 0 && ends_in_zero(units) {
            units /= 10;
            places -= 1;
        }
        let fits = units.unsigned_abs() < 10u128.pow(MAX_DIGITS) && places <= MAX_DIGITS;
        fits.then_some(Number { units, places })
    }

    /// Digits, with any minus before them and any point among them.
    pub fn parse(text: &str) -> Option<Number> {
        let unsigned = text.strip_prefix('-');
        let digits = unsigned.unwrap_or(text);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
        if whole.is_empty() || fraction.is_empty() {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let mut units = 0i128;
        for byte in whole.bytes().chain(fraction.bytes()) {
            if !byte.is_ascii_digit() || units >= 10i128.pow(MAX_DIGITS) {
                return None;
            }
            units = 10 * units + i128::from(byte - b'0');
        }
        let units = if unsigned.is_some() { -units } else { units };
        Number::new(units, u32::try_from(fraction.len()).ok()?)
    }

    pub fn units(self) -> i128 {
        self.units
    }

    pub fn places(self) -> u32 {
        self.places
    }

    /// The same, if it is whole and has 64 bits.
    #[inline]
    pub fn integer(self) -> Option<i64> {
        i64::try_from(self.units).ok().filter(|_| self.places == 0)
    }

    /// Its floor, and what it has above that in units of the last place that there can be.
    fn parts(self) -> (i128, i128) {
        let one = 10i128.pow(self.places);
        let above = self.units.rem_euclid(one) * 10i128.pow(MAX_DIGITS - self.places);
        (self.units.div_euclid(one), above)
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Number {
        Number {
            units: integer.into(),
            places: 0,
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        self.parts().cmp(&other.parts())
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// So many units of the last of some places, with no 0 at the end of a fraction.
pub fn decimal(units: i128, places: u32) -> impl Display {
    Shown(move |out| {
        let places = places as usize;
        let digits = format!("{:01$}", units.unsigned_abs(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let fraction = fraction.trim_end_matches('0');
        let sign = if units < 0 { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        write!(out, "{sign}{whole}{point}{fraction}")
    })
}

impl Display for Number {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        decimal(self.units, self.places).fmt(out)
    }
}
