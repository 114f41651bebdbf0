//! The agenda: patterns to answer, literals to publish, and instances that wait for a settled `not`.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use disputa_cert_format::internal::*;

use super::calls::{Answerers, CallId, Calls};
use super::chains::Chains;
use super::compile::Plan;
use super::game::Game;
use super::graph::{Lists, NONE};
use super::join::Cursor;
use super::rivals::Rivals;
use super::watch::Watch;
use super::{Ground, Instances, Keep, Scope, Strata};
use crate::error::{Error, Limit};
use crate::progress;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Mentioned,
    Derived,
    /// It is in its relation and its indexes, and its waiters have seen it.
    Published,
}

#[derive(Clone, Default)]
pub struct Relation {
    pub members: Vec<LiteralId>,
    indexes: Vec<usize>,
}

pub struct Index {
    predicate: PredicateId,
    columns: Vec<usize>,
    /// Made on the first lookup.
    pub members: Option<Chains>,
    /// Each waiter is the place in `Engine::saved` of a plan's number, a step, and the registers.
    pub waiters: Chains,
}

/// An instance that is put off: a ground rule, or a place in `Engine::saved`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Deferred {
    GroundRule(u32),
    Saved(u32),
}

pub struct Engine<'a> {
    pub(super) program: &'a mut Program,
    pub(super) rules: &'a [Rule],
    pub(super) scope: Scope,
    pub(super) strata: Strata,
    rivals: Vec<Rivals>,
    rules_for: Lists,
    ground_rules_for: Lists,
    /// In a whole model, the stage in hand.
    stage: u32,

    pub(super) states: Vec<State>,
    derived: Vec<LiteralId>,
    published: usize,
    pub(super) relations: Vec<Relation>,
    pub(super) indexes: Vec<Index>,
    pub(super) seed: Hash,
    pub(super) estimates: HashMap<(PredicateId, Vec<bool>), f64>,

    pub(super) calls: Calls,
    answered: u32,
    pub(super) plans: Vec<Rc<Plan>>,
    pub(super) saved: Vec<TermId>,
    /// By the stage of the head, so that all that an instance asks about is complete before it.
    pub(super) deferred: BinaryHeap<Reverse<(u32, Deferred)>>,
    pub(super) late: Vec<u32>,

    /// For each ground rule, how far its body is published, or `NONE` before a pattern has called it.
    reached: Vec<u32>,
    /// The ground rules that wait for each literal, as linked lists.
    first_watcher: Vec<u32>,
    next_watcher: Vec<u32>,

    pub(super) instances: Instances,
    pub(super) watch: &'a mut Watch,
    pub(super) registers: Vec<TermId>,
    pub(super) cursors: Vec<Cursor>,
    pub(super) row: Vec<TermId>,
    pub(super) body: Vec<BodyLiteral>,
}

impl<'a> Engine<'a> {
    pub fn new(
        program: &'a mut Program,
        rules: &'a [Rule],
        strata: Strata,
        rivals: Vec<Rivals>,
        scope: Scope,
        watch: &'a mut Watch,
    ) -> Self {
        let (predicates, ground_rules) = (program.predicates.len(), program.ground_rules.len());
        let heads = program
            .ground_rules
            .iter()
            .map(|rule| program.literals.predicate(rule.head).0);
        Engine {
            rules_for: Lists::positions(predicates, rules.iter().map(|rule| rule.head.predicate.0)),
            ground_rules_for: Lists::positions(predicates, heads),
            stage: 0,
            states: vec![State::Mentioned; program.literals.count()],
            derived: Vec::with_capacity(program.facts.len()),
            published: 0,
            relations: vec![Relation::default(); predicates],
            indexes: Vec::new(),
            seed: Hash::default(),
            estimates: HashMap::new(),
            calls: Calls::new(predicates, rules),
            answered: 0,
            plans: Vec::new(),
            saved: Vec::new(),
            deferred: BinaryHeap::new(),
            late: Vec::new(),
            reached: vec![NONE; ground_rules],
            first_watcher: vec![
                NONE;
                if ground_rules == 0 {
                    0
                } else {
                    program.literals.count()
                }
            ],
            next_watcher: vec![NONE; ground_rules],
            instances: Instances::default(),
            watch,
            registers: Vec::new(),
            cursors: Vec::new(),
            row: Vec::new(),
            body: Vec::new(),
            program,
            rules,
            scope,
            strata,
            rivals,
        }
    }

