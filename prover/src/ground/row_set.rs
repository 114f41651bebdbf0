//! The arguments of a settled predicate's literals, as a set.
//!
//! 64 neighbouring first terms share a page, in which the other arguments lead to a bit for each.
//! So a dense relation is a bitset, and one that grows in the order of its first terms stays in the
//! cache.

use std::cell::Cell;

use disputa_cert_format::internal::TermId;
use hashbrown::HashMap;

use super::keys::Keys;

/// The bits of a first term that choose its bit. The two below them are its kind.
const BIT: u32 = 0b1111_1100;

#[derive(Clone, Default)]
pub struct RowSet {
    numbers: HashMap<u32, usize>,
    pages: Vec<HashMap<u64, u64>>,
    /// The page that was used last, and its number.
    latest: Cell<Option<(u32, usize)>>,
    others: Keys,
}

/// The arguments of some literals of one predicate, one literal after another.
#[derive(Default)]
pub struct Heads {
    pub arity: usize,
    pub count: usize,
    pub terms: Vec<TermId>,
}

impl Heads {
    #[inline]
    pub fn get(&self, number: usize) -> &[TermId] {
        &self.terms[number * self.arity..][..self.arity]
    }
}

/// The page, the bit, and the other arguments.
#[inline]
fn address(row: &[TermId]) -> (u32, u64, &[TermId]) {
    let (first, others) = row.split_first().unwrap_or((&TermId(0), &[]));
    (first.0 & !BIT, 1 << ((first.0 & BIT) >> 2), others)
}

impl RowSet {
    #[inline]
    fn number(&self, page: u32) -> Option<usize> {
        if let Some((_, number)) = self.latest.get().filter(|latest| latest.0 == page) {
            return Some(number);
        }
        let number = *self.numbers.get(&page)?;
        self.latest.set(Some((page, number)));
        Some(number)
    }

    #[cold]
    fn add_page(&mut self, page: u32) -> usize {
        self.numbers.insert(page, self.pages.len());
        // Neighbours tend to be of a size, and to grow a table takes longer than to fill it.
        let likely = self.pages.last().map_or(0, |last| last.len().min(128));
        self.pages.push(HashMap::with_capacity(likely));
        self.pages.len() - 1
    }

    /// Says whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, row: &[TermId]) -> bool {
        let (page, bit, others) = address(row);
        let number = self.number(page).unwrap_or_else(|| self.add_page(page));
        let bits = self.pages[number]
            .entry(self.others.make(others))
            .or_default();
        let is_new = *bits & bit == 0;
        *bits |= bit;
        is_new
    }

    /// Inserts some rows, and keeps of them only those that are new.
    pub fn sift(&mut self, rows: &mut Heads) {
        let (arity, mut kept) = (rows.arity, 0);
        for number in 0..rows.count {
            if self.insert(rows.get(number)) {
                for column in 0..arity {
                    rows.terms[kept * arity + column] = rows.terms[number * arity + column];
                }
                kept += 1;
            }
        }
        rows.count = kept;
        rows.terms.truncate(kept * arity);
    }

    #[inline(always)]
    pub fn contains(&self, row: &[TermId]) -> bool {
        let (page, bit, others) = address(row);
        let key = self.others.find(others);
        let bits = self.number(page).and_then(|own| self.pages[own].get(&key));
        bits.is_some_and(|bits| bits & bit != 0)
    }
}
