//! Both players' strategies, as the step at which each literal is decided.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Guards, LiteralId, PredicateId, Program, narrow};

use super::well_founded::{PREMISE, Rules, Solver, role};
use crate::ground::{Game, Ground, NONE};

/// Steps count from 1, and 0 is never.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    pub won: u32,
    pub beaten: u32,
    pub possible: u32,
    pub last: u32,
}

pub struct Strategy {
    game: Game,
    /// For each predicate, the step that beats what is not derived.
    pub floors: Vec<u32>,
    /// For each literal: `NONE` if it is not derived, its step if it is settled, and else its atom in the solver.
    places: Vec<u32>,
    /// A settled literal's place is below this, and an atom's is this much above the atom.
    floor: u32,
    won: Vec<u32>,
    beaten: Vec<u32>,
    possible: Vec<u32>,
    last: Vec<u32>,
}

impl Strategy {
    pub fn new(program: &Program, ground: &Ground, game: Game) -> Strategy {
        let Ground {
            strata,
            derived,
            facts,
            ..
        } = ground;
        let predicate = |literal: LiteralId| program.literals.predicate(literal);
        // The settled stages come one after another, each in the order of derivation. Step 1 wins the facts.
        let mut next = vec![0u32; strata.stage.len()];
        for &literal in derived[*facts..]
            .iter()
            .filter(|&&literal| strata.is_settled(predicate(literal)))
        {
            next[strata.stage[predicate(literal).index()] as usize] += 1;
        }
        let mut floor = 2;
        for count in &mut next {
            (*count, floor) = (floor, floor + *count + 1);
        }
        let own_floor = |id: PredicateId| {
            if strata.is_settled(id) {
                next[strata.stage[id.index()] as usize]
            } else {
                floor
            }
        };
        let floors = program.predicate_ids().map(own_floor).collect();

        let (mut places, mut atoms) = (vec![NONE; program.literals.count()], 0);
        for (number, &literal) in derived.iter().enumerate() {
            places[literal.index()] = if !strata.is_settled(predicate(literal)) {
                atoms += 1;
                floor + atoms - 1
            } else if number < *facts {
                1
            } else {
                let step = &mut next[strata.stage[predicate(literal).index()] as usize];
                *step += 1;
                *step
            };
        }
        let (won, beaten, possible, last) = Default::default();
        let mut strategy = Strategy {
            game,
            floors,
            places,
            floor,
            won,
            beaten,
            possible,
            last,
        };
        let rules = strategy.rules(program, ground);
        let solver = Solver::solve(&rules, atoms as usize, game.proponent, game.opponent, floor);
        strategy.possible = solver.derivable(game.opponent, floor);
        strategy.last = if game.last_pass {
            solver.derivable(Guards::Seminormal, floor)
        } else {
            Vec::new()
        };
        (strategy.won, strategy.beaten) = (solver.won, solver.beaten);
        strategy
    }

    #[inline]
    fn atom(&self, literal: LiteralId) -> Option<u32> {
        let place = self.places[literal.index()];
        (self.floor..NONE)
            .contains(&place)
            .then(|| place - self.floor)
    }

    /// The unsettled instances, with every guard that may have an argument.
    fn rules(&self, program: &Program, ground: &Ground) -> Rules {
        let (
            Ground {
                instances, rivals, ..
            },
            literals,
            mut rules,
        ) = (ground, &program.literals, Rules::default());
        let falsum = literals.find(Program::FALSE, &[]);
        let any_rivals = rivals.iter().any(|rivals| rivals.any());
        for instance in 0..instances.count() {
            let head = instances.head(instance);
            let Some(atom) = self.atom(head) else {
                continue;
            };
            let mut add = |literal: Option<LiteralId>, role| {
                rules
                    .parts
                    .extend(literal.and_then(|l| self.atom(l)).map(|a| a * 4 + role))
            };
            instances.body(instance).for_each(|part| {
                add(
                    Some(part.literal),
                    if part.negated {
                        role(Guards::Strong)
                    } else {
                        PREMISE
                    },
                )
            });
            if any_rivals {
                let own = rivals[literals.predicate(head).index()];
                let find =
                    |rival: Option<PredicateId>| literals.find(rival?, literals.arguments(head));
                add(find(own.complement), role(Guards::Seminormal));
                add(
                    if own.denial { falsum } else { find(own.denied) },
                    role(Guards::Weak),
                );
            }
            rules.heads.push(atom);
            rules.ends.push(narrow(rules.parts.len()));
        }
        rules
    }

    pub fn is_derived(&self, literal: LiteralId) -> bool {
        self.places[literal.index()] != NONE
    }

    #[inline]
    pub fn steps(&self, literal: LiteralId, program: &Program) -> Steps {
        match (
            self.places[literal.index()],
            self.atom(literal).map(|atom| atom as usize),
        ) {
            (NONE, _) => Steps {
                won: 0,
                beaten: self.floors[program.literals.predicate(literal).index()],
                possible: 0,
                last: 0,
            },
            (step, None) => Steps {
                won: step,
                beaten: 0,
                possible: step,
                last: step,
            },
            (_, Some(atom)) => {
                let last = self.last.get(atom).copied().unwrap_or(0);
                Steps {
                    won: self.won[atom],
                    beaten: self.beaten[atom],
                    possible: self.possible[atom],
                    last,
                }
            }
        }
    }

    #[inline]
    pub fn verdict(&self, literal: LiteralId, program: &Program) -> Verdict {
        let steps = self.steps(literal, program);
        Verdict::of(
            steps.won != 0,
            if self.game.last_pass {
                steps.last == 0
            } else {
                steps.beaten != 0
            },
        )
    }
}
