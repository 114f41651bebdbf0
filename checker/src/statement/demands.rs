//! What the reader demands of a statement: its sources, its settings and its verdicts.

use disputa_cert_format::{Options, Source, Verdict};

/// What a certificate must be about, beyond being valid.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Demands {
    /// If there are any, the sources must be exactly these. They stand in for detached ones.
    pub programs: Vec<Source>,
    /// Ground queries, each with the verdict that it must have.
    pub expect: Vec<(String, Verdict)>,
    /// If a verdict is expected or an option is set, the certificate must have exactly these
    /// options.
    pub options: Options,
    /// In hex. If there is one, the rows of the tables must come from the dataset with this root.
    pub root: Option<String>,
    /// A limit on time and memory. The default allows about a minute and 250 MB, beyond what is in
    /// proportion to the certificate and its sources.
    pub max_steps: u64,
}

impl Default for Demands {
    fn default() -> Self {
        Demands {
            programs: Vec::new(),
            expect: Vec::new(),
            options: Options::default(),
            root: None,
            max_steps: 4_000_000_000,
        }
    }
}
