//! A statement with its verdicts or models, in their fixed order.

use std::cmp::Ordering;

use super::outcome::{Answer, Cost, Grade, Lookup, Models, Outcome, Value};
use crate::certificate::source::Source;
use crate::certificate::statement::Statement;
use crate::certificate::verdict::Verdict;
use crate::language::ids::{LiteralId, PredicateId};
use crate::language::number::decimal;
use crate::language::parse::lexer::without_comments;
use crate::language::program::{Kind, Program};
use crate::language::settings::Format;
use crate::language::terms::{Term, first_difference};
use crate::language::text::Concealment;

/// A source can have a concealment in every few bytes.
const MOST_NOTES: usize = 20;

/// A statement and its answer. It prints as text.
///
/// To print it takes little memory. The methods that return strings take as much as the text is
/// long, and a stranger's certificate can make that half a byte for each step of the limit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Its sources are detached.
    pub statement: Statement,
    #[doc(hidden)]
    pub program: Program,
    #[doc(hidden)]
    pub outcome: Outcome,
    #[doc(hidden)]
    pub cost: Option<Cost>,
    #[doc(hidden)]
    pub lookups: Vec<Lookup>,
}

/// One of several models. Every literal that it does not list is false, or hidden by `#show`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Model {
    pub true_literals: Vec<String>,
    pub undefined_literals: Vec<String>,
}

impl Report {
    #[doc(hidden)]
    pub fn new(statement: &Statement, program: Program, outcome: Outcome) -> Report {
        let statement = Statement {
            sources: statement.sources.iter().map(Source::detached).collect(),
            settings: statement.settings.clone(),
            queries: statement.queries.clone(),
            verdicts: statement.verdicts.clone(),
            root: statement.root,
        };
        Report {
            statement,
            program,
            outcome,
            cost: None,
            lookups: Vec::new(),
        }
    }

    /// If the program optimises and has a model, the cost of the best: each priority, the highest
    /// first, with its sum. Sums of 0 are left out, and what is maximised counts as negative.
    pub fn cost(&self) -> Option<Vec<(i64, String)>> {
        let levels = self.cost.as_ref()?.iter().filter(|level| level.sum != 0);
        Some(
            levels
                .map(|level| (level.priority, decimal(level.sum, level.places).to_string()))
                .collect(),
        )
    }

    /// Each ground query with its verdict; for an open query or a whole model, each literal that
    /// is not false.
    pub fn verdicts(&self) -> Vec<(String, Verdict)> {
        let named = |answer: Answer| (self.subject(&answer), answer.verdict);
        self.answers().into_iter().map(named).collect()
    }

    /// Under the four strong and weak semantics, the grade of each true literal among the verdicts.
    pub fn grades(&self) -> Vec<(String, Grade)> {
        let named = |answer: Answer| answer.grade.map(|grade| (self.subject(&answer), grade));
        self.answers().into_iter().filter_map(named).collect()
    }

    /// The models, if the semantics has several and there was no query.
    pub fn models(&self) -> Vec<Model> {
        let (literals, models) = self.sorted_models();
        let name = |literal| self.program.literal(literal).to_string();
        let list = |model, verdict| self.having(&literals, model, verdict).map(name).collect();
        let model = |model| Model {
            true_literals: list(model, Verdict::True),
            undefined_literals: list(model, Verdict::Undefined),
        };
        models.into_iter().map(model).collect()
    }

    /// There are no models but those of [`Report::models`].
    pub fn is_exhaustive(&self) -> bool {
        matches!(&self.outcome, Outcome::Models(models) if models.exhaustive)
    }

    /// Under `o-semantics`, the program is contradictory and has no model.
    pub fn is_contradictory(&self) -> bool {
        matches!(self.outcome, Outcome::Contradictory)
    }

    /// A line for each place at which the sources or the queries hold text that a reader cannot
    /// see. The verdicts stand, but may not be about what the reader thinks.
    pub fn notes(&self) -> Vec<String> {
        let Program {
            texts,
            concealments,
            ..
        } = &self.program;
        let note = |found: &Concealment| {
            format!(
                "{}: {}",
                texts.locate(found.span.start),
                found.message(texts)
            )
        };
        let mut notes: Vec<String> = concealments.iter().take(MOST_NOTES).map(note).collect();
        if concealments.len() > MOST_NOTES {
            notes.push(format!("and {} more", concealments.len() - MOST_NOTES));
        }
        notes
    }

    fn subject(&self, answer: &Answer) -> String {
        self.program.body_literal(answer.subject()).to_string()
    }

    /// The answers in their fixed order, each once.
    #[doc(hidden)]
    pub fn answers(&self) -> Vec<Answer> {
        let Outcome::Answers(answers) = &self.outcome else {
            return Vec::new();
        };
        let mut answers = answers.clone();
        answers.sort_by_key(|answer| answer.negated);
        self.sort(&mut answers, |answer| answer.literal);
        answers.dedup_by(|later, first| {
            later.subject() == first.subject() || self.twin(later.literal) == Some(first.literal)
        });
        answers
    }

