//! A binary trie on the hashes of keys, and the *opening* that shows what one key has.
//!
//! Each kind of thing is hashed with its own first byte, so that none can pass for another.

use serde::{Deserialize, Serialize};
use serde_bytes::{ByteArray, ByteBuf};
use sha2::{Digest as _, Sha256};

use crate::language::cells::Cell;
use crate::language::ids::narrow;

pub type Digest = [u8; 32];
pub type Salt = [u8; 16];

/// The hash of a trie with no leaf.
pub const EMPTY: Digest = [0; 32];

#[derive(Clone, Copy)]
pub enum Tag {
    Leaf = 0,
    Branch = 1,
    Root = 2,
    Rows = 3,
    Path = 4,
    Salt = 5,
}

pub fn hash(tag: Tag, parts: &[&[u8]]) -> Digest {
    let start = Sha256::new_with_prefix([tag as u8]);
    parts
        .iter()
        .fold(start, Sha256::chain_update)
        .finalize()
        .into()
}

/// Where the rows lie that have some cells in some columns. `None` is a term that no cell is.
pub fn path<'a>(table: &str, key: impl Iterator<Item = (u32, Option<&'a Cell<'a>>)>) -> Digest {
    let mut hash = Sha256::new_with_prefix([Tag::Path as u8]);
    let mut add = |number: u32, text: &str| {
        hash.update(number.to_le_bytes());
        hash.update(narrow(text.len()).to_le_bytes());
        hash.update(text);
    };
    add(0, table);
    for (column, cell) in key {
        let code = |kind| 8 * column + kind;
        match cell {
            None => add(code(0), ""),
            Some(Cell::Number(number)) => add(code(1), &number.to_string()),
            Some(Cell::Symbol(name)) => add(code(2), name),
            Some(Cell::String(text)) => add(code(3), text),
            Some(Cell::Date([year, month, day])) => add(code(4), &format!("{year},{month},{day}")),
        }
    }
    hash.finalize().into()
}

/// Whether a path turns right at a depth.
pub fn turns_right(path: &Digest, depth: usize) -> bool {
    path[depth / 8] & (0x80 >> (depth % 8)) != 0
}

/// All that shows of some rows, to someone who lacks their salt.
pub fn sealed(salt: &Salt, rows: &str) -> Digest {
    hash(Tag::Rows, &[salt, rows.as_bytes()])
}

pub fn leaf(path: &Digest, sealed: &Digest) -> Digest {
    hash(Tag::Leaf, &[path, sealed])
}

pub fn branch(left: &Digest, right: &Digest) -> Digest {
    hash(Tag::Branch, &[left, right])
}

/// The way from the top of a trie along a path, as far as the trie has branches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Opening {
    /// For each branch, from the top, the hash of the side that the path does not take.
    pub siblings: ByteBuf,
    pub end: End,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum End {
    Empty,
    /// The leaf of another key.
    Other {
        path: ByteArray<32>,
        sealed: ByteArray<32>,
    },
    /// The key's own leaf. Each row is a line.
    Rows {
        salt: ByteArray<16>,
        rows: String,
    },
}

impl Opening {
    pub fn rows(&self) -> &str {
        match &self.end {
            End::Rows { rows, .. } => rows,
            End::Empty | End::Other { .. } => "",
        }
    }

    /// The hash of the trie in which a path has this opening. `None` if there can be none.
    pub fn trie(&self, path: &Digest) -> Option<Digest> {
        let (siblings, []) = self.siblings.as_chunks::<32>() else {
            return None;
        };
        let end = match &self.end {
            _ if siblings.len() > 8 * path.len() => return None,
            End::Empty => EMPTY,
            End::Other { path: other, .. } if **other == *path => return None,
            End::Other { path, sealed } => leaf(path, sealed),
            End::Rows { salt, rows } => leaf(path, &sealed(salt, rows)),
        };
        let climb = |below: Digest, (depth, sibling)| match turns_right(path, depth) {
            true => branch(sibling, &below),
            false => branch(&below, sibling),
        };
        Some(siblings.iter().enumerate().rev().fold(end, climb))
    }
}
