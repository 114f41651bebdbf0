//! What a caller asks to have explained, and in what form.

use disputa_check::Demands;

use crate::limits::Limits;
use crate::progress::Progress;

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
    /// More queries, which are explained in order after `query`.
    pub queries: Vec<String>,
    pub view: View,
    pub rendering: Rendering,
    /// In a list of models, the one to explain, counted from 1.
    pub model: Option<usize>,
    /// Cut nothing, and list every attacker that the definition lists. This grounds the whole
    /// program.
    pub full: bool,
    /// Show the trees down to this depth, however wide they are. A root has depth 0.
    pub depth: Option<usize>,
    /// Put the whole sources in a page. By default it has only the rules and facts that it cites.
    pub whole_sources: bool,
    /// The certificate's file name, for the command that a page shows.
    pub name: String,
    /// The certificate is in no file, so a page also shows the command that writes it.
    #[doc(hidden)]
    pub is_unsaved: bool,
    /// Of a page, only the verdicts, the reasons and the sources, for another page to hold.
    #[doc(hidden)]
    pub is_fragment: bool,
    /// For the check that comes first. Its `programs` supply detached sources.
    pub demands: Demands,
    pub limits: Limits,
    #[doc(hidden)]
    pub progress: Progress,
}

impl Default for ExplainRequest {
    fn default() -> Self {
        ExplainRequest {
            query: None,
            queries: Vec::new(),
            view: View::default(),
            rendering: Rendering::default(),
            model: None,
            full: false,
            depth: None,
            whole_sources: false,
            name: "certificate.cert".into(),
            is_unsaved: false,
            is_fragment: false,
            demands: Demands::default(),
            limits: Limits::default(),
            progress: Progress::default(),
        }
    }
}

impl ExplainRequest {
    pub(crate) fn questions(&self) -> Vec<String> {
        self.query.iter().chain(&self.queries).cloned().collect()
    }
}
