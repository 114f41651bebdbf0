//! `disputa._native`. The package's Python code prepares what goes in, and wraps what comes out.

#![forbid(unsafe_code)]

mod arguments;
mod errors;
mod waiting;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use disputa::{
    Certificate, Dataset, Error, ExplainRequest, Proved, Question, Refusal, Secret, Warning,
};
use disputa_check::internal::Rejection;
use pyo3::prelude::*;

use self::arguments::{Job, Pins, rendering, view};
use self::waiting::wait_for;

/// The report as JSON and as text, and its notes.
type Findings = (String, String, Vec<String>);
/// Those, the certificate, and the warnings.
type Proof = (Findings, Vec<u8>, Vec<String>);

fn findings(report: &disputa::Report) -> Findings {
    (
        report.json().to_string(),
        report.to_string(),
        report.notes(),
    )
}

fn lines(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

fn proof(proved: Proved) -> Proof {
    (
        findings(&proved.report),
        proved.certificate.to_bytes(),
        lines(&proved.warnings),
    )
}

#[pyfunction]
fn prove(python: Python, job: Job) -> PyResult<Proof> {
    wait_for(python, move |progress| {
        disputa::prove(job.request(progress)?).map(proof)
    })
}

/// Writes the dataset to a file that is there. Returns the root, and the warnings.
#[pyfunction]
fn commit(
    python: Python,
    job: Job,
    path: PathBuf,
    secret: Option<Vec<u8>>,
    earlier: Option<PathBuf>,
) -> PyResult<(String, Vec<String>)> {
    wait_for(python, move |progress| {
        let secret = match (secret, earlier) {
            (Some(bytes), _) => Secret::from_bytes(&bytes),
            (None, Some(dataset)) => Secret::of(&Dataset::open(dataset)?),
            (None, None) => Secret::random()?,
        };
        let committed = disputa::commit(&job.request(progress)?, secret)?;
        let write = || {
            let mut out = BufWriter::new(File::options().write(true).open(&path)?);
            committed.write_to(&mut out)?;
            out.flush()?;
            out.get_ref().sync_all()
        };
        write().map_err(|error| Error::Usage(format!("the dataset cannot be written: {error}")))?;
        Ok((committed.root(), lines(&committed.warnings)))
    })
}

#[pyfunction]
fn check(python: Python, certificate: &[u8], pins: Pins) -> PyResult<Findings> {
    let certificate = certificate.to_vec();
    wait_for(python, move |_| {
        Ok(findings(&disputa_check::check(
            &certificate,
            &pins.demands(&certificate)?,
        )?))
    })
}

/// `shape` names the view and the rendering.
#[pyfunction]
fn explain(
    python: Python,
    certificate: &[u8],
    pins: Pins,
    queries: Vec<String>,
    shape: (String, String),
    extent: (Option<usize>, Option<usize>, bool),
) -> PyResult<String> {
    let certificate = certificate.to_vec();
    wait_for(python, move |progress| {
        let mut request = ExplainRequest::default();
        (request.view, request.rendering) = (view(&shape.0)?, rendering(&shape.1)?);
        (request.model, request.depth, request.full) = extent;
        (request.demands, request.queries, request.progress) =
            (pins.demands(&certificate)?, queries, progress);
        let certificate = Certificate::from_bytes(&certificate);
        let certificate = certificate.map_err(|error| Refusal::from(Rejection::Decode(error)))?;
        disputa::explain(&certificate, &request)
    })
}

#[pyclass(frozen, module = "disputa._native")]
struct Reasoner(Arc<disputa::Reasoner>);

#[pymethods]
impl Reasoner {
    #[new]
    fn new(python: Python, job: Job) -> PyResult<Reasoner> {
        let own = wait_for(python, move |progress| {
            disputa::Reasoner::new(job.request(progress)?)
        })?;
        Ok(Reasoner(Arc::new(own)))
    }

    fn warnings(&self) -> Vec<String> {
        lines(self.0.warnings())
    }

    fn decide(&self, python: Python, queries: Vec<String>, facts: Vec<String>) -> PyResult<Proof> {
        let (reasoner, mut question) = (Arc::clone(&self.0), Question::new(""));
        (question.queries, question.facts) = (queries, facts);
        wait_for(python, move |progress| {
            reasoner
                .decide_with_progress(&question, &progress)
                .map(proof)
        })
    }
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(prove, module)?)?;
    module.add_function(wrap_pyfunction!(commit, module)?)?;
    module.add_function(wrap_pyfunction!(check, module)?)?;
    module.add_function(wrap_pyfunction!(explain, module)?)?;
    module.add_class::<Reasoner>()
}
