//! The answers that a query can have.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::language::semantics::UnknownName;

/// The answer to a query. The first four belong to the semantics with one model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    True,
    Undefined,
    False,
    /// True and false: a contradiction, or what rests on one.
    Both,
    Yes,
    No,
    /// There is no model.
    Vacuous,
}

#[doc(hidden)]
impl Verdict {
    pub fn of(is_true: bool, is_false: bool) -> Verdict {
        match (is_true, is_false) {
            (true, true) => Verdict::Both,
            (true, false) => Verdict::True,
            (false, true) => Verdict::False,
            (false, false) => Verdict::Undefined,
        }
    }

    pub fn is_true(self) -> bool {
        matches!(self, Verdict::True | Verdict::Both)
    }

    pub fn is_false(self) -> bool {
        matches!(self, Verdict::False | Verdict::Both)
    }

    /// The verdict on `not L`, from that on L.
    pub fn swapped(self) -> Verdict {
        Verdict::of(self.is_false(), self.is_true())
    }

    fn name(self) -> &'static str {
        match self {
            Verdict::True => "true",
            Verdict::Undefined => "undefined",
            Verdict::False => "false",
            Verdict::Both => "both",
            Verdict::Yes => "yes",
            Verdict::No => "no",
            Verdict::Vacuous => "vacuous",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl FromStr for Verdict {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let all = [
            Self::True,
            Self::Undefined,
            Self::False,
            Self::Both,
            Self::Yes,
            Self::No,
            Self::Vacuous,
        ];
        let found = all.into_iter().find(|verdict| verdict.name() == name);
        found.ok_or_else(|| UnknownName("verdict", name.into()))
    }
}
