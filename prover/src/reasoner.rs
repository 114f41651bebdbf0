//! Many decisions about one program, which is read, planned and indexed once.
//!
//! Each request gets a small program of its own: a copy of the rules that its queries can reach. The
//! facts are fetched as it calls for them, and nothing that it does outlasts it.

mod terms;

mod copier;
mod facts;
mod preamble;

mod slice;

mod supply;

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, PoisonError, RwLock};

use disputa_cert_format::internal::{
    Kind, Numbers, Predicate, PredicateId, Program, Query, Settings,
};
use disputa_cert_format::{Options, Source};

use self::copier::Copier;
use self::facts::Facts;
use self::preamble::Preamble;
use self::slice::{Outline, Slice};
use self::supply::Supplies;
use crate::dataset::{Session, Tables};
use crate::error::{Error, Warning};
use crate::ground::Game;
use crate::progress::Progress;
use crate::prove::{Case, Proved, Request, prove};
use crate::read::read;
use crate::solve::{Task, semantics};
use crate::warnings::{inexact_operations, unknown_query};

/// What one request asks of a [`Reasoner`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// At least one.
    pub queries: Vec<String>,
    /// Facts of the predicates that `#input` names, beside any that the reasoner was built with.
    pub facts: Vec<String>,
}

impl Question {
    pub fn new(query: &str) -> Question {
        Question {
            queries: vec![query.into()],
            facts: Vec::new(),
        }
    }
}

/// Decides many questions about one program and its data. It can be shared between threads, and no
/// question changes the answer to another.
///
/// ```
/// use disputa::{Question, Reasoner, Request, Source, Verdict};
///
/// let rules = "#input amount/1. limit(ann,500). ok(P) :- limit(P,L), amount(A), A <= L.";
/// let reasoner = Reasoner::new(Request::new([Source::new("policy.lp", rules)]))?;
///
/// let mut question = Question::new("ok(ann)");
/// question.facts.push("amount(250)".into());
/// let proved = reasoner.decide(&question)?;
/// assert_eq!(proved.report.verdicts(), [("ok(ann)".into(), Verdict::True)]);
/// # Ok::<(), disputa::Error>(())
/// ```
pub struct Reasoner {
    /// With its tables as a source, and its options settled.
    request: Request,
    warnings: Vec<Warning>,
    /// `None` where each verdict depends on the whole program, which is then read for each.
    parts: Option<Parts>,
}

struct Parts {
    whole: Program,
    settings: Settings,
    game: Game,
    /// As a statement has them.
    sources: Vec<Source>,
    tables: Option<Tables>,
    preamble: Preamble,
    facts: Facts,
    outline: Outline,
    /// For each predicate that has been asked about alone.
    slices: RwLock<HashMap<PredicateId, Arc<Slice>>>,
}

impl Reasoner {
    /// Reads a request's sources and tables, or opens its dataset. Its queries are of no account.
    pub fn new(mut request: Request) -> Result<Reasoner, Error> {
        request.queries.clear();
        let facts = std::mem::take(&mut request.options.facts);
        let input = request.read()?;
        if request.strict && !input.warnings.is_empty() {
            return Err(Error::Strict(input.warnings));
        }
        if let Some(dataset) = &request.dataset {
            dataset.keep_directories()?;
        }
        let (whole, settings) = (input.program, input.settings);
        request.options.facts = facts;
        request.options.semantics = Some(settings.semantics.clone());
        request.options.format = Some(settings.format);
        let game = semantics::method(&settings)?.game();
        let is_local = !game.whole && !settings.herbrand && settings.format.is_program();
        let parts = is_local.then(|| Parts {
            sources: match request.detach {
                true => request.sources.iter().map(Source::detached).collect(),
                false => request.sources.clone(),
            },
            tables: input.tables,
            preamble: Preamble::new(&whole, request.sources.len()),
            facts: Facts::new(&whole),
            outline: Outline::new(&whole, &inexact_operations(&whole)),
            slices: RwLock::default(),
            whole,
            settings,
            game,
        });
        Ok(Reasoner {
            request,
            warnings: input.warnings,
            parts,
        })
    }

    /// Those about the sources and the tables. Each decision has its own besides.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Decides a question, and certifies the answer.
    pub fn decide(&self, question: &Question) -> Result<Proved, Error> {
        self.decide_with_progress(question, &self.request.progress)
    }

