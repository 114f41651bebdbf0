//! A document in each format, and the phrases that the formats share.

mod commands;
mod dot;
mod html;
mod json;
mod layout;
mod svg;
mod text;

use std::fmt::{self, Display};

use disputa_cert_format::internal::{Attack, Family, Guards, Meaning, Shown};
use disputa_cert_format::{Certificate, Report, Verdict};

use super::document::{Cited, Document, Link, Node, Reference, Role, Section, Vertex};
use super::sources::Sources;
use super::{ExplainRequest, Rendering, View};
use crate::solve::catalogue::Thrust;

/// Deeper nodes are indented no further, and say their depth.
const DEEPEST_INDENT: usize = 24;

pub struct Subject<'a> {
    pub document: &'a Document,
    pub report: &'a Report,
    pub sources: &'a Sources,
    pub certificate: &'a Certificate,
    pub request: &'a ExplainRequest,
}

pub fn render(subject: &Subject) -> String {
    let write = match subject.request.rendering {
        Rendering::Text => text::write,
        Rendering::Json => json::write,
        Rendering::Dot => dot::write,
        Rendering::Svg => svg::write,
        Rendering::Html => html::write,
    };
    Shown(|out| write(out, subject)).to_string()
}

/// Text inside an element or an attribute of HTML or SVG.
struct Markup<'a>(&'a str);

impl Display for Markup<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for character in self.0.chars() {
            match character {
                '&' => out.write_str("&amp;"),
                '<' => out.write_str("&lt;"),
                '>' => out.write_str("&gt;"),
                '"' => out.write_str("&quot;"),
                '\'' => out.write_str("&#39;"),
                _ => character.fmt(out),
            }?;
        }
        Ok(())
    }
}

/// A mark for what holds, fails, is open or does both, so that colour is never the only sign.
fn mark(verdict: Verdict) -> (&'static str, &'static str) {
    match verdict {
        Verdict::True | Verdict::Yes => ("✓", "holds"),
        Verdict::False | Verdict::No => ("✗", "fails"),
        Verdict::Both => ("!", "both"),
        _ => ("?", "open"),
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
    fn words(&self) -> Option<String> {
        quoted(&self.wording, self.verdict)
    }
}

impl Node {
    fn words(&self) -> Option<String> {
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

    fn mark(&self) -> (&'static str, &'static str) {
        mark(
            self.sign()
                .map_or(Verdict::Undefined, |sign| Verdict::of(sign, !sign)),
        )
    }

    /// Who speaks or what is said, and then the literal or argument that it is about.
    fn headline(&self, view: View) -> (String, String) {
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
                let mut seen = std::collections::HashSet::new();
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

    /// The attack tree shows no rule, since an argument there is its assumptions and its conclusion.
    fn shown_rules(&self, view: View) -> &[Cited] {
        if view == View::AttackTree && matches!(self.role, Role::Proponent | Role::Opponent) {
            &[]
        } else {
            &self.rules
        }
    }

    fn link_name(&self) -> Option<&'static str> {
        Some(match self.link.as_ref()? {
            Link::Attack(thrust, _) => thrust.name(),
            Link::Support => "support",
            Link::Conflict => "conflict",
        })
    }
}

impl Reference {
    fn phrase(self) -> String {
        if self.is_loop {
            format!("a loop back to [{}]", self.id)
        } else {
            format!("see [{}]", self.id)
        }
    }
}

impl Cited {
    fn place(&self) -> String {
        format!("{}:{}", self.source.1, self.line)
    }
}

impl Vertex {
    fn words(&self) -> Option<String> {
        quoted(&self.wording, Some(self.verdict))
    }

    fn labelling(&self) -> String {
        if self.is_assumption {
            format!("{}; “not” is {}", self.verdict, self.label)
        } else {
            self.label.into()
        }
    }
}

impl Subject<'_> {
    fn nodes(&self, section: &Section) -> &[Node] {
        &self.document.nodes[section.nodes.clone()]
    }

    /// The semantics, in a sentence.
    fn meaning(&self) -> String {
        let settings = &self.report.statement.settings;
        let notion = |attack| match attack {
            Attack::Undercuts => "undercuts",
            Attack::Attacks => "undercuts and rebuttals",
            Attack::Defeats => "undercuts, and rebuttals that are not undercut in return",
            Attack::StronglyAttacks => "attacks that are not undercut in return",
            Attack::StronglyUndercuts => "undercuts that are not undercut in return",
        };
        let kind = |guards| {
            if guards == Guards::Weak {
                "also fall to their opposite or to a violated denial"
            } else {
                "fall only to an undercut"
            }
        };
        let models = match settings.semantics.meaning() {
            Meaning::WellFounded => {
                return "A conclusion is true if some argument for it withstands every exception, false if every argument for it fails, and undefined if it hangs on a loop.".into();
            }
            Meaning::Dialogue(x, y) => return format!("A conclusion is true if its proponent wins a dialogue in which the opponent may use {}, and the proponent may answer with {}.", notion(x), notion(y)),
            Meaning::Graded(p, o) => return format!("A conclusion is true if its proponent wins a dialogue in which the proponent's arguments {}, and the opponent's {}.", kind(p), kind(o)),
            Meaning::Assumptions => return "This is the well-founded model, with everything assumed false that no consistent set of assumptions can make true.".into(),
            Meaning::Models(_) if settings.format == disputa_cert_format::Format::Theory => "is a largest set of arguments with no conflict",
            Meaning::Models(Family::Stable) => "decides everything, bears itself out, and violates no denial",
            Meaning::Models(Family::Complete) => "answers every attack on itself, and accepts all that it defends",
            Meaning::Models(Family::Grounded) => "accepts only what cannot be disputed",
            Meaning::Models(Family::SemiStable) => "answers every attack on itself, and leaves as little undecided as it can",
            Meaning::Models(_) => "answers every attack on itself, and accepts as much as it can",
        };
        format!(
            "A model is a position that {models}, and a query gets a yes if it holds in {} model.",
            if settings.credulous { "some" } else { "every" }
        )
    }
}
