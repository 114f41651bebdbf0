//! Every reason to refuse a certificate.

use std::fmt;

use disputa_cert_format::internal::{BadColumn, BadDataset, TermLimit};
use disputa_cert_format::{DecodeError, InputError, Verdict};

use crate::budget::account::Spent;

pub type Checked<T = ()> = Result<T, Rejection>;

/// Each string is text that is safe to print, and short.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    // The file.
    Decode(DecodeError),
    Input(InputError),
    Malformed(&'static str),
    OutOfSteps,
    TermLimit,

    // The statement.
    SourceHash(String),
    Detached(String),
    Unsupplied(String),
    NoRows(String),
    OtherSources,
    OtherSetting {
        flag: &'static str,
        found: String,
        own: String,
    },
    OtherUniverse(String),
    BadQuestion(InputError),
    OpenExpectation(String),
    NotDecided(String),
    Unexpected {
        query: String,
        found: Verdict,
        wanted: Verdict,
    },
    WrongVerdicts,

    // Datasets.
    Dataset(BadDataset),
    /// The one that it has.
    OtherRoot(Option<String>),
    Uncommitted(String),
    GivenTwice(String),
    NoKey(String),
    NotInTheRoot(String),
    WrongRows(String),
    NoVerdict,

    // Coverage.
    Uncovered(String, String),
    BadOrder(String),
    Unbound(String),
    Overflow(String),
    Rounds(String),
    Floor(String),

    // The strategy. Each number is a step.
    Unwon(u32, String),
    Unanswered(u32, String),
    Underived(u32, String),
    Withheld(String),
    NotFalse(String),
    OpenAggregate(String),

    // Arguments.
    BadArgument(usize),
    MissingArgument(String),
    Undefended(u32, String),
    Unjustified(String),

    // Models and refutations.
    WrongClaim(String),
    NotAModel(String),
    NotAdmissible(String),
    RepeatedModel(usize),
    OtherCost,
    BadPremise(usize),
    BadHint(usize, u32),
    Unrefuted(usize, String),

    // O-semantics.
    Inconsistent(&'static str),
    LeftOut(String),
    NotTheCandidates,
    Superseded(String),
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Decode(error) => error.fmt(out),
            Self::Input(error) => write!(out, "the statement cannot be read: {error}"),
            Self::Malformed(what) => write!(out, "the evidence is malformed: {what}"),
            Self::OutOfSteps => write!(
                out,
                "the limit on work was reached, so it is not judged: raise it with --max-steps"
            ),
            Self::TermLimit => write!(
                out,
                "a term passes the limit on depth or size, so it is not judged"
            ),

            Self::SourceHash(name) => write!(
                out,
                "the source {name} does not have the hash that the statement gives it"
            ),
            Self::Detached(name) => write!(
                out,
                "the source {name} is detached: supply it with --program"
            ),
            Self::NoRows(table) => write!(out, "no source gives the rows of the table {table}"),
            Self::Unsupplied(name) => write!(
                out,
                "a file of --program includes {name}, which is not there: put it where the #include says"
            ),
            Self::OtherSources => write!(
                out,
                "its sources are not exactly the files given with --program"
            ),
            Self::OtherSetting { flag, found, own } => {
                write!(out, "it has {flag} {found}, but this check asks for {own}")
            }
            Self::OtherUniverse(term) => write!(
                out,
                "its queries and the expected ones give different universes: see {term}"
            ),
            Self::BadQuestion(error) => write!(out, "the question cannot be read: {error}"),
            Self::OpenExpectation(query) => {
                write!(out, "--expect takes no variable, but {query} has one")
            }
            Self::NotDecided(query) => write!(out, "it does not decide {query}"),
            Self::Unexpected {
                query,
                found,
                wanted,
            } => write!(out, "{query} is {found}, but {wanted} was expected"),
            Self::WrongVerdicts => write!(
                out,
                "the verdicts that it states are not those that its evidence proves"
            ),

            Self::Dataset(fault) => fault.fmt(out),
            Self::OtherRoot(Some(root)) => {
                write!(out, "it has the root {root}, and not that of --root")
            }
            Self::OtherRoot(None) => write!(out, "it has no root, and --root asks for one"),
            Self::Uncommitted(table) => write!(
                out,
                "dataset: no table was committed as {table} is declared"
            ),
            Self::GivenTwice(table) => write!(out, "dataset: a source adds to the table {table}"),
            Self::NoKey(table) => write!(
                out,
                "dataset: {table} is looked up by a key that was never committed"
            ),
            Self::NotInTheRoot(pattern) => write!(
                out,
                "dataset: the root does not bear out what is shown for {pattern}"
            ),
            Self::WrongRows(pattern) => write!(
                out,
                "dataset: the rows that are shown for {pattern} are not just those that fit it"
            ),
            Self::NoVerdict => write!(
                out,
                "it is a dataset, and proves no verdict: a dataset is checked with --root alone"
            ),

            Self::Uncovered(literal, user) => write!(
                out,
                "coverage: no pattern covers {literal}, which {user} needs"
            ),
            Self::BadOrder(rule) => write!(
                out,
                "coverage: the order for the rule at {rule} is not a permutation of its body"
            ),
            Self::Unbound(rule) => write!(
                out,
                "coverage: the order for the rule at {rule} uses a variable before it is bound"
            ),
            Self::Overflow(rule) => {
                write!(
                    out,
                    "coverage: a number overflows, or has too many digits, in the rule at {rule}"
                )
            }
            Self::Rounds(rule) => write!(
                out,
                "coverage: the rule at {rule} rounds, and does not ask to with @divide"
            ),
            Self::Floor(what) => write!(
                out,
                "strategy: {what} is beaten before the unlisted literals that it may rest on"
            ),

            Self::Unwon(step, literal) => write!(
                out,
                "step {step} wins {literal}, but no instance for it has its premises won \
                 and its guards beaten earlier"
            ),
            Self::Unanswered(step, instance) => write!(
                out,
                "step {step} beats the head of {instance}, but no guard is won earlier, \
                 and no premise is beaten by then"
            ),
            Self::Underived(step, literal) => write!(
                out,
                "step {step} says that {literal} is not false, but no instance for it has \
                 earlier premises and no guard won"
            ),
            Self::Withheld(instance) => write!(
                out,
                "strategy: the head of {instance} is never won, though its premises are won \
                 and its guards beaten"
            ),
            Self::NotFalse(instance) => write!(
                out,
                "last pass: the head of {instance} is left out, though its premises are in \
                 and no guard is won"
            ),
            Self::OpenAggregate(place) => write!(
                out,
                "strategy: the aggregate at {place} is left open, which this semantics does not allow"
            ),

            Self::BadArgument(number) => write!(
                out,
                "argument {number} is listed twice, or is not minimal and acyclic with one rule \
                 for each literal"
            ),
            Self::MissingArgument(literal) => {
                write!(out, "an argument for {literal} is missing from the list")
            }
            Self::Undefended(step, literal) => write!(
                out,
                "step {step} justifies an argument for {literal}, but no earlier one answers \
                 one of its attackers"
            ),
            Self::Unjustified(literal) => write!(
                out,
                "an argument for {literal} is never justified, though all its attackers \
                 are answered"
            ),

            Self::WrongClaim(query) => write!(
                out,
                "the evidence for {query} is of the wrong kind, or does not bear on it"
            ),
            Self::NotAModel(atom) => {
                write!(out, "a set that is given as a model is none: see {atom}")
            }
            Self::NotAdmissible(atom) => write!(
                out,
                "a support is not admissible: it does not keep {atom} false"
            ),
            Self::RepeatedModel(number) => write!(out, "model {number} is listed twice"),
            Self::OtherCost => write!(out, "a model does not have the cost of the optimal one"),
            Self::BadPremise(clause) => write!(
                out,
                "clause {clause} names no premise of this program under this semantics"
            ),
            Self::BadHint(clause, hint) => write!(
                out,
                "clause {clause} cites clause {hint}, which is not an earlier one that is unit, \
                 or at the end false"
            ),
            Self::Unrefuted(goal, what) => {
                write!(out, "the proof does not refute goal {goal}: that {what}")
            }

            Self::Inconsistent(what) => write!(out, "o-semantics: {what} is not consistent"),
            Self::LeftOut(literal) => write!(
                out,
                "o-semantics: {literal} is not assumed false, though that is consistent \
                 and no given set refutes it"
            ),
            Self::NotTheCandidates => write!(
                out,
                "o-semantics: the sustainable sets do not make up the candidates"
            ),
            Self::Superseded(literal) => write!(
                out,
                "o-semantics: it was made by a release that gave {literal} a wrong verdict: \
                 prove it again"
            ),
        }
    }
}

