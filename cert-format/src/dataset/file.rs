//! A dataset's file: a header, and then an index for each key of each table.

use std::collections::HashSet;
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteArray;
use sha2::{Digest as _, Sha256};

use super::index::{Geometry, Index, Leaf};
use super::layout::Layout;

/// The newest version of the file that this release writes. It reads every earlier one too.
pub const DATASET_VERSION: u64 = 1;
pub const MAGIC: &[u8; 16] = b"disputa-dataset\n";
/// The magic, and then the version and the length of the whole header, each as 8 bytes.
pub const PREAMBLE: usize = 32;
const SEAL: usize = 32;
/// No index of a source's size is deeper.
const DEEPEST: u32 = 26;

/// Why some bytes are not a dataset that this release can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadDataset {
    Foreign,
    Newer(u64),
    CutOff,
    Damaged,
    /// Its indexes are not those that its rows give.
    Crooked,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Header {
    pub tables: Vec<Layout>,
    /// Each salt comes of it.
    pub secret: ByteArray<32>,
    /// For each key of each table in turn.
    pub indexes: Vec<Extent>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Extent {
    pub depth: u32,
    pub length: u64,
}

impl Extent {
    pub fn geometry(self) -> Geometry {
        Geometry { depth: self.depth }
    }
}

impl Header {
    /// The preamble, the rest as CBOR, and the SHA-256 of both.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Vec::new();
        ciborium::into_writer(self, &mut body).expect("writing to memory cannot fail");
        let length = (PREAMBLE + body.len() + SEAL) as u64;
        let mut bytes = [
            &MAGIC[..],
            &DATASET_VERSION.to_le_bytes(),
            &length.to_le_bytes(),
            &body,
        ]
        .concat();
        bytes.extend(Sha256::digest(&bytes));
        bytes
    }

    /// How long the header is, from the start of a file of some size.
    pub fn length(start: &[u8], size: u64) -> Result<usize, BadDataset> {
        let rest = start.strip_prefix(MAGIC).ok_or(BadDataset::Foreign)?;
        let ([version, length, ..], _) = rest.as_chunks() else {
            return Err(BadDataset::CutOff);
        };
        match [*version, *length].map(u64::from_le_bytes) {
            [version, _] if version > DATASET_VERSION => Err(BadDataset::Newer(version)),
            [_, length] if length > size => Err(BadDataset::CutOff),
            [_, length] => length.try_into().map_err(|_| BadDataset::Damaged),
        }
    }

    /// From just its own bytes, in a file of some size.
    pub fn from_bytes(bytes: &[u8], size: u64) -> Result<Header, BadDataset> {
        let body = bytes.get(PREAMBLE..).ok_or(BadDataset::Damaged)?;
        let header: Header = ciborium::from_reader(body).map_err(|_| BadDataset::Damaged)?;
        let keys: usize = header.tables.iter().map(|table| table.keys.len()).sum();
        let is_sound =
            |own: &Extent| own.depth <= DEEPEST && own.geometry().buckets_at() as u64 <= own.length;
        if header.to_bytes() != bytes
            || keys != header.indexes.len()
            || !header.indexes.iter().all(is_sound)
        {
            return Err(BadDataset::Damaged);
        }
        let lengths = header.indexes.iter().map(|index| index.length);
        match lengths.fold(bytes.len() as u64, u64::saturating_add) {
            total if total > size => Err(BadDataset::CutOff),
            total if total < size => Err(BadDataset::Damaged),
            _ => Ok(header),
        }
    }
}

/// K6. A dataset's tables have distinct names, no name of a table or a column passes 255 bytes, and
/// each table has a key. Each index is, byte for byte, the
/// one that its key gives for the rows of the table's first index, and has the key's hash.
///
/// Returns the header, and how many rows each table has.
pub fn k6_dataset_is_what_its_rows_give(bytes: &[u8]) -> Result<(Header, Vec<usize>), BadDataset> {
    let size = bytes.len() as u64;
    let (start, mut rest) = bytes.split_at(Header::length(bytes, size)?);
    let header = Header::from_bytes(start, size)?;
    let mut stored = header.indexes.iter().map(|extent| {
        let length = extent.length.try_into().expect("it is within the file");
        (
            extent.geometry(),
            rest.split_off(..length).expect("it is within the file"),
        )
    });
    let (mut names, mut counts) = (HashSet::new(), Vec::new());
    for table in &header.tables {
        let own: Vec<_> = stored.by_ref().take(table.keys.len()).collect();
        let (geometry, first) = own
            .first()
            .filter(|_| names.insert(&table.name) && table.has_short_names())
            .ok_or(BadDataset::Crooked)?;
        let leaves = Leaf::all(&first[geometry.buckets_at()..]).ok_or(BadDataset::Crooked)?;
        let rows: Vec<&str> = leaves.iter().flat_map(|leaf| leaf.rows.lines()).collect();
        for (key, (geometry, bytes)) in table.keys.iter().zip(own) {
            let is_it = |index: Index| {
                (index.geometry.depth, index.hash(1)) == (geometry.depth, *key.trie)
                    && index.bytes == bytes
            };
            if !Index::build(table, &key.columns, &rows, &header.secret).is_some_and(is_it) {
                return Err(BadDataset::Crooked);
            }
        }
        counts.push(rows.len());
    }
    Ok((header, counts))
}

impl fmt::Display for BadDataset {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Foreign => out.write_str("this is not a dataset"),
            Self::Newer(version) => write!(out, "the dataset has the newer version {version}: install a newer release"),
            Self::CutOff => out.write_str("the dataset is cut off"),
            Self::Damaged => out.write_str("the dataset is damaged"),
            Self::Crooked => out.write_str("the dataset is damaged or crooked: an index is not the one that its table's rows give"),
        }
    }
}
