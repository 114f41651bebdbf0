//! The least fixpoint of ΓpΓo by propagation: counters for what is won, source pointers for what is not beaten.

use disputa_cert_format::internal::{Guards, narrow};

use crate::ground::{Lists, NONE};

/// A ground program over atoms that are counted from 0.
#[derive(Default)]
pub struct Rules {
    pub heads: Vec<u32>,
    pub ends: Vec<u32>,
    /// Four times an atom, plus the first kind of guards that has it: 1 for strong to 3 for weak, or 0 for a premise.
    pub parts: Vec<u32>,
}

pub const PREMISE: u32 = 0;

pub fn role(guards: Guards) -> u32 {
    guards as u32 + 1
}

impl Rules {
    #[inline]
    fn parts(&self, rule: u32) -> impl Iterator<Item = (u32, u32)> {
        let start = rule
            .checked_sub(1)
            .map_or(0, |before| self.ends[before as usize]);
        self.parts[start as usize..self.ends[rule as usize] as usize]
            .iter()
            .map(|part| (part / 4, part % 4))
    }

    fn numbers(&self) -> std::ops::Range<u32> {
        0..narrow(self.heads.len())
    }
}

/// For each atom, the step that wins it and the step that beats it, or 0.
pub struct Solver<'a> {
    rules: &'a Rules,
    proponent: u32,
    opponent: u32,
    pub won: Vec<u32>,
    pub beaten: Vec<u32>,
    step: u32,
    /// Twice an atom, plus one if it was beaten.
    events: Vec<u32>,
    /// Four times a rule, plus the atom's role there.
    uses: Lists,
    /// For each rule, how many premises are not yet won and how many guards not yet beaten.
    missing: Vec<u32>,
    answered: Vec<bool>,

    component: Vec<u32>,
    /// The rules for each atom, first those with no premise in its own component, and how many at the front are answered.
    rules_for: Lists,
    skipped: Vec<u32>,
    is_internal: Vec<bool>,
    /// A rule that keeps the atom derivable for the opponent, or `NONE`.
    source: Vec<u32>,
    /// For each rule, how many premises in its head's component have no source.
    unsourced: Vec<u32>,
    /// The atoms that have lost their source, and how many of them have passed the loss on.
    lost: Vec<u32>,
    spread: usize,
}

impl<'a> Solver<'a> {
    /// Solves, with steps that come after `step`.
    pub fn solve(
        rules: &'a Rules,
        atoms: usize,
        proponent: Guards,
        opponent: Guards,
        step: u32,
    ) -> Self {
        let premises = |rule| {
            rules
                .parts(rule)
                .filter(|part| part.1 == PREMISE)
                .map(|part| part.0)
        };
        let positive = Lists::build(atoms, |add| {
            rules
                .numbers()
                .for_each(|r| premises(r).for_each(|p| add(rules.heads[r as usize], p)))
        });
        let component = positive.components();
        drop(positive);
        let internal = |rule| {
            premises(rule)
                .any(|p| component[p as usize] == component[rules.heads[rule as usize] as usize])
        };
        let is_internal: Vec<bool> = rules.numbers().map(internal).collect();
        let rules_for = Lists::build(atoms, |add| {
            for internal in [false, true] {
                rules
                    .numbers()
                    .filter(|&rule| is_internal[rule as usize] == internal)
                    .for_each(|rule| add(rules.heads[rule as usize], rule));
            }
        });
        let (proponent, opponent) = (role(proponent), role(opponent));
        let mut solver = Solver {
            uses: Lists::build(atoms, |add| {
                rules.numbers().for_each(|r| {
                    rules
                        .parts(r)
                        .for_each(|(atom, role)| add(atom, r * 4 + role))
                })
            }),
            missing: rules
                .numbers()
                .map(|rule| narrow(rules.parts(rule).filter(|part| part.1 <= proponent).count()))
                .collect(),
            answered: vec![false; rules.heads.len()],
            unsourced: vec![0; rules.heads.len()],
            won: vec![0; atoms],
            beaten: vec![0; atoms],
            skipped: vec![0; atoms],
            source: vec![NONE; atoms],
            events: Vec::new(),
            lost: Vec::new(),
            spread: 0,
            rules,
            proponent,
            opponent,
            step,
            component,
            rules_for,
            is_internal,
        };
        solver.run();
        solver
    }

    fn run(&mut self) {
        (0..narrow(self.won.len())).for_each(|atom| self.replace_source(atom));
        self.rules
            .numbers()
            .for_each(|rule| self.fire_if_ready(rule));
        let uses = std::mem::take(&mut self.uses);
        while !self.events.is_empty() || !self.lost.is_empty() {
            let mut next = 0;
            // In order of arrival, so that each literal is won by a shallow dialogue.
            while let Some(&event) = self.events.get(next) {
                next += 1;
                for &used in uses.of(event / 2) {
                    let (rule, role, was_beaten) = (used / 4, used % 4, event % 2 == 1);
                    if (role == PREMISE) != was_beaten {
                        self.missing[rule as usize] -= u32::from(role <= self.proponent);
                        self.fire_if_ready(rule);
                    } else if role <= self.opponent {
                        self.answer(rule);
                    }
                }
            }
            self.events.clear();
            self.find_unfounded(&uses);
        }
        self.uses = uses;
    }

