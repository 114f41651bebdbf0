//! That a valid certificate answers the reader's question, and not a kinder one.

use std::fmt::Display;

use disputa_cert_format::internal::{LiteralId, Program, Query, Shape, TermId};
use disputa_cert_format::{Options, Statement, Verdict};

use super::answers::Decided;
use super::demands::Demands;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::coverage::conditions::Scope;
use crate::coverage::shapes::Matcher;
use crate::rejection::{Checked, Rejection};
use crate::wording;

fn require_same(
    flag: &'static str,
    is_same: bool,
    found: impl Display,
    own: impl Display,
) -> Checked {
    if !is_same {
        return Err(Rejection::OtherSetting {
            flag,
            found: found.to_string(),
            own: own.to_string(),
        });
    }
    Ok(())
}

impl Demands {
    pub(crate) fn pins_options(&self) -> bool {
        !self.expect.is_empty() || self.options != Options::default()
    }

    /// D5. With `--expect`, or with any option, the statement's facts are the checker's own, as a
    /// set of literals.
    pub(crate) fn d5_facts_are_the_readers(&self, program: &Program, budget: &Budget) -> Checked {
        let set = |facts: &[LiteralId]| -> Paid<List<LiteralId>> {
            let mut set = budget.collect(facts.iter().copied())?;
            set.order_by(|&fact| fact).map(|()| set)
        };
        let (found, own) = (set(&program.given)?, set(&program.side_facts)?);
        let words = |facts| wording::literals(program, facts);
        let is_same = *found == *own || !self.pins_options();
        require_same("the facts (--fact)", is_same, words(&found), words(&own))
    }

    /// D1b. With `--expect`, or with any option, the settings equal the checker's own. The default
    /// format follows from the reader's files, if there are any. Two names are equal if they have
    /// one meaning.
    pub(crate) fn d1b_settings_are_the_readers(&self, statement: &Statement) -> Checked {
        if !self.pins_options() {
            return Ok(());
        }
        let files = if self.programs.is_empty() {
            &statement.sources
        } else {
            &self.programs
        };
        let own = &self.options.settle(files);
        let found = &statement.settings;
        let has_same_meaning = found.semantics.meaning() == own.semantics.meaning();
        require_same(
            "--format",
            found.format == own.format,
            found.format,
            own.format,
        )?;
        require_same(
            "the semantics (-s)",
            has_same_meaning,
            &found.semantics,
            &own.semantics,
        )?;
        require_same(
            "--credulous",
            found.credulous == own.credulous,
            found.credulous,
            own.credulous,
        )?;
        require_same(
            "--herbrand",
            found.herbrand == own.herbrand,
            found.herbrand,
            own.herbrand,
        )?;
        require_same(
            "the constants (-c)",
            found.constants == own.constants,
            wording::constants(found),
            wording::constants(own),
        )
    }

    /// D2. With `--expect` and `--herbrand`, the statement's queries and the expected ones add the
    /// same terms to the facts of `#universe`.
    pub(crate) fn d2_universe_is_the_readers(
        &self,
        statement: &Statement,
        program: &Program,
        budget: &Budget,
    ) -> Checked {
        if self.expect.is_empty() || !statement.settings.herbrand {
            return Ok(());
        }
        let stated = universe(&program.queries, program, budget)?;
        let expected = universe(&program.side_queries, program, budget)?;
        let odd = budget.union(
            &budget.difference(&stated, &expected)?,
            &budget.difference(&expected, &stated)?,
        )?;
        match odd.first() {
            Some(&term) => Err(Rejection::OtherUniverse(wording::quote(
                program.term(TermId(term)),
            ))),
            None => Ok(()),
        }
    }

    /// D3. Each expected query is decided by the statement, and has that verdict.
    pub(crate) fn d3_verdicts_are_as_expected(&self, decided: Decided, scope: Scope) -> Checked {
        let Scope {
            program, budget, ..
        } = scope;
        for (query, &(_, wanted)) in budget.over(program.side_queries.iter().zip(&self.expect))? {
            let text = || wording::query(program, query);
            let literal = query
                .literal
                .ok_or_else(|| Rejection::OpenExpectation(text()))?;
            let found = verdict(literal, query.negated, decided, scope)?
                .ok_or_else(|| Rejection::NotDecided(text()))?;
            if found != wanted {
                return Err(Rejection::Unexpected {
                    query: text(),
                    found,
                    wanted,
                });
            }
        }
        Ok(())
    }
}

/// The numbers of the terms that the sources and some queries put in the universe, in rising order.
fn universe(queries: &[Query], program: &Program, budget: &Budget) -> Paid<List<u32>> {
    let literals = &program.literals;
    let end_of_sources = program
        .queries
        .first()
        .map_or(u32::MAX, |query| query.span.start);
    let mut terms = budget.list();
    for &(fact, at) in budget.over(&program.facts)? {
        if at < end_of_sources && literals.predicate(fact) == Program::UNIVERSE {
            terms.push(literals.arguments(fact)[0].0)?;
        }
    }
    for query in budget.over(queries)? {
        terms.extend(
            query
                .shapes
                .iter()
                .filter_map(Shape::term)
                .map(|term| term.0),
        )?;
    }
    terms.order_by(|&term| term)?;
    Ok(terms)
}

/// The verdict that the statement gives a ground query, if it gives one.
fn verdict(
    literal: LiteralId,
    negated: bool,
    decided: Decided,
    scope: Scope,
) -> Paid<Option<Verdict>> {
    let Scope {
        program, budget, ..
    } = scope;
    match decided {
        Decided::Instances(model) => {
            let mut matcher = Matcher::new(program, budget);
            let mut is_stated = program.queries.is_empty();
            for query in budget.scan(&program.queries)? {
                is_stated = is_stated || matcher.is_instance(literal, query)?;
            }
            Ok(is_stated.then(|| model.on(literal, negated)))
        }
        Decided::Queries(answers) => {
            let answer = budget
                .scan(answers)?
                .find(|answer| answer.literal == literal && answer.negated == negated);
            Ok(answer.map(|answer| answer.verdict))
        }
        Decided::Nothing => Ok(None),
    }
}
