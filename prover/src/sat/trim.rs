//! The proof: the part of the log that the refutations need, numbered as the checker will number
//! it.

use disputa_cert_format::internal::{Column, ColumnWriter, Proof, clause, narrow};

use super::log::Log;
use super::sums::{Sums, threshold_places, wide};
use crate::ground::NONE;

/// A refuted goal: its variables as the checker will make them, the selector last, and the clause
/// that refutes it.
pub struct Refutation {
    pub variables: Vec<u32>,
    pub conclusion: usize,
}

/// The program's variables come below `fixed`, and those of the goals and the sums below `all`.
pub fn trim(
    log: &mut Log,
    refutations: &[Refutation],
    sums: &Sums,
    [fixed, all]: [u32; 2],
) -> Proof {
    let needed = needed_clauses(log, refutations, all);
    let mut renaming = Renaming::new(refutations, fixed, all);
    let is_used = used_variables(log, &needed, sums, &renaming);
    let sums = write_sums(sums, &is_used, &mut renaming);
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
            name @ &[clause::ADDED, ..] => {
                let literals = log.literals(id);
                clauses.extend([clause::ADDED, narrow(literals.len())]);
                clauses.extend(literals.iter().map(|&literal| renaming.literal(literal)));
                clauses.extend(renaming.name(name).into_iter().skip(1));
            }
            name @ &[clause::FORCED, ..] => clauses.extend(renaming.name(name)),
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
        sums,
    }
}

/// For each variable, whether it is a threshold that the proof must define.
fn used_variables(log: &Log, needed: &[bool], sums: &Sums, renaming: &Renaming) -> Vec<bool> {
    let mut is_used = vec![false; renaming.fixed as usize + renaming.variables.len()];
    if sums.0.is_empty() {
        return is_used;
    }
    for id in (0..needed.len()).filter(|&id| needed[id]) {
        let name = if log.is_derived(id) {
            &[]
        } else {
            log.rest(id)
        };
        let named = threshold_places(name)
            .into_iter()
            .flat_map(|places| &name[places]);
        for &literal in named.chain(log.literals(id)) {
            is_used[literal as usize / 2] = renaming.literal_is_new(literal);
        }
    }
    // A sum has only earlier thresholds among its terms.
    for sum in sums.0.iter().rev() {
        if sum
            .thresholds
            .iter()
            .any(|&(variable, _)| is_used[variable as usize])
        {
            for &(literal, _) in &sum.terms {
                is_used[literal.variable() as usize] = true;
            }
        }
    }
    is_used
}

fn write_sums(sums: &Sums, is_used: &[bool], renaming: &mut Renaming) -> Column {
    let mut column = ColumnWriter::default();
    for sum in &sums.0 {
        let used = sum
            .thresholds
            .iter()
            .filter(|&&(variable, _)| is_used[variable as usize]);
        if used.clone().next().is_none() {
            continue;
        }
        column.push(narrow(sum.terms.len()));
        column.extend(
            sum.terms
                .iter()
                .map(|(literal, _)| renaming.literal(literal.0)),
        );
        column.extend(
            sum.terms
                .iter()
                .flat_map(|&(_, weight)| wide(weight.into())),
        );
        column.push(narrow(used.clone().count()));
        for &(variable, need) in used {
            renaming.add(variable);
            column.extend(wide(need));
        }
    }
    column.finish()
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
    next: u32,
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
            next: fixed + narrow(refutations.iter().map(|own| own.variables.len()).sum()),
            variables,
            goals,
        }
    }

    fn add(&mut self, variable: u32) {
        self.variables[(variable - self.fixed) as usize] = self.next;
        self.next += 1;
    }

    /// Whether its variable has no number yet.
    fn literal_is_new(&self, literal: u32) -> bool {
        let own = (literal / 2).checked_sub(self.fixed);
        own.is_some_and(|own| self.variables[own as usize] == NONE)
    }

    fn name(&self, name: &[u32]) -> Vec<u32> {
        let mut renamed = name.to_vec();
        for place in threshold_places(name).into_iter().flatten() {
            renamed[place] = self.literal(name[place]);
        }
        renamed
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