    pub fn run(mut self, game: Game) -> Result<Ground, Error> {
        for number in 0..self.program.facts.len() {
            let (fact, at) = self.program.facts[number];
            if self.derive(fact)? && self.keeps(self.program.literals.predicate(fact)) {
                self.keep(fact, at)?;
            }
        }
        let facts = self.derived.len();
        self.drain()?;
        if self.scope.whole {
            self.call_everything()?
        } else {
            self.call_queries(game)?
        }
        for place in std::mem::take(&mut self.late) {
            self.keep_late(place)?;
        }
        let Engine {
            strata,
            rivals,
            derived,
            instances,
            calls,
            ..
        } = self;
        Ok(Ground {
            strata,
            rivals,
            derived,
            facts,
            instances,
            calls,
        })
    }

    fn call_everything(&mut self) -> Result<(), Error> {
        let stages = Lists::positions(self.relations.len(), self.strata.stage.iter().copied());
        for stage in 0..narrow(stages.keys()) {
            self.stage = stage;
            for &predicate in stages.of(stage) {
                self.open(PredicateId(predicate));
            }
            self.drain()?;
        }
        Ok(())
    }

    fn call_queries(&mut self, game: Game) -> Result<(), Error> {
        for query in self.program.queries.clone() {
            let arguments: Vec<TermId> = query
                .shapes
                .iter()
                .map(|shape| shape.term().unwrap_or_default())
                .collect();
            let complement = self
                .program
                .complement(query.predicate)
                .filter(|_| game.graded);
            for predicate in complement.into_iter().chain([query.predicate]) {
                self.demand(
                    predicate,
                    query.shapes.iter().map(|shape| shape.term().is_some()),
                    &arguments,
                );
            }
        }
        self.drain()
    }

    fn open(&mut self, predicate: PredicateId) {
        if self.program.predicate(predicate).defined {
            let call = self.calls.call(
                predicate,
                std::iter::repeat_n(false, self.program.predicate(predicate).arity),
            );
            self.calls.demand(call, &[]);
        }
    }

    /// The call that a literal in a body makes, if it needs one for each binding.
    pub(super) fn call(
        &mut self,
        predicate: PredicateId,
        known: impl Iterator<Item = bool>,
    ) -> Option<CallId> {
        let rivals = self.rivals[predicate.index()];
        if self.scope.whole
            || self.calls.is_open(predicate)
            || !self.program.predicate(predicate).defined
        {
            None
        } else if !self.can_grow(predicate) && !rivals.any() {
            // Plain facts need no listing, so one pattern covers them all at no cost.
            self.open(predicate);
            None
        } else {
            Some(self.calls.call(predicate, known))
        }
    }

    fn demand(
        &mut self,
        predicate: PredicateId,
        known: impl Iterator<Item = bool>,
        arguments: &[TermId],
    ) {
        if let Some(call) = self.call(predicate, known) {
            self.calls.demand(call, arguments);
        }
    }

    pub(super) fn can_grow(&self, predicate: PredicateId) -> bool {
        let has_rules = !self.rules_for.of(predicate.0).is_empty()
            || !self.ground_rules_for.of(predicate.0).is_empty();
        has_rules && (!self.scope.whole || self.strata.stage[predicate.index()] >= self.stage)
    }

    /// Whether instances keep the literals of a predicate.
    pub(super) fn keeps(&self, predicate: PredicateId) -> bool {
        self.scope.keep != Keep::Unsettled || !self.strata.is_settled(predicate)
    }

