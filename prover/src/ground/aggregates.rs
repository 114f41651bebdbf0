//! The hidden predicates that have no rule: `#bound`, `#value` and `#every`.
//!
//! Each pattern is a *question* about one group. It is put off until the stages before its own are
//! complete, and if its tuples depend on it, it is taken up again as they grow.

use disputa_cert_format::internal::{
    Aggregate, BodyLiteral, Comparison, LiteralId, PredicateId, Problem, Program, Role, TermId,
    narrow,
};

use super::deferred::Deferred;
use super::groups::{GroupId, Groups};
use super::store::Store;
use super::tally::{Amount, Values, bound, weight};
use crate::error::{Error, Limit};

struct Question {
    predicate: PredicateId,
    pattern: u32,
    group: GroupId,
    /// How many members it has been through.
    seen: usize,
    /// Those of an assignment whose tuples are not settled.
    values: Option<Box<Values>>,
}

/// What the referee said, when there were so many questions and nothing below a level was left to
/// do.
#[derive(Default)]
struct Ruling {
    sure: Vec<Option<bool>>,
    questions: usize,
    level: u32,
}

pub struct Aggregates {
    groups: Groups,
    questions: Vec<Question>,
    /// The derived literals, with their questions, whose instances are not yet kept.
    late: Vec<(LiteralId, u32)>,
    ruling: Ruling,
    /// Scratch space for the arguments of a literal.
    arguments: Vec<TermId>,
}

/// The predicate whose literals a hidden one ranges over, if it has no rule.
fn ranges_over(predicate: PredicateId, program: &Program) -> Option<PredicateId> {
    match program.predicate(predicate).role()? {
        Role::Bound(aggregate, _) | Role::Value { aggregate, .. } => Some(aggregate.tuples),
        Role::Every { needed, .. } => Some(needed),
        _ => None,
    }
}

/// An error at the text of an aggregate.
fn fault(predicate: PredicateId, problem: Problem, program: &Program) -> Error {
    let hidden = program.predicate(predicate).hidden.as_ref();
    let span = hidden.expect("it is hidden").span.clone();
    program.texts.error(span, problem).into()
}

impl Aggregates {
    pub fn new(program: &Program) -> Aggregates {
        Aggregates {
            groups: Groups::new(program),
            questions: Vec::new(),
            late: Vec::new(),
            ruling: Ruling::default(),
            arguments: Vec::new(),
        }
    }

    /// Takes up a pattern, if it is a question.
    #[inline]
    pub fn ask(&mut self, predicate: PredicateId, pattern: u32, key: &[TermId], store: &mut Store) {
        let Some(tuples) = ranges_over(predicate, store.program) else {
            return;
        };
        store.demand_hidden(tuples, key);
        self.questions.push(Question {
            predicate,
            pattern,
            group: self.groups.id(tuples, key, store.program),
            seen: 0,
            values: None,
        });
        let number = narrow(self.questions.len() - 1);
        store.deferrals.push(
            store.schedule.stage_of(predicate),
            Deferred::Aggregate(number),
        );
    }

    #[inline]
    pub fn publish(&mut self, literal: LiteralId, store: &mut Store) {
        if let Some(group) = self.groups.publish(literal, store.program) {
            for number in group.watchers.drain(..) {
                let stage = store
                    .schedule
                    .stage_of(self.questions[number as usize].predicate);
                store.deferrals.push(stage, Deferred::Aggregate(number));
            }
        }
    }

    /// The level of a question, if the tuples below it must be decided before it is answered.
    pub fn awaits_ruling(&mut self, number: u32, store: &Store) -> Option<u32> {
        let question = &self.questions[number as usize];
        let strata = store.schedule.strata();
        let level = strata.level(question.predicate);
        let is_above = level > strata.level(ranges_over(question.predicate, store.program)?);
        let is_known = (number as usize) < self.ruling.questions && level <= self.ruling.level;
        let has_tuples = !self.groups.get(question.group).members.is_empty();
        (is_above && has_tuples && !is_known).then_some(level)
    }

    pub fn take_ruling(&mut self, sure: Vec<Option<bool>>, level: u32) {
        let questions = self.questions.len();
        self.ruling = Ruling {
            sure,
            questions,
            level,
        };
    }

    pub fn answer(&mut self, number: u32, store: &mut Store) -> Result<(), Error> {
        let Question {
            predicate,
            pattern,
            group,
            ..
        } = self.questions[number as usize];
        self.arguments.clear();
        self.arguments.extend(store.calls.patterns().terms(pattern));
        let tuples = ranges_over(predicate, store.program).expect("it is a question");
        let may_grow = store.schedule.stage_of(tuples) == store.schedule.stage_of(predicate);
        let watches = match store.program.predicate(predicate).role() {
            Some(Role::Bound(aggregate, comparison)) => {
                !self.answer_bound(number, aggregate, comparison, store)? && may_grow
            }
            Some(Role::Value {
                aggregate,
                at_least,
                at_most,
            }) => {
                self.answer_value(number, aggregate, [at_least, at_most], store)?;
                may_grow
            }
            Some(Role::Every { met, .. }) => !self.answer_every(number, met, store)? || may_grow,
            _ => unreachable!("the others have rules"),
        };
        self.groups
            .get(group)
            .watchers
            .extend(watches.then_some(number));
        Ok(())
    }

    /// Derives the literal with the arguments in hand. Says whether it is new.
    fn derive(&mut self, number: u32, store: &mut Store) -> Result<bool, Limit> {
        let predicate = self.questions[number as usize].predicate;
        let literal = store.mention(predicate, &self.arguments)?;
        let is_new = store.derived.derive(literal)?;
        if is_new && store.schedule.keeps(predicate) {
            self.late.push((literal, number));
        }
        Ok(is_new)
    }

