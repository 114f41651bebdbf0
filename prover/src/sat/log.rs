//! Every clause that a solver sees, with the name or the hints that justify it.

use std::collections::TryReserveError;

use cadical_sys::TerminateFlag;
use disputa_cert_format::internal::narrow;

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
#[derive(Clone, Copy)]
struct Record {
    start: usize,
    literals: u32,
    rest: u32,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// It is given to the solvers, under a name.
    Premise,
    /// It is given to them, with hints.
    Lemma,
    /// A propagator gave it, under a name.
    Reason,
    Learnt,
}

/// The clause that CaDiCaL is being given, and so will report.
pub enum Announced {
    /// The log has it, under this id.
    Known(u32),
    /// A propagator's, with this name.
    Reason(Vec<u32>),
}

#[derive(Default)]
pub struct Log {
    /// The solver's number for each of the certificate's variables, or 0, and the other way round.
    externals: Vec<i32>,
    internals: Vec<u32>,
    /// By id.
    records: Vec<Record>,
    data: Vec<u32>,
    pub announced: Option<Announced>,
    /// The id of the clause that the latest refutation ends in.
    pub conclusion: usize,
    /// In megabytes. `None` where no proof is wanted, so that only the given clauses are kept.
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

    #[inline]
    pub fn internal(&self, literal: i32) -> Lit {
        Lit::of(self.internals[literal.unsigned_abs() as usize - 1]).negated_if(literal < 0)
    }

    /// Those that the solver has numbers for.
    pub fn variables(&self) -> &[u32] {
        &self.internals
    }

    /// In bytes.
    fn size(&self) -> usize {
        size_of_val(&self.records[..]) + size_of_val(&self.data[..])
    }

    /// Makes room for a clause, so that to record it allocates nothing.
    fn reserve(&mut self, words: usize) -> Result<(), Limit> {
        let (id, max_size) = (self.count(), self.max_size.unwrap_or(u64::MAX));
        let bytes = self.size() + size_of::<Record>() + words * size_of::<u32>();
        self.progress.count(id)?;
        // A hint has 32 bits.
        if bytes as u64 > max_size.saturating_mul(MEGABYTE) || id >= NONE as usize {
            return Err(Limit::Proof(max_size));
        }
        grow(&mut self.records, 1, bytes)
            .and_then(|()| grow(&mut self.data, words, bytes))
            .map_err(|_| Limit::Memory(bytes as u64 / MEGABYTE))
    }

    /// Frees the clauses too, since the solver needs some memory to come to a stop.
    fn give_up(&mut self, limit: Limit) {
        self.reached = Some(limit);
        self.records = Vec::new();
        self.data = Vec::new();
        self.stop.terminate();
    }

    /// For a list that goes with the log. If there is no memory for it, the log gives up.
    pub fn make_room(&mut self, list: &mut Vec<u32>, length: usize) -> bool {
        let has_room = grow(list, length - list.len(), 0).is_ok();
        if !has_room {
            self.give_up(Limit::Memory(self.size() as u64 / MEGABYTE));
        }
        has_room
    }

    pub fn keeps_proof(&self) -> bool {
        self.max_size.is_some() && self.reached.is_none()
    }

    /// `rest` is the clause's name, or its hints. Returns its id, unless the log is full.
    pub fn add(&mut self, origin: Origin, literals: &[Lit], rest: &[u32]) -> Option<u32> {
        if self.reached.is_some() {
            return None;
        }
        if let Err(limit) = self.reserve(literals.len() + rest.len()) {
            self.give_up(limit);
            return None;
        }
        self.records.push(Record {
            start: self.data.len(),
            literals: narrow(literals.len()),
            rest: narrow(rest.len()),
            origin,
        });
        self.data.extend(literals.iter().map(|literal| literal.0));
        self.data.extend_from_slice(rest);
        Some(self.count() as u32 - 1)
    }

    /// One more than the last id.
    pub fn count(&self) -> usize {
        self.records.len()
    }

    pub fn is_derived(&self, id: usize) -> bool {
        matches!(self.records[id].origin, Origin::Lemma | Origin::Learnt)
    }

    pub fn is_given(&self, id: usize) -> bool {
        matches!(self.records[id].origin, Origin::Premise | Origin::Lemma)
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
