//! From a clause that is false to a new one, with the hints that derive it.
//!
//! A literal of level 0 has a lemma of its own, so a new clause leaves it out. Each has the
//! negations of the assumptions instead.

use super::reasons::{Reasons, Stopped};
use super::trail::{Reason, Trail};
use crate::sat::encoding::Lit;
use crate::sat::log::{Log, Origin};

/// A literal is shown to follow from the others of a clause by reasons at most so deep.
const DEEPEST: u32 = 32;

/// Which literal of the latest level the new clause keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// The last that lies on every path to the conflict.
    Cut,
    /// The decision, or none if the conflict does not rest on that.
    Decision,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    Unseen,
    Seen,
    /// It does not follow from those that are seen.
    Unimplied,
}

#[derive(Default)]
pub struct Analysis {
    assumed: Vec<Lit>,
    /// How many literals of level 0 have their lemmas.
    settled: usize,
    marks: Vec<Mark>,
    /// The variables that are marked.
    marked: Vec<u32>,
    /// How many of those had a part in the conflict.
    involved: usize,
    /// The literals of the latest level that are seen and not yet resolved.
    open: usize,
    /// The new clause's literals of the levels between.
    lower: Vec<Lit>,
    /// The place on the trail, and the reason, of each literal that is resolved.
    steps: Vec<(u32, u32)>,
    hints: Vec<u32>,
}

impl Analysis {
    pub fn new(variables: usize, assumed: &[Lit]) -> Analysis {
        Analysis {
            assumed: assumed.to_vec(),
            marks: vec![Mark::Unseen; variables],
            ..Analysis::default()
        }
    }

    /// Those of the latest clause.
    pub fn lower(&self) -> &[Lit] {
        &self.lower
    }

    pub fn involved(&self) -> &[u32] {
        &self.marked[..self.involved]
    }

    /// Returns the new clause's id, and its literal of the latest level.
    pub fn derive(
        &mut self,
        conflict: u32,
        aim: Aim,
        trail: &mut Trail,
        reasons: &mut Reasons,
    ) -> Result<(u32, Option<Lit>), Stopped> {
        self.settle(trail, reasons)?;
        self.start();
        self.see_all(conflict, trail, reasons.log);
        let (mut place, mut kept) = (trail.literals().len(), None);
        while self.open > 0 {
            place -= 1;
            let literal = trail.literals()[place];
            if self.marks[literal.variable() as usize] == Mark::Unseen {
                continue;
            }
            self.open -= 1;
            let is_cut = aim == Aim::Cut && self.open == 0;
            if !is_cut && let Some(reason) = reasons.of(literal, trail)? {
                self.steps.push((place as u32, reason));
                self.see_all(reason, trail, reasons.log);
            } else {
                kept = Some(!literal);
            }
        }
        self.involved = self.marked.len();
        if aim == Aim::Cut {
            let mut lower = std::mem::take(&mut self.lower);
            lower.retain(|&literal| !self.is_resolved(literal, 0, trail, reasons.log));
            self.lower = lower;
        }
        Ok((self.record(kept, conflict, reasons.log)?, kept))
    }

    /// Gives each new literal of level 0 its lemma as its reason.
    fn settle(&mut self, trail: &mut Trail, reasons: &mut Reasons) -> Result<(), Stopped> {
        while self.settled < trail.length_at(0) {
            let literal = trail.literals()[self.settled];
            self.settled += 1;
            let reason = reasons.of(literal, trail)?;
            if let Some(reason) = reason.filter(|&own| reasons.log.literals(own as usize).len() > 1)
            {
                self.start();
                self.mark(literal, Mark::Seen);
                self.see_all(reason, trail, reasons.log);
                trail.set_reason(literal, self.record(Some(literal), reason, reasons.log)?);
            }
        }
        Ok(())
    }

    fn start(&mut self) {
        for variable in self.marked.drain(..) {
            self.marks[variable as usize] = Mark::Unseen;
        }
        self.lower.clear();
    }

    #[inline]
    fn mark(&mut self, literal: Lit, mark: Mark) {
        self.marks[literal.variable() as usize] = mark;
        self.marked.push(literal.variable());
    }

    fn see_all(&mut self, clause: u32, trail: &Trail, log: &Log) {
        let latest = trail.level();
        for &literal in log.literals(clause as usize) {
            let literal = Lit(literal);
            if self.marks[literal.variable() as usize] != Mark::Unseen {
                continue;
            }
            self.mark(literal, Mark::Seen);
            let cause = trail.cause(literal);
            match (cause.level, cause.reason) {
                (0, Reason::Clause(lemma)) => self.steps.push((cause.place, lemma)),
                (0, _) => {}
                (level, _) if level == latest => self.open += 1,
                _ => self.lower.push(literal),
            }
        }
    }

    /// Resolves a false literal, if all else in its reason is seen or can be resolved in turn.
    fn is_resolved(&mut self, literal: Lit, depth: u32, trail: &Trail, log: &Log) -> bool {
        let cause = trail.cause(literal);
        let Reason::Clause(reason) = cause.reason else {
            return cause.level == 0;
        };
        let follows = |&other: &u32| match self.marks[other as usize / 2] {
            _ if other / 2 == literal.variable() => true,
            Mark::Seen => true,
            Mark::Unimplied => false,
            Mark::Unseen if depth == DEEPEST => false,
            Mark::Unseen => {
                let follows = self.is_resolved(Lit(other), depth + 1, trail, log);
                let mark = if follows { Mark::Seen } else { Mark::Unimplied };
                self.mark(Lit(other), mark);
                follows
            }
        };
        let is_resolved = cause.level == 0 || log.literals(reason as usize).iter().all(follows);
        if is_resolved {
            self.steps.push((cause.place, reason));
        }
        is_resolved
    }

    fn record(&mut self, kept: Option<Lit>, conflict: u32, log: &mut Log) -> Result<u32, Stopped> {
        self.steps.sort_unstable();
        self.hints.clear();
        let steps = self.steps.drain(..).map(|(_, reason)| reason);
        self.hints.extend(steps.chain([conflict]));
        let count = self.lower.len();
        self.lower.extend(kept);
        self.lower.extend(self.assumed.iter().map(|&own| !own));
        let id = log.add(Origin::Learnt, &self.lower, &self.hints);
        self.lower.truncate(count);
        id.ok_or(Stopped)
    }
}
