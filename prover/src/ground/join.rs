//! Running the plans of the rules with variables.

use std::rc::Rc;

use disputa_cert_format::internal::{
    BodyLiteral, Comparison, LiteralId, Rule, Term, TermId, narrow,
};

use super::arithmetic::{compare, evaluate, holds};
use super::bindings::{Bindings, Cursor};
use super::body::{is_blocked, write_body};
use super::compile::Compiler;
use super::deferred::Deferred;
use super::frames::Frames;
use super::graph::NONE;
use super::oddity::{is_odd, mixed_pair};
use super::plan::{Part, Plan, Probe, Span, Step};
use super::store::Store;
use super::watch::Watch;
use super::witnesses::Witnesses;
use crate::error::{Error, Limit};

/// A span with so few choices and no answer is quicker to join again than to remember.
const FEW: u64 = 8;

pub struct Joins<'a> {
    rules: &'a [Rule],
    watch: &'a mut Watch,
    compiler: Compiler,
    frames: Frames,
    /// The frames of the instances that can be kept only at the end.
    late: Vec<u32>,
    bindings: Bindings,
    witnesses: Witnesses,
    /// How many choices have been taken.
    effort: u64,
    next_poll: u64,
    /// Scratch space: a cursor for each step in hand, and the body of an instance.
    cursors: Vec<Cursor>,
    body: Vec<BodyLiteral>,
}

impl<'a> Joins<'a> {
    pub fn new(rules: &'a [Rule], watch: &'a mut Watch) -> Self {
        Joins {
            rules,
            watch,
            compiler: Compiler::default(),
            frames: Frames::default(),
            late: Vec::new(),
            bindings: Bindings::default(),
            witnesses: Witnesses::default(),
            effort: 0,
            next_poll: 0,
            cursors: Vec::new(),
            body: Vec::new(),
        }
    }

    /// The plan of a rule, where the `ground` arguments of its head are given.
    pub fn plan(&mut self, number: usize, ground: &[bool], store: &mut Store) -> Rc<Plan> {
        let plan = self
            .compiler
            .compile((number, None), self.rules, ground, self.watch, store);
        self.frames.add_plan(plan)
    }

    /// Another plan of a rule for a whole model, which starts with the premise at a position.
    pub fn plan_from(&mut self, number: usize, position: usize, store: &mut Store) -> Rc<Plan> {
        let rule = (number, Some(position));
        let plan = self
            .compiler
            .compile(rule, self.rules, &[], self.watch, store);
        self.frames.add_plan(plan)
    }

    pub fn bindings(&mut self) -> &mut Bindings {
        &mut self.bindings
    }

    /// The choices at a step that reads no predicate, under the bindings in hand.
    #[inline]
    pub fn compute(
        &mut self,
        plan: &Plan,
        step: usize,
        store: &mut Store,
    ) -> Result<Cursor, Error> {
        self.enter(plan, &plan.steps[step], step, store)
    }

    /// A join may derive nothing for long, so it asks now and then whether to go on.
    #[inline]
    pub fn poll(&mut self, store: &Store) -> Result<(), Limit> {
        if self.effort < self.next_poll {
            return Ok(());
        }
        self.next_poll = self.effort + (1 << 16);
        store.derived.progress().go_on()
    }

    pub fn add_effort(&mut self, choices: usize) {
        self.effort += choices as u64;
    }

    pub fn start(
        &mut self,
        plan: &Plan,
        pattern: &[TermId],
        store: &mut Store,
    ) -> Result<(), Error> {
        self.effort += 1;
        if self.bindings.enter(plan, pattern) {
            self.join(plan, plan.first_step, store)?;
        }
        Ok(())
    }

    pub fn effort(&self) -> u64 {
        self.effort
    }

    pub fn watch(&self) -> &Watch {
        self.watch
    }

