//! From a request to a certificate: read, ground, solve, certify.

mod grounding;
mod input;
mod refusals;
mod request;

use disputa_cert_format::internal::{Program, Settings};
use disputa_cert_format::{Certificate, Report, Source};

pub use self::grounding::Grounding;
pub use self::input::{Facts, Input, facts};
pub use self::refusals::refuse_open_aggregates;
pub use self::request::Request;
use crate::error::{Error, Warning};
use crate::ground::{Game, Keep, Scope};
use crate::progress::Phase;
use crate::solve::{Position, Task, referee, semantics};
use crate::{certify, sat};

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

/// With `wants_witness`, also the true literals of a whole model that bears out the one query's
/// verdict, if one does.
pub fn prove_with_witness(
    mut request: Request,
    wants_witness: bool,
) -> Result<(Proved, Option<Vec<String>>), Error> {
    let Input {
        mut program,
        settings,
        warnings,
    } = request.read()?;
    let Request {
        mut sources,
        options,
        max_models,
        detach,
        strict,
        limits,
        progress,
        ..
    } = request;
    let method = semantics::method(&settings);
    let game = method.game();
    if method.uses_sat() {
        sat::check_environment()?;
    }

    let grounding = Grounding {
        settings: &settings,
        game,
        scope: Scope {
            keep: keep(game),
            whole: wants_witness || is_ground_whole(&program, &settings, game),
            max_atoms: limits.atoms(),
            referee,
        },
        format_is_named: options.format.is_some(),
        strict,
        progress: &progress,
    };
    let (ground, warnings) = grounding.run(&mut program, warnings)?;

    progress.enter(Phase::Solving);
    let position = Position::new(&program, &ground, game);
    refusals::check(&position, &*method)?;
    let task = Task {
        limits,
        max_models,
        wants_witness,
        progress,
    };
    let decision = method.decide(&position, &task)?;

    let evidence = certify::evidence(&position, decision.rest);
    if detach {
        sources = sources.iter().map(Source::detached).collect();
    }
    let statement = certify::statement(sources, settings, &program, &decision.outcome);
    let mut report = Report::new(&statement, program, decision.outcome);
    report.cost = decision.cost;
    let proved = Proved {
        report,
        certificate: Certificate::new(statement, evidence),
        warnings,
    };
    Ok((proved, decision.witness))
}

fn keep(game: Game) -> Keep {
    if game.lists {
        Keep::Unblocked
    } else {
        Keep::Unsettled
    }
}

/// A framework is ground already, and to cover all of it costs less than to follow its attacks one
/// by one.
fn is_ground_whole(program: &Program, settings: &Settings, game: Game) -> bool {
    game.whole || program.queries.is_empty() || !settings.format.is_program()
}
