//! Interning: equal rows get equal ids, counted from zero in the order that they were first seen.

use std::hash::{BuildHasher, RandomState};

use crate::terms::TermId;

/// Narrows a count of things in memory. Every caller stands behind a limit far below 2³².
#[inline]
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
    #[inline]
    #[must_use]
    pub fn with(self, word: impl Into<u64>) -> Self {
        let mixed = (self.0 ^ word.into()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Hash(mixed ^ (mixed >> 32))
    }

    #[inline]
    pub fn finish(self) -> u32 {
        (self.with(0u8).0 >> 32) as u32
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
    #[inline]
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
    #[inline]
    pub fn insert(&mut self, hash: u32, id: u32) {
        self.reserve(1);
        self.place([hash, id + 1]);
        self.used += 1;
    }

    #[inline]
    pub fn reserve(&mut self, more: usize) {
        if (self.used + more) * 8 > self.slots.len() * 5 {
            let size = ((self.used + more) * 8 / 5 + 1).next_power_of_two();
            let old = std::mem::replace(&mut self.slots, vec![[0; 2]; size]);
            old.into_iter().filter(|slot| slot[1] != 0).for_each(|slot| self.place(slot));
        }
    }

    /// The high bits choose the slot, so growing the table reads and writes memory in order.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline]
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
}

/// A set of rows, each a tag and some terms: compound terms, literals or patterns.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    rows: Vec<Row>,
    long: Vec<TermId>,
    slots: Slots,
    seed: Hash,
}

impl Rows {
    #[inline]
    pub fn count(&self) -> u32 {
        narrow(self.rows.len())
    }

    #[inline]
    pub fn tag(&self, id: u32) -> u32 {
        self.rows[id as usize].tag
    }

    #[inline]
    pub fn terms(&self, id: u32) -> &[TermId] {
        let row = &self.rows[id as usize];
        let length = row.length as usize;
        row.short.get(..length).unwrap_or_else(|| &self.long[row.short[0].0 as usize..][..length])
    }

    pub fn reserve(&mut self, more: usize) {
        self.rows.reserve(more);
        self.slots.reserve(more);
    }

    #[inline]
    fn hash(&self, tag: u32, terms: &[TermId]) -> u32 {
        terms.iter().fold(self.seed.with(tag), |hash, term| hash.with(term.0)).finish()
    }

    #[inline]
    fn is(&self, id: u32, tag: u32, terms: &[TermId]) -> bool {
        self.tag(id) == tag && self.terms(id).iter().eq(terms)
    }

    #[inline]
    pub fn find(&self, tag: u32, terms: &[TermId]) -> Option<u32> {
        self.slots.find(self.hash(tag, terms), |id| self.is(id, tag, terms))
    }

    #[inline]
    pub fn intern(&mut self, tag: u32, terms: &[TermId]) -> u32 {
        let hash = self.hash(tag, terms);
        self.slots.find(hash, |id| self.is(id, tag, terms)).unwrap_or_else(|| self.push(hash, tag, terms))
    }

    fn push(&mut self, hash: u32, tag: u32, terms: &[TermId]) -> u32 {
        let short = match *terms {
            [] => [TermId(0); 2],
            [first] => [first; 2],
            [first, second] => [first, second],
            _ => {
                self.long.extend_from_slice(terms);
                [TermId(narrow(self.long.len() - terms.len())); 2]
            }
        };
        let id = self.count();
        self.rows.push(Row { tag, length: narrow(terms.len()), short });
        self.slots.insert(hash, id);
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
    #[inline]
    pub fn get(&self, id: u32) -> &str {
        let [start, end] = self.spans[id as usize];
        &self.text[start as usize..end as usize]
    }

    pub fn intern(&mut self, name: &str) -> u32 {
        let word = |bytes: &[u8]| bytes.iter().fold(1u64, |word, &byte| word << 8 | u64::from(byte));
        let hash = name.as_bytes().chunks(4).fold(self.seed, |hash, bytes| hash.with(word(bytes))).finish();
        self.slots.find(hash, |id| self.get(id) == name).unwrap_or_else(|| {
            let id = narrow(self.spans.len());
            self.spans.push([narrow(self.text.len()), narrow(self.text.len() + name.len())]);
            self.text.push_str(name);
            self.slots.insert(hash, id);
            id
        })
    }
}
