//! Dates as people write them, and moments as RFC 3339 does.

use disputa_cert_format::internal::Number;
use jiff::Timestamp;
use jiff::civil::Date;

use super::numbers::narrow_width;
use super::records::Fault;

/// Where the year, the month and the day stand, in the order of `DateOrder`.
const ORDERS: [[usize; 3]; 3] = [[2, 1, 0], [2, 0, 1], [0, 1, 2]];

/// In English, German, French, Spanish, Italian, Dutch and Portuguese.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio januari janeiro",
    "february februar février febrero febbraio februari fevereiro",
    "march märz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
];

const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLERS: [&str; 13] = [
    "st", "nd", "rd", "th", "er", "of", "de", "年", "月", "日", "년", "월", "일",
];

fn not_a_date() -> Fault {
    Fault::new(
        "is not a date",
        "write it as 2026-03-25, or in another usual way",
    )
}

/// Whether a word is one of some names, or at least three letters of one.
fn starts_one_of(word: &str, names: &str) -> bool {
    word.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(word))
}

fn month(word: &str) -> Option<usize> {
    let mut fitting = (1..=12).filter(|month| starts_one_of(word, MONTHS[month - 1]));
    fitting.next().filter(|_| fitting.next().is_none())
}

/// The runs of digits and of letters, but for those that say nothing more.
fn fields(text: &str) -> Option<Vec<&str>> {
    let mut fields = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|own: char| own.is_whitespace() || "-/.,".contains(own));
        let Some(first) = rest.chars().next() else {
            return Some(fields);
        };
        let is_alike = |own: char| match first.is_ascii_digit() {
            true => own.is_ascii_digit(),
            false => own.is_alphabetic(),
        };
        let (field, after) = rest.split_at(rest.find(|own| !is_alike(own)).unwrap_or(rest.len()));
        if field.is_empty() {
            return None;
        }
        fields.extend(
            (!FILLERS.contains(&field) && !starts_one_of(field, WEEKDAYS)).then_some(field),
        );
        rest = after;
    }
}

/// The text before any time of day. With a zone, the day depends on where one is.
fn without_time(text: &str) -> Result<&str, Fault> {
    let Some((before, after)) = text.split_once(':') else {
        return Ok(text);
    };
    let day = before.trim_end_matches(|own: char| own.is_ascii_digit());
    let zone = after.trim_start_matches(|own: char| own.is_ascii_digit() || ":.".contains(own));
    let is_midnight =
        !text[day.len()..text.len() - zone.len()].contains(|own| matches!(own, '1'..='9'));
    let is_offset = |zone: &str| {
        zone.chars()
            .all(|own| own.is_ascii_digit() || "+-:".contains(own))
    };
    match zone.trim() {
        "" | "am" | "pm" => {}
        zone if !matches!(zone, "z" | "utc" | "gmt") && !is_offset(zone) => {
            return Err(not_a_date());
        }
        _ if is_midnight => {}
        _ => {
            let remedy = "declare the column as a timestamp, or give the day alone";
            return Err(Fault::new(
                "is a moment, whose date depends on the zone",
                remedy,
            ));
        }
    }
    day.strip_suffix(['t', ' ']).ok_or_else(not_a_date)
}

/// What a cell is under each order. One that shows its own order is the same under all.
pub fn readings(cell: &str, first_year: Option<i16>) -> Result<[Option<Date>; 3], Fault> {
    let text: String = cell.to_lowercase().chars().map(narrow_width).collect();
    let fields = match fields(without_time(&text)?).ok_or_else(not_a_date)?[..] {
        [only]
            if only.len() == 8
                && only.is_ascii()
                && (only.starts_with("19") || only.starts_with('2')) =>
        {
            [&only[..4], &only[4..6], &only[6..]]
        }
        [only, ..] if only.len() == 5 && text.parse::<f64>().is_ok() => {
            let remedy = "give the column a date format in the spreadsheet, and save it again";
            return Err(Fault::new(
                "is not a date, though it may be a spreadsheet's count of days",
                remedy,
            ));
        }
        [one, two, three] => [one, two, three],
        _ => return Err(not_a_date()),
    };
    let has_whole_year = fields
        .iter()
        .any(|own| own.len() == 4 && own.parse::<u16>().is_ok());
    let has_month_name = fields.iter().any(|own| month(own).is_some());
    let read = |order: [usize; 3]| {
        let [year, month, day] = order.map(|place| fields[place]);
        let year = match (year.len(), year.parse::<i16>().ok()?) {
            (4, year @ 1..) => year,
            (2, year) if !has_whole_year => {
                let first = first_year.unwrap_or(2000);
                first.checked_add((year - first % 100).rem_euclid(100))?
            }
            _ => return None,
        };
        let short = |field: &str| field.parse::<i8>().ok().filter(|_| field.len() <= 2);
        let month = self::month(month).map(|own| own as i8).or(short(month))?;
        Date::new(year, month, short(day)?)
            .ok()
            .filter(|_| year >= 1)
    };
    let dates = ORDERS.map(read);
    let Some(first) = dates.into_iter().flatten().next() else {
        return Err(Fault::new("is no day of the calendar", "mend the cell"));
    };
    if !has_whole_year && first_year.is_none() {
        let remedy = "write all four, or say with --first-year where the hundred years start, as in --first-year 1950";
        return Err(Fault::new("has two digits for its year", remedy));
    }
    let shows_its_order = has_whole_year && (has_month_name || fields[0].len() == 4);
    Ok(if shows_its_order {
        [Some(first); 3]
    } else {
        dates
    })
}

/// `2026-03-25`, which most cells are.
#[inline]
pub fn iso(cell: &str) -> Option<Date> {
    let &[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = cell.as_bytes() else {
        return None;
    };
    let pair = |high: u8, low: u8| {
        (high.is_ascii_digit() && low.is_ascii_digit())
            .then(|| (10 * (high - b'0') + (low - b'0')) as i8)
    };
    let year = 100 * i16::from(pair(y1, y2)?) + i16::from(pair(y3, y4)?);
    Date::new(year, pair(m1, m2)?, pair(d1, d2)?)
        .ok()
        .filter(|_| year >= 1)
}

/// The seconds since 1970, with any fraction.
pub fn seconds(cell: &str) -> Result<Number, Fault> {
    let moment: Timestamp = cell.parse().map_err(|_| {
        Fault::new(
            "is not a moment with its zone",
            "write it as 2026-03-25T09:30:00Z, or as 2026-03-25T10:30:00+01:00",
        )
    })?;
    Ok(Number::new(moment.as_nanosecond(), 9).expect("it has at most 21 digits"))
}
