//! The clauses that CaDiCaL reports, under ids of its own.

use cadical_sys::ProofTracer;

use super::{Log, MEGABYTE, Origin, grow};
use crate::error::Limit;

#[derive(Default)]
pub struct Reports {
    /// For each of its ids, the one in the log.
    ids: Vec<u32>,
    /// What it is about to report: a clause that the log has, or else a reason with this name.
    known: Option<u32>,
    name: Vec<u32>,
}

impl Reports {
    pub fn expect_known(&mut self, id: u32) {
        self.known = Some(id);
    }

    pub fn expect_reason(&mut self, name: Vec<u32>) {
        (self.known, self.name) = (None, name);
    }
}

impl Log {
    fn report(&mut self, own: i64, clause: &[i32], hints: Option<&[i64]>) {
        let known = self.reports.known.take_if(|_| hints.is_none());
        if self.max_size.is_none() || self.reached.is_some() {
            return;
        }
        let Some(id) = known.or_else(|| self.record(clause, hints)) else {
            return;
        };
        let (ids, own) = (&mut self.reports.ids, own as usize);
        let length = ids.len().max(own + 1);
        if grow(ids, length - ids.len(), 0).is_err() {
            return self.give_up(Limit::Memory(self.size() as u64 / MEGABYTE));
        }
        ids.resize(length, 0);
        ids[own] = id;
    }

    fn record(&mut self, clause: &[i32], hints: Option<&[i64]>) -> Option<u32> {
        let (origin, rest) = match hints {
            Some(hints) => (Origin::Learnt, hints.len()),
            None => (Origin::Reason, self.reports.name.len()),
        };
        self.keep(origin, [clause.len(), rest], |log| {
            for &literal in clause {
                log.data.push(log.internal(literal).0);
            }
            let Reports { ids, name, .. } = &mut log.reports;
            match hints {
                Some(hints) => log.data.extend(hints.iter().map(|&own| ids[own as usize])),
                None => log.data.append(name),
            }
        })
    }
}

/// Deletions and restorations are ignored: a clause once given or derived stays true.
impl ProofTracer for Log {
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
        self.conclusion = self.reports.ids.get(last).map_or(0, |&id| id as usize);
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
