//! One table by one key, as a dataset file holds it.
//!
//! The top of the trie is complete to some depth, and is stored. Under each of its ends lies a
//! *bucket* of a few leaves, whose hashes are worked out when they are needed.

use super::layout::Layout;
use super::trie::{self, Digest, EMPTY, Salt, Tag, branch, hash, turns_right};
use crate::language::cells::{fits, read_row};
use crate::language::ids::narrow;
use crate::language::text::decode;

/// About so many leaves share a bucket.
const BUCKET: usize = 4;

/// The parts of an index, from its start: the hashes of the top, breadth first; where each bucket
/// starts and the last ends, as 8 bytes; and the buckets.
#[derive(Clone, Copy)]
pub struct Geometry {
    pub depth: u32,
}

impl Geometry {
    pub fn buckets(self) -> usize {
        1 << self.depth
    }

    pub fn bucket_of(self, path: &Digest) -> usize {
        let turn = |bucket, depth| 2 * bucket + usize::from(turns_right(path, depth));
        (0..self.depth as usize).fold(0, turn)
    }

    /// The top has the number 1, and the sides of n have 2n and 2n + 1.
    pub fn hash_at(node: usize) -> usize {
        32 * (node - 1)
    }

    pub fn start_at(self, bucket: usize) -> usize {
        Self::hash_at(2 * self.buckets()) + 8 * bucket
    }

    pub fn buckets_at(self) -> usize {
        self.start_at(self.buckets() + 1)
    }
}

/// It is stored as its path, the length of its rows as 4 bytes, and its rows.
#[derive(Clone, Copy)]
pub struct Leaf<'a> {
    pub path: &'a Digest,
    pub rows: &'a str,
}

impl<'a> Leaf<'a> {
    /// Those of one bucket, or of several.
    pub fn all(mut bytes: &'a [u8]) -> Option<Vec<Leaf<'a>>> {
        let mut leaves = Vec::new();
        while !bytes.is_empty() {
            let (path, rest) = bytes.split_first_chunk()?;
            let (length, rest) = rest.split_first_chunk()?;
            let (rows, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            let rows = str::from_utf8(rows).ok()?;
            leaves.push(Leaf { path, rows });
            bytes = rest;
        }
        Some(leaves)
    }

    /// Other rows get another salt, so that to have seen one dataset is no help with the next.
    pub fn salt(self, secret: &Digest) -> Salt {
        let whole = hash(Tag::Salt, &[secret, self.path, self.rows.as_bytes()]);
        *whole.first_chunk().expect("a salt is shorter")
    }

    pub fn sealed(self, secret: &Digest) -> Digest {
        trie::sealed(&self.salt(secret), self.rows)
    }
}

/// The leaves on the left and on the right of a branch. They are in the order of their paths.
pub fn sides<'l, 'a>(leaves: &'l [Leaf<'a>], depth: usize) -> (&'l [Leaf<'a>], &'l [Leaf<'a>]) {
    leaves.split_at(leaves.partition_point(|leaf| !turns_right(leaf.path, depth)))
}

/// The hash of the trie that some leaves, each with its own path, make from a depth on.
pub fn subtrie(leaves: &[Leaf], depth: usize, secret: &Digest) -> Digest {
    match leaves {
        [] => EMPTY,
        [only] => trie::leaf(only.path, &only.sealed(secret)),
        _ => {
            let (left, right) = sides(leaves, depth);
            branch(
                &subtrie(left, depth + 1, secret),
                &subtrie(right, depth + 1, secret),
            )
        }
    }
}

pub struct Index {
    pub geometry: Geometry,
    pub bytes: Vec<u8>,
}

impl Index {
    /// Each row is `(cell,…).` `None` if one is not, or does not fit the table.
    pub fn build(table: &Layout, key: &[u32], rows: &[&str], secret: &Digest) -> Option<Index> {
        let placed = place(table, key, rows)?;
        let leaves = || placed.chunk_by(|one, other| one.0 == other.0);
        let geometry = Geometry {
            depth: (leaves().count() / BUCKET).max(1).ilog2(),
        };
        let mut index = Index {
            geometry,
            bytes: vec![0; geometry.buckets_at()],
        };
        let mut leaves = leaves().peekable();
        for bucket in 0..geometry.buckets() {
            let start = index.mark_start(bucket);
            while let Some(leaf) = leaves.next_if(|leaf| geometry.bucket_of(&leaf[0].0) == bucket) {
                index.add_leaf(leaf);
            }
            let own = subtrie(
                &Leaf::all(&index.bytes[start..])?,
                geometry.depth as usize,
                secret,
            );
            *index.hash_mut(geometry.buckets() + bucket) = own;
        }
        index.mark_start(geometry.buckets());
        for node in (1..geometry.buckets()).rev() {
            *index.hash_mut(node) = branch(&index.hash(2 * node), &index.hash(2 * node + 1));
        }
        Some(index)
    }

    pub fn hash(&self, node: usize) -> Digest {
        *self.bytes[Geometry::hash_at(node)..]
            .first_chunk()
            .expect("it is in the top")
    }

    fn hash_mut(&mut self, node: usize) -> &mut Digest {
        self.bytes[Geometry::hash_at(node)..]
            .first_chunk_mut()
            .expect("it is in the top")
    }

    fn mark_start(&mut self, bucket: usize) -> usize {
        let start = self.bytes.len();
        let at = self.geometry.start_at(bucket);
        self.bytes[at..at + 8].copy_from_slice(&(start as u64).to_le_bytes());
        start
    }

    fn add_leaf(&mut self, rows: &[(Digest, &str)]) {
        let length: usize = rows.iter().map(|(_, row)| row.len() + 1).sum();
        self.bytes.extend(rows[0].0);
        self.bytes.extend(narrow(length).to_le_bytes());
        for (_, row) in rows {
            self.bytes.extend_from_slice(row.as_bytes());
            self.bytes.push(b'\n');
        }
    }
}

/// Each row once, with its path, in order.
fn place<'a>(table: &Layout, key: &[u32], rows: &[&'a str]) -> Option<Vec<(Digest, &'a str)>> {
    let is_key = key.is_sorted_by(|one, other| one < other)
        && key
            .last()
            .is_none_or(|&last| (last as usize) < table.columns.len());
    let mut placed = Vec::with_capacity(is_key.then_some(rows.len())?);
    let mut cells = Vec::new();
    for &row in rows {
        let is_row = read_row(row, &mut cells) == Some("") && fits(&cells, &table.columns);
        if !is_row || !is_normal(row) {
            return None;
        }
        let values = key
            .iter()
            .map(|&column| (column, cells.get(column as usize)));
        placed.push((trie::path(&table.name, values), row));
    }
    // The first bytes of two paths nearly always decide.
    let start = |path: &Digest| path.first_chunk().copied().map(u64::from_be_bytes);
    placed.sort_unstable_by(|one, other| {
        start(&one.0)
            .cmp(&start(&other.0))
            .then_with(|| one.cmp(other))
    });
    placed.dedup();
    Some(placed)
}

/// Whether some rows are text that reading leaves as it is.
pub fn is_normal(rows: &str) -> bool {
    decode(rows.as_bytes()) == rows && !rows.contains('\0')
}
