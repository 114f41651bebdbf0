//! The least fixpoint of ΓpΓo by propagation: counters for what is won, source pointers for what is
//! not beaten.

use disputa_cert_format::internal::{Guards, narrow};

use super::rules::{Role, Rules, Uses};
use super::unfounded::Sources;
use crate::ground::Game;

/// For each atom, the step at which each thing happens to it, or 0.
pub struct Fixpoint {
    pub won: Vec<u32>,
    pub beaten: Vec<u32>,
    /// The opponent derives it in spite of all that is won.
    pub possible: Vec<u32>,
    /// The same under seminormal guards. It is empty unless the game has a last pass.
    pub last: Vec<u32>,
}

impl Fixpoint {
    /// Its steps come after `floor`.
    pub fn new(rules: &Rules, atoms: usize, game: Game, floor: u32) -> Fixpoint {
        let sources = Sources::new(rules, atoms);
        let uses = Uses::new(rules, atoms);
        let mut solver = Solver::new(rules, sources, atoms, game, floor);
        solver.run(&uses);
        let Solver { won, beaten, .. } = solver;
        let gamma = |guards| gamma(rules, &uses, &won, guards, floor);
        Fixpoint {
            possible: gamma(game.opponent),
            last: if game.last_pass {
                gamma(Guards::Seminormal)
            } else {
                Vec::new()
            },
            won,
            beaten,
        }
    }
}

struct Solver<'a> {
    rules: &'a Rules,
    sources: Sources<'a>,
    proponent: Role,
    opponent: Role,
    won: Vec<u32>,
    beaten: Vec<u32>,
    step: u32,
    /// Twice an atom, plus one if it was beaten.
    events: Vec<u32>,
    /// For each rule, how many premises are not yet won and how many guards not yet beaten.
    missing: Vec<u32>,
}

impl<'a> Solver<'a> {
    fn new(rules: &'a Rules, sources: Sources<'a>, atoms: usize, game: Game, step: u32) -> Self {
        let proponent = Role::guard(game.proponent);
        Solver {
            rules,
            sources,
            proponent,
            opponent: Role::guard(game.opponent),
            won: vec![0; atoms],
            beaten: vec![0; atoms],
            step,
            events: Vec::new(),
            missing: count_parts(rules, |_, role| role <= proponent),
        }
    }

    fn run(&mut self, uses: &Uses) {
        for atom in 0..narrow(self.won.len()) {
            self.replace_source(atom);
        }
        for rule in self.rules.numbers() {
            self.fire_if_ready(rule);
        }
        while !self.events.is_empty() || self.sources.any_is_lost() {
            self.propagate(uses);
            // An unfounded set is beaten in one step, since its members rest on each other.
            self.step += 1;
            for atom in self.sources.find_unfounded(uses) {
                self.beat(atom);
            }
        }
    }

    /// In order of arrival, so that each literal is won by a shallow dialogue.
    fn propagate(&mut self, uses: &Uses) {
        let mut next = 0;
        while let Some(&event) = self.events.get(next) {
            next += 1;
            let was_beaten = event % 2 == 1;
            for (rule, role) in uses.of(event / 2) {
                let helps_the_rule = (role == Role::PREMISE) != was_beaten;
                if helps_the_rule {
                    self.missing[rule as usize] -= u32::from(role <= self.proponent);
                    self.fire_if_ready(rule);
                } else if role <= self.opponent && self.sources.answer(rule) {
                    self.replace_source(self.rules.head(rule));
                }
            }
        }
        self.events.clear();
    }

    #[inline]
    fn fire_if_ready(&mut self, rule: u32) {
        let head = self.rules.head(rule);
        if self.missing[rule as usize] == 0 && self.won[head as usize] == 0 {
            self.step += 1;
            self.won[head as usize] = self.step;
            self.events.push(head * 2);
        }
    }

    #[inline]
    fn replace_source(&mut self, atom: u32) {
        if !self.sources.replace(atom) {
            self.step += 1;
            self.beat(atom);
        }
    }

    #[inline]
    fn beat(&mut self, atom: u32) {
        self.beaten[atom as usize] = self.step;
        self.events.push(atom * 2 + 1);
    }
}

/// For each rule, how many atoms of its body count.
fn count_parts(rules: &Rules, counts: impl Fn(u32, Role) -> bool) -> Vec<u32> {
    let count = |rule| {
        let parts = rules.parts(rule);
        narrow(parts.filter(|&(atom, role)| counts(atom, role)).count())
    };
    rules.numbers().map(count).collect()
}

/// Γ of what is won, under some guards: for each atom, the step after `floor` that derives it, or
/// 0.
fn gamma(rules: &Rules, uses: &Uses, won: &[u32], guards: Guards, floor: u32) -> Vec<u32> {
    // A guard that is won counts as a premise that never comes.
    let mut missing = count_parts(rules, |atom, role| {
        role == Role::PREMISE || role <= Role::guard(guards) && won[atom as usize] != 0
    });
    let mut steps = vec![0; won.len()];
    let mut queue = Vec::new();
    let derive = |rule: u32, after: u32, steps: &mut [u32], queue: &mut Vec<u32>| {
        let head = rules.head(rule);
        if steps[head as usize] == 0 {
            steps[head as usize] = after + 1;
            queue.push(head);
        }
    };
    for rule in rules.numbers() {
        if missing[rule as usize] == 0 {
            derive(rule, floor, &mut steps, &mut queue);
        }
    }
    let mut next = 0;
    while let Some(&atom) = queue.get(next) {
        next += 1;
        for rule in uses.as_premise(atom) {
            missing[rule as usize] -= 1;
            if missing[rule as usize] == 0 {
                derive(rule, steps[atom as usize], &mut steps, &mut queue);
            }
        }
    }
    steps
}
