//! An explanation, before it is written in any format. All its text is already safe to print on one
//! line.

use disputa_cert_format::Verdict;

use crate::solve::catalogue::Thrust;

#[derive(Default)]
pub struct Document {
    pub sections: Vec<Section>,
    /// In the order of reading: each tree depth first.
    pub nodes: Vec<Node>,
    pub graph: Option<Graph>,
    /// What was left out, and what holds of the whole statement.
    pub notes: Vec<String>,
}

/// One verdict, case or model, with its trees.
#[derive(Clone, Default)]
pub struct Section {
    pub title: String,
    pub wording: Option<String>,
    pub verdict: Option<Verdict>,
    /// It belongs to the last section that does not.
    pub is_part: bool,
    pub remarks: Vec<String>,
    pub rules: Vec<Cited>,
    pub nodes: std::ops::Range<usize>,
}

/// A rule instance, and where its rule stands.
#[derive(Clone)]
pub struct Cited {
    pub text: String,
    /// The number of the source, and its name.
    pub source: (usize, String),
    /// From 1, or 0 for what is in no file.
    pub line: usize,
    pub at: u32,
    pub title: Option<String>,
    /// The arithmetic that it did, a sentence for each step.
    pub working: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Proponent,
    Opponent,
    /// A literal that is not true, or is false as well. Its children are the rules for it.
    Literal(Verdict),
    /// A rule that does not give its head, and one that neither does nor fails.
    FailedRule,
    OpenRule,
    /// A listed argument that is neither justified nor overruled, or the attacker that keeps it so.
    Defensible,
    /// In the view by literals: whether the literal holds.
    Signed(bool),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Link {
    /// An attack on the parent's assumption or conclusion.
    Attack(Thrust, String),
    Support,
    Conflict,
}

/// A node that stands for one that was given before.
#[derive(Clone, Copy)]
pub struct Reference {
    pub id: usize,
    /// That one is above it in its own tree.
    pub is_loop: bool,
}

#[derive(Clone)]
pub struct Node {
    /// Counted from 1 over the nodes that are not references.
    pub id: usize,
    pub depth: usize,
    pub role: Role,
    pub link: Option<Link>,
    pub conclusion: String,
    pub wording: Option<String>,
    pub rules: Vec<Cited>,
    /// An argument's `not` literals, without the `not`, and its facts.
    pub assumptions: Vec<String>,
    pub facts: Vec<String>,
    pub remarks: Vec<String>,
    pub see: Option<Reference>,
    /// What is left out under it, and how to see that.
    pub cut: Option<String>,
}

impl Node {
    pub fn new(role: Role, conclusion: String) -> Node {
        Node {
            id: 0,
            depth: 0,
            role,
            link: None,
            conclusion,
            wording: None,
            rules: Vec::new(),
            assumptions: Vec::new(),
            facts: Vec::new(),
            remarks: Vec::new(),
            see: None,
            cut: None,
        }
    }

    /// Whether it holds, if that is decided.
    pub fn sign(&self) -> Option<bool> {
        match self.role {
            Role::Proponent => Some(true),
            Role::Signed(sign) => Some(sign),
            Role::OpenRule | Role::Defensible | Role::Literal(Verdict::Undefined) => None,
            Role::Opponent | Role::FailedRule | Role::Literal(_) => Some(false),
        }
    }
}

pub struct Graph {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
}

pub struct Vertex {
    pub name: String,
    pub wording: Option<String>,
    pub verdict: Verdict,
    /// IN, OUT or UNDEC, and whether that is said of `not` and the literal, or of the argument
    /// itself.
    pub label: &'static str,
    pub is_assumption: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub to: usize,
    pub from: usize,
    /// `None` for a premise.
    pub thrust: Option<Thrust>,
}

impl Edge {
    pub fn kind(self) -> &'static str {
        self.thrust.map_or("support", Thrust::name)
    }
}

/// Some names, with the rest counted.
pub fn list(names: impl ExactSizeIterator<Item = String>, limit: usize) -> String {
    let more = names.len().saturating_sub(limit);
    let shown = names.take(limit).collect::<Vec<_>>().join(", ");
    if more == 0 {
        shown
    } else {
        format!("{shown} and {more} more")
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A word as a POSIX shell reads it.
pub fn shell(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word
            .chars()
            .all(|character| character.is_ascii_alphanumeric() || "-_./=".contains(character));
    if is_plain {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', "'\\''"))
    }
}
