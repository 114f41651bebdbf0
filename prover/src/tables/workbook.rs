//! One sheet of an xlsx workbook, a row at a time.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::ops::ControlFlow;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use disputa_cert_format::internal::{Field, brief};

use super::archive::{self, damaged};
use super::header::{Header, SEARCHED, Search, folded};
use super::records::{Fault, MAX_ROW, Mark, Records, Visit, too_long};
use super::stored::Stored;

/// No sheet is wider.
const COLUMNS: usize = 1 << 14;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;
/// The cells that are not empty, by their places.
type Row = BTreeMap<usize, Stored>;

pub struct Workbook<'a> {
    book: Book<'a>,
    sheet: String,
    header: Header,
    header_row: Mark,
}

/// Visits the rows that are not empty.
fn each_row(
    book: &mut Book,
    sheet: &str,
    mut visit: impl FnMut(Mark, &Row) -> Result<ControlFlow<()>, Fault>,
) -> Result<(), Fault> {
    let is_1904 = book.has_1904_epoch();
    let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut mark, mut row, mut size) = (Mark(0), Row::new(), 0);
    loop {
        let cell = cells.next_cell_with_formula_metadata().map_err(damaged)?;
        let next = cell.as_ref().map(|cell| Mark(cell.pos.0.saturating_add(1)));
        if next != Some(mark) {
            if !row.is_empty() && visit(mark, &row)?.is_break() {
                return Ok(());
            }
            (row, size) = (Row::new(), 0);
        }
        let (Some(cell), Some(next)) = (cell, next) else {
            return Ok(());
        };
        let place = cell.pos.1 as usize;
        if next < mark || place >= COLUMNS || row.contains_key(&place) {
            return Err(damaged("its cells are out of order"));
        }
        mark = next;
        let stored = Stored::of(&cell.value, cell.formula.is_some(), is_1904);
        size += stored.text().len();
        if size > MAX_ROW {
            return Err(too_long().at(mark));
        }
        row.extend((!stored.text().is_empty()).then_some((place, stored)));
    }
}

fn find_header(
    book: &mut Book,
    sheet: &str,
    search: &mut Search,
) -> Result<Option<(Header, Mark)>, Fault> {
    let (mut found, mut searched) = (None, 0);
    each_row(book, sheet, |mark, row| {
        let width = row.keys().next_back().map_or(0, |last| last + 1);
        let cells = (0..width).map(|place| row.get(&place).map_or("", Stored::text).into());
        found = search
            .offer(cells.collect())
            .map_err(|fault| fault.at(mark))?
            .zip(Some(mark));
        searched += 1;
        Ok(match found.is_some() || searched == SEARCHED {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        })
    })?;
    Ok(found)
}

/// The sheet that was asked for, or the one with the table's name, or else all that are visible.
fn candidates(book: &Book, asked: Option<&str>, table: &str) -> Result<Vec<String>, Fault> {
    let sheets = || {
        book.sheets_metadata()
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    };
    let visible =
        || sheets().filter(|sheet| asked.is_some() || sheet.visible == SheetVisible::Visible);
    let name = folded(asked.unwrap_or(table));
    let names: Vec<String> = visible().map(|sheet| sheet.name.clone()).collect();
    match (names.iter().find(|own| folded(own) == name), asked) {
        (Some(own), _) => Ok(vec![own.clone()]),
        (None, None) => Ok(names),
        (None, Some(asked)) => Err(Fault::new(
            format!(
                "it has no sheet `{asked}`, but only `{}`",
                brief(names.join(" | "), 300)
            ),
            "name one of those with --sheet",
        )),
    }
}

impl<'a> Workbook<'a> {
    pub fn open(
        bytes: &'a [u8],
        asked: Option<&str>,
        table: &str,
        fields: &[Field],
    ) -> Result<Self, Fault> {
        archive::check(bytes)?;
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut search = Search::new(fields);
        let mut fitting = Vec::new();
        for sheet in candidates(&book, asked, table)? {
            fitting.extend(find_header(&mut book, &sheet, &mut search)?.zip(Some(sheet)));
        }
        if fitting.len() > 1 {
            let names: Vec<&str> = fitting.iter().map(|(_, sheet)| sheet.as_str()).collect();
            let problem = format!(
                "several sheets have the table's columns: `{}`",
                brief(names.join(" | "), 300)
            );
            return Err(Fault::new(problem, "choose one with --sheet"));
        }
        let ((header, header_row), sheet) = fitting.pop().ok_or_else(|| search.failure())?;
        Ok(Workbook {
            book,
            sheet,
            header,
            header_row,
        })
    }
}

impl Records for Workbook<'_> {
    fn each(&mut self, visit: &mut Visit) -> Result<(), Fault> {
        let empty = Stored::EMPTY;
        each_row(&mut self.book, &self.sheet, |mark, row| {
            let stored = |place| row.get(&place).unwrap_or(&empty);
            if mark > self.header_row {
                let repeated = self.header.check_not_repeated(|place| stored(place).text());
                repeated.map_err(|fault| fault.at(mark))?;
                let cells = self.header.places.iter().map(|&place| stored(place).cell());
                visit(mark, &Vec::from_iter(cells))?;
            }
            Ok(ControlFlow::Continue(()))
        })
    }
}
