//! Work on what a certificate shows of a dataset.

use disputa_cert_format::internal::{
    Digest, Key, Layout, LiteralId, PredicateId, Program, Section, TermId, Terms, fits, is_normal,
    narrow, read_row,
};

use super::account::{Budget, Paid, STEP};

/// What a lookup keeps beside its rows and its terms.
const LOOKUP: usize = 128;

impl Budget {
    pub fn path(
        &self,
        table: &Layout,
        key: &Key,
        values: &[TermId],
        terms: &Terms,
    ) -> Paid<Digest> {
        let size: usize = self
            .over(values)?
            .map(|&term| terms.measure(term).size as usize)
            .sum();
        self.pay(16 * STEP + table.name.len() + size)?;
        self.hold(LOOKUP + 2 * size_of_val(values))?;
        Ok(table.path(key, values, terms))
    }

    /// Adds each line as a fact. `None` if one is no row of the table.
    pub fn add_rows(
        &self,
        program: &mut Program,
        predicate: PredicateId,
        table: &Layout,
        text: &str,
    ) -> Paid<Option<Vec<LiteralId>>> {
        let mut rows = Vec::new();
        if text.is_empty() {
            return Ok(Some(rows));
        }
        self.hold(LOOKUP + 8 * text.len())?;
        let Some(span) = program
            .texts
            .add("dataset", text.as_bytes())
            .ok()
            .filter(|_| is_normal(text))
        else {
            return Ok(None);
        };
        let (mut rest, mut cells) = (text, Vec::new());
        while !rest.is_empty() {
            let at = span.end - narrow(rest.len());
            match read_row(rest, &mut cells).and_then(|after| after.strip_prefix('\n')) {
                Some(after) if fits(&cells, &table.columns) => rest = after,
                _ => return Ok(None),
            }
            let arguments: Vec<TermId> = cells
                .iter()
                .map(|cell| cell.term(&mut program.terms))
                .collect();
            let row = self.add_literal(&mut program.literals, predicate, &arguments)?;
            program.add(row, [], at);
            rows.push(row);
        }
        program.sections.push(Section { predicate, span });
        Ok(Some(rows))
    }
}
