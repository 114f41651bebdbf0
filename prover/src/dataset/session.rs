//! The lookups of one request in a dataset, and what its certificate then shows.

use std::cell::RefCell;
use std::collections::HashMap;

use disputa_cert_format::internal::{
    Digest, Disclosure, Escaped, Lookup, Opening, PredicateId, Problem, Program, Settings, Table,
    TermId, brief, fits, is_plain_name, joined, read_row,
};

use super::store::Dataset;
use crate::error::Error;
use crate::ground::{Calls, Reach, Supply, Wanted};

/// A declared table, and the committed one that stands for it.
#[derive(Clone)]
struct Bound {
    table: Table,
    layout: usize,
    /// Those of its keys that were committed.
    keys: Vec<Vec<u32>>,
}

/// The tables of a program, in a dataset.
#[derive(Clone)]
pub struct Tables {
    pub dataset: Dataset,
    bound: HashMap<PredicateId, Bound>,
}

fn name<'a>(table: &Table, program: &'a Program) -> &'a str {
    program.terms.name(program.predicate(table.predicate).name)
}

fn refusal(table: &Table, message: String, remedy: &'static str, program: &Program) -> Error {
    program
        .texts
        .error(table.span.clone(), Problem::Invalid(message, remedy))
        .into()
}

/// Refuses a table to which the sources add anything but the rows that are being `committed`.
pub fn check_unmixed(table: &Table, program: &Program, is_committed: bool) -> Result<(), Error> {
    let sections = || {
        program
            .sections
            .iter()
            .filter(|own| own.predicate == table.predicate)
    };
    let is_other = |&(fact, at): &(_, u32)| {
        program.literals.predicate(fact) == table.predicate
            && !sections().any(|own| own.span.contains(&at))
    };
    let has_more = || {
        program.facts.iter().any(is_other)
            || program
                .rules
                .iter()
                .any(|rule| rule.head.predicate == table.predicate)
            || program
                .ground_rules
                .iter()
                .any(|rule| program.literals.predicate(rule.head) == table.predicate)
    };
    if (!is_committed && sections().next().is_some())
        || (program.predicate(table.predicate).defined && has_more())
    {
        let message = format!(
            "a source adds to the table {}, whose rows must all be in the dataset",
            name(table, program)
        );
        return Err(refusal(
            table,
            message,
            "leave that source out, or give its facts and rules another name",
            program,
        ));
    }
    Ok(())
}

impl Tables {
    /// From here on each table counts as defined, as it does for the checker.
    pub fn bind(
        dataset: &Dataset,
        program: &mut Program,
        settings: &Settings,
    ) -> Result<Tables, Error> {
        if settings.herbrand || !settings.format.is_program() || program.tables.is_empty() {
            return Err(Error::Usage(
                "a dataset needs a program that declares a table with #data, and no theory or --herbrand"
                    .into(),
            ));
        }
        let mut bound = HashMap::new();
        for table in program.tables.clone() {
            check_unmixed(&table, program, false)?;
            let own = name(&table, program);
            let mut layouts = dataset.tables().iter().enumerate();
            let (layout, committed) = match layouts.find(|(_, layout)| layout.name == own) {
                Some((number, layout)) if layout.columns == table.fields => (number, &layout.keys),
                other => {
                    let message = match other {
                        Some(_) => {
                            format!("the dataset has the table {own} with other columns or types")
                        }
                        None => format!("the dataset has no table {own}"),
                    };
                    return Err(refusal(
                        &table,
                        message,
                        "commit the tables again, with this policy",
                        program,
                    ));
                }
            };
            let mut keys = table.keys.clone();
            keys.retain(|key| committed.iter().any(|own| own.columns == *key));
            program.predicate_mut(table.predicate).defined = true;
            bound.insert(
                table.predicate,
                Bound {
                    table,
                    layout,
                    keys,
                },
            );
        }
        Ok(Tables {
            dataset: dataset.clone(),
            bound,
        })
    }

    /// The same for a part of the program, in which its predicates have other numbers.
    pub fn renumbered(&self, pairs: impl Iterator<Item = (PredicateId, PredicateId)>) -> Tables {
        let moved = |(old, new)| Some((new, self.bound.get(&old)?.clone()));
        Tables {
            dataset: self.dataset.clone(),
            bound: pairs.filter_map(moved).collect(),
        }
    }
}

/// A `#key` line.
fn key_line(bound: &Bound, predicate: PredicateId, key: &[u32], program: &Program) -> String {
    let column = |&column: &u32| match bound.table.fields[column as usize].name.as_str() {
        plain if is_plain_name(plain) => plain.to_owned(),
        other => format!(
            "\"{}\"",
            Escaped(&other.replace('\\', "\\\\").replace('"', "\\\""))
        ),
    };
    let signature = program.signature(predicate);
    let (name, _) = signature.rsplit_once('/').expect("it has an arity");
    format!("#key {name}({}).", joined(key.iter().map(column), ", "))
}