    /// Goes on with the joins that waited for a literal like this one.
    #[inline]
    pub fn resume(&mut self, literal: LiteralId, store: &mut Store) -> Result<(), Error> {
        let predicate = store.program.literals.predicate(literal);
        // A waiter that is left from now on has seen this literal already.
        let newest = self.frames.next();
        for position in 0..store.relations.indexes(predicate).len() {
            let index = store.relations.indexes(predicate)[position];
            let Some(mut link) = store.relations.first_waiter(index, literal, store.program) else {
                continue;
            };
            while let Some(waiter) = store.relations.next_waiter(index, &mut link) {
                if waiter < newest {
                    self.resume_one(waiter, literal, store)?;
                }
            }
        }
        Ok(())
    }

    fn resume_one(
        &mut self,
        waiter: u32,
        literal: LiteralId,
        store: &mut Store,
    ) -> Result<(), Error> {
        let (plan, step) = self.frames.restore(waiter, &mut self.bindings);
        let Step::Scan(probe) = &plan.steps[step as usize] else {
            unreachable!("only a scan waits")
        };
        if self.bindings.accept(probe, literal, store) {
            self.join(&plan, step as usize + 1, store)?;
        }
        // Only a join that was resumed can give a span a late answer.
        while let Some((frame, answer)) = self.witnesses.next_woken() {
            let (plan, step) = self.frames.restore(frame, &mut self.bindings);
            let Step::Span(span, _) = plan.steps[step as usize] else {
                unreachable!("only a span waits for an answer")
            };
            self.take_answer(&plan.spans[span], answer);
            self.join(&plan, step as usize + 1, store)?;
        }
        Ok(())
    }

    fn take_answer(&mut self, span: &Span, answer: u32) {
        let outputs = &self.witnesses.terms(answer)[span.inputs.len()..];
        for (&register, &term) in span.outputs.iter().zip(outputs) {
            self.bindings.values_mut()[register] = term;
        }
    }

    /// Joins a span, unless it has been with these inputs, and leaves a waiter if more may come.
    fn answers(
        &mut self,
        plan: &Plan,
        [number, first, step]: [usize; 3],
        store: &mut Store,
    ) -> Result<Cursor, Error> {
        let (span, id) = (&plan.spans[number], plan.first_span + narrow(number));
        let recall = |own: &mut Self| own.witnesses.recall(id, own.bindings.gather(&span.inputs));
        let mut answer = recall(self);
        if answer.is_none() {
            let effort = self.effort;
            self.join(plan, first, store)?;
            if self.effort - effort > FEW {
                self.witnesses
                    .remember(id, self.bindings.gather(&span.inputs));
            }
            answer = recall(self);
        }
        let (answer, scope) = (answer.unwrap_or(NONE), store.schedule.scope());
        if span.grows && (answer == NONE || !span.outputs.is_empty()) {
            let frame = self
                .frames
                .save(plan, narrow(step), &self.bindings, scope)?;
            self.witnesses
                .wait(id, self.bindings.gather(&span.inputs), frame);
        }
        scope.check_size(self.witnesses.size())?;
        Ok(Cursor::Answers(answer))
    }

    pub fn fire_deferred(&mut self, frame: u32, store: &mut Store) -> Result<(), Limit> {
        let (plan, _) = self.frames.restore(frame, &mut self.bindings);
        self.fire(&plan, store)
    }

    /// To be called when nothing more can be derived below a level.
    pub fn keep_late(&mut self, level: u32, store: &mut Store) -> Result<(), Limit> {
        for frame in std::mem::take(&mut self.late) {
            let (plan, head) = self.frames.restore(frame, &mut self.bindings);
            match store.schedule.strata().level(plan.predicate) < level {
                true => self.keep(&plan, LiteralId(head), store)?,
                false => self.late.push(frame),
            }
        }
        Ok(())
    }

