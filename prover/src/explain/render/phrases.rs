//! The words and marks that the formats share.

use std::collections::HashSet;

use disputa_cert_format::Verdict;

use crate::explain::document::{Cited, Link, Node, Reference, Role, Section, Vertex};
use crate::explain::request::View;
use crate::solve::catalogue::Thrust;

/// Deeper nodes are indented no further, and say their depth.
pub const DEEPEST_INDENT: usize = 24;

/// A mark for what holds, fails, is open or does both, so that colour is never the only sign.
#[derive(Clone, Copy)]
pub struct Mark {
    pub symbol: &'static str,
    pub class: &'static str,
}

pub fn mark(verdict: Verdict) -> Mark {
    let new = |symbol, class| Mark { symbol, class };
    match verdict {
        Verdict::True | Verdict::Yes => new("✓", "holds"),
        Verdict::False | Verdict::No => new("✗", "fails"),
        Verdict::Both => new("!", "both"),
        _ => new("?", "open"),
    }
}

/// The user's words for a literal. Where it does not hold, they must not read as if it did.
fn quoted(wording: &Option<String>, verdict: Option<Verdict>) -> Option<String> {
    let lead = match verdict {
        Some(Verdict::True | Verdict::Yes) => "",
        Some(Verdict::False) => "Not so: ",
        Some(Verdict::No) => "Not established: ",
        Some(Verdict::Both) => "Both so and not so: ",
        _ => "Undecided: ",
    };
    wording.as_ref().map(|words| format!("{lead}“{words}”"))
}

impl Section {
    pub fn words(&self) -> Option<String> {
        quoted(&self.wording, self.verdict)
    }
}

impl Node {
    pub fn words(&self) -> Option<String> {
        match self.role {
            Role::Opponent => self
                .wording
                .as_ref()
                .map(|words| format!("Objection: “{words}”")),
            _ => quoted(
                &self.wording,
                self.sign().map(|sign| Verdict::of(sign, !sign)),
            ),
        }
    }

    pub fn mark(&self) -> Mark {
        mark(
            self.sign()
                .map_or(Verdict::Undefined, |sign| Verdict::of(sign, !sign)),
        )
    }

    /// Who speaks or what is said, and then the literal or argument that it is about.
    pub fn headline(&self, view: View) -> (String, String) {
        let sign = if self.sign() == Some(true) {
            "+"
        } else {
            "−"
        };
        let attack = match &self.link {
            Some(Link::Attack(Thrust::Undercut, target)) => {
                format!("undercuts “not {target}” with")
            }
            Some(Link::Attack(Thrust::Rebuttal, target)) => format!("rebuts {target} with"),
            Some(Link::Attack(Thrust::Denial, target)) => {
                format!("attacks {target} with a violated denial,")
            }
            _ => "argues for".into(),
        };
        let lead = match (self.role, &self.link) {
            (Role::Proponent | Role::Opponent, _) if view == View::AttackTree => {
                let mut seen = HashSet::new();
                let assumptions: Vec<String> = self
                    .assumptions
                    .iter()
                    .filter(|&name| seen.insert(name))
                    .map(|name| format!("not {name}"))
                    .collect();
                let lead = if let Some(Link::Attack(thrust, _)) = self.link {
                    format!("({sign}) {} by", thrust.name())
                } else {
                    format!("({sign})")
                };
                return (
                    lead,
                    format!("{{{}}} ⊢ {}", assumptions.join(", "), self.conclusion),
                );
            }
            (Role::Proponent, _) => format!("Proponent {attack}"),
            (Role::Opponent, _) => format!("Opponent {attack}"),
            (Role::Defensible, _) => format!("An argument that is not justified {attack}"),
            (Role::Literal(Verdict::Undefined), _) => "Undefined:".into(),
            (Role::Literal(Verdict::Both), _) => "Also false:".into(),
            (Role::Literal(_), _) => "False:".into(),
            (Role::FailedRule, _) => "A rule fails for".into(),
            (Role::OpenRule, _) => "A rule stays open for".into(),
            (Role::Signed(_), Some(Link::Support)) => format!("({sign}) supported by"),
            (Role::Signed(_), Some(_)) => format!("({sign}) in conflict with"),
            (Role::Signed(_), None) => format!("({sign})"),
        };
        (lead, self.conclusion.clone())
    }

    /// The attack tree shows no rule, since an argument there is its assumptions and its
    /// conclusion.
    pub fn shown_rules(&self, view: View) -> &[Cited] {
        if view == View::AttackTree && matches!(self.role, Role::Proponent | Role::Opponent) {
            &[]
        } else {
            &self.rules
        }
    }

    pub fn link_name(&self) -> Option<&'static str> {
        Some(match self.link.as_ref()? {
            Link::Attack(thrust, _) => thrust.name(),
            Link::Support => "support",
            Link::Conflict => "conflict",
        })
    }
}

impl Reference {
    pub fn phrase(self) -> String {
        if self.is_loop {
            format!("a loop back to [{}]", self.id)
        } else {
            format!("see [{}]", self.id)
        }
    }
}

impl Cited {
    pub fn place(&self) -> String {
        match self.line {
            0 => self.source.1.to_string(),
            line => format!("{}:{line}", self.source.1),
        }
    }
}

impl Vertex {
    pub fn words(&self) -> Option<String> {
        quoted(&self.wording, Some(self.verdict))
    }

    pub fn labelling(&self) -> String {
        if self.is_assumption {
            format!("{}; “not” is {}", self.verdict, self.label)
        } else {
            self.label.into()
        }
    }
}