    #[doc(hidden)]
    pub fn decide_with_progress(
        &self,
        question: &Question,
        progress: &Progress,
    ) -> Result<Proved, Error> {
        if question.queries.is_empty() {
            return Err(Error::Usage("a question needs a query".into()));
        }
        let mut options = self.request.options.clone();
        options.facts.extend(question.facts.iter().cloned());
        match &self.parts {
            Some(parts) => parts.decide(&question.queries, &options, &self.request, progress),
            None => {
                let mut request = self.request.clone();
                (request.queries, request.options) = (question.queries.clone(), options);
                request.progress = progress.clone();
                let mut proved = prove(request)?;
                proved.warnings.retain(|own| !self.warnings.contains(own));
                Ok(proved)
            }
        }
    }
}

impl Parts {
    fn decide(
        &self,
        queries: &[String],
        options: &Options,
        request: &Request,
        progress: &Progress,
    ) -> Result<Proved, Error> {
        let texts = queries
            .iter()
            .chain(&options.facts)
            .chain(options.constants.values());
        let preamble = self.preamble.source(texts);
        let (asked, settings) = read(&[preamble], queries, options, request.limits.atoms())?;
        let slice = self.slice(&asked);

        let mut program = slice.program.clone();
        program.is_extended = self.whole.is_extended || asked.is_extended;
        program.numbers = match self.whole.numbers {
            Numbers::Integers => asked.numbers,
            own => own,
        };
        let mut copier = Copier {
            from: &asked,
            to: &mut program,
        };
        for &fact in &asked.given {
            let fact = copier.literal(fact);
            copier.to.add(fact, [], 0);
        }
        let queries = asked
            .queries
            .iter()
            .map(|query| copier.query(query))
            .collect();
        program.queries = queries;

        let is_unknown = |query: &&Query| {
            let own = self
                .find(asked.predicate(query.predicate), &asked)
                .map(|id| self.whole.predicate(id));
            own.is_none_or(|own| !own.defined && !own.declared && own.kind != Kind::Special)
        };
        let unknown = asked.queries.iter().filter(is_unknown);
        let session = slice.tables.as_ref().map(Session::new);
        let case = Case {
            supply: &Supplies {
                whole: &self.whole,
                facts: &self.facts,
                slice: &slice,
                session: session.as_ref(),
                numbers: program.numbers,
            },
            program,
            settings: Settings {
                facts: settings.facts,
                ..self.settings.clone()
            },
            sources: self.sources.clone(),
            session: session.as_ref(),
            exact: slice.exact.clone(),
            warnings: unknown.map(|query| unknown_query(query, &asked)).collect(),
            strict: request.strict,
            task: Task {
                progress: progress.clone(),
                ..request.task(false)
            },
        };
        Ok(case.prove()?.0)
    }

    /// The whole program's predicate with the signature of one in another.
    fn find(&self, own: &Predicate, other: &Program) -> Option<PredicateId> {
        self.find_with(own, own.kind, other)
    }

    fn find_with(&self, own: &Predicate, kind: Kind, other: &Program) -> Option<PredicateId> {
        let name = self.whole.terms.find_name(other.terms.name(own.name))?;
        self.whole.find_predicate(name, own.arity, kind)
    }

    fn slice(&self, asked: &Program) -> Arc<Slice> {
        let start = |query: &Query| {
            let own = asked.predicate(query.predicate);
            // Where the sources have only the other sign, that is what a grade rests on.
            let others = [Kind::Positive, Kind::Negative]
                .into_iter()
                .filter(|_| own.kind != Kind::Special);
            [own.kind]
                .into_iter()
                .chain(others)
                .find_map(|kind| self.find_with(own, kind, asked))
        };
        let mut starts: Vec<PredicateId> = asked.queries.iter().filter_map(start).collect();
        starts.sort_unstable();
        starts.dedup();
        let cut = || {
            let denials = self.game.is_weak().then_some(Program::FALSE);
            let starts = Vec::from_iter(starts.iter().copied().chain(denials));
            Arc::new(
                self.outline
                    .slice(&starts, &self.whole, self.tables.as_ref()),
            )
        };
        let [only] = starts[..] else {
            return cut();
        };
        let known = self
            .slices
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&only)
            .cloned();
        known.unwrap_or_else(|| {
            let slice = cut();
            let mut slices = self.slices.write().unwrap_or_else(PoisonError::into_inner);
            slices.entry(only).or_insert(slice).clone()
        })
    }
}

impl fmt::Debug for Reasoner {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Reasoner").finish_non_exhaustive()
    }
}
