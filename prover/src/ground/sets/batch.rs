//! Many bindings of a rule's variables, with a column for each variable.

use disputa_cert_format::internal::TermId;

use crate::ground::plan::Register;

/// A variable that is not bound yet, or is needed no more, has an empty column.
#[derive(Default)]
pub struct Batch {
    pub count: usize,
    pub columns: Vec<Vec<TermId>>,
}

/// Where a term comes from.
#[derive(Clone, Copy)]
pub enum Source {
    Variable(Register),
    Constant(TermId),
}

impl Batch {
    #[inline]
    pub fn get(&self, source: Source, binding: usize) -> TermId {
        match source {
            Source::Variable(variable) => self.columns[variable][binding],
            Source::Constant(term) => term,
        }
    }

    /// Adds the terms of some sources, one binding after another.
    pub fn rows(&self, sources: &[Source], rows: &mut Vec<TermId>) {
        let start = rows.len();
        rows.resize(start + self.count * sources.len(), TermId::default());
        for (place, &source) in sources.iter().enumerate() {
            let cells = rows[start..].chunks_exact_mut(sources.len());
            match source {
                Source::Constant(term) => cells.for_each(|row| row[place] = term),
                Source::Variable(variable) => {
                    for (row, &term) in cells.zip(&self.columns[variable]) {
                        row[place] = term;
                    }
                }
            }
        }
    }
}
