//! `1 < X < 5` binds X, if nothing else does.

use super::builder::Builder;
use super::flat::Flat;
use crate::language::input_error::Fault;
use crate::language::rule::{Comparison, Condition, Operand};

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
            if let Some(low) = first_known(start, &falling, bound)
                && let Some(high) = first_known(start, &rising, bound)
            {
                flat.push(Condition::Interval(variable, low, high), &span);
                self.marks.is_extended = true;
                return Ok(true);
            }
        }
        Ok(false)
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

/// The first known operand that some links lead to, breadth first.
fn first_known(start: Operand, links: &[[Operand; 2]], bound: &[bool]) -> Option<Operand> {
    let mut reached = vec![start];
    let mut next = 0;
    while let Some(&operand) = reached.get(next) {
        next += 1;
        for &[_, to] in links.iter().filter(|[from, _]| *from == operand) {
            if to.is_known(bound) {
                return Some(to);
            }
            if !reached.contains(&to) {
                reached.push(to);
            }
        }
    }
    None
}
