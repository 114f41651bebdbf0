//! A join: every instance of one rule under one pattern whose premises are all members.

use std::ops::Range;
use std::rc::Rc;

use disputa_cert_format::internal::{Functor, Operand, Operator, Program, Term, TermId};

use super::arithmetic::{Operation, compute, holds};
use super::builtins;
use super::choices::{Choices, Met, Values};
use super::conditions::Scope;
use super::plan::Plan;
use super::spans::Span;
use super::steps::{Premise, Slot, Step};
use super::witnesses::{Answer, Summary, Witnesses};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::listing::label::Label;
use crate::listing::tables::Listing;
use crate::rejection::Checked;

/// So many choices are quicker to go through again than to remember.
const FEW: usize = 8;

/// A step that the join has reached.
struct Frame<'a> {
    choices: Choices<'a>,
    /// How many premises were met before it.
    premises: usize,
    /// The step after it.
    next: usize,
}

pub struct Join<'a> {
    plan: &'a Plan<'a>,
    /// For each step.
    spans: &'a [Option<Span>],
    witnesses: Witnesses,
    /// How many choices it has met.
    effort: usize,
    /// It gains the terms that the rule builds.
    program: &'a mut Program,
    listing: &'a Listing,
    budget: &'a Budget,
    values: Values,
    frames: List<Frame<'a>>,
    /// Room to work in.
    terms: List<TermId>,
}

impl<'a> Join<'a> {
    pub fn new(
        (plan, spans): (&'a Plan, &'a [Option<Span>]),
        program: &'a mut Program,
        listing: &'a Listing,
        budget: &'a Budget,
    ) -> Paid<Self> {
        Ok(Join {
            plan,
            spans,
            witnesses: Witnesses::new(budget),
            effort: 0,
            program,
            listing,
            budget,
            values: Values::new(plan.rule.variables.len(), budget)?,
            frames: budget.list(),
            terms: budget.list(),
        })
    }

