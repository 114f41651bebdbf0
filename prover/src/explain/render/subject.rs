//! A document, with all else that a format may show.

use disputa_cert_format::internal::{Attack, Family, Guards, Meaning};
use disputa_cert_format::{Certificate, Format, Report};

use crate::explain::document::{Document, Node, Section};
use crate::explain::request::ExplainRequest;
use crate::explain::sources::Sources;

pub struct Subject<'a> {
    pub document: &'a Document,
    pub report: &'a Report,
    pub sources: &'a Sources,
    pub certificate: &'a Certificate,
    pub request: &'a ExplainRequest,
}

impl Subject<'_> {
    pub fn nodes(&self, section: &Section) -> &[Node] {
        &self.document.nodes[section.nodes.clone()]
    }

    /// The semantics, in a sentence.
    pub fn meaning(&self) -> String {
        let settings = &self.report.statement.settings;
        match settings.semantics.meaning() {
            Meaning::WellFounded => WELL_FOUNDED.into(),
            Meaning::Dialogue(opponent, proponent) => format!(
                "A conclusion is true if its proponent wins a dialogue in which the opponent may use {}, \
                 and the proponent may answer with {}.",
                notion(opponent),
                notion(proponent)
            ),
            Meaning::Graded(proponent, opponent) => format!(
                "A conclusion is true if its proponent wins a dialogue in which the proponent's arguments {}, \
                 and the opponent's {}.",
                strength(proponent),
                strength(opponent)
            ),
            Meaning::Assumptions => O_SEMANTICS.into(),
            Meaning::Models(family) => format!(
                "A model is a position that {}, and a query gets a yes if it holds in {} model.",
                position(family, settings.format),
                if settings.credulous { "some" } else { "every" }
            ),
        }
    }
}

const WELL_FOUNDED: &str = "A conclusion is true if some argument for it withstands every exception, \
    false if every argument for it fails, and undefined if it hangs on a loop.";
const O_SEMANTICS: &str = "This is the well-founded model, \
    with everything assumed false that no consistent set of assumptions can make true.";

fn notion(attack: Attack) -> &'static str {
    match attack {
        Attack::Undercuts => "undercuts",
        Attack::Attacks => "undercuts and rebuttals",
        Attack::Defeats => "undercuts, and rebuttals that are not undercut in return",
        Attack::StronglyAttacks => "attacks that are not undercut in return",
        Attack::StronglyUndercuts => "undercuts that are not undercut in return",
    }
}

fn strength(guards: Guards) -> &'static str {
    if guards == Guards::Weak {
        "also fall to their opposite or to a violated denial"
    } else {
        "fall only to an undercut"
    }
}

fn position(family: Family, format: Format) -> &'static str {
    match family {
        _ if format == Format::Theory => "is a largest set of arguments with no conflict",
        Family::Stable => "decides everything, bears itself out, and violates no denial",
        Family::Complete => "answers every attack on itself, and accepts all that it defends",
        Family::Grounded => "accepts only what cannot be disputed",
        Family::Stage => "has no conflict, and accepts or attacks as much as it can",
        Family::Ideal => {
            "answers every attack on itself, and accepts all that it can while no such position attacks it"
        }
        Family::SemiStable => {
            "answers every attack on itself, and leaves as little undecided as it can"
        }
        Family::Preferred | Family::Disputation => {
            "answers every attack on itself, and accepts as much as it can"
        }
    }
}
