//! From the bytes of the sources to a program: decode, lex, parse, lower.

mod frameworks;
pub mod lexer;
mod lower;
mod parser;
mod rules;
pub mod text;
mod theory;

use std::ops::Range;

use crate::input_error::{InputError, Problem};
use crate::print::brief;
use crate::program::{Kind, Program};
use crate::semantics::{Family, Meaning};
use crate::statement::{Format, Settings, Source};
use lower::Builder;

/// A problem, and the text that it is about.
type Fault = (Range<u32>, Problem);

impl Format {
    /// Its names are not terms, and keep their spelling.
    pub(crate) fn is_framework(self) -> bool {
        !matches!(self, Format::Lp | Format::Theory)
    }
}

/// The format that a source's first line, or else its extension, stands for.
pub fn detect(source: &Source) -> Format {
    let bytes = source.bytes().unwrap_or_default();
    let start = text::decode(&bytes[..bytes.len().min(1 << 16)]);
    let mut lines = start
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let words: Vec<&str> = lines
        .next()
        .unwrap_or_default()
        .split_whitespace()
        .take(2)
        .collect();
    let extension = source
        .name()
        .rsplit_once('.')
        .map(|(_, extension)| extension.to_lowercase());
    match words[..] {
        ["p", "af"] => Format::Af,
        ["p", "aba"] => Format::Aba,
        _ => extension
            .and_then(|extension| extension.parse().ok())
            .unwrap_or_default(),
    }
}

/// Reads named sources, the queries, and side queries that add nothing to the universe.
/// They may expand to `room` items more than they have bytes.
pub fn read(
    sources: &[(&str, &[u8])],
    settings: &Settings,
    queries: [&[String]; 2],
    room: u64,
) -> Result<Program, InputError> {
    check_settings(settings, sources.len())?;
    let mut texts = text::Texts::default();
    let sources = sources
        .iter()
        .map(|(name, bytes)| texts.add(name, bytes))
        .collect::<Result<Vec<_>, _>>()?;
    let constants: Vec<String> = settings
        .constants
        .iter()
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    let mut add = |flag, all: &[String]| {
        all.iter()
            .map(|one| texts.add(flag, one.as_bytes()))
            .collect::<Result<Vec<_>, _>>()
    };
    let parts = [
        sources,
        add("-c", &constants)?,
        add("-q", queries[0])?,
        add("query", queries[1])?,
    ];

    let mut builder = Builder::new(&texts, settings, room.saturating_add(texts.length().into()));
    let built = builder
        .read(&parts)
        .and_then(|()| check_features(&builder.program, settings));
    let mut program = built
        .map(|()| builder.program)
        .map_err(|(span, problem)| texts.error(span, problem))?;
    program.texts = texts;
    Ok(program)
}

impl Builder<'_> {
    fn read(
        &mut self,
        [sources, constants, queries, others]: &[Vec<Range<u32>>; 4],
    ) -> Result<(), Fault> {
        if self.settings.format.is_framework() {
            self.read_framework(sources[0].clone())?;
        } else {
            self.read_constants(sources, constants)?;
            sources
                .iter()
                .try_for_each(|source| self.read_rules(source.clone()))?;
            self.check_true()?;
        }
        if self.settings.format == Format::Theory {
            self.translate_theory()?;
        }
        self.program.written = self.program.literals.count();
        self.program.queries = queries
            .iter()
            .map(|query| self.query(query.clone()))
            .collect::<Result<_, _>>()?;
        self.herbrand = false;
        self.program.side_queries = others
            .iter()
            .map(|query| self.query(query.clone()))
            .collect::<Result<_, _>>()?;
        Ok(())
    }
}

fn check_settings(settings: &Settings, sources: usize) -> Result<(), Problem> {
    let Settings {
        format, semantics, ..
    } = settings;
    let (message, remedy) = if *format == Format::Theory
        && semantics.meaning() != Meaning::Models(Family::Disputation)
    {
        (
            format!("a theory has no semantics {semantics}"),
            "use -s disputation, or leave -s out",
        )
    } else if settings.credulous && !matches!(semantics.meaning(), Meaning::Models(_)) {
        let remedy = "stable, complete, grounded, preferred, semi-stable and disputation take it";
        (
            format!("{semantics} has one model, so it does not take --credulous"),
            remedy,
        )
    } else if *format != Format::Lp && (settings.herbrand || !settings.constants.is_empty()) {
        (
            format!("the format {format} has no variables and no constants"),
            "leave out --herbrand and -c",
        )
    } else if sources == 0 || format.is_framework() && sources > 1 {
        (
            format!("{sources} files were given in the format {format}"),
            "give one framework, or one or more programs",
        )
    } else {
        return Ok(());
    };
    Err(Problem::Invalid(message, remedy))
}

/// Refuses explicit negation and denials where the semantics gives them no meaning.
fn check_features(program: &Program, settings: &Settings) -> Result<(), Fault> {
    let plain =
        matches!(settings.semantics.meaning(), Meaning::Models(family) if family != Family::Stable);
    let refuse = |at, what: String, remedy| {
        Err((
            at..at + 1,
            Problem::Invalid(
                format!("{} does not take {what}", settings.semantics),
                remedy,
            ),
        ))
    };
    if let Some(id) = program
        .predicate_ids()
        .find(|&id| plain && program.predicate(id).kind == Kind::Negative)
    {
        let what = format!(
            "explicit negation, as in {}",
            brief(program.signature(id), 100)
        );
        let remedy = "well-founded, stable, o-semantics, the x/y games and the strong and weak semantics take it";
        return refuse(program.predicate(id).at, what, remedy);
    }
    let denials = program.predicate(Program::FALSE);
    if denials.defined && (plain || settings.semantics.meaning() == Meaning::Assumptions) {
        let remedy =
            "well-founded, stable, the x/y games and the strong and weak semantics take them";
        return refuse(denials.at, "denials".into(), remedy);
    }
    Ok(())
}
