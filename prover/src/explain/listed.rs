//! The dialogue tree over listed arguments, with every attacker that the definition lists.
//!
//! The arguments come from the sources. The order in which they win comes from the certificate.

use std::collections::HashMap;

use disputa_cert_format::internal::{Arguments, LiteralId, Program, Rest};
use disputa_check::internal::NEVER;

use super::attempts::Attempt;
use super::document::{Role, count};
use super::record::{AFTER_STRATEGY, Record};
use super::unfold::{Branch, Expansion, Move, Unfolder};
use crate::error::Error;
use crate::ground::{Keep, NONE, Scope, ground};
use crate::limits::Limits;
use crate::residual::Instance;
use crate::solve::catalogue::{Attacker, Catalogue, Written};
use crate::solve::{Arsenal, semantics};

pub struct Listed {
    catalogue: Catalogue,
    /// The opponent's, and the proponent's.
    arsenals: [Arsenal; 2],
    /// For each argument, when it is justified, or `NEVER`.
    ranks: Vec<u32>,
    /// For each literal, the justified argument that shows it best, or `NONE`.
    best: Vec<u32>,
}

fn catalogue(record: &mut Record, keep: Keep, limits: Limits) -> Result<Catalogue, Error> {
    let game = semantics::method(&record.report.statement.settings).game();
    let ground = ground(
        &mut record.report.program,
        game,
        Scope {
            keep,
            whole: true,
            max_atoms: limits.max_atoms,
        },
    )?;
    Ok(Catalogue::new(
        record.program(),
        &ground,
        limits.max_arguments,
    )?)
}

impl Listed {
    /// `None` where the strategy alone gives the tree.
    pub fn new(
        record: &mut Record,
        rest: &Rest,
        full: bool,
        limits: Limits,
    ) -> Result<Option<Listed>, Error> {
        let method = semantics::method(&record.report.statement.settings);
        let Some(arsenals) = method
            .arsenals()
            .filter(|_| full || record.lists_arguments())
        else {
            return Ok(None);
        };
        // The arguments that a settled literal rules out are worth showing, unless they are far more than the others.
        let modest = 100_000 + 4 * record.listing.members.len() as u64;
        let modest = Limits {
            max_atoms: limits.max_atoms.min(modest),
            max_arguments: limits.max_arguments.min(modest),
            ..limits
        };
        let catalogue =
            match catalogue(record, Keep::Everything, if full { limits } else { modest }) {
                Err(_) if !full => catalogue(record, Keep::Unblocked, limits)?,
                other => other?,
            };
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
            let steps = certified_steps(&catalogue, record, evidence);
            for (rank, step) in ranks
                .iter_mut()
                .zip(steps)
                .filter(|(rank, step)| **rank == NEVER && *step != 0)
            {
                *rank = AFTER_STRATEGY + step;
            }
        }
        let best = best_arguments(&catalogue, &ranks, record.program());
        Ok(Some(Listed {
            catalogue,
            arsenals,
            ranks,
            best,
        }))
    }

    pub fn best_for(&self, literal: LiteralId, record: &Record) -> Option<u32> {
        if !record.is_hidden(literal) {
            return self
                .best
                .get(literal.index())
                .copied()
                .filter(|&argument| argument != NONE);
        }
        let denies = |rule: &Written| {
            let guards = rule
                .body
                .iter()
                .filter(|part| !part.negated)
                .flat_map(|part| {
                    record.guards(
                        part.literal,
                        &[],
                        disputa_cert_format::internal::Guards::Weak,
                    )
                });
            record.predicate(rule.head) == Program::FALSE
                && guards.into_iter().any(|guard| guard.literal == literal)
        };
        (0..self.catalogue.count())
            .filter(|&argument| denies(self.catalogue.rule(argument)))
            .min_by_key(|&argument| self.ranks[argument as usize])
    }

    /// The proponent's earliest answer to an argument.
    fn answer(&mut self, argument: u32) -> Result<Option<Attacker>, Error> {
        let answers = self
            .catalogue
            .attackers(argument, self.arsenals[1])?
            .into_iter();
        Ok(answers
            .min_by_key(|answer| self.ranks[answer.argument as usize])
            .filter(|answer| self.ranks[answer.argument as usize] != NEVER))
    }

    /// The arguments for a literal that no true literal overrules.
    pub fn standing(&self, literal: LiteralId, record: &Record) -> Vec<u32> {
        let is_attacked = |rule: &Written| {
            record
                .guards(rule.head, &rule.body, record.falsity())
                .iter()
                .any(|g| record.verdict(g.literal).is_true())
        };
        let overruled = self.catalogue.fold(is_attacked, |one, other| one || other);
        (0..self.catalogue.count())
            .filter(|&argument| {
                self.catalogue.rule(argument).head == literal && !overruled[argument as usize]
            })
            .collect()
    }
}

