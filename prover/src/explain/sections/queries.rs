//! The literals that some queries ask about in the model in hand, each with its section.

use std::collections::HashSet;

use disputa_cert_format::internal::{LiteralId, Program, Query, Variable};
use disputa_cert_format::{Format, Verdict};

use crate::error::Error;
use crate::explain::attempts::Goal;
use crate::explain::document::{Section, count, list};
use crate::explain::record::Record;
use crate::explain::request::View;
use crate::explain::trees::{Branch, Move, Unfolder};
use crate::ground::has_shape;

/// Verdicts that share one limit on how many are shown.
#[derive(Default)]
struct Group {
    subjects: Vec<Subject>,
    /// The open queries with no instance that is not false.
    empty: Vec<Query>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Subject {
    literal: LiteralId,
    negated: bool,
}

impl Unfolder<'_> {
    pub fn undecided(&self, query: &Query) -> Error {
        let program = self.record.program();
        let decided = list(
            program
                .queries
                .iter()
                .map(|query| program.query(query).to_string()),
            20,
        );
        let query = program.query(query);
        Error::Usage(format!(
            "the certificate does not decide {query}; it decides {decided}"
        ))
    }

    /// Explains some queries, or else those of the statement, or else all that is not false in the
    /// model in hand.
    pub fn tell_queries(&mut self, asked: &[Query], is_part: bool) -> Result<(), Error> {
        let stated = self.record.program().queries.clone();
        let is_whole = asked.is_empty() && stated.is_empty();
        let mut groups = if is_whole {
            vec![self.whole_group()]
        } else if asked.is_empty() {
            vec![self.group(&stated)]
        } else {
            // A query with many instances must not crowd out the next one.
            asked.chunks(1).map(|query| self.group(query)).collect()
        };
        let mut seen = HashSet::new();
        for group in &mut groups {
            group.subjects.retain(|&subject| seen.insert(subject));
        }
        if self.request.view == View::Graph {
            let subjects = groups.iter().flat_map(|group| &group.subjects);
            self.draw(subjects.map(|subject| subject.literal).collect(), is_whole);
        }
        let shown = self.bounds.sections;
        let left_out = groups
            .iter()
            .map(|group| group.subjects.len().saturating_sub(shown));
        self.note_verdicts_left_out(left_out.sum());
        for group in groups {
            for Subject { literal, negated } in group.subjects.into_iter().take(shown) {
                let (section, roots) = self.about(literal, negated);
                self.add_section(Section { is_part, ..section }, roots)?;
            }
            for query in &group.empty {
                self.tell_no_instance(query, is_part)?;
            }
        }
        Ok(())
    }

    fn group(&mut self, queries: &[Query]) -> Group {
        let mut group = Group::default();
        for query in queries {
            let instances = query
                .literal
                .map_or_else(|| self.instances_of(query), |literal| vec![literal]);
            group
                .subjects
                .extend(instances.iter().map(|&literal| Subject {
                    literal,
                    negated: query.negated,
                }));
            if instances.is_empty() {
                group.empty.push(query.clone());
            }
            if query.literal.is_none() {
                let text = self.record.program().query(query).to_string();
                self.document.notes.push(format!(
                    "Every instance of {text} that the statement does not list is false. Use -q to see why."
                ));
            }
        }
        group
    }

    fn whole_group(&mut self) -> Group {
        let note = match self.record.report.statement.settings.format {
            Format::Lp => {
                "Every other literal is a fact, is false, or is hidden by #show. Use -q to see why."
            }
            _ => "Use -q to ask about anything that is not listed.",
        };
        self.document.notes.push(note.into());
        let subject = |literal| Subject {
            literal,
            negated: false,
        };
        Group {
            subjects: self.whole_model().into_iter().map(subject).collect(),
            empty: Vec::new(),
        }
    }

    fn tell_no_instance(&mut self, query: &Query, is_part: bool) -> Result<(), Error> {
        let section = Section {
            title: format!(
                "Every instance of {} is false",
                self.record.program().query(query)
            ),
            verdict: Some(Verdict::False),
            is_part,
            ..Section::default()
        };
        let goal = goal_of(query);
        let members = self.record.members(&goal);
        let roots = if members.iter().all(|&literal| self.record.is_false(literal)) {
            vec![Branch::Move(None, Move::WhyNot(goal))]
        } else {
            Vec::new()
        };
        self.add_section(section, roots)
    }

    pub fn note_verdicts_left_out(&mut self, left_out: usize) {
        if left_out > 0 {
            let left = count(left_out, "more verdict");
            self.document.notes.push(format!(
                "{left} left out: use -q for one, or --full for all."
            ));
        }
    }

    fn instances_of(&mut self, query: &Query) -> Vec<LiteralId> {
        let mut instances = self.record.members(&goal_of(query));
        let program = self.record.program();
        instances.retain(|&literal| {
            let mut values = vec![None; query.variables.len()];
            let mut value =
                |variable: Variable, term| *values[variable.index()].get_or_insert(term);
            let mut arguments = program
                .literals
                .arguments(literal)
                .iter()
                .zip(&query.shapes);
            self.record.verdict(literal) != Verdict::False
                && arguments
                    .all(|(&term, shape)| has_shape(term, shape, &program.terms, &mut value))
        });
        self.record.report.sort(&mut instances, |&literal| literal);
        instances
    }

    /// A plain fact needs no explaining, unless there is nothing else.
    fn whole_model(&mut self) -> Vec<LiteralId> {
        let record = &mut self.record;
        let is_listed = |&literal: &LiteralId| {
            record.program().shows(record.predicate(literal))
                && record.verdict(literal) != Verdict::False
        };
        let all: Vec<LiteralId> = record
            .listing
            .members
            .iter()
            .copied()
            .filter(is_listed)
            .collect();
        let is_plain = |record: &mut Record, literal| {
            record.verdict(literal) == Verdict::True && record.fact_position(literal).is_some()
        };
        let derived: Vec<LiteralId> = all
            .iter()
            .copied()
            .filter(|&literal| !is_plain(record, literal))
            .collect();
        let mut literals = if derived.is_empty() || self.request.full {
            all
        } else {
            derived
        };
        record.report.sort(&mut literals, |&literal| literal);
        // A contradiction must not be lost among the verdicts that are cut.
        literals.sort_by_key(|&literal| {
            record.verdict(literal) != Verdict::Both && record.predicate(literal) != Program::FALSE
        });
        literals
    }
}

fn goal_of(query: &Query) -> Goal {
    Goal {
        predicate: query.predicate,
        arguments: query.shapes.iter().map(|shape| shape.term()).collect(),
    }
}
