//! Puts into the log the clauses that CaDiCaL reports, under ids of its own.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::ProofTracer;

use super::encoding::Lit;
use super::log::{Announced, Log, Origin};

pub struct Tracer {
    log: Rc<RefCell<Log>>,
    /// For each of CaDiCaL's ids, the one in the log.
    ids: Vec<u32>,
    /// Room to work in.
    literals: Vec<Lit>,
    hints: Vec<u32>,
}

impl Tracer {
    pub fn new(log: Rc<RefCell<Log>>) -> Tracer {
        Tracer {
            log,
            ids: Vec::new(),
            literals: Vec::new(),
            hints: Vec::new(),
        }
    }

    fn report(&mut self, own: i64, clause: &[i32], hints: Option<&[i64]>) {
        let log = &mut *self.log.borrow_mut();
        if !log.keeps_proof() {
            return;
        }
        self.literals.clear();
        self.literals
            .extend(clause.iter().map(|&own| log.internal(own)));
        let id = match hints {
            Some(hints) => {
                self.hints.clear();
                self.hints
                    .extend(hints.iter().map(|&own| self.ids[own as usize]));
                log.add(Origin::Learnt, &self.literals, &self.hints)
            }
            None => match log
                .announced
                .take()
                .expect("CaDiCaL takes a clause only from us")
            {
                Announced::Known(id) => Some(id),
                Announced::Reason(name) => log.add(Origin::Reason, &self.literals, &name),
            },
        };
        let length = self.ids.len().max(own as usize + 1);
        if let Some(id) = id
            && log.make_room(&mut self.ids, length)
        {
            self.ids.resize(length, 0);
            self.ids[own as usize] = id;
        }
    }
}

/// Deletions and restorations are ignored: a clause once given or derived stays true.
impl ProofTracer for Tracer {
    fn add_original_clause(&mut self, id: i64, _redundant: bool, clause: &[i32], restored: bool) {
        if !restored {
            self.report(id, clause, None);
        }
    }

    fn add_derived_clause(
        &mut self,
        id: i64,
        _redundant: bool,
        _witness: i32,
        clause: &[i32],
        antecedents: &[i64],
    ) {
        self.report(id, clause, Some(antecedents));
    }

    fn add_assumption_clause(&mut self, id: i64, clause: &[i32], antecedents: &[i64]) {
        self.report(id, clause, Some(antecedents));
    }

    fn conclude_unsat(&mut self, _kind: i32, clause_ids: &[i64]) {
        let last = clause_ids[clause_ids.len() - 1] as usize;
        self.log.borrow_mut().conclusion = self.ids.get(last).map_or(0, |&id| id as usize);
    }

    fn delete_clause(&mut self, _id: i64, _redundant: bool, _clause: &[i32]) {}
    fn weaken_minus(&mut self, _id: i64, _clause: &[i32]) {}
    fn strengthen(&mut self, _id: i64) {}
    fn finalize_clause(&mut self, _id: i64, _clause: &[i32]) {}
    fn add_assumption(&mut self, _literal: i32) {}
    fn add_constraint(&mut self, _clause: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn conclude_sat(&mut self, _kind: i32, _model: &[i32]) {}
    fn conclude_unknown(&mut self, _trail: &[i32]) {}
}
