//! A growing multimap from hashes to integers, for indexes and for waiters.

use disputa_cert_format::internal::narrow;

use super::graph::NONE;

/// Marks a chain that has no entry yet, while the chains are laid out.
const UNSTARTED: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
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
    laid_out: u32,
}

/// A place in a chain.
#[derive(Clone, Copy)]
pub struct Link {
    hash: u32,
    next: u32,
}

impl Chains {
    /// The values come back in this order. Those of one chain lie together in memory.
    pub fn of(pairs: &[(u32, u32)]) -> Chains {
        let mask = pairs.len().next_power_of_two() - 1;
        // Where each chain ends, and then where its part that is filled starts.
        let mut heads = vec![0; mask + 1];
        for &(hash, _) in pairs {
            heads[hash as usize & mask] += 1;
        }
        let mut total = 0;
        for head in &mut heads {
            total += *head;
            *head = if *head == 0 { NONE } else { total | UNSTARTED };
        }
        let mut entries = vec![Entry::default(); pairs.len()];
        for &(hash, value) in pairs.iter().rev() {
            let head = &mut heads[hash as usize & mask];
            let next = if *head & UNSTARTED == 0 { *head } else { NONE };
            *head = (*head & !UNSTARTED) - 1;
            entries[*head as usize] = Entry { hash, value, next };
        }
        Chains {
            heads,
            entries,
            laid_out: total,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    pub fn insert(&mut self, hash: u32, value: u32) {
        if self.entries.len() >= self.heads.len() {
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
        // Those that were laid out at once lie in the order of their chains, and the others against it.
        for number in (0..self.laid_out)
            .rev()
            .chain(self.laid_out..narrow(self.entries.len()))
        {
            let entry = &mut self.entries[number as usize];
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

    /// For a caller that inserts as it goes. To grow parts the hashes of a chain, so the link must
    /// rest on an entry of its own.
    #[inline]
    pub fn next_while_growing(&self, link: &mut Link) -> Option<u32> {
        let value = self.next(link)?;
        while let Some(other) = self
            .entries
            .get(link.next as usize)
            .filter(|own| own.hash != link.hash)
        {
            link.next = other.next;
        }
        Some(value)
    }
}

#[cfg(test)]
mod tests {
    use super::Chains;

    #[test]
    fn a_chain_is_followed_to_its_end_while_the_table_grows() {
        let mut chains = Chains::default();
        for (hash, value) in [(0, 1), (4, 9), (0, 2)] {
            chains.insert(hash, value);
        }
        let mut link = chains.first(0);
        assert_eq!(chains.next_while_growing(&mut link), Some(2));
        (0..8).for_each(|value| chains.insert(1, value));
        assert_eq!(chains.next_while_growing(&mut link), Some(1));
    }
}
