//! The commands that a page shows, for the reader to run on their own copy of the sources.

use disputa_cert_format::Format;
use disputa_cert_format::internal::{Escaped, Meaning, Outcome, Rest, Settings};

use super::subject::Subject;
use crate::explain::document::shell;

/// More verdicts than this would make the command too long to read.
const MOST_EXPECTED: usize = 8;

pub fn prove(subject: &Subject) -> String {
    let statement = &subject.report.statement;
    let mut words = vec!["disputa prove".to_owned()];
    words.extend(statement.sources.iter().map(|source| file(source.name())));
    words.extend(statement.root().map(|_| "--dataset DATASET".into()));
    words.extend(options(&statement.settings));
    for query in &statement.queries {
        words.push(format!("-q {}", shell(query)));
    }
    if let Rest::Models {
        models, exhaustive, ..
    } = &subject.certificate.evidence.rest
    {
        words.push(format!("-n {}", if *exhaustive { 0 } else { models.len() }));
    }
    words.push(format!("-o {}", file(&subject.request.name)));
    words.join(" ")
}

pub fn check(subject: &Subject) -> String {
    let statement = &subject.report.statement;
    let mut words = vec!["disputa-check".to_owned(), file(&subject.request.name)];
    for source in &statement.sources {
        words.push(format!("--program {}", file(source.name())));
    }
    words.extend(statement.root().map(|root| format!("--root {root}")));
    words.extend(options(&statement.settings));
    // Under --herbrand the expected queries must make up the same universe, so they come all or
    // none.
    let all_ground = statement.verdicts.len() == statement.queries.len();
    if matches!(subject.report.outcome, Outcome::Answers(_))
        && statement.verdicts.len() <= MOST_EXPECTED
        && (all_ground || !statement.settings.herbrand)
    {
        let program = &subject.report.program;
        let ground = program
            .queries
            .iter()
            .filter(|query| query.literal.is_some());
        for (query, verdict) in ground.zip(&statement.verdicts) {
            let expected = format!("{}={verdict}", program.query(query));
            words.push(format!("--expect {}", shell(&expected)));
        }
    }
    words.join(" ")
}

fn options(settings: &Settings) -> Vec<String> {
    let mut words = Vec::new();
    if settings.semantics.meaning() != Meaning::WellFounded {
        words.push(format!("-s {}", settings.semantics));
    }
    if settings.format != Format::Lp {
        words.push(format!("--format {}", settings.format));
    }
    if settings.credulous {
        words.push("--credulous".into());
    }
    if settings.herbrand {
        words.push("--herbrand".into());
    }
    for (name, value) in &settings.constants {
        let constant = Escaped(&format!("{name}={value}")).to_string();
        words.push(format!("-c {}", shell(&constant)));
    }
    let facts = settings.facts.iter();
    words.extend(facts.map(|fact| format!("--fact {}", shell(&Escaped(fact).to_string()))));
    words
}

fn file(name: &str) -> String {
    let prefix = if name.starts_with('-') { "./" } else { "" };
    shell(&format!("{prefix}{}", Escaped(name)))
}
