//! Both players' strategies, as the step at which each literal is decided.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{BodyLiteral, Guards, LiteralId, PredicateId, Program};

use super::fixpoint::Fixpoint;
use super::levels;
use super::places::{Place, Places};
use super::rules::{Gate, Input, Role, Rules};
use crate::ground::{Game, Outline};

/// Steps count from 1, and 0 is never.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    pub won: u32,
    pub beaten: u32,
    pub possible: u32,
    pub last: u32,
}

pub struct Strategy {
    has_last_pass: bool,
    places: Places,
    fixpoint: Fixpoint,
}

impl Strategy {
    pub fn new(program: &Program, ground: Outline, game: Game) -> Strategy {
        let mut places = Places::new(program, ground);
        let mut rules = unsettled_rules(program, ground, &places);
        add_gates(&mut rules, ground, &places);
        let mut fixpoint = Fixpoint::new(&rules, places.atoms(), game, places.floor());
        if ground.strata.has_levels() {
            levels::separate(&mut fixpoint, &mut places, program, ground);
        }
        Strategy {
            has_last_pass: game.last_pass,
            fixpoint,
            places,
        }
    }

    /// The step that beats the literals of a predicate that are not derived.
    pub fn floor_of(&self, predicate: PredicateId) -> u32 {
        self.places.floor_of(predicate)
    }

    #[inline(always)]
    pub fn steps(&self, literal: LiteralId, program: &Program) -> Steps {
        match self.places.of(literal) {
            Place::Underived => Steps {
                won: 0,
                beaten: self.floor_of(program.literals.predicate(literal)),
                possible: 0,
                last: 0,
            },
            Place::Settled(step) => Steps {
                won: step,
                beaten: 0,
                possible: step,
                last: step,
            },
            Place::Atom(atom) => Steps {
                won: self.fixpoint.won[atom as usize],
                beaten: self.fixpoint.beaten[atom as usize],
                possible: self.fixpoint.possible[atom as usize],
                last: self.fixpoint.last.get(atom as usize).copied().unwrap_or(0),
            },
        }
    }

    #[inline(always)]
    pub fn verdict(&self, literal: LiteralId, program: &Program) -> Verdict {
        let steps = self.steps(literal, program);
        let is_false = if self.has_last_pass {
            steps.last == 0
        } else {
            steps.beaten != 0
        };
        Verdict::of(steps.won != 0, is_false)
    }
}

/// What the grounding asks, to find the values of an assignment.
pub fn referee(program: &Program, ground: Outline, game: Game) -> Vec<Option<bool>> {
    let strategy = Strategy::new(program, ground, game);
    let is_sure = |literal| {
        let Steps {
            won,
            possible,
            last,
            ..
        } = strategy.steps(literal, program);
        let is_in = won != 0;
        let all_agree = (possible != 0) == is_in && (!game.last_pass || (last != 0) == is_in);
        all_agree.then_some(is_in)
    };
    program.literal_ids().map(is_sure).collect()
}

fn add_gates(rules: &mut Rules, ground: Outline, places: &Places) {
    let atom = |literal| {
        places
            .atom(literal)
            .expect("a kept bound and its tuples are unsettled")
    };
    for bound in ground.instances.bounds() {
        let input = |&(BodyLiteral { literal, negated }, weight): &_| Input {
            atom: atom(literal),
            negated,
            weight,
        };
        let gate = Gate {
            rule: rules.end_rule(atom(bound.literal)),
            need: bound.need,
            inputs: bound.parts.iter().map(input).collect(),
        };
        rules.gates.push(gate);
    }
}

/// The unsettled instances, with every guard that may have an argument.
fn unsettled_rules(program: &Program, ground: Outline, places: &Places) -> Rules {
    let literals = &program.literals;
    let falsum = literals.find(Program::FALSE, &[]);
    let any_rivals = ground.rivals.iter().any(|rivals| rivals.any());
    let mut rules = Rules::default();
    for instance in 0..ground.instances.count() {
        let head = ground.instances.head(instance);
        let Some(head_atom) = places.atom(head) else {
            continue;
        };
        let mut add = |literal: Option<LiteralId>, role| {
            if let Some(atom) = literal.and_then(|literal| places.atom(literal)) {
                rules.add_part(atom, role);
            }
        };
        for part in ground.instances.body(instance) {
            let role = if part.negated {
                Role::guard(Guards::Strong)
            } else {
                Role::PREMISE
            };
            add(Some(part.literal), role);
        }
        if any_rivals {
            let rivals = ground.rivals[literals.predicate(head).index()];
            let find = |rival: Option<PredicateId>| literals.find(rival?, literals.arguments(head));
            let denied = if rivals.denial {
                falsum
            } else {
                find(rivals.denied)
            };
            add(find(rivals.complement), Role::guard(Guards::Seminormal));
            add(denied, Role::guard(Guards::Weak));
        }
        let rule = rules.end_rule(head_atom);
        rules
            .choices
            .extend(ground.instances.is_choice(instance).then_some(rule));
    }
    rules
}
