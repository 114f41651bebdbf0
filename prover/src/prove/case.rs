//! From a program that has been read to its certificate: ground, solve, certify.

use std::collections::HashSet;

use disputa_cert_format::internal::{Evidence, Program, Settings};
use disputa_cert_format::{Certificate, Report, Source};

use super::grounding::Grounding;
use super::refusals;
use crate::certify;
use crate::dataset::Session;
use crate::error::{Error, Warning};
use crate::ground::{Game, Keep, Scope, Site, Supply};
use crate::parallel::both;
use crate::progress::Phase;
use crate::solve::{Position, Task, referee, semantics};

/// A verdict and its proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proved {
    pub certificate: Certificate,
    /// The verdicts as the prover found them. Check the certificate to rely on them.
    pub report: Report,
    pub warnings: Vec<Warning>,
    /// How many choices the grounder's joins took.
    #[doc(hidden)]
    pub effort: u64,
}

pub struct Case<'a> {
    pub program: Program,
    pub settings: Settings,
    /// As the statement is to have them.
    pub sources: Vec<Source>,
    /// It gives the facts that the program lacks.
    pub supply: &'a dyn Supply,
    /// The part of that which is a dataset.
    pub session: Option<&'a Session<'a>>,
    /// The operations that ought to be exact.
    pub exact: HashSet<Site>,
    pub warnings: Vec<Warning>,
    pub strict: bool,
    pub task: Task,
}

impl Case<'_> {
    /// Also returns the witness, if the task wants one.
    pub fn prove(self) -> Result<(Proved, Option<Vec<String>>), Error> {
        let Case {
            mut program,
            settings,
            task,
            ..
        } = self;
        let method = semantics::method(&settings)?;
        let game = method.game();
        #[cfg(feature = "sat")]
        if method.uses_sat() {
            crate::sat::check_environment()?;
        }

        let grounding = Grounding {
            game,
            scope: Scope {
                keep: if game.lists {
                    Keep::Unblocked
                } else {
                    Keep::Unsettled
                },
                whole: task.wants_witness || is_ground_whole(&program, &settings, game),
                max_atoms: task.limits.atoms(),
                referee,
            },
            supply: self.supply,
            exact: self.exact,
            strict: self.strict,
            progress: &task.progress,
        };
        let (ground, warnings) = grounding.run(&mut program, self.warnings)?;

        task.progress.enter(Phase::Solving);
        let position = Position::new(&program, &ground, game);
        refusals::check(&position, &*method)?;
        let predicates = certify::predicates(&position);
        let ((decision, strategy), (terms, coverage)) = both(
            ground.derived.len(),
            || {
                let decision = method.decide(&position, &task);
                (decision, certify::strategy(&position, &predicates))
            },
            || certify::coverage(&position, &predicates),
        );
        let decision = decision?;

        let mut statement = certify::statement(self.sources, settings, &program, &decision.outcome);
        let (disclosure, lookups) = self
            .session
            .map(|own| own.disclose(&ground.calls, &program))
            .unzip();
        let evidence = Evidence {
            terms,
            coverage,
            strategy,
            rest: decision.rest,
            extended: program.is_extended,
            dataset: disclosure,
        };
        statement.root = self.session.map(|own| own.root().into());
        let mut report = Report::new(&statement, program, decision.outcome);
        report.cost = decision.cost;
        report.lookups = lookups.unwrap_or_default();
        let proved = Proved {
            report,
            certificate: Certificate::new(statement, evidence),
            warnings,
            effort: ground.effort,
        };
        Ok((proved, decision.witness))
    }
}

/// A framework is ground already, and to cover all of it costs less than to follow its attacks one
/// by one.
fn is_ground_whole(program: &Program, settings: &Settings, game: Game) -> bool {
    game.whole || program.queries.is_empty() || !settings.format.is_program()
}
