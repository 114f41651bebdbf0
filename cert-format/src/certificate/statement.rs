//! What a certificate is about: its sources, its options and its queries.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteArray;

use super::source::{Source, hex};
use super::verdict::Verdict;
use crate::language::semantics::Semantics;
use crate::language::settings::{Format, Settings};

/// Everything but the sources that can change a verdict.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// By default `well-founded`, or `disputation` for a theory. For a program with a choice, a
    /// disjunction or an optimisation, the prover's default is `stable`.
    pub semantics: Option<Semantics>,
    /// A query need hold in some model only.
    pub credulous: bool,
    /// Values that replace those of `#const`, by name.
    pub constants: BTreeMap<String, String>,
    /// An unsafe variable ranges over the terms of the program and the queries.
    pub herbrand: bool,
    /// By default it follows from the first line or the name of a source.
    pub format: Option<Format>,
    /// Facts of the predicates that `#input` names.
    pub facts: Vec<String>,
}

/// The first format other than `lp` that a source seems to have. Beside a program, apx is facts.
fn detect(sources: &[Source]) -> Format {
    let detect =
        |source: &Source| Format::detect(source.name(), source.bytes().unwrap_or_default());
    let formats: Vec<Format> = sources.iter().map(detect).collect();
    let has_program = formats.contains(&Format::Lp);
    formats
        .into_iter()
        .find(|&format| format != Format::Lp && !(format == Format::Apx && has_program))
        .unwrap_or_default()
}

impl Options {
    #[doc(hidden)]
    pub fn settle(&self, sources: &[Source]) -> Settings {
        let format = self.format.unwrap_or_else(|| detect(sources));
        let default = match format {
            Format::Theory => "disputation",
            _ => "well-founded",
        };
        let default = || default.parse().expect("a known name");
        let trim = |(name, value): (&String, &String)| (name.trim().into(), value.trim().into());
        Settings {
            format,
            semantics: self.semantics.clone().unwrap_or_else(default),
            credulous: self.credulous,
            constants: self.constants.iter().map(trim).collect(),
            herbrand: self.herbrand,
            facts: self.facts.clone(),
        }
    }
}

/// The question that a certificate answers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Statement {
    pub sources: Vec<Source>,
    #[doc(hidden)]
    pub settings: Settings,
    /// With none, the statement is about the whole model, or about all the models.
    pub queries: Vec<String>,
    /// The verdict claimed for each query that has no variable.
    #[doc(hidden)]
    pub verdicts: Vec<Verdict>,
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub root: Option<ByteArray<32>>,
}

impl Statement {
    #[doc(hidden)]
    pub fn new(
        sources: Vec<Source>,
        settings: Settings,
        queries: Vec<String>,
        verdicts: Vec<Verdict>,
    ) -> Statement {
        Statement {
            sources,
            settings,
            queries,
            verdicts,
            root: None,
        }
    }

    /// In hex, the root of the dataset that gives the rows of the tables, if one does.
    pub fn root(&self) -> Option<String> {
        self.root.map(|root| hex(&*root))
    }

    /// The options, none of them left to a default.
    pub fn options(&self) -> Options {
        let settings = self.settings.clone();
        Options {
            semantics: Some(settings.semantics),
            credulous: settings.credulous,
            constants: settings.constants,
            herbrand: settings.herbrand,
            format: Some(settings.format),
            facts: settings.facts,
        }
    }
}
