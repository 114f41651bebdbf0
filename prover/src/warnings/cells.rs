//! A table's cells against the terms that the rules look for in them.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use disputa_cert_format::internal::{
    Condition, Operand, PredicateId, Program, Sort, Term, TermId, brief,
};
use unicode_normalization::UnicodeNormalization;

use super::note::{MOST, Note, Reading};
use super::terms::in_rules;

/// No longer text is taken for a label.
const LONGEST: usize = 100;

/// A term that a rule looks for in a column of a table.
struct Sought {
    predicate: PredicateId,
    column: usize,
    term: TermId,
    span: Range<u32>,
}

fn sought(program: &Program) -> Vec<Sought> {
    let is_table = |id| program.tables.iter().any(|table| table.predicate == id);
    let mut all = Vec::new();
    for (condition, span) in program
        .rules
        .iter()
        .flat_map(|rule| rule.body.iter().zip(&rule.spans))
    {
        let (predicate, terms): (_, Vec<_>) = match condition {
            Condition::Holds(atom) if is_table(atom.predicate) => (
                atom.predicate,
                atom.arguments.iter().copied().map(Operand::term).collect(),
            ),
            Condition::Not(id, shapes) if is_table(*id) => {
                (*id, shapes.iter().map(|shape| shape.term()).collect())
            }
            _ => continue,
        };
        for (column, term) in terms.into_iter().enumerate() {
            all.extend(term.map(|term| Sought {
                predicate,
                column,
                term,
                span: span.clone(),
            }));
        }
    }
    all
}

/// `payment(42,…)`, where the column holds symbols, and so `'42'`.
pub fn of_another_type(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    let note = |own: Sought| {
        let table = program
            .tables
            .iter()
            .find(|table| table.predicate == own.predicate)?;
        let field = &table.fields[own.column];
        let fits = match (field.sort, program.terms.get(own.term)) {
            (_, Term::Compound(functor, [])) if program.terms.name(functor.name) == "null" => {
                field.is_optional || field.sort == Sort::Symbol
            }
            (Sort::Symbol, term) => matches!(term, Term::Compound(_, [])),
            (Sort::String, term) => matches!(term, Term::String(_)),
            (Sort::Integer, term) => matches!(term, Term::Integer(_)),
            (Sort::Decimal | Sort::Timestamp, term) => term.number().is_some(),
            (Sort::Date, term) => matches!(term, Term::Compound(_, [_, _, _])),
        };
        (!fits).then(|| Note {
            span: own.span,
            message: format!(
                "the column {} has the type {}, so no cell of it is {}",
                brief(&field.name, 60),
                field.sort.name(),
                brief(program.term(own.term), 60)
            ),
            remedy: "write a symbol in 'single' quotes and a string in \"double\" ones, or change the type".into(),
        })
    };
    sought(program).into_iter().filter_map(note).collect()
}

fn text(term: TermId, program: &Program) -> Option<&str> {
    let name = match program.terms.get(term) {
        Term::String(name) => name,
        _ => term.symbol()?,
    };
    Some(program.terms.name(name)).filter(|text| text.len() <= LONGEST)
}

/// Puts a label in `folded`, without its case, its width and any full stop.
fn fold(text: &str, folded: &mut String) {
    folded.clear();
    match text.is_ascii() {
        true => folded.push_str(text),
        false => folded.extend(text.nfkc().flat_map(char::to_lowercase)),
    }
    folded.make_ascii_lowercase();
    folded.truncate(folded.trim_end_matches('.').len());
}

/// `Yes`, where a rule has `yes`, and so does that column of another row or of the rule.
pub fn nearly_a_name(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    if program.sections.is_empty() {
        return Vec::new();
    }
    let mut folded = String::new();
    let written: HashSet<TermId> = in_rules(program).collect();
    let mut names = HashMap::new();
    for term in in_rules(program) {
        if let Some(text) = text(term, program) {
            fold(text, &mut folded);
            names.insert((folded.clone(), term.symbol().is_some()), term);
        }
    }
    if names.is_empty() {
        return Vec::new();
    }
    let mut meant: HashSet<_> = sought(program)
        .iter()
        .map(|own| (own.predicate, own.column, own.term))
        .collect();
    let mut suspects = Vec::new();
    let mut key = (folded, false);
    let is_row = |at| {
        program
            .sections
            .iter()
            .any(|section| section.span.contains(at))
    };
    for &(row, at) in program.facts.iter().filter(|(_, at)| is_row(at)) {
        for (column, &cell) in program.literals.arguments(row).iter().enumerate() {
            let Some(text) = text(cell, program) else {
                continue;
            };
            fold(text, &mut key.0);
            key.1 = cell.symbol().is_some();
            let Some(&name) = names.get(&key) else {
                continue;
            };
            let place = (program.literals.predicate(row), column, name);
            match written.contains(&cell) {
                true => _ = meant.insert(place),
                false => suspects.push((place, cell, at)),
            }
        }
    }
    let mut seen = HashSet::new();
    let note = |((_, _, name), cell, at): ((_, _, TermId), TermId, u32)| Note {
        span: at..at + 1,
        message: format!(
            "the cell {} is not {}, which the rules have",
            program.term(cell),
            program.term(name)
        ),
        remedy: "spell it in the table as the rules do, or give it a rule too".into(),
    };
    suspects.retain(|&(place, cell, _)| meant.contains(&place) && seen.insert(cell));
    suspects.into_iter().take(MOST).map(note).collect()
}
