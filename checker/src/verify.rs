//! One certificate from end to end: read the sources, check the evidence, and derive the verdicts from it.

use disputa_cert_format::internal::*;
use disputa_cert_format::{Certificate, Format, Grade, Report, Verdict};

use crate::arguments::Debate;
use crate::budget::{Budget, STEPS_PER_BYTE};
use crate::coverage::{Coverage, find_rivals, fits};
use crate::demands::Demands;
use crate::extensions::{Extensions, Question};
use crate::join::Context;
use crate::listing::{Listing, pattern, quote};
use crate::refutation::{Encoding, Refuter};
use crate::rejection::{Checked, Rejection, require};
use crate::residual::Residual;
use crate::strategy::{Game, Judge};

/// A valid certificate, and what the checks found.
pub struct Verified {
    pub report: Report,
    pub game: Game,
    pub listing: Listing,
    pub residual: Residual,
    /// The verdict on each covered literal. Where there are several models, that of the strategy.
    pub verdicts: Vec<Verdict>,
}

/// `questions` are read with the program, after the expected queries, for the caller to ask.
pub fn verify(
    certificate: &Certificate,
    demands: &Demands,
    questions: &[String],
) -> Checked<Verified> {
    let Certificate {
        statement,
        evidence,
        ..
    } = certificate;
    let (settings, budget) = (&statement.settings, &Budget(demands.max_steps.into()));
    let sources = demands.sources(statement)?;
    demands.check_settings(statement)?;
    let questions: Vec<String> = demands
        .expect
        .iter()
        .map(|(query, _)| query)
        .chain(questions)
        .cloned()
        .collect();
    let room = demands.max_steps / (128 * STEPS_PER_BYTE as u64);
    let read = |questions| read(&sources, settings, [&statement.queries, questions], room);
    let mut program = read(&questions).map_err(|error| {
        read(&[]).map_or_else(Rejection::Input, |_| Rejection::BadQuestion(error))
    })?;
    if settings.herbrand {
        demands.check_universe(&program)?;
    }

    let (meaning, theory) = (
        settings.semantics.meaning(),
        settings.format == Format::Theory,
    );
    let game = Game::of(meaning, theory);
    let rivals = find_rivals(&mut program, game);
    let listing = Listing::read(evidence, &mut program, budget)?;
    require!(
        game.last_pass || evidence.strategy.last == Column::default(),
        Malformed("this game has no last pass")
    )?;
    // C7: a statement about the whole program has an open pattern for every predicate.
    for id in program
        .predicate_ids()
        .filter(|_| game.whole || program.queries.is_empty())
    {
        let user = "a statement about the whole program";
        require!(
            listing.relations[id.index()].open,
            Uncovered(pattern(&program, id, |_| None), user.into())
        )?;
    }
    let goes_on = game.lists || matches!(meaning, Meaning::Assumptions | Meaning::Models(_));
    let mut judge = Judge::new(
        game,
        &listing,
        goes_on.then(|| Residual::new(&listing, game.lists)),
    );
    let context = Context {
        program: &mut program,
        listing: &listing,
        budget,
        indexes: Default::default(),
    };
    Coverage {
        judge: &mut judge,
        rivals,
        instance: Default::default(),
        at: 0,
    }
    .check(&evidence.coverage.orders, context)?;
    judge.finish(&listing, &program)?;
    judge
        .residual
        .iter_mut()
        .try_for_each(|residual| residual.finish(&listing, &program, budget))?;

    let (residual, verdicts) = (
        judge.residual.unwrap_or_default(),
        listing
            .labels
            .iter()
            .map(|&label| game.verdict(label))
            .collect(),
    );
    let mut found = Findings {
        program: &program,
        listing: &listing,
        residual: &residual,
        budget,
        verdicts,
    };
    let outcome = match meaning {
        Meaning::Models(family) => found.extensions(
            if theory { Family::Stable } else { family },
            settings.credulous,
            &evidence.rest,
        )?,
        _ => found.one_model(meaning, game, &evidence.rest)?,
    };
    found.check_statement(&outcome, &statement.verdicts)?;
    demands.check_verdicts(&program, |literal, negated| {
        found.decide(&outcome, meaning, literal, negated)
    })?;
    let verdicts = found.verdicts;
    Ok(Verified {
        report: Report::new(statement, program, outcome),
        game,
        listing,
        residual,
        verdicts,
    })
}

struct Findings<'a> {
    program: &'a Program,
    listing: &'a Listing,
    residual: &'a Residual,
    budget: &'a Budget,
    verdicts: Vec<Verdict>,
}

const WRONG_KIND: Rejection =
    Rejection::Malformed("it is not of the kind that the semantics and the queries need");

