//! The checker's result, cut to what a page can show. All its text is escaped as the command's is.

use std::fmt::Display;

use disputa_cert_format::internal::{Escaped, Meaning, Outcome, Program, Query, brief, joined};
use disputa_check::{Refusal, Report, Verdict};
use serde::Serialize;

const MOST_ITEMS: usize = 200;
const LONGEST_ITEM: usize = 2_000;
const LONGEST_TEXT: usize = 100_000;

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum Judgement {
    Valid(Box<Findings>),
    Rejected { reason: String },
    NotJudged { reason: String },
}

/// The first of some items, and how many are left out.
#[derive(Serialize)]
struct Cut<T> {
    items: Vec<T>,
    more: usize,
}

#[derive(Serialize)]
pub struct Findings {
    /// The name and the hash of each.
    sources: Cut<[String; 2]>,
    root: Option<String>,
    /// The lines of the heading for the semantics, the format, the constants and the given facts.
    settings: Cut<String>,
    has_several_models: bool,
    is_framework: bool,
    is_credulous: bool,
    is_contradictory: bool,
    /// Each with its grade, if it has one.
    verdicts: Cut<(String, Verdict, Option<String>)>,
    /// The queries with variables, whose other instances are false. Each has the names of those.
    open_queries: Cut<(String, String)>,
    /// There is no query. The sources may then hide some literals, and show some terms.
    is_whole: bool,
    is_selective: bool,
    shows_terms: bool,
    /// How many models are listed, and whether they are all.
    models: Option<(usize, bool)>,
    cost: Option<String>,
    notes: Vec<String>,
    /// What is proved, and all that the command prints.
    body: String,
    report: String,
}

fn cut<T, U>(all: impl IntoIterator<Item = T>, show: impl FnMut(T) -> U) -> Cut<U> {
    let mut all = all.into_iter();
    let items = all.by_ref().take(MOST_ITEMS).map(show).collect();
    Cut {
        items,
        more: all.count(),
    }
}

fn short(text: impl Display) -> String {
    brief(text, LONGEST_ITEM)
}

fn variables(query: &Query, program: &Program) -> String {
    let names = query
        .variables
        .iter()
        .flatten()
        .map(|&own| Escaped(program.terms.name(own)));
    short(joined(names, ", "))
}

impl Judgement {
    pub fn of(result: Result<Report, Refusal>) -> Judgement {
        match result {
            Ok(report) => Judgement::Valid(Box::new(Findings::of(&report))),
            Err(refusal) => {
                let reason = short(&refusal);
                match refusal.exit_status() {
                    1 => Judgement::Rejected { reason },
                    _ => Judgement::NotJudged { reason },
                }
            }
        }
    }
}

impl Findings {
    fn of(report: &Report) -> Findings {
        let (statement, program) = (&report.statement, &report.program);
        let heading = report.heading().to_string();
        let is_setting = |line: &&str| {
            let kind = line.split_whitespace().next();
            !matches!(kind, Some("source" | "root" | "query"))
        };
        let open = program.queries.iter().filter(|own| own.literal.is_none());
        let whole = format_args!(
            "{heading}{}  proves\n{}",
            report.disclosures(),
            report.body("    ")
        );
        Findings {
            sources: cut(&statement.sources, |own| {
                [short(Escaped(own.name())), own.sha256()]
            }),
            root: statement.root(),
            settings: cut(heading.lines().filter(is_setting), |own| short(own.trim())),
            has_several_models: matches!(
                statement.settings.semantics.meaning(),
                Meaning::Models(_)
            ),
            is_framework: !program.format.is_program(),
            is_credulous: statement.settings.credulous,
            is_contradictory: report.is_contradictory(),
            verdicts: cut(report.answers(), |own| {
                (
                    short(program.body_literal(own.subject())),
                    own.verdict,
                    own.grade.map(short),
                )
            }),
            open_queries: cut(open, |own| {
                (short(program.query(own)), variables(own, program))
            }),
            is_whole: program.queries.is_empty(),
            is_selective: program.selective,
            shows_terms: program.shown_terms.is_some() && program.queries.is_empty(),
            models: match &report.outcome {
                Outcome::Models(models) => Some((models.values.len(), models.exhaustive)),
                _ => None,
            },
            cost: report.cost_in_words(),
            notes: report.notes().into_iter().map(short).collect(),
            body: brief(report.body(""), LONGEST_TEXT),
            report: brief(whole, LONGEST_TEXT),
        }
    }
}
