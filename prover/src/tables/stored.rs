//! What a cell of a workbook stores, as the text that its author sees.

use calamine::DataRef;
use jiff::Span;
use jiff::civil::date;

use super::header::trimmed;
use super::records::Cell;

/// A spreadsheet shows so many digits, and a float holds any number of so many exactly.
const SHOWN_DIGITS: usize = 15;

#[derive(Clone)]
pub enum Stored {
    Text(String),
    Number(String),
    Faulty(String, &'static str, &'static str),
}

impl Stored {
    pub const EMPTY: Stored = Stored::Text(String::new());

    pub fn of(value: &DataRef, is_formula: bool, is_1904: bool) -> Stored {
        match value {
            DataRef::Empty if is_formula => Stored::Faulty(
                "=…".into(),
                "is a formula with no saved value",
                "open the workbook in a spreadsheet, and save it again",
            ),
            DataRef::Empty => Stored::EMPTY,
            DataRef::Int(integer) => Stored::Number(integer.to_string()),
            DataRef::Float(float) => number(*float),
            DataRef::SharedString(text) => Stored::Text(trimmed(text).into()),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                Stored::Text(trimmed(text).into())
            }
            DataRef::Bool(truth) => Stored::Text(truth.to_string()),
            DataRef::DateTime(own) => {
                match moment(own.as_f64(), is_1904).filter(|_| own.is_datetime()) {
                    Some(text) => Stored::Text(text),
                    None => Stored::Faulty(
                        own.as_f64().to_string(),
                        "is shown as a time, a duration, or a day on which spreadsheets differ",
                        "store it as text",
                    ),
                }
            }
            DataRef::Error(error) => Stored::Faulty(
                error.to_string(),
                "is a spreadsheet's error",
                "mend the formula",
            ),
        }
    }

    pub fn text(&self) -> &str {
        let (Stored::Text(text) | Stored::Number(text) | Stored::Faulty(text, ..)) = self;
        text
    }

    pub fn cell(&self) -> Cell<'_> {
        match self {
            Stored::Text(text) => Cell::Text(text),
            Stored::Number(text) => Cell::Number(text),
            Stored::Faulty(text, problem, remedy) => Cell::Faulty(text, problem, remedy),
        }
    }
}

fn digits(float: f64) -> usize {
    let text = format!("{float:e}");
    text.bytes()
        .take_while(|&byte| byte != b'e')
        .filter(u8::is_ascii_digit)
        .count()
}

/// The shortest decimal that gives this float is the one that was typed. A formula can leave an
/// error in the last bits, as in 0.30000000000000004, which the sheet does not show.
fn number(float: f64) -> Stored {
    let shown: f64 = format!("{float:.*e}", SHOWN_DIGITS - 1)
        .parse()
        .unwrap_or(float);
    let is_whole = float.fract() == 0.0;
    let is_sure = digits(float) <= SHOWN_DIGITS || (!is_whole && digits(shown) <= SHOWN_DIGITS - 3);
    if is_sure && float.abs() < 1e15 {
        return Stored::Number(shown.to_string());
    }
    Stored::Faulty(
        float.to_string(),
        "has more than the 15 digits that a workbook keeps",
        "round it with ROUND, or store it as text",
    )
}

/// Excel counts a 29th of February in 1900 and others do not, so they agree only from March on.
fn moment(serial: f64, is_1904: bool) -> Option<String> {
    let (epoch, first) = match is_1904 {
        true => (date(1904, 1, 1), 1.0),
        false => (date(1899, 12, 30), 61.0),
    };
    let milliseconds = (serial >= first).then(|| (serial * 86_400_000.0).round() as i64)?;
    let span = Span::new().try_milliseconds(milliseconds).ok()?;
    let moment = epoch.at(0, 0, 0, 0).checked_add(span).ok()?;
    Some(moment.to_string().trim_end_matches("T00:00:00").into())
}