    #[inline]
    fn fire_if_ready(&mut self, rule: u32) {
        let head = self.rules.heads[rule as usize];
        if self.missing[rule as usize] == 0 && self.won[head as usize] == 0 {
            self.step += 1;
            self.won[head as usize] = self.step;
            self.events.push(head * 2);
        }
    }

    #[inline]
    fn beat(&mut self, atom: u32) {
        self.beaten[atom as usize] = self.step;
        self.events.push(atom * 2 + 1);
    }

    #[inline]
    fn answer(&mut self, rule: u32) {
        let head = self.rules.heads[rule as usize];
        if !std::mem::replace(&mut self.answered[rule as usize], true)
            && self.source[head as usize] == rule
        {
            self.replace_source(head);
        }
    }

    /// A rule with no premise in the component serves at once, and nothing that rests on the atom need notice.
    fn replace_source(&mut self, atom: u32) {
        let (rules, skipped) = (self.rules_for.of(atom), &mut self.skipped[atom as usize]);
        *skipped += narrow(
            rules[*skipped as usize..]
                .iter()
                .take_while(|&&rule| self.answered[rule as usize])
                .count(),
        );
        let first = rules.get(*skipped as usize).copied();
        self.source[atom as usize] = first
            .filter(|&rule| !self.is_internal[rule as usize])
            .unwrap_or(NONE);
        match first {
            None => {
                self.step += 1;
                self.beat(atom);
            }
            Some(rule) if self.is_internal[rule as usize] => self.lost.push(atom),
            Some(_) => {}
        }
    }

    /// Finds new sources for the atoms that lost theirs. Those that get none are beaten together.
    fn find_unfounded(&mut self, uses: &Lists) {
        let (heads, component) = (&self.rules.heads, std::mem::take(&mut self.component));
        let dependents = |atom: u32| {
            let rules = uses
                .of(atom)
                .iter()
                .filter(|&&used| used % 4 == PREMISE)
                .map(|&used| used / 4);
            let component = &component;
            rules.filter(move |&rule| {
                component[heads[rule as usize] as usize] == component[atom as usize]
            })
        };
        while let Some(&atom) = self.lost.get(self.spread) {
            self.spread += 1;
            for rule in dependents(atom) {
                self.unsourced[rule as usize] += 1;
                let head = heads[rule as usize];
                if self.source[head as usize] == rule {
                    self.source[head as usize] = NONE;
                    self.lost.push(head);
                }
            }
        }
        let (lost, mut usable) = (std::mem::take(&mut self.lost), Vec::new());
        self.spread = 0;
        for &atom in &lost {
            let is_usable = |rule: &&u32| {
                !self.answered[**rule as usize] && self.unsourced[**rule as usize] == 0
            };
            usable.extend(
                self.rules_for.of(atom)[self.skipped[atom as usize] as usize..]
                    .iter()
                    .find(is_usable),
            );
        }
        let mut next = 0;
        while let Some(&rule) = usable.get(next) {
            next += 1;
            let head = heads[rule as usize];
            if self.source[head as usize] == NONE {
                self.source[head as usize] = rule;
                for dependent in dependents(head) {
                    self.unsourced[dependent as usize] -= 1;
                    usable.extend(
                        (self.unsourced[dependent as usize] == 0
                            && !self.answered[dependent as usize])
                            .then_some(dependent),
                    );
                }
            }
        }
        self.step += 1;
        for atom in lost {
            if self.source[atom as usize] == NONE {
                self.beat(atom);
            }
        }
        self.component = component;
    }

    /// Γ of what is won, under some guards: for each atom, the step after `step` that derives it, or 0.
    pub fn derivable(&self, guards: Guards, step: u32) -> Vec<u32> {
        let counts = |(atom, kind): &(u32, u32)| {
            *kind == PREMISE || *kind <= role(guards) && self.won[*atom as usize] != 0
        };
        let mut missing: Vec<u32> = self
            .rules
            .numbers()
            .map(|rule| narrow(self.rules.parts(rule).filter(counts).count()))
            .collect();
        let (mut steps, mut queue) = (vec![0; self.won.len()], Vec::new());
        let derive = |rule: u32, step: u32, steps: &mut [u32], queue: &mut Vec<u32>| {
            let head = self.rules.heads[rule as usize];
            if steps[head as usize] == 0 {
                steps[head as usize] = step + 1;
                queue.push(head);
            }
        };
        self.rules
            .numbers()
            .filter(|&rule| missing[rule as usize] == 0)
            .for_each(|rule| derive(rule, step, &mut steps, &mut queue));
        let mut next = 0;
        while let Some(&atom) = queue.get(next) {
            next += 1;
            for rule in self
                .uses
                .of(atom)
                .iter()
                .filter(|&&used| used % 4 == PREMISE)
                .map(|&used| used / 4)
            {
                missing[rule as usize] -= 1;
                if missing[rule as usize] == 0 {
                    derive(rule, steps[atom as usize], &mut steps, &mut queue);
                }
            }
        }
        steps
    }
}
