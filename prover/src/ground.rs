//! Grounding: every literal that may have an argument, and the instances that the solver needs.
//!
//! A join follows its plan from left to right. Where it reads a relation that can still grow, it
//! also leaves a waiter, which each later literal resumes. So every instance is found once, for a
//! whole model and for a query alike. The settled stages of a whole model go a set at a time.

// What is known beforehand.
mod dependencies;
mod game;
mod outline;
mod rivals;
mod schedule;
mod scope;
mod strata;
mod supply;

// What has been found so far.
mod calls;
mod deferred;
mod derived;
mod instances;
mod keys;
mod relations;
mod row_set;
mod store;

// From a rule to a plan.
mod compile;
mod costs;
mod modes;
mod order;
mod places;
mod plan;
mod spans;
mod widths;

// Running the rules.
mod arithmetic;
mod bindings;
mod body;
mod builtins;
mod decimals;
mod dispatch;
mod engine;
mod frames;
mod ground_rules;
mod join;
mod sets;
mod shapes;
mod turns;
mod witnesses;

// Aggregates and conditions.
mod aggregates;
mod groups;
mod sum;
mod tally;

// What deserves a warning.
mod oddity;
mod trials;
mod watch;

// Containers, which later stages use too.
mod chains;
mod graph;

use std::collections::HashSet;

use disputa_cert_format::internal::Program;

pub use self::arithmetic::evaluate;
pub use self::builtins::date;
pub use self::calls::{CallId, Calls};
pub use self::chains::Chains;
pub use self::dependencies::dependencies;
pub use self::engine::Ground;
pub use self::game::Game;
pub use self::graph::{Lists, NONE};
pub use self::instances::Instances;
pub use self::oddity::{Oddity, Site, Sort};
pub use self::outline::Outline;
pub use self::scope::{Keep, Scope};
pub use self::shapes::has_shape;
pub use self::sum::Sum;
pub use self::supply::{NoSupply, Reach, Supply, Wanted};
pub use self::tally::{Amount, Scale, bound, weight};
pub use self::watch::Findings;
use self::watch::Watch;
use crate::error::Error;
use crate::progress::Progress;

pub fn ground(
    program: &mut Program,
    game: Game,
    scope: Scope,
    progress: &Progress,
) -> Result<Ground, Error> {
    turns::run(
        program,
        game,
        (scope, &NoSupply),
        &mut Watch::default(),
        progress,
    )
}

/// Also says what deserves a warning, even if the grounding fails. The operations in `exact` ought
/// to be exact.
pub fn ground_and_watch(
    program: &mut Program,
    game: Game,
    (scope, supply): (Scope, &dyn Supply),
    exact: HashSet<Site>,
    progress: &Progress,
) -> (Result<Ground, Error>, Findings) {
    let mut watch = Watch::new(exact);
    let ground = turns::run(program, game, (scope, supply), &mut watch, progress);
    if let Ok(ground) = &ground {
        // A trial may call a rule that has no end, so it gets little more room than the grounding
        // took.
        let taken = program.literals.count() as u64 + u64::from(ground.calls.patterns().count());
        let scope = Scope {
            keep: Keep::Unsettled,
            max_atoms: scope.max_atoms.min(4 * taken + 100_000),
            ..scope
        };
        trials::acquit(&mut watch, program, game, (scope, supply), progress);
    }
    (ground, watch.into_findings())
}
