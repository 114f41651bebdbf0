//! From a request to a certificate: read, ground, solve, certify.

mod case;
mod grounding;
mod input;
mod refusals;
mod request;

use disputa_cert_format::Source;

pub use self::case::{Case, Proved};
pub use self::grounding::Grounding;
pub use self::input::{Facts, Input, commit, facts};
pub use self::refusals::refuse_open_aggregates;
pub use self::request::Request;
use crate::dataset::Session;
use crate::error::Error;
use crate::ground::{NoSupply, Supply};
use crate::warnings::inexact_operations;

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
    let input = request.read()?;
    let session = input.tables.as_ref().map(Session::new);
    let case = Case {
        exact: inexact_operations(&input.program),
        program: input.program,
        settings: input.settings,
        supply: session.as_ref().map_or(&NoSupply, |own| own as &dyn Supply),
        session: session.as_ref(),
        warnings: input.warnings,
        strict: request.strict,
        task: request.task(wants_witness),
        sources: match request.detach {
            true => request.sources.iter().map(Source::detached).collect(),
            false => request.sources,
        },
    };
    case.prove()
}
