//! What the solver calls: it is told of each literal that a sum or a loop forces, and is given the
//! clause only when it asks why.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::ExternalPropagator;

use super::log::{Announced, Log, slot};
use super::loops::Loops;
use super::scales::Scales;

pub struct Propagators {
    pub loops: Option<Loops>,
    pub scales: Scales,
    /// By `slot`, whether it was a scale that last forced a literal.
    is_weighed: Vec<bool>,
    /// The clause that the solver is reading, backwards.
    clause: Vec<i32>,
    log: Rc<RefCell<Log>>,
}

impl Propagators {
    pub fn new(log: Rc<RefCell<Log>>) -> Propagators {
        Propagators {
            loops: None,
            scales: Scales::default(),
            is_weighed: Vec::new(),
            clause: Vec::new(),
            log,
        }
    }

    #[inline]
    pub fn assign(&mut self, literal: i32) {
        self.scales.assign(literal);
        if let Some(loops) = &mut self.loops {
            loops.assign(&[literal]);
        }
    }

    pub fn decide(&mut self) {
        self.scales.decide();
        if let Some(loops) = &mut self.loops {
            loops.decide();
        }
    }

    pub fn backtrack(&mut self, level: usize) {
        self.scales.backtrack(level);
        if let Some(loops) = &mut self.loops {
            loops.backtrack(level);
        }
    }

    pub fn next_forced(&mut self) -> Option<i32> {
        let weighed = self.scales.next_forced();
        let literal = weighed.or_else(|| self.loops.as_mut()?.next_forced())?;
        let length = self.is_weighed.len().max(slot(literal) + 1);
        self.is_weighed.resize(length, false);
        self.is_weighed[slot(literal)] = weighed.is_some();
        Some(literal)
    }

    /// Adds the literals of the clause that forced one of them, and returns its name.
    pub fn reason(&mut self, literal: i32, clause: &mut Vec<i32>) -> Vec<u32> {
        match &mut self.loops {
            Some(loops) if !self.is_weighed[slot(literal)] => loops.explain(literal, clause),
            _ => self.scales.explain(literal, clause),
        }
    }

    /// Readies that clause for CaDiCaL, and its name for the log.
    fn explain(&mut self, literal: i32) {
        let mut clause = std::mem::take(&mut self.clause);
        let name = self.reason(literal, &mut clause);
        self.clause = clause;
        self.clause.insert(0, 0);
        self.log.borrow_mut().announced = Some(Announced::Reason(name));
    }
}

impl ExternalPropagator for Propagators {
    fn are_reasons_forgettable(&mut self) -> bool {
        true
    }

    fn notify_assignment(&mut self, literals: &[i32]) {
        literals.iter().for_each(|&literal| self.assign(literal));
    }

    fn notify_new_decision_level(&mut self) {
        self.decide();
    }

    fn notify_backtrack(&mut self, level: usize) {
        self.backtrack(level);
    }

    fn cb_propagate(&mut self) -> i32 {
        self.next_forced().unwrap_or(0)
    }

    fn cb_add_reason_clause_lit(&mut self, propagated: i32) -> i32 {
        if self.clause.is_empty() {
            self.explain(propagated);
        }
        self.cb_add_external_clause_lit()
    }

    fn cb_check_found_model(&mut self, _model: &[i32]) -> bool {
        let Some(literal) = self.next_forced() else {
            return true;
        };
        self.explain(literal);
        false
    }

    fn cb_has_external_clause(&mut self, is_forgettable: &mut bool) -> bool {
        *is_forgettable = true;
        !self.clause.is_empty()
    }

    fn cb_add_external_clause_lit(&mut self) -> i32 {
        self.clause.pop().unwrap_or(0)
    }
}
