//! The agenda: patterns to answer, literals to publish, and instances that wait for a settled
//! `not`.

use std::ops::Range;
use std::rc::Rc;

use disputa_cert_format::internal::{
    Condition, LiteralId, PredicateId, Program, Rule, TermId, narrow,
};

use super::aggregates::Aggregates;
use super::calls::{CallId, Calls, Passing};
use super::chains::Chains;
use super::deferred::{Deferrals, Deferred};
use super::derived::Derived;
use super::dispatch::Dispatch;
use super::game::Game;
use super::ground_rules::GroundRules;
use super::instances::Instances;
use super::join::Joins;
use super::outline::Outline;
use super::plan::Plan;
use super::relations::Relations;
use super::rivals::Rivals;
use super::schedule::Schedule;
use super::sets::Sets;
use super::store::Store;
use super::strata::Strata;
use super::supply::Wanted;
use super::watch::Watch;
use crate::error::Error;
use crate::progress::Progress;

/// About so many choices of a join take as long as one new literal.
const CHOICES_FOR_A_LITERAL: u64 = 32;

pub struct Ground {
    pub strata: Strata,
    pub rivals: Vec<Rivals>,
    /// The facts, and then the other derived literals in the order of their derivation.
    pub derived: Vec<LiteralId>,
    pub facts: usize,
    pub instances: Instances,
    pub calls: Calls,
    /// How many choices the joins took.
    pub effort: u64,
}

impl Ground {
    pub fn outline(&self) -> Outline<'_> {
        Outline {
            strata: &self.strata,
            rivals: &self.rivals,
            derived: &self.derived,
            facts: self.facts,
            instances: &self.instances,
        }
    }
}

/// The plans of a call's rules, and its ground rules by the hash of the pattern that each head
/// matches.
struct Answerers {
    plans: Dispatch,
    ground_rules: Chains,
}

pub struct Engine<'a> {
    game: Game,
    rules: &'a [Rule],
    store: Store<'a>,
    joins: Joins<'a>,
    ground_rules: GroundRules,
    aggregates: Aggregates,
    /// For each call, made when its first pattern is answered.
    answerers: Vec<Option<Rc<Answerers>>>,
    /// How many of the derived literals are facts, how many are published, and how many of the
    /// patterns are answered.
    facts: usize,
    published: usize,
    answered: u32,
    /// The places of the answers to the last pattern that are not yet published.
    answers: Range<usize>,
    /// The places, among the derived literals, of the facts that were fetched.
    fetched: Vec<usize>,
}

impl<'a> Engine<'a> {
    pub fn new(
        program: &'a mut Program,
        rules: &'a [Rule],
        (game, passing): (Game, Passing),
        schedule: Schedule<'a>,
        watch: &'a mut Watch,
        progress: &Progress,
    ) -> Self {
        let predicates = program.predicates.len();
        let recurs = |rule: &Rule| {
            let is_own = |own: &Condition| matches!(own, Condition::Holds(atom) if schedule.depend_on_each_other(atom.predicate, rule.head.predicate));
            rule.body.iter().any(is_own)
        };
        let calls = Calls::new(predicates, rules, passing, recurs);
        Engine {
            rules,
            answers: 0..0,
            joins: Joins::new(rules, watch),
            ground_rules: GroundRules::new(program),
            aggregates: Aggregates::new(program),
            answerers: Vec::new(),
            game,
            facts: 0,
            published: 0,
            answered: 0,
            fetched: Vec::new(),
            store: Store {
                derived: Derived::new(program, *schedule.scope(), progress.clone()),
                relations: Relations::new(predicates),
                calls,
                deferrals: Deferrals::default(),
                instances: Instances::default(),
                schedule,
                program,
            },
        }
    }

    /// A whole model is then ground, and the queries are only called.
    pub fn start(&mut self) -> Result<(), Error> {
        self.derive_facts()?;
        self.facts = self.store.derived.order().len();
        self.drain()?;
        if self.store.schedule.scope().whole {
            return self.call_everything();
        }
        self.call_queries();
        Ok(())
    }

    /// The literals and the patterns that it has added, and what its joins have tried.
    pub fn work(&self) -> u64 {
        let derived = self.store.derived.order().len() - self.facts;
        derived as u64 + u64::from(self.answered) + self.joins.effort() / CHOICES_FOR_A_LITERAL
    }