    /// A search in depth, from the step `first` on.
    fn join(&mut self, plan: &Plan, first: usize, store: &mut Store) -> Result<(), Error> {
        let mut cursors = std::mem::take(&mut self.cursors);
        'deeper: loop {
            self.poll(store)?;
            let number = first + cursors.len();
            match plan.steps.get(number) {
                Some(step) => cursors.push(self.enter(plan, step, number, store)?),
                None => self.found(plan, store)?,
            }
            while let Some(depth) = cursors.len().checked_sub(1) {
                if self.advance(plan, first + depth, &mut cursors[depth], store) {
                    continue 'deeper;
                }
                cursors.pop();
            }
            self.cursors = cursors;
            return Ok(());
        }
    }

    #[inline]
    fn enter(
        &mut self,
        plan: &Plan,
        step: &Step,
        number: usize,
        store: &mut Store,
    ) -> Result<Cursor, Error> {
        let values = self.bindings.values();
        let terms = &store.program.terms;
        Ok(match *step {
            Step::Scan(ref probe) => self.scan(plan, probe, number, store)?,
            Step::Compare {
                left,
                comparison,
                right,
            } => {
                let sides = [values[left], values[right]];
                Cursor::Once(self.compare(plan, number, comparison, sides, store))
            }
            Step::Evaluate {
                position,
                ref bound,
                is_watched,
            } => {
                let rule = &self.rules[plan.rule];
                let condition = &rule.body[position];
                let program = &mut *store.program;
                let outcome = evaluate(
                    condition,
                    bound,
                    self.bindings.values_mut(),
                    program.numbers,
                    &mut program.terms,
                )
                .map_err(|problem| program.texts.error(rule.spans[position].clone(), problem))?;
                if is_watched && is_odd(condition, self.bindings.values(), &program.terms) {
                    self.note_oddity(plan, number, store);
                }
                outcome.map_or_else(|| self.undefined(plan, number, store), Cursor::Once)
            }
            Step::Interval {
                member,
                binds,
                low,
                high,
            } => match [low, high, member].map(|register| terms.get(values[register])) {
                [Term::Integer(low), Term::Integer(high), _] if binds => {
                    Cursor::Integers(member, low..=high)
                }
                [Term::Integer(low), Term::Integer(high), member] => Cursor::Once(
                    matches!(member, Term::Integer(member) if (low..=high).contains(&member)),
                ),
                _ => self.undefined(plan, number, store),
            },
            Step::Span(span, first) => self.answers(plan, [span, first, number], store)?,
            Step::Witness(number) => {
                let Span {
                    inputs, outputs, ..
                } = &plan.spans[number];
                let terms = self.bindings.gather_both(inputs, outputs);
                self.witnesses
                    .add(plan.first_span + narrow(number), terms, inputs.len());
                Cursor::Once(false)
            }
            Step::Suspect(site) => {
                let condition = &self.rules[site.rule].body[site.position];
                Cursor::Once(is_odd(condition, values, terms) && !self.watch.is_confirmed(site))
            }
        })
    }

    /// Looks a premise up, and leaves a waiter if more may come.
    #[inline]
    fn scan(
        &mut self,
        plan: &Plan,
        probe: &Probe,
        step: usize,
        store: &mut Store,
    ) -> Result<Cursor, Limit> {
        self.bindings.ask(probe, store);
        let cursor = self.bindings.look_up(probe, store);
        if let Some(index) = probe.waits
            && !matches!(cursor, Cursor::Once(true))
        {
            let hash = self.bindings.key(probe, &store.relations);
            let frame =
                self.frames
                    .save(plan, narrow(step), &self.bindings, store.schedule.scope())?;
            store.relations.wait(index, hash, frame);
        }
        Ok(cursor)
    }

    #[inline]
    fn compare(
        &mut self,
        plan: &Plan,
        step: usize,
        comparison: Comparison,
        [left, right]: [TermId; 2],
        store: &Store,
    ) -> bool {
        let terms = &store.program.terms;
        if matches!(comparison, Comparison::Equal | Comparison::Unequal) {
            return compare(left, comparison, right, terms);
        }
        if let (Term::Integer(left), Term::Integer(right)) = (terms.get(left), terms.get(right)) {
            return holds(comparison, left.cmp(&right));
        }
        if mixed_pair(left, right, terms).is_some() {
            // In a trial it passes, since one oddity must not acquit another.
            if plan.suspect.is_some() {
                return true;
            }
            self.note_oddity(plan, step, store);
        }
        compare(left, comparison, right, terms)
    }

    #[cold]
    fn note_oddity(&mut self, plan: &Plan, step: usize, store: &Store) {
        let rule = &self.rules[plan.rule];
        let values = self.bindings.values();
        self.watch.odd(
            plan.site(step),
            plan.ends_with(step),
            rule,
            values,
            store.program,
        );
    }

    #[cold]
    fn undefined(&mut self, plan: &Plan, step: usize, store: &Store) -> Cursor {
        let rule = &self.rules[plan.rule];
        let values = self.bindings.values();
        self.watch
            .undefined(rule, plan.site(step).position, values, store.program);
        Cursor::Once(false)
    }

    /// Takes the next choice at a step, if there is one.
    #[inline]
    fn advance(
        &mut self,
        plan: &Plan,
        step: usize,
        cursor: &mut Cursor,
        store: &mut Store,
    ) -> bool {
        self.effort += 1;
        match (&plan.steps[step], cursor) {
            (_, cursor @ (Cursor::Once(_) | Cursor::Integers(..))) => {
                self.bindings.take_value(cursor, &mut store.program.terms)
            }
            (&Step::Span(span, _), Cursor::Answers(next)) => {
                let answer = self.witnesses.next(next);
                answer
                    .map(|own| self.take_answer(&plan.spans[span], own))
                    .is_some()
            }
            (Step::Scan(probe), cursor) => {
                while let Some(literal) = cursor.candidate(probe.predicate, &store.relations) {
                    if self.bindings.accept(probe, literal, store) {
                        return true;
                    }
                    self.effort += 1;
                }
                false
            }
            _ => false,
        }
    }

    /// Calls the guards of an instance, and fires it as soon as they are known.
    #[inline]
    fn found(&mut self, plan: &Plan, store: &mut Store) -> Result<(), Limit> {
        for part in &plan.parts {
            if let Part::Guard(probe) | Part::Wildcard(probe, _) = part {
                self.bindings.ask(probe, store);
            }
        }
        if !plan.defers {
            return self.fire(plan, store);
        }
        let frame = self
            .frames
            .save(plan, 0, &self.bindings, store.schedule.scope())?;
        let stage = store.schedule.stage_of(plan.predicate);
        store.deferrals.push(stage, Deferred::Frame(frame));
        Ok(())
    }

    /// Derives the head, unless the instance is blocked.
    #[inline]
    fn fire(&mut self, plan: &Plan, store: &mut Store) -> Result<(), Limit> {
        if is_blocked(plan, self.rules, &mut self.bindings, store) {
            return Ok(());
        }
        if let Some(site) = plan.suspect {
            let values = self.bindings.values();
            self.watch
                .odd(site, true, &self.rules[site.rule], values, store.program);
            return Ok(());
        }
        let head = store.mention(plan.predicate, self.bindings.gather(&plan.head))?;
        store.derived.derive(head)?;
        if plan.keeps_late {
            let frame = self
                .frames
                .save(plan, head.0, &self.bindings, store.schedule.scope())?;
            self.late.push(frame);
        } else if plan.keeps {
            self.keep(plan, head, store)?;
        }
        Ok(())
    }

    fn keep(&mut self, plan: &Plan, head: LiteralId, store: &mut Store) -> Result<(), Limit> {
        let rule = &self.rules[plan.rule];
        write_body(plan, rule, &mut self.bindings, store, &mut self.body)?;
        store.keep(head, &self.body, rule.at)?;
        if rule.is_choice {
            store.instances.mark_choice();
        }
        Ok(())
    }
}
