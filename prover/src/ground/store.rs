//! What a grounding has found so far, which the joins and the ground rules both read and add to.

use disputa_cert_format::internal::{BodyLiteral, LiteralId, PredicateId, Program, TermId};

use super::calls::{CallId, Calls};
use super::deferred::Deferrals;
use super::derived::Derived;
use super::instances::Instances;
use super::relations::Relations;
use super::row_set::Heads;
use super::schedule::Schedule;
use super::scope::Keep;
use crate::error::Limit;

/// Each part keeps its own fields private.
pub struct Store<'a> {
    pub program: &'a mut Program,
    pub schedule: Schedule<'a>,
    pub derived: Derived,
    pub relations: Relations,
    pub calls: Calls,
    pub deferrals: Deferrals,
    pub instances: Instances,
}

impl Store<'_> {
    /// Calls every literal of a predicate. A hidden one has only those that are asked for.
    pub fn open(&mut self, id: PredicateId) {
        let predicate = self.program.predicate(id);
        if predicate.defined && predicate.hidden.is_none() {
            let call = self
                .calls
                .call(id, std::iter::repeat_n(false, predicate.arity));
            self.calls.demand(call, &[]);
        }
    }

    /// The call that a literal in a body makes, if it needs one for each binding.
    pub fn call(
        &mut self,
        predicate: PredicateId,
        known: impl Iterator<Item = bool>,
    ) -> Option<CallId> {
        let own = self.program.predicate(predicate);
        if self.calls.is_open(predicate) || !own.defined {
            None
        } else if own.hidden.is_some() {
            let given = (0..own.arity).map(|column| column < own.given());
            Some(self.calls.call(predicate, given))
        } else if self.schedule.scope().whole {
            None
        } else if let Some(reach) = self.schedule.reach(predicate) {
            // With no key among them, to fetch by what is known says which is missing.
            let known: Vec<bool> = known.collect();
            let ground = reach.narrow(&known).unwrap_or(known);
            Some(self.calls.call(predicate, ground.into_iter()))
        } else if !self.schedule.can_grow(predicate) && !self.schedule.rivals(predicate).any() {
            // Plain facts need no listing, so one pattern covers them all at no cost.
            self.open(predicate);
            None
        } else {
            Some(self.calls.call(predicate, known))
        }
    }

    /// Calls the pattern that the `known` arguments make.
    pub fn demand(
        &mut self,
        predicate: PredicateId,
        known: impl Iterator<Item = bool>,
        arguments: &[TermId],
    ) {
        if let Some(call) = self.call(predicate, known) {
            self.calls.demand(call, arguments);
        }
    }

    /// Calls a hidden predicate, whose given arguments are the first of these.
    pub fn demand_hidden(&mut self, predicate: PredicateId, arguments: &[TermId]) {
        self.demand(predicate, std::iter::empty(), arguments);
    }

    #[inline]
    pub fn mention(
        &mut self,
        predicate: PredicateId,
        arguments: &[TermId],
    ) -> Result<LiteralId, Limit> {
        self.derived
            .mention(predicate, arguments, &mut self.program.literals)
    }

    /// Whether a literal is published.
    #[inline]
    pub fn has(&self, predicate: PredicateId, arguments: &[TermId]) -> bool {
        match self.relations.set(predicate) {
            Some(set) => set.contains(arguments),
            None => {
                let found = self.program.literals.find(predicate, arguments);
                found.is_some_and(|literal| self.derived.is_published(literal))
            }
        }
    }

    /// Readies a predicate to be ground a set at a time.
    pub fn start_set(&mut self, predicate: PredicateId) {
        let (set, facts) = self.relations.growing(predicate);
        for &fact in &*facts {
            set.insert(self.program.literals.arguments(fact));
        }
    }

    /// Derives and publishes some literals that such a predicate's set has just gained.
    pub fn settle(&mut self, predicate: PredicateId, heads: &Heads) -> Result<(), Limit> {
        let is_sought = self.derived.is_sought(predicate, self.program);
        let (_, members) = self.relations.growing(predicate);
        let literals = &mut self.program.literals;
        for arguments in (0..heads.count).map(|number| heads.get(number)) {
            members.push(match is_sought {
                false => self.derived.append(predicate, arguments, literals)?,
                true => {
                    let literal = self.derived.mention(predicate, arguments, literals)?;
                    self.derived.derive(literal)?;
                    self.derived.publish(literal);
                    literal
                }
            });
        }
        Ok(())
    }

    /// Keeps an instance of the rule that stands `at` some place.
    pub fn keep(&mut self, head: LiteralId, body: &[BodyLiteral], at: u32) -> Result<(), Limit> {
        self.instances.push(head, body);
        if self.schedule.rivals(Program::FALSE).denial
            && self.program.literals.predicate(head) == Program::FALSE
        {
            self.deny_premises(body)?;
        }
        let scope = self.schedule.scope();
        if scope.keep != Keep::Unsettled {
            self.instances.place_the_newest(at);
        }
        scope.check_size(self.instances.size())
    }

    /// Under the weak kinds a denial also derives `!L` for each premise.
    fn deny_premises(&mut self, body: &[BodyLiteral]) -> Result<(), Limit> {
        for premise in body.iter().filter(|part| !part.negated) {
            let literals = &self.program.literals;
            if let Some(hidden) = self
                .schedule
                .rivals(literals.predicate(premise.literal))
                .denied
            {
                let arguments = literals.arguments(premise.literal).to_vec();
                let denied = self.mention(hidden, &arguments)?;
                self.derived.derive(denied)?;
                self.instances.push(denied, body);
            }
        }
        Ok(())
    }
}
