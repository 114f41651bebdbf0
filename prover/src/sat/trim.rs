//! The proof: the part of the log that the refutations need, numbered as the checker will number
//! it.

use disputa_cert_format::internal::{ColumnWriter, Proof, clause, narrow};

use super::log::Log;
use crate::ground::NONE;

/// A refuted goal: its variables as the checker will make them, the selector last, and the clause
/// that refutes it.
pub struct Refutation {
    pub variables: Vec<u32>,
    pub conclusion: usize,
}

/// The program's variables come below `fixed`, and the goals' below `all`.
pub fn trim(log: &mut Log, refutations: &[Refutation], fixed: u32, all: u32) -> Proof {
    let needed = needed_clauses(log, refutations, all);
    let renaming = Renaming::new(refutations, fixed, all);
    let mut clauses = ColumnWriter::default();
    let mut hints = ColumnWriter::default();
    let mut numbers = vec![NONE; needed.len()];
    for (id, number) in (0..needed.len()).filter(|&id| needed[id]).zip(0..) {
        numbers[id] = number;
        match log.rest(id) {
            cited if log.is_derived(id) => {
                let literals = log.literals(id);
                clauses.extend([clause::DERIVED, narrow(literals.len())]);
                clauses.extend(literals.iter().map(|&literal| renaming.literal(literal)));
                clauses.extend([narrow(cited.len())]);
                hints.extend(cited.iter().map(|&hint| numbers[hint as usize]));
            }
            &[clause::GOAL, selector, position] => {
                clauses.extend([clause::GOAL, renaming.goal(selector), position]);
            }
            name => clauses.extend(name.iter().copied()),
        }
    }
    let conclusions = refutations
        .iter()
        .map(|refutation| numbers[refutation.conclusion])
        .collect();
    Proof {
        clauses: clauses.finish(),
        hints: hints.finish(),
        conclusions,
    }
}

/// A clause cites only earlier ones, so one pass backwards finds them all.
fn needed_clauses(log: &mut Log, refutations: &[Refutation], variables: u32) -> Vec<bool> {
    let mut needed = vec![false; log.count()];
    for refutation in refutations {
        needed[refutation.conclusion] = true;
    }
    let mut falsified = vec![false; 2 * variables as usize];
    let mut trail = Vec::new();
    for id in (0..needed.len()).rev() {
        if needed[id] && log.is_derived(id) {
            log.tidy(id, &mut falsified, &mut trail);
            for &hint in log.rest(id) {
                needed[hint as usize] = true;
            }
        }
    }
    needed
}

/// The checker numbers only the goals that it asks for, and their variables.
struct Renaming {
    fixed: u32,
    /// Both are by variable, less `fixed`. A goal is known by its selector.
    variables: Vec<u32>,
    goals: Vec<u32>,
}

impl Renaming {
    fn new(refutations: &[Refutation], fixed: u32, all: u32) -> Renaming {
        let mut variables = vec![NONE; (all - fixed) as usize];
        let kept = refutations
            .iter()
            .flat_map(|refutation| &refutation.variables);
        for (variable, number) in kept.zip(fixed..) {
            variables[(variable - fixed) as usize] = number;
        }
        let mut goals = vec![NONE; (all - fixed) as usize];
        for (refutation, number) in refutations.iter().zip(0..) {
            let selector = refutation.variables[refutation.variables.len() - 1];
            goals[(selector - fixed) as usize] = number;
        }
        Renaming {
            fixed,
            variables,
            goals,
        }
    }

    fn literal(&self, literal: u32) -> u32 {
        match (literal / 2).checked_sub(self.fixed) {
            Some(own) => self.variables[own as usize] * 2 + literal % 2,
            None => literal,
        }
    }

    fn goal(&self, selector: u32) -> u32 {
        self.goals[(selector - self.fixed) as usize]
    }
}
