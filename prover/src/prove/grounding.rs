//! The grounding stage, with the warnings that the text and the joins give.

use disputa_cert_format::internal::{Program, Settings};

use crate::error::{Error, Warning};
use crate::ground::{Game, Ground, Scope, ground_and_watch};
use crate::progress::{Phase, Progress};
use crate::warnings::{self, Reading};

pub struct Grounding<'a> {
    pub settings: &'a Settings,
    pub game: Game,
    pub scope: Scope,
    /// The user named the format, so it was no guess.
    pub format_is_named: bool,
    /// Every warning is an error.
    pub strict: bool,
    pub progress: &'a Progress,
}

impl Grounding<'_> {
    /// `warnings` are those so far.
    pub fn run(
        &self,
        program: &mut Program,
        mut warnings: Vec<Warning>,
    ) -> Result<(Ground, Vec<Warning>), Error> {
        warnings.extend(warnings::about_text(&Reading {
            program,
            settings: self.settings,
            format_is_named: self.format_is_named,
        }));
        self.progress.enter(Phase::Grounding);
        let exact = warnings::inexact_operations(program);
        let (ground, findings) =
            ground_and_watch(program, self.game, self.scope, exact, self.progress);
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
