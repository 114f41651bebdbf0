//! Every clause that the solver sees, with the name or the hints that justify it.

use std::collections::TryReserveError;

use cadical_sys::{ProofTracer, TerminateFlag};
use disputa_cert_format::internal::{clause::DERIVED, narrow};

use super::encoding::Lit;
use crate::error::Limit;
use crate::ground::NONE;
use crate::progress::Progress;

const MEGABYTE: u64 = 1_000_000;

/// Where a literal of the solver is in a table.
#[inline]
pub fn slot(literal: i32) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

/// Where a clause's literals start in `Log::data`. Its name or its hints follow them.
#[derive(Clone, Copy, Default)]
struct Record {
    start: usize,
    literals: u32,
    rest: u32,
    origin: Origin,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Origin {
    #[default]
    Learnt,
    /// It is given to the solver, under a name.
    Premise,
    /// It is given to the solver, with hints.
    Lemma,
}

/// What a name makes of a clause, and the part of it to keep.
fn given(name: &[u32]) -> (Origin, &[u32]) {
    match name {
        [DERIVED, hints @ ..] => (Origin::Lemma, hints),
        _ => (Origin::Premise, name),
    }
}

#[inline]
fn internal(literal: i32, variables: &[u32]) -> Lit {
    Lit::of(variables[literal.unsigned_abs() as usize - 1]).negated_if(literal < 0)
}

#[derive(Default)]
pub struct Log {
    /// The solver's number for each of the certificate's variables, or 0, and the other way round.
    externals: Vec<i32>,
    internals: Vec<u32>,
    /// By the solver's id.
    records: Vec<Record>,
    data: Vec<u32>,
    /// The name of the premise that the solver is about to report.
    name: Vec<u32>,
    /// The id of the latest clause that the solver was given, and of the one that its latest
    /// refutation ends in.
    pub given: usize,
    pub conclusion: usize,
    /// In megabytes. `None` where no proof is wanted, or none can be had any more.
    max_size: Option<u64>,
    /// Why a clause could not be kept. The solver is then told to stop.
    pub reached: Option<Limit>,
    pub stop: TerminateFlag,
    progress: Progress,
}

impl Log {
    pub fn new(max_size: Option<u64>, progress: Progress) -> Log {
        Log {
            max_size,
            progress,
            ..Log::default()
        }
    }

    /// The solver gets dense numbers, since most of the certificate's variables stand for nothing.
    #[inline]
    pub fn external(&mut self, literal: Lit) -> i32 {
        let variable = literal.variable() as usize;
        if self.externals.len() <= variable {
            self.externals.resize(variable + 1, 0);
        }
        if self.externals[variable] == 0 {
            self.internals.push(literal.variable());
            self.externals[variable] =
                i32::try_from(self.internals.len()).expect("a limit bounds the ground program");
        }
        if literal.0.is_multiple_of(2) {
            self.externals[variable]
        } else {
            -self.externals[variable]
        }
    }

    pub fn internal(&self, literal: i32) -> Lit {
        internal(literal, &self.internals)
    }

    /// Those that the solver has numbers for.
    pub fn variables(&self) -> &[u32] {
        &self.internals
    }

    /// The name `DERIVED` goes on with the hints of a clause that follows from earlier ones.
    pub fn announce(&mut self, name: &[u32]) {
        self.name.clear();
        self.name.extend_from_slice(name);
    }

    /// Makes room for a clause, so that to record it allocates nothing.
    fn reserve(&mut self, id: usize, words: usize, max_size: u64) -> Result<(), Limit> {
        let new_records = (id + 1).saturating_sub(self.records.len());
        let bytes = (self.records.len() + new_records) * size_of::<Record>()
            + (self.data.len() + words) * size_of::<u32>();
        // A hint has 32 bits.
        if bytes as u64 > max_size.saturating_mul(MEGABYTE) || id >= NONE as usize {
            return Err(Limit::Proof(max_size));
        }
        grow(&mut self.records, new_records, bytes)
            .and_then(|()| grow(&mut self.data, words, bytes))
            .map_err(|_| Limit::Memory(bytes as u64 / MEGABYTE))
    }

    /// Frees the clauses too, since the solver needs some memory to come to a stop.
    fn give_up(&mut self, limit: Limit) {
        self.reached = Some(limit);
        self.max_size = None;
        self.records = Vec::new();
        self.data = Vec::new();
        self.stop.terminate();
    }

    /// Says whether it is kept.
    #[inline]
    fn keep(
        &mut self,
        (id, origin): (usize, Origin),
        words: [usize; 2],
        write: impl FnOnce(&mut Log),
    ) -> bool {
        self.progress.count(id);
        let Some(max_size) = self.max_size else {
            return false;
        };
        if let Err(limit) = self.reserve(id, words[0] + words[1], max_size) {
            self.give_up(limit);
            return false;
        }
        if self.records.len() <= id {
            self.records.resize(id + 1, Record::default());
        }
        self.records[id] = Record {
            start: self.data.len(),
            literals: narrow(words[0]),
            rest: narrow(words[1]),
            origin,
        };
        write(self);
        true
    }

