//! What a certificate is about: its sources, its options and its queries.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_bytes::{ByteArray, ByteBuf};

use crate::certificate::{hex, sha256};
use crate::report::Verdict;
use crate::semantics::{Semantics, UnknownName};
use crate::syntax::detect;

/// A file of rules.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    name: String,
    sha256: ByteArray<32>,
    bytes: Option<ByteBuf>,
}

impl Source {
    /// Any directory is taken off the name, so that no path gets into a certificate.
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Source {
        let (name, bytes) = (
            name.rsplit(std::path::is_separator).next().unwrap_or(name),
            bytes.into(),
        );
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
        hex(&*self.sha256)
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

/// How a source is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// A logic program.
    #[default]
    Lp,
    /// Arguments with claims, and conflicts of any size.
    Theory,
    /// An abstract framework that starts with `p af`.
    Af,
    /// An assumption-based framework that starts with `p aba`.
    Aba,
    /// An abstract framework as `arg` and `att` facts.
    Apx,
    /// An abstract framework in the Trivial Graph Format.
    Tgf,
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let all = [
            Format::Lp,
            Format::Theory,
            Format::Af,
            Format::Aba,
            Format::Apx,
            Format::Tgf,
        ];
        all.into_iter()
            .find(|format| format.to_string() == name)
            .ok_or_else(|| UnknownName("format", name.into()))
    }
}

/// Everything but the sources that can change a verdict. The prover and the checker have the same defaults.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// By default `well-founded`, or `disputation` for a theory.
    pub semantics: Option<Semantics>,
    /// A query need hold in some model only.
    pub credulous: bool,
    /// Values that replace those of `#const`, by name.
    pub constants: BTreeMap<String, String>,
    /// An unsafe variable ranges over the terms of the program and the queries.
    pub herbrand: bool,
    /// By default it follows from the first line or the name of a source.
    pub format: Option<Format>,
}

/// Options with their defaults filled in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    pub format: Format,
    pub semantics: Semantics,
    pub credulous: bool,
    pub constants: BTreeMap<String, String>,
    pub herbrand: bool,
}

impl Options {
    #[doc(hidden)]
    pub fn settle(&self, sources: &[Source]) -> Settings {
        let detected = || {
            sources
                .iter()
                .map(detect)
                .find(|&format| format != Format::Lp)
                .unwrap_or_default()
        };
        let format = self.format.unwrap_or_else(detected);
        let default = if format == Format::Theory {
            "disputation"
        } else {
            "well-founded"
        };
        let semantics = self
            .semantics
            .clone()
            .unwrap_or_else(|| default.parse().expect("a known name"));
        let constants = self
            .constants
            .iter()
            .map(|(name, value)| (name.trim().into(), value.trim().into()))
            .collect();
        Settings {
            format,
            semantics,
            credulous: self.credulous,
            constants,
            herbrand: self.herbrand,
        }
    }
}

/// The question that a certificate answers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Statement {
    pub sources: Vec<Source>,
    #[doc(hidden)]
    pub settings: Settings,
    /// With none, the statement is about the whole model, or about all the models.
    pub queries: Vec<String>,
    /// The verdict claimed for each query that has no variable.
    #[doc(hidden)]
    pub verdicts: Vec<Verdict>,
}

impl Statement {
    #[doc(hidden)]
    pub fn new(
        sources: Vec<Source>,
        settings: Settings,
        queries: Vec<String>,
        verdicts: Vec<Verdict>,
    ) -> Statement {
        Statement {
            sources,
            settings,
            queries,
            verdicts,
        }
    }

    /// The options, none of them left to a default.
    pub fn options(&self) -> Options {
        let Settings {
            format,
            semantics,
            credulous,
            constants,
            herbrand,
        } = self.settings.clone();
        Options {
            semantics: Some(semantics),
            credulous,
            constants,
            herbrand,
            format: Some(format),
        }
    }
}