    /// Says whether the tuples so far may meet it.
    fn answer_bound(
        &mut self,
        number: u32,
        Aggregate { function, tuples }: Aggregate,
        comparison: Comparison,
        store: &mut Store,
    ) -> Result<bool, Error> {
        let group = self.groups.get(self.questions[number as usize].group);
        let extent = group
            .extent(function, store.schedule.is_settled(tuples), store.program)
            .map_err(|problem| fault(tuples, problem, store.program))?;
        let limit = self.arguments[self.arguments.len() - 1];
        Ok(extent.may_be(comparison, limit, &store.program.terms) && self.derive(number, store)?)
    }

    fn answer_value(
        &mut self,
        number: u32,
        Aggregate { function, tuples }: Aggregate,
        bounds: [PredicateId; 2],
        store: &mut Store,
    ) -> Result<(), Error> {
        let question = &mut self.questions[number as usize];
        let group = self.groups.get(question.group);
        if store.schedule.is_settled(tuples) {
            let extent = group.extent(function, true, store.program);
            let only = extent
                .map_err(|problem| fault(tuples, problem, store.program))?
                .least;
            return self.derive_value(number, only, &[], store);
        }
        let strata = store.schedule.strata();
        let is_ruled = strata.level(question.predicate) > strata.level(tuples);
        let sure = |tuple: LiteralId| is_ruled.then(|| self.ruling.sure[tuple.index()]).flatten();
        let start = || Box::new(Values::new(function, &mut store.program.terms));
        let mut values = question.values.take().unwrap_or_else(start);
        for wanted in [Some(true), None] {
            for &tuple in group.members[question.seen..]
                .iter()
                .filter(|&&own| sure(own) == wanted)
            {
                let weight = weight(function, tuple, store.program);
                values.add(weight, wanted.is_some(), &store.program.terms);
                store
                    .schedule
                    .scope()
                    .check_values(values.amounts().len())?;
            }
        }
        question.seen = group.members.len();
        for &amount in values.amounts() {
            self.derive_value(number, amount, &bounds, store)?;
        }
        self.questions[number as usize].values = Some(values);
        Ok(())
    }

    fn derive_value(
        &mut self,
        number: u32,
        amount: Amount,
        bounds: &[PredicateId],
        store: &mut Store,
    ) -> Result<(), Error> {
        let program = &mut *store.program;
        let predicate = self.questions[number as usize].predicate;
        let value = amount
            .term(program.numbers, &mut program.terms)
            .map_err(|problem| fault(predicate, problem, program))?;
        self.arguments.push(value);
        if self.derive(number, store)? {
            for &bound in bounds {
                store.demand_hidden(bound, &self.arguments);
            }
        }
        self.arguments.pop();
        Ok(())
    }

    /// Says whether each instance so far may be met.
    fn answer_every(
        &mut self,
        number: u32,
        met: PredicateId,
        store: &mut Store,
    ) -> Result<bool, Limit> {
        let question = &mut self.questions[number as usize];
        let group = self.groups.get(question.group);
        for &needed in &group.members[question.seen..] {
            let arguments = store.program.literals.arguments(needed).to_vec();
            store.demand_hidden(met, &arguments);
        }
        question.seen = group.members.len();
        let is_met = group.met == group.members.len();
        if is_met {
            self.derive(number, store)?;
        }
        Ok(is_met)
    }

    /// To be called when nothing more can be derived below a level.
    pub fn keep_late(&mut self, level: u32, store: &mut Store) -> Result<(), Error> {
        for (literal, number) in std::mem::take(&mut self.late) {
            let predicate = self.questions[number as usize].predicate;
            match store.schedule.strata().level(predicate) < level {
                true => self.keep(literal, number, store)?,
                false => self.late.push((literal, number)),
            }
        }
        Ok(())
    }

    fn keep(&mut self, literal: LiteralId, number: u32, store: &mut Store) -> Result<(), Error> {
        let question = &self.questions[number as usize];
        let members = &self.groups.get(question.group).members;
        let predicate = store.program.predicate(question.predicate);
        let at = predicate.at;
        let is_loose = question
            .values
            .as_ref()
            .is_some_and(|values| values.has_loose_tuples);
        // Each premise has the arguments of some literal.
        let premises: Vec<(PredicateId, LiteralId)> = match predicate.role() {
            Some(Role::Bound(aggregate, comparison))
                if !store.schedule.is_settled(aggregate.tuples) =>
            {
                let bound = bound(
                    literal,
                    (aggregate.function, comparison),
                    members,
                    store.program,
                )
                .map_err(|problem| fault(aggregate.tuples, problem, store.program))?;
                store.instances.push_bound(bound);
                return Ok(store.schedule.scope().check_size(store.instances.size())?);
            }
            Some(Role::Value {
                at_least, at_most, ..
            }) if is_loose => {
                vec![(at_least, literal), (at_most, literal)]
            }
            Some(Role::Every { met, .. }) => members.iter().map(|&needed| (met, needed)).collect(),
            _ => Vec::new(),
        };
        let literals = &store.program.literals;
        let premise = |(predicate, like)| {
            let found = literals.find(predicate, literals.arguments(like));
            BodyLiteral::premise(found.expect("it has been derived"))
        };
        let body: Vec<BodyLiteral> = premises.into_iter().map(premise).collect();
        Ok(store.keep(literal, &body, at)?)
    }
}
