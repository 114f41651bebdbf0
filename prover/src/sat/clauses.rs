//! The solver, which is given each clause under a name that justifies it.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::CaDiCal;
use disputa_cert_format::internal::{clause, narrow};

use super::encoding::Lit;
use super::log::Log;
use super::propagators::Propagators;
use super::scales::ScaleId;
use super::settings;
use super::sums::{Demand, SumId, Sums, forced};
use super::sweep::Reasons;

pub struct Clauses {
    pub solver: CaDiCal,
    pub log: Rc<RefCell<Log>>,
    pub sums: Sums,
    pub next_variable: u32,
    /// Connected on first use, since they slow every search a little.
    propagators: Option<Rc<RefCell<Propagators>>>,
    /// The sweep has taken over, and reads new clauses from the log.
    is_retired: bool,
}

impl Clauses {
    /// The program has so many variables.
    pub fn new(variables: u32, has_choices: bool, log: Rc<RefCell<Log>>) -> Clauses {
        let mut solver = settings::new_solver(variables, has_choices);
        solver.connect_proof_tracer1(log.clone(), true, false);
        solver.connect_terminator(log.borrow().stop.clone());
        Clauses {
            solver,
            log,
            sums: Sums::default(),
            next_variable: variables,
            propagators: None,
            is_retired: false,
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
        if self.is_retired {
            return self.log.borrow_mut().give(name, literals).unwrap_or(0);
        }
        for &literal in literals {
            let external = self.external(literal);
            self.solver.add(external);
        }
        let before = self.log.borrow().given;
        self.log.borrow_mut().announce(name);
        self.solver.add(0);
        let given = self.log.borrow().given;
        debug_assert_ne!(given, before, "the solver reports every clause");
        narrow(given)
    }

    /// Adds a clause that follows from some others by unit propagation.
    pub fn add_lemma(&mut self, hints: &[u32], literals: &[Lit]) -> u32 {
        self.add(&[&[clause::DERIVED], hints].concat(), literals)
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

    /// CaDiCaL must not search again.
    pub fn retire(&mut self) {
        self.is_retired = true;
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
