//! From a path to its opening, by a few small reads of an index.

use std::borrow::Cow;

use disputa_cert_format::internal::trie::turns_right;
use disputa_cert_format::internal::{Digest, End, Geometry, Leaf, Opening, sides, subtrie};

/// An index, which need not be in memory.
pub trait Stored {
    type Fault;

    fn geometry(&self) -> Geometry;

    /// `None` if it has no such bytes.
    fn read(&self, start: u64, length: usize) -> Result<Option<Cow<'_, [u8]>>, Self::Fault>;
}

/// `None` if the index is damaged past reading. Any other damage shows in the opening's hash.
pub fn open<S: Stored>(
    index: &S,
    path: &Digest,
    secret: &Digest,
) -> Result<Option<Opening>, S::Fault> {
    let geometry = index.geometry();
    let bucket = geometry.bucket_of(path);
    let mut siblings = Vec::with_capacity(32 * (geometry.depth as usize + 8));
    for above in (0..geometry.depth).rev() {
        let sibling = ((geometry.buckets() + bucket) >> above) ^ 1;
        let hash = index.read(Geometry::hash_at(sibling) as u64, 32)?;
        siblings.extend_from_slice(&hash.unwrap_or_default());
    }
    let ends = index
        .read(geometry.start_at(bucket) as u64, 16)?
        .unwrap_or_default();
    let (&[start, end], _) = ends.as_chunks() else {
        return Ok(None);
    };
    let [start, end] = [start, end].map(u64::from_le_bytes);
    let Some(bytes) = index.read(start, end.saturating_sub(start) as usize)? else {
        return Ok(None);
    };
    let is_ordered = |leaves: &Vec<Leaf>| {
        leaves.is_sorted_by(|one, other| one.path < other.path)
            && leaves
                .iter()
                .all(|leaf| geometry.bucket_of(leaf.path) == bucket)
    };
    let leaves = Leaf::all(&bytes).filter(is_ordered);
    Ok(leaves.map(|leaves| descend(&leaves, geometry.depth as usize, path, secret, siblings)))
}

fn descend(
    mut leaves: &[Leaf],
    mut depth: usize,
    path: &Digest,
    secret: &Digest,
    mut siblings: Vec<u8>,
) -> Opening {
    while leaves.len() > 1 {
        let (left, right) = sides(leaves, depth);
        let (own, other) = if turns_right(path, depth) {
            (right, left)
        } else {
            (left, right)
        };
        depth += 1;
        siblings.extend(subtrie(other, depth, secret));
        leaves = own;
    }
    let end = match leaves.first() {
        None => End::Empty,
        Some(leaf) if leaf.path == path => End::Rows {
            salt: leaf.salt(secret).into(),
            rows: leaf.rows.into(),
        },
        Some(leaf) => End::Other {
            path: (*leaf.path).into(),
            sealed: leaf.sealed(secret).into(),
        },
    };
    Opening {
        siblings: siblings.into(),
        end,
    }
}
