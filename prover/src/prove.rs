//! From a request to a certificate: parse, ground, solve, certify.

use disputa_cert_format::internal::*;
use disputa_cert_format::{
    Certificate, Format, Grade, Options, Report, Source, Statement, Verdict,
};

use crate::certify::Listing;
use crate::error::{Error, Limit, Warning};
use crate::ground::{Game, Ground, Keep, Scope, ground_and_watch, has_shape};
use crate::limits::Limits;
use crate::progress::{self, Phase};
use crate::residual::{Residual, column};
use crate::solve::debate::Debate;
use crate::solve::extensions::{Question, Search};
use crate::solve::strategy::Strategy;
use crate::solve::{arguments, assumptions};
use crate::warnings::{self, Reading};

/// What to prove.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    pub sources: Vec<Source>,
    /// With none, those that the sources ask with `?-`, or else the whole model or all the models.
    pub queries: Vec<String>,
    pub options: Options,
    /// How many models to list at most. `None` lists all.
    pub max_models: Option<usize>,
    /// Keep only the hashes of the sources in the certificate.
    pub detach: bool,
    /// Make every warning an error: [`Error::Strict`].
    pub strict: bool,
    pub limits: Limits,
}

impl Request {
    pub fn new(sources: impl IntoIterator<Item = Source>) -> Request {
        let (sources, options, limits) = (
            sources.into_iter().collect(),
            Options::default(),
            Limits::default(),
        );
        Request {
            sources,
            queries: Vec::new(),
            options,
            max_models: Some(1_000),
            detach: false,
            strict: false,
            limits,
        }
    }

    /// The program, with the queries that hold for it.
    pub(crate) fn read(&self) -> Result<(Settings, Program), Error> {
        progress::enter(Phase::Reading);
        let settings = self.options.settle(&self.sources);
        let detached =
            |source: &Source| Error::Usage(format!("the source {} is detached", source.name()));
        let sources = self.sources.iter().map(|source| {
            Ok((
                source.name(),
                source.bytes().ok_or_else(|| detached(source))?,
            ))
        });
        let sources = sources.collect::<Result<Vec<_>, Error>>()?;
        let mut program = read(
            &sources,
            &settings,
            [&self.queries, &[]],
            self.limits.atoms(),
        )?;
        if program.queries.is_empty() {
            program.queries = program.written_queries.clone();
        }
        Ok((settings, program))
    }
}

/// A verdict and its proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proved {
    pub certificate: Certificate,
    /// The verdicts as the prover found them. Check the certificate to rely on them.
    pub report: Report,
    pub warnings: Vec<Warning>,
}

/// Decides a request, and certifies the answer.
pub fn prove(request: Request) -> Result<Proved, Error> {
    Ok(prove_with_witness(request, false)?.0)
}

/// With `witness`, also the true literals of a whole model that bears out the one query's verdict, if one does.
pub fn prove_with_witness(
    request: Request,
    witness: bool,
) -> Result<(Proved, Option<Vec<String>>), Error> {
    let (settings, mut program) = request.read()?;
    if let Meaning::Models(_) | Meaning::Assumptions = settings.semantics.meaning() {
        crate::sat::check_environment()?;
    }
    let game = Game::of(&settings);
    let keep = if game.lists {
        Keep::Unblocked
    } else {
        Keep::Unsettled
    };
    // A framework is ground already, and to cover all of it costs less than to follow its attacks one by one.
    let whole =
        game.whole || program.queries.is_empty() || witness || settings.format != Format::Lp;
    let (ground, warnings) = ground_with_warnings(&mut program, &settings, keep, whole, &request)?;
    progress::enter(Phase::Solving);
    let strategy = Strategy::new(&program, &ground, game);
    let listing = Listing::new(&program, &ground, &strategy, game);
    let mut evidence = listing.evidence(&program, &ground, &strategy, game);

    let solving = Solving {
        program: &program,
        settings: &settings,
        ground: &ground,
        strategy: &strategy,
        listing: &listing,
        game,
    };
    let (outcome, witness) = match settings.semantics.meaning() {
        Meaning::Models(family) => {
            let family = if settings.format == Format::Theory {
                Family::Stable
            } else {
                family
            };
            solving.models(
                family,
                request.max_models,
                request.limits.max_proof,
                witness,
                &mut evidence.rest,
            )?
        }
        meaning => (
            solving.one_model(meaning, request.limits, &mut evidence.rest)?,
            None,
        ),
    };
    let verdicts = match &outcome {
        Outcome::Answers(answers) => answers
            .iter()
            .take(
                program
                    .queries
                    .iter()
                    .filter(|q| q.literal.is_some())
                    .count(),
            )
            .map(|a| a.verdict)
            .collect(),
        _ => Vec::new(),
    };
    let sources = if request.detach {
        request.sources.iter().map(Source::detached).collect()
    } else {
        request.sources
    };
    let statement = Statement::new(
        sources,
        settings,
        program
            .queries
            .iter()
            .map(|query| program.query(query))
            .collect(),
        verdicts,
    );
    let report = Report::new(&statement, program, outcome);
    Ok((
        Proved {
            certificate: Certificate::new(statement, evidence),
            report,
            warnings,
        },
        witness,
    ))
}

