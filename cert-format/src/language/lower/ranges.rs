//! `1 < X < 5` binds X, if nothing else does.

use super::builder::Builder;
use super::flat::Flat;
use crate::language::input_error::Fault;
use crate::language::rule::{Comparison, Condition, Operand};
use crate::language::terms::Term;

impl Builder<'_> {
    /// Adds `X = A..B` for the first unsafe variable X that comparisons put between some known A
    /// and B, and says whether there was one. The comparisons stay.
    pub(super) fn bind_a_range(&mut self, flat: &mut Flat, bound: &[bool]) -> Result<bool, Fault> {
        let rising: Vec<[Operand; 2]> = flat.body.iter().filter_map(rising).collect();
        let falling: Vec<[Operand; 2]> = rising.iter().map(|&[low, high]| [high, low]).collect();
        for (variable, span) in flat.unsafe_variables(bound) {
            self.room
                .take((flat.body.len() as u64).pow(2) / 16, &span)?;
            let start = Operand::Variable(variable);
            let end = |links| self.end_of_range(&reached(start, links), flat, bound);
            if let (Some(low), Some(high)) = (end(&falling), end(&rising)) {
                flat.push(Condition::Interval(variable, low, high), &span);
                self.marks.is_extended = true;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The first operand that is an integer, or else that is computed and known, or else that is a
    /// known variable. Only that last kind can be some other term, which makes no range.
    fn end_of_range(&self, operands: &[Operand], flat: &Flat, bound: &[bool]) -> Option<Operand> {
        let rank = |operand: Operand| match operand {
            Operand::Term(term) => {
                matches!(self.program.terms.get(term), Term::Integer(_)).then_some(0)
            }
            Operand::Variable(own) if !bound[own.index()] => None,
            Operand::Variable(own) => {
                let computes = |condition: &Condition| matches!(*condition, Condition::Compute(result, ..) | Condition::Call(result, ..) if result == own);
                Some(if flat.body.iter().any(computes) { 1 } else { 2 })
            }
        };
        let ranked = operands
            .iter()
            .filter_map(|&operand| Some((rank(operand)?, operand)));
        ranked
            .min_by_key(|&(rank, _)| rank)
            .map(|(_, operand)| operand)
    }
}

/// The lesser and the greater side of a comparison by order.
fn rising(condition: &Condition) -> Option<[Operand; 2]> {
    let Condition::Compare(left, comparison, right) = *condition else {
        return None;
    };
    match comparison {
        Comparison::Less | Comparison::LessOrEqual => Some([left, right]),
        Comparison::Greater | Comparison::GreaterOrEqual => Some([right, left]),
        Comparison::Equal | Comparison::Unequal => None,
    }
}

/// The operands that some links lead to from a start, breadth first.
fn reached(start: Operand, links: &[[Operand; 2]]) -> Vec<Operand> {
    let mut reached = vec![start];
    let mut next = 0;
    while let Some(&operand) = reached.get(next) {
        next += 1;
        for &[_, to] in links.iter().filter(|[from, _]| *from == operand) {
            if !reached.contains(&to) {
                reached.push(to);
            }
        }
    }
    reached
}
