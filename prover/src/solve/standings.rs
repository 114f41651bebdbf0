//! The status and the grade of every argument, straight from the papers' definitions.

use disputa_cert_format::Grade;
use disputa_cert_format::internal::{LiteralId, Program};

use super::arsenal::Arsenal;
use super::catalogue::{Attacker, Catalogue, Written};
use crate::error::Limit;
use crate::ground::{Game, Ground, Lists};
use crate::progress::Progress;
use crate::residual::Set;

pub struct Standing {
    /// Those that the opponent may attack it with, in order.
    pub threats: Vec<Attacker>,
    /// Those that the proponent may.
    pub answers: Vec<Attacker>,
    pub is_justified: bool,
    pub is_overruled: bool,
    pub grade: Option<Grade>,
}

pub struct Standings {
    pub catalogue: Catalogue,
    /// One for each argument of the catalogue.
    pub arguments: Vec<Standing>,
}

impl Standings {
    pub fn new(
        program: &Program,
        ground: &Ground,
        game: Game,
        [opponent, proponent]: [Arsenal; 2],
        max_arguments: u64,
        progress: &Progress,
    ) -> Result<Standings, Limit> {
        let mut catalogue = Catalogue::new(program, ground, game, max_arguments, progress)?;
        // Each argument is to be written out with all its rules.
        let most = ground.instances.count() as usize;
        let sizes = catalogue.fold(|_| 1usize, |all, part| all.saturating_add(part).min(most));
        catalogue.spend(sizes.iter().sum::<usize>() * 4)?;
        let mut arguments = Vec::new();
        for argument in 0..catalogue.count() {
            arguments.push(Standing {
                threats: catalogue.attackers(argument, opponent)?,
                answers: catalogue.attackers(argument, proponent)?,
                is_justified: false,
                is_overruled: false,
                grade: None,
            });
        }
        let mut standings = Standings {
            catalogue,
            arguments,
        };
        standings.justify();
        if game.graded {
            standings.overrule_by_answers();
            standings.grade(program);
        } else {
            standings.overrule_by_any_attack();
        }
        Ok(standings)
    }

    fn justify(&mut self) {
        let unattacked = self.those(|standing| standing.threats.is_empty());
        for argument in self.defended_from(unattacked, |_| true) {
            self.arguments[argument as usize].is_justified = true;
        }
    }

    fn overrule_by_answers(&mut self) {
        let is_justified =
            |answer: &Attacker| self.arguments[answer.argument as usize].is_justified;
        for argument in self.those(|standing| standing.answers.iter().any(is_justified)) {
            self.arguments[argument as usize].is_overruled = true;
        }
    }

    /// Under x/y any attack overrules, whatever the players may use.
    fn overrule_by_any_attack(&mut self) {
        let truths = self.truths();
        let is_attacked = |rule: &Written| {
            let guards = rule.body.iter().filter(|part| part.negated);
            let assumed = guards.map(|part| part.literal);
            assumed
                .chain(self.catalogue.complement(rule.head))
                .any(|guard| truths[guard.index()])
        };
        let overruled = self.catalogue.fold(is_attacked, |one, other| one || other);
        for (standing, is_overruled) in self.arguments.iter_mut().zip(overruled) {
            standing.is_overruled = is_overruled;
        }
    }

    /// Almeida and Alferes's Definition 9.
    fn grade(&mut self, program: &Program) {
        let catalogue = &self.catalogue;
        let truths = self.truths();
        let clashes = |literal: LiteralId| {
            let complement = catalogue.complement(literal);
            complement.is_some_and(|other| truths[other.index()])
        };
        let denied = self.denied(program);
        let holds_clash = catalogue.fold(|rule| clashes(rule.head), |one, other| one || other);
        for argument in self.those(|standing| standing.is_justified) {
            let head = catalogue.rule(argument).head;
            let grade = if clashes(head) || denied[head.index()] {
                Grade::Contradictory
            } else if holds_clash[argument as usize] {
                Grade::BasedOnContradiction
            } else {
                Grade::NonContradictory
            };
            self.arguments[argument as usize].grade = Some(grade);
        }
        // The rest is the same game again: every attacker has an answer that is contradictory, or
        // based on one.
        let tainted = self.those(|standing| standing.grade > Some(Grade::NonContradictory));
        for argument in self.defended_from(tainted, |standing| standing.is_justified) {
            let grade = &mut self.arguments[argument as usize].grade;
            *grade = (*grade).max(Some(Grade::BasedOnContradiction));
        }
    }

    /// For each literal, whether it is the head or a premise of a justified denial.
    fn denied(&self, program: &Program) -> Vec<bool> {
        let mut denied = vec![false; program.literals.count()];
        for argument in self.those(|standing| standing.is_justified) {
            let rule = self.catalogue.rule(argument);
            if program.literals.predicate(rule.head) == Program::FALSE {
                denied[rule.head.index()] = true;
                for premise in rule.premises() {
                    denied[premise.index()] = true;
                }
            }
        }
        denied
    }

    /// For each literal, whether a justified argument has it among its conclusions.
    fn truths(&self) -> Set {
        self.catalogue
            .conclusions(|argument| self.arguments[argument].is_justified)
    }

    fn those(&self, test: impl Fn(&Standing) -> bool) -> Vec<u32> {
        (0..self.catalogue.count())
            .filter(|&argument| test(&self.arguments[argument as usize]))
            .collect()
    }

    /// Adds to a set the arguments that are eligible and have threats, all of which the set so far
    /// answers.
    fn defended_from(
        &self,
        mut set: Vec<u32>,
        is_eligible: impl Fn(&Standing) -> bool,
    ) -> Vec<u32> {
        let threatened_by = self.targets(|standing| &standing.threats);
        let answered_by = self.targets(|standing| &standing.answers);
        let standings = self.arguments.iter();
        let mut threats: Vec<usize> = standings.map(|standing| standing.threats.len()).collect();
        let mut is_answered = vec![false; threats.len()];
        let mut next = 0;
        while let Some(&winner) = set.get(next) {
            next += 1;
            for &loser in answered_by.of(winner) {
                if std::mem::replace(&mut is_answered[loser as usize], true) {
                    continue;
                }
                for &relieved in threatened_by.of(loser) {
                    threats[relieved as usize] -= 1;
                    if threats[relieved as usize] == 0
                        && is_eligible(&self.arguments[relieved as usize])
                    {
                        set.push(relieved);
                    }
                }
            }
        }
        set
    }

    /// For each argument, those that have it among their `attackers`.
    fn targets(&self, attackers: fn(&Standing) -> &[Attacker]) -> Lists {
        Lists::build(self.arguments.len(), |add| {
            for (standing, target) in self.arguments.iter().zip(0..) {
                for attacker in attackers(standing) {
                    add(attacker.argument, target);
                }
            }
        })
    }
}
