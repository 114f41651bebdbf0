//! The state of a join: the values so far, and the ways to pass a step.

use std::ops::RangeInclusive;

use disputa_cert_format::internal::{LiteralId, Operand, Program, TermId, Variable};

use super::conditions::Scope;
use super::instance::Seen;
use super::steps::Slot;
use super::witnesses::Summary;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::listing::label::Label;

/// The value of each variable, and the premises that were met on the way.
pub struct Values {
    variables: List<TermId>,
    pub premises: List<Met>,
}

#[derive(Clone, Copy)]
pub enum Met {
    Member(LiteralId),
    /// It stands for the premises of a span.
    Span(Label),
}

impl Met {
    #[inline]
    pub fn see(self, scope: Scope) -> Seen {
        match self {
            Met::Member(literal) => scope.see(literal),
            Met::Span(label) => Seen::nameless(label),
        }
    }
}

impl Values {
    pub fn new(variables: usize, budget: &Budget) -> Paid<Values> {
        Ok(Values {
            variables: budget.filled(TermId::default(), variables)?,
            premises: budget.list(),
        })
    }

    #[inline]
    pub fn of(&self, operand: Operand) -> TermId {
        match operand {
            Operand::Term(term) => term,
            Operand::Variable(variable) => self.variables[variable.index()],
        }
    }

    pub fn gather(&self, variables: &[Variable], budget: &Budget) -> Paid<List<TermId>> {
        budget.collect(variables.iter().map(|own| self.variables[own.index()]))
    }

    /// Gives a slot its term, and says whether it takes it.
    #[inline]
    pub fn fill(&mut self, slot: Slot, term: TermId) -> bool {
        match slot {
            Slot::Bind(variable) => {
                self.variables[variable.index()] = term;
                true
            }
            Slot::Test(operand) => self.of(operand) == term,
        }
    }

    #[inline]
    pub fn fill_all(&mut self, slots: &[Slot], terms: &[TermId], budget: &Budget) -> Paid<bool> {
        Ok(budget
            .scan(slots.iter().zip(terms))?
            .all(|(&slot, &term)| self.fill(slot, term)))
    }
}

/// The ways to pass a step that are not yet tried.
pub enum Choices<'a> {
    /// Any of these members that fills the slots.
    Members(&'a [LiteralId], &'a [Slot]),
    /// The one member that has all the arguments.
    Member(Option<LiteralId>),
    Integers(RangeInclusive<i64>, Slot),
    /// In place of all the steps of a span: its answers, how many are taken, and its outputs.
    Summary(Summary, usize, &'a [Variable]),
    /// One way, if the step was passed.
    Once(bool),
}

impl Choices<'_> {
    /// At most.
    #[inline]
    pub fn count(&self) -> usize {
        match self {
            Choices::Members(candidates, _) => candidates.len(),
            Choices::Integers(range, _) => range.size_hint().0,
            _ => 1,
        }
    }

    /// Passes the step in the next way, and says whether there was one.
    #[inline(always)]
    pub fn take(
        &mut self,
        values: &mut Values,
        program: &mut Program,
        budget: &Budget,
    ) -> Paid<bool> {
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
            Choices::Summary(Summary::Closed(only), ..) => only.take().map(Met::Span),
            Choices::Summary(Summary::Open(answers), taken, outputs) => {
                let Some((terms, label)) = answers.get(*taken) else {
                    return Ok(false);
                };
                *taken += 1;
                for (variable, &term) in budget.scan(outputs.iter().zip(terms))? {
                    values.variables[variable.index()] = term;
                }
                Some(Met::Span(*label))
            }
            Choices::Member(only) => only.take().map(Met::Member),
            Choices::Members(candidates, slots) => {
                next_member(candidates, slots, values, program, budget)?.map(Met::Member)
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
