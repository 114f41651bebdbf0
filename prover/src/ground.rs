//! Grounding: every literal that may have an argument, and the instances that the solver needs.
//!
//! A join follows its plan from left to right. Where it reads a relation that can still grow, it also leaves a
//! waiter, which each later literal resumes. So every instance is found once, for a whole model and for a query alike.

mod arithmetic;
mod calls;
mod chains;
mod compile;
mod engine;
mod instances;
mod join;
mod order;
mod strata;

use std::collections::BTreeMap;

use disputa_cert_format::internal::{LiteralId, Program};

pub use self::arithmetic::evaluate;
pub use self::calls::Calls;
pub use self::chains::Chains;
pub use self::instances::Instances;
pub use self::join::has_shape;
pub use self::strata::Strata;
use crate::error::Error;
use crate::game::{Game, Rivals};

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
    /// For the position of each operation that was undefined, its end and one case.
    pub undefined: BTreeMap<u32, (u32, String)>,
}

pub fn ground(program: &mut Program, game: Game, scope: Scope) -> Result<Ground, Error> {
    let rivals = Rivals::find(program, game);
    let strata = Strata::new(program, &rivals, scope.keep != Keep::Everything);
    // The joins read the rules while they add to the program's terms and literals.
    let rules = std::mem::take(&mut program.rules);
    let ground = engine::Engine::new(program, &rules, strata, rivals, scope).run(game);
    program.rules = rules;
    ground
}
