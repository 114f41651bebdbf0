//! Grounds a program, and where that seems not to end, tries in turns to pass more terms down.
//!
//! `fib(20,F)` ends only if its recursion is called with `N-1`, and `p(X) :- p(X+1), q(X)` may end
//! only if it is not. The wary grounding is never given up, so whatever it ends is ground.

use disputa_cert_format::internal::Program;

use super::calls::Passing;
use super::engine::{Engine, Ground};
use super::game::Game;
use super::schedule::Schedule;
use super::scope::Scope;
use super::supply::Supply;
use super::watch::Watch;
use crate::error::Error;
use crate::progress::Progress;

/// The work of the wary grounding before the first eager one. Each turn then has four times as much.
const FIRST_TURN: u64 = 40_000;
/// An eager grounding may add at least so many literals, where the wary one has failed.
const LAST_TURN: u64 = 1_000_000;

struct Setting<'a> {
    game: Game,
    scope: Scope,
    supply: &'a dyn Supply,
    progress: &'a Progress,
}

enum Winner {
    Wary(Ground),
    /// With the copies that it worked on.
    Eager(Ground, Box<(Program, Watch)>),
}

pub fn run(
    program: &mut Program,
    game: Game,
    (scope, supply): (Scope, &dyn Supply),
    watch: &mut Watch,
    progress: &Progress,
) -> Result<Ground, Error> {
    let setting = Setting {
        game,
        scope,
        supply,
        progress,
    };
    match setting.with_engine(program, watch, Passing::Wary, |own| setting.take_turns(own))? {
        Winner::Wary(ground) => Ok(ground),
        Winner::Eager(ground, copies) => {
            (*program, *watch) = *copies;
            Ok(ground)
        }
    }
}

impl Setting<'_> {
    fn with_engine<T>(
        &self,
        program: &mut Program,
        watch: &mut Watch,
        passing: Passing,
        work: impl FnOnce(Engine) -> T,
    ) -> T {
        let schedule = Schedule::new(program, self.game, (self.scope, self.supply));
        // The joins read the rules while they add to the program's terms and literals.
        let rules = std::mem::take(&mut program.rules);
        let result = work(Engine::new(
            program,
            &rules,
            (self.game, passing),
            schedule,
            watch,
            self.progress,
        ));
        program.rules = rules;
        result
    }

    fn take_turns(&self, mut wary: Engine) -> Result<Winner, Error> {
        wary.start()?;
        let mut turn = FIRST_TURN;
        loop {
            match wary.drain_until(turn) {
                Ok(true) => return wary.finish().map(Winner::Wary),
                Ok(false) => match self.eager(&wary, turn / 4) {
                    Some(winner) => return Ok(winner),
                    None => turn = turn.saturating_mul(4),
                },
                Err(error) if wary.has_withheld() => {
                    return self.eager(&wary, LAST_TURN.max(turn / 4)).ok_or(error);
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// It may add so many literals to those that the wary one has mentioned.
    fn eager(&self, wary: &Engine, room: u64) -> Option<Winner> {
        let (mut program, mut watch) = wary.copies();
        let max_atoms = program.literals.count() as u64 + room.min(self.scope.max_atoms);
        let setting = Setting {
            scope: Scope {
                max_atoms,
                ..self.scope
            },
            ..*self
        };
        let ground = setting.with_engine(&mut program, &mut watch, Passing::Eager, |mut own| {
            own.start().and_then(|()| own.finish())
        });
        Some(Winner::Eager(ground.ok()?, Box::new((program, watch))))
    }
}
