//! Interning: equal rows get equal ids, counted from zero in the order that they were first seen.

use std::hash::{BuildHasher, RandomState};

use crate::terms::TermId;

/// Narrows a count of things in memory. Every caller stands behind a limit far below 2³².
pub fn narrow(count: usize) -> u32 {
    u32::try_from(count).expect("a limit keeps every count within 32 bits")
}

/// A hash with a random seed, so that nobody can write an input that collides. No output depends on it.
#[derive(Clone, Copy, Debug)]
pub struct Hash(u64);

impl Default for Hash {
    fn default() -> Self {
        Hash(RandomState::new().hash_one(0u8))
    }
}

impl Hash {
    #[must_use]
    pub fn with(self, word: impl Into<u64>) -> Self {
        let mixed = (self.0 ^ word.into()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Hash(mixed ^ (mixed >> 32))
    }

    pub fn finish(self) -> u32 {
        (self.with(0u8).0 >> 32) as u32
    }

    /// The hash of an index's key. Neighbouring first terms get neighbouring hashes, and so share cache lines.
    pub fn key(self, mut terms: impl Iterator<Item = TermId>) -> u32 {
        let first = terms.next().unwrap_or_default().0;
        terms
            .fold(self.with(first >> 12), |hash, term| hash.with(term.0))
            .finish()
            .wrapping_add(first >> 2)
    }
}

/// An open-addressed table from hashes to ids. Its owner keeps the keys, and says which id is the right one.
#[derive(Clone, Debug, Default)]
pub struct Slots {
    /// A hash and its id plus one, or zeros.
    slots: Vec<[u32; 2]>,
    used: usize,
}

impl Slots {
    pub fn find(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        let mut at = self.home(hash);
        loop {
            let [stored, id] = *self.slots.get(at)?;
            let id = id.checked_sub(1)?;
            if stored == hash && is_it(id) {
                return Some(id);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// Adds an id that `find` did not find.
    pub fn insert(&mut self, hash: u32, id: u32) {
        self.used += 1;
        if self.used * 4 > self.slots.len() * 3 {
            let size = (self.slots.len() * 2).max(32);
            let old = std::mem::replace(&mut self.slots, vec![[0; 2]; size]);
            old.into_iter()
                .filter(|slot| slot[1] != 0)
                .for_each(|slot| self.place(slot));
        }
        self.place([hash, id + 1]);
    }

    /// The high bits choose the slot, so growing the table reads and writes memory in order.
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    fn place(&mut self, slot: [u32; 2]) {
        let mut at = self.home(slot[0]);
        while self.slots[at][1] != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
    }
}

#[derive(Clone, Copy, Debug)]
struct Row {
    tag: u32,
    length: u32,
    /// The terms of a short row, or where a long row starts in `Rows::long`.
    short: [TermId; 2],
    /// The row before it in its cell, plus one, or 0.
    next: u32,
}

/// A cell with more rows than this gets a table, and is then this much above the table's number.
const CHAIN: usize = 8;
const TABLE: u32 = 1 << 31;

/// A set of rows, each a tag and some terms: compound terms, literals or patterns.
///
/// The rows with one tag, length and first term share a cell, and the cells of 16 neighbouring first terms share a
/// page. Programs tend to go through first terms in order, so this misses the cache far less than one table would.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    rows: Vec<Row>,
    long: Vec<TermId>,
    page_slots: Slots,
    page_keys: Vec<[u32; 3]>,
    /// The newest row of each cell plus one, or its table, or 0.
    cells: Vec<u32>,
    tables: Vec<Slots>,
    seed: Hash,
}

impl Rows {
    pub fn count(&self) -> u32 {
        narrow(self.rows.len())
    }

    pub fn tag(&self, id: u32) -> u32 {
        self.rows[id as usize].tag
    }

    pub fn terms(&self, id: u32) -> &[TermId] {
        let row = &self.rows[id as usize];
        let length = row.length as usize;
        row.short
            .get(..length)
            .unwrap_or_else(|| &self.long[row.short[0].0 as usize..][..length])
    }

    /// The key and the hash of a row's page, and its cell's place there.
    fn page(&self, tag: u32, terms: &[TermId]) -> ([u32; 3], u32, usize) {
        let first = terms.first().map_or(0, |term| term.0);
        let key = [tag, narrow(terms.len()), first & !0b11_1100];
        (
            key,
            self.seed
                .with(u64::from(tag) << 32 | u64::from(key[2]))
                .with(key[1])
                .finish(),
            first as usize >> 2 & 15,
        )
    }

    fn cell(&self, tag: u32, terms: &[TermId]) -> Option<usize> {
        let (key, hash, place) = self.page(tag, terms);
        Some(
            self.page_slots
                .find(hash, |page| self.page_keys[page as usize] == key)? as usize
                * 16
                + place,
        )
    }

    fn hash(&self, terms: &[TermId]) -> u32 {
        terms[1..]
            .iter()
            .fold(self.seed, |hash, term| hash.with(term.0))
            .finish()
    }

    /// The rows of a cell that has no table.
    fn chain(&self, cell: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(cell.checked_sub(1), |&id| {
            self.rows[id as usize].next.checked_sub(1)
        })
    }

    fn find_in(&self, cell: u32, terms: &[TermId]) -> Option<u32> {
        let is_it = |id: u32| {
            if let [_, second] = *terms {
                self.rows[id as usize].short[1] == second
            } else {
                self.terms(id) == terms
            }
        };
        match cell.checked_sub(TABLE) {
            None if terms.len() < 2 => cell.checked_sub(1),
            None => self.chain(cell).find(|&id| is_it(id)),
            Some(table) => self.tables[table as usize].find(self.hash(terms), is_it),
        }
    }

    pub fn find(&self, tag: u32, terms: &[TermId]) -> Option<u32> {
        self.find_in(self.cells[self.cell(tag, terms)?], terms)
    }

    pub fn intern(&mut self, tag: u32, terms: &[TermId]) -> u32 {
        let cell = self.cell(tag, terms).unwrap_or_else(|| {
            let (key, hash, place) = self.page(tag, terms);
            self.page_slots.insert(hash, narrow(self.page_keys.len()));
            self.page_keys.push(key);
            self.cells.extend([0; 16]);
            self.cells.len() - 16 + place
        });
        self.find_in(self.cells[cell], terms)
            .unwrap_or_else(|| self.push(cell, tag, terms))
    }

    fn push(&mut self, cell: usize, tag: u32, terms: &[TermId]) -> u32 {
        let short = match *terms {
            [] => [TermId(0); 2],
            [first] => [first; 2],
            [first, second] => [first, second],
            _ => {
                self.long.extend_from_slice(terms);
                [TermId(narrow(self.long.len() - terms.len())); 2]
            }
        };
        let (id, next) = (self.count(), self.cells[cell]);
        self.rows.push(Row {
            tag,
            length: narrow(terms.len()),
            short,
            next,
        });
        if let Some(table) = next.checked_sub(TABLE) {
            let hash = self.hash(terms);
            self.tables[table as usize].insert(hash, id);
        } else if self.chain(next).count() < CHAIN {
            self.cells[cell] = id + 1;
        } else {
            let mut table = Slots::default();
            self.chain(id + 1)
                .for_each(|id| table.insert(self.hash(self.terms(id)), id));
            self.cells[cell] = TABLE + narrow(self.tables.len());
            self.tables.push(table);
        }
        id
    }
}

/// A set of strings.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    spans: Vec<[u32; 2]>,
    slots: Slots,
    seed: Hash,
}

impl Names {
    pub fn get(&self, id: u32) -> &str {
        let [start, end] = self.spans[id as usize];
        &self.text[start as usize..end as usize]
    }

    pub fn intern(&mut self, name: &str) -> u32 {
        let word = |bytes: &[u8]| {
            bytes
                .iter()
                .fold(1u64, |word, &byte| word << 8 | u64::from(byte))
        };
        let hash = name
            .as_bytes()
            .chunks(4)
            .fold(self.seed, |hash, bytes| hash.with(word(bytes)))
            .finish();
        self.slots
            .find(hash, |id| self.get(id) == name)
            .unwrap_or_else(|| {
                let id = narrow(self.spans.len());
                self.spans.push([
                    narrow(self.text.len()),
                    narrow(self.text.len() + name.len()),
                ]);
                self.text.push_str(name);
                self.slots.insert(hash, id);
                id
            })
    }
}