/// Nothing is disclosed wholesale by accident.
fn keyless(bound: &Bound, wanted: Wanted, known: &[u32], program: &Program) -> Error {
    let line = |key| key_line(bound, wanted.predicate, key, program);
    let signature = brief(program.signature(wanted.predicate), 100);
    let declared = bound
        .table
        .keys
        .iter()
        .find(|key| key.iter().all(|column| known.contains(column)));
    let message = match (declared, &bound.table.keys[..]) {
        (Some(key), _) => format!(
            "the dataset was committed without `{}`, which this needs",
            line(key)
        ),
        _ if known.is_empty() => format!(
            "this would look {signature} up with no key bound, and so disclose all of it: if that is meant, add `{}`",
            line(known)
        ),
        (None, [only]) if *only == [0] => format!(
            "this would look {signature} up with no key bound: keep the key that it has with `{}`, and add `{}`",
            line(only),
            line(known)
        ),
        _ => format!(
            "this would look {signature} up with no key bound: add `{}`",
            line(known)
        ),
    };
    refusal(
        &bound.table,
        message,
        "commit the tables again with that line in the policy; or ask about one case, under a \
         semantics that does not read the whole program, as `stable` does",
        program,
    )
}

fn columns(ground: &[bool]) -> Vec<u32> {
    (0..)
        .zip(ground)
        .filter_map(|(column, &is_ground)| is_ground.then_some(column))
        .collect()
}

/// A pattern, by its predicate, the columns of its key and its terms.
type Pattern = (PredicateId, Vec<u32>, Vec<TermId>);

/// A pattern's opening, and the arguments of its rows.
type Found = (Opening, Vec<Vec<TermId>>);

pub struct Session<'a> {
    tables: &'a Tables,
    opened: RefCell<HashMap<Pattern, Found>>,
}

impl<'a> Session<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        Session {
            tables,
            opened: RefCell::default(),
        }
    }

    pub fn root(&self) -> Digest {
        self.tables.dataset.digest()
    }

    /// An opening for each pattern that a grounding has called on a table, in the certificate's order.
    pub fn disclose(&self, calls: &Calls, program: &Program) -> (Disclosure, Vec<Lookup>) {
        let patterns = calls.patterns();
        let place = |&pattern: &u32| (calls.of_pattern(pattern).predicate(), patterns.tag(pattern));
        let is_on_a_table = |pattern: &u32| self.tables.bound.contains_key(&place(pattern).0);
        let mut called: Vec<u32> = (0..patterns.count()).filter(is_on_a_table).collect();
        called.sort_by_key(place);

        let (mut openings, mut lookups) = (Vec::new(), Vec::new());
        for pattern in called {
            let call = calls.of_pattern(pattern);
            let pattern = (
                call.predicate(),
                columns(call.ground()),
                patterns.terms(pattern).to_vec(),
            );
            let (opening, rows) = self
                .opened
                .borrow_mut()
                .remove(&pattern)
                .expect("it was answered");
            let (predicate, columns, values) = pattern;
            let literal = |row: &Vec<TermId>| {
                program
                    .literals
                    .find(predicate, row)
                    .expect("it was derived")
            };
            lookups.push(Lookup {
                predicate,
                columns,
                values,
                rows: rows.iter().map(literal).collect(),
            });
            openings.push(opening);
        }
        let tables = self.tables.dataset.tables().to_vec();
        (Disclosure { tables, openings }, lookups)
    }
}

impl Supply for Session<'_> {
    fn reach(&self, predicate: PredicateId) -> Option<Reach<'_>> {
        Some(Reach::ByKey(&self.tables.bound.get(&predicate)?.keys))
    }

    fn fetch(&self, wanted: Wanted, program: &mut Program) -> Result<Vec<Vec<TermId>>, Error> {
        let Tables { dataset, bound } = self.tables;
        let bound = &bound[&wanted.predicate];
        let (layout, columns) = (&dataset.tables()[bound.layout], columns(wanted.ground));
        let key = layout.keys.iter().position(|key| key.columns == columns);
        let Some(key) = key.filter(|_| bound.keys.contains(&columns)) else {
            return Err(keyless(bound, wanted, &columns, program));
        };
        let path = layout.path(&layout.keys[key], wanted.key, &program.terms);
        let opening = dataset.opening(bound.layout, key, &path)?;

        let (mut rows, mut cells) = (Vec::new(), Vec::new());
        for line in opening.rows().lines() {
            let is_row = read_row(line, &mut cells) == Some("") && fits(&cells, &layout.columns);
            let row: Vec<TermId> = cells
                .iter()
                .map(|cell| cell.term(&mut program.terms))
                .collect();
            if !is_row
                || !columns
                    .iter()
                    .map(|&column| &row[column as usize])
                    .eq(wanted.key)
            {
                return Err(dataset.damaged());
            }
            rows.push(row);
        }
        // A trial for a warning comes later, with terms of its own, and must replace nothing.
        let mut opened = self.opened.borrow_mut();
        opened
            .entry((wanted.predicate, columns, wanted.key.to_vec()))
            .or_insert_with(|| (opening, rows.clone()));
        Ok(rows)
    }
}
