//! From a request to a program, with the rows of its tables as one more source.

use disputa_cert_format::Source;
use disputa_cert_format::internal::{Program, Settings};

use super::request::Request;
use crate::error::{Error, Warning};
use crate::progress::Phase;
use crate::read::read;
use crate::tables;

/// The rows of some tables, as the one source that a certificate holds for them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facts {
    pub source: Source,
    pub warnings: Vec<Warning>,
}

/// Reads a request's tables. The same rows give the same bytes, in any order and however saved.
pub fn facts(request: &Request) -> Result<Facts, Error> {
    let (program, _) = read(
        &request.sources,
        &[],
        &request.options,
        request.limits.atoms(),
    )?;
    let (text, warnings) = tables::facts(&program, &request.tables, &request.progress)?;
    if text.is_empty() {
        return Err(Error::Usage(
            "no source declares a table with #data that lacks its rows".into(),
        ));
    }
    if request.strict && !warnings.is_empty() {
        return Err(Error::Strict(warnings));
    }
    let source = facts_source(text, &request.sources);
    Ok(Facts { source, warnings })
}

/// Its name is that of no other, which an `#include` could mean.
fn facts_source(text: String, others: &[Source]) -> Source {
    let mut names =
        std::iter::once("facts.lp".to_owned()).chain((2..).map(|own| format!("facts-{own}.lp")));
    let is_free = |name: &String| others.iter().all(|source| source.name() != name);
    Source::new(
        &names.find(is_free).expect("there is no end of names"),
        text,
    )
}

pub struct Input {
    pub program: Program,
    pub settings: Settings,
    /// About the tables.
    pub warnings: Vec<Warning>,
}

impl Request {
    /// Leaves a source in place of the tables.
    pub(crate) fn read(&mut self) -> Result<Input, Error> {
        let read = |own: &Request| {
            own.progress.enter(Phase::Reading);
            read(&own.sources, &own.queries, &own.options, own.limits.atoms())
        };
        let (mut program, mut settings) = read(self)?;
        let (text, warnings) =
            tables::facts(&program, &std::mem::take(&mut self.tables), &self.progress)?;
        if !text.is_empty() {
            self.sources.push(facts_source(text, &self.sources));
            (program, settings) = read(self)?;
        }
        Ok(Input {
            program,
            settings,
            warnings,
        })
    }
}
