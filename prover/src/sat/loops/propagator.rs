//! What the solver calls: it is told of each unfounded atom, and given a loop formula only when it
//! asks why.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::ExternalPropagator;
use disputa_cert_format::internal::{clause, narrow};

use super::cycles::{Cycles, Node};
use super::sources::Sources;
use crate::sat::encoding::Variables;
use crate::sat::log::Log;

pub struct Loops {
    sources: Sources,
    observed: Vec<i32>,
    /// The last unfounded set, and how many of its nodes have been made false.
    unfounded: Rc<[u32]>,
    propagated: usize,
    /// For each node, the unfounded set that made it false.
    reasons: Vec<Rc<[u32]>>,
    /// The clause that the solver is reading, backwards.
    clause: Vec<i32>,
    log: Rc<RefCell<Log>>,
}

impl Loops {
    /// `None` if the completion is enough for these atoms.
    pub fn new(variables: &Variables, atoms: &[u32], log: &Rc<RefCell<Log>>) -> Option<Loops> {
        let cycles = Cycles::new(variables, atoms, &mut log.borrow_mut())?;
        let observed = cycles.observed();
        Some(Loops {
            reasons: vec![Rc::default(); cycles.nodes.len()],
            sources: Sources::new(cycles, *observed.last()?),
            observed,
            unfounded: Rc::default(),
            propagated: 0,
            clause: Vec::new(),
            log: log.clone(),
        })
    }

    /// The variables whose values it must be told.
    pub fn observed(&self) -> Vec<i32> {
        self.observed.clone()
    }

    /// A node that is unfounded and not yet false, with its reason set.
    fn next_unfounded(&mut self) -> Option<u32> {
        loop {
            while let Some(&node) = self.unfounded.get(self.propagated) {
                self.propagated += 1;
                if !self.sources.is_false(self.sources.node(node).literal) {
                    self.reasons[node as usize] = self.unfounded.clone();
                    return Some(node);
                }
            }
            self.unfounded = self.sources.unfounded_set()?.into();
            self.propagated = 0;
        }
    }

    /// Readies the loop formula of a node for the solver, and its name for the log.
    fn prepare(&mut self, node: u32) {
        let &Node {
            copy,
            atom,
            literal,
            ..
        } = self.sources.node(node);
        let reason = &self.reasons[node as usize];
        self.sources.add_external_bodies(reason, &mut self.clause);
        self.clause.push(-literal);
        self.clause.sort_unstable();
        self.clause.dedup();
        self.clause.insert(0, 0);
        let others = reason
            .iter()
            .filter(|&&member| member != node)
            .map(|&member| self.sources.node(member).atom);
        let head = [clause::LOOP, copy, narrow(reason.len()), atom];
        let name: Vec<u32> = head.into_iter().chain(others).collect();
        self.log.borrow_mut().announce(&name);
    }
}

impl ExternalPropagator for Loops {
    fn are_reasons_forgettable(&mut self) -> bool {
        true
    }

    fn notify_assignment(&mut self, literals: &[i32]) {
        self.sources.assign(literals);
    }

    fn notify_new_decision_level(&mut self) {
        self.sources.decide();
    }

    fn notify_backtrack(&mut self, level: usize) {
        if self.sources.backtrack(level) {
            self.propagated = self.unfounded.len();
        }
    }

    fn cb_propagate(&mut self) -> i32 {
        self.next_unfounded()
            .map_or(0, |node| -self.sources.node(node).literal)
    }

    fn cb_add_reason_clause_lit(&mut self, propagated: i32) -> i32 {
        if self.clause.is_empty() {
            self.prepare(self.sources.falsified_by(propagated));
        }
        self.cb_add_external_clause_lit()
    }

    fn cb_check_found_model(&mut self, _model: &[i32]) -> bool {
        let Some(node) = self.next_unfounded() else {
            return true;
        };
        self.prepare(node);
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
