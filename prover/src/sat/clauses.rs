//! The clauses, each under a name that justifies it. They go into the log, where the solvers get them.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::CaDiCal;
use disputa_cert_format::internal::narrow;

use super::encoding::Lit;
use super::log::{Announced, Log, Origin};
use super::propagators::Propagators;
use super::scales::ScaleId;
use super::settings;
use super::sums::{Demand, SumId, Sums, forced};
use super::sweep::Reasons;
use super::tracer::Tracer;

pub struct Clauses {
    pub solver: CaDiCal,
    pub log: Rc<RefCell<Log>>,
    pub sums: Sums,
    pub next_variable: u32,
    /// Connected on first use, since they slow every search a little.
    propagators: Option<Rc<RefCell<Propagators>>>,
    /// How much of the log CaDiCaL has had.
    fed: usize,
}

impl Clauses {
    /// The program has so many variables.
    pub fn new(variables: u32, has_choices: bool, log: Rc<RefCell<Log>>) -> Clauses {
        let mut solver = settings::new_solver(variables, has_choices);
        solver.connect_proof_tracer1(Tracer::new(log.clone()), true, false);
        solver.connect_terminator(log.borrow().stop.clone());
        Clauses {
            solver,
            log,
            sums: Sums::default(),
            next_variable: variables,
            propagators: None,
            fed: 0,
        }
    }

    pub fn external(&self, literal: Lit) -> i32 {
        self.log.borrow_mut().external(literal)
    }

    pub fn fresh(&mut self) -> Lit {
        self.next_variable += 1;
        Lit::of(self.next_variable - 1)
    }

    /// A new variable, which says that a sum reaches `need`.
    pub fn threshold(&mut self, sum: SumId, need: i128) -> Lit {
        let threshold = self.fresh();
        self.sums.define(threshold, sum, need);
        threshold
    }

    /// Keeps the solver from eliminating a variable, which could then not be weighed.
    pub fn freeze(&mut self, literal: Lit) {
        let external = self.external(literal);
        self.solver.freeze(external);
    }

    /// Returns its id in the log.
    pub fn add(&mut self, name: &[u32], literals: &[Lit]) -> u32 {
        self.give(Origin::Premise, literals, name)
    }

    /// Adds a clause that follows from some others by unit propagation.
    pub fn add_lemma(&mut self, hints: &[u32], literals: &[Lit]) -> u32 {
        self.give(Origin::Lemma, literals, hints)
    }

    /// No id means anything once the log is full.
    fn give(&mut self, origin: Origin, literals: &[Lit], rest: &[u32]) -> u32 {
        let mut log = self.log.borrow_mut();
        for &literal in literals {
            log.external(literal);
        }
        log.add(origin, literals, rest).unwrap_or(0)
    }

    /// Gives CaDiCaL the clauses that it lacks.
    pub fn feed(&mut self) {
        let (end, mut clause) = (self.log.borrow().count(), Vec::new());
        for id in std::mem::replace(&mut self.fed, end)..end {
            let mut log = self.log.borrow_mut();
            if log.reached.is_some() || !log.is_given(id) {
                continue;
            }
            clause.extend_from_slice(log.literals(id));
            log.announced = Some(Announced::Known(narrow(id)));
            // The solver reports to the log as it goes.
            drop(log);
            for literal in clause.drain(..) {
                let external = self.external(Lit(literal));
                self.solver.add(external);
            }
            self.solver.add(0);
        }
    }

    /// Adds the clause that a demand needs one of the terms at some rising positions.
    pub fn add_forced(&mut self, demand: &Demand, positions: &[u32]) -> u32 {
        let terms = positions
            .iter()
            .map(|&position| demand.terms[position as usize].0);
        let literals: Vec<Lit> = [!demand.guard].into_iter().chain(terms).collect();
        self.add(&forced(demand.guard, positions), &literals)
    }

    pub fn propagators(&mut self) -> Rc<RefCell<Propagators>> {
        let connect = || {
            let propagators = Rc::new(RefCell::new(Propagators::new(self.log.clone())));
            self.solver.connect_external_propagator(propagators.clone());
            propagators
        };
        self.propagators.get_or_insert_with(connect).clone()
    }

    /// Leaves the propagators with only what holds for good, for another solver to go on from.
    pub fn rewind(&mut self) {
        if let Some(propagators) = &self.propagators {
            propagators.borrow_mut().backtrack(0);
        }
    }

    pub fn with_reasons<T>(&self, search: impl FnOnce(Reasons) -> T) -> T {
        let mut propagators = self.propagators.as_ref().map(|own| own.borrow_mut());
        search(Reasons {
            log: &mut self.log.borrow_mut(),
            propagators: propagators.as_deref_mut(),
        })
    }

    /// Leaves a demand to the propagator.
    pub fn weigh(&mut self, demand: &Demand) -> ScaleId {
        let propagators = self.propagators();
        let scale = propagators
            .borrow_mut()
            .scales
            .add(demand, &mut self.log.borrow_mut());
        let terms = demand.terms.iter().map(|&(literal, _)| literal);
        for literal in terms.chain([demand.guard]) {
            let variable = self.external(literal).abs();
            self.solver.add_observed_var(variable);
        }
        scale
    }

    pub fn stop_weighing(&mut self, scale: ScaleId) {
        self.propagators().borrow_mut().scales.remove(scale);
    }
}
