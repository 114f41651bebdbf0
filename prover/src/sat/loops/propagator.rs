//! The atoms that are unfounded as the search stands, and the loop formula of each.

use std::rc::Rc;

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
}

impl Loops {
    /// `None` if the completion is enough for these atoms.
    pub fn new(variables: &Variables, atoms: &[u32], log: &mut Log) -> Option<Loops> {
        let cycles = Cycles::new(variables, atoms, log)?;
        let observed = cycles.observed();
        Some(Loops {
            reasons: vec![Rc::default(); cycles.nodes.len()],
            sources: Sources::new(cycles, *observed.last()?),
            observed,
            unfounded: Rc::default(),
            propagated: 0,
        })
    }

    /// The variables whose values it must be told.
    pub fn observed(&self) -> Vec<i32> {
        self.observed.clone()
    }

    #[inline]
    pub fn assign(&mut self, literals: &[i32]) {
        self.sources.assign(literals);
    }

    pub fn decide(&mut self) {
        self.sources.decide();
    }

    pub fn backtrack(&mut self, level: usize) {
        if self.sources.backtrack(level) {
            self.propagated = self.unfounded.len();
        }
    }

    /// The negation of an atom that is unfounded and not yet false.
    pub fn next_forced(&mut self) -> Option<i32> {
        loop {
            while let Some(&node) = self.unfounded.get(self.propagated) {
                self.propagated += 1;
                let literal = self.sources.node(node).literal;
                if !self.sources.is_false(literal) {
                    self.reasons[node as usize] = self.unfounded.clone();
                    return Some(-literal);
                }
            }
            self.unfounded = self.sources.unfounded_set()?.into();
            self.propagated = 0;
        }
    }

    /// Adds the loop formula that forced a literal, and returns its name.
    pub fn explain(&mut self, literal: i32, clause: &mut Vec<i32>) -> Vec<u32> {
        let node = self.sources.falsified_by(literal);
        let &Node { copy, atom, .. } = self.sources.node(node);
        let reason = &self.reasons[node as usize];
        self.sources.add_external_bodies(reason, clause);
        clause.push(literal);
        clause.sort_unstable();
        clause.dedup();
        let others = reason
            .iter()
            .filter(|&&member| member != node)
            .map(|&member| self.sources.node(member).atom);
        let head = [clause::LOOP, copy, narrow(reason.len()), atom];
        head.into_iter().chain(others).collect()
    }
}
