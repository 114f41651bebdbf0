//! Dates, which the language reads as arithmetic.

use std::ops::Range;

use disputa_cert_format::internal::{Program, narrow};

use super::note::{Note, Reading};
use super::tokens::tokens;

const SEPARATORS: [char; 3] = ['-', '/', '\\'];

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// No field of a date is longer than `september`.
const LONGEST_FIELD: usize = 9;

/// One note for a source is enough, as a table of facts has a date in every row.
pub fn read_as_arithmetic(reading: &Reading) -> Vec<Note> {
    let sources = reading.program.texts.parts.iter();
    sources
        .filter_map(|(_, source)| first_in(source, reading.program))
        .collect()
}

/// Whether a date stands anywhere in a line.
pub fn has_date(line: &str) -> bool {
    last_start(line).is_some()
}

fn first_in(source: &Range<u32>, program: &Program) -> Option<Note> {
    // To find a separator is far quicker than to read the tokens.
    let last = source.start + narrow(last_start(program.texts.get(source.clone()))?);
    tokens(program, source.clone())
        .take_while(|token| token.at <= last)
        .find_map(|token| Some(Date::at(program.texts.get(token.at..source.end))?.note(token.at)))
}

/// Where the last date starts, though it may be in a comment or a string.
fn last_start(text: &str) -> Option<usize> {
    let start_of_field = |end: usize| {
        let before = text.as_bytes()[..end].iter().rev();
        end - field_length(before)
    };
    let last_with = |separator| {
        let ends = text.rmatch_indices(separator).map(|(end, _)| end);
        ends.map(start_of_field)
            .find(|&start| Date::at(&text[start..]).is_some())
    };
    SEPARATORS.into_iter().filter_map(last_with).max()
}

/// One more than the longest, for a word that is too long to be a field.
fn field_length<'a>(bytes: impl Iterator<Item = &'a u8>) -> usize {
    let word = bytes.take_while(|byte| byte.is_ascii_alphanumeric());
    word.take(LONGEST_FIELD + 1).count()
}

struct Date<'a> {
    written: &'a str,
    separator: char,
}

impl<'a> Date<'a> {
    /// The date that a text starts with.
    fn at(text: &'a str) -> Option<Date<'a>> {
        let field = |text: &'a str| text.split_at(field_length(text.as_bytes().iter()));
        let (first, rest) = field(text);
        let separator = rest.chars().next().filter(|own| SEPARATORS.contains(own))?;
        let (second, rest) = field(&rest[1..]);
        let (is_date, rest) = match rest.strip_prefix(separator).map(field) {
            Some((third, rest)) => (is_whole_date([first, second, third], separator), rest),
            None => (is_month_of_year([first, second], separator), rest),
        };
        is_date.then(|| Date {
            written: &text[..text.len() - rest.len()],
            separator,
        })
    }

    fn note(&self, at: u32) -> Note {
        let written = self.written;
        let operation = match self.separator {
            '-' => "a subtraction",
            '/' => "a division",
            _ => "a remainder",
        };
        let value = self
            .value()
            .map_or("no value".into(), |value| format!("the value {value}"));
        Note {
            span: at..at + narrow(written.len()),
            message: format!("{written} looks like a date, but is {operation}, with {value}"),
            remedy: format!(
                "write a date as {} or {written:?}, and {operation} with spaces",
                self.as_a_term()
            ),
        }
    }

    fn value(&self) -> Option<i64> {
        let mut fields = self.written.split(self.separator);
        let first: i64 = fields.next()?.parse().ok()?;
        fields.try_fold(first, |left, field| {
            let right = field.parse().ok()?;
            match self.separator {
                '-' => left.checked_sub(right),
                '/' => left.checked_div(right),
                _ => left.checked_rem(right),
            }
        })
    }

    /// Only where the year comes first is it plain which field is the month.
    fn as_a_term(&self) -> String {
        let fields: Vec<&str> = self.written.split(self.separator).collect();
        match fields[..] {
            [year, month, day] if digits(year) == 4 && is_number_to(12, month) => {
                let [month, day] = [month, day].map(|own| own.trim_start_matches('0'));
                format!("date({year},{month},{day})")
            }
            _ => "date(Year,Month,Day)".into(),
        }
    }
}

fn is_whole_date(fields: [&str; 3], separator: char) -> bool {
    let is_iso = separator == '-' && fields.map(digits) == [4, 2, 2];
    is_iso || has_year_first(fields) || has_year_last(fields, separator)
}

fn has_year_first([year, one, other]: [&str; 3]) -> bool {
    let is_plain = is_no_operand(one) || is_no_operand(other);
    match digits(year) {
        4 => (is_plain || is_likely_year(year)) && are_day_and_month(one, other),
        2 => is_plain && is_month(one) && is_day(other),
        _ => false,
    }
}

fn has_year_last([one, other, year]: [&str; 3], separator: char) -> bool {
    let is_year = match digits(year) {
        // Nobody divides a number under 32 by so large a one, or takes that from it.
        4 => true,
        2 => {
            [one, other, year].into_iter().any(is_no_operand)
                || separator == '/'
                || digits(one) == 2 && digits(other) == 2
        }
        _ => false,
    };
    is_year && are_day_and_month(one, other)
}

/// Nobody writes arithmetic with a leading zero or with the name of a month.
fn is_no_operand(field: &str) -> bool {
    field.starts_with('0') || is_month_name(field)
}

fn are_day_and_month(one: &str, other: &str) -> bool {
    is_month(one) && is_day(other) || is_day(one) && is_month(other)
}

/// `2026-09` and `12/2026`, but not `2026-12`, which may be meant.
fn is_month_of_year([first, second]: [&str; 2], separator: char) -> bool {
    let is_padded_month = |field: &str| field.starts_with('0') && is_month(field);
    is_likely_year(first) && is_padded_month(second)
        || is_likely_year(second) && is_month(first) && (separator == '/' || is_padded_month(first))
}

/// How many digits a number has, or 0 for a word.
fn digits(field: &str) -> usize {
    if field.bytes().all(|byte| byte.is_ascii_digit()) {
        field.len()
    } else {
        0
    }
}

/// 9999 stands for "never" in many tables.
fn is_likely_year(field: &str) -> bool {
    digits(field) == 4 && matches!(field.parse(), Ok(1583..=2199 | 9999))
}

fn is_number_to(last: u8, field: &str) -> bool {
    field.len() <= 2 && field.parse().is_ok_and(|own| (1..=last).contains(&own))
}

fn is_day(field: &str) -> bool {
    is_number_to(31, field)
}

fn is_month(field: &str) -> bool {
    is_number_to(12, field) || is_month_name(field)
}

fn is_month_name(field: &str) -> bool {
    field.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(field))
}