impl Findings<'_> {
    fn one_model(&mut self, meaning: Meaning, game: Game, rest: &Rest) -> Checked<Outcome> {
        let Findings {
            program,
            residual,
            budget,
            ..
        } = *self;
        let contradictory =
            meaning == Meaning::Assumptions && self.verdicts.contains(&Verdict::Both);
        let verdicts = match (meaning, rest) {
            (_, Rest::Nothing) if contradictory => return Ok(Outcome::Contradictory),
            (Meaning::Assumptions, Rest::Assumptions(evidence)) if !contradictory => {
                crate::assumptions::check(evidence, residual, program, budget)?
            }
            (Meaning::Dialogue(x, y), Rest::Arguments(evidence)) if game.lists => Debate {
                residual,
                program,
                budget,
            }
            .check(evidence, x, y)?,
            (_, Rest::Nothing) if !game.lists && meaning != Meaning::Assumptions => Vec::new(),
            _ => return Err(WRONG_KIND),
        };
        residual
            .literals
            .iter()
            .zip(verdicts)
            .for_each(|(literal, verdict)| self.verdicts[literal.index()] = verdict);

        let is_listed = |literal: &LiteralId| self.verdicts[literal.index()] != Verdict::False;
        let all = if program.queries.is_empty() {
            &self.listing.members[..]
        } else {
            &[]
        };
        let shown = all.iter().filter(|&literal| {
            is_listed(literal) && program.shows(program.literals.predicate(*literal))
        });
        let mut answers = shown
            .map(|&l| self.answer(l, false, meaning))
            .collect::<Checked<Vec<_>>>()?;
        for query in &program.queries {
            self.require_covered(query)?;
            let members = &self.listing.relations[query.predicate.index()].members;
            let instances = if query.literal.is_some() {
                &[][..]
            } else {
                members
            };
            budget.spend(instances.len() * query.shapes.iter().map(Shape::size).sum::<usize>())?;
            let instances = instances
                .iter()
                .filter(|&literal| is_listed(literal) && self.matches(query, *literal));
            for &literal in instances.chain(&query.literal) {
                budget.keep(16)?;
                answers.push(self.answer(literal, query.negated, meaning)?);
            }
        }
        Ok(Outcome::Answers(answers))
    }

    /// V1: a pattern covers every instance of a query.
    fn require_covered(&self, query: &Query) -> Checked {
        let known = |at: usize| query.shapes[at].term();
        let covered = self.listing.search(query.predicate, known, self.budget)?;
        require!(
            covered,
            Uncovered(
                pattern(self.program, query.predicate, known),
                "a query".into()
            )
        )
    }

    fn matches(&self, query: &Query, literal: LiteralId) -> bool {
        let (
            Program {
                literals, terms, ..
            },
            mut values,
        ) = (self.program, vec![None; query.variables.len()]);
        let mut value = |variable: Variable, term| *values[variable.index()].get_or_insert(term);
        literals.predicate(literal) == query.predicate
            && query
                .shapes
                .iter()
                .zip(literals.arguments(literal))
                .all(|(shape, &term)| fits(shape, term, terms, &mut value))
    }

    /// V2: `not` swaps true and false. A grade needs the verdict on the complement.
    fn answer(&self, literal: LiteralId, negated: bool, meaning: Meaning) -> Checked<Answer> {
        let (program, own) = (self.program, self.verdicts[literal.index()]);
        let mut answer = Answer {
            literal,
            negated,
            verdict: if negated { own.swapped() } else { own },
            grade: None,
        };
        if matches!(meaning, Meaning::Graded(..)) && own.is_true() && !negated {
            let (predicate, terms) = (
                program.literals.predicate(literal),
                program.literals.arguments(literal),
            );
            let mut contradicted = predicate == Program::FALSE;
            if let Some(other) = program.complement(predicate) {
                let known = |at: usize| Some(terms[at]);
                let is_covered = self.listing.search(other, known, self.budget)?;
                require!(
                    is_covered,
                    Uncovered(pattern(program, other, known), "a grade".into())
                )?;
                contradicted = program
                    .literals
                    .find(other, terms)
                    .is_some_and(|other| self.verdicts[other.index()].is_true());
            }
            let unopposed = if own == Verdict::Both {
                Grade::BasedOnContradiction
            } else {
                Grade::NonContradictory
            };
            answer.grade = Some(if contradicted {
                Grade::Contradictory
            } else {
                unopposed
            });
        }
        Ok(answer)
    }

    fn extensions(&self, family: Family, credulous: bool, rest: &Rest) -> Checked<Outcome> {
        let Findings {
            program,
            residual,
            budget,
            ..
        } = *self;
        let stable = if let (Rest::Queries { stable, .. }, Family::SemiStable) = (rest, family) {
            stable.as_ref()
        } else {
            None
        };
        let family = if stable.is_some() {
            Family::Stable
        } else {
            family
        };
        let encoding = if family == Family::Stable {
            Encoding::Stable
        } else {
            Encoding::Complete
        };
        let mut extensions = Extensions {
            family,
            refuter: Refuter::new(residual, encoding, budget),
            program,
        };
        let value = |literal: LiteralId| {
            residual.atoms[literal.index()]
                .map_or(Value::Fixed(self.verdicts[literal.index()]), Value::Open)
        };
        let (outcome, proof) = match rest {
            Rest::Models {
                models,
                exhaustive,
                proof,
            } if program.queries.is_empty() => {
                // Which false literals are listed is up to the submitter, so only those of the sources are shown.
                let is_shown = |literal: &LiteralId| {
                    literal.index() < program.written
                        || self.verdicts[literal.index()] != Verdict::False
                };
                let literals = (0..narrow(self.verdicts.len()))
                    .map(LiteralId)
                    .filter(is_shown)
                    .map(|own| (own, value(own)))
                    .collect();
                let values = extensions.check_models(models, *exhaustive)?;
                (
                    Outcome::Models(Models {
                        literals,
                        values,
                        exhaustive: *exhaustive,
                    }),
                    proof,
                )
            }
            Rest::Queries {
                stable: given,
                claims,
                proof,
            } if given.as_ref() == stable
                && claims.len() == program.queries.len()
                && !claims.is_empty() =>
            {
                stable
                    .into_iter()
                    .try_for_each(|model| extensions.model(model).map(drop))?;
                let answer = |(query, claim): (&Query, _)| {
                    self.require_covered(query)?;
                    let (literal, negated) = (query.literal.ok_or(WRONG_KIND)?, query.negated);
                    let question = Question {
                        text: quote(program.query(query)),
                        value: value(literal),
                        negated,
                        credulous,
                    };
                    Ok(Answer {
                        literal,
                        negated,
                        verdict: extensions.check_claim(&question, claim)?,
                        grade: None,
                    })
                };
                (
                    Outcome::Answers(
                        program
                            .queries
                            .iter()
                            .zip(claims)
                            .map(answer)
                            .collect::<Checked<_>>()?,
                    ),
                    proof,
                )
            }
            _ => return Err(WRONG_KIND),
        };
        extensions.refuter.check(proof).map(|()| outcome)
    }

    /// V3: the stated verdicts are those of the ground queries. What will be printed is paid for.
    fn check_statement(&self, outcome: &Outcome, stated: &[Verdict]) -> Checked {
        let Program {
            literals,
            terms,
            queries,
            ..
        } = self.program;
        let size = |literal| {
            let name = terms
                .name(self.program.predicate(literals.predicate(literal)).name)
                .len();
            name + literals
                .arguments(literal)
                .iter()
                .map(|&term| terms.measure(term).1 as usize)
                .sum::<usize>()
        };
        let mut found = std::collections::HashMap::new();
        match outcome {
            Outcome::Answers(answers) => answers.iter().try_for_each(|answer| {
                found.extend(
                    (!stated.is_empty())
                        .then_some(((answer.literal, answer.negated), answer.verdict)),
                );
                self.budget.spend(4 * size(answer.literal))
            })?,
            Outcome::Models(Models {
                literals, values, ..
            }) => {
                literals.iter().try_for_each(|own| {
                    self.budget
                        .spend(size(own.0).saturating_mul(4 + values.len()))
                })?;
            }
            Outcome::Contradictory => return require!(stated.is_empty(), WrongVerdicts),
        }
        let proved = queries
            .iter()
            .filter_map(|query| Some(found.get(&(query.literal?, query.negated))));
        require!(proved.eq(stated.iter().map(Some)), WrongVerdicts)
    }

    /// The verdict that the statement gives a ground query, if it gives one.
    fn decide(
        &self,
        outcome: &Outcome,
        meaning: Meaning,
        literal: LiteralId,
        negated: bool,
    ) -> Option<Verdict> {
        let (Outcome::Answers(answers), queries) = (outcome, &self.program.queries) else {
            return None;
        };
        if matches!(meaning, Meaning::Models(_)) {
            return Some(
                answers
                    .iter()
                    .find(|answer| (answer.literal, answer.negated) == (literal, negated))?
                    .verdict,
            );
        }
        let own = self.verdicts[literal.index()];
        let is_stated =
            queries.is_empty() || queries.iter().any(|query| self.matches(query, literal));
        is_stated.then_some(if negated { own.swapped() } else { own })
    }
}