    /// Whether it is a query for which to be eager would make a difference.
    pub fn has_withheld(&self) -> bool {
        self.store.calls.has_withheld() && !self.store.schedule.scope().whole
    }

    /// For another grounding.
    pub fn copies(&self) -> (Program, Watch) {
        let mut program = self.store.program.clone();
        program.rules = self.rules.into();
        (program, self.joins.watch().clone())
    }

    pub fn finish(mut self) -> Result<Ground, Error> {
        self.drain()?;
        self.keep_late(u32::MAX)?;
        let reordered = self.facts_first();
        let (strata, rivals) = self.store.schedule.finish();
        Ok(Ground {
            strata,
            rivals,
            derived: reordered.unwrap_or_else(|| self.store.derived.into_order()),
            facts: self.facts + self.fetched.len(),
            instances: self.store.instances,
            calls: self.store.calls,
            effort: self.joins.effort(),
        })
    }

    fn derive_facts(&mut self) -> Result<(), Error> {
        let store = &mut self.store;
        for number in 0..store.program.facts.len() {
            let (fact, at) = store.program.facts[number];
            if store.derived.derive(fact)?
                && store.schedule.keeps(store.program.literals.predicate(fact))
            {
                store.keep(fact, &[], at)?;
            }
        }
        Ok(())
    }

    fn fetch_facts(&mut self, call: CallId, key: &[TermId]) -> Result<(), Error> {
        let store = &mut self.store;
        let predicate = store.calls.get(call).predicate();
        if store.schedule.reach(predicate).is_none() {
            return Ok(());
        }
        let wanted = Wanted {
            predicate,
            ground: store.calls.get(call).ground(),
            key,
        };
        for arguments in store.schedule.supply().fetch(wanted, store.program)? {
            let fact = store.mention(predicate, &arguments)?;
            if store.derived.derive(fact)? {
                self.fetched.push(store.derived.order().len() - 1);
                if store.schedule.keeps(predicate) {
                    store.keep(fact, &[], store.program.predicate(predicate).at)?;
                }
            }
        }
        Ok(())
    }

    /// The derived literals with all the facts first, if any were fetched on the way.
    fn facts_first(&self) -> Option<Vec<LiteralId>> {
        let order = self.store.derived.order();
        let others =
            (self.facts..order.len()).filter(|own| self.fetched.binary_search(own).is_err());
        let places = (0..self.facts)
            .chain(self.fetched.iter().copied())
            .chain(others);
        (!self.fetched.is_empty()).then(|| places.map(|place| order[place]).collect())
    }

    fn call_everything(&mut self) -> Result<(), Error> {
        let (stages, mut sets) = (self.store.schedule.stages(), Sets::default());
        for stage in 0..narrow(stages.keys()) {
            self.store.schedule.enter(stage);
            for &predicate in stages.of(stage) {
                self.store.open(PredicateId(predicate));
            }
            if stages
                .of(stage)
                .iter()
                .any(|&own| self.has_rules(PredicateId(own)))
            {
                self.try_sets(&mut sets)?;
            }
            self.drain()?;
        }
        Ok(())
    }

    fn has_rules(&self, predicate: PredicateId) -> bool {
        !self.store.schedule.rules_for(predicate).is_empty()
    }

    /// Answers the patterns of a stage a set at a time, if all its rules allow that.
    fn try_sets(&mut self, sets: &mut Sets) -> Result<(), Error> {
        let Store {
            calls, schedule, ..
        } = &self.store;
        let patterns = self.answered..calls.patterns().count();
        let called = Vec::from_iter(
            patterns
                .clone()
                .map(|own| CallId(calls.patterns().tag(own))),
        );
        let predicates = Vec::from_iter(called.iter().map(|&own| calls.get(own).predicate()));
        let reads_plain = |&number: &u32| {
            self.rules[number as usize]
                .body
                .iter()
                .all(|own| match *own {
                    Condition::Holds(ref atom) => schedule.is_plain(atom.predicate),
                    Condition::Not(predicate, _) => schedule.is_plain(predicate),
                    _ => true,
                })
        };
        let is_plain = |&own: &PredicateId| {
            schedule.is_plain(own)
                && schedule.ground_rules_for(own).is_empty()
                && schedule.rules_for(own).iter().all(reads_plain)
        };
        if !predicates.iter().all(is_plain) {
            return Ok(());
        }
        let answerers = Vec::from_iter(called.iter().filter_map(|&own| self.answerers(own)));
        let plans = Vec::from_iter(answerers.iter().flat_map(|own| own.plans.all()).cloned());
        let (joins, store) = (&mut self.joins, &mut self.store);
        if let Some(stage) = sets.stage(&plans, self.rules, joins, store) {
            sets.run((stage, &predicates), joins, store)?;
            (self.answered, self.published) = (patterns.end, store.derived.order().len());
        }
        Ok(())
    }