    fn scope(&self) -> Scope<'_> {
        Scope {
            program: self.program,
            listing: self.listing,
            budget: self.budget,
        }
    }

    /// Calls `found` for each instance whose head has a pattern's terms in its ground places.
    pub fn run(
        &mut self,
        pattern: &[TermId],
        mut found: impl FnMut(&Values, Scope) -> Checked,
    ) -> Checked {
        if !self
            .values
            .fill_all(&self.plan.head, pattern, self.budget)?
        {
            return Ok(());
        }
        self.search(0..self.plan.steps.len(), false, |join| {
            found(&join.values, join.scope())
        })
    }

    /// Calls `passed` for each way through some steps, which may be those of a span.
    fn search(
        &mut self,
        steps: Range<usize>,
        is_span: bool,
        mut passed: impl FnMut(&mut Self) -> Checked,
    ) -> Checked {
        let (outer, mut number) = (self.frames.len(), steps.start);
        // Each step that has a frame is passed. Go on to the next, or after the last, hand over.
        loop {
            self.budget.turn()?;
            match number == steps.end {
                false => self.reach(number, is_span && number == steps.start)?,
                true => passed(self)?,
            }
            match self.next_choice(outer)? {
                Some(next) => number = next,
                None => return Ok(()),
            }
        }
    }

    #[inline(always)]
    fn reach(&mut self, number: usize, is_in_its_span: bool) -> Checked {
        let premises = self.values.premises.len();
        let (mut choices, mut next) = (self.choices(&self.plan.steps[number])?, number + 1);
        if let Some(span) = self.spans[number].as_ref().filter(|_| !is_in_its_span)
            && (span.outputs.is_empty() || choices.count() > FEW)
            && let Some(summary) = self.summary(number, span)?
        {
            (choices, next) = (Choices::Summary(summary, 0, &span.outputs), span.end);
        } else {
            self.effort = self.effort.saturating_add(choices.count());
        }
        Ok(self.frames.push(Frame {
            choices,
            premises,
            next,
        })?)
    }

    /// Passes the latest step that has a way left, and gives up the steps after it. Returns the next
    /// step, unless only the `outer` frames are left.
    #[inline(always)]
    fn next_choice(&mut self, outer: usize) -> Paid<Option<usize>> {
        while let Some(frame) = self.frames[outer..].last_mut() {
            self.budget.turn()?;
            self.values.premises.truncate(frame.premises);
            if frame
                .choices
                .take(&mut self.values, self.program, self.budget)?
            {
                return Ok(Some(frame.next));
            }
            self.frames.pop();
        }
        Ok(None)
    }

    /// Goes through all of a span, unless it has done so with these inputs. `None` if it has too
    /// many answers to keep.
    fn summary(&mut self, start: usize, span: &Span) -> Checked<Option<Summary>> {
        let known = self
            .witnesses
            .recall(start, || self.values.gather(&span.inputs, self.budget))?;
        let room = self.witnesses.room();
        if known.is_some() || (room == 0 && !span.outputs.is_empty()) {
            return Ok(known);
        }
        let (before, effort, budget) = (self.values.premises.len(), self.effort, self.budget);
        let (mut only, mut answers) = (None, budget.list::<Answer>());
        let mut places = budget.map::<List<TermId>, usize>();
        self.search(start..span.end, true, |join| {
            let add = |all: Label, own: &Met| all.and(own.see(join.scope()).label);
            let label = budget
                .scan(&join.values.premises[before..])?
                .fold(Label::held_from(0), add);
            let outputs = || join.values.gather(&span.outputs, budget);
            if span.outputs.is_empty() {
                only = Some(only.map_or(label, |other| label.or(other)));
            } else if let Some(&place) = places.get(&outputs()?)? {
                answers[place].1 = answers[place].1.or(label);
            } else if answers.len() < room {
                places.insert(outputs()?, answers.len())?;
                answers.push((outputs()?, label))?;
            }
            Ok(())
        })?;
        let is_whole = span.outputs.is_empty() || answers.len() < room;
        let summary = match span.outputs.is_empty() {
            true => Summary::Closed(only),
            false => Summary::Open(Rc::new(answers)),
        };
        if !is_whole {
            self.witnesses.give_up();
        } else if self.effort - effort > FEW {
            let inputs = self.values.gather(&span.inputs, budget)?;
            self.witnesses.remember(start, inputs, &summary)?;
        }
        Ok(is_whole.then_some(summary))
    }

    #[inline]
    fn choices(&mut self, step: &'a Step) -> Checked<Choices<'a>> {
        let is_passed = match *step {
            Step::Premise(ref premise) => return self.members(premise),
            Step::Interval(slot, low, high) => return Ok(self.interval(slot, low, high)),
            Step::Compare(left, comparison, right) => {
                let left = self.values.of(left);
                let right = self.values.of(right);
                holds(
                    comparison,
                    self.budget.compare(&self.program.terms, left, right)?,
                )
            }
            Step::Copy(slot, operand) => self.values.fill(slot, self.values.of(operand)),
            Step::Build(slot, functor, parts) => {
                self.terms.clear();
                self.terms
                    .extend(parts.iter().map(|&part| self.values.of(part)))?;
                self.build(slot, functor)?
            }
            Step::Split(ref slots, functor, whole) => self.split(slots, functor, whole)?,
            Step::Compute(slot, operation, left, right) => {
                self.compute(slot, operation, left, right)?
            }
            Step::Call(slot, builtin, arguments) => {
                self.terms.clear();
                self.terms
                    .extend(arguments.iter().map(|&own| self.values.of(own)))?;
                builtins::call(builtin, &self.terms, self.program, self.budget)
                    .map_err(|stop| stop.at(self.plan.rule.at, self.program))?
                    .is_some_and(|term| self.values.fill(slot, term))
            }
            Step::Text(holds, test, strings) => {
                let strings = strings.map(|own| self.values.of(own));
                builtins::test(test, strings, &self.program.terms, self.budget)? == Some(holds)
            }
        };
        Ok(Choices::Once(is_passed))
    }

    /// A premise ranges over the members.
    fn members(&mut self, premise: &'a Premise) -> Checked<Choices<'a>> {
        let value = |known: &Option<Operand>| known.map(|operand| self.values.of(operand));
        let bound = |column| value(&premise.known[column]);
        self.scope()
            .c3a_reached_premise_is_covered(premise.predicate, bound, self.plan.rule.at)?;
        if let Some((index, key)) = &premise.index {
            let key = key.iter().map(|&operand| self.values.of(operand));
            return Ok(Choices::Members(
                index.candidates(key, self.budget)?,
                &premise.slots,
            ));
        }
        let key = self.budget.scan(&premise.known)?.filter_map(value);
        self.terms.clear();
        self.terms.extend(key)?;
        let literals = &self.program.literals;
        let found = self
            .budget
            .find_literal(literals, premise.predicate, &self.terms)?;
        Ok(Choices::Member(
            found.filter(|literal| self.listing.is_member[literal.index()]),
        ))
    }

    fn integer(&self, operand: Operand) -> Option<i64> {
        builtins::integer(self.values.of(operand), &self.program.terms)
    }

    fn interval(&self, slot: Slot, low: Operand, high: Operand) -> Choices<'a> {
        let (Some(low), Some(high)) = (self.integer(low), self.integer(high)) else {
            return Choices::Once(false);
        };
        match slot {
            Slot::Bind(_) => Choices::Integers(low..=high, slot),
            Slot::Test(member) => Choices::Once(
                self.integer(member)
                    .is_some_and(|member| low <= member && member <= high),
            ),
        }
    }

    /// Gives a slot the compound term whose arguments are `self.terms`.
    fn build(&mut self, slot: Slot, functor: Functor) -> Checked<bool> {
        let term = self
            .budget
            .compound(&mut self.program.terms, functor, &self.terms)??;
        Ok(self.values.fill(slot, term))
    }

    fn split(&mut self, slots: &[Slot], functor: Functor, whole: Operand) -> Paid<bool> {
        match self.program.terms.get(self.values.of(whole)) {
            Term::Compound(own, parts) if own == functor && parts.len() == slots.len() => {
                self.values.fill_all(slots, parts, self.budget)
            }
            _ => Ok(false),
        }
    }

    fn compute(
        &mut self,
        slot: Slot,
        operation: Operation,
        left: Operand,
        right: Operand,
    ) -> Checked<bool> {
        // A minus before a symbol or a compound term changes its sign.
        if let Operation::Written(Operator::Negate) = operation
            && let Term::Compound(functor, parts) = self.program.terms.get(self.values.of(left))
        {
            self.terms.clear();
            self.terms.extend(parts.iter().copied())?;
            return self.build(slot, functor.opposite());
        }
        let number = |operand| self.program.terms.get(self.values.of(operand)).number();
        let (Some(left), Some(right)) = (number(left), number(right)) else {
            return Ok(false);
        };
        let value = compute(operation, [left, right], self.program.numbers, self.budget)
            .map_err(|stop| stop.at(self.plan.rule.at, self.program))?;
        let Some(value) = value else {
            return Ok(false);
        };
        let term = self.budget.number(&mut self.program.terms, value)?;
        Ok(self.values.fill(slot, term))
    }
}
