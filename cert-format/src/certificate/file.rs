//! The file: one CBOR map with one spelling, which ends with the hash of all that comes before.

use std::fmt;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_bytes::ByteArray;
use sha2::{Digest, Sha256};

use super::evidence::Evidence;
use super::source::sha256;
use super::statement::Statement;
use crate::language::display::Escaped;

/// The newest version of the format that this release writes. It reads every earlier one too, and
/// writes each certificate in the earliest version that can hold it.
pub const FORMAT_VERSION: u64 = 2;
const MAGIC: &str = "disputa-certificate";
const SEAL: usize = 32;

/// A statement and its evidence, not yet checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    pub statement: Statement,
    #[doc(hidden)]
    pub evidence: Evidence,
}

/// Why some bytes are not a certificate that this release can read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    /// They are not CBOR of the right shape.
    Malformed(String),
    /// They do not match the hash at their end.
    Damaged,
    /// They are not spelt in the one canonical way.
    NotCanonical,
    /// They have this format version, from a later release.
    Newer(u64),
}

#[derive(Serialize, Deserialize)]
struct File<S, E> {
    format: String,
    version: u64,
    statement: S,
    evidence: E,
    seal: ByteArray<SEAL>,
}

/// The part of the file that no later version may change.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

impl Certificate {
    #[doc(hidden)]
    pub fn new(statement: Statement, evidence: Evidence) -> Certificate {
        Certificate {
            statement,
            evidence,
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes)
            .expect("writing to memory cannot fail");
        bytes
    }

    /// The same bytes, with no copy of them all in memory.
    #[doc(hidden)]
    pub fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut sealer = Sealer {
            left: self.size() - SEAL,
            hash: Sha256::new(),
            out,
        };
        self.encode([0; SEAL], &mut sealer)?;
        sealer.out.write_all(&sealer.hash.finalize())
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Certificate, DecodeError> {
        f1_one_spelling(bytes)
            .map_err(|error| newer_version(bytes).map_or(error, DecodeError::Newer))
    }

    /// How many bytes `to_bytes` would give.
    #[doc(hidden)]
    pub fn size(&self) -> usize {
        let mut counter = Counter(0);
        self.encode([0; SEAL], &mut counter)
            .expect("counting cannot fail");
        counter.0
    }

    fn encode(&self, seal: [u8; SEAL], out: impl Write) -> io::Result<()> {
        let file = File {
            format: MAGIC.into(),
            version: self.evidence.version(),
            statement: &self.statement,
            evidence: &self.evidence,
            seal: seal.into(),
        };
        ciborium::into_writer(&file, out).map_err(|error| match error {
            ciborium::ser::Error::Io(error) => error,
            ciborium::ser::Error::Value(message) => io::Error::other(message),
        })
    }
}

/// F1. The file is the one spelling of its statement and its evidence, and ends with the SHA-256 of
/// all the bytes before that.
fn f1_one_spelling(bytes: &[u8]) -> Result<Certificate, DecodeError> {
    let file: File<Statement, Evidence> =
        ciborium::from_reader(bytes).map_err(|error| malformed(bytes, error))?;
    let certificate = Certificate::new(file.statement, file.evidence);
    // The decoder is lenient. To encode again shows any other spelling, key, version or tail.
    let mut rest = Expected(bytes);
    if certificate.encode(*file.seal, &mut rest).is_err() || !rest.0.is_empty() {
        return Err(DecodeError::NotCanonical);
    }
    if sha256(&bytes[..bytes.len() - SEAL]) != *file.seal {
        return Err(DecodeError::Damaged);
    }
    Ok(certificate)
}

fn newer_version(bytes: &[u8]) -> Option<u64> {
    let header: Header = ciborium::from_reader(bytes).ok()?;
    (header.format == MAGIC && header.version > FORMAT_VERSION).then_some(header.version)
}

fn malformed(bytes: &[u8], error: ciborium::de::Error<io::Error>) -> DecodeError {
    use ciborium::de::Error;
    DecodeError::Malformed(match error {
        _ if bytes.first().is_some_and(u8::is_ascii) => {
            "it starts like text, and a source goes after --program".into()
        }
        Error::Io(_) => "the file ends too soon".into(),
        Error::Syntax(at) => format!("byte {at} is not CBOR"),
        Error::Semantic(_, message) => message.chars().take(200).collect(),
        Error::RecursionLimitExceeded => "it is nested too deeply".into(),
    })
}

struct Counter(usize);

impl Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Passes on so many bytes, and hashes them.
struct Sealer<'a> {
    left: usize,
    hash: Sha256,
    out: &'a mut dyn Write,
}

impl Write for Sealer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let kept = &bytes[..bytes.len().min(self.left)];
        self.left -= kept.len();
        self.hash.update(kept);
        self.out.write_all(kept).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Accepts exactly these bytes.
struct Expected<'a>(&'a [u8]);

impl Write for Expected<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let rest = self.0.strip_prefix(bytes);
        self.0 = rest.ok_or(io::ErrorKind::InvalidData)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Malformed(why) => {
                let why = Escaped(why);
                write!(out, "this is not a certificate, or a damaged one: {why}")
            }
            Self::Damaged => {
                out.write_str("the certificate is damaged: it does not match the hash at its end")
            }
            Self::NotCanonical => {
                out.write_str("the certificate is damaged, or is not in the canonical encoding")
            }
            Self::Newer(version) => write!(
                out,
                "the certificate has the newer format version {version}: install a newer release"
            ),
        }
    }
}

impl std::error::Error for DecodeError {}