    fn call_queries(&mut self) {
        for query in self.store.program.queries.clone() {
            let terms = || query.shapes.iter().map(|shape| shape.term());
            let arguments: Vec<TermId> = terms().map(Option::unwrap_or_default).collect();
            let complement = self
                .store
                .program
                .complement(query.predicate)
                .filter(|_| self.game.graded);
            for predicate in complement.into_iter().chain([query.predicate]) {
                self.store
                    .demand(predicate, terms().map(|term| term.is_some()), &arguments);
            }
        }
    }

    fn drain(&mut self) -> Result<(), Error> {
        self.drain_until(u64::MAX).map(drop)
    }

    /// Says whether it is done. It pauses after so much work, if it has withheld anything.
    ///
    /// What follows from one answer to a pattern is derived before the next is taken. That keeps
    /// related literals in the cache and together in the certificate, and within that the order is
    /// breadth first, for short derivations.
    pub fn drain_until(&mut self, work: u64) -> Result<bool, Error> {
        while !self.has_withheld() || self.work() < work {
            let derived = self.store.derived.order();
            if let Some(&literal) = derived.get(self.published) {
                self.published += 1;
                self.publish(literal)?;
            } else if let Some(place) = self.answers.next() {
                self.publish(derived[place])?;
            } else if self.answered < self.store.calls.patterns().count() {
                self.answered += 1;
                self.answer(self.answered - 1)?;
                self.answers = self.published..self.store.derived.order().len();
                self.published = self.answers.end;
            } else {
                match self.store.deferrals.pop() {
                    Some(Deferred::GroundRule(number)) => {
                        self.ground_rules.fire(number, &mut self.store)?
                    }
                    Some(Deferred::Frame(frame)) => {
                        self.joins.fire_deferred(frame, &mut self.store)?
                    }
                    Some(Deferred::Aggregate(question)) => self.answer_aggregate(question)?,
                    None => return Ok(true),
                }
            }
        }
        Ok(false)
    }

    fn keep_late(&mut self, level: u32) -> Result<(), Error> {
        self.joins.keep_late(level, &mut self.store)?;
        self.aggregates.keep_late(level, &mut self.store)
    }

    fn answer_aggregate(&mut self, question: u32) -> Result<(), Error> {
        if let Some(level) = self.aggregates.awaits_ruling(question, &self.store) {
            self.keep_late(level)?;
            let (store, reordered) = (&self.store, self.facts_first());
            let outline = Outline {
                strata: store.schedule.strata(),
                rivals: store.schedule.all_rivals(),
                derived: reordered.as_deref().unwrap_or(store.derived.order()),
                facts: self.facts + self.fetched.len(),
                instances: &store.instances,
            };
            let sure = (store.schedule.scope().referee)(store.program, outline, self.game);
            self.aggregates.take_ruling(sure, level);
        }
        self.aggregates.answer(question, &mut self.store)
    }

    fn publish(&mut self, literal: LiteralId) -> Result<(), Error> {
        let store = &mut self.store;
        let literals = &store.program.literals;
        store.derived.publish(literal);
        store
            .relations
            .insert(literal, literals.predicate(literal), store.program);
        self.aggregates.publish(literal, store);
        self.joins.resume(literal, store)?;
        Ok(self.ground_rules.resume(literal, store)?)
    }

