//! From the statement's sources to the program.

use disputa_cert_format::internal::{
    Escaped, Program, included_name, included_paths, read, sha256,
};
use disputa_cert_format::{Source, Statement};

use super::demands::Demands;
use crate::budget::account::{Budget, room};
use crate::budget::list::List;
use crate::rejection::{Checked, Rejection};
use crate::wording;

/// The name and the bytes of a source.
pub type Text<'a> = (&'a str, &'a [u8]);

impl Demands {
    /// For a caller that reads the sources by itself.
    #[doc(hidden)]
    pub fn sources<'a>(&'a self, statement: &'a Statement) -> Checked<List<Text<'a>>> {
        let budget = Budget::new(u64::MAX, 0);
        self.texts(statement, &budget)
    }

    pub(crate) fn texts<'a>(
        &'a self,
        statement: &'a Statement,
        budget: &Budget,
    ) -> Checked<List<Text<'a>>> {
        self.d1c_included_files_are_the_readers(budget)?;
        let supplied = self.d1a_sources_are_the_readers(statement, budget)?;
        f2a_sources_have_their_hashes(statement, &supplied, budget)
    }

    /// D1c. Each file that one of the reader's files includes is among the reader's files.
    ///
    /// The names in the statement are the submitter's, so F2c alone would let any source pass for it.
    fn d1c_included_files_are_the_readers(&self, budget: &Budget) -> Checked {
        for own in budget.over(&self.programs)? {
            for path in budget.over(included_paths(own.bytes().unwrap_or_default()))? {
                let name = included_name(own.name(), &path);
                if !budget
                    .over(&self.programs)?
                    .any(|other| other.name() == name)
                {
                    return Err(Rejection::Unsupplied(wording::quote(Escaped(&name))));
                }
            }
        }
        Ok(())
    }

    /// D1a. With `--program`, the sources' hashes are exactly those of the files. A detached source
    /// may lack its file, and F2a then asks for it. Returns the file for each source.
    fn d1a_sources_are_the_readers(
        &self,
        statement: &Statement,
        budget: &Budget,
    ) -> Checked<List<Option<&Source>>> {
        let mut is_used = budget.filled(false, self.programs.len())?;
        let mut supplied = budget.list();
        for source in budget.over(&statement.sources)? {
            // A file can be both named and included, so one hash may come several times.
            let mut file = None;
            for (own, is_used) in budget.over(self.programs.iter().zip(is_used.iter_mut()))? {
                if own.digest() == source.digest() {
                    *is_used = true;
                    file = Some(own);
                }
            }
            if file.is_none() && source.bytes().is_some() && !self.programs.is_empty() {
                return Err(Rejection::OtherSources);
            }
            supplied.push(file)?;
        }
        if budget.scan(&is_used)?.any(|is_used| !is_used) {
            return Err(Rejection::OtherSources);
        }
        Ok(supplied)
    }

    /// F2b. The sources, the constants and the queries can be read under the settings.
    ///
    /// The expected queries, and then `questions`, are read with them as side queries.
    pub(crate) fn f2b_sources_can_be_read(
        &self,
        statement: &Statement,
        texts: &[Text],
        questions: &[String],
        budget: &Budget,
    ) -> Checked<Program> {
        let expected = self.expect.iter().map(|(query, _)| query);
        let questions = budget.collect(expected.chain(questions).cloned())?;
        let with = |questions: &[String], facts: &[String]| {
            let texts_beside = [&statement.queries[..], questions, facts];
            read(
                texts,
                &statement.settings,
                texts_beside,
                room(self.max_steps),
            )
        };
        let facts = self.options.facts.as_slice();
        with(&questions, facts).map_err(|error| match questions.is_empty() && facts.is_empty() {
            true => Rejection::Input(error),
            // The fault is the reader's only if the statement can be read alone.
            false => {
                with(&[], &[]).map_or_else(Rejection::Input, |_| Rejection::BadQuestion(error))
            }
        })
    }
}

/// F2a. Each source's bytes, embedded or supplied, have the stated SHA-256.
fn f2a_sources_have_their_hashes<'a>(
    statement: &'a Statement,
    supplied: &[Option<&'a Source>],
    budget: &Budget,
) -> Checked<List<Text<'a>>> {
    let name = |source: &Source| wording::quote(Escaped(source.name()));
    let mut texts = budget.list();
    let mut missing = None;
    for (source, file) in budget.over(statement.sources.iter().zip(supplied))? {
        match source.bytes().or(file.and_then(Source::bytes)) {
            Some(bytes) if sha256(bytes) == *source.digest() => {
                texts.push((source.name(), bytes))?
            }
            Some(_) => return Err(Rejection::SourceHash(name(source))),
            None => missing = missing.or(Some(source)),
        }
    }
    match missing {
        Some(source) => Err(Rejection::Detached(name(source))),
        None => Ok(texts),
    }
}

/// F2d. With no root, for each table that `#data` declares, some source has a `#rows`.
///
/// Under `not`, a table that was left out would grant everything.
pub fn f2d_tables_are_given(program: &Program, budget: &Budget) -> Checked {
    let mut is_given = budget.filled(false, program.predicates.len())?;
    for section in budget.over(&program.sections)? {
        is_given[section.predicate.index()] = true;
    }
    match budget
        .over(&program.tables)?
        .find(|table| !is_given[table.predicate.index()])
    {
        Some(table) => Err(Rejection::NoRows(wording::quote(
            program.signature(table.predicate),
        ))),
        None => Ok(()),
    }
}
