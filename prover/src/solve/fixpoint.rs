//! The least fixpoint of ΓpΓo by propagation: counters for what is won, source pointers for what is
//! not beaten.

use disputa_cert_format::internal::{Guards, narrow};

use super::rules::{Gate, Input, Role, Rules, Uses};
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
        solver.start();
        let possible = loop {
            solver.run(&uses);
            let possible = gamma(rules, &uses, &solver.won, game.opponent, floor);
            if rules.gates.is_empty() || !solver.beat_all_but(&possible) {
                break possible;
            }
        };
        let Solver { won, beaten, .. } = solver;
        Fixpoint {
            possible,
            last: if game.last_pass {
                gamma(rules, &uses, &won, Guards::Seminormal, floor)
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
    /// For each gate, how much more it needs, and how much more it can do without.
    needs: Vec<i128>,
    slacks: Vec<i128>,
}

impl<'a> Solver<'a> {
    fn new(rules: &'a Rules, sources: Sources<'a>, atoms: usize, game: Game, step: u32) -> Self {
        let proponent = Role::guard(game.proponent);
        let mut missing = count_parts(rules, |_, role| role <= proponent);
        for &rule in &rules.choices {
            missing[rule as usize] += 1;
        }
        let needs: Vec<i128> = rules.gates.iter().map(|gate| gate.need).collect();
        close_gates(rules, &needs, &mut missing);
        let slack = |gate: &Gate| weight_of(gate, |_| true) - gate.need;
        Solver {
            rules,
            sources,
            proponent,
            opponent: Role::guard(game.opponent),
            won: vec![0; atoms],
            beaten: vec![0; atoms],
            step,
            events: Vec::new(),
            missing,
            needs,
            slacks: rules.gates.iter().map(slack).collect(),
        }
    }

    fn start(&mut self) {
        for atom in 0..narrow(self.won.len()) {
            self.replace_source(atom);
        }
        for rule in self.rules.numbers() {
            self.fire_if_ready(rule);
        }
    }

    fn run(&mut self, uses: &Uses) {
        while !self.events.is_empty() || self.sources.any_is_lost() {
            self.propagate(uses);
            // An unfounded set is beaten in one step, since its members rest on each other.
            self.step += 1;
            for atom in self.sources.find_unfounded(uses) {
                self.beat(atom);
            }
        }
    }

    /// Source pointers do not see through a gate, so this finds the unfounded sets that pass through
    /// one. Says whether there was any.
    fn beat_all_but(&mut self, possible: &[u32]) -> bool {
        self.step += 1;
        for atom in (0..narrow(possible.len())).filter(|&atom| possible[atom as usize] == 0) {
            self.beat(atom);
        }
        !self.events.is_empty()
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
            for (gate, input) in uses.as_input(event / 2) {
                self.weigh(gate, input.weight, input.negated == was_beaten);
            }
        }
        self.events.clear();
    }

    fn weigh(&mut self, gate: usize, weight: u64, helps: bool) {
        let rule = self.rules.gates[gate].rule;
        if !helps {
            self.slacks[gate] -= i128::from(weight);
            if self.slacks[gate] < 0 && self.sources.answer(rule) {
                self.replace_source(self.rules.head(rule));
            }
        } else if meets(&mut self.needs[gate], weight) {
            self.missing[rule as usize] -= 1;
            self.fire_if_ready(rule);
        }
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
        if self.beaten[atom as usize] == 0 {
            self.beaten[atom as usize] = self.step;
            self.events.push(atom * 2 + 1);
        }
    }
}

fn weight_of(gate: &Gate, counts: impl Fn(&Input) -> bool) -> i128 {
    let inputs = gate.inputs.iter().filter(|input| counts(input));
    inputs.map(|input| i128::from(input.weight)).sum()
}

/// A gate that needs more counts as one missing premise of its rule.
fn close_gates(rules: &Rules, needs: &[i128], missing: &mut [u32]) {
    for (gate, &need) in rules.gates.iter().zip(needs) {
        missing[gate.rule as usize] += u32::from(need > 0);
    }
}

/// Takes a weight off a need, and says whether it is the one that meets it.
fn meets(need: &mut i128, weight: u64) -> bool {
    let was_short = *need > 0;
    *need -= i128::from(weight);
    was_short && *need <= 0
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
    let is_assumed = |input: &Input| input.negated && won[input.atom as usize] == 0;
    let need = |gate: &Gate| gate.need - weight_of(gate, is_assumed);
    let mut needs: Vec<i128> = rules.gates.iter().map(need).collect();
    close_gates(rules, &needs, &mut missing);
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
        let met = uses
            .as_input(atom)
            .filter(|&(gate, input)| !input.negated && meets(&mut needs[gate], input.weight));
        let gates = met.map(|(gate, _)| rules.gates[gate].rule);
        for rule in uses.as_premise(atom).chain(gates) {
            missing[rule as usize] -= 1;
            if missing[rule as usize] == 0 {
                derive(rule, steps[atom as usize], &mut steps, &mut queue);
            }
        }
    }
    steps
}
