//! The guards that a game adds to each predicate's rules.

use disputa_cert_format::internal::{Condition, PredicateId, Program};

use super::game::Game;

/// The guards of a predicate's rules beyond their `not` literals.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rivals {
    pub complement: Option<PredicateId>,
    /// `!p`, which denials derive.
    pub denied: Option<PredicateId>,
    /// It is `#false` or a `!p`, so `#false` guards it under the weak kinds.
    pub denial: bool,
}

impl Rivals {
    pub fn any(self) -> bool {
        self.complement.is_some() || self.denied.is_some() || self.denial
    }

    /// The rivals of each predicate. The predicates `!p` are added to the program.
    pub fn find(program: &mut Program, game: Game) -> Vec<Rivals> {
        let mut denied = Vec::new();
        if game.is_weak() {
            for premise in premises_of_denials(program) {
                denied.extend(program.denied(premise).map(|hidden| (premise, hidden)));
            }
        }
        let mut all = vec![Rivals::default(); program.predicates.len()];
        if game.rebuts() {
            for id in program.predicate_ids() {
                all[id.index()].complement = program.complement(id);
            }
        }
        for (premise, hidden) in denied {
            all[premise.index()].denied = Some(hidden);
            all[hidden.index()].denial = true;
        }
        all[Program::FALSE.index()].denial = game.is_weak();
        all
    }
}

fn premises_of_denials(program: &Program) -> Vec<PredicateId> {
    let mut premises = Vec::new();
    let denials = program
        .rules
        .iter()
        .filter(|rule| rule.head.predicate == Program::FALSE);
    for condition in denials.flat_map(|rule| &rule.body) {
        if let Condition::Holds(atom) = condition {
            premises.push(atom.predicate);
        }
    }
    for rule in &program.ground_rules {
        if program.literals.predicate(rule.head) == Program::FALSE {
            let positive = program.body(rule).iter().filter(|part| !part.negated);
            premises.extend(positive.map(|part| program.literals.predicate(part.literal)));
        }
    }
    premises
}
