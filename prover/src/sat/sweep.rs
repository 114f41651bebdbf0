//! A small solver of our own, which lists models for as long as they come easily.
//!
//! CaDiCaL starts afresh for each model, and must watch a clause against each that it has found. This
//! one takes back only its latest decision, and holds the opposite for as long as the earlier ones
//! stand, as in Gebser, Kaufmann, Neumann and Schaub, *Conflict-Driven Answer Set Enumeration*. So the
//! clause against a model is used once, to derive the reason for that opposite.

mod analysis;
mod order;
mod reasons;
mod trail;
mod watches;

use std::cmp::Reverse;

use disputa_cert_format::internal::narrow;

use self::analysis::{Aim, Analysis};
use self::order::Order;
pub use self::reasons::Reasons;
use self::reasons::Stopped;
use self::trail::{Reason, Trail};
use self::watches::Watches;
use super::encoding::Lit;
use super::log::Log;

/// The search restarts after so many conflicts times the next of 1, 1, 2, 1, 1, 2, 4 and so on.
const RESTART: u64 = 100;
/// So many learnt clauses are kept at first, and a tenth more after each time that some go.
const LOOSE: usize = 2_000;

/// Work is counted in values that are taken back. A conflict counts as so many.
pub const CONFLICT: u64 = 1_500;

pub enum End {
    Model,
    NoModel,
    /// A limit was reached.
    Unknown,
}

pub struct Sweep {
    trail: Trail,
    watches: Watches,
    order: Order,
    analysis: Analysis,
    /// How many variables are in use.
    variables: usize,
    /// It is assumed, and each clause against a model has its negation.
    selector: Lit,
    /// The search goes back below this level only when it has no model left.
    floor: u32,
    /// How much of the log is read, and how much of the trail the propagators know.
    read: usize,
    told: usize,
    /// Given clauses that are not watched yet.
    waiting: Vec<u32>,
    /// The conflicts since the last model or restart, and the state of Luby's sequence.
    conflicts: u64,
    luby: (u64, u64),
    most_loose: usize,
    /// The work that it may still do.
    pub credit: u64,
    clause: Vec<Lit>,
}

impl Sweep {
    /// `assumed` ends in the goal's selector. `start` is a model, with a literal for each variable that
    /// is in use. `[program, all]` count the program's variables, and all that there are.
    pub fn new(
        assumed: &[Lit],
        start: &[Lit],
        [program, all]: [u32; 2],
        mut reasons: Reasons,
    ) -> Sweep {
        // They get one level more than the trail has, so that all that they are told can be undone.
        reasons.propagators.iter_mut().for_each(|own| own.decide());
        let log = reasons.log;
        let all = all as usize;
        let mut trail = Trail::new(all);
        for &literal in assumed {
            trail.assign(literal, Reason::None);
        }
        // The propagators have been told of the units that CaDiCaL learnt.
        let is_needed = |&id: &usize| log.is_given(id) || log.literals(id).len() <= 1;
        let needed = (0..log.count()).rev().filter(is_needed);
        Sweep {
            trail,
            watches: Watches::new(all),
            order: Order::new(all, program as usize, start),
            analysis: Analysis::new(all, assumed),
            variables: start.len(),
            selector: assumed[assumed.len() - 1],
            floor: 0,
            read: log.count(),
            told: 0,
            waiting: needed.map(narrow).collect(),
            conflicts: 0,
            luby: (1, 1),
            most_loose: LOOSE,
            credit: 0,
            clause: Vec::new(),
        }
    }

    /// In the model that was found last.
    #[inline]
    pub fn holds(&self, literal: Lit) -> bool {
        self.trail.holds(literal)
    }

    /// Goes on to the next model, for at most so many conflicts. The log must have gained a clause
    /// against the last one.
    pub fn run(&mut self, mut reasons: Reasons, most: Option<i32>) -> End {
        let end = self.search(&mut reasons, most.map_or(u64::MAX, |most| most as u64));
        self.read = reasons.log.count();
        end.unwrap_or(End::NoModel)
    }

    fn search(&mut self, reasons: &mut Reasons, mut most: u64) -> Result<End, Stopped> {
        if let Some(against) = self.read_news(reasons.log)
            && !self.close(against, reasons)?
        {
            return Ok(End::NoModel);
        }
        loop {
            if let Some(conflict) = self.propagate(reasons)? {
                if !self.resolve(conflict, reasons)? {
                    return Ok(End::NoModel);
                }
                most -= 1;
                self.credit = self.credit.saturating_sub(CONFLICT);
                if most == 0 || self.credit == 0 {
                    return Ok(End::Unknown);
                }
            } else if self.trail.literals().len() == self.variables {
                self.conflicts = 0;
                return Ok(End::Model);
            } else {
                let next = self.order.next(&self.trail).expect("some variable is open");
                reasons.propagators.iter_mut().for_each(|own| own.decide());
                self.trail.decide(next);
            }
        }
    }

    /// Returns the clause against the last model, if it need not be watched. It must be where another
    /// new clause shows that the solver had a bound wrong, and so could come to the model again.
    fn read_news(&mut self, log: &Log) -> Option<u32> {
        self.waiting.extend((self.read..log.count()).map(narrow));
        let is_false = |&id: &u32| {
            let mut literals = log.literals(id as usize).iter();
            literals.all(|&own| self.trail.holds(!Lit(own)))
        };
        let (last, others) = self.waiting.split_last()?;
        let is_against = log.literals(*last as usize).first() == Some(&(!self.selector).0);
        let is_spare = self.trail.literals().len() == self.variables
            && is_against
            && is_false(last)
            && !others.iter().any(is_false);
        is_spare.then(|| self.waiting.pop())?
    }

