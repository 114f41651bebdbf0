//! Every reason to refuse a certificate.

use std::fmt;

use disputa_cert_format::internal::BadColumn;
use disputa_cert_format::{DecodeError, InputError, Verdict};

pub type Checked<T = ()> = Result<T, Rejection>;

macro_rules! rejections {
    ($($name:ident $(($($field:ident: $kind:ty),*))? => $text:literal,)*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum Rejection {
            $($name $(($($kind),*))?,)*
        }

        impl fmt::Display for Rejection {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                match self {
                    $(Self::$name $(($($field),*))? => write!(out, $text),)*
                }
            }
        }
    };
}

rejections! {
    Decode(error: DecodeError) => "{error}",
    Input(error: InputError) => "the statement cannot be read: {error}",
    Malformed(what: &'static str) => "the evidence is malformed: {what}",
    OutOfSteps => "the limit on work was reached, so it is not judged: raise it with --max-steps",
    TermLimit => "a term passes the limit on depth or size, so it is not judged",

    SourceHash(name: String) => "the source {name} does not have the hash that the statement gives it",
    Detached(name: String) => "the source {name} is detached: supply it with --program",
    OtherSources => "its sources are not exactly the files given with --program",
    OtherSetting(flag: &'static str, found: String, own: String) => "it has {flag} {found}, but this check asks for {own}",
    OtherUniverse(term: String) => "its queries and the expected ones give different universes: see {term}",
    BadQuestion(error: InputError) => "the question cannot be read: {error}",
    OpenExpectation(query: String) => "--expect takes no variable, but {query} has one",
    NotDecided(query: String) => "it does not decide {query}",
    Unexpected(query: String, found: Verdict, wanted: Verdict) => "{query} is {found}, but {wanted} was expected",
    WrongVerdicts => "the verdicts that it states are not those that its evidence proves",

    Uncovered(literal: String, user: String) => "coverage: no pattern covers {literal}, which {user} needs",
    BadOrder(rule: String) => "coverage: the order for the rule at {rule} is not a permutation of its body",
    Unbound(rule: String) => "coverage: the order for the rule at {rule} uses a variable before it is bound",
    Overflow(rule: String) => "coverage: an integer overflows in the rule at {rule}",
    Floor(what: String) => "strategy: {what} is beaten before the unlisted literals that it may rest on",

    Unwon(step: u32, literal: String) => "step {step} wins {literal}, but no instance for it has its premises won and its guards beaten earlier",
    Unanswered(step: u32, instance: String) => "step {step} beats the head of {instance}, but no guard is won earlier, and no premise is beaten by then",
    Underived(step: u32, literal: String) => "step {step} says that {literal} is not false, but no instance for it has earlier premises and no guard won",
    Withheld(instance: String) => "strategy: the head of {instance} is never won, though its premises are won and its guards beaten",
    NotFalse(instance: String) => "last pass: the head of {instance} is left out, though its premises are in and no guard is won",

    BadArgument(number: usize) => "argument {number} is listed twice, or is not minimal and acyclic with one rule for each literal",
    MissingArgument(literal: String) => "an argument for {literal} is missing from the list",
    Undefended(step: u32, literal: String) => "step {step} justifies an argument for {literal}, but no earlier one answers one of its attackers",
    Unjustified(literal: String) => "an argument for {literal} is never justified, though all its attackers are answered",

    WrongClaim(query: String) => "the evidence for {query} is of the wrong kind, or does not bear on it",
    NotAModel(atom: String) => "a set that is given as a model is none: see {atom}",
    NotAdmissible(atom: String) => "a support is not admissible: it does not keep {atom} false",
    RepeatedModel(number: usize) => "model {number} is listed twice",
    BadPremise(clause: usize) => "clause {clause} names no premise of this program under this semantics",
    BadHint(clause: usize, hint: u32) => "clause {clause} cites clause {hint}, which is not an earlier one that is unit, or at the end false",
    Unrefuted(goal: usize, what: String) => "the proof does not refute goal {goal}: that {what}",

    Inconsistent(what: &'static str) => "o-semantics: {what} is not consistent",
    LeftOut(literal: String) => "o-semantics: {literal} is not assumed false, though that is consistent and no given set refutes it",
    NotTheCandidates => "o-semantics: the sustainable sets do not make up the candidates",
}

impl From<BadColumn> for Rejection {
    fn from(_: BadColumn) -> Self {
        Rejection::Malformed("a column is too short, too long or misspelt")
    }
}

/// Goes on only if a condition holds.
macro_rules! require {
    ($holds:expr, $($rejection:tt)+) => {
        if $holds { Ok(()) } else { Err($crate::rejection::Rejection::$($rejection)+) }
    };
}
pub(crate) use require;

/// Why a certificate was not accepted. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal(#[doc(hidden)] pub Rejection);

impl Refusal {
    /// 1 if it is malformed, invalid or not as expected; 2 if it cannot be checked as asked; 3 if a limit was reached.
    pub fn exit_status(&self) -> u8 {
        match &self.0 {
            Rejection::OutOfSteps | Rejection::TermLimit => 3,
            Rejection::Input(error) if error.is_limit() => 3,
            Rejection::Decode(DecodeError::Newer(_)) | Rejection::Detached(_) => 2,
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
