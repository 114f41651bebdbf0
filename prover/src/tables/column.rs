//! From the cells of one column to the terms of its type, as a source writes them.

use std::fmt::Write;

use disputa_cert_format::internal::{Field, Number, Sort, is_hidden, is_plain_name};
use jiff::civil::Date;
use unicode_normalization::UnicodeNormalization;

use super::convention::{Convention, Words};
use super::dates;
use super::file::TableFile;
use super::numbers::{self, Flaw, MARKS, Written};
use super::records::{Cell, Fault, Mark};

const DECIMAL_MARKS: Words<2> = Words {
    names: ["a decimal point", "a decimal comma"],
    flag: "--decimal-mark",
    values: ["point", "comma"],
};

const DATE_ORDERS: Words<3> = Words {
    names: ["the day first", "the month first", "the year first"],
    flag: "--date-order",
    values: ["dmy", "mdy", "ymd"],
};

pub struct Column<'a> {
    field: &'a Field,
    first_year: Option<i16>,
    marks: Convention<2>,
    orders: Convention<3>,
    currency: Option<&'static str>,
}

impl<'a> Column<'a> {
    pub fn new(field: &'a Field, file: &TableFile) -> Self {
        Column {
            field,
            first_year: file.first_year,
            marks: Convention::new(&DECIMAL_MARKS, file.decimal_mark.map(|own| own as usize)),
            orders: Convention::new(&DATE_ORDERS, file.date_order.map(|own| own as usize)),
            currency: None,
        }
    }

    /// To be called after the last row. Says whether the rows must be read again.
    pub fn settle(&mut self) -> Result<bool, Fault> {
        let both = self
            .marks
            .settle()
            .and_then(|own| Ok(own | self.orders.settle()?));
        both.map_err(|fault| fault.in_column(&self.field.name))
    }

    #[inline]
    pub fn write(&mut self, cell: Cell, mark: Mark, out: &mut String) -> Result<(), Fault> {
        let (Cell::Text(text) | Cell::Number(text) | Cell::Faulty(text, ..)) = cell;
        let written = match (cell, self.field.sort) {
            (Cell::Faulty(_, problem, remedy), _) => Err(Fault::new(problem, remedy)),
            (Cell::Text(""), _) if !self.field.is_optional => Err(Fault::new(
                "the cell is empty",
                "fill it in, or write ? after the column's type in #data",
            )),
            (Cell::Text(""), _) => {
                out.push_str("null");
                Ok(())
            }
            (_, Sort::Symbol | Sort::String) => {
                write_text(text, self.field.sort, out);
                Ok(())
            }
            (_, Sort::Integer | Sort::Decimal) => {
                self.write_number(text, matches!(cell, Cell::Number(_)), mark, out)
            }
            (_, Sort::Date) => self.date(text, mark).map(|date| write_date(date, out)),
            (_, Sort::Timestamp) => dates::seconds(text).map(|own| out.push_str(&own.to_string())),
        };
        written.map_err(|fault| fault.at(mark).in_column(&self.field.name).of_cell(text))
    }

    #[inline]
    fn write_number(
        &mut self,
        text: &str,
        is_stored: bool,
        mark: Mark,
        out: &mut String,
    ) -> Result<(), Fault> {
        let is_sure = |plain: &&str| {
            let has_point = || text.bytes().any(|byte| byte == b'.');
            let may_have_point = is_stored || self.marks.is_the_first();
            let fits = self.field.sort == Sort::Decimal || !plain.contains('.');
            fits && (may_have_point || !has_point())
        };
        match numbers::plain(text).filter(is_sure) {
            Some(plain) => out.push_str(plain),
            None => out.push_str(&self.number(text, is_stored, mark)?.to_string()),
        }
        Ok(())
    }

    fn number(&mut self, text: &str, is_stored: bool, mark: Mark) -> Result<Number, Fault> {
        let written = Written::new(text);
        let marks = if is_stored { ['.'; 2] } else { MARKS };
        let readings = marks.map(|mark| written.under(mark));
        let fits = |number: &Number| self.field.sort == Sort::Decimal || number.integer().is_some();
        let values = readings.map(|reading| reading.ok().filter(fits));
        if values == [None; 2] {
            return Err(no_number(text, readings));
        }
        if !is_stored && written.is_cut_short() {
            let remedy = "give the column a format that shows every digit, and save it again";
            return Err(Fault::new(
                "may have lost its last digits to a spreadsheet",
                remedy,
            ));
        }
        if let Some(own) = written.currency
            && let other = *self.currency.get_or_insert(own)
            && own != other
        {
            let problem = format!("is in {own}, and a cell above it is in {other}");
            return Err(Fault::new(problem, "give the currency a column of its own"));
        }
        self.marks.choose(values, mark, text)
    }

    #[inline]
    fn date(&mut self, text: &str, mark: Mark) -> Result<Date, Fault> {
        match dates::iso(text) {
            Some(date) => Ok(date),
            None => self
                .orders
                .choose(dates::readings(text, self.first_year)?, mark, text),
        }
    }
}

fn no_number(text: &str, readings: [Result<Number, Flaw>; 2]) -> Fault {
    if readings.iter().any(Result::is_ok) {
        Fault::new(
            "is not an integer of 64 bits",
            "declare the column as a decimal",
        )
    } else if readings.contains(&Err(Flaw::TooLong)) {
        Fault::new(
            "has more than 28 digits",
            "round it, or declare the column as a string",
        )
    } else if text.ends_with('%') {
        Fault::new(
            "could be that number, or a hundredth of it",
            "leave the % out",
        )
    } else {
        let remedy = "mend the cell; if it has no value, leave it empty, and write ? after the column's type";
        Fault::new("is not a number", remedy)
    }
}

#[inline]
fn write_date(date: Date, out: &mut String) {
    out.push_str("date(");
    for (part, end) in [
        (date.year(), ','),
        (date.month().into(), ','),
        (date.day().into(), ')'),
    ] {
        for unit in [1000, 100, 10, 1].into_iter().filter(|&unit| unit <= part) {
            out.push(char::from(b'0' + (part / unit % 10) as u8));
        }
        out.push(end);
    }
}

/// A source is read in NFC and with one kind of line end, so this is written so.
#[inline]
fn write_text(text: &str, sort: Sort, out: &mut String) {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    if sort == Sort::Symbol && text.bytes().all(is_word) && is_plain_name(text) {
        return out.push_str(text);
    }
    let quote = if sort == Sort::Symbol { '\'' } else { '"' };
    out.push(quote);
    if text
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && !b"\"'\\".contains(&byte))
    {
        out.push_str(text);
    } else {
        for character in text.replace("\r\n", "\n").replace('\r', "\n").nfc() {
            match character {
                _ if character == quote || character == '\\' => out.extend(['\\', character]),
                // After `\n`, an accent would join the n.
                _ if is_hidden(character) => {
                    write!(out, "\\u{{{:x}}}", u32::from(character)).expect("it is in memory")
                }
                _ => out.push(character),
            }
        }
    }
    out.push(quote);
}
