//! From the files of one table to its rows, as lines of a source.

use std::borrow::Cow;

use disputa_cert_format::internal::{Escaped, Field, Place, brief, narrow};

use super::column::Column;
use super::delimited::Delimited;
use super::encoding::decode;
use super::file::{MAX_FILE, TableFile};
use super::json::Json;
use super::lines::{Lines, Origin};
use super::records::{Cell, Fault, Mark, Records};
use super::totals;
use super::workbook::Workbook;
use crate::error::Warning;
use crate::progress::Progress;
use crate::table_error::TableError;

/// The most that the rows of all tables may come to, as a source.
const MAX_FACTS: usize = 1000 << 20;
/// More warnings than these about one table help nobody.
const MOST: usize = 20;

pub struct Load<'a> {
    /// The table's name, as a source writes it.
    pub name: &'a str,
    pub fields: &'a [Field],
    pub progress: &'a Progress,
}

/// The text of a file, or nothing for a workbook.
fn text(file: &TableFile) -> Result<Option<Cow<'_, str>>, Fault> {
    if file.bytes.len() > MAX_FILE {
        return Err(Fault::new(
            "it passes the limit of 512 MiB",
            "leave out the columns that no rule reads",
        ));
    }
    match (&*file.extension(), &file.bytes[..]) {
        ("xls" | "ods", _) | (_, [0xd0, 0xcf, 0x11, 0xe0, ..]) => Err(Fault::new(
            "it is an xls or ods workbook, or one with a password",
            "save it as xlsx with no password, or as CSV",
        )),
        ("xlsx" | "xlsm", _) | (_, [b'P', b'K', 3, 4, ..]) => Ok(None),
        _ => decode(&file.bytes, file.encoding.as_deref()).map(Some),
    }
}

fn warning(file: &TableFile, row: usize, text: String, message: String, remedy: &str) -> Warning {
    Warning {
        place: Place {
            source: file.name.clone(),
            line: row,
            column: 1,
            width: text.chars().count(),
            line_text: text,
        },
        message: Escaped(&message).to_string(),
        remedy: remedy.into(),
    }
}

impl Load<'_> {
    /// Adds the rows to `out`.
    pub fn run(
        &self,
        files: &[&TableFile],
        out: &mut String,
    ) -> Result<Vec<Warning>, Box<TableError>> {
        let texts = files
            .iter()
            .map(|file| text(file).map_err(|fault| fault.in_file(&file.name)));
        let texts: Vec<_> = texts.collect::<Result<_, _>>()?;
        let mut lines = Lines::default();
        let mut opened = Vec::new();
        let mut warnings = Vec::new();
        for (number, (file, text)) in files.iter().zip(&texts).enumerate() {
            let place = |fault: Fault, row: &dyn Fn(Mark) -> usize| match fault.mark {
                Some(mark) => fault.in_row(row(mark)).in_file(&file.name),
                None => fault.in_file(&file.name),
            };
            let opening = self.open(file, text.as_deref());
            let mut records = opening.map_err(|fault| place(fault, &|mark| mark.0 as usize))?;
            self.read(&mut *records, file, narrow(number), &mut lines, out)
                .map_err(|fault| place(fault, &|mark| records.row(mark)))?;
            for field in records
                .unseen()
                .into_iter()
                .map(|column| &self.fields[column])
            {
                let message = format!(
                    "no row has the key `{}`, so it is always null",
                    brief(&field.name, 60)
                );
                warnings.push(warning(
                    file,
                    1,
                    String::new(),
                    message,
                    "check its spelling in #data",
                ));
            }
            opened.push(records);
        }
        for repeat in lines.finish(out, MOST) {
            let [(first_file, first), (file, row)] = [repeat.first, repeat.again].map(|origin| {
                (
                    files[origin.file as usize],
                    opened[origin.file as usize].row(origin.mark),
                )
            });
            let message = format!(
                "row {row} of {} is the same as row {first} of {}, so a count or a sum has it once",
                file.name, first_file.name
            );
            let remedy = "take one out, or declare a column that tells them apart";
            warnings.push(warning(file, row, repeat.text, message, remedy));
        }
        Ok(warnings)
    }

    fn open<'f>(
        &'f self,
        file: &'f TableFile,
        text: Option<&'f str>,
    ) -> Result<Box<dyn Records + 'f>, Fault> {
        let Some(text) = text else {
            let sheet = file.sheet.as_deref();
            return Ok(Box::new(Workbook::open(
                &file.bytes,
                sheet,
                file.table_name(),
                self.fields,
            )?));
        };
        let extension = file.extension();
        let is_json = match &*extension {
            "json" | "jsonl" | "ndjson" => true,
            "csv" | "tsv" | "tab" => false,
            _ => text.trim_start().starts_with(['[', '{']),
        };
        Ok(match is_json {
            true => Box::new(Json::open(text, self.fields)?),
            false => Box::new(Delimited::open(
                text,
                matches!(&*extension, "tsv" | "tab"),
                self.fields,
            )?),
        })
    }

    /// A cell can settle how those above it are read, and the rows are then read a second time.
    fn read(
        &self,
        records: &mut dyn Records,
        file: &TableFile,
        number: u32,
        lines: &mut Lines,
        out: &mut String,
    ) -> Result<(), Fault> {
        let mut columns: Vec<Column> = self
            .fields
            .iter()
            .map(|field| Column::new(field, file))
            .collect();
        let (start, count) = (out.len(), lines.count());
        out.reserve(file.bytes.len() + file.bytes.len() / 2);
        loop {
            let mut labelled = None;
            records.each(&mut |mark, cells| {
                labelled = totals::has_label(cells).then_some(mark);
                self.write_row(
                    cells,
                    &mut columns,
                    Origin { file: number, mark },
                    lines,
                    out,
                )
            })?;
            let mut is_stale = false;
            for column in &mut columns {
                is_stale |= column.settle()?;
            }
            if !is_stale {
                let rows = out[start..]
                    .lines()
                    .map(|line| totals::cells(&line[self.name.len()..]));
                return labelled.map_or(Ok(()), |mark| totals::check(rows, self.fields, mark));
            }
            out.truncate(start);
            lines.truncate(count);
        }
    }

    #[inline]
    fn write_row(
        &self,
        cells: &[Cell],
        columns: &mut [Column],
        origin: Origin,
        lines: &mut Lines,
        out: &mut String,
    ) -> Result<(), Fault> {
        let start = out.len();
        let mut first_end = None;
        out.push_str(self.name);
        for (column, &cell) in columns.iter_mut().zip(cells) {
            out.push(if first_end.is_none() { '(' } else { ',' });
            column.write(cell, origin.mark, out)?;
            first_end.get_or_insert(out.len());
        }
        out.push_str(").\n");
        if out.len() > MAX_FACTS {
            let fault = Fault::new(
                "the rows so far pass the limit of 1000 MiB",
                "declare only the columns that some rule reads",
            );
            return Err(fault.at(origin.mark));
        }
        lines.push(start..out.len(), first_end.unwrap_or(start), origin);
        let counted = self.progress.count(lines.count());
        counted.map_err(|limit| Fault::new(limit.to_string(), "start it again"))
    }
}
