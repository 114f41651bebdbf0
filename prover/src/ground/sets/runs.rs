//! An index in which the literals with one key lie together, as their other arguments.

use std::ops::Range;

use disputa_cert_format::internal::{LiteralId, Literals, TermId, narrow};
use hashbrown::HashMap;

use crate::ground::keys::Keys;

/// Which of a predicate's literals a premise ranges over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Age {
    Recent,
    /// Of two premises with one predicate, the earlier leaves the recent ones to its own route.
    Older,
    Any,
}

impl Age {
    /// Of some rows, the last of which are the `recent` ones.
    #[inline]
    pub fn of(self, first: u32, recent: Range<u32>) -> Range<u32> {
        match self {
            Age::Recent => recent,
            Age::Older => first..recent.start,
            Age::Any => first..recent.end,
        }
    }
}

/// Counted in rows.
#[derive(Clone, Copy, Default)]
struct Run {
    start: u32,
    length: u32,
    room: u32,
    /// The last addition that it had a share in, and the size of that share.
    addition: u32,
    added: u32,
}

#[derive(Default)]
pub struct Runs {
    key_columns: Vec<usize>,
    other_columns: Vec<usize>,
    keys: Keys,
    numbers: HashMap<u64, u32>,
    runs: Vec<Run>,
    cells: Vec<TermId>,
    rows: usize,
    additions: u32,
    /// Scratch space: a key, and the run of each literal that is being added.
    key: Vec<TermId>,
    homes: Vec<u32>,
}

impl Runs {
    pub fn new(known: &[bool]) -> Runs {
        let (key_columns, other_columns) = (0..known.len()).partition(|&column| known[column]);
        Runs {
            key_columns,
            other_columns,
            ..Runs::default()
        }
    }

    /// Each run is moved at most once, to where it has room for all its new rows.
    pub fn add(&mut self, members: &[LiteralId], literals: &Literals) {
        self.additions += 1;
        self.homes.clear();
        for &member in members {
            let number = self.run_for(literals.arguments(member));
            let run = &mut self.runs[number as usize];
            if run.addition != self.additions {
                (run.addition, run.added) = (self.additions, 0);
            }
            run.added += 1;
            self.homes.push(number);
        }
        let width = self.other_columns.len();
        for (&member, &number) in members.iter().zip(&self.homes) {
            let run = &mut self.runs[number as usize];
            if run.length == run.room {
                let old = run.start as usize * width..(run.start + run.length) as usize * width;
                run.room = run.length + run.added.max(run.length);
                run.start = narrow(self.rows);
                self.rows += run.room as usize;
                self.cells.extend_from_within(old);
                self.cells.resize(self.rows * width, TermId::default());
            }
            let cells = &mut self.cells[(run.start + run.length) as usize * width..];
            let arguments = literals.arguments(member);
            for (cell, &column) in cells.iter_mut().zip(&self.other_columns) {
                *cell = arguments[column];
            }
            run.length += 1;
        }
    }

    #[inline]
    fn run_for(&mut self, arguments: &[TermId]) -> u32 {
        self.key.clear();
        self.key
            .extend(self.key_columns.iter().map(|&column| arguments[column]));
        let key = self.keys.make(&self.key);
        *self.numbers.entry(key).or_insert_with(|| {
            self.runs.push(Run::default());
            narrow(self.runs.len() - 1)
        })
    }

    /// The rows with a key, where those of the last addition are the recent ones.
    #[inline(always)]
    pub fn find(&self, key: &[TermId], age: Age) -> Range<u32> {
        let Some(&number) = self.numbers.get(&self.keys.find(key)) else {
            return 0..0;
        };
        let run = &self.runs[number as usize];
        let recent = if run.addition == self.additions {
            run.added
        } else {
            0
        };
        let end = run.start + run.length;
        age.of(run.start, end - recent..end)
    }

    /// The terms that the rows have in a column that is not in the key.
    #[inline]
    pub fn column(&self, column: usize) -> impl Fn(u32) -> TermId {
        let place = self.other_columns.partition_point(|&own| own < column);
        let width = self.other_columns.len();
        move |row| self.cells[row as usize * width + place]
    }
}