    /// The shown literals and the models, both in their fixed order.
    #[doc(hidden)]
    pub fn sorted_models(&self) -> (Vec<(LiteralId, Value)>, Vec<&[Verdict]>) {
        let Outcome::Models(Models {
            literals, values, ..
        }) = &self.outcome
        else {
            return Default::default();
        };
        let program = &self.program;
        let mut literals = literals.clone();
        literals.retain(|&(literal, _)| program.shows(program.literals.predicate(literal)));
        self.sort(&mut literals, |&(literal, _)| literal);

        let mut open: Vec<Value> = literals.iter().map(|&(_, value)| value).collect();
        open.retain(|value| matches!(value, Value::Open(_)));
        let row = |model| open.iter().map(move |value| value.within(model));
        let mut models: Vec<&[Verdict]> = values.iter().map(Vec::as_slice).collect();
        models.sort_by(|left, right| row(left).cmp(row(right)));
        (literals, models)
    }

    /// Those of some sorted literals that have a verdict in a model. A shown term is left out where
    /// its twin is listed.
    pub(super) fn having<'a>(
        &'a self,
        literals: &'a [(LiteralId, Value)],
        model: &'a [Verdict],
        verdict: Verdict,
    ) -> impl Iterator<Item = LiteralId> + Clone {
        let is_listed = move |&(at, &(literal, value)): &(usize, &(LiteralId, Value))| {
            let repeats = |&(before, value): &(LiteralId, Value)| {
                self.twin(literal) == Some(before) && value.within(model) != Verdict::False
            };
            value.within(model) == verdict && !literals[..at].last().is_some_and(repeats)
        };
        literals
            .iter()
            .enumerate()
            .filter(is_listed)
            .map(|(_, &(literal, _))| literal)
    }

    /// The shown literal that a term of `#show` prints as, if there is one.
    fn twin(&self, shown: LiteralId) -> Option<LiteralId> {
        let program = &self.program;
        if Some(program.literals.predicate(shown)) != program.shown_terms {
            return None;
        }
        let Term::Compound(functor, arguments) =
            program.terms.get(program.literals.arguments(shown)[0])
        else {
            return None;
        };
        let id =
            program.find_predicate(functor.name, arguments.len(), Kind::signed(functor.negated))?;
        program
            .literals
            .find(id, arguments)
            .filter(|_| program.shows(id))
    }

    /// Sorts by predicate, and then by the order of terms. A shown term comes just after its twin.
    #[doc(hidden)]
    pub fn sort<T>(&self, items: &mut [T], literal: impl Fn(&T) -> LiteralId) {
        items.sort_by(|left, right| {
            let [left, right] = [literal(left), literal(right)];
            match [self.twin(left), self.twin(right)] {
                [None, None] => self.compare(left, right),
                [one, other] => {
                    let order = self.compare(one.unwrap_or(left), other.unwrap_or(right));
                    order.then(one.is_some().cmp(&other.is_some()))
                }
            }
        });
    }

    #[inline]
    fn compare(&self, left: LiteralId, right: LiteralId) -> Ordering {
        let Program {
            literals, terms, ..
        } = &self.program;
        if literals.predicate(left) != literals.predicate(right) {
            let signature = |literal| {
                let predicate = self.program.predicate(literals.predicate(literal));
                (
                    terms.name(predicate.name),
                    (predicate.arity, predicate.kind),
                )
            };
            return signature(left).cmp(&signature(right));
        }
        match first_difference(literals.arguments(left), literals.arguments(right)) {
            Some((left, right)) => terms.compare(left, right),
            None => Ordering::Equal,
        }
    }

    /// The predicates that `#show` names, if it hides the others from this report.
    pub(super) fn shown(&self) -> Option<impl Iterator<Item = PredicateId> + Clone> {
        let program = &self.program;
        let hides = program.selective && program.format == Format::Lp && program.queries.is_empty();
        let shown = program
            .predicate_ids()
            .filter(|&id| program.predicate(id).shown);
        hides.then_some(shown)
    }

    /// Whether some of what is listed may be a term of `#show`, and no literal.
    pub(super) fn shows_terms(&self) -> bool {
        self.program.shown_terms.is_some() && self.program.queries.is_empty()
    }

    /// Each constant and its value, as they were read.
    pub(super) fn constants(&self) -> impl Iterator<Item = (&str, String)> + Clone {
        let constants = self.statement.settings.constants.iter();
        constants.map(|(name, value)| (name.as_str(), without_comments(value)))
    }

    /// The facts of the request, as they were read.
    pub(super) fn facts(&self) -> impl Iterator<Item = String> + Clone {
        self.statement
            .settings
            .facts
            .iter()
            .map(|fact| without_comments(fact))
    }

    /// The queries, as they were read. A framework's have no comments.
    pub(super) fn queries(&self) -> impl Iterator<Item = String> + Clone {
        self.statement
            .queries
            .iter()
            .map(|query| match self.program.format.is_framework() {
                true => query.clone(),
                false => without_comments(query),
            })
    }
}
