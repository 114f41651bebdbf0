//! A growing multimap from hashes to integers, for indexes and for waiters.

use disputa_cert_format::internal::narrow;

use super::graph::NONE;

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    value: u32,
    next: u32,
}

/// The values under a hash come back newest first. Different keys can share a hash, so the caller
/// checks each.
#[derive(Clone, Default)]
pub struct Chains {
    heads: Vec<u32>,
    entries: Vec<Entry>,
}

/// A place in a chain.
#[derive(Clone, Copy)]
pub struct Link {
    hash: u32,
    next: u32,
}

impl Chains {
    pub fn with_capacity(capacity: usize) -> Chains {
        Chains {
            heads: vec![NONE; capacity.next_power_of_two()],
            entries: Vec::with_capacity(capacity),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    pub fn insert(&mut self, hash: u32, value: u32) {
        if self.entries.len() == self.heads.len() {
            self.grow();
        }
        let mask = self.heads.len() - 1;
        let next = std::mem::replace(
            &mut self.heads[hash as usize & mask],
            narrow(self.entries.len()),
        );
        self.entries.push(Entry { hash, value, next });
    }

    #[cold]
    fn grow(&mut self) {
        self.heads = vec![NONE; (self.heads.len() * 2).max(1)];
        let mask = self.heads.len() - 1;
        for (entry, number) in self.entries.iter_mut().zip(0..) {
            entry.next = std::mem::replace(&mut self.heads[entry.hash as usize & mask], number);
        }
    }

    #[inline]
    pub fn first(&self, hash: u32) -> Link {
        let head = self
            .heads
            .get(hash as usize & self.heads.len().wrapping_sub(1));
        Link {
            hash,
            next: head.copied().unwrap_or(NONE),
        }
    }

    #[inline]
    pub fn next(&self, link: &mut Link) -> Option<u32> {
        loop {
            let entry = self.entries.get(link.next as usize)?;
            link.next = entry.next;
            if entry.hash == link.hash {
                return Some(entry.value);
            }
        }
    }
}