    /// What follows from one answer to a pattern is derived before the next is taken. That keeps related literals in the
    /// cache and together in the certificate, and within that the order is breadth first, for short derivations.
    fn drain(&mut self) -> Result<(), Error> {
        let mut answers = 0..0;
        loop {
            if let Some(&literal) = self.derived.get(self.published) {
                self.published += 1;
                self.publish(literal)?;
            } else if let Some(place) = answers.next() {
                self.publish(self.derived[place])?;
            } else if self.answered < self.calls.patterns.count() {
                self.answered += 1;
                self.answer(self.answered - 1)?;
                answers =
                    std::mem::replace(&mut self.published, self.derived.len())..self.derived.len();
            } else {
                match self.deferred.pop() {
                    Some(Reverse((_, Deferred::GroundRule(number)))) => {
                        self.fire_ground_rule(number)?
                    }
                    Some(Reverse((_, Deferred::Saved(place)))) => self.fire_saved(place)?,
                    None => return Ok(()),
                }
            }
        }
    }

    #[inline]
    pub(super) fn intern(&mut self, predicate: PredicateId) -> Result<LiteralId, Limit> {
        let literal = self.program.literals.intern(predicate, &self.row);
        if literal.index() == self.states.len() {
            self.states.push(State::Mentioned);
            self.check_atoms(self.states.len())?;
        }
        Ok(literal)
    }

    #[inline]
    fn check_atoms(&self, count: usize) -> Result<(), Limit> {
        if count.is_multiple_of(1 << 14) {
            progress::count(self.derived.len());
        }
        if count as u64 > self.scope.max_atoms {
            Err(Limit::Atoms(self.scope.max_atoms))
        } else {
            Ok(())
        }
    }

    pub(super) fn check_size(&self, size: usize) -> Result<(), Limit> {
        let limit = self
            .scope
            .max_atoms
            .saturating_mul(10)
            .clamp(1_000_000, 1_000_000_000);
        if size as u64 > limit {
            Err(Limit::Instances(limit))
        } else {
            Ok(())
        }
    }

    /// Returns whether the literal is new.
    #[inline]
    pub(super) fn derive(&mut self, literal: LiteralId) -> Result<bool, Limit> {
        let is_new = self.states[literal.index()] == State::Mentioned;
        if is_new {
            self.states[literal.index()] = State::Derived;
            self.derived.push(literal);
            self.check_atoms(self.derived.len())?;
        }
        Ok(is_new)
    }

    /// Keeps an instance with the body in hand. Under the weak kinds a denial also derives `!L` for each premise.
    pub(super) fn keep(&mut self, head: LiteralId, at: u32) -> Result<(), Limit> {
        self.instances.push(head, &self.body);
        let is_denial = self.rivals[Program::FALSE.index()].denial
            && self.program.literals.predicate(head) == Program::FALSE;
        for position in if is_denial { 0..self.body.len() } else { 0..0 } {
            let BodyLiteral { literal, negated } = self.body[position];
            if let Some(hidden) = self.rivals[self.program.literals.predicate(literal).index()]
                .denied
                .filter(|_| !negated)
            {
                self.row = self.program.literals.arguments(literal).to_vec();
                let denied = self.intern(hidden)?;
                self.derive(denied)?;
                self.instances.push(denied, &self.body);
            }
        }
        if self.scope.keep != Keep::Unsettled {
            self.instances
                .positions
                .resize(self.instances.count() as usize, at);
        }
        self.body.clear();
        self.check_size(self.instances.size())
    }

    pub(super) fn index(&mut self, predicate: PredicateId, known: &[bool]) -> usize {
        let columns: Vec<usize> = (0..known.len()).filter(|&column| known[column]).collect();
        let own = &mut self.relations[predicate.index()].indexes;
        own.iter()
            .copied()
            .find(|&index| self.indexes[index].columns == columns)
            .unwrap_or_else(|| {
                own.push(self.indexes.len());
                self.indexes.push(Index {
                    predicate,
                    columns,
                    members: None,
                    waiters: Chains::default(),
                });
                self.indexes.len() - 1
            })
    }

