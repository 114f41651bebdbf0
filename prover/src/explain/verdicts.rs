//! What a document covers, and the sections of a semantics with one model.

use disputa_cert_format::internal::{LiteralId, Meaning, Outcome, Query, Rest, Variable};
use disputa_cert_format::{Format, Verdict};

use super::View;
use super::attempts::Goal;
use super::document::{Section, count, list};
use super::listed::Listed;
use super::record::Guard;
use super::unfold::{Branch, Move, Unfolder};
use crate::error::Error;
use crate::ground::has_shape;
use crate::solve::catalogue::Thrust;

impl Unfolder<'_> {
    pub fn tell(&mut self, rest: &Rest) -> Result<(), Error> {
        let asked = self
            .record
            .program()
            .side_queries
            .last()
            .cloned()
            .filter(|_| self.request.query.is_some());
        if self.request.model.is_some() && !matches!(rest, Rest::Models { .. }) {
            return Err(Error::Usage(
                "--model chooses from a list of models, and this certificate has none".into(),
            ));
        }
        if let Meaning::Models(_) = self.record.meaning() {
            return self.tell_models(rest, asked);
        }
        if asked.as_ref().is_some_and(|query| !self.decides(query)) {
            return Err(self.undecided(asked.as_ref()));
        }
        if matches!(self.record.report.outcome, Outcome::Contradictory) {
            return self.tell_contradiction();
        }
        self.listed = Listed::new(
            &mut self.record,
            rest,
            self.request.full && self.request.view != View::Graph,
            self.request.limits,
        )?;
        let reasons = if let Rest::Assumptions(evidence) = rest {
            self.assume(evidence)
        } else {
            Vec::new()
        };
        self.tell_queries(asked, false)?;
        reasons
            .into_iter()
            .try_for_each(|section| self.add_section(section, Vec::new()))
    }

    /// The evidence decides every literal that it covers, and so all that a tree mentions.
    fn decides(&self, query: &Query) -> bool {
        let program = self.record.program();
        let is_mentioned = query.span.start > program.predicate(query.predicate).at;
        let is_stated = program.queries.is_empty() || is_mentioned;
        is_stated
            && self
                .record
                .listing
                .covers(query.predicate, |at| query.shapes[at].term())
    }

    pub fn undecided(&self, query: Option<&Query>) -> Error {
        let program = self.record.program();
        let decided = list(program.queries.iter().map(|query| program.query(query)), 20);
        let query = query.map(|query| program.query(query)).unwrap_or_default();
        Error::Usage(format!(
            "the certificate does not decide {query}; it decides {decided}"
        ))
    }

    /// Explains a query, or else those of the statement, or else all that is not false in the model in hand.
    pub fn tell_queries(&mut self, asked: Option<Query>, is_part: bool) -> Result<(), Error> {
        let queries = asked.map_or_else(
            || self.record.program().queries.clone(),
            |query| vec![query],
        );
        let (mut subjects, mut empty) = (Vec::new(), Vec::new());
        for query in &queries {
            let instances = query
                .literal
                .map_or_else(|| self.instances_of(query), |literal| vec![literal]);
            subjects.extend(instances.iter().map(|&literal| (literal, query.negated)));
            if query.literal.is_none() {
                let text = self.record.program().query(query);
                empty.extend(instances.is_empty().then(|| (text.clone(), goal_of(query))));
                self.document
                    .notes
                    .push(format!("Every instance of {text} that the statement does not list is false. Use -q to see why."));
            }
        }
        if queries.is_empty() {
            subjects = self
                .whole_model()
                .into_iter()
                .map(|literal| (literal, false))
                .collect();
            let note = match self.record.report.statement.settings.format {
                Format::Lp => {
                    "Every other literal is a fact, is false, or is hidden by #show. Use -q to see why."
                }
                _ => "Use -q to ask about anything that is not listed.",
            };
            self.document.notes.push(note.into());
        }
        let mut seen = std::collections::HashSet::new();
        subjects.retain(|&subject| seen.insert(subject));
        if self.request.view == View::Graph {
            self.draw(
                subjects.iter().map(|subject| subject.0).collect(),
                queries.is_empty(),
            );
        }
        self.note_verdicts_left_out(subjects.len());
        for (literal, negated) in subjects.into_iter().take(self.bounds.sections) {
            let (section, roots) = self.about(literal, negated);
            self.add_section(Section { is_part, ..section }, roots)?;
        }
        for (text, goal) in empty {
            let section = Section {
                title: format!("Every instance of {text} is false"),
                verdict: Some(Verdict::False),
                is_part,
                ..Section::default()
            };
            let roots = if self
                .record
                .members(&goal)
                .iter()
                .all(|&l| self.record.is_false(l))
            {
                vec![Branch::Move(None, Move::WhyNot(goal))]
            } else {
                Vec::new()
            };
            self.add_section(section, roots)?;
        }
        Ok(())
    }

    pub fn note_verdicts_left_out(&mut self, total: usize) {
        if total > self.bounds.sections {
            let left = count(total - self.bounds.sections, "more verdict");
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
        let is_plain = |record: &mut super::Record, literal| {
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
            record.verdict(literal) != Verdict::Both
                && record.predicate(literal) != disputa_cert_format::internal::Program::FALSE
        });
        literals
    }

    /// The section for a literal in the model in hand, and its trees.
    pub fn about(&mut self, literal: LiteralId, negated: bool) -> (Section, Vec<Branch>) {
        let (own, text, goal) = (
            self.record.verdict(literal),
            self.record.text(literal),
            self.record.goal(literal),
        );
        let (subject, verdict) = if negated {
            (format!("not {text}"), own.swapped())
        } else {
            (text.clone(), own)
        };
        let mut section = Section {
            title: format!("{subject} is {}", in_words(verdict)),
            verdict: Some(verdict),
            ..Section::default()
        };
        section.wording = self.wording(&goal).filter(|_| !negated);
        section
            .remarks
            .extend(negated.then(|| format!("That is because {text} is {}.", in_words(own))));
        if matches!(self.record.meaning(), Meaning::Graded(..)) && own.is_true() && !negated {
            let grade = crate::prove::grade(literal, self.record.program(), |literal| {
                self.record.verdict(literal)
            });
            section.remarks.push(format!("Its grade is {grade}."));
        }
        section.remarks.extend(match own {
            Verdict::Both => self.record.describe_contradiction(literal),
            Verdict::Undefined if !self.record.game.lists => self.record.describe_loop(literal),
            _ => None,
        });
        let mut roots = Vec::from_iter(
            own.is_true()
                .then(|| Branch::Move(None, self.proof_of(literal))),
        );
        if own == Verdict::False
            && self.request.view != View::Dialogue
            && !self.record.is_assumed(literal)
            && self.record.label(literal).beaten != disputa_check::internal::NEVER
        {
            // Schulz and Toni explain what does not hold by its arguments, each with the attack that it falls to.
            let arguments = self.attackers(Guard {
                literal,
                thrust: Thrust::Undercut,
                target: literal,
            });
            roots.extend(arguments.into_iter().map(|branch| {
                if let Branch::Move(_, own) = branch {
                    Branch::Move(None, own)
                } else {
                    branch
                }
            }));
        }
        if own == Verdict::Both || roots.is_empty() {
            roots.push(Branch::Move(None, Move::WhyNot(goal)));
        }
        (section, roots)
    }
}

fn goal_of(query: &Query) -> Goal {
    Goal {
        predicate: query.predicate,
        arguments: query.shapes.iter().map(|shape| shape.term()).collect(),
    }
}

fn in_words(verdict: Verdict) -> String {
    if verdict == Verdict::Both {
        "both true and false".into()
    } else {
        verdict.to_string()
    }
}
