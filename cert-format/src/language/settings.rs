//! Everything but the sources and the queries that can change a verdict.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::semantics::{Semantics, UnknownName};
use super::text::decode;

/// Options with their defaults filled in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    pub format: Format,
    pub semantics: Semantics,
    pub credulous: bool,
    pub constants: BTreeMap<String, String>,
    pub herbrand: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub facts: Vec<String>,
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
    /// A logic program, in which whatever Prolog would read otherwise is read as clingo does.
    Clingo,
}

/// How much of a source is searched for its first line.
const OPENING: usize = 1 << 16;

impl Format {
    /// Its names are not terms, and keep their spelling.
    pub(crate) fn is_framework(self) -> bool {
        !self.is_program() && self != Format::Theory
    }

    #[doc(hidden)]
    pub fn is_program(self) -> bool {
        matches!(self, Format::Lp | Format::Clingo)
    }

    /// The format that a source's first line, or else its extension, stands for.
    pub(crate) fn detect(name: &str, bytes: &[u8]) -> Format {
        let opening = decode(&bytes[..bytes.len().min(OPENING)]);
        let mut lines = opening.lines().map(str::trim);
        let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
        let mut words = first.unwrap_or_default().split_whitespace();
        match (words.next(), words.next()) {
            (Some("p"), Some("af")) => Format::Af,
            (Some("p"), Some("aba")) => Format::Aba,
            _ => match name
                .rsplit_once('.')
                .map(|(_, end)| end.to_lowercase().parse())
            {
                None | Some(Err(_) | Ok(Format::Clingo)) => Format::Lp,
                Some(Ok(format)) => format,
            },
        }
    }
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
            Self::Lp,
            Self::Theory,
            Self::Af,
            Self::Aba,
            Self::Apx,
            Self::Tgf,
            Self::Clingo,
        ];
        let found = all.into_iter().find(|format| format.to_string() == name);
        found.ok_or_else(|| UnknownName("format", name.into()))
    }
}
