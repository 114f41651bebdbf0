//! A guess at how many integers an interval has.

use disputa_cert_format::internal::{
    Condition, Operand, Operator, PredicateId, Term, TermId, Terms,
};

/// The guess at a number of which nothing is known. It cancels out in `X-1..X+1`.
const UNKNOWN: f64 = 10_000.0;
/// No more conditions are followed back.
const DEEPEST: usize = 6;

pub struct Guesser<'a, M> {
    /// The conditions that are placed, in their order.
    pub placed: &'a [&'a Condition],
    pub terms: &'a Terms,
    /// Some terms of a predicate's column.
    pub sample: M,
}

impl<M: Fn(PredicateId, usize) -> Vec<TermId>> Guesser<'_, M> {
    pub fn width(&self, low: Operand, high: Operand) -> f64 {
        let mean = |end| self.mean(end, self.placed.len(), DEEPEST);
        let width = mean(high) - mean(low) + 1.0;
        // Ends that cross say only that the guess is bad.
        if width >= 1.0 { width } else { UNKNOWN }
    }

    fn number(&self, term: TermId) -> Option<f64> {
        match self.terms.get(term) {
            Term::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    /// By the first condition that has it, among so many.
    fn mean(&self, operand: Operand, among: usize, depth: usize) -> f64 {
        if let Some(term) = operand.term() {
            return self.number(term).unwrap_or(UNKNOWN);
        }
        let has_it = |own: &&Condition| own.operands().contains(&operand);
        let Some(step) = self.placed[..among]
            .iter()
            .position(has_it)
            .filter(|_| depth > 0)
        else {
            return UNKNOWN;
        };
        let mean = |other| self.mean(other, step, depth - 1);
        let is_it = |own| Operand::Variable(own) == operand;
        match *self.placed[step] {
            Condition::Holds(ref atom) => {
                let column = atom.arguments.iter().position(|&own| own == operand);
                let terms = (self.sample)(atom.predicate, column.expect("it has it"));
                let numbers: Vec<f64> = terms
                    .into_iter()
                    .filter_map(|own| self.number(own))
                    .collect();
                match numbers.len() {
                    0 => UNKNOWN,
                    count => numbers.iter().sum::<f64>() / count as f64,
                }
            }
            Condition::Compare(left, _, right) => mean(if left == operand { right } else { left }),
            Condition::Interval(member, low, high) if is_it(member) => {
                mean(low).midpoint(mean(high))
            }
            Condition::Compute(result, operator, left, right) if is_it(result) => match operator {
                Operator::Add => mean(left) + mean(right),
                Operator::Subtract => mean(left) - mean(right),
                Operator::Multiply => mean(left) * mean(right),
                Operator::Divide => mean(left) / mean(right),
                Operator::Power => mean(left).powi(mean(right) as i32),
                Operator::Negate => -mean(left),
                _ => UNKNOWN,
            },
            _ => UNKNOWN,
        }
    }
}
