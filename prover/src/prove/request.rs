//! What a caller asks to have proved.

use disputa_cert_format::{Options, Source};

use crate::dataset::Dataset;
use crate::limits::Limits;
use crate::progress::Progress;
use crate::solve::Task;
use crate::tables::TableFile;

/// What to prove.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    pub sources: Vec<Source>,
    /// The files of the tables that the sources declare with `#data`.
    pub tables: Vec<TableFile>,
    /// It gives the rows of the tables, in place of files. A certificate then shows only those that it needs.
    pub dataset: Option<Dataset>,
    /// With none, those that the sources ask with `?-`, or else the whole model or all the models.
    pub queries: Vec<String>,
    pub options: Options,
    /// How many models to list at most. `None` lists all.
    pub max_models: Option<usize>,
    /// Keep only the hashes of the sources in the certificate.
    pub detach: bool,
    /// Make every warning an error: [`Error::Strict`](crate::Error::Strict).
    pub strict: bool,
    pub limits: Limits,
    #[doc(hidden)]
    pub progress: Progress,
}

impl Request {
    pub fn new(sources: impl IntoIterator<Item = Source>) -> Request {
        Request {
            sources: sources.into_iter().collect(),
            tables: Vec::new(),
            dataset: None,
            queries: Vec::new(),
            options: Options::default(),
            max_models: Some(1_000),
            detach: false,
            strict: false,
            limits: Limits::default(),
            progress: Progress::default(),
        }
    }

    pub(crate) fn task(&self, wants_witness: bool) -> Task {
        Task {
            limits: self.limits,
            max_models: self.max_models,
            wants_witness,
            progress: self.progress.clone(),
        }
    }
}
