//! A flat rule in the making, and which of its variables are safe.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

use super::builder::Room;
use crate::language::ids::{NameId, TermId, Variable, narrow};
use crate::language::input_error::Fault;
use crate::language::rule::{Condition, Operand};

#[derive(Default)]
pub struct Flat {
    pub is_choice: bool,
    /// The operands of a hidden head that are known beforehand.
    pub given: Vec<Operand>,
    pub body: Vec<Condition>,
    pub spans: Vec<Range<u32>>,
    pub variables: Vec<Option<NameId>>,
    /// The variables that the text writes, and where it first does.
    written: Vec<(Variable, Range<u32>)>,
    named: HashMap<NameId, Variable>,
    /// The constants in use, with `None` for one whose value is being read.
    pub constants: HashMap<NameId, Option<Operand>>,
    /// How many terms are begun and not ended.
    pub depth: u32,
}

impl Flat {
    pub fn of_choice() -> Flat {
        Flat {
            is_choice: true,
            ..Flat::default()
        }
    }

    fn fresh(&mut self, name: Option<NameId>) -> Variable {
        self.variables.push(name);
        Variable(narrow(self.variables.len() - 1))
    }

    /// The variable that the text writes. Each `_` is a new one.
    pub fn variable(&mut self, name: Option<NameId>, span: &Range<u32>) -> Operand {
        if let Some(&known) = name.and_then(|name| self.named.get(&name)) {
            return Operand::Variable(known);
        }
        let variable = self.fresh(name);
        if let Some(name) = name {
            self.named.insert(name, variable);
        }
        self.written.push((variable, span.clone()));
        Operand::Variable(variable)
    }

    pub fn push(&mut self, condition: Condition, span: &Range<u32>) {
        self.body.push(condition);
        self.spans.push(span.clone());
    }

    /// A new variable that stands for an expression.
    pub fn define(
        &mut self,
        span: &Range<u32>,
        condition: impl FnOnce(Variable) -> Condition,
    ) -> Operand {
        let variable = self.fresh(None);
        self.push(condition(variable), span);
        Operand::Variable(variable)
    }

    /// The written variables that are not `bound`, each with its first place.
    pub fn unsafe_variables(&self, bound: &[bool]) -> Vec<(Variable, Range<u32>)> {
        let is_unsafe = |(variable, _): &&(Variable, _)| !bound[variable.index()];
        self.written.iter().filter(is_unsafe).cloned().collect()
    }

    /// The names of the variables that are `bound`.
    pub fn safe_names(&self, bound: &[bool]) -> HashSet<NameId> {
        let names = self.variables.iter().zip(bound);
        names
            .filter_map(|(&name, &is_bound)| name.filter(|_| is_bound))
            .collect()
    }

    /// For each variable, whether some order of the body binds it.
    pub fn bound(&self, zero: TermId, room: &mut Room, at: u32) -> Result<Vec<bool>, Fault> {
        let operands: Vec<Vec<Operand>> = self.body.iter().map(Condition::operands).collect();
        let variables_of = |position: usize| {
            operands[position]
                .iter()
                .filter_map(|operand| operand.variable())
        };
        let mut users = vec![Vec::new(); self.variables.len()];
        for position in 0..self.body.len() {
            for variable in variables_of(position) {
                users[variable.index()].push(position);
            }
        }
        let mut bound = vec![false; self.variables.len()];
        for variable in self.given.iter().filter_map(|operand| operand.variable()) {
            bound[variable.index()] = true;
        }
        let mut done = vec![false; self.body.len()];
        let mut pending = BTreeSet::from_iter(0..self.body.len());
        while let Some(position) = pending.pop_first() {
            if done[position] {
                continue;
            }
            // A wide condition is looked at again for each of its variables.
            room.take(operands[position].len() as u64 / 64, &(at..at + 1))?;
            if self.body[position].is_ready(&bound, zero) {
                done[position] = true;
                for variable in variables_of(position) {
                    bound[variable.index()] = true;
                    pending.extend(users[variable.index()].drain(..));
                }
            }
        }
        Ok(bound)
    }
}
