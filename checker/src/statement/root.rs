//! From the statement's root to the tables that it commits to.

use disputa_cert_format::Statement;
use disputa_cert_format::internal::{Digest, Disclosure, Layout, Program, hex, root};

use super::demands::Demands;
use super::sources::f2d_tables_are_given;
use crate::budget::account::Budget;
use crate::budget::list::List;
use crate::rejection::{Checked, Rejection};
use crate::wording;

impl Demands {
    /// D4. With `--root`, the statement or the dataset has that root.
    pub(crate) fn d4_root_is_the_readers(&self, found: Option<&Digest>) -> Checked {
        let found = found.map(|root| hex(root));
        match &self.root {
            Some(own)
                if found
                    .as_ref()
                    .is_none_or(|found| !found.eq_ignore_ascii_case(own)) =>
            {
                Err(Rejection::OtherRoot(found))
            }
            _ => Ok(()),
        }
    }
}

/// Sees that each table gets its rows from somewhere. Returns, for each predicate, the table of the
/// dataset that gives them, if one does.
pub fn find_tables<'a>(
    statement: &Statement,
    dataset: Option<&'a Disclosure>,
    program: &mut Program,
    budget: &Budget,
) -> Checked<List<Option<&'a Layout>>> {
    match k1_root_covers_the_tables(statement, dataset, program)? {
        Some(committed) => k2_tables_are_the_committed_ones(committed, program, budget),
        None => f2d_tables_are_given(program, budget).map(|()| budget.list()),
    }
}

/// K1. The evidence has a `dataset` just if the statement has a root, and that is the hash of its
/// `tables`. The sources are then a program with a table, and `herbrand` is not set.
///
/// A theory's translation, or the universe, would take in rows that no certificate shows.
fn k1_root_covers_the_tables<'a>(
    statement: &Statement,
    dataset: Option<&'a Disclosure>,
    program: &Program,
) -> Checked<Option<&'a [Layout]>> {
    let tables = dataset.map(|dataset| dataset.tables.as_slice());
    if tables.map(root) != statement.root.map(|root| *root) {
        return Err(Rejection::Malformed(
            "its list of tables does not have the statement's root",
        ));
    }
    let is_local = program.format.is_program() && !statement.settings.herbrand;
    if tables.is_some() && (!is_local || program.tables.is_empty()) {
        return Err(Rejection::Malformed(
            "a dataset needs a program with a table, and no theory or --herbrand",
        ));
    }
    Ok(tables)
}

/// K2. Each table of the program has the columns of the first in the dataset with its name. No
/// source gives it a fact, a rule or a `#rows`. It counts as defined, whatever rows are shown.
fn k2_tables_are_the_committed_ones<'a>(
    committed: &'a [Layout],
    program: &mut Program,
    budget: &Budget,
) -> Checked<List<Option<&'a Layout>>> {
    let mut by_name = budget.map();
    for layout in budget.over(committed.iter().rev())? {
        by_name.insert(layout.name.as_str(), layout)?;
    }
    for section in budget.over(&program.sections)? {
        program.predicates[section.predicate.index()].defined = true;
    }
    let mut layouts = budget.filled(None, program.predicates.len())?;
    for table in budget.over(&program.tables)? {
        let name = || wording::quote(program.signature(table.predicate));
        let predicate = program.predicate(table.predicate);
        let layout = by_name.get(&program.terms.name(predicate.name))?.copied();
        let layout = layout.filter(|own| own.columns == table.fields);
        layouts[table.predicate.index()] =
            Some(layout.ok_or_else(|| Rejection::Uncommitted(name()))?);
        if predicate.defined {
            return Err(Rejection::GivenTwice(name()));
        }
    }
    drop(by_name);
    for table in budget.over(&program.tables)? {
        program.predicates[table.predicate.index()].defined = true;
    }
    Ok(layouts)
}
