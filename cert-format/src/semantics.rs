//! The names of the semantics, and what each name stands for.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use self::Attack::*;
use crate::print::Escaped;

/// A semantics, made from its name: `"stable".parse()`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Semantics {
    name: String,
    meaning: Meaning,
}

/// A name that is no semantics, or no input format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName(pub(crate) &'static str, pub(crate) String);

/// Schweimeier and Schroeder's notions of attack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attack {
    Undercuts,
    Attacks,
    Defeats,
    StronglyAttacks,
    StronglyUndercuts,
}

/// The literals whose derivation attacks a rule for L.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guards {
    /// Those under `not`.
    Strong,
    /// Those, and the complement of L.
    Seminormal,
    /// Those, and `!L`.
    Weak,
}

/// The semantics that have several models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Complete,
    Grounded,
    Preferred,
    SemiStable,
    Stable,
    Disputation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    WellFounded,
    /// The opponent's notion of attack, then the proponent's.
    Dialogue(Attack, Attack),
    /// The proponent's guards, then the opponent's.
    Graded(Guards, Guards),
    Assumptions,
    Models(Family),
}

const ATTACKS: [(&str, Attack); 5] = [
    ("u", Undercuts),
    ("a", Attacks),
    ("d", Defeats),
    ("sa", StronglyAttacks),
    ("su", StronglyUndercuts),
];
const KINDS: [(&str, Guards); 2] = [("strong", Guards::Strong), ("weak", Guards::Weak)];
const NAMED: [(&str, Meaning); 10] = [
    ("well-founded", Meaning::WellFounded),
    ("dung", Meaning::Dialogue(Attacks, Undercuts)),
    (
        "prakken-sartor",
        Meaning::Dialogue(Defeats, StronglyUndercuts),
    ),
    ("o-semantics", Meaning::Assumptions),
    ("stable", Meaning::Models(Family::Stable)),
    ("complete", Meaning::Models(Family::Complete)),
    ("grounded", Meaning::Models(Family::Grounded)),
    ("preferred", Meaning::Models(Family::Preferred)),
    ("semi-stable", Meaning::Models(Family::SemiStable)),
    ("disputation", Meaning::Models(Family::Disputation)),
];

impl Semantics {
    /// Every semantics, under each of its full names.
    pub fn all() -> impl Iterator<Item = Semantics> {
        let named = NAMED
            .into_iter()
            .map(|(name, meaning)| (name.to_owned(), meaning));
        let games = ATTACKS
            .iter()
            .flat_map(|x| ATTACKS.map(|y| ([x.0, y.0].join("/"), Meaning::Dialogue(x.1, y.1))));
        let graded = KINDS
            .iter()
            .flat_map(|p| KINDS.map(|o| ([p.0, o.0].join("/"), Meaning::Graded(p.1, o.1))));
        named
            .chain(games)
            .chain(graded)
            .map(|(name, meaning)| Semantics { name, meaning })
    }

    #[doc(hidden)]
    pub fn meaning(&self) -> Meaning {
        self.meaning
    }
}

impl FromStr for Semantics {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let short = [
            ("s/s", "strong/strong"),
            ("s/w", "strong/weak"),
            ("w/s", "weak/strong"),
            ("w/w", "weak/weak"),
        ];
        let full = short
            .iter()
            .find(|pair| pair.0 == name)
            .map_or(name, |pair| pair.1);
        Semantics::all()
            .find(|semantics| semantics.name == full)
            .ok_or_else(|| UnknownName("semantics", name.into()))
    }
}

impl TryFrom<String> for Semantics {
    type Error = UnknownName;

    fn try_from(name: String) -> Result<Self, UnknownName> {
        name.parse()
    }
}

impl From<Semantics> for String {
    fn from(semantics: Semantics) -> String {
        semantics.name
    }
}

impl fmt::Display for Semantics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "there is no {} named `{}`", self.0, Escaped(&self.1))
    }
}

impl std::error::Error for UnknownName {}
