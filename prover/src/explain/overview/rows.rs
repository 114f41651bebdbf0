//! What an overview says of each argument, in any format.

use std::fmt::Display;
use std::ops::Range;

use disputa_cert_format::Semantics;
use disputa_cert_format::internal::Program;

use crate::explain::spelling;
use crate::solve::catalogue::{Attacker, Thrust};
use crate::solve::{Standing, Standings};

pub const UNCERTIFIED: &str =
    "This listing carries no certificate. Use `disputa prove` for a verdict that can be checked.";

pub struct Rows {
    pub semantics: Semantics,
    pub is_graded: bool,
    pub program: Program,
    pub standings: Standings,
}

/// An attack, and which players may use it.
#[derive(Clone, Copy)]
pub struct Move {
    pub attacker: u32,
    pub thrust: Thrust,
    pub by_opponent: bool,
    pub by_proponent: bool,
}

impl Rows {
    pub fn arguments(&self) -> Range<u32> {
        0..self.standings.catalogue.count()
    }

    pub fn standing(&self, argument: u32) -> &Standing {
        &self.standings.arguments[argument as usize]
    }

    pub fn conclusion(&self, argument: u32) -> impl Display {
        let rule = self.standings.catalogue.rule(argument);
        spelling::whole_literal(rule.head, &self.program)
    }

    pub fn rules(&self, argument: u32) -> Vec<String> {
        let rules = self.standings.catalogue.rules_of(argument, usize::MAX);
        rules
            .into_iter()
            .map(|rule| spelling::ground_rule(rule.head, &rule.body, &self.program))
            .collect()
    }

    /// Each attacker once.
    pub fn attacks_on(&self, argument: u32) -> Vec<Move> {
        let Standing {
            threats, answers, ..
        } = self.standing(argument);
        let mut all: Vec<&Attacker> = threats.iter().chain(answers).collect();
        all.sort();
        all.dedup_by_key(|attacker| attacker.argument);
        let as_move = |attacker: &Attacker| Move {
            attacker: attacker.argument,
            thrust: attacker.thrust,
            by_opponent: has(threats, attacker.argument),
            by_proponent: has(answers, attacker.argument),
        };
        all.into_iter().map(as_move).collect()
    }
}

fn has(attackers: &[Attacker], argument: u32) -> bool {
    let place = attackers.binary_search_by_key(&argument, |attacker| attacker.argument);
    place.is_ok()
}
