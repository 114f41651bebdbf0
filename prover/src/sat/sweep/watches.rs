//! Unit propagation, by two watched literals in each clause.

use std::cmp::Reverse;

use disputa_cert_format::internal::narrow;

use super::trail::{Reason, Trail};
use crate::sat::encoding::Lit;

/// A learnt clause over so few levels is kept for good.
const TIGHT: u32 = 2;

struct Long {
    id: u32,
    /// Over how many levels it was learnt, or 0 if it was given.
    glue: u32,
    /// The first two are watched. There are none once it is forgotten.
    literals: Box<[Lit]>,
}

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause.
    other: Lit,
    /// The id of a clause of two literals, or the number of a long one.
    clause: u32,
}

/// The clauses to visit when some literal becomes false.
#[derive(Clone, Default)]
struct Watchers {
    pairs: Vec<Watch>,
    longs: Vec<Watch>,
}

pub struct Watches {
    watchers: Vec<Watchers>,
    longs: Vec<Long>,
    /// The numbers of those that may be forgotten.
    loose: Vec<u32>,
    /// How much of the trail is propagated.
    done: usize,
}

impl Watches {
    pub fn new(variables: usize) -> Watches {
        Watches {
            watchers: vec![Watchers::default(); 2 * variables],
            longs: Vec::new(),
            loose: Vec::new(),
            done: 0,
        }
    }

    /// It has at least two literals, all different. Those to be watched come first.
    pub fn add(&mut self, id: u32, literals: &[Lit], glue: u32) {
        let number = narrow(self.longs.len());
        for (own, other) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            let Watchers { pairs, longs } = &mut self.watchers[own.0 as usize];
            let (watches, clause) = match literals.len() {
                2 => (pairs, id),
                _ => (longs, number),
            };
            watches.push(Watch { other, clause });
        }
        if literals.len() > 2 {
            let literals = literals.into();
            self.longs.push(Long { id, glue, literals });
            self.loose.extend((glue > TIGHT).then_some(number));
        }
    }

    pub fn loose(&self) -> usize {
        self.loose.len()
    }

    /// Forgets the worse half of what was learnt. The log still has each, in case it is a reason.
    pub fn forget(&mut self) {
        let rank = |&number: &u32| (self.longs[number as usize].glue, Reverse(number));
        self.loose.sort_unstable_by_key(rank);
        for number in self.loose.drain(self.loose.len() / 2..) {
            self.longs[number as usize].literals = Box::default();
        }
    }

    pub fn backtrack(&mut self, trail: &Trail) {
        self.done = self.done.min(trail.literals().len());
    }

    /// Returns the id of a clause that is false, if it comes to one.
    pub fn propagate(&mut self, trail: &mut Trail) -> Option<u32> {
        while let Some(&literal) = trail.literals().get(self.done) {
            self.done += 1;
            let watchers = &self.watchers[(!literal).0 as usize];
            for &Watch { other, clause } in &watchers.pairs {
                if trail.holds(!other) {
                    return Some(clause);
                }
                if !trail.holds(other) {
                    trail.assign(other, Reason::Clause(clause));
                }
            }
            if !watchers.longs.is_empty()
                && let Some(conflict) = self.visit_longs(!literal, trail)
            {
                return Some(conflict);
            }
        }
        None
    }

    #[inline]
    fn visit_longs(&mut self, failed: Lit, trail: &mut Trail) -> Option<u32> {
        let mut watches = std::mem::take(&mut self.watchers[failed.0 as usize].longs);
        let mut conflict = None;
        watches.retain_mut(|watch| {
            if trail.holds(watch.other) || conflict.is_some() {
                return true;
            }
            let Long { id, literals, .. } = &mut self.longs[watch.clause as usize];
            let [first, second, rest @ ..] = &mut literals[..] else {
                return false;
            };
            if *first == failed {
                std::mem::swap(first, second);
            }
            watch.other = *first;
            if trail.holds(*first) {
                return true;
            }
            if let Some(spare) = rest.iter_mut().find(|own| !trail.holds(!**own)) {
                std::mem::swap(second, spare);
                self.watchers[second.0 as usize].longs.push(*watch);
                return false;
            }
            match trail.holds(!*first) {
                true => conflict = Some(*id),
                false => trail.assign(*first, Reason::Clause(*id)),
            }
            true
        });
        self.watchers[failed.0 as usize].longs = watches;
        conflict
    }
}
