//! From the bytes of the sources to a program: decode, parse, lower.

use std::collections::HashSet;
use std::ops::Range;

use super::concealments;
use super::display::brief;
use super::input_error::{Fault, InputError, Problem};
use super::lower::builder::{Builder, invalid};
use super::lower::statements::Among;
use super::number::Numbers;
use super::parse::lexer::Lexer;
use super::program::{Kind, Program};
use super::rule::Query;
use super::semantics::{Family, Meaning};
use super::settings::{Format, Settings};
use super::text::{Texts, decode};

/// Where each thing that is read stands among the texts.
#[derive(Default)]
struct Parts {
    sources: Vec<Range<u32>>,
    constants: Vec<Range<u32>>,
    facts: Vec<Range<u32>>,
    queries: Vec<Range<u32>>,
    side_queries: Vec<Range<u32>>,
    side_facts: Vec<Range<u32>>,
}

/// Reads named sources, the queries, and side queries and side facts that add nothing to the universe.
/// They may expand to `room` items more than they have bytes.
pub fn read(
    sources: &[(&str, &[u8])],
    settings: &Settings,
    [queries, side_queries, side_facts]: [&[String]; 3],
    room: u64,
) -> Result<Program, InputError> {
    check_settings(settings, sources.len())?;
    let mut texts = Texts::default();
    let mut parts = Parts::default();
    for (name, bytes) in sources {
        parts.sources.push(texts.add(name, bytes)?);
    }
    for (name, value) in &settings.constants {
        parts
            .constants
            .push(texts.add("-c", format!("{name}={value}").as_bytes())?);
    }
    let mut add = |name, all: &[String]| -> Result<_, _> {
        all.iter()
            .map(|text| texts.add(name, text.as_bytes()))
            .collect()
    };
    parts.facts = add("--fact", &settings.facts)?;
    parts.queries = add("-q", queries)?;
    parts.side_queries = add("query", side_queries)?;
    parts.side_facts = add("--fact", side_facts)?;

    let builder = Builder::new(&texts, settings, room.saturating_add(texts.length().into()));
    let mut program =
        build(builder, &parts).map_err(|(span, problem)| texts.error(span, problem))?;
    check_constant_names(settings)?;
    program.texts = texts;
    find_concealments(&mut program, sources, parts);
    Ok(program)
}

fn build(mut builder: Builder, parts: &Parts) -> Result<Program, Fault> {
    let settings = builder.settings;
    if settings.format.is_framework() {
        builder.read_framework(parts.sources[0].clone())?;
    } else {
        read_program(&mut builder, parts)?;
    }
    if settings.format == Format::Theory {
        builder.translate_theory()?;
    }
    builder.f2e_facts_are_inputs(&parts.facts)?;
    builder.program.written = builder.program.literals.count();
    builder.program.numbers = builder.marks.numbers;
    builder.program.queries = read_queries(&mut builder, &parts.queries)?;
    builder.program.is_extended = builder.marks.is_extended;
    builder.program.has_underscores = builder.marks.has_underscores;
    builder.herbrand = false;
    builder.program.side_queries = read_queries(&mut builder, &parts.side_queries)?;
    let side_facts = parts.side_facts.iter().map(|span| builder.fact(span));
    builder.program.side_facts = side_facts.collect::<Result<_, _>>()?;
    builder.settle_ambiguity(&parts.sources)?;
    if let (Numbers::Integers, Some(fault)) = (builder.program.numbers, builder.marks.overflow) {
        return Err(fault);
    }
    check_features(&builder.program, settings)?;
    Ok(builder.program)
}

fn read_program(builder: &mut Builder, parts: &Parts) -> Result<(), Fault> {
    builder.read_constants(&parts.sources, &parts.constants)?;
    // Like a query, a constant may be spelt as any of the sources is.
    let in_constants = builder.marks.ambiguity.take();
    let sources = &builder.texts.parts[..parts.sources.len()];
    let names: &HashSet<&str> = &sources.iter().map(|(name, _)| name.as_str()).collect();
    for (name, source) in sources {
        builder.read_statements(source.clone(), Among { name, names })?;
    }
    builder.marks.ambiguity = in_constants;
    builder.settle_keys()?;
    builder.check_true()
}

fn read_queries(builder: &mut Builder, spans: &[Range<u32>]) -> Result<Vec<Query>, Fault> {
    let read = |span: &Range<u32>| match builder.settings.format.is_program() {
        true => builder.program_query(span.clone()),
        false => builder.framework_query(span.clone()),
    };
    spans.iter().map(read).collect()
}