    /// A clause that CaDiCaL reports.
    fn record(&mut self, id: i64, clause: &[i32], hints: Option<&[i64]>) {
        let (origin, rest) = match hints {
            Some(hints) => (Origin::Learnt, hints.len()),
            None => {
                let (origin, rest) = given(&self.name);
                (origin, rest.len())
            }
        };
        self.keep((id as usize, origin), [clause.len(), rest], |log| {
            let literals = clause.iter().map(|&own| internal(own, &log.internals).0);
            log.data.extend(literals);
            match hints {
                Some(hints) => log
                    .data
                    .extend(hints.iter().map(|&own| narrow(own as usize))),
                None => {
                    log.data.extend_from_slice(given(&log.name).1);
                    log.name.clear();
                }
            }
        });
    }

    fn append(&mut self, origin: Origin, literals: &[Lit], rest: &[u32]) -> Option<u32> {
        let id = self.count();
        let is_kept = self.keep((id, origin), [literals.len(), rest.len()], |log| {
            log.data.extend(literals.iter().map(|literal| literal.0));
            log.data.extend_from_slice(rest);
        });
        is_kept.then_some(id as u32)
    }

    /// Records a clause under the next id, unless the log is full. CaDiCaL may report none after it.
    pub fn give(&mut self, name: &[u32], literals: &[Lit]) -> Option<u32> {
        let (origin, rest) = given(name);
        self.append(origin, literals, rest)
    }

    /// The same for one that the sweep has learnt.
    pub fn derive(&mut self, literals: &[Lit], hints: &[u32]) -> Option<u32> {
        self.append(Origin::Learnt, literals, hints)
    }

    /// One more than the last id.
    pub fn count(&self) -> usize {
        self.records.len()
    }

    pub fn is_derived(&self, id: usize) -> bool {
        self.records[id].origin != Origin::Premise
    }

    pub fn is_given(&self, id: usize) -> bool {
        self.records[id].origin != Origin::Learnt
    }

    #[inline]
    pub fn literals(&self, id: usize) -> &[u32] {
        let Record {
            start, literals, ..
        } = self.records[id];
        &self.data[start..][..literals as usize]
    }

    /// A derived clause's hints, or a premise's name.
    pub fn rest(&self, id: usize) -> &[u32] {
        let Record {
            start,
            literals,
            rest,
            ..
        } = self.records[id];
        &self.data[start + literals as usize..][..rest as usize]
    }

    /// Drops the hints that propagate nothing, and those after the conflict. The checker accepts no
    /// others.
    pub fn tidy(&mut self, id: usize, falsified: &mut [bool], trail: &mut Vec<u32>) {
        trail.extend_from_slice(self.literals(id));
        for &literal in &*trail {
            falsified[literal as usize] = true;
        }
        let first = self.records[id].start + self.records[id].literals as usize;
        let mut kept = 0;
        for position in 0..self.records[id].rest as usize {
            let hint = self.data[first + position];
            let unit = self
                .literals(hint as usize)
                .iter()
                .copied()
                .find(|&literal| !falsified[literal as usize]);
            if unit.is_none_or(|unit| !falsified[unit as usize ^ 1]) {
                self.data[first + kept] = hint;
                kept += 1;
                let Some(unit) = unit else { break };
                falsified[unit as usize ^ 1] = true;
                trail.push(unit ^ 1);
            }
        }
        self.records[id].rest = narrow(kept);
        for literal in trail.drain(..) {
            falsified[literal as usize] = false;
        }
    }
}

/// The solver aborts if it is refused memory. So the log grows by little, and only if as much again
/// as it has is left over.
fn grow<T>(items: &mut Vec<T>, more: usize, log_size: usize) -> Result<(), TryReserveError> {
    if items.capacity() - items.len() < more {
        items.try_reserve_exact(more + items.len() / 4 + 1024)?;
        let mut spare = Vec::<u8>::new();
        spare.try_reserve_exact(log_size)?;
        std::hint::black_box(spare);
    }
    Ok(())
}

/// Deletions and restorations are ignored: a clause once given or derived stays true.
impl ProofTracer for Log {
    fn add_original_clause(&mut self, id: i64, _redundant: bool, clause: &[i32], restored: bool) {
        if !restored {
            self.given = id as usize;
            self.record(id, clause, None);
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
        self.record(id, clause, Some(antecedents));
    }

    fn add_assumption_clause(&mut self, id: i64, clause: &[i32], antecedents: &[i64]) {
        self.record(id, clause, Some(antecedents));
    }

    fn conclude_unsat(&mut self, _kind: i32, clause_ids: &[i64]) {
        self.conclusion = clause_ids[clause_ids.len() - 1] as usize;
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
