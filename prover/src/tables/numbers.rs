//! Numbers as people write them: with currency signs, separators and either decimal mark.

use disputa_cert_format::internal::{MAX_DIGITS, Number};

/// In the order of `DecimalMark`.
pub const MARKS: [char; 2] = ['.', ','];

const SEPARATORS: [char; 8] = [',', '.', ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const MINUSES: [char; 3] = ['-', '−', '–'];

/// The longer of two that start alike comes first.
const CURRENCIES: &str = "US$ CA$ AU$ NZ$ HK$ A$ C$ R$ S$ $ € £ ¥ ￥ ₹ ₩ ₽ ₺ ₪ ₴ ₫ ₦ ₱ ฿ 円 元 zł Kč Ft kr. kr Fr. Rs. Rs \
    USD EUR GBP CHF JPY CNY CAD AUD NZD SEK NOK DKK PLN CZK HUF RON INR BRL MXN ZAR SGD HKD KRW TRY ILS AED";

/// A cell, without its sign and its currency.
pub struct Written {
    is_negative: bool,
    digits: String,
    pub exponent: Option<i32>,
    pub currency: Option<&'static str>,
}

/// Why some digits are no number.
#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    Spelling,
    TooLong,
}

/// The usual form of a full-width digit, letter or sign.
pub fn narrow_width(character: char) -> char {
    match character {
        '！'..='～' => char::from_u32(u32::from(character) - 0xfee0).unwrap_or(character),
        _ => character,
    }
}

impl Written {
    pub fn new(cell: &str) -> Written {
        let cell: String = cell.chars().map(narrow_width).collect();
        let (mut rest, mut sign, mut currency) = (cell.as_str(), None, None);
        // A sign may stand inside the currency or outside it.
        for _ in 0..2 {
            if sign.is_none()
                && let Some((is_negative, inner)) = signed(rest)
            {
                (sign, rest) = (Some(is_negative), inner.trim());
            }
            if currency.is_none()
                && let Some((name, inner)) = priced(rest)
            {
                (currency, rest) = (Some(name), inner.trim());
            }
        }
        let power = rest.split_once(['e', 'E']);
        let power =
            power.and_then(|(digits, exponent)| Some((digits, exponent.parse::<i16>().ok()?)));
        Written {
            is_negative: sign == Some(true),
            digits: power.map_or(rest, |(digits, _)| digits).into(),
            exponent: power.map(|(_, exponent)| exponent.into()),
            currency,
        }
    }

    /// A spreadsheet writes a number of 12 digits or more so, and drops the last of them.
    pub fn is_cut_short(&self) -> bool {
        let count = self.digits.bytes().filter(u8::is_ascii_digit).count();
        self.exponent
            .is_some_and(|exponent| exponent >= 11 && count <= exponent as usize)
    }

    /// Its value, if this is its decimal mark.
    pub fn under(&self, mark: char) -> Result<Number, Flaw> {
        let (whole, fraction) = match self.digits.split_once(mark) {
            Some((_, "")) => return Err(Flaw::Spelling),
            Some(("", fraction)) => ("0", fraction),
            parts => parts.unwrap_or((&self.digits, "0")),
        };
        let whole = ungrouped(whole)
            .filter(|_| is_digits(fraction))
            .ok_or(Flaw::Spelling)?;
        let digits = whole + fraction;
        let significant = digits.trim_end_matches('0');
        let zeros = digits.len() - significant.len();
        let shift = i64::from(self.exponent.unwrap_or(0)) + zeros as i64 - fraction.len() as i64;
        let value = || {
            let Some(units) = significant.parse::<i128>().ok() else {
                return significant.is_empty().then(|| 0.into());
            };
            let units = if self.is_negative { -units } else { units };
            match u32::try_from(shift) {
                Ok(shift) => Number::new(units.checked_mul(10i128.checked_pow(shift)?)?, 0),
                Err(_) => Number::new(
                    units,
                    u32::try_from(-shift)
                        .ok()
                        .filter(|&own| own <= MAX_DIGITS)?,
                ),
            }
        };
        value().ok_or(Flaw::TooLong)
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Accountants put a negative number in brackets, and some ledgers put the minus last.
fn signed(text: &str) -> Option<(bool, &str)> {
    let in_brackets = || text.strip_prefix('(')?.strip_suffix(')');
    let negative = text
        .strip_prefix(MINUSES)
        .or(text.strip_suffix(MINUSES))
        .or_else(in_brackets);
    negative
        .map(|rest| (true, rest))
        .or(text.strip_prefix('+').map(|rest| (false, rest)))
}

fn priced(text: &str) -> Option<(&'static str, &str)> {
    let is_digit = |own: char| own.is_ascii_digit();
    if text.starts_with(is_digit) && text.ends_with(is_digit) {
        return None;
    }
    let rest = |name| text.strip_prefix(name).or(text.strip_suffix(name));
    CURRENCIES
        .split(' ')
        .find_map(|name| Some((name, rest(name)?)))
}

/// The digits, if one separator parts them into threes, or as in India into twos and a last three.
fn ungrouped(whole: &str) -> Option<String> {
    let Some(separator) = whole.chars().find(|own| SEPARATORS.contains(own)) else {
        return is_digits(whole).then(|| whole.into());
    };
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else {
        return None;
    };
    let are_all = |length| first.len() <= length && middle.iter().all(|own| own.len() == length);
    let is_grouped = groups.iter().all(|group| is_digits(group))
        && !first.starts_with('0')
        && last.len() == 3
        && (are_all(3) || (separator == ',' && are_all(2)));
    is_grouped.then(|| groups.concat())
}

/// A number with only digits, any minus and any point, in its shortest form. Most cells are so.
#[inline]
pub fn plain(cell: &str) -> Option<&str> {
    let unsigned = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
    let whole = unsigned
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    if !(1..=18).contains(&whole) || unsigned.len() > MAX_DIGITS as usize || unsigned[0] == b'0' {
        return None;
    }
    match &unsigned[whole..] {
        [] => Some(cell),
        [b'.', fraction @ ..]
            if !fraction.is_empty() && fraction.iter().all(u8::is_ascii_digit) =>
        {
            let zeros = fraction
                .iter()
                .rev()
                .take_while(|&&digit| digit == b'0')
                .count();
            Some(&cell[..cell.len() - zeros - usize::from(zeros == fraction.len())])
        }
        _ => None,
    }
}
