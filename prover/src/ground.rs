//! Grounding: every literal that may have an argument, and the instances that the solver needs.
//!
//! A join follows its plan from left to right. Where it reads a relation that can still grow, it also leaves a
//! waiter, which each later literal resumes. So every instance is found once, for a whole model and for a query alike.

mod arithmetic;
mod calls;
mod chains;
mod compile;
mod engine;
mod game;
mod graph;
mod instances;
mod join;
mod oddity;
mod order;
mod rivals;
mod strata;
mod trials;
mod watch;

use std::collections::HashSet;

use disputa_cert_format::internal::{LiteralId, Program};

pub use self::arithmetic::evaluate;
pub use self::calls::Calls;
pub use self::chains::Chains;
pub use self::game::Game;
pub use self::graph::{Lists, NONE};
pub use self::instances::Instances;
pub use self::join::has_shape;
pub use self::oddity::{Oddity, Site, Sort};
pub use self::rivals::Rivals;
pub use self::strata::Strata;
pub use self::watch::Findings;
use self::watch::Watch;
use crate::error::Error;

/// Which instances are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// Those of unsettled predicates, without their settled literals.
    Unsettled,
    /// All that no settled literal blocks.
    Unblocked,
    /// All: nothing counts as settled.
    Everything,
}

#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub keep: Keep,
    /// Ground every predicate, and not only what the queries reach.
    pub whole: bool,
    pub max_atoms: u64,
}

pub struct Ground {
    pub strata: Strata,
    pub rivals: Vec<Rivals>,
    /// The facts, and then the other derived literals in the order of their derivation.
    pub derived: Vec<LiteralId>,
    pub facts: usize,
    pub instances: Instances,
    pub calls: Calls,
}

pub fn ground(program: &mut Program, game: Game, scope: Scope) -> Result<Ground, Error> {
    run(program, game, scope, &mut Watch::default())
}

/// Also says what deserves a warning, even if the grounding fails. The operations in `exact` ought to be exact.
pub fn ground_and_watch(
    program: &mut Program,
    game: Game,
    scope: Scope,
    exact: HashSet<Site>,
) -> (Result<Ground, Error>, Findings) {
    let mut watch = Watch {
        exact,
        ..Watch::default()
    };
    let ground = run(program, game, scope, &mut watch);
    if let Ok(ground) = &ground {
        // A trial may call a rule that has no end, so it gets little more room than the grounding took.
        let taken = program.literals.count() as u64 + u64::from(ground.calls.patterns.count());
        let room = 4 * taken + 100_000;
        let scope = Scope {
            keep: Keep::Unsettled,
            max_atoms: scope.max_atoms.min(room),
            ..scope
        };
        trials::acquit(&mut watch, program, |copy, watch| {
            run(copy, game, scope, watch).map(drop)
        });
    }
    (ground, watch.findings)
}

fn run(
    program: &mut Program,
    game: Game,
    scope: Scope,
    watch: &mut Watch,
) -> Result<Ground, Error> {
    let rivals = Rivals::find(program, game);
    let strata = Strata::new(program, &rivals, scope.keep != Keep::Everything);
    // The joins read the rules while they add to the program's terms and literals.
    let rules = std::mem::take(&mut program.rules);
    let ground = engine::Engine::new(program, &rules, strata, rivals, scope, watch).run(game);
    program.rules = rules;
    ground
}
