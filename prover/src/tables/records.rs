//! What every format is read into: rows of cells, in the order of the declared columns.

use crate::table_error::TableError;

/// No row may be longer, in bytes.
pub const MAX_ROW: usize = 1 << 20;

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    Text(&'a str),
    /// Stored as a number, and so with a point for its mark, whatever the writer's language.
    Number(&'a str),
    /// What it shows, what is wrong with it, and the remedy.
    Faulty(&'a str, &'static str, &'static str),
}

impl Cell<'_> {
    /// The memory of one row's cells, for those of the next.
    #[inline]
    pub fn emptied<'b>(cells: Vec<Cell<'_>>) -> Vec<Cell<'b>> {
        cells.into_iter().take(0).map(|_| Cell::Text("")).collect()
    }
}

/// Where a row stands, in a format's own terms. To make a number of it may take a pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(pub u32);

/// Gets each row's place and its cells, by the numbers of the declared columns.
pub type Visit<'v> = dyn for<'c> FnMut(Mark, &'c [Cell<'c>]) -> Result<(), Fault> + 'v;

pub trait Records {
    /// Goes through the rows that are not empty. It may be asked again.
    fn each(&mut self, visit: &mut Visit) -> Result<(), Fault>;

    fn row(&self, mark: Mark) -> usize {
        mark.0 as usize
    }

    /// The declared columns that no row has mentioned.
    fn unseen(&self) -> Vec<usize> {
        Vec::new()
    }
}

/// A mistake that does not know its file yet.
#[derive(Debug)]
pub struct Fault {
    pub mark: Option<Mark>,
    error: Box<TableError>,
}

impl Fault {
    #[cold]
    pub fn new(problem: impl Into<String>, remedy: impl Into<String>) -> Fault {
        let error = TableError {
            file: String::new(),
            row: None,
            column: None,
            cell: None,
            problem: problem.into(),
            remedy: remedy.into(),
        };
        Fault {
            mark: None,
            error: Box::new(error),
        }
    }

    pub fn at(mut self, mark: Mark) -> Fault {
        self.mark = Some(mark);
        self
    }

    pub fn in_row(mut self, row: usize) -> Fault {
        self.error.row = Some(row);
        self
    }

    /// Its row was counted without so many lines.
    pub fn below(mut self, lines: usize) -> Fault {
        self.error.row = self.error.row.map(|row| row + lines);
        self
    }

    pub fn in_column(mut self, column: &str) -> Fault {
        self.error.column = Some(column.into());
        self
    }

    /// The problem goes on from the cell's text.
    pub fn of_cell(mut self, cell: &str) -> Fault {
        self.error.cell = Some(cell.into()).filter(|_| !cell.is_empty());
        self
    }

    pub fn in_file(mut self, file: &str) -> Box<TableError> {
        self.error.file = file.into();
        self.error
    }
}

pub fn too_long() -> Fault {
    Fault::new(
        "the row passes the limit of 1 MiB",
        "check that this is a table, with a line for each row",
    )
}

/// The line, from 1, in which some text ends.
pub fn line_after(before: &[u8]) -> usize {
    let ends_line = |(at, &byte): (usize, &u8)| {
        byte == b'\n' || (byte == b'\r' && before.get(at + 1) != Some(&b'\n'))
    };
    1 + before
        .iter()
        .enumerate()
        .filter(|&own| ends_line(own))
        .count()
}

/// Refuses a line that is too long, and reads little of a text that has none.
pub fn check_lines(text: &[u8]) -> Result<(), Fault> {
    let mut start = 0;
    while let Some(window) = text.get(start..=start + MAX_ROW) {
        match window
            .iter()
            .rposition(|byte| matches!(byte, b'\n' | b'\r'))
        {
            Some(end) => start += end + 1,
            None => return Err(too_long().in_row(line_after(&text[..start]))),
        }
    }
    Ok(())
}
