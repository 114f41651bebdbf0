//! Interning of rows: compound terms, literals and patterns, each a tag and some terms.
//!
//! The rows with one tag, length and first term share a cell, and the cells of 16 neighbouring
//! first terms share a page. Programs tend to go through first terms in order, so this misses the
//! cache far less than one table would.

use super::ids::{TermId, narrow};
use super::slots::{Hash, Slots};

const CELLS_IN_A_PAGE: usize = 16;
/// The bits of a first term that choose its cell within a page. The two below them are its kind.
const CELL_BITS: u32 = 0b11_1100;
/// A cell with more rows than this gets a table.
const LONGEST_CHAIN: usize = 8;
/// A cell that has a table is this much above the table's number.
const TABLE: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
struct Row {
    tag: u32,
    length: u32,
    /// The terms of a short row, or where a long row starts in `Rows::long`.
    short: [TermId; 2],
    /// The row before it in its cell, plus one, or 0.
    next: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Page {
    tag: u32,
    length: u32,
    /// The first term, less its `CELL_BITS`.
    first: u32,
}

/// Where the cell of a row is to be found.
struct Address {
    page: Page,
    hash: u32,
    offset: usize,
}

/// A set of rows. Equal rows get equal ids, counted from 0 in the order that they were first seen.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    rows: Vec<Row>,
    long: Vec<TermId>,
    page_slots: Slots,
    pages: Vec<Page>,
    /// The newest row of each cell plus one, or its table, or 0.
    cells: Vec<u32>,
    tables: Vec<Slots>,
    seed: Hash,
}

impl Rows {
    pub fn count(&self) -> u32 {
        narrow(self.rows.len())
    }

    /// Rows whose first terms lie far apart each take a page.
    pub fn pages(&self) -> usize {
        self.pages.len()
    }

    #[inline]
    pub fn tag(&self, id: u32) -> u32 {
        self.rows[id as usize].tag
    }

    #[inline]
    pub fn terms(&self, id: u32) -> &[TermId] {
        let row = &self.rows[id as usize];
        let length = row.length as usize;
        match row.short.get(..length) {
            Some(terms) => terms,
            None => &self.long[row.short[0].0 as usize..][..length],
        }
    }

    #[inline]
    pub fn find(&self, tag: u32, terms: &[TermId]) -> Option<u32> {
        let cell = self.cell(&self.address(tag, terms))?;
        self.find_in(self.cells[cell], terms)
    }

    pub fn intern(&mut self, tag: u32, terms: &[TermId]) -> u32 {
        let address = self.address(tag, terms);
        let cell = self
            .cell(&address)
            .unwrap_or_else(|| self.add_page(&address));
        self.find_in(self.cells[cell], terms)
            .unwrap_or_else(|| self.add_row(cell, tag, terms))
    }

    #[inline(always)]
    fn address(&self, tag: u32, terms: &[TermId]) -> Address {
        let first = terms.first().map_or(0, |term| term.0);
        let page = Page {
            tag,
            length: narrow(terms.len()),
            first: first & !CELL_BITS,
        };
        let hash = self.seed.with(u64::from(tag) << 32 | u64::from(page.first));
        Address {
            page,
            hash: hash.with(page.length).finish(),
            offset: (first & CELL_BITS) as usize >> 2,
        }
    }

    #[inline(always)]
    fn cell(&self, address: &Address) -> Option<usize> {
        let is_it = |page: u32| self.pages[page as usize] == address.page;
        let page = self.page_slots.find(address.hash, is_it)?;
        Some(page as usize * CELLS_IN_A_PAGE + address.offset)
    }

    /// The rows of a cell all have the same first term, so only the others are hashed. No two pairs
    /// in a cell have the same hash.
    #[inline]
    fn hash(&self, terms: &[TermId]) -> u32 {
        if let [_, second] = *terms {
            return self.seed.permute(second.0);
        }
        let others = terms[1..].iter().map(|term| term.0);
        others.fold(self.seed, Hash::with).finish()
    }

    /// The rows of a cell that has no table.
    fn chain(&self, cell: u32) -> impl Iterator<Item = u32> {
        let before = |&id: &u32| self.rows[id as usize].next.checked_sub(1);
        std::iter::successors(cell.checked_sub(1), before)
    }

    #[inline(always)]
    fn find_in(&self, cell: u32, terms: &[TermId]) -> Option<u32> {
        let is_it = |id: u32| self.terms(id) == terms;
        let table = cell
            .checked_sub(TABLE)
            .map(|own| &self.tables[own as usize]);
        match (table, terms) {
            (None, [] | [_]) => cell.checked_sub(1),
            (None, &[_, second]) => self
                .chain(cell)
                .find(|&id| self.rows[id as usize].short[1] == second),
            (None, _) => self.chain(cell).find(|&id| is_it(id)),
            (Some(table), [_, _]) => table.find(self.hash(terms), |_| true),
            (Some(table), _) => table.find(self.hash(terms), is_it),
        }
    }

    fn add_page(&mut self, address: &Address) -> usize {
        let first_cell = self.cells.len();
        self.page_slots
            .insert(address.hash, narrow(self.pages.len()));
        self.pages.push(address.page);
        self.cells.extend([0; CELLS_IN_A_PAGE]);
        first_cell + address.offset
    }

    /// Adds a row that `find` and `intern` will not see. The prover does so to save their time.
    #[inline]
    pub fn append(&mut self, tag: u32, terms: &[TermId]) -> u32 {
        let short = match *terms {
            [] => [TermId(0); 2],
            [first] => [first; 2],
            [first, second] => [first, second],
            _ => {
                let start = narrow(self.long.len());
                self.long.extend_from_slice(terms);
                [TermId(start); 2]
            }
        };
        self.rows.push(Row {
            tag,
            length: narrow(terms.len()),
            short,
            next: 0,
        });
        self.count() - 1
    }

    fn add_row(&mut self, cell: usize, tag: u32, terms: &[TermId]) -> u32 {
        let (id, next) = (self.append(tag, terms), self.cells[cell]);
        self.rows[id as usize].next = next;
        if let Some(table) = next.checked_sub(TABLE) {
            let hash = self.hash(terms);
            self.tables[table as usize].insert(hash, id);
        } else if self.chain(next).count() < LONGEST_CHAIN {
            self.cells[cell] = id + 1;
        } else {
            self.cells[cell] = self.add_table(id + 1);
        }
        id
    }

    /// Puts the rows of a cell in a table, and returns what the cell then holds.
    fn add_table(&mut self, cell: u32) -> u32 {
        let mut table = Slots::default();
        for id in self.chain(cell) {
            table.insert(self.hash(self.terms(id)), id);
        }
        self.tables.push(table);
        TABLE + narrow(self.tables.len() - 1)
    }
}