pub(crate) fn ground_with_warnings(
    program: &mut Program,
    settings: &Settings,
    keep: Keep,
    whole: bool,
    request: &Request,
) -> Result<(Ground, Vec<Warning>), Error> {
    let mut warnings = warnings::about_text(&Reading {
        program,
        settings,
        format_is_named: request.options.format.is_some(),
    });
    progress::enter(Phase::Grounding);
    let scope = Scope {
        keep,
        whole,
        max_atoms: request.limits.atoms(),
    };
    let exact = warnings::inexact_operations(program);
    let (ground, findings) = ground_and_watch(program, Game::of(settings), scope, exact);
    warnings.extend(warnings::about_grounding(&findings, program));
    // A warning may well be why a limit was reached, as `X < limit` bounds nothing with no `#const`.
    let is_mistake = ground.as_ref().is_err_and(|error| error.exit_status() == 2);
    if request.strict && !warnings.is_empty() && !is_mistake {
        return Err(Error::Strict(warnings));
    }
    Ok((ground?, warnings))
}

struct Solving<'a> {
    program: &'a Program,
    settings: &'a Settings,
    ground: &'a Ground,
    strategy: &'a Strategy,
    listing: &'a Listing,
    game: Game,
}

impl Solving<'_> {
    fn residual(&self) -> Residual {
        let remainder = crate::solve::remainder::Remainder {
            program: self.program,
            instances: &self.ground.instances,
            strategy: self.strategy,
        };
        if self.game.lists {
            remainder.arguable(self.listing.members())
        } else {
            remainder.undecided(&self.listing.members())
        }
    }

    fn one_model(
        &self,
        meaning: Meaning,
        limits: Limits,
        rest: &mut Rest,
    ) -> Result<Outcome, Error> {
        let by_strategy = |literal| self.strategy.verdict(literal, self.program);
        let (residual, verdicts) = match meaning {
            Meaning::Assumptions
                if self
                    .ground
                    .derived
                    .iter()
                    .any(|&literal| by_strategy(literal) == Verdict::Both) =>
            {
                return Ok(Outcome::Contradictory);
            }
            Meaning::Assumptions => {
                let residual = self.residual();
                let (evidence, verdicts) =
                    assumptions::solve(&residual, limits.max_candidates, limits.max_proof)?;
                *rest = Rest::Assumptions(evidence);
                (residual, verdicts)
            }
            Meaning::Dialogue(opponent, proponent) if self.game.lists => {
                let residual = self.residual();
                let mut debate = Debate::new(
                    arguments::list(&residual, limits.max_arguments)?,
                    &residual,
                    limits.max_arguments,
                )?;
                let won = debate.play(opponent, proponent, &residual)?;
                *rest = Rest::Arguments(debate.evidence(&won));
                let verdicts = debate.verdicts(&won, &residual);
                (residual, verdicts)
            }
            _ => return Ok(Outcome::Answers(self.answers(by_strategy))),
        };
        Ok(Outcome::Answers(self.answers(|literal| {
            residual
                .atom(literal)
                .map_or(by_strategy(literal), |atom| verdicts[atom as usize])
        })))
    }

    /// Those of the ground queries come first, in their order.
    fn answers(&self, verdict: impl Fn(LiteralId) -> Verdict) -> Vec<Answer> {
        let Program {
            literals,
            terms,
            queries,
            ..
        } = self.program;
        let answer = |literal, negated: bool| {
            let own = verdict(literal);
            let grade = (self.game.graded && own.is_true() && !negated)
                .then(|| grade(literal, self.program, &verdict));
            Answer {
                literal,
                negated,
                verdict: if negated { own.swapped() } else { own },
                grade,
            }
        };
        let open: Vec<&Query> = queries
            .iter()
            .filter(|query| query.literal.is_none())
            .collect();
        let is_asked = |&literal: &LiteralId| {
            let is_instance = |query: &&Query| {
                let mut values = vec![None; query.variables.len()];
                let mut value =
                    |variable: Variable, term| *values[variable.index()].get_or_insert(term);
                literals
                    .arguments(literal)
                    .iter()
                    .zip(&query.shapes)
                    .all(|(&term, shape)| has_shape(term, shape, terms, &mut value))
            };
            let predicate = literals.predicate(literal);
            queries.is_empty() && self.program.shows(predicate)
                || open
                    .iter()
                    .filter(|query| query.predicate == predicate)
                    .any(is_instance)
        };
        let derived = if queries.is_empty() || !open.is_empty() {
            &self.ground.derived[..]
        } else {
            &[]
        };
        let listed = derived
            .iter()
            .copied()
            .filter(is_asked)
            .map(|literal| answer(literal, false))
            .filter(|a| a.verdict != Verdict::False);
        queries
            .iter()
            .filter_map(|query| Some(answer(query.literal?, query.negated)))
            .chain(listed)
            .collect()
    }

    fn models(
        &self,
        family: Family,
        limit: Option<usize>,
        max_proof: u64,
        witness: bool,
        rest: &mut Rest,
    ) -> Result<(Outcome, Option<Vec<String>>), Limit> {
        let (program, residual) = (self.program, self.residual());
        let value = |literal| {
            residual.atom(literal).map_or(
                Value::Fixed(self.strategy.verdict(literal, program)),
                Value::Open,
            )
        };
        let is_shown = |&literal: &LiteralId| {
            literal.index() < program.written
                || self.strategy.verdict(literal, program) != Verdict::False
        };
        let literals = || {
            (0..narrow(program.literals.count()))
                .map(LiteralId)
                .filter(is_shown)
                .map(|literal| (literal, value(literal)))
        };
        if program.queries.is_empty() {
            let mut search = Search::new(family, &residual, program, max_proof);
            let (models, exhaustive) = search.models(limit);
            *rest = Rest::Models {
                models: models.iter().map(|model| column(&model.held)).collect(),
                exhaustive,
                proof: search.into_proof()?,
            };
            let values = models.iter().map(|model| model.values()).collect();
            return Ok((
                Outcome::Models(Models {
                    literals: literals().collect(),
                    values,
                    exhaustive,
                }),
                None,
            ));
        }
        let asked: Vec<(LiteralId, bool)> = program
            .queries
            .iter()
            .filter_map(|query| Some((query.literal?, query.negated)))
            .collect();
        let questions: Vec<Question> = asked
            .iter()
            .map(|&(literal, negated)| Question {
                value: value(literal),
                negated,
            })
            .collect();
        let decide = |family| {
            let mut search = Search::for_queries(family, &residual, program, &questions, max_proof);
            let answers: (Vec<Claim>, Vec<Verdict>) = questions
                .iter()
                .map(|&q| search.decide(q, self.settings.credulous))
                .unzip();
            (search, answers)
        };
        // Where there is a stable model the semi-stable ones are the stable ones, which are far easier to search.
        let is_open = questions
            .iter()
            .any(|question| matches!(question.value, Value::Open(_)));
        let by_stable = (family == Family::SemiStable && is_open).then(|| decide(Family::Stable));
        let by_stable = match by_stable {
            Some((mut search, answers)) => search
                .any_stable_model()?
                .map(|model| (Some(model), (search, answers))),
            None => None,
        };
        let (stable, (search, (claims, verdicts))) =
            by_stable.unwrap_or_else(|| (None, decide(family)));
        let proof = search.into_proof()?;

        let is_borne_out = verdicts[0]
            == if self.settings.credulous {
                Verdict::Yes
            } else {
                Verdict::No
            };
        let witness = (witness && is_borne_out).then(|| {
            let held = Search::witness(family, &residual, program, &claims[0]);
            let is_true = |value| {
                matches!(value, Value::Fixed(Verdict::True))
                    || matches!(value, Value::Open(atom) if held[atom as usize])
            };
            literals()
                .filter(|&(_, value)| is_true(value))
                .map(|(literal, _)| program.literal(literal).to_string())
                .collect()
        });
        *rest = Rest::Queries {
            stable,
            claims,
            proof,
        };
        let answers = asked
            .into_iter()
            .zip(verdicts)
            .map(|((literal, negated), verdict)| Answer {
                literal,
                negated,
                verdict,
                grade: None,
            });
        Ok((Outcome::Answers(answers.collect()), witness))
    }
}

/// The grade of a true literal.
pub(crate) fn grade(
    literal: LiteralId,
    program: &Program,
    verdict: impl Fn(LiteralId) -> Verdict,
) -> Grade {
    let predicate = program.literals.predicate(literal);
    let complement = program.complement(predicate).and_then(|id| {
        program
            .literals
            .find(id, program.literals.arguments(literal))
    });
    if predicate == Program::FALSE
        || complement.is_some_and(|complement| verdict(complement).is_true())
    {
        Grade::Contradictory
    } else if verdict(literal) == Verdict::Both {
        Grade::BasedOnContradiction
    } else {
        Grade::NonContradictory
    }
}
