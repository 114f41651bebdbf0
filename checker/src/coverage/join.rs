//! A join: every instance of one rule under one pattern whose premises are all members.

use std::ops::RangeInclusive;

use disputa_cert_format::internal::{Functor, LiteralId, Operand, Operator, Program, Term, TermId};

use super::arithmetic::{Operation, compute, holds};
use super::builtins;
use super::conditions::Scope;
use super::plan::{Plan, Premise, Slot, Step};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::listing::tables::Listing;
use crate::rejection::Checked;

/// The value of each variable, and the premises that were met on the way.
pub struct Values {
    variables: List<TermId>,
    pub premises: List<LiteralId>,
}

impl Values {
    #[inline]
    pub fn of(&self, operand: Operand) -> TermId {
        match operand {
            Operand::Term(term) => term,
            Operand::Variable(variable) => self.variables[variable.index()],
        }
    }

    /// Gives a slot its term, and says whether it takes it.
    #[inline]
    fn fill(&mut self, slot: Slot, term: TermId) -> bool {
        match slot {
            Slot::Bind(variable) => {
                self.variables[variable.index()] = term;
                true
            }
            Slot::Test(operand) => self.of(operand) == term,
        }
    }

    #[inline]
    fn fill_all(&mut self, slots: &[Slot], terms: &[TermId], budget: &Budget) -> Paid<bool> {
        Ok(budget
            .scan(slots.iter().zip(terms))?
            .all(|(&slot, &term)| self.fill(slot, term)))
    }
}

/// The ways to pass a step that are not yet tried.
enum Choices<'a> {
    /// Any of these members that fills the slots.
    Members(&'a [LiteralId], &'a [Slot]),
    /// The one member that has all the arguments.
    Member(Option<LiteralId>),
    Integers(RangeInclusive<i64>, Slot),
    /// One way, if the step was passed.
    Once(bool),
}

/// A step that the join has reached.
struct Frame<'a> {
    choices: Choices<'a>,
    /// How many premises were met before it.
    premises: usize,
}

pub struct Join<'a> {
    plan: &'a Plan<'a>,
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
        plan: &'a Plan,
        program: &'a mut Program,
        listing: &'a Listing,
        budget: &'a Budget,
    ) -> Paid<Self> {
        let values = Values {
            variables: budget.filled(TermId::default(), plan.rule.variables.len())?,
            premises: budget.list(),
        };
        Ok(Join {
            plan,
            program,
            listing,
            budget,
            values,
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
        // Each step that has a frame is passed. Go on to the next, or after the last, hand over.
        loop {
            self.budget.turn()?;
            match self.plan.steps.get(self.frames.len()) {
                Some(step) => self.reach(step)?,
                None => found(&self.values, self.scope())?,
            }
            if !self.next_choice()? {
                return Ok(());
            }
        }
    }

    fn reach(&mut self, step: &'a Step) -> Checked {
        let premises = self.values.premises.len();
        let choices = self.choices(step)?;
        Ok(self.frames.push(Frame { choices, premises })?)
    }

    /// Passes the latest step that has a way left, and gives up the steps after it. Says whether
    /// there was one.
    #[inline]
    fn next_choice(&mut self) -> Paid<bool> {
        while let Some(frame) = self.frames.last_mut() {
            self.budget.turn()?;
            self.values.premises.truncate(frame.premises);
            if frame
                .choices
                .take(&mut self.values, self.program, self.budget)?
            {
                return Ok(true);
            }
            self.frames.pop();
        }
        Ok(false)
    }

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
        let key = self.budget.scan(&premise.known)?.filter_map(value);
        if let Some(index) = &premise.index {
            return Ok(Choices::Members(
                index.candidates(key, self.budget)?,
                &premise.slots,
            ));
        }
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

impl Choices<'_> {
    /// Passes the step in the next way, and says whether there was one.
    #[inline]
    fn take(&mut self, values: &mut Values, program: &mut Program, budget: &Budget) -> Paid<bool> {
        let premise = match self {
            Choices::Once(is_left) => return Ok(std::mem::take(is_left)),
            Choices::Integers(range, slot) => {
                return match range.next() {
                    Some(value) => {
                        Ok(values.fill(*slot, budget.integer(&mut program.terms, value)?))
                    }
                    None => Ok(false),
                };
            }
            Choices::Member(only) => only.take(),
            Choices::Members(candidates, slots) => {
                next_member(candidates, slots, values, program, budget)?
            }
        };
        if let Some(premise) = premise {
            values.premises.push(premise)?;
        }
        Ok(premise.is_some())
    }
}

/// Takes candidates until one fills the slots.
#[inline]
fn next_member(
    candidates: &mut &[LiteralId],
    slots: &[Slot],
    values: &mut Values,
    program: &Program,
    budget: &Budget,
) -> Paid<Option<LiteralId>> {
    while let Some(&candidate) = candidates.split_off_first() {
        budget.turn()?;
        if values.fill_all(slots, program.literals.arguments(candidate), budget)? {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}
