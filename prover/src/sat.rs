//! The search of the residual program, with a proof of each goal that it refutes.

// Clauses, and the proof that they go into.
mod encoding;
mod log;
mod settings;
mod sums;
mod tracer;
mod trim;

// What the solver asks as it goes.
mod loops;
mod propagators;
mod scales;

// The solver, and the program in it.
mod bounds;
mod clauses;
mod counters;
mod demands;
mod engine;
mod shifts;
mod sweep;

// Optimisation.
mod cores;
mod descent;

use std::cell::RefCell;
use std::rc::Rc;

use disputa_cert_format::internal::{Proof, clause};

use self::clauses::Clauses;
use self::descent::{Descent, Minimum};
use self::encoding::Variables;
pub use self::encoding::{Encoding, Lit};
pub use self::engine::Brief;
use self::engine::Engine;
use self::log::Log;
pub use self::settings::{TRACE_VARIABLES, check_environment};
use self::trim::{Refutation, trim};
use crate::error::Limit;
use crate::progress::{Phase, Progress};
use crate::residual::{Residual, Set, Weighted};

/// How hard to look for one model more than was asked for.
const BRIEF_CONFLICTS: i32 = 200;

/// Side conditions, which hold only where the goal's own variable does.
pub struct Goal {
    selector: Lit,
    auxiliaries: Vec<Lit>,
    clauses: u32,
}

/// Once its log is full it finds no more models, so that every search ends soon. Such answers mean
/// nothing, and `into_proof`, without which there is no verdict, then fails.
pub struct Sat<'a> {
    variables: Variables<'a>,
    /// The atoms to encode, if not all. The others are left undefined.
    cone: Option<Set>,
    /// Started on first use, since many questions need no search.
    engine: Option<Engine<'a>>,
    log: Rc<RefCell<Log>>,
    progress: Progress,
    refutations: Vec<Refutation>,
}

impl<'a> Sat<'a> {
    /// `max_proof` is in megabytes. With `None`, no proof is kept.
    pub fn new(
        residual: &'a Residual,
        encoding: Encoding,
        cone: Option<Set>,
        max_proof: Option<u64>,
        progress: &Progress,
    ) -> Self {
        let variables = Variables { residual, encoding };
        Sat {
            variables,
            cone,
            engine: None,
            log: Rc::new(RefCell::new(Log::new(max_proof, progress.clone()))),
            progress: progress.clone(),
            refutations: Vec::new(),
        }
    }

    pub fn is_true(&self, atom: u32) -> Lit {
        self.variables.atom(0, atom)
    }

    pub fn is_possible(&self, atom: u32) -> Lit {
        self.variables.atom(1, atom)
    }

    pub fn is_undefined(&self, atom: u32) -> Lit {
        self.variables.undefined(atom)
    }

