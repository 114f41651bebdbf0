//! Proves a certificate's statement again, and compares.

use disputa_cert_format::internal::{Disclosure, Lookup, Rest};
use disputa_cert_format::{Certificate, Report, Source};
use disputa_check::internal::verify;
use disputa_check::{Demands, Refusal};

use crate::dataset::Dataset;
use crate::error::Error;
use crate::limits::Limits;
use crate::progress::Progress;
use crate::prove::{Request, prove};

/// How a new proof of a statement compares with an old one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reproduction {
    pub same_verdicts: bool,
    /// Another release may find another proof of the same verdicts.
    pub same_bytes: bool,
}

/// Checks a certificate, and proves its statement again from its own sources and options.
/// `demands.programs` supplies detached sources.
pub fn reproduce(
    certificate: &Certificate,
    demands: &Demands,
    limits: Limits,
) -> Result<Reproduction, Error> {
    reproduce_with_progress(certificate, demands, limits, Progress::default())
}

pub fn reproduce_with_progress(
    certificate: &Certificate,
    demands: &Demands,
    limits: Limits,
    progress: Progress,
) -> Result<Reproduction, Error> {
    let old = verify(certificate, demands, &[])
        .map_err(Refusal::from)?
        .report;
    let statement = &certificate.statement;
    let sources = demands.sources(statement).map_err(Refusal::from)?;
    let mut request = Request::new(
        sources
            .iter()
            .map(|&(name, bytes)| Source::named(name, bytes)),
    );
    request.queries = statement.queries.clone();
    request.options = statement.options();
    request.dataset = certificate
        .evidence
        .dataset
        .as_ref()
        .map(|shown| dataset(shown, &old));
    request.limits = limits;
    request.progress = progress;
    request.detach = statement
        .sources
        .iter()
        .all(|source| source.bytes().is_none());

    // The certificate does not record -n. A list that stops short stopped at its own length.
    request.max_models = match &certificate.evidence.rest {
        Rest::Models {
            models,
            exhaustive: false,
            ..
        } => Some(models.len()),
        _ => None,
    };
    let new = prove(request)?;
    Ok(Reproduction {
        same_verdicts: say_the_same(&old, &new.report),
        same_bytes: new.certificate == *certificate,
    })
}

/// The part of a dataset that a valid certificate shows.
fn dataset(shown: &Disclosure, report: &Report) -> Dataset {
    let program = &report.program;
    let path = |lookup: &Lookup| {
        let name = program.terms.name(program.predicate(lookup.predicate).name);
        let table = shown.tables.iter().find(|table| table.name == name)?;
        let key = table
            .keys
            .iter()
            .find(|key| key.columns == lookup.columns)?;
        Some(table.path(key, &lookup.values, &program.terms))
    };
    let paths = report
        .lookups
        .iter()
        .map(|lookup| path(lookup).expect("it has been checked"));
    Dataset::shown(
        shown.tables.clone(),
        paths.zip(shown.openings.iter().cloned()).collect(),
    )
}

fn say_the_same(old: &Report, new: &Report) -> bool {
    old.verdicts() == new.verdicts()
        && old.grades() == new.grades()
        && old.cost() == new.cost()
        && old.models() == new.models()
        && old.is_contradictory() == new.is_contradictory()
}
