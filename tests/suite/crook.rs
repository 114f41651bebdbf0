//! Datasets made by hand from docs/certificate.md, with no prover, and as crookedly as a test likes.

use disputa::Certificate;
use disputa_cert_format::internal::{
    Digest, Disclosure, End, Field, Key, Layout, Opening, Sort, root, sha256,
};

const SALT: [u8; 16] = [7; 16];

#[derive(Clone)]
pub enum Trie {
    Empty,
    /// A path, and rows.
    Leaf(Digest, String),
    Branch(Box<[Trie; 2]>),
}

fn hash(tag: u8, parts: &[&[u8]]) -> Digest {
    sha256(&[&[tag][..], &parts.concat()].concat())
}

/// For a key whose cells are symbols.
pub fn path(table: &str, key: &[(u32, &str)]) -> Digest {
    let part = |code: u32, text: &str| {
        let length = text.len() as u32;
        [&code.to_le_bytes(), &length.to_le_bytes(), text.as_bytes()].concat()
    };
    let cells = key.iter().flat_map(|(at, cell)| part(8 * at + 2, cell));
    hash(4, &[&part(0, table), &Vec::from_iter(cells)])
}

pub fn side(path: &Digest, depth: usize) -> usize {
    usize::from(path[depth / 8] >> (7 - depth % 8) & 1)
}

pub fn sealed(rows: &str) -> Digest {
    hash(3, &[&SALT, rows.as_bytes()])
}

impl Trie {
    /// The honest one. Each row is its symbols, with commas.
    pub fn of(table: &str, key: &[u32], rows: &[impl AsRef<str>]) -> Trie {
        let mut leaves = std::collections::BTreeMap::<Digest, String>::new();
        for row in rows.iter().map(AsRef::as_ref) {
            let cells: Vec<&str> = row.split(',').collect();
            let key = Vec::from_iter(key.iter().map(|&at| (at, cells[at as usize])));
            *leaves.entry(path(table, &key)).or_default() += &format!("({row}).\n");
        }
        Trie::from_depth(&Vec::from_iter(leaves), 0)
    }

    pub fn from_depth(leaves: &[(Digest, String)], depth: usize) -> Trie {
        let half = |own| {
            let leaves = leaves.iter().filter(|leaf| side(&leaf.0, depth) == own);
            Trie::from_depth(&Vec::from_iter(leaves.cloned()), depth + 1)
        };
        match leaves {
            [] => Trie::Empty,
            [(path, rows)] => Trie::Leaf(*path, rows.clone()),
            _ => Trie::Branch(Box::new([half(0), half(1)])),
        }
    }

    pub fn hash(&self) -> Digest {
        match self {
            Trie::Empty => [0; 32],
            Trie::Leaf(path, rows) => hash(0, &[path, &sealed(rows)]),
            Trie::Branch(sides) => hash(1, &[&sides[0].hash(), &sides[1].hash()]),
        }
    }

    pub fn open(&self, path: &Digest) -> Opening {
        self.open_along(path, path)
    }

    /// What lies at the end of one way, shown as if it were the answer for a path.
    pub fn open_along(&self, way: &Digest, path: &Digest) -> Opening {
        let (mut node, mut siblings) = (self, Vec::new());
        while let Trie::Branch(sides) = node {
            let own = side(way, siblings.len() / 32);
            siblings.extend(sides[1 - own].hash());
            node = &sides[own];
        }
        let end = match node {
            Trie::Leaf(own, rows) if own == path => End::Rows {
                salt: SALT.into(),
                rows: rows.clone(),
            },
            Trie::Leaf(own, rows) => End::Other {
                path: (*own).into(),
                sealed: sealed(rows).into(),
            },
            _ => End::Empty,
        };
        Opening {
            siblings: siblings.into(),
            end,
        }
    }
}

/// A table whose columns are symbols.
pub fn layout(name: &str, columns: &[&str], keys: &[(&[u32], &Trie)]) -> Layout {
    let field = |name: &&str| Field {
        name: (*name).into(),
        sort: Sort::Symbol,
        is_optional: false,
    };
    let key = |&(columns, trie): &(&[u32], &Trie)| Key {
        columns: columns.into(),
        trie: trie.hash().into(),
    };
    Layout {
        name: name.into(),
        columns: columns.iter().map(field).collect(),
        keys: keys.iter().map(key).collect(),
    }
}

/// Puts a certificate under the root of some tables.
pub fn under(mut own: Certificate, tables: Vec<Layout>, openings: Vec<Opening>) -> Certificate {
    own.statement.root = Some(root(&tables).into());
    own.evidence.dataset = Some(Disclosure { tables, openings });
    own
}
