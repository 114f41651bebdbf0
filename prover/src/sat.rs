//! CaDiCaL on the residual program, with a proof of each goal that it refutes.

mod encoding;
mod log;
mod loops;
mod settings;
mod trim;

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, Status};
use disputa_cert_format::internal::{Proof, clause};

use self::encoding::Variables;
pub use self::encoding::{Encoding, Lit};
use self::log::Log;
use self::loops::Loops;
pub use self::settings::{TRACE_VARIABLES, check_environment};
use self::trim::{Refutation, trim};
use crate::error::Limit;
use crate::progress::{Phase, Progress};
use crate::residual::{Residual, Set};

/// How hard to look for one model more than was asked for.
const BRIEF_CONFLICTS: i32 = 200;

/// Side conditions, which hold only where the goal's own variable does.
pub struct Goal {
    selector: Lit,
    auxiliaries: Vec<Lit>,
    clauses: u32,
}

/// The outcome of a search that may be cut short.
pub enum Brief {
    /// What is true, and what is possible.
    Model([Set; 2]),
    NoModel,
    Unknown,
}

/// Once its log is full it finds no more models, so that every search ends soon. Such answers mean
/// nothing, and `into_proof`, without which there is no verdict, then fails.
pub struct Sat<'a> {
    variables: Variables<'a>,
    /// The atoms to encode, if not all. The others are left undefined.
    cone: Option<Set>,
    /// Started on first use, since many questions need no search.
    solver: Option<CaDiCal>,
    log: Rc<RefCell<Log>>,
    progress: Progress,
    next_variable: u32,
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
            next_variable: variables.count(),
            variables,
            cone,
            solver: None,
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

    fn atoms(&self) -> Vec<u32> {
        (0..self.variables.residual.count())
            .filter(|&atom| self.cone.as_ref().is_none_or(|cone| cone[atom as usize]))
            .collect()
    }

    fn start(&self) -> CaDiCal {
        self.progress.enter(Phase::Searching);
        let mut solver = settings::new_solver();
        solver.connect_proof_tracer1(self.log.clone(), true, false);
        solver.connect_terminator(self.log.borrow().stop.clone());
        let atoms = self.atoms();
        self.variables.encode(&atoms, |name, literals| {
            add_clause(&mut solver, &self.log, name, literals)
        });
        if let Some(loops) = Loops::new(&self.variables, &atoms, &self.log) {
            let observed = loops.observed();
            solver.connect_external_propagator(loops);
            for variable in observed {
                solver.add_observed_var(variable);
            }
        }
        solver
    }

    fn solver(&mut self) -> &mut CaDiCal {
        if self.solver.is_none() {
            self.solver = Some(self.start());
        }
        self.solver.as_mut().expect("just started")
    }

    fn external(&mut self, literal: Lit) -> i32 {
        self.solver();
        self.log.borrow_mut().external(literal)
    }

    fn fresh(&mut self) -> Lit {
        self.next_variable += 1;
        Lit::of(self.next_variable - 1)
    }

    pub fn goal(&mut self) -> Goal {
        let selector = self.fresh();
        let external = self.external(selector);
        self.solver().freeze(external);
        Goal {
            selector,
            auxiliaries: Vec::new(),
            clauses: 0,
        }
    }

    pub fn auxiliary(&mut self, goal: &mut Goal) -> Lit {
        goal.auxiliaries.push(self.fresh());
        goal.auxiliaries[goal.auxiliaries.len() - 1]
    }

    pub fn add(&mut self, goal: &mut Goal, literals: &[Lit]) {
        let log = self.log.clone();
        let name = [clause::GOAL, goal.selector.variable(), goal.clauses];
        add_clause(
            self.solver(),
            &log,
            &name,
            &[&[!goal.selector], literals].concat(),
        );
        goal.clauses += 1;
    }

    /// Asks the solver to try these values first.
    pub fn prefer(&mut self, literals: &[Lit]) {
        for &literal in literals {
            let external = self.external(literal);
            self.solver().phase(external);
        }
    }

    pub fn drop_preference(&mut self, literals: &[Lit]) {
        for &literal in literals {
            let external = self.external(literal);
            self.solver().unphase(external);
        }
    }

    fn run(&mut self, goal: &Goal, units: &[Lit]) -> Brief {
        if self.check_limit().is_err() {
            return Brief::NoModel;
        }
        for &unit in [goal.selector].iter().chain(units) {
            let external = self.external(unit);
            self.solver().assume(external);
        }
        match self.solver().solve() {
            Status::SATISFIABLE => Brief::Model([self.read(0), self.read(1)]),
            Status::UNSATISFIABLE => Brief::NoModel,
            Status::UNKNOWN if self.check_limit().is_err() => Brief::NoModel,
            Status::UNKNOWN => Brief::Unknown,
        }
    }

    /// What is true, and what is possible, in a model of the goal and the units.
    pub fn solve(&mut self, goal: &Goal, units: &[Lit]) -> Option<[Set; 2]> {
        match self.run(goal, units) {
            Brief::Model(model) => Some(model),
            Brief::NoModel => None,
            Brief::Unknown => unreachable!("a search with no limit has an answer"),
        }
    }

    /// As `solve`, but it gives up after a moment.
    pub fn solve_briefly(&mut self, goal: &Goal) -> Brief {
        self.solver().limit("conflicts", BRIEF_CONFLICTS);
        self.run(goal, &[])
    }

    fn read(&mut self, copy: u32) -> Set {
        let mut set = vec![copy == 1; self.variables.residual.literals.len()];
        for atom in self.atoms() {
            let external = self.external(self.variables.atom(copy, atom));
            set[atom as usize] = self.solver().val(external) == external;
        }
        set.push(false);
        set
    }

    /// Records the goal that `solve` has just found no model for. Goals must be recorded in the
    /// checker's order.
    pub fn refute(&mut self, goal: Goal) {
        if self.check_limit().is_ok() {
            self.solver().conclude();
        }
        let variables = goal
            .auxiliaries
            .iter()
            .chain([&goal.selector])
            .map(|literal| literal.variable())
            .collect();
        self.refutations.push(Refutation {
            variables,
            conclusion: self.log.borrow().conclusion,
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
        let log = self.log.clone();
        let external = self.external(goal.selector);
        add_clause(self.solver(), &log, &[], &[!goal.selector]);
        self.solver().melt(external);
    }

    pub fn check_limit(&self) -> Result<(), Limit> {
        self.log.borrow().reached.map_or(Ok(()), Err)
    }

    pub fn into_proof(mut self) -> Result<Proof, Limit> {
        self.check_limit()?;
        self.progress.enter(Phase::Certifying);
        drop(self.solver.take());
        Ok(trim(
            &mut self.log.borrow_mut(),
            &self.refutations,
            self.variables.count(),
            self.next_variable,
        ))
    }
}

fn add_clause(solver: &mut CaDiCal, log: &RefCell<Log>, name: &[u32], literals: &[Lit]) {
    for &literal in literals {
        let external = log.borrow_mut().external(literal);
        solver.add(external);
    }
    log.borrow_mut().announce(name);
    solver.add(0);
}