    /// Starts every rule whose head matches a pattern, and calls the pattern's rivals.
    fn answer(&mut self, pattern: u32) -> Result<(), Error> {
        let store = &self.store;
        store.schedule.scope().check_atoms(pattern as usize)?;
        let call = CallId(store.calls.patterns().tag(pattern));
        let key = store.calls.patterns().terms(pattern).to_vec();
        let predicate = store.calls.get(call).predicate();
        self.aggregates
            .ask(predicate, pattern, &key, &mut self.store);
        self.fetch_facts(call, &key)?;
        self.call_rivals(call, &key);
        let answerers = self.answerers(call);
        self.start_ground_rules(call, &key, answerers.as_deref())?;
        if let Some(answerers) = answerers {
            for plan in answerers.plans.candidates(&key, &self.store.program.terms) {
                self.joins.start(plan, &key, &mut self.store)?;
            }
        }
        Ok(())
    }

    fn call_rivals(&mut self, call: CallId, key: &[TermId]) {
        let call = self.store.calls.get(call);
        let rivals = self.store.schedule.rivals(call.predicate());
        if let Some(complement) = rivals.complement {
            let ground = call.ground().to_vec();
            let mut given = key.iter().copied();
            let argument =
                |&known: &bool| known.then(|| given.next()).flatten().unwrap_or_default();
            let arguments: Vec<TermId> = ground.iter().map(argument).collect();
            self.store
                .demand(complement, ground.into_iter(), &arguments);
        }
        if rivals.denied.is_some() {
            self.store.demand(Program::FALSE, std::iter::empty(), &[]);
        }
    }

    fn start_ground_rules(
        &mut self,
        call: CallId,
        key: &[TermId],
        answerers: Option<&Answerers>,
    ) -> Result<(), Error> {
        let store = &mut self.store;
        if key.is_empty() {
            let predicate = store.calls.get(call).predicate();
            for position in 0..store.schedule.ground_rules_for(predicate).len() {
                let number = store.schedule.ground_rules_for(predicate)[position];
                self.ground_rules.start(number, store)?;
            }
        } else if let Some(Answerers { ground_rules, .. }) = answerers {
            let mut link = ground_rules.first(store.relations.hash(key.iter().copied()));
            while let Some(number) = ground_rules.next(&mut link) {
                if head_key(number, call, store).eq(key.iter().copied()) {
                    self.ground_rules.start(number, store)?;
                }
            }
        }
        Ok(())
    }

    /// A call with no key and only ground rules needs none. A propositional program has millions of
    /// those.
    fn answerers(&mut self, call: CallId) -> Option<Rc<Answerers>> {
        let slot = call.0 as usize;
        if let Some(Some(answerers)) = self.answerers.get(slot) {
            return Some(answerers.clone());
        }
        let own = self.store.calls.get(call);
        if !own.has_key() && self.store.schedule.rules_for(own.predicate()).is_empty() {
            return None;
        }
        let answerers = Rc::new(Answerers {
            plans: Dispatch::new(self.plans(call)),
            ground_rules: ground_rules_by_key(call, &self.store),
        });
        self.answerers
            .resize(self.answerers.len().max(slot + 1), None);
        self.answerers[slot] = Some(answerers.clone());
        Some(answerers)
    }

    fn plans(&mut self, call: CallId) -> Vec<Rc<Plan>> {
        let own = self.store.calls.get(call);
        let ground = own.ground().to_vec();
        let mut plans = Vec::new();
        for number in self.store.schedule.rules_for(own.predicate()).to_vec() {
            let plan = self.joins.plan(number as usize, &ground, &mut self.store);
            self.store.calls.add_order(call, &plan.order);
            plans.push(plan);
        }
        plans
    }
}

/// The pattern of a call that the head of a ground rule matches.
fn head_key(number: u32, call: CallId, store: &Store) -> impl Iterator<Item = TermId> {
    let head = store.program.ground_rules[number as usize].head;
    store
        .calls
        .get(call)
        .project(store.program.literals.arguments(head))
}

fn ground_rules_by_key(call: CallId, store: &Store) -> Chains {
    let own = store.calls.get(call);
    let mut chains = Chains::default();
    if own.has_key() {
        for &number in store
            .schedule
            .ground_rules_for(own.predicate())
            .iter()
            .rev()
        {
            chains.insert(store.relations.hash(head_key(number, call, store)), number);
        }
    }
    chains
}
