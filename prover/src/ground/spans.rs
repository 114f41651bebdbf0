//! Finds the stretches of a join whose own variables nothing after them needs.
//!
//! Such a *span* is joined once for each value of its inputs, and the join goes on from it once for
//! each value of its outputs. So several `_` in one body cost their sum, and not their product.

use std::ops::Range;

use disputa_cert_format::internal::{Condition, Operand, Rule};

use super::plan::{Access, Register, Span, Step};

/// No span has more steps, or lies within more others.
const LONGEST: usize = 32;
const NEVER: usize = usize::MAX;

/// The steps of a plan, each with the position of its condition.
#[derive(Default)]
pub struct Layout {
    pub steps: Vec<Step>,
    pub positions: Vec<u32>,
    /// Where the join starts. The steps of each span come before, and end in a `Step::Witness`.
    pub first: usize,
    pub spans: Vec<Span>,
}

fn chooses(step: &Step) -> bool {
    match step {
        Step::Scan(probe) => !matches!(probe.access, Access::One),
        Step::Interval { binds, .. } => *binds,
        _ => false,
    }
}

/// When the variables of a rule are bound and needed.
struct Lives {
    /// For each step, the variables that it reads or binds.
    uses: Vec<Vec<Register>>,
    /// For each variable, how many steps it takes to bind it, and to be done with it.
    bound_after: Vec<usize>,
    done_after: Vec<usize>,
}

impl Lives {
    fn new(rule: &Rule, order: &[u32], steps: &[Step], given: &[bool]) -> Lives {
        let variables =
            |own: &Condition| Vec::from_iter(own.variables().iter().map(|own| own.index()));
        let mut lives = Lives {
            uses: Vec::new(),
            bound_after: given
                .iter()
                .map(|&own| if own { 0 } else { NEVER })
                .collect(),
            done_after: vec![0; given.len()],
        };
        for ((&position, step), count) in order.iter().zip(steps).zip(1..) {
            let mut uses = variables(&rule.body[position as usize]);
            if let Step::Scan(probe) = step {
                uses.extend(probe.key.iter().filter(|&&own| own < given.len()));
            }
            for &variable in &uses {
                lives.bound_after[variable] = lives.bound_after[variable].min(count);
                lives.done_after[variable] = count;
            }
            lives.uses.push(uses);
        }
        let negations = rule
            .body
            .iter()
            .filter(|own| matches!(own, Condition::Not(..)));
        let in_head = rule
            .head
            .arguments
            .iter()
            .copied()
            .filter_map(Operand::variable);
        for variable in negations.flat_map(Condition::variables).chain(in_head) {
            lives.done_after[variable.index()] = NEVER;
        }
        lives
    }

    fn bound_by(&self, step: usize) -> impl Iterator<Item = Register> {
        let uses = self.uses[step].iter().copied();
        uses.filter(move |&own| self.bound_after[own] == step + 1)
    }

    /// The fewest steps, from one on, after which none of their variables is needed.
    fn closed_end(&self, start: usize) -> Option<usize> {
        let mut end = start + 1;
        (start..self.uses.len().min(start + LONGEST)).find_map(|step| {
            end = self
                .bound_by(step)
                .map(|own| self.done_after[own])
                .fold(end, usize::max);
            (end == step + 1).then_some(end)
        })
    }

    /// Its end, and its outputs. Only a span of one step has any.
    fn span(&self, start: usize) -> Option<(usize, Vec<Register>)> {
        if let Some(end) = self.closed_end(start) {
            return Some((end, Vec::new()));
        }
        let (outputs, spent): (Vec<_>, Vec<_>) = self
            .bound_by(start)
            .partition(|&own| self.done_after[own] > start + 1);
        (!spent.is_empty()).then_some((start + 1, outputs))
    }

    fn inputs(&self, steps: Range<usize>) -> Vec<Register> {
        let uses = self.uses[steps.clone()].iter().flatten().copied();
        let mut inputs: Vec<Register> = uses
            .filter(|&own| self.bound_after[own] <= steps.start)
            .collect();
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }
}

/// For each step, the end of the span that starts there, and the span, if it saves any work.
/// `is_plain` says of a step that an instance does not keep what it finds.
pub fn find(
    (rule, order): (&Rule, &[u32]),
    steps: &[Step],
    given: &[bool],
    is_plain: impl Fn(&Step) -> bool,
) -> Vec<Option<(usize, Span)>> {
    let choices = |steps: &[Step]| steps.iter().filter(|own| chooses(own)).count();
    let (all, known) = (choices(steps), given.iter().filter(|&&own| own).count());
    if all == 0 || (all, known) == (1, 0) {
        return Vec::new();
    }
    let lives = Lives::new(rule, order, steps, given);
    let span = |start: usize| {
        let (end, outputs) = lives.span(start)?;
        let (own, inputs) = (&steps[start..end], lives.inputs(start..end));
        // With no other choice, and all that the pattern gives, it is reached only once.
        let read = inputs.iter().filter(|&&variable| given[variable]).count();
        let is_of_use = choices(own) < all || read < known;
        let span = Span {
            inputs,
            outputs,
            grows: own
                .iter()
                .any(|step| matches!(step, Step::Scan(probe) if probe.waits.is_some())),
        };
        (is_of_use && own.iter().all(&is_plain)).then_some((end, span))
    };
    (0..steps.len())
        .map(|start| chooses(&steps[start]).then(|| span(start))?)
        .collect()
}

impl Layout {
    pub fn new(steps: Vec<Step>, order: &[u32], mut spans: Vec<Option<(usize, Span)>>) -> Layout {
        let mut layout = Layout::default();
        let mut steps = steps.into_iter().zip(order.iter().copied());
        layout.first = layout.add(0..order.len(), &mut steps, &mut spans);
        layout
    }

    /// Lays out some steps, after the spans among them. Returns where they start.
    fn add(
        &mut self,
        mut numbers: Range<usize>,
        steps: &mut impl Iterator<Item = (Step, u32)>,
        spans: &mut [Option<(usize, Span)>],
    ) -> usize {
        let mut own = Vec::new();
        while let Some(number) = numbers.next() {
            let Some((end, span)) = spans.get_mut(number).and_then(Option::take) else {
                own.extend(steps.next());
                continue;
            };
            let first = self.add(number..end, steps, spans);
            self.steps.push(Step::Witness(self.spans.len()));
            self.positions.push(self.positions[first]);
            own.push((Step::Span(self.spans.len(), first), self.positions[first]));
            self.spans.push(span);
            numbers.start = end;
        }
        let first = self.steps.len();
        for (step, position) in own {
            self.steps.push(step);
            self.positions.push(position);
        }
        first
    }
}
