//! The solver with the residual program in it.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::Status;

use super::bounds::Bounds;
use super::clauses::Clauses;
use super::counters::Counters;
use super::encoding::{Encoding, Lit, Variables};
use super::log::Log;
use super::loops::{Loops, WeightedLoops};
use super::sweep::{End, Sweep};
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
    /// For each copy, the literal of each of those.
    literals: [Vec<Lit>; 2],
    pub clauses: Clauses,
    pub counters: Counters,
    bounds: Bounds,
    weighted_loops: Option<WeightedLoops>,
    sweep: Option<Sweep>,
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
            sweep: None,
            standing: Vec::new(),
            literals: [0, 1]
                .map(|copy| atoms.iter().map(|&own| variables.atom(copy, own)).collect()),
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

    pub fn is_sweeping(&self) -> bool {
        self.sweep.is_some()
    }

    /// Every later search is for the goal with this selector, and starts near a model.
    pub fn start_sweep(&mut self, selector: Lit, model: &Set) {
        if self.is_stopped() {
            return;
        }
        self.clauses.retire();
        let log = self.clauses.log.borrow();
        let is_true = |variable: u32| model.get(variable as usize) == Some(&true);
        let as_it_was = |&variable: &u32| Lit::of(variable).negated_if(!is_true(variable));
        let mut start = Vec::from_iter(log.variables().iter().map(as_it_was));
        start.sort_unstable();
        let assumed = [&self.standing[..], &[selector]].concat();
        let counts = [self.variables.count(), self.clauses.next_variable];
        self.sweep = Some(Sweep::new(&assumed, &start, counts, &log));
    }

    /// Looks for a model of some units, for at most so many conflicts.
    pub fn run(&mut self, units: &[Lit], conflicts: Option<i32>) -> Brief {
        loop {
            let end = match &mut self.sweep {
                _ if self.clauses.log.borrow().reached.is_some() => End::NoModel,
                Some(sweep) => self.clauses.with_reasons(|own| sweep.run(own, conflicts)),
                None => self.run_cadical(units, conflicts),
            };
            match end {
                End::Model => {}
                End::Unknown if !self.is_stopped() => return Brief::Unknown,
                End::NoModel | End::Unknown => return Brief::NoModel,
            }
            let held = self.read(0);
            if self.is_founded(&held) {
                let possible = match self.variables.encoding {
                    Encoding::Stable => held.clone(),
                    _ => self.read(1),
                };
                return Brief::Model([held, possible]);
            }
        }
    }

    fn run_cadical(&mut self, units: &[Lit], conflicts: Option<i32>) -> End {
        if let Some(conflicts) = conflicts {
            self.clauses.solver.limit("conflicts", conflicts);
        }
        for &unit in self.standing.iter().chain(units) {
            let external = self.clauses.external(unit);
            self.clauses.solver.assume(external);
        }
        match self.clauses.solver.solve() {
            Status::SATISFIABLE => End::Model,
            Status::UNSATISFIABLE => End::NoModel,
            Status::UNKNOWN => End::Unknown,
        }
    }

    fn read(&mut self, copy: u32) -> Set {
        let count = self.variables.residual.literals.len();
        let mut set = vec![copy == 1; count + 1];
        set[count] = false;
        let literals = self.atoms.iter().zip(&self.literals[copy as usize]);
        for (&atom, &literal) in literals {
            set[atom as usize] = match &self.sweep {
                Some(sweep) => sweep.holds(literal),
                None => {
                    let external = self.clauses.external(literal);
                    self.clauses.solver.val(external) == external
                }
            };
        }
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
        if !self.is_stopped() && !self.is_sweeping() {
            self.clauses.solver.conclude();
        }
        self.clauses.log.borrow().conclusion
    }

    pub fn pin(&mut self, model: &Set) {
        self.bounds.pin(model, &self.variables, &mut self.clauses);
    }
}
