//! An open dataset.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs::File;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::{fmt, io};

use disputa_cert_format::internal::{
    BadDataset, Digest, Extent, Geometry, Header, Key, Layout, Opening, PREAMBLE, hex, root,
};

use super::lookup::{self, Stored};
use crate::error::Error;

/// Tables that one hash commits to. Its clones share one open file, of which little is read.
#[derive(Clone)]
pub struct Dataset(Arc<Inner>);

struct Inner {
    name: String,
    tables: Vec<Layout>,
    root: Digest,
    content: Content,
}

enum Content {
    File {
        file: File,
        secret: Digest,
        /// For each table, and each of its keys.
        indexes: Vec<Vec<Index>>,
    },
    /// Only what one certificate shows, by the paths.
    Shown(HashMap<Digest, Opening>),
}

struct Index {
    start: u64,
    extent: Extent,
    /// All that comes before the buckets, once it is worth keeping.
    directory: OnceLock<Vec<u8>>,
}

#[cfg(unix)]
fn read_at(file: &File, start: u64, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length];
    std::os::unix::fs::FileExt::read_exact_at(file, &mut bytes, start).map(|()| bytes)
}

#[cfg(not(unix))]
fn read_at(mut file: &File, start: u64, length: usize) -> io::Result<Vec<u8>> {
    use std::io::{Read, Seek, SeekFrom};
    // The threads share the file's position.
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let (_turn, mut bytes) = (TURN.lock(), vec![0; length]);
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(&mut bytes).map(|()| bytes)
}

impl Stored for (&File, &Index) {
    type Fault = io::Error;

    fn geometry(&self) -> Geometry {
        self.1.extent.geometry()
    }

    fn read(&self, start: u64, length: usize) -> io::Result<Option<Cow<'_, [u8]>>> {
        let (file, index) = self;
        let Some(end) = start
            .checked_add(length as u64)
            .filter(|&end| end <= index.extent.length)
        else {
            return Ok(None);
        };
        match index
            .directory
            .get()
            .and_then(|own| own.get(start as usize..end as usize))
        {
            Some(bytes) => Ok(Some(bytes.into())),
            None => read_at(file, index.start + start, length).map(|bytes| Some(bytes.into())),
        }
    }
}

fn fault(name: &str, cause: impl fmt::Display) -> Error {
    Error::Usage(format!("{name} cannot be read: {cause}"))
}

impl Dataset {
    /// Reads its header. Each lookup is then held to the root, so damage gives an error.
    pub fn open(path: impl AsRef<Path>) -> Result<Dataset, Error> {
        let name = path.as_ref().display().to_string();
        let unreadable = |error: io::Error| fault(&name, error);
        // To open a pipe would wait for its other end.
        if !path.as_ref().metadata().map_err(unreadable)?.is_file() {
            return Err(fault(&name, "it is not a plain file"));
        }
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        let preamble = read_at(&file, 0, size.min(PREAMBLE as u64) as usize).map_err(unreadable)?;
        let length = Header::length(&preamble, size).map_err(|error| fault(&name, error))?;
        let bytes = read_at(&file, 0, length).map_err(unreadable)?;
        let header = Header::from_bytes(&bytes, size).map_err(|error| fault(&name, error))?;

        let mut end = length as u64;
        let mut indexes = header.indexes.iter().map(|&extent| {
            end += extent.length;
            Index {
                start: end - extent.length,
                extent,
                directory: OnceLock::new(),
            }
        });
        let indexes = header
            .tables
            .iter()
            .map(|table| indexes.by_ref().take(table.keys.len()).collect());
        let content = Content::File {
            indexes: indexes.collect(),
            secret: *header.secret,
            file,
        };
        Ok(Dataset::new(name, header.tables, content))
    }

    /// What a certificate shows of one.
    pub(crate) fn shown(tables: Vec<Layout>, openings: HashMap<Digest, Opening>) -> Dataset {
        Dataset::new(
            "the certificate's dataset".into(),
            tables,
            Content::Shown(openings),
        )
    }

    fn new(name: String, tables: Vec<Layout>, content: Content) -> Dataset {
        Dataset(Arc::new(Inner {
            name,
            root: root(&tables),
            tables,
            content,
        }))
    }

    /// In hex. This is what the office publishes.
    pub fn root(&self) -> String {
        hex(&self.0.root)
    }

    pub(crate) fn digest(&self) -> Digest {
        self.0.root
    }

    pub(crate) fn tables(&self) -> &[Layout] {
        &self.0.tables
    }

    /// What its salts come of.
    pub(super) fn secret(&self) -> Option<Digest> {
        match self.0.content {
            Content::File { secret, .. } => Some(secret),
            Content::Shown(_) => None,
        }
    }

    pub(super) fn damaged(&self) -> Error {
        fault(&self.0.name, BadDataset::Damaged)
    }

    /// Keeps the tops of the tries in memory, so that a lookup takes one read.
    pub(crate) fn keep_directories(&self) -> Result<(), Error> {
        if let Content::File { file, indexes, .. } = &self.0.content {
            for index in indexes
                .iter()
                .flatten()
                .filter(|own| own.directory.get().is_none())
            {
                let bytes = read_at(file, index.start, index.extent.geometry().buckets_at());
                let _ = index
                    .directory
                    .set(bytes.map_err(|error| fault(&self.0.name, error))?);
            }
        }
        Ok(())
    }

    /// The opening of a path, in a table by one of its keys.
    pub(super) fn opening(
        &self,
        table: usize,
        key: usize,
        path: &Digest,
    ) -> Result<Opening, Error> {
        let opening = match &self.0.content {
            Content::File {
                file,
                secret,
                indexes,
            } => lookup::open(&(file, &indexes[table][key]), path, secret)
                .map_err(|error| fault(&self.0.name, error))?,
            Content::Shown(openings) => {
                let lacking = || {
                    Error::Usage("this release looks up a key that the certificate does not show: prove it from the dataset".into())
                };
                Some(openings.get(path).cloned().ok_or_else(lacking)?)
            }
        };
        let Key { trie, .. } = &self.0.tables[table].keys[key];
        opening
            .filter(|own| own.trie(path) == Some(**trie))
            .ok_or_else(|| self.damaged())
    }
}

/// It leaves the secret out.
impl fmt::Debug for Dataset {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Dataset").field(&self.root()).finish()
    }
}
