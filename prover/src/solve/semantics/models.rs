//! The semantics with several models, which are listed, or asked about credulously or skeptically.

use disputa_cert_format::internal::{
    Answer, Claim, Column, Cost, Family, LiteralId, Models, Outcome, Proof, Rest, Settings, Value,
    narrow,
};
use disputa_cert_format::{Format, Verdict};

use crate::error::{Error, Limit};
use crate::ground::Game;
use crate::residual::{Residual, Set, column};
use crate::solve::extensions::{Objective, Question, Search, semantics};
use crate::solve::method::{Decision, Method, Task};
use crate::solve::position::Position;

pub struct SeveralModels {
    family: Family,
    credulous: bool,
}

pub fn new(family: Family, settings: &Settings) -> SeveralModels {
    SeveralModels {
        // A theory is translated so that the stable models are its extensions, whichever are asked
        // for.
        family: match settings.format {
            Format::Theory => Family::Stable,
            _ => family,
        },
        credulous: settings.credulous,
    }
}

impl Method for SeveralModels {
    fn game(&self) -> Game {
        Game {
            whole: !semantics(self.family).is_decided_by_admissible_sets(),
            ..Game::PLAIN
        }
    }

    fn uses_sat(&self) -> bool {
        true
    }

    fn weighs(&self) -> bool {
        self.family == Family::Stable
    }

    fn decide(&self, position: &Position, task: &Task) -> Result<Decision, Error> {
        let residual = position.residual();
        let inquiry = Inquiry {
            family: self.family,
            credulous: self.credulous,
            position,
            objective: Objective::new(position, &residual)?,
            residual,
            task,
        };
        if position.program.queries.is_empty() {
            Ok(inquiry.list_models()?)
        } else {
            Ok(inquiry.answer_queries()?)
        }
    }
}

struct Inquiry<'a> {
    family: Family,
    credulous: bool,
    position: &'a Position<'a>,
    residual: Residual,
    objective: Option<Objective>,
    task: &'a Task,
}

/// A claim and a verdict for each question.
struct Rulings {
    claims: Vec<Claim>,
    verdicts: Vec<Verdict>,
    /// An optimal model, or a stable one where those have stood for the semi-stable ones.
    stable: Option<Column>,
    cost: Option<Cost>,
    proof: Proof,
}

impl Inquiry<'_> {
    fn list_models(&self) -> Result<Decision, Limit> {
        let program = self.position.program;
        let max_proof = self.task.limits.max_proof;
        let mut search = Search::new(
            self.family,
            &self.residual,
            program,
            max_proof,
            &self.task.progress,
        );
        let optimum = self.optimise(&mut search);
        let (models, exhaustive) = search.models(self.task.max_models);
        let rest = search.into_list(&models, exhaustive)?;
        let outcome = Outcome::Models(Models {
            literals: self.shown().collect(),
            values: models.iter().map(|model| model.values()).collect(),
            exhaustive,
        });
        Ok(Decision {
            cost: optimum.map(|(_, cost)| cost),
            ..Decision::new(outcome, rest)
        })
    }

    /// An optimal model and its cost, if the program optimises and has a model.
    fn optimise(&self, search: &mut Search) -> Option<(Set, Cost)> {
        let objective = self.objective.as_ref()?;
        let best = search.optimise(objective, &self.task.progress)?;
        let cost = objective.cost(&best);
        Some((best, cost))
    }

    fn answer_queries(&self) -> Result<Decision, Limit> {
        let queries = self.position.program.queries.iter();
        let asked = queries.filter_map(|query| Some((query.literal?, query.negated)));
        let question = |(literal, negated)| Question {
            value: self.value(literal),
            negated,
        };
        let questions: Vec<Question> = asked.clone().map(question).collect();
        let rulings = self.rule_on(&questions)?;
        let has_witness = self.task.wants_witness && self.is_shown_by_a_model(rulings.verdicts[0]);
        let answer = |((literal, negated), &verdict)| Answer {
            literal,
            negated,
            verdict,
            grade: None,
        };
        Ok(Decision {
            outcome: Outcome::Answers(asked.zip(&rulings.verdicts).map(answer).collect()),
            witness: has_witness.then(|| self.witness(&rulings.claims[0])),
            cost: rulings.cost,
            rest: Rest::Queries {
                stable: rulings.stable,
                claims: rulings.claims,
                proof: rulings.proof,
            },
        })
    }

    /// Stable models are far easier to search, so they are tried first wherever they could stand
    /// for the others.
    fn rule_on(&self, questions: &[Question]) -> Result<Rulings, Limit> {
        let is_open = |question: &Question| matches!(question.value, Value::Open(_));
        if semantics(self.family).is_stable_if_possible() && questions.iter().any(is_open) {
            let mut search = self.search(Family::Stable, questions);
            let (claims, verdicts) = self.decide_each(questions, &mut search);
            if let Some(model) = search.any_stable_model()? {
                return Ok(Rulings {
                    claims,
                    verdicts,
                    stable: Some(model),
                    cost: None,
                    proof: search.into_proof()?,
                });
            }
        }
        let mut search = self.search(self.family, questions);
        let (best, cost) = self.optimise(&mut search).unzip();
        let (claims, verdicts) = self.decide_each(questions, &mut search);
        Ok(Rulings {
            claims,
            verdicts,
            stable: best.as_deref().map(column),
            cost,
            proof: search.into_proof()?,
        })
    }

    fn search(&self, family: Family, questions: &[Question]) -> Search<'_> {
        let program = self.position.program;
        let max_proof = self.task.limits.max_proof;
        Search::for_queries(
            family,
            &self.residual,
            program,
            questions,
            max_proof,
            &self.task.progress,
        )
    }

    fn decide_each(
        &self,
        questions: &[Question],
        search: &mut Search,
    ) -> (Vec<Claim>, Vec<Verdict>) {
        let decide = |&question: &Question| search.decide(question, self.credulous);
        questions.iter().map(decide).unzip()
    }

    fn is_shown_by_a_model(&self, verdict: Verdict) -> bool {
        match verdict {
            Verdict::Yes => self.credulous,
            Verdict::No => !self.credulous,
            _ => false,
        }
    }

    fn witness(&self, claim: &Claim) -> Vec<String> {
        let program = self.position.program;
        let held = Search::witness(
            self.family,
            &self.residual,
            program,
            claim,
            &self.task.progress,
        );
        let is_true = |value| match value {
            Value::Fixed(verdict) => verdict == Verdict::True,
            Value::Open(atom) => held[atom as usize],
        };
        self.shown()
            .filter(|&(own, value)| {
                is_true(value) && program.shows(program.literals.predicate(own))
            })
            .map(|(literal, _)| program.literal(literal).to_string())
            .collect()
    }

    fn value(&self, literal: LiteralId) -> Value {
        match self.residual.atom(literal) {
            Some(atom) => Value::Open(atom),
            None => Value::Fixed(self.position.verdict(literal)),
        }
    }

    /// The literals that are written in the sources, or are not false in every model.
    fn shown(&self) -> impl Iterator<Item = (LiteralId, Value)> {
        let program = self.position.program;
        let is_shown = |&literal: &LiteralId| {
            literal.index() < program.written || self.position.verdict(literal) != Verdict::False
        };
        (0..narrow(program.literals.count()))
            .map(LiteralId)
            .filter(is_shown)
            .map(|literal| (literal, self.value(literal)))
    }
}
