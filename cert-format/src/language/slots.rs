//! Hashing, and the hash table under the names and the rows.

use std::hash::{BuildHasher, RandomState};

use super::ids::TermId;

/// A hash with a random seed, so that nobody can write an input that collides. No output depends
/// on it.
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

    /// Different words give different results, since each step can be undone.
    #[inline]
    pub fn permute(self, word: u32) -> u32 {
        let mixed = (word ^ (self.0 >> 32) as u32).wrapping_mul(0x9e37_79b9);
        (mixed ^ (mixed >> 15)).wrapping_mul((self.0 & 0xffff_ffff) as u32 | 1)
    }

    /// The hash of an index's key. Neighbouring first terms get neighbouring hashes, and so share
    /// cache lines.
    pub fn key(self, mut terms: impl Iterator<Item = TermId>) -> u32 {
        let first = terms.next().unwrap_or_default().0;
        let hash = terms.fold(self.with(first >> 12), |hash, term| hash.with(term.0));
        hash.finish().wrapping_add(first >> 2)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    hash: u32,
    /// The id plus one, or 0 where the slot is empty.
    entry: u32,
}

/// An open-addressed table from hashes to ids. Its owner keeps the keys, and says which id is the
/// right one.
#[derive(Clone, Debug, Default)]
pub struct Slots {
    slots: Vec<Slot>,
    used: usize,
}

impl Slots {
    #[inline]
    pub fn find(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        let mut at = self.home(hash);
        loop {
            let slot = self.slots.get(at)?;
            let id = slot.entry.checked_sub(1)?;
            if slot.hash == hash && is_it(id) {
                return Some(id);
            }
            at = self.after(at);
        }
    }

    /// Adds an id that `find` did not find.
    pub fn insert(&mut self, hash: u32, id: u32) {
        self.used += 1;
        if self.used * 4 > self.slots.len() * 3 {
            self.grow();
        }
        let entry = id + 1;
        self.place(Slot { hash, entry });
    }

    fn grow(&mut self) {
        let larger = vec![Slot::default(); (self.slots.len() * 2).max(32)];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.entry != 0 {
                self.place(slot);
            }
        }
    }

    fn place(&mut self, slot: Slot) {
        let mut at = self.home(slot.hash);
        while self.slots[at].entry != 0 {
            at = self.after(at);
        }
        self.slots[at] = slot;
    }

    /// The high bits choose the slot, so growing the table reads and writes memory in order.
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    fn after(&self, at: usize) -> usize {
        (at + 1) & (self.slots.len() - 1)
    }
}