    fn engine(&mut self) -> &mut Engine<'a> {
        self.engine.get_or_insert_with(|| {
            self.progress.enter(Phase::Searching);
            let is_encoded =
                |&atom: &u32| self.cone.as_ref().is_none_or(|cone| cone[atom as usize]);
            let atoms = (0..self.variables.residual.count()).filter(is_encoded);
            Engine::new(self.variables, atoms.collect(), self.log.clone())
        })
    }

    fn clauses(&mut self) -> &mut Clauses {
        &mut self.engine().clauses
    }

    pub fn goal(&mut self) -> Goal {
        let selector = self.clauses().fresh();
        self.clauses().freeze(selector);
        Goal {
            selector,
            auxiliaries: Vec::new(),
            clauses: 0,
        }
    }

    pub fn auxiliary(&mut self, goal: &mut Goal) -> Lit {
        goal.auxiliaries.push(self.clauses().fresh());
        goal.auxiliaries[goal.auxiliaries.len() - 1]
    }

    pub fn add(&mut self, goal: &mut Goal, literals: &[Lit]) {
        let name = [clause::GOAL, goal.selector.variable(), goal.clauses];
        let clause = [&[!goal.selector], literals].concat();
        self.clauses().add(&name, &clause);
        goal.clauses += 1;
    }

    /// From now on only this goal is searched, and each model that is found gets one clause against it.
    pub fn start_list(&mut self, goal: &Goal) {
        self.engine().start_list(goal.selector);
    }

    /// To be called for a stable model that a goal's clause is to rule out.
    pub fn pin(&mut self, model: &Set) {
        self.engine().pin(model);
    }

    /// Asks the solver to try these values first.
    pub fn prefer(&mut self, literals: &[Lit]) {
        for &literal in literals {
            let external = self.clauses().external(literal);
            self.clauses().solver.phase(external);
        }
    }

    pub fn drop_preference(&mut self, literals: &[Lit]) {
        for &literal in literals {
            let external = self.clauses().external(literal);
            self.clauses().solver.unphase(external);
        }
    }

    /// What is true, and what is possible, in a model of the goal and the units.
    pub fn solve(&mut self, goal: &Goal, units: &[Lit]) -> Option<[Set; 2]> {
        let units = [&[goal.selector], units].concat();
        match self.engine().run(&units, None) {
            Brief::Model(model) => Some(model),
            Brief::NoModel => None,
            Brief::Unknown => unreachable!("a search with no limit has an answer"),
        }
    }

    /// As `solve`, but it gives up after a moment.
    pub fn solve_briefly(&mut self, goal: &Goal) -> Brief {
        self.engine().run(&[goal.selector], Some(BRIEF_CONFLICTS))
    }

    /// A stable model whose sums are least, the first sum counting most. That each is least, or that
    /// there is no model, is recorded as a goal. Every later search keeps to those sums. `report`
    /// gets each better model.
    pub fn minimise(&mut self, sums: &[&[Weighted]], report: &dyn Fn(&Set)) -> Option<Set> {
        for (literal, _) in self.variables.terms(&sums.concat()) {
            self.clauses().freeze(literal);
        }
        let Brief::Model([mut best, _]) = self.engine().run(&[], None) else {
            let goal = self.goal();
            self.solve(&goal, &[]);
            self.refute(goal);
            return None;
        };
        report(&best);
        for &parts in sums {
            let Minimum { reaches, exceeds } =
                Descent::new(self.engine(), parts, &mut best, report).run();
            let mut goal = self.goal();
            goal.auxiliaries = vec![reaches, exceeds];
            let cheaper = self.solve(&goal, &[!reaches]);
            assert!(
                cheaper.is_none(),
                "the descent has ruled a cheaper model out"
            );
            self.refute(goal);
            self.clauses().freeze(exceeds);
            self.engine().standing.push(!exceeds);
        }
        Some(best)
    }

    /// Records the goal that `solve` has just found no model for. Goals must be recorded in the
    /// checker's order.
    pub fn refute(&mut self, goal: Goal) {
        let conclusion = self.engine().conclude();
        let variables = goal
            .auxiliaries
            .iter()
            .chain([&goal.selector])
            .map(|literal| literal.variable())
            .collect();
        self.refutations.push(Refutation {
            variables,
            conclusion,
        });
        self.abandon(goal);
    }

    /// Takes back the last goal that was recorded.
    pub fn withdraw(&mut self) -> Refutation {
        self.refutations.pop().expect("a goal was refuted")
    }

    pub fn reinstate(&mut self, refutation: Refutation) {
        self.refutations.push(refutation);
    }

    /// Switches a goal off. No clause has its variable unnegated, so no proof will cite this unit.
    pub fn abandon(&mut self, goal: Goal) {
        let clauses = self.clauses();
        let external = clauses.external(goal.selector);
        clauses.add(&[], &[!goal.selector]);
        clauses.solver.melt(external);
    }

    pub fn check_limit(&self) -> Result<(), Limit> {
        self.log.borrow().reached.map_or(Ok(()), Err)
    }

    pub fn into_proof(self) -> Result<Proof, Limit> {
        self.check_limit()?;
        self.progress.enter(Phase::Certifying);
        let Some(Engine { clauses, .. }) = self.engine else {
            return Ok(Proof::default());
        };
        drop(clauses.solver);
        let variables = [self.variables.count(), clauses.next_variable];
        Ok(trim(
            &mut self.log.borrow_mut(),
            &self.refutations,
            &clauses.sums,
            variables,
        ))
    }
}