/// For each argument, the step that the certificate gives it, or 0.
fn certified_steps(catalogue: &Catalogue, record: &Record, evidence: &Arguments) -> Vec<u32> {
    let [instances, parts, won] = [&evidence.instances, &evidence.parts, &evidence.won]
        .map(|column| column.to_vec().unwrap_or_default());
    let residual = &record.residual;
    let mut parts = parts.into_iter();
    let mut numbers = HashMap::new();
    for (&instance, number) in instances.iter().zip(0u32..) {
        let mut own: Vec<u32> = parts
            .by_ref()
            .take(residual.instance(instance).premises.len())
            .collect();
        let shown = |&(premise, _): &(&u32, u32)| {
            record.predicate(residual.literals[*premise as usize]) != Program::UNIVERSE
        };
        let Instance {
            head,
            premises,
            guards,
        } = residual.instance(instance);
        own = premises
            .iter()
            .zip(own)
            .filter(shown)
            .map(|(_, part)| part)
            .collect();
        own.sort_unstable();
        numbers
            .entry((*head, guards.clone(), own))
            .or_insert(number);
    }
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
        found.push(key.and_then(|key| numbers.get(&(key.head, key.guards, key.premises)).copied()));
    }
    found
        .into_iter()
        .map(|number| number.map_or(0, |number| won[number as usize]))
        .collect()
}

/// An argument for the literal itself where one is justified, and else one that has it among its conclusions.
fn best_arguments(catalogue: &Catalogue, ranks: &[u32], program: &Program) -> Vec<u32> {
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

impl Unfolder<'_> {
    pub fn listed_move(&mut self, role: Role, argument: u32) -> Result<Expansion, Error> {
        let listed = self.listed.as_mut().expect("a listed move has its list");
        let mut replies: Vec<(Role, Attacker)> = Vec::new();
        match role {
            Role::Opponent => replies.extend(
                listed
                    .answer(argument)?
                    .map(|answer| (Role::Proponent, answer)),
            ),
            Role::Proponent => replies.extend(
                listed
                    .catalogue
                    .attackers(argument, listed.arsenals[0])?
                    .into_iter()
                    .map(|a| (Role::Opponent, a)),
            ),
            _ => {
                for attacker in listed.catalogue.attackers(argument, listed.arsenals[0])? {
                    if listed.answer(attacker.argument)?.is_none() {
                        let is_justified = listed.ranks[attacker.argument as usize] != NEVER;
                        replies.push((
                            if is_justified {
                                Role::Proponent
                            } else {
                                Role::Defensible
                            },
                            attacker,
                        ));
                        break;
                    }
                }
            }
        }
        let listed = self.listed.as_ref().expect("as above");
        let rules = listed
            .catalogue
            .rules_of(argument, self.bounds.rules.saturating_add(1));
        let mut node = self.node(role, rules[0].head);
        for &rule in rules.iter().take(self.bounds.rules) {
            self.add_rule(&mut node, &Attempt::Instance(rule.clone(), None));
        }
        if rules.len() > self.bounds.rules {
            node.remarks.push(format!(
                "The rules after the first {} are left out: use --full.",
                count(self.bounds.rules, "rule")
            ));
        }
        if role == Role::Defensible && !replies.is_empty() {
            node.remarks
                .push("No justified argument answers the attack below.".into());
        }
        let branch = |(role, attacker): (Role, Attacker)| {
            Branch::Move(
                self.record.link(attacker.thrust, attacker.target),
                Move::Listed(role, attacker.argument),
            )
        };
        Ok((node, replies.into_iter().map(branch).collect()))
    }
}
