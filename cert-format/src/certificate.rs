//! The file: one CBOR map with one spelling, which ends with the hash of all that comes before.

use std::fmt;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_bytes::ByteArray;
use sha2::{Digest, Sha256};

use crate::evidence::Evidence;
use crate::print::Escaped;
use crate::statement::Statement;

/// The version of the format that this release writes. It reads every earlier one too.
pub const FORMAT_VERSION: u64 = 1;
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

pub fn sha256(bytes: &[u8]) -> [u8; 32] {
    Sha256::digest(bytes).into()
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Certificate {
    #[doc(hidden)]
    pub fn new(statement: Statement, evidence: Evidence) -> Certificate {
        Certificate {
            statement,
            evidence,
        }
    }

    fn encode(&self, seal: [u8; SEAL], out: impl Write) -> bool {
        let (statement, evidence) = (&self.statement, &self.evidence);
        let file = File {
            format: MAGIC.into(),
            version: FORMAT_VERSION,
            statement,
            evidence,
            seal: seal.into(),
        };
        ciborium::into_writer(&file, out).is_ok()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        assert!(
            self.encode([0; SEAL], &mut bytes),
            "writing to memory cannot fail"
        );
        bytes.truncate(bytes.len() - SEAL);
        let seal = sha256(&bytes);
        bytes.extend(seal);
        bytes
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Certificate, DecodeError> {
        Self::decode(bytes).map_err(|error| match ciborium::from_reader(bytes) {
            Ok(Header { format, version }) if format == MAGIC && version > FORMAT_VERSION => {
                DecodeError::Newer(version)
            }
            _ => error,
        })
    }

    fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
        let file: File<Statement, Evidence> = ciborium::from_reader(bytes).map_err(|error| {
            DecodeError::Malformed(match error {
                _ if bytes.first().is_some_and(u8::is_ascii) => {
                    "it starts like text, and a source goes after --program".into()
                }
                ciborium::de::Error::Io(_) => "the file ends too soon".into(),
                ciborium::de::Error::Syntax(at) => format!("byte {at} is not CBOR"),
                ciborium::de::Error::Semantic(_, message) => message.chars().take(200).collect(),
                ciborium::de::Error::RecursionLimitExceeded => "it is nested too deeply".into(),
            })
        })?;
        // The decoder is lenient. Encoding again shows any other spelling, key, version or trailing byte.
        let (certificate, mut rest) = (
            Certificate::new(file.statement, file.evidence),
            Expected(bytes),
        );
        if !certificate.encode(*file.seal, &mut rest) || !rest.0.is_empty() {
            return Err(DecodeError::NotCanonical);
        }
        if sha256(&bytes[..bytes.len() - SEAL]) != *file.seal {
            return Err(DecodeError::Damaged);
        }
        Ok(certificate)
    }
}

/// Accepts exactly these bytes.
struct Expected<'a>(&'a [u8]);

impl Write for Expected<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self
            .0
            .strip_prefix(bytes)
            .ok_or(io::ErrorKind::InvalidData)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Malformed(why) => write!(
                out,
                "this is not a certificate, or a damaged one: {}",
                Escaped(why)
            ),
            Self::Damaged => write!(
                out,
                "the certificate is damaged: it does not match the hash at its end"
            ),
            Self::NotCanonical => write!(
                out,
                "the certificate is damaged, or is not in the canonical encoding"
            ),
            Self::Newer(version) => {
                write!(
                    out,
                    "the certificate has the newer format version {version}: install a newer release"
                )
            }
        }
    }
}

impl std::error::Error for DecodeError {}
