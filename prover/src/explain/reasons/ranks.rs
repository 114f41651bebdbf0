//! When each listed argument is justified, and which one shows a literal best.

use std::collections::HashMap;

use disputa_cert_format::internal::{Arguments, Program, Rest};
use disputa_check::internal::NEVER;

use crate::explain::record::{AFTER_STRATEGY, Record};
use crate::ground::NONE;
use crate::residual::Instance;
use crate::solve::catalogue::{Catalogue, Written};

/// For each argument, when it is justified, or `NEVER`.
pub fn ranks(catalogue: &Catalogue, record: &Record, rest: &Rest) -> Vec<u32> {
    let defended = |rule: &Written| {
        let guards = record.guards(rule.head, &rule.body, record.game.proponent);
        let steps = guards.iter().map(|guard| {
            if record.is_covered(guard.literal) {
                record.label(guard.literal).beaten
            } else {
                NEVER
            }
        });
        if record.is_covered(rule.head) {
            steps.max().unwrap_or(0)
        } else {
            NEVER
        }
    };
    let mut ranks = catalogue.fold(defended, u32::max);
    if let Rest::Arguments(evidence) = rest {
        let steps = certified_steps(catalogue, record, evidence);
        for (rank, step) in ranks
            .iter_mut()
            .zip(steps)
            .filter(|(rank, step)| **rank == NEVER && *step != 0)
        {
            *rank = AFTER_STRATEGY + step;
        }
    }
    ranks
}

/// For each argument, the step that the certificate gives it, or 0.
fn certified_steps(catalogue: &Catalogue, record: &Record, evidence: &Arguments) -> Vec<u32> {
    let won = evidence.won.to_vec().unwrap_or_default();
    let numbers = certified_numbers(record, evidence);
    let residual = &record.residual;
    let mut found: Vec<Option<u32>> = Vec::new();
    for argument in 0..catalogue.count() {
        let rule = catalogue.rule(argument);
        let guards = rule
            .body
            .iter()
            .filter(|part| part.negated)
            .filter_map(|part| residual.atom(part.literal))
            .collect();
        let own: Option<Vec<u32>> = catalogue
            .parts(argument)
            .iter()
            .map(|&part| found[part as usize])
            .collect();
        let key = residual
            .atom(rule.head)
            .zip(own)
            .map(|(head, own)| Instance::new(head, own, guards));
        found.push(key.and_then(|key| numbers.get(&key).copied()));
    }
    found
        .into_iter()
        .map(|number| number.map_or(0, |number| won[number as usize]))
        .collect()
}

/// The number of each argument in the certificate. It is known by its top instance, with its parts
/// for premises.
fn certified_numbers(record: &Record, evidence: &Arguments) -> HashMap<Instance, u32> {
    let residual = &record.residual;
    let is_shown =
        |premise: u32| record.predicate(residual.literals[premise as usize]) != Program::UNIVERSE;
    let instances = evidence.instances.to_vec().unwrap_or_default();
    let mut parts = evidence.parts.to_vec().unwrap_or_default().into_iter();
    let mut numbers = HashMap::new();
    for (instance, number) in instances.into_iter().zip(0..) {
        let instance = residual.instance(instance);
        let mut own = Vec::new();
        for (&premise, part) in instance.premises.iter().zip(&mut parts) {
            if is_shown(premise) {
                own.push(part);
            }
        }
        own.sort_unstable();
        let key = Instance {
            is_choice: false,
            head: instance.head,
            premises: own,
            guards: instance.guards.clone(),
        };
        numbers.entry(key).or_insert(number);
    }
    numbers
}

/// An argument for the literal itself where one is justified, and else one that has it among its
/// conclusions.
pub fn best_arguments(catalogue: &Catalogue, ranks: &[u32], program: &Program) -> Vec<u32> {
    let mut order: Vec<u32> = (0..catalogue.count())
        .filter(|&argument| ranks[argument as usize] != NEVER)
        .collect();
    order.sort_by_key(|&argument| ranks[argument as usize]);
    let mut best = vec![NONE; program.literals.count()];
    let mut seen = vec![false; ranks.len()];
    for &argument in order.iter().rev() {
        best[catalogue.rule(argument).head.index()] = argument;
    }
    for argument in order {
        let mut stack = vec![argument];
        while let Some(part) = stack.pop() {
            if !std::mem::replace(&mut seen[part as usize], true) {
                let own = &mut best[catalogue.rule(part).head.index()];
                *own = if *own == NONE { argument } else { *own };
                stack.extend(catalogue.parts(part));
            }
        }
    }
    best
}
