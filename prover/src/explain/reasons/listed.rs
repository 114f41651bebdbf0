//! Every argument, with every attacker that the definition lists.
//!
//! The arguments come from the sources. The order in which they win comes from the certificate.

use disputa_cert_format::internal::{Guards, LiteralId, Program, Rest};
use disputa_check::internal::NEVER;

use super::ranks::{best_arguments, ranks};
use crate::error::Error;
use crate::explain::document::Role;
use crate::explain::record::Record;
use crate::ground::{Keep, NONE, Scope, ground};
use crate::limits::Limits;
use crate::progress::Progress;
use crate::solve::catalogue::{Attacker, Catalogue, Written};
use crate::solve::{Arsenal, referee, semantics};

/// A move against a listed argument.
pub struct Reply {
    pub role: Role,
    pub attacker: Attacker,
}

pub struct Listed {
    pub catalogue: Catalogue,
    /// The opponent's, and the proponent's.
    arsenals: [Arsenal; 2],
    /// For each argument, when it is justified, or `NEVER`.
    ranks: Vec<u32>,
    /// For each literal, the justified argument that shows it best, or `NONE`.
    best: Vec<u32>,
}

fn catalogue(
    record: &mut Record,
    keep: Keep,
    limits: Limits,
    progress: &Progress,
) -> Result<Catalogue, Error> {
    let game = semantics::method(&record.report.statement.settings)?.game();
    let ground = ground(
        &mut record.report.program,
        game,
        Scope {
            keep,
            whole: true,
            max_atoms: limits.max_atoms,
            referee,
        },
        progress,
    )?;
    Ok(Catalogue::new(
        record.program(),
        &ground,
        game,
        limits.max_arguments,
        progress,
    )?)
}

impl Listed {
    /// `None` where the strategy alone gives the tree.
    pub fn new(
        record: &mut Record,
        rest: &Rest,
        full: bool,
        limits: Limits,
        progress: &Progress,
    ) -> Result<Option<Listed>, Error> {
        // In a listed argument an aggregate counts as a fact, so the merged tree says more.
        if !(full && !record.program().has_hidden() || record.lists_arguments()) {
            return Ok(None);
        }
        let Some(arsenals) = semantics::method(&record.report.statement.settings)?.arsenals()
        else {
            return Ok(None);
        };
        // The arguments that a settled literal rules out are worth showing, unless they are far
        // more than the others.
        let modest = 100_000 + 4 * record.listing.members.len() as u64;
        let modest = Limits {
            max_atoms: limits.max_atoms.min(modest),
            max_arguments: limits.max_arguments.min(modest),
            ..limits
        };
        let catalogue = match catalogue(
            record,
            Keep::Everything,
            if full { limits } else { modest },
            progress,
        ) {
            Err(_) if !full => catalogue(record, Keep::Unblocked, limits, progress)?,
            other => other?,
        };
        let ranks = ranks(&catalogue, record, rest);
        let best = best_arguments(&catalogue, &ranks, record.program());
        Ok(Some(Listed {
            catalogue,
            arsenals,
            ranks,
            best,
        }))
    }

    pub fn best_for(&self, literal: LiteralId, record: &Record) -> Option<u32> {
        if !record.is_denied(literal) {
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
                .flat_map(|part| record.guards(part.literal, &[], Guards::Weak));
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

    /// Every attack on the proponent, and one answer to the opponent. What is only defensible shows
    /// one attack that stands.
    pub fn replies(&mut self, role: Role, argument: u32) -> Result<Vec<Reply>, Error> {
        let reply = |role, attacker| Reply { role, attacker };
        if role == Role::Opponent {
            let answer = self.answer(argument)?;
            return Ok(Vec::from_iter(
                answer.map(|answer| reply(Role::Proponent, answer)),
            ));
        }
        let attackers = self
            .catalogue
            .attackers(argument, self.arsenals[0])?
            .into_iter();
        if role == Role::Proponent {
            return Ok(attackers
                .map(|attacker| reply(Role::Opponent, attacker))
                .collect());
        }
        for attacker in attackers {
            if self.answer(attacker.argument)?.is_none() {
                let is_justified = self.ranks[attacker.argument as usize] != NEVER;
                let role = if is_justified {
                    Role::Proponent
                } else {
                    Role::Defensible
                };
                return Ok(vec![reply(role, attacker)]);
            }
        }
        Ok(Vec::new())
    }

    /// The arguments for a literal that no true literal overrules.
    pub fn standing(&self, literal: LiteralId, record: &Record) -> Vec<u32> {
        let is_attacked = |rule: &Written| {
            record
                .guards(rule.head, &rule.body, record.falsity())
                .iter()
                .any(|guard| record.verdict(guard.literal).is_true())
        };
        let overruled = self.catalogue.fold(is_attacked, |one, other| one || other);
        (0..self.catalogue.count())
            .filter(|&argument| {
                self.catalogue.rule(argument).head == literal && !overruled[argument as usize]
            })
            .collect()
    }
}
