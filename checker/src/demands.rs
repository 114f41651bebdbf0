//! What the reader demands of a statement: its sources, its settings and its verdicts.

use std::collections::HashSet;

use disputa_cert_format::internal::*;
use disputa_cert_format::{Options, Source, Statement, Verdict};

use crate::listing::quote;
use crate::rejection::{Checked, Rejection, require};

/// What a certificate must be about, beyond being valid.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Demands {
    /// If there are any, the sources must be exactly these. They stand in for detached ones.
    pub programs: Vec<Source>,
    /// Ground queries, each with the verdict that it must have.
    pub expect: Vec<(String, Verdict)>,
    /// If a verdict is expected or an option is set, the certificate must have exactly these options.
    pub options: Options,
    /// A limit on time and memory. The default allows about a minute and 250 MB beyond the certificate's own size.
    pub max_steps: u64,
}

impl Default for Demands {
    fn default() -> Self {
        Demands {
            programs: Vec::new(),
            expect: Vec::new(),
            options: Options::default(),
            max_steps: 4_000_000_000,
        }
    }
}

impl Demands {
    /// F2: the name and the bytes of each source, which have the stated hash.
    #[doc(hidden)]
    pub fn sources<'a>(&'a self, statement: &'a Statement) -> Checked<Vec<(&'a str, &'a [u8])>> {
        let (mut unused, mut sources, mut missing) =
            (Vec::from_iter(&self.programs), Vec::new(), None);
        for source in &statement.sources {
            let name = || quote(Escaped(source.name()));
            let supplied = unused
                .iter()
                .position(|own| own.sha256() == source.sha256())
                .map(|at| unused.swap_remove(at));
            require!(
                supplied.is_some() || self.programs.is_empty() || source.bytes().is_none(),
                OtherSources
            )?;
            match source.bytes().or(supplied.and_then(Source::bytes)) {
                Some(bytes) if hex(&sha256(bytes)) == source.sha256() => {
                    sources.push((source.name(), bytes))
                }
                Some(_) => return Err(Rejection::SourceHash(name())),
                None => missing = missing.or(Some(Rejection::Detached(name()))),
            }
        }
        require!(unused.is_empty(), OtherSources)?;
        missing.map_or(Ok(sources), Err)
    }

    /// D1: a submitter cannot win by choosing kinder settings.
    pub(crate) fn check_settings(&self, statement: &Statement) -> Checked {
        if self.expect.is_empty() && self.options == Options::default() {
            return Ok(());
        }
        let own = self.options.settle(if self.programs.is_empty() {
            &statement.sources
        } else {
            &self.programs
        });
        let found = &statement.settings;
        let show = |of: &Settings| {
            let constants = quote(Escaped(&format!("{:?}", of.constants)));
            [
                of.format.to_string(),
                of.semantics.to_string(),
                of.credulous.to_string(),
                of.herbrand.to_string(),
                constants,
            ]
        };
        let differences = [
            ("--format", own.format != found.format),
            (
                "the semantics (-s)",
                own.semantics.meaning() != found.semantics.meaning(),
            ),
            ("--credulous", own.credulous != found.credulous),
            ("--herbrand", own.herbrand != found.herbrand),
            ("the constants (-c)", own.constants != found.constants),
        ];
        let mut rows = differences
            .into_iter()
            .zip(show(found).into_iter().zip(show(&own)));
        rows.try_for_each(|((flag, differs), (found, own))| {
            require!(!differs, OtherSetting(flag, found, own))
        })
    }

    /// D2: under `--herbrand`, the statement's queries add to the universe just what the expected ones would.
    pub(crate) fn check_universe(&self, program: &Program) -> Checked {
        let asked_from = program
            .queries
            .first()
            .map_or(u32::MAX, |query| query.span.start);
        let facts = program.facts.iter().filter(|&&(fact, at)| {
            at < asked_from && program.literals.predicate(fact) == Program::UNIVERSE
        });
        let written: Vec<TermId> = facts
            .map(|&(fact, _)| program.literals.arguments(fact)[0])
            .collect();
        let universe = |queries: &[Query]| -> HashSet<TermId> {
            queries
                .iter()
                .flat_map(|query| &query.shapes)
                .filter_map(Shape::term)
                .chain(written.iter().copied())
                .collect()
        };
        let (own, expected) = (universe(&program.queries), universe(&program.side_queries));
        let odd = own
            .symmetric_difference(&expected)
            .min_by_key(|term| term.0)
            .filter(|_| !self.expect.is_empty());
        odd.map_or(Ok(()), |&term| {
            Err(Rejection::OtherUniverse(quote(program.term(term))))
        })
    }

    /// D3: the statement decides each expected query, and as expected.
    pub(crate) fn check_verdicts(
        &self,
        program: &Program,
        decide: impl Fn(LiteralId, bool) -> Option<Verdict>,
    ) -> Checked {
        program
            .side_queries
            .iter()
            .zip(&self.expect)
            .try_for_each(|(query, &(_, wanted))| {
                let text = || quote(program.query(query));
                let literal = query
                    .literal
                    .ok_or_else(|| Rejection::OpenExpectation(text()))?;
                let found =
                    decide(literal, query.negated).ok_or_else(|| Rejection::NotDecided(text()))?;
                require!(found == wanted, Unexpected(text(), found, wanted))
            })
    }
}
