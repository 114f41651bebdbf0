//! Explanations: a checked certificate is unfolded into a document, which is then written in some format.

mod assumptions;
mod attempts;
mod cases;
mod dialogue;
mod document;
mod graph;
mod listed;
mod literals;
mod record;
mod render;
mod sources;
mod unfold;
mod verdicts;
mod why_not;

use disputa_cert_format::Certificate;
use disputa_check::internal::verify;
use disputa_check::{Demands, Refusal};

use self::record::Record;
use self::unfold::Unfolder;
use crate::error::Error;
use crate::limits::Limits;
use crate::progress::{self, Phase};

/// What an explanation shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The winning dialogue tree, or why there is none. For a skeptical proof, its cases.
    #[default]
    Dialogue,
    /// Schulz and Toni's attack tree: arguments as assumptions and a conclusion.
    AttackTree,
    /// Schulz and Toni's justification by literals alone.
    Literals,
    /// The attack graph, with its labelling.
    Graph,
}

/// How an explanation is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rendering {
    #[default]
    Text,
    Json,
    Dot,
    Svg,
    /// One page that needs nothing else.
    Html,
}

/// What to explain, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExplainRequest {
    /// By default, all that the statement says.
    pub query: Option<String>,
    pub view: View,
    pub rendering: Rendering,
    /// In a list of models, the one to explain, counted from 1.
    pub model: Option<usize>,
    /// Cut nothing, and list every attacker that the definition lists. This grounds the whole program.
    pub full: bool,
    /// Show the trees down to this depth, however wide they are. A root has depth 0.
    pub depth: Option<usize>,
    /// The certificate's file name, for the command that a page shows.
    pub name: String,
    /// For the check that comes first. Its `programs` supply detached sources.
    pub demands: Demands,
    pub limits: Limits,
}

impl Default for ExplainRequest {
    fn default() -> Self {
        let (query, view, rendering, model, full, depth, demands, limits) = Default::default();
        ExplainRequest {
            query,
            view,
            rendering,
            model,
            full,
            depth,
            name: "certificate.cert".into(),
            demands,
            limits,
        }
    }
}

/// Checks a certificate, and explains it.
pub fn explain(certificate: &Certificate, request: &ExplainRequest) -> Result<String, Error> {
    progress::enter(Phase::Checking);
    let verified =
        verify(certificate, &request.demands, request.query.as_slice()).map_err(|rejection| {
            match rejection {
                disputa_check::internal::Rejection::BadQuestion(error) => Error::Input(error),
                other => Refusal::from(other).into(),
            }
        })?;
    progress::enter(Phase::Explaining);
    let mut unfolder = Unfolder::new(Record::new(verified), request);
    unfolder.tell(&certificate.evidence.rest)?;
    let Unfolder {
        record,
        sources,
        mut document,
        ..
    } = unfolder;
    if request.view == View::Literals {
        document = literals::by_literals(document);
    }
    Ok(render::render(&render::Subject {
        document: &document,
        report: &record.report,
        sources: &sources,
        certificate,
        request,
    }))
}
