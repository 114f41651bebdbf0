//! The games against `d`, `sa` and `su` opponents, which are played with whole arguments.

use std::collections::{HashMap, HashSet};

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Arguments, Attack, Column, Program};

use crate::budget::Budget;
use crate::listing::{NEVER, step};
use crate::rejection::{Checked, Rejection, require};
use crate::residual::Residual;

/// The conclusions and the assumptions of an argument that can take part in an attack, both sorted.
type Profile = [Vec<u32>; 2];

struct Argument {
    instance: usize,
    parts: Vec<u32>,
    /// Its instances for the atoms that have several. No other atom can get two rules, or lie on a cycle.
    choices: Vec<u32>,
    profile: Profile,
    won: u32,
}

pub struct Debate<'a> {
    pub residual: &'a Residual,
    pub program: &'a Program,
    pub budget: &'a Budget,
}

fn union<'a>(sets: impl Iterator<Item = &'a u32>) -> Vec<u32> {
    let mut all: Vec<u32> = sets.copied().collect();
    all.sort();
    all.dedup();
    all
}

impl Debate<'_> {
    /// The verdict on each atom.
    pub fn check(
        &self,
        evidence: &Arguments,
        opponent: Attack,
        proponent: Attack,
    ) -> Checked<Vec<Verdict>> {
        let arguments = self.read(evidence)?;
        self.check_complete(&arguments)?;
        self.check_game(&arguments, opponent, proponent)?;
        Ok(self.verdicts(&arguments))
    }

    fn head(&self, instance: usize) -> usize {
        self.residual.instances[instance].head as usize
    }

    fn name(&self, instance: usize) -> String {
        self.residual.name(self.head(instance), self.program)
    }

    /// An instance's own choice, if its head has others.
    fn own_choice(&self, instance: usize) -> Vec<u32> {
        let head = self.residual.instances[instance].head;
        Vec::from_iter(
            u32::try_from(instance)
                .ok()
                .filter(|_| self.residual.instances_of(head).len() > 1),
        )
    }

    /// The choices with those of a part for `instance`, unless the part holds that instance, or an atom gets two.
    fn merge(
        &self,
        instance: usize,
        choices: &[u32],
        part: &Argument,
    ) -> Checked<Option<Vec<u32>>> {
        self.budget.spend(8 + choices.len() + part.choices.len())?;
        let merged = union(choices.iter().chain(&part.choices));
        let clash = merged
            .windows(2)
            .any(|pair| self.head(pair[0] as usize) == self.head(pair[1] as usize));
        Ok((!clash
            && part
                .choices
                .iter()
                .all(|&choice| choice as usize != instance))
        .then_some(merged))
    }

    /// A1: an argument is an instance with an earlier argument for each premise, and they agree.
    fn read(&self, evidence: &Arguments) -> Checked<Vec<Argument>> {
        let (residual, mut arguments) = (self.residual, Vec::<Argument>::new());
        let mut matters: Vec<bool> = residual.complements.iter().map(Option::is_some).collect();
        residual
            .instances
            .iter()
            .flat_map(|instance| &instance.guards)
            .for_each(|&guard| matters[guard as usize] = true);
        let [mut instances, mut all_parts, mut won] =
            [&evidence.instances, &evidence.parts, &evidence.won].map(Column::reader);
        while !instances.is_done() {
            let (number, bad) = (instances.take()? as usize, || {
                Rejection::BadArgument(arguments.len())
            });
            let instance = residual.instances.get(number).ok_or_else(bad)?;
            let (parts, mut choices) = (
                all_parts.take_many(instance.premises.len())?,
                self.own_choice(number),
            );
            let derivable = instance
                .guards
                .iter()
                .filter(|&&guard| !residual.instances_of(guard).is_empty());
            let mut profile = [
                Vec::from_iter(matters[instance.head as usize].then_some(instance.head)),
                union(derivable),
            ];
            for (&part, &premise) in parts.iter().zip(&instance.premises) {
                let part = arguments
                    .get(part as usize)
                    .filter(|part| self.head(part.instance) == premise as usize)
                    .ok_or_else(bad)?;
                choices = self.merge(number, &choices, part)?.ok_or_else(bad)?;
                profile = [0, 1].map(|side| union(profile[side].iter().chain(&part.profile[side])));
                self.budget.spend(profile[0].len() + profile[1].len())?;
            }
            self.budget.keep(
                4 * (choices.capacity() + profile[0].capacity() + profile[1].capacity())
                    + instance.guards.len(),
            )?;
            let won = step(&mut won)?;
            arguments.push(Argument {
                instance: number,
                parts,
                choices,
                profile,
                won,
            });
        }
        all_parts.finish().and(won.finish())?;
        Ok(arguments)
    }

    /// A2: no argument is listed twice, and every way to complete an instance with listed arguments is listed.
    fn check_complete(&self, arguments: &[Argument]) -> Checked {
        let (mut listed, mut by_head) = (
            HashSet::new(),
            vec![Vec::new(); self.residual.literals.len()],
        );
        for (number, argument) in (0u32..).zip(arguments) {
            require!(
                listed.insert((argument.instance, &argument.parts[..])),
                BadArgument(number as usize)
            )?;
            by_head[self.head(argument.instance)].push(number);
        }
        for (number, instance) in self.residual.instances.iter().enumerate() {
            // For each premise so far: the choices before it, and how many of its arguments were tried.
            let (mut stack, mut parts) = (vec![(self.own_choice(number), 0)], Vec::new());
            while let Some(depth) = stack.len().checked_sub(1) {
                parts.truncate(depth);
                let Some(&premise) = instance.premises.get(depth) else {
                    require!(
                        listed.contains(&(number, &parts[..])),
                        MissingArgument(self.name(number))
                    )?;
                    stack.pop();
                    continue;
                };
                stack[depth].1 += 1;
                let Some(&part) = by_head[premise as usize].get(stack[depth].1 - 1) else {
                    stack.pop();
                    continue;
                };
                if let Some(choices) =
                    self.merge(number, &stack[depth].0, &arguments[part as usize])?
                {
                    self.budget.spend(choices.len() * depth.min(64))?;
                    stack.push((choices, 0));
                    parts.push(part);
                }
            }
        }
        Ok(())
    }

    /// A3: an argument is justified after an answer to each attacker, and one that never is has an attacker with none.
    fn check_game(&self, arguments: &[Argument], opponent: Attack, proponent: Attack) -> Checked {
        // Arguments with the same profile and step stand and fall together.
        let mut seen = HashMap::new();
        let players: Vec<&Argument> = arguments
            .iter()
            .filter(|a| seen.insert((&a.profile, a.won), ()).is_none())
            .collect();
        let mut concluding = vec![Vec::new(); self.residual.literals.len()];
        for (number, player) in players.iter().enumerate() {
            self.budget.keep(24 * player.profile[0].len())?;
            player.profile[0]
                .iter()
                .for_each(|&conclusion| concluding[conclusion as usize].push(number));
        }
        let attackers = |target: &Argument, notion: Attack| -> Checked<Vec<usize>> {
            let [conclusions, assumptions] = &target.profile;
            let rebuts = !matches!(notion, Attack::Undercuts | Attack::StronglyUndercuts);
            let rebutted = conclusions
                .iter()
                .filter_map(|&atom| self.residual.complements[atom as usize].filter(|_| rebuts));
            let mut found = Vec::new();
            for (atom, undercut) in assumptions
                .iter()
                .map(|&atom| (atom, true))
                .chain(rebutted.map(|atom| (atom, false)))
            {
                let always = matches!(notion, Attack::Undercuts | Attack::Attacks)
                    || notion == Attack::Defeats && undercut;
                let undercuts_back = |other: usize| {
                    conclusions
                        .iter()
                        .any(|atom| players[other].profile[1].binary_search(atom).is_ok())
                };
                self.budget.spend(
                    concluding[atom as usize].len()
                        * if always { 1 } else { 1 + conclusions.len() / 2 },
                )?;
                found.extend(
                    concluding[atom as usize]
                        .iter()
                        .filter(|&&other| always || !undercuts_back(other)),
                );
            }
            Ok(found)
        };
        let answer = |player: &&Argument| {
            Ok(attackers(player, proponent)?
                .iter()
                .map(|&other| players[other].won)
                .min()
                .unwrap_or(NEVER))
        };
        let answered: Vec<u32> = players.iter().map(answer).collect::<Checked<_>>()?;
        players.iter().try_for_each(|&player| {
            let defended = attackers(player, opponent)?
                .iter()
                .all(|&attacker| answered[attacker] < player.won);
            match (player.won, defended) {
                (NEVER, true) => Err(Rejection::Unjustified(self.name(player.instance))),
                (step @ ..NEVER, false) => {
                    Err(Rejection::Undefended(step, self.name(player.instance)))
                }
                _ => Ok(()),
            }
        })
    }

    /// A4: an atom is true as any conclusion of a justified argument, and false if all its arguments are overruled.
    fn verdicts(&self, arguments: &[Argument]) -> Vec<Verdict> {
        let mut inside: Vec<bool> = arguments
            .iter()
            .map(|argument| argument.won != NEVER)
            .collect();
        let (mut held, mut fallen) = (
            vec![false; self.residual.literals.len()],
            vec![true; self.residual.literals.len()],
        );
        for (number, argument) in arguments.iter().enumerate().rev() {
            held[self.head(argument.instance)] |= inside[number];
            argument
                .parts
                .iter()
                .for_each(|&part| inside[part as usize] |= inside[number]);
        }
        let mut overruled = Vec::new();
        for argument in arguments {
            let head = self.head(argument.instance);
            let mut guards = self.residual.instances[argument.instance]
                .guards
                .iter()
                .chain(&self.residual.complements[head]);
            let falls = guards.any(|&guard| held[guard as usize])
                || argument.parts.iter().any(|&part| overruled[part as usize]);
            overruled.push(falls);
            fallen[head] &= falls;
        }
        held.into_iter()
            .zip(fallen)
            .map(|(held, fallen)| Verdict::of(held, fallen))
            .collect()
    }
}
