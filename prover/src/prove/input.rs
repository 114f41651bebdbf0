//! From a request to a program, with the rows of its tables as one more source.

use disputa_cert_format::Source;
use disputa_cert_format::internal::{Program, Settings};

use super::request::Request;
use crate::dataset::{self, Committed, Secret, Tables};
use crate::error::{Error, Warning};
use crate::progress::Phase;
use crate::read::read;
use crate::tables;
use crate::warnings::{self, Reading};

/// The rows of some tables, as the one source that a certificate holds for them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facts {
    pub source: Source,
    pub warnings: Vec<Warning>,
}

/// The program, a source with the rows of each table that it has none for, and the warnings.
fn load(request: &Request) -> Result<(Program, String, Vec<Warning>), Error> {
    let (program, _) = read(
        &request.sources,
        &[],
        &request.options,
        request.limits.atoms(),
    )?;
    if program.tables.is_empty() || request.dataset.is_some() {
        return Err(Error::Usage(
            "this needs a source that declares a table with #data, and the table's file".into(),
        ));
    }
    let (text, warnings) = tables::facts(&program, &request.tables, &request.progress)?;
    match request.strict && !warnings.is_empty() {
        true => Err(Error::Strict(warnings)),
        false => Ok((program, text, warnings)),
    }
}

/// Reads a request's tables. The same rows give the same bytes, in any order and however saved.
pub fn facts(request: &Request) -> Result<Facts, Error> {
    let (_, text, warnings) = load(request)?;
    if text.is_empty() {
        return Err(Error::Usage(
            "the sources have the rows of every table already".into(),
        ));
    }
    let source = facts_source(text, &request.sources);
    Ok(Facts { source, warnings })
}

/// Commits to a request's tables. The same rows, keys and secret give the same bytes.
pub fn commit(request: &Request, secret: Secret) -> Result<Committed, Error> {
    let (program, text, warnings) = load(request)?;
    request.progress.enter(Phase::Committing);
    dataset::build(&program, &text, secret, warnings)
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
    /// Where a dataset gives their rows.
    pub tables: Option<Tables>,
    /// About the tables and the text.
    pub warnings: Vec<Warning>,
}

impl Request {
    /// Leaves a source in place of the tables.
    pub(crate) fn read(&mut self) -> Result<Input, Error> {
        let mut input = self.read_with_tables()?;
        input.warnings.extend(warnings::about_text(&Reading {
            program: &input.program,
            settings: &input.settings,
            format_is_named: self.options.format.is_some(),
        }));
        Ok(input)
    }

    fn read_with_tables(&mut self) -> Result<Input, Error> {
        let read = |own: &Request| {
            own.progress.enter(Phase::Reading);
            read(&own.sources, &own.queries, &own.options, own.limits.atoms())
        };
        let (mut program, mut settings) = read(self)?;
        if let Some(dataset) = &self.dataset {
            if let Some(file) = self.tables.first() {
                return Err(Error::Usage(format!(
                    "the dataset gives the rows of every table, so {} cannot be given too",
                    file.name
                )));
            }
            return Ok(Input {
                tables: Some(Tables::bind(dataset, &mut program, &settings)?),
                program,
                settings,
                warnings: Vec::new(),
            });
        }
        let (text, warnings) =
            tables::facts(&program, &std::mem::take(&mut self.tables), &self.progress)?;
        if !text.is_empty() {
            self.sources.push(facts_source(text, &self.sources));
            (program, settings) = read(self)?;
        }
        Ok(Input {
            program,
            settings,
            tables: None,
            warnings,
        })
    }
}
