//! The stretches of a join whose own variables nothing after them needs.
//!
//! Such a *span* is joined once for each value of its inputs, and the join goes on from it once for
//! each value of its outputs. So several `_` in one body cost their sum, and not their product.

use disputa_cert_format::internal::{Condition, Operand, Rule, Variable};

use super::steps::{Premise, Step};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;

/// No span has more steps, or lies within more others.
const LONGEST: usize = 32;

pub struct Span {
    /// The step after it.
    pub end: usize,
    /// The variables from before that it reads.
    pub inputs: List<Variable>,
    /// Those of its own that are needed later. Only a span of one step has any.
    pub outputs: List<Variable>,
}

/// When the variables of a rule are bound and needed.
pub struct Lives {
    /// For each step, the variables that it reads or binds.
    uses: List<List<Variable>>,
    /// For each variable, how many steps it takes to bind it.
    bound_after: List<usize>,
    /// For each variable, how many steps it takes to be done with it. Past all, if the head or a
    /// `not` has it.
    done_after: List<usize>,
}

impl Lives {
    /// The `given` variables are bound before the first step.
    pub fn new(rule: &Rule, order: &[u32], given: &[bool], budget: &Budget) -> Paid<Lives> {
        let mut lives = Lives {
            uses: budget.list(),
            bound_after: budget
                .collect(given.iter().map(|&own| if own { 0 } else { usize::MAX }))?,
            done_after: budget.filled(0, given.len())?,
        };
        for (&position, count) in budget.over(order.iter().zip(1..))? {
            let uses = budget.collect(rule.body[position as usize].variables())?;
            for variable in budget.scan(&uses)? {
                lives.bound_after[variable.index()] =
                    lives.bound_after[variable.index()].min(count);
                lives.done_after[variable.index()] = count;
            }
            lives.uses.push(uses)?;
        }
        let in_head = rule.head.arguments.iter().filter_map(|own| own.variable());
        let mut needed = budget.collect(in_head)?;
        for negation in budget
            .over(&rule.body)?
            .filter(|own| matches!(own, Condition::Not(..)))
        {
            needed.extend(negation.variables())?;
        }
        for variable in budget.scan(&needed)? {
            lives.done_after[variable.index()] = usize::MAX;
        }
        Ok(lives)
    }

    pub fn is_known_at(&self, operand: Operand, step: usize) -> bool {
        operand
            .variable()
            .is_none_or(|own| self.bound_after[own.index()] <= step)
    }

    /// A step also reads what its index is asked for.
    pub fn add_uses(&mut self, step: usize, operands: &[Operand]) -> Paid {
        self.uses[step].extend(operands.iter().filter_map(|own| own.variable()))
    }

    fn bound_by(&self, step: usize) -> impl Iterator<Item = Variable> {
        let is_new = move |own: &Variable| self.bound_after[own.index()] == step + 1;
        self.uses[step].iter().copied().filter(is_new)
    }

    /// The fewest steps, from one on, after which none of their variables is needed.
    fn closed_end(&self, start: usize, budget: &Budget) -> Paid<Option<usize>> {
        let mut end = start + 1;
        for step in budget.over(start..start + LONGEST)? {
            for variable in budget.scan(self.bound_by(step))? {
                end = end.max(self.done_after[variable.index()]);
            }
            if end == step + 1 || end > self.uses.len() {
                return Ok((end == step + 1).then_some(end));
            }
        }
        Ok(None)
    }

    fn span(&self, start: usize, budget: &Budget) -> Paid<Option<Span>> {
        let is_needed = |own: &Variable| self.done_after[own.index()] > start + 1;
        let (end, outputs) = match self.closed_end(start, budget)? {
            Some(end) => (end, budget.list()),
            None if budget
                .scan(self.bound_by(start))?
                .all(|own| is_needed(&own)) =>
            {
                return Ok(None);
            }
            None => (
                start + 1,
                budget.collect(self.bound_by(start).filter(is_needed))?,
            ),
        };
        let is_earlier = |own: &Variable| self.bound_after[own.index()] <= start;
        let mut inputs = budget.list();
        for uses in budget.over(&self.uses[start..end])? {
            inputs.extend(uses.iter().copied().filter(is_earlier))?;
        }
        inputs.order_by(|own| own.index())?;
        Ok(Some(Span {
            end,
            inputs,
            outputs,
        }))
    }

    /// For each step, the span that starts there, if it saves any work. `is_plain` says that only
    /// the steps of a premise matter, and not which literal it is.
    pub fn spans(
        &self,
        steps: &[Step],
        is_plain: impl Fn(&Premise) -> bool,
        budget: &Budget,
    ) -> Paid<List<Option<Span>>> {
        let choices = |steps: &[Step]| Ok(budget.scan(steps)?.filter(|own| own.chooses()).count());
        let all: usize = choices(steps)?;
        let given = budget
            .scan(&self.bound_after)?
            .filter(|&&own| own == 0)
            .count();
        let mut spans = budget.list();
        for (start, step) in budget.over(steps.iter().enumerate())? {
            let mut span = if step.chooses() {
                self.span(start, budget)?
            } else {
                None
            };
            if let Some(Span { end, inputs, .. }) = &span {
                // With no other choice, and all that the pattern gives, it is reached only once.
                let read = budget
                    .scan(inputs)?
                    .filter(|own| self.bound_after[own.index()] == 0)
                    .count();
                let is_of_use = choices(&steps[start..*end])? < all || read < given;
                let is_named = |step: &Step| matches!(step, Step::Premise(own) if !is_plain(own));
                if !is_of_use || budget.scan(&steps[start..*end])?.any(is_named) {
                    span = None;
                }
            }
            spans.push(span)?;
        }
        Ok(spans)
    }

    /// Whether a variable has lost its value by the end of the join.
    pub fn is_forgotten(
        &self,
        variable: Variable,
        spans: &[Option<Span>],
        budget: &Budget,
    ) -> Paid<bool> {
        let (bound, done) = (
            self.bound_after[variable.index()],
            self.done_after[variable.index()],
        );
        let hides = |(start, span): (usize, &Option<Span>)| {
            span.as_ref()
                .is_some_and(|span| start < bound && done <= span.end)
        };
        Ok(budget.scan(spans.iter().enumerate())?.any(hides))
    }
}
