//! The solvers, with the residual program in them.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::Status;

use super::bounds::Bounds;
use super::clauses::Clauses;
use super::counters::Counters;
use super::encoding::{Encoding, Lit, Variables};
use super::log::Log;
use super::loops::{Loops, WeightedLoops};
use super::shifts::Shifts;
use super::sweep::{End, Reasons, Sweep};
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
    has_loops: bool,
    weighted_loops: Option<WeightedLoops>,
    /// Where models are listed.
    shifts: Option<Shifts>,
    /// While it is its turn.
    sweep: Option<Sweep>,
    /// The model that CaDiCaL found last.
    latest: Set,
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
        let has_loops = loops.is_some();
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
            has_loops,
            weighted_loops,
            shifts: None,
            sweep: None,
            latest: Set::new(),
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

    /// Every later search is for a model of the goal with this selector, and each model gets one
    /// clause against it.
    pub fn start_list(&mut self, selector: Lit) {
        self.shifts = Some(Shifts::new(selector, self.has_loops));
    }

    /// Looks for a model of some units, for at most so many conflicts.
    pub fn run(&mut self, units: &[Lit], conflicts: Option<i32>) -> Brief {
        loop {
            let end = match self.is_stopped() {
                true => End::NoModel,
                false => self
                    .run_sweep(conflicts)
                    .unwrap_or_else(|| self.run_cadical(units, conflicts)),
            };
            match end {
                _ if self.is_stopped() => return Brief::NoModel,
                End::Model => {}
                End::NoModel => return Brief::NoModel,
                End::Unknown => return Brief::Unknown,
            }
            let held = self.read(0);
            if self.is_founded(&held) {
                let possible = match self.variables.encoding {
                    Encoding::Stable => held.clone(),
                    _ => self.read(1),
                };
                self.count_model(&held);
                return Brief::Model([held, possible]);
            }
        }
    }

    fn count_model(&mut self, model: &Set) {
        if let Some(sweep) = &mut self.sweep {
            let reward = Shifts::reward(self.clauses.log.borrow().variables().len());
            sweep.credit = sweep.credit.saturating_add(reward);
            return;
        }
        self.latest.clone_from(model);
        let conflicts = self.conflicts() as u64;
        self.shifts
            .iter_mut()
            .for_each(|shifts| shifts.count_model(conflicts));
    }

    /// `None` if it is CaDiCaL's turn.
    fn run_sweep(&mut self, conflicts: Option<i32>) -> Option<End> {
        if self.sweep.is_none() && conflicts.is_none() {
            self.sweep = self.new_sweep();
        }
        let sweep = self.sweep.as_mut()?;
        let end = self.clauses.with_reasons(|own| sweep.run(own, conflicts));
        if matches!(end, End::Unknown) && conflicts.is_none() {
            self.sweep = None;
            self.clauses.rewind();
            return None;
        }
        Some(end)
    }

    /// It starts near CaDiCaL's latest model.
    fn new_sweep(&mut self) -> Option<Sweep> {
        let shifts = self.shifts.as_mut()?;
        let credit = shifts.start_sweep()?;
        for &literal in self.literals.iter().flatten() {
            self.clauses.external(literal);
        }
        let is_true = |variable: u32| self.latest.get(variable as usize) == Some(&true);
        let as_it_was = |&variable: &u32| Lit::of(variable).negated_if(!is_true(variable));
        let mut start = Vec::from_iter(self.clauses.log.borrow().variables().iter().map(as_it_was));
        start.sort_unstable();
        let assumed = [&self.standing[..], &[shifts.selector]].concat();
        let counts = [self.variables.count(), self.clauses.next_variable];
        self.clauses.rewind();
        let new = |reasons: Reasons| Sweep::new(&assumed, &start, counts, reasons);
        let mut sweep = self.clauses.with_reasons(new);
        sweep.credit = credit;
        Some(sweep)
    }

    fn run_cadical(&mut self, units: &[Lit], conflicts: Option<i32>) -> End {
        self.clauses.feed();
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
        if !self.is_stopped() && self.sweep.is_none() {
            self.clauses.solver.conclude();
        }
        self.clauses.log.borrow().conclusion
    }

    pub fn pin(&mut self, model: &Set) {
        self.bounds.pin(model, &self.variables, &mut self.clauses);
    }
}
