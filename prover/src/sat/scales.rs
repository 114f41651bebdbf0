//! Sums during the search. A *scale* holds one demand, and forces each term that it cannot do
//! without. It gives the clause that says so only when it is asked why.

use std::cmp::Reverse;

use disputa_cert_format::internal::narrow;

use super::encoding::Lit;
use super::log::{Log, slot};
use super::sums::{Demand, forced};
use crate::ground::NONE;

#[derive(Clone, Copy)]
pub struct ScaleId(u32);

#[derive(Clone, Copy)]
struct Weight {
    literal: i32,
    /// Its position in the demand.
    position: u32,
    weight: u64,
}

struct Scale {
    guard: i32,
    name: Lit,
    /// The heaviest first.
    terms: Vec<Weight>,
    /// What it can do without: at first, and now.
    full_slack: i128,
    slack: i128,
    /// The terms that are false, in the order of the trail.
    lost: Vec<u32>,
    /// The terms before this one have values.
    cursor: usize,
    is_dirty: bool,
}

/// A scale, and one of its terms or `NONE` for its guard.
#[derive(Clone, Copy, Default)]
struct Use {
    scale: u32,
    term: u32,
}

/// What the solver's literal with some `slot` is to the scales.
#[derive(Clone, Default)]
struct Entry {
    /// Its place on the trail, from 1, or 0 if it does not hold.
    place: u32,
    /// The terms that it makes false, and the guards that it makes true.
    uses: Vec<Use>,
    /// What last forced it, and how many terms of that scale were false then.
    cause: (Use, u32),
}

#[derive(Default)]
pub struct Scales {
    scales: Vec<Scale>,
    entries: Vec<Entry>,
    trail: Vec<i32>,
    /// For each decision, the lengths of the trail and of `moves` before it.
    levels: Vec<(usize, usize)>,
    /// Each cursor that has moved, and where it was.
    moves: Vec<(u32, usize)>,
    /// The scales that may have something to force.
    dirty: Vec<u32>,
}

impl Scales {
    pub fn add(&mut self, demand: &Demand, log: &mut Log) -> ScaleId {
        let number = narrow(self.scales.len());
        let weight = |(&(literal, weight), position)| Weight {
            literal: log.external(literal),
            position,
            weight,
        };
        let mut terms: Vec<Weight> = demand.terms.iter().zip(0..).map(weight).collect();
        terms.sort_by_key(|term| Reverse(term.weight));
        let guard = log.external(demand.guard);
        self.entry(guard).uses.push(Use {
            scale: number,
            term: NONE,
        });
        for (own, term) in terms.iter().zip(0..) {
            self.entry(-own.literal).uses.push(Use {
                scale: number,
                term,
            });
        }
        let place = |&term: &u32| self.entries[slot(-terms[term as usize].literal)].place;
        let mut lost: Vec<u32> = (0..narrow(terms.len()))
            .filter(|term| place(term) != 0)
            .collect();
        lost.sort_by_key(place);
        let gone: i128 = lost
            .iter()
            .map(|&term| i128::from(terms[term as usize].weight))
            .sum();
        self.scales.push(Scale {
            guard,
            name: demand.guard,
            terms,
            full_slack: demand.slack(),
            slack: demand.slack() - gone,
            lost,
            cursor: 0,
            is_dirty: true,
        });
        self.dirty.push(number);
        ScaleId(number)
    }

    pub fn remove(&mut self, ScaleId(number): ScaleId) {
        let scale = &mut self.scales[number as usize];
        scale.lost = Vec::new();
        let terms = std::mem::take(&mut scale.terms);
        for literal in terms.iter().map(|term| -term.literal).chain([scale.guard]) {
            self.entries[slot(literal)]
                .uses
                .retain(|own| own.scale != number);
        }
        self.dirty.retain(|&own| own != number);
    }

    /// The table grows to hold both signs.
    fn entry(&mut self, literal: i32) -> &mut Entry {
        let length = self.entries.len().max(slot(-literal.abs()) + 1);
        self.entries.resize_with(length, Entry::default);
        &mut self.entries[slot(literal)]
    }

    #[inline]
    fn holds(&self, literal: i32) -> bool {
        self.entries[slot(literal)].place != 0
    }