    #[inline]
    pub(super) fn hash(&self, terms: impl Iterator<Item = TermId>) -> u32 {
        self.seed.key(terms)
    }

    #[inline]
    fn key_hash(&self, index: usize, literal: LiteralId) -> u32 {
        let arguments = self.program.literals.arguments(literal);
        self.hash(
            self.indexes[index]
                .columns
                .iter()
                .map(|&column| arguments[column]),
        )
    }

    #[cold]
    pub(super) fn fill(&mut self, index: usize) {
        let members = &self.relations[self.indexes[index].predicate.index()].members;
        let mut chains = Chains::with_capacity(members.len());
        // Backwards, so that lookups give the literals in the order that they came.
        members
            .iter()
            .rev()
            .for_each(|&literal| chains.insert(self.key_hash(index, literal), literal.0));
        self.indexes[index].members = Some(chains);
    }

    fn publish(&mut self, literal: LiteralId) -> Result<(), Error> {
        self.states[literal.index()] = State::Published;
        let predicate = self.program.literals.predicate(literal).index();
        self.relations[predicate].members.push(literal);
        let indexes = 0..self.relations[predicate].indexes.len();
        for position in indexes.clone() {
            let index = self.relations[predicate].indexes[position];
            let hash = self.key_hash(index, literal);
            self.indexes[index]
                .members
                .iter_mut()
                .for_each(|members| members.insert(hash, literal.0));
        }
        // A waiter that is left from now on has seen this literal already.
        let newest = self.saved.len();
        for position in indexes {
            let index = self.relations[predicate].indexes[position];
            if self.indexes[index].waiters.is_empty() {
                continue;
            }
            let mut link = self.indexes[index]
                .waiters
                .first(self.key_hash(index, literal));
            while let Some(waiter) = self.indexes[index].waiters.next(&mut link) {
                if (waiter as usize) < newest {
                    self.resume(waiter, literal)?;
                }
            }
        }
        let mut watcher = self
            .first_watcher
            .get(literal.index())
            .copied()
            .unwrap_or(NONE);
        while watcher != NONE {
            let next = self.next_watcher[watcher as usize];
            self.advance_ground_rule(watcher)?;
            watcher = next;
        }
        Ok(())
    }

    /// Starts every rule whose head matches a pattern, and calls the pattern's rivals.
    fn answer(&mut self, pattern: u32) -> Result<(), Error> {
        self.check_atoms(pattern as usize)?;
        let (id, terms) = (
            CallId(self.calls.patterns.tag(pattern)),
            self.calls.patterns.terms(pattern).to_vec(),
        );
        let (predicate, rivals) = (
            self.calls.get(id).predicate,
            self.rivals[self.calls.get(id).predicate.index()],
        );
        if let Some(complement) = rivals.complement {
            let (ground, mut given) = (self.calls.get(id).ground.clone(), terms.iter().copied());
            let arguments: Vec<TermId> = ground
                .iter()
                .map(|&known| known.then(|| given.next()).flatten().unwrap_or_default())
                .collect();
            self.demand(complement, ground.iter().copied(), &arguments);
        }
        if rivals.denied.is_some() {
            self.demand(Program::FALSE, std::iter::empty(), &[]);
        }
        if self.calls.get(id).answerers.is_none()
            && (!terms.is_empty() || !self.rules_for.of(predicate.0).is_empty())
        {
            self.calls.calls[id.0 as usize].answerers =
                Some(Rc::new(self.answerers(id, !terms.is_empty())));
        }
        for position in if terms.is_empty() {
            0..self.ground_rules_for.of(predicate.0).len()
        } else {
            0..0
        } {
            self.start_ground_rule(self.ground_rules_for.of(predicate.0)[position])?;
        }
        let Some(answerers) = self.calls.get(id).answerers.clone() else {
            return Ok(());
        };
        let mut link = answerers
            .ground_rules
            .first(self.hash(terms.iter().copied()));
        while let Some(number) = answerers.ground_rules.next(&mut link) {
            let head = self
                .program
                .literals
                .arguments(self.program.ground_rules[number as usize].head);
            if self.calls.get(id).project(head).eq(terms.iter().copied()) {
                self.start_ground_rule(number)?;
            }
        }
        answerers
            .plans
            .iter()
            .try_for_each(|plan| self.start(plan, &terms))
    }

