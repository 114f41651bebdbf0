//! The list of a dataset's tables, whose hash is its root.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteArray;

use super::trie::{self, Digest, Opening, Tag, hash};
use crate::language::cells::Cell;
use crate::language::ids::TermId;
use crate::language::schema::Field;
use crate::language::terms::Terms;

/// One table, as it was committed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Layout {
    pub name: String,
    pub columns: Vec<Field>,
    pub keys: Vec<Key>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Key {
    /// Their places, in rising order.
    pub columns: Vec<u32>,
    /// The hash of the trie that has the table's rows by this key.
    pub trie: ByteArray<32>,
}

/// What a certificate shows of a dataset.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Disclosure {
    pub tables: Vec<Layout>,
    /// One for each pattern on a table, in order.
    pub openings: Vec<Opening>,
}

pub fn root(tables: &[Layout]) -> Digest {
    let mut bytes = Vec::new();
    ciborium::into_writer(tables, &mut bytes).expect("writing to memory cannot fail");
    hash(Tag::Root, &[&bytes])
}

impl Layout {
    /// In bytes. A name is hashed for each row, and printed for each key.
    pub const LONGEST_NAME: usize = 255;

    pub fn has_short_names(&self) -> bool {
        let mut names = self.columns.iter().map(|own| &own.name).chain([&self.name]);
        names.all(|name| name.len() <= Self::LONGEST_NAME)
    }

    /// The path of the rows that have some terms in the columns of a key.
    pub fn path(&self, key: &Key, values: &[TermId], terms: &Terms) -> Digest {
        let cells: Vec<_> = values.iter().map(|&term| Cell::of(term, terms)).collect();
        trie::path(
            &self.name,
            key.columns
                .iter()
                .copied()
                .zip(cells.iter().map(Option::as_ref)),
        )
    }
}
