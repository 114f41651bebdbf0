//! CSV and TSV, with whichever delimiter makes a header of some row.

use std::borrow::Cow;

use csv::{Reader, ReaderBuilder, StringRecord};
use disputa_cert_format::internal::{Field, Sort, narrow};

use super::header::{Header, SEARCHED, Search, trimmed};
use super::quotes::tidy;
use super::records::{
    Cell, Fault, MAX_ROW, Mark, Records, Visit, check_lines, line_after, too_long,
};

pub struct Delimited<'a> {
    /// From the header on.
    text: Cow<'a, str>,
    lines_above: usize,
    delimiter: u8,
    header: Header,
}

fn reader(text: &str, delimiter: u8) -> Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    builder
        .buffer_capacity(1 << 16)
        .from_reader(text.as_bytes())
}

fn next(reader: &mut Reader<&[u8]>, record: &mut StringRecord) -> bool {
    reader.read_record(record).expect("it is text, in memory")
}

/// The first record of a text, with no quotes left on its cells.
fn first_record(text: &str, delimiter: u8) -> Vec<String> {
    let mut record = StringRecord::new();
    next(&mut reader(text, delimiter), &mut record);
    let bare = |cell| {
        let cell = trimmed(cell);
        let inner = || cell.strip_prefix('"')?.strip_suffix('"');
        trimmed(inner().unwrap_or(cell)).to_owned()
    };
    record.iter().map(bare).collect()
}

/// The likeliest first. With one column nothing shows the delimiter, and a comma in a number is none.
fn delimiters(is_tsv: bool, fields: &[Field]) -> [u8; 4] {
    match fields {
        _ if is_tsv => *b"\t,;|",
        [only] if matches!(only.sort, Sort::Integer | Sort::Decimal) => *b";,\t|",
        _ => *b",;\t|",
    }
}

impl<'a> Delimited<'a> {
    pub fn open(text: &'a str, is_tsv: bool, fields: &[Field]) -> Result<Self, Fault> {
        check_lines(text.as_bytes())?;
        let mut search = Search::new(fields);
        // Line by line, so that a stray quote in a title hides nothing.
        let lines = text.split_inclusive(['\n', '\r']);
        let starts = lines.scan(0, |end, line| {
            Some((std::mem::replace(end, *end + line.len()), line))
        });
        for (start, _) in starts
            .filter(|(_, line)| !line.trim().is_empty())
            .take(SEARCHED)
        {
            let lines_above = line_after(&text.as_bytes()[..start]) - 1;
            let opening = (0..=MAX_ROW)
                .rev()
                .find_map(|end| text.get(start..text.len().min(start + end)));
            for delimiter in delimiters(is_tsv, fields) {
                let offered = search.offer(first_record(opening.unwrap_or_default(), delimiter));
                if let Some(header) = offered.map_err(|fault| fault.in_row(lines_above + 1))? {
                    return Ok(Delimited {
                        text: tidy(&text[start..], delimiter.into())
                            .map_err(|fault| fault.below(lines_above))?,
                        lines_above,
                        delimiter,
                        header,
                    });
                }
            }
        }
        Err(search.failure())
    }

    /// How many cells each row must have, given the first. Some writers end each row with a
    /// delimiter, and not the header, or the other way round.
    fn width(&self, first: &StringRecord) -> usize {
        let named = &self.header.cells;
        let is_blank = |place| {
            let own = first.get(place).map(trimmed);
            own.or(named.get(place).map(String::as_str)) == Some("")
        };
        let is_alike = (first.len().min(named.len())..first.len().max(named.len())).all(is_blank);
        if is_alike { first.len() } else { named.len() }
    }

    fn check_width(&self, record: &StringRecord, width: usize) -> Result<(), Fault> {
        let mut beyond = record.iter().skip(self.header.cells.len());
        if record.len() == width && beyond.all(|cell| trimmed(cell).is_empty()) {
            return Ok(());
        }
        let named = self.header.cells.len();
        let problem = match record.len() {
            1 => format!("the row has 1 cell, and the header has {named}"),
            own if own == named => format!("the row has {own} cells, and those above have {width}"),
            own => format!("the row has {own} cells, and the header has {named}"),
        };
        let remedy = format!(
            "give each row a cell for each column, and put a cell with a {:?} in double quotes",
            char::from(self.delimiter)
        );
        Err(Fault::new(problem, remedy))
    }
}

impl Records for Delimited<'_> {
    fn each(&mut self, visit: &mut Visit) -> Result<(), Fault> {
        let mut reader = reader(&self.text, self.delimiter);
        let mut record = StringRecord::new();
        let mut width = None;
        let mut spare: Vec<Cell> = Vec::new();
        next(&mut reader, &mut record);
        while next(&mut reader, &mut record) {
            let mark = Mark(narrow(
                record.position().map_or(0, |own| own.byte() as usize),
            ));
            if record.iter().all(|cell| trimmed(cell).is_empty()) {
                continue;
            }
            if record.as_slice().len() > MAX_ROW {
                return Err(too_long().at(mark));
            }
            let width = *width.get_or_insert_with(|| self.width(&record));
            self.check_width(&record, width)
                .map_err(|fault| fault.at(mark))?;
            let cell = |place| trimmed(&record[place]);
            self.header
                .check_not_repeated(cell)
                .map_err(|fault| fault.at(mark))?;
            let mut cells = Cell::emptied(spare);
            cells.extend(
                self.header
                    .places
                    .iter()
                    .map(|&place| Cell::Text(cell(place))),
            );
            visit(mark, &cells)?;
            spare = Cell::emptied(cells);
        }
        Ok(())
    }

    /// A record's place is before any empty lines above it.
    fn row(&self, mark: Mark) -> usize {
        let rest = self.text[mark.0 as usize..].trim_start_matches(['\n', '\r']);
        self.lines_above + line_after(&self.text.as_bytes()[..self.text.len() - rest.len()])
    }
}
