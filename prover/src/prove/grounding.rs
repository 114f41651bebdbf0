//! The grounding stage, with the warnings that the joins give.

use std::collections::HashSet;

use disputa_cert_format::internal::Program;

use crate::error::{Error, Warning};
use crate::ground::{Game, Ground, Scope, Site, Supply, ground_and_watch};
use crate::progress::{Phase, Progress};
use crate::warnings;

pub struct Grounding<'a> {
    pub game: Game,
    pub scope: Scope,
    pub supply: &'a dyn Supply,
    /// The operations that ought to be exact.
    pub exact: HashSet<Site>,
    /// Every warning is an error.
    pub strict: bool,
    pub progress: &'a Progress,
}

impl Grounding<'_> {
    /// `warnings` are those so far.
    pub fn run(
        self,
        program: &mut Program,
        mut warnings: Vec<Warning>,
    ) -> Result<(Ground, Vec<Warning>), Error> {
        self.progress.enter(Phase::Grounding);
        let (ground, findings) = ground_and_watch(
            program,
            self.game,
            (self.scope, self.supply),
            self.exact,
            self.progress,
        );
        warnings.extend(warnings::about_grounding(&findings, program));
        // A warning may well be why a limit was reached, as `X < limit` bounds nothing with no
        // `#const`.
        let is_mistake = ground.as_ref().is_err_and(|error| error.exit_status() == 2);
        if self.strict && !warnings.is_empty() && !is_mistake {
            return Err(Error::Strict(warnings));
        }
        Ok((ground?, warnings))
    }
}
