//! A source, and the hash that names it.

use std::fmt::Write;

use serde::{Deserialize, Serialize};
use serde_bytes::{ByteArray, ByteBuf};
use sha2::{Digest, Sha256};

/// A file of rules.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    name: String,
    sha256: ByteArray<32>,
    bytes: Option<ByteBuf>,
}

pub fn sha256(bytes: &[u8]) -> [u8; 32] {
    Sha256::digest(bytes).into()
}

pub fn hex(bytes: &[u8]) -> String {
    let mut text = String::new();
    for byte in bytes {
        write!(text, "{byte:02x}").expect("writing to memory cannot fail");
    }
    text
}

impl Source {
    /// Any directory is taken off the name, so that no path gets into a certificate.
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Source {
        let name = name.rsplit(std::path::is_separator).next().unwrap_or(name);
        Source::named(name, bytes)
    }

    /// Keeps the whole name. That of an included file is its path from the first source, as in
    /// `lib/dates.lp`.
    pub fn named(name: &str, bytes: impl Into<Vec<u8>>) -> Source {
        let bytes = bytes.into();
        Source {
            name: name.into(),
            sha256: sha256(&bytes).into(),
            bytes: Some(bytes.into()),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The hash of the file, as `sha256sum` prints it.
    pub fn sha256(&self) -> String {
        hex(self.digest())
    }

    #[doc(hidden)]
    pub fn digest(&self) -> &[u8; 32] {
        &self.sha256
    }

    /// The file itself, unless it was detached.
    pub fn bytes(&self) -> Option<&[u8]> {
        self.bytes.as_deref().map(Vec::as_slice)
    }

    /// The name and the hash, without the file.
    #[must_use]
    pub fn detached(&self) -> Source {
        Source {
            name: self.name.clone(),
            sha256: self.sha256,
            bytes: None,
        }
    }
}