impl From<Spent> for Rejection {
    fn from(_: Spent) -> Self {
        Rejection::OutOfSteps
    }
}

impl From<TermLimit> for Rejection {
    fn from(_: TermLimit) -> Self {
        Rejection::TermLimit
    }
}

impl From<BadColumn> for Rejection {
    fn from(_: BadColumn) -> Self {
        Rejection::Malformed("a column is too short, too long or misspelt")
    }
}

/// Why a certificate was not accepted. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal(#[doc(hidden)] pub Rejection);

impl Refusal {
    /// 1 if it is malformed, invalid or not as expected; 2 if it cannot be checked as asked; 3 if a
    /// limit was reached.
    pub fn exit_status(&self) -> u8 {
        match &self.0 {
            Rejection::OutOfSteps | Rejection::TermLimit => 3,
            Rejection::Input(error) if error.is_limit() => 3,
            Rejection::Decode(DecodeError::Newer(_))
            | Rejection::Dataset(BadDataset::Newer(_))
            | Rejection::Detached(_)
            | Rejection::Unsupplied(_) => 2,
            Rejection::BadQuestion(_) | Rejection::OpenExpectation(_) => 2,
            _ => 1,
        }
    }
}

impl From<Rejection> for Refusal {
    fn from(rejection: Rejection) -> Self {
        Refusal(rejection)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Refusal {}
