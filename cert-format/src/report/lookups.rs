//! What a certificate shows of a dataset.

use std::fmt::Display;

use super::findings::Report;
use super::outcome::Lookup;
use crate::language::display::Shown;
use crate::language::ids::{LiteralId, narrow};

impl Report {
    /// The rows of a dataset that the certificate shows.
    pub fn disclosed(&self) -> Vec<String> {
        let name = |row| self.program.literal(row).to_string();
        self.disclosed_rows().into_iter().map(name).collect()
    }

    /// The lookups in a dataset that found no row, as in `incident(p7,_)`.
    pub fn absent(&self) -> Vec<String> {
        self.vain_lookups()
            .map(|lookup| lookup.to_string())
            .collect()
    }

    pub(super) fn disclosed_rows(&self) -> Vec<LiteralId> {
        let mut rows: Vec<_> = self
            .lookups
            .iter()
            .flat_map(|lookup| lookup.rows.clone())
            .collect();
        self.sort(&mut rows, |&row| row);
        rows.dedup();
        rows
    }

    pub(super) fn vain_lookups(&self) -> impl Iterator<Item: Display> + Clone {
        let vain = self.lookups.iter().filter(|lookup| lookup.rows.is_empty());
        vain.map(|lookup| self.pattern(lookup))
    }

    fn pattern(&self, lookup: &Lookup) -> impl Display {
        let program = &self.program;
        let argument = move |column| {
            Shown(
                move |out| match lookup.columns.binary_search(&narrow(column)) {
                    Ok(place) => program.term(lookup.values[place]).fmt(out),
                    Err(_) => out.write_str("_"),
                },
            )
        };
        let arity = program.predicate(lookup.predicate).arity;
        program.atom(lookup.predicate, (0..arity).map(argument))
    }

    /// Those two lists, an entry to a line.
    #[doc(hidden)]
    pub fn disclosures(&self) -> impl Display {
        Shown(|out| {
            for row in self.disclosed_rows() {
                writeln!(out, "  disclosed  {}", self.program.literal(row))?;
            }
            self.vain_lookups()
                .try_for_each(|lookup| writeln!(out, "  absent     {lookup}"))
        })
    }
}