fn find_concealments(program: &mut Program, sources: &[(&str, &[u8])], parts: Parts) {
    let Program {
        texts,
        concealments: found,
        format,
        ..
    } = program;
    for (span, (_, bytes)) in parts.sources.into_iter().zip(sources) {
        found.extend(concealments::in_source(texts, span, bytes, *format));
    }
    if !format.is_framework() {
        for span in [
            parts.constants,
            parts.facts,
            parts.queries,
            parts.side_queries,
        ]
        .concat()
        {
            found.extend(concealments::in_query(texts, span));
        }
    }
    found.sort_by_key(|concealment| concealment.span.start);
}

fn check_settings(settings: &Settings, sources: usize) -> Result<(), Problem> {
    let format = settings.format;
    let semantics = &settings.semantics;
    if format == Format::Theory && semantics.meaning() != Meaning::Models(Family::Disputation) {
        let message = format!("a theory has no semantics {semantics}");
        return Err(Problem::Invalid(
            message,
            "use -s disputation, or leave -s out",
        ));
    }
    if semantics.meaning().needs_abstract_framework()
        && !matches!(format, Format::Af | Format::Apx | Format::Tgf)
    {
        let message = format!("{semantics} is for abstract frameworks, and the format is {format}");
        let remedy = "give a framework in the format af, apx or tgf, or choose another semantics";
        return Err(Problem::Invalid(message, remedy));
    }
    if settings.credulous && !matches!(semantics.meaning(), Meaning::Models(_)) {
        let message = format!("{semantics} has one model, so it does not take --credulous");
        let remedy = "stable, complete, grounded, preferred, semi-stable, disputation, stage \
                      and ideal take it";
        return Err(Problem::Invalid(message, remedy));
    }
    if !format.is_program() && (settings.herbrand || !settings.constants.is_empty()) {
        let message = format!("the format {format} has no variables and no constants");
        return Err(Problem::Invalid(message, "leave out --herbrand and -c"));
    }
    if sources == 0 || (format.is_framework() && sources > 1) {
        let message = format!("{sources} files were given in the format {format}");
        return Err(Problem::Invalid(
            message,
            "give one framework, or one or more programs",
        ));
    }
    Ok(())
}

/// A name is read with its value, as `name=value`. Were it more than a name, as `limit=0%` is, the
/// value that is printed need not be the one that was read.
fn check_constant_names(settings: &Settings) -> Result<(), Problem> {
    for name in settings.constants.keys() {
        let text = decode(name.as_bytes());
        let token = Lexer::of(&text).token();
        if !token.is_ok_and(|token| token.is_name() && token.text == text) {
            let message = format!("`{}` is not the name of a constant", brief(name, 40));
            return Err(Problem::Invalid(
                message,
                "give one name, and its value apart from it",
            ));
        }
    }
    Ok(())
}

/// Refuses explicit negation, denials and shown terms where the semantics gives them no meaning.
fn check_features(program: &Program, settings: &Settings) -> Result<(), Fault> {
    let semantics = &settings.semantics;
    let is_negative = |&id: &_| program.predicate(id).kind == Kind::Negative;
    if !semantics.meaning().takes_explicit_negation()
        && let Some(id) = program.predicate_ids().find(is_negative)
    {
        let at = program.predicate(id).at;
        let signature = brief(program.signature(id), 100);
        let message = format!("{semantics} does not take explicit negation, as in {signature}");
        let remedy = "well-founded, stable, o-semantics, the x/y games \
                      and the strong and weak semantics take it";
        return Err(invalid(&(at..at + 1), message, remedy));
    }
    let denials = program.predicate(Program::FALSE);
    if denials.defined && !semantics.meaning().takes_denials() {
        let message = format!("{semantics} does not take denials");
        let remedy = "well-founded, stable, the x/y games \
                      and the strong and weak semantics take them";
        return Err(invalid(&(denials.at..denials.at + 1), message, remedy));
    }
    if let Some(shown) = program
        .shown_terms
        .filter(|_| !semantics.meaning().takes_shown_terms())
    {
        let at = program.predicate(shown).at;
        let message =
            format!("{semantics} does not take shown terms, since one could change a verdict");
        let remedy = "show a predicate, as in #show p/1; well-founded and stable take terms too";
        return Err(invalid(&(at..at + 1), message, remedy));
    }
    Ok(())
}