    /// Returns a clause that is false, if it comes to one.
    fn propagate(&mut self, reasons: &mut Reasons) -> Result<Option<u32>, Stopped> {
        while let Some(&id) = self.waiting.last() {
            if !self.watch(id, reasons.log) {
                return Ok(Some(id));
            }
            self.waiting.pop();
        }
        loop {
            let conflict = self.watches.propagate(&mut self.trail);
            let (None, Some(propagators)) = (conflict, &mut reasons.propagators) else {
                return Ok(conflict);
            };
            for &literal in &self.trail.literals()[self.told..] {
                propagators.assign(reasons.log.external(literal));
            }
            self.told = self.trail.literals().len();
            let Some(forced) = propagators.next_forced() else {
                return Ok(None);
            };
            let forced = reasons.log.internal(forced);
            if self.trail.holds(!forced) {
                return reasons.explain(forced).map(Some);
            }
            self.trail.assign(forced, Reason::Forced);
        }
    }

    /// Watches a given clause, unless it is false.
    fn watch(&mut self, id: u32, log: &Log) -> bool {
        let Sweep { trail, clause, .. } = self;
        let is_fact = |literal| trail.holds(literal) && trail.cause(literal).level == 0;
        let literals = log.literals(id as usize).iter().map(|&own| Lit(own));
        if literals.clone().any(is_fact) {
            return true;
        }
        clause.clear();
        clause.extend(literals.filter(|&own| !is_fact(!own)));
        let lateness = |own: Lit| match trail.holds(!own) {
            true => trail.cause(own).level,
            false => u32::MAX,
        };
        clause.sort_unstable_by_key(|&own| (Reverse(lateness(own)), own));
        clause.dedup();
        if clause.first().is_none_or(|&first| trail.holds(!first)) {
            return false;
        }
        self.add_clause(id, 0);
        true
    }

    /// Watches the clause in hand, whose first literal is not false and whose second became so last.
    fn add_clause(&mut self, id: u32, glue: u32) {
        if self.clause.len() == 1 {
            self.clause.push(!self.selector);
        }
        self.watches.add(id, &self.clause, glue);
        if self.trail.is_open(self.clause[0]) && self.trail.holds(!self.clause[1]) {
            self.trail.assign(self.clause[0], Reason::Clause(id));
        }
    }

    fn backtrack(&mut self, level: u32, reasons: &mut Reasons) {
        let undone = self.trail.literals().len() - self.trail.length_at(level);
        self.credit = self.credit.saturating_sub(undone as u64);
        self.trail.backtrack(level, |own| self.order.reopen(own));
        self.watches.backtrack(&self.trail);
        self.told = self.told.min(self.trail.literals().len());
        if let Some(propagators) = &mut reasons.propagators {
            propagators.backtrack(level as usize + 1);
        }
    }

    /// The level at which a clause became false.
    fn level_of(&self, clause: u32, log: &Log) -> u32 {
        let literals = log.literals(clause as usize).iter();
        let levels = literals.map(|&own| self.trail.cause(Lit(own)).level);
        levels.max().unwrap_or(0)
    }

    /// Takes the opposite of the last decision that a false clause rests on, for good. If it rests on
    /// none, that concludes the proof, and the result is false.
    fn close(&mut self, mut conflict: u32, reasons: &mut Reasons) -> Result<bool, Stopped> {
        loop {
            let level = self.level_of(conflict, reasons.log);
            self.backtrack(level, reasons);
            let (derived, opposite) =
                self.analysis
                    .derive(conflict, Aim::Decision, &mut self.trail, reasons)?;
            if level == 0 {
                reasons.log.conclusion = derived as usize;
                return Ok(false);
            }
            if let Some(opposite) = opposite {
                self.floor = level - 1;
                self.backtrack(self.floor, reasons);
                self.trail.assign(opposite, Reason::Clause(derived));
                return Ok(true);
            }
            conflict = derived;
        }
    }

    /// Learns from a false clause. Says whether there may be a model left.
    fn resolve(&mut self, conflict: u32, reasons: &mut Reasons) -> Result<bool, Stopped> {
        let level = self.level_of(conflict, reasons.log);
        if level <= self.floor {
            return self.close(conflict, reasons);
        }
        self.backtrack(level, reasons);
        let (learnt, cut) = self
            .analysis
            .derive(conflict, Aim::Cut, &mut self.trail, reasons)?;
        self.order.bump(self.analysis.involved());
        let Sweep { trail, clause, .. } = self;
        let level = |&literal: &Lit| trail.cause(literal).level;
        clause.clear();
        clause.extend(cut.iter().chain(self.analysis.lower()));
        clause.sort_unstable_by_key(|own| (Reverse(level(own)), *own));
        let glue = clause.chunk_by(|one, other| level(one) == level(other));
        let (glue, unit_at) = (narrow(glue.count()), clause.get(1).map_or(0, level));
        self.backtrack(unit_at.max(self.floor), reasons);
        self.add_clause(learnt, glue);
        self.refresh(reasons);
        Ok(true)
    }

    /// Counts a conflict, and now and then restarts or forgets.
    fn refresh(&mut self, reasons: &mut Reasons) {
        self.conflicts += 1;
        let (count, length) = self.luby;
        if self.conflicts >= RESTART * length {
            self.conflicts = 0;
            self.luby = match count & count.wrapping_neg() == length {
                true => (count + 1, 1),
                false => (count, 2 * length),
            };
            self.backtrack(self.floor, reasons);
        }
        if self.watches.loose() > self.most_loose {
            self.watches.forget();
            self.most_loose += self.most_loose / 10;
        }
    }
}