    /// It notes even those that no scale has, since a later one may.
    #[inline]
    pub fn assign(&mut self, literal: i32) {
        if slot(literal) >= self.entries.len() {
            self.entry(literal);
        }
        let entry = &mut self.entries[slot(literal)];
        if entry.place != 0 {
            return;
        }
        self.trail.push(literal);
        entry.place = narrow(self.trail.len());
        for &Use {
            scale: number,
            term,
        } in &entry.uses
        {
            let scale = &mut self.scales[number as usize];
            if term != NONE {
                scale.slack -= i128::from(scale.terms[term as usize].weight);
                scale.lost.push(term);
            }
            let heaviest = scale.terms.get(scale.cursor).map_or(0, |term| term.weight);
            if scale.slack < heaviest.into() && !std::mem::replace(&mut scale.is_dirty, true) {
                self.dirty.push(number);
            }
        }
    }

    pub fn decide(&mut self) {
        self.levels.push((self.trail.len(), self.moves.len()));
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(&(kept, moves)) = self.levels.get(level) else {
            return;
        };
        self.levels.truncate(level);
        for literal in self.trail.drain(kept..) {
            let entry = &mut self.entries[slot(literal)];
            entry.place = 0;
            for own in entry.uses.iter().filter(|own| own.term != NONE) {
                let scale = &mut self.scales[own.scale as usize];
                scale.slack += i128::from(scale.terms[own.term as usize].weight);
                scale.lost.pop();
            }
        }
        for (number, cursor) in self.moves.drain(moves..).rev() {
            self.scales[number as usize].cursor = cursor;
        }
    }

    /// A literal that must hold, and does not yet.
    pub fn next_forced(&mut self) -> Option<i32> {
        loop {
            // It stays dirty until it has nothing left to force, in case the solver backtracks.
            let &number = self.dirty.last()?;
            if let Some((literal, term)) = self.forced_by(number) {
                let lost = narrow(self.scales[number as usize].lost.len());
                self.entries[slot(literal)].cause = (
                    Use {
                        scale: number,
                        term,
                    },
                    lost,
                );
                return Some(literal);
            }
            self.scales[number as usize].is_dirty = false;
            self.dirty.pop();
        }
    }

    fn forced_by(&mut self, number: u32) -> Option<(i32, u32)> {
        let scale = &self.scales[number as usize];
        if scale.slack < 0 {
            return (!self.holds(-scale.guard)).then_some((-scale.guard, NONE));
        }
        if !self.holds(scale.guard) {
            return None;
        }
        let is_needed = |term: &&Weight| i128::from(term.weight) > scale.slack;
        let has_value = |term: &&Weight| self.holds(term.literal) || self.holds(-term.literal);
        let rest = scale.terms[scale.cursor..].iter().take_while(is_needed);
        let cursor = scale.cursor + rest.take_while(has_value).count();
        let next = scale.terms.get(cursor).filter(is_needed);
        let forced = next.map(|term| (term.literal, narrow(cursor)));
        if cursor != scale.cursor {
            self.moves.push((number, scale.cursor));
            self.scales[number as usize].cursor = cursor;
        }
        forced
    }

    /// Adds the clause that forced a literal, and returns its name.
    pub fn explain(&self, literal: i32, clause: &mut Vec<i32>) -> Vec<u32> {
        let (Use { scale, term }, lost) = self.entries[slot(literal)].cause;
        let scale = &self.scales[scale as usize];
        let own = |term: u32| scale.terms[term as usize];
        // What is false for good costs the solver nothing, and the heaviest make the shortest clause.
        let root = self
            .levels
            .first()
            .map_or(self.trail.len(), |&(length, _)| length);
        let mut lost = scale.lost[..lost as usize].to_vec();
        let settled = lost
            .partition_point(|&term| self.entries[slot(-own(term).literal)].place as usize <= root);
        lost[settled..].sort_by_key(|&term| Reverse(own(term).weight));
        let mut slack = scale.full_slack;
        let mut positions = Vec::new();
        for term in (term != NONE)
            .then_some(term)
            .into_iter()
            .chain(lost)
            .map(own)
        {
            if slack < 0 {
                break;
            }
            slack -= i128::from(term.weight);
            positions.push(term.position);
            clause.push(term.literal);
        }
        clause.push(-scale.guard);
        clause.sort_unstable();
        clause.dedup();
        positions.sort_unstable();
        forced(scale.name, &positions)
    }
}
