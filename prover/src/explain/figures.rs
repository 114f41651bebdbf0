//! Amounts and dates as people write them.

use disputa_cert_format::internal::{Numbers, Program, TermId};

use super::spelling;
use crate::ground::date;

/// In a program of integers, a number may well be a name or a year, so it stays as it is.
pub fn figure(term: TermId, program: &Program) -> String {
    match (program.terms.get(term).number(), date(term, &program.terms)) {
        (Some(number), _) => amount(&number.to_string(), program),
        (_, Some(date)) => date.to_string(),
        _ => spelling::term(term, program),
    }
}

/// The digits of a number, with commas between the thousands, and with no places or at least two.
pub fn amount(digits: &str, program: &Program) -> String {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let sign = usize::from(whole.starts_with('-'));
    let may_be_a_year = whole.len() == 4 && fraction.is_empty();
    if program.numbers == Numbers::Integers || may_be_a_year {
        return digits.into();
    }
    let mut text = String::new();
    for (place, digit) in whole.char_indices() {
        text.extend((place > sign && (whole.len() - place) % 3 == 0).then_some(','));
        text.push(digit);
    }
    match fraction {
        "" => text,
        _ => format!("{text}.{fraction:0<2}"),
    }
}
