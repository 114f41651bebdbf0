//! The names of the semantics, and what each name stands for.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::display::Escaped;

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
    Stage,
    Ideal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    WellFounded,
    /// The opponent's notion of attack, then the proponent's.
    Dialogue(Attack, Attack),
    /// The proponent's guards, then the opponent's.
    Graded(Guards, Guards),
    /// O-semantics.
    Assumptions,
    Models(Family),
}

impl Meaning {
    pub fn takes_explicit_negation(self) -> bool {
        !matches!(self, Meaning::Models(family) if family != Family::Stable)
    }

    pub fn needs_abstract_framework(self) -> bool {
        matches!(self, Meaning::Models(Family::Stage | Family::Ideal))
    }

    /// Under the others a rule can change a verdict that does not depend on its head, and so could `#show`.
    pub fn takes_shown_terms(self) -> bool {
        match self {
            Meaning::Dialogue(opponent, _) => {
                matches!(opponent, Attack::Undercuts | Attack::Attacks)
            }
            _ => !matches!(
                self,
                Meaning::Assumptions | Meaning::Models(Family::SemiStable)
            ),
        }
    }

    pub fn takes_denials(self) -> bool {
        self.takes_explicit_negation() && self != Meaning::Assumptions
    }
}

/// The semantics that have a name of their own.
const NAMED: [(&str, Meaning); 12] = [
    ("well-founded", Meaning::WellFounded),
    (
        "dung",
        Meaning::Dialogue(Attack::Attacks, Attack::Undercuts),
    ),
    (
        "prakken-sartor",
        Meaning::Dialogue(Attack::Defeats, Attack::StronglyUndercuts),
    ),
    ("o-semantics", Meaning::Assumptions),
    ("stable", Meaning::Models(Family::Stable)),
    ("complete", Meaning::Models(Family::Complete)),
    ("grounded", Meaning::Models(Family::Grounded)),
    ("preferred", Meaning::Models(Family::Preferred)),
    ("semi-stable", Meaning::Models(Family::SemiStable)),
    ("disputation", Meaning::Models(Family::Disputation)),
    ("stage", Meaning::Models(Family::Stage)),
    ("ideal", Meaning::Models(Family::Ideal)),
];

/// Each pair of these names a game, x/y.
const ATTACKS: [(&str, Attack); 5] = [
    ("u", Attack::Undercuts),
    ("a", Attack::Attacks),
    ("d", Attack::Defeats),
    ("sa", Attack::StronglyAttacks),
    ("su", Attack::StronglyUndercuts),
];

/// So does each pair of these.
const KINDS: [(&str, Guards); 2] = [("strong", Guards::Strong), ("weak", Guards::Weak)];

fn pairs<T: Copy>(halves: &[(&str, T)], meaning: fn(T, T) -> Meaning) -> Vec<Semantics> {
    let mut all = Vec::new();
    for &(first_name, first) in halves {
        for &(second_name, second) in halves {
            all.push(Semantics {
                name: format!("{first_name}/{second_name}"),
                meaning: meaning(first, second),
            });
        }
    }
    all
}

impl Semantics {
    /// Every semantics, under each of its full names.
    pub fn all() -> impl Iterator<Item = Semantics> {
        let named = NAMED.map(|(name, meaning)| Semantics {
            name: name.into(),
            meaning,
        });
        let games = pairs(&ATTACKS, Meaning::Dialogue);
        let graded = pairs(&KINDS, Meaning::Graded);
        named.into_iter().chain(games).chain(graded)
    }

    #[doc(hidden)]
    pub fn meaning(&self) -> Meaning {
        self.meaning
    }
}

impl FromStr for Semantics {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let full = match name {
            "s/s" => "strong/strong",
            "s/w" => "strong/weak",
            "w/s" => "weak/strong",
            "w/w" => "weak/weak",
            _ => name,
        };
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
