//! The solver with the residual program in it.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::Status;

use super::bounds::Bounds;
use super::clauses::Clauses;
use super::counters::Counters;
use super::encoding::{Lit, Variables};
use super::log::Log;
use super::loops::{Loops, WeightedLoops};
use crate::residual::Set;

/// The outcome of a search that may be cut short.
pub enum Brief {
    /// What is true, and what is possible.
    Model([Set; 2]),
    NoModel,
    Unknown,
}

pub struct Engine<'a> {
    pub variables: Variables<'a>,
    /// Those that are encoded. The others are left undefined.
    atoms: Vec<u32>,
    pub clauses: Clauses,
    pub counters: Counters,
    bounds: Bounds,
    weighted_loops: Option<WeightedLoops>,
    /// What every search assumes.
    pub standing: Vec<Lit>,
}

impl<'a> Engine<'a> {
    pub fn new(variables: Variables<'a>, atoms: Vec<u32>, log: Rc<RefCell<Log>>) -> Self {
        let has_choices = variables.residual.instances.iter().any(|own| own.is_choice);
        let mut clauses = Clauses::new(variables.count(), has_choices, log);
        variables.encode(&atoms, |name, literals| {
            clauses.add(name, literals);
        });
        let loops = Loops::new(&variables, &atoms, &mut clauses.log.borrow_mut());
        if let Some(loops) = loops {
            let observed = loops.observed();
            clauses.propagators().borrow_mut().loops = Some(loops);
            for variable in observed {
                clauses.solver.add_observed_var(variable);
            }
        }
        let mut counters = Counters::default();
        let weighted_loops = WeightedLoops::new(variables.residual);
        Engine {
            bounds: Bounds::encode(
                &variables,
                weighted_loops.is_some(),
                &mut counters,
                &mut clauses,
            ),
            weighted_loops,
            standing: Vec::new(),
            variables,
            atoms,
            clauses,
            counters,
        }
    }

    /// Whether the log has given up. No answer means anything from then on.
    pub fn is_stopped(&self) -> bool {
        self.clauses.log.borrow().reached.is_some()
    }

    pub fn conflicts(&self) -> i64 {
        self.clauses.solver.get_statistic_value("conflicts")
    }

    /// Looks for a model of some units, for at most so many conflicts.
    pub fn run(&mut self, units: &[Lit], conflicts: Option<i32>) -> Brief {
        loop {
            if self.is_stopped() {
                return Brief::NoModel;
            }
            if let Some(conflicts) = conflicts {
                self.clauses.solver.limit("conflicts", conflicts);
            }
            for &unit in self.standing.iter().chain(units) {
                let external = self.clauses.external(unit);
                self.clauses.solver.assume(external);
            }
            match self.clauses.solver.solve() {
                Status::SATISFIABLE => {}
                Status::UNKNOWN if !self.is_stopped() => return Brief::Unknown,
                Status::UNSATISFIABLE | Status::UNKNOWN => return Brief::NoModel,
            }
            let model = [0, 1].map(|copy| self.read(copy));
            if self.is_founded(&model[0]) {
                return Brief::Model(model);
            }
        }
    }

    fn read(&mut self, copy: u32) -> Set {
        let mut set = vec![copy == 1; self.variables.residual.literals.len()];
        for &atom in &self.atoms {
            let external = self.clauses.external(self.variables.atom(copy, atom));
            set[atom as usize] = self.clauses.solver.val(external) == external;
        }
        set.push(false);
        self.bounds.correct(&mut set, &self.variables);
        set
    }

    /// If it is not, the solver is given the loop formulas that rule it out.
    fn is_founded(&mut self, model: &Set) -> bool {
        let Some(loops) = &self.weighted_loops else {
            return true;
        };
        let broken = loops.broken_by(model, &self.variables);
        for formula in &broken {
            self.clauses.add(&formula.name, &formula.literals);
        }
        broken.is_empty()
    }

    /// The id of the clause that the latest search, which found no model, ends in.
    pub fn conclude(&mut self) -> usize {
        if !self.is_stopped() {
            self.clauses.solver.conclude();
        }
        self.clauses.log.borrow().conclusion
    }

    pub fn pin(&mut self, model: &Set) {
        self.bounds.pin(model, &self.variables, &mut self.clauses);
    }
}