    fn answerers(&mut self, id: CallId, has_key: bool) -> Answerers {
        let (predicate, ground) = (
            self.calls.get(id).predicate,
            self.calls.get(id).ground.clone(),
        );
        let mut answerers = Answerers::default();
        for number in self.rules_for.of(predicate.0).to_vec() {
            let plan = Rc::new(self.compile(number as usize, &ground));
            self.plans.push(plan.clone());
            answerers.plans.push(plan);
        }
        for &number in self
            .ground_rules_for
            .of(predicate.0)
            .iter()
            .rev()
            .filter(|_| has_key)
        {
            let head = self
                .program
                .literals
                .arguments(self.program.ground_rules[number as usize].head);
            answerers
                .ground_rules
                .insert(self.hash(self.calls.get(id).project(head)), number);
        }
        answerers
    }

    fn ground_body(&self, number: u32) -> &[BodyLiteral] {
        self.program
            .body(&self.program.ground_rules[number as usize])
    }

    fn start_ground_rule(&mut self, number: u32) -> Result<(), Error> {
        if self.reached[number as usize] != NONE {
            return Ok(());
        }
        self.reached[number as usize] = 0;
        for position in if self.scope.whole {
            0..0
        } else {
            0..self.ground_body(number).len()
        } {
            let literal = self.ground_body(number)[position].literal;
            let arguments = self.program.literals.arguments(literal).to_vec();
            self.demand(
                self.program.literals.predicate(literal),
                arguments.iter().map(|_| true),
                &arguments,
            );
        }
        self.advance_ground_rule(number)
    }

    fn advance_ground_rule(&mut self, number: u32) -> Result<(), Error> {
        let (body, from) = (
            self.ground_body(number),
            self.reached[number as usize] as usize,
        );
        let is_missing = |part: &BodyLiteral| {
            !part.negated && self.states[part.literal.index()] != State::Published
        };
        if let Some(offset) = body[from..].iter().position(is_missing) {
            let missing = body[from + offset].literal.index();
            self.reached[number as usize] = narrow(from + offset);
            self.next_watcher[number as usize] =
                std::mem::replace(&mut self.first_watcher[missing], number);
        } else if self.scope.whole {
            self.fire_ground_rule(number)?;
        } else {
            let head = self
                .program
                .literals
                .predicate(self.program.ground_rules[number as usize].head);
            self.deferred.push(Reverse((
                self.strata.stage[head.index()],
                Deferred::GroundRule(number),
            )));
        }
        Ok(())
    }

    fn fire_ground_rule(&mut self, number: u32) -> Result<(), Error> {
        let (rule, literals) = (
            &self.program.ground_rules[number as usize],
            &self.program.literals,
        );
        let (head, at, mut body) = (rule.head, rule.at, std::mem::take(&mut self.body));
        let is_true = |l: LiteralId| {
            self.strata.is_settled(literals.predicate(l))
                && self.states[l.index()] != State::Mentioned
        };
        let blocked = self
            .program
            .body(rule)
            .iter()
            .any(|part| part.negated && is_true(part.literal));
        let keeps = !blocked && self.keeps(literals.predicate(head));
        body.extend(
            self.program
                .body(rule)
                .iter()
                .filter(|part| keeps && self.keeps(literals.predicate(part.literal))),
        );
        self.body = body;
        if !blocked {
            self.derive(head)?;
        }
        Ok(if keeps { self.keep(head, at) } else { Ok(()) }?)
    }
}
