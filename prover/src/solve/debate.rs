//! The x/y game over listed arguments.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Arguments, Attack, narrow};

use super::arguments::{self, Argument};
use super::meter::Meter;
use super::profiles::Profiles;
use crate::error::Limit;
use crate::progress::Progress;
use crate::residual::{Residual, Set};

/// An attack between two profiles, as one of them sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Blow {
    /// The other one.
    pub profile: u32,
    pub rebuts: bool,
    /// What the attacker concludes.
    pub atom: u32,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Incoming,
    Outgoing,
}

pub struct Debate {
    arguments: Vec<Argument>,
    profiles: Profiles,
    meter: Meter,
}

impl Debate {
    /// Lists every argument.
    pub fn new(
        residual: &Residual,
        max_arguments: u64,
        progress: &Progress,
    ) -> Result<Debate, Limit> {
        let arguments = arguments::list(residual, max_arguments, progress)?;
        let mut meter = Meter::new(max_arguments);
        Ok(Debate {
            profiles: Profiles::new(&arguments, residual, &mut meter)?,
            arguments,
            meter,
        })
    }

    pub fn arguments(&self) -> &[Argument] {
        &self.arguments
    }

    pub fn profiles(&self) -> &Profiles {
        &self.profiles
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.meter.spend(steps)
    }

    /// Whether an undercut or a rebuttal counts under a notion of attack.
    fn counts(&self, notion: Attack, attacker: u32, target: u32, rebuts: bool) -> bool {
        let is_undercut_back = || self.profiles.undercuts(target, attacker);
        match notion {
            Attack::Undercuts => !rebuts,
            Attack::Attacks => true,
            Attack::Defeats => !rebuts || !is_undercut_back(),
            Attack::StronglyAttacks => !is_undercut_back(),
            Attack::StronglyUndercuts => !rebuts && !is_undercut_back(),
        }
    }

    /// The profiles that attack one, or that it attacks. Each comes once, by an undercut if it can.
    pub fn blows(
        &mut self,
        own: u32,
        notion: Attack,
        direction: Direction,
        residual: &Residual,
    ) -> Result<Vec<Blow>, Limit> {
        let mut blows = self.undercuts(own, direction);
        if !matches!(notion, Attack::Undercuts | Attack::StronglyUndercuts) {
            self.add_rebuttals(own, direction, residual, &mut blows);
        }
        self.meter.spend(blows.len())?;
        blows.sort();
        blows.dedup_by_key(|blow| blow.profile);
        blows.retain(|blow| match direction {
            Direction::Incoming => self.counts(notion, blow.profile, own, blow.rebuts),
            Direction::Outgoing => self.counts(notion, own, blow.profile, blow.rebuts),
        });
        Ok(blows)
    }

    fn undercuts(&self, own: u32, direction: Direction) -> Vec<Blow> {
        let own = self.profiles.get(own);
        let atoms = match direction {
            Direction::Incoming => &own.assumptions,
            Direction::Outgoing => &own.conclusions,
        };
        let mut blows = Vec::new();
        for &atom in atoms {
            let others = match direction {
                Direction::Incoming => self.profiles.concluding(atom),
                Direction::Outgoing => self.profiles.assuming(atom),
            };
            blows.extend(others.iter().map(|&profile| Blow {
                profile,
                rebuts: false,
                atom,
            }));
        }
        blows
    }

    fn add_rebuttals(
        &self,
        own: u32,
        direction: Direction,
        residual: &Residual,
        blows: &mut Vec<Blow>,
    ) {
        for &conclusion in &self.profiles.get(own).conclusions {
            let Some(complement) = residual.complement(conclusion) else {
                continue;
            };
            let atom = match direction {
                Direction::Incoming => complement,
                Direction::Outgoing => conclusion,
            };
            let others = self.profiles.concluding(complement);
            blows.extend(others.iter().map(|&profile| Blow {
                profile,
                rebuts: true,
                atom,
            }));
        }
    }

    /// For each argument, the step that justifies it, or 0.
    pub fn play(
        &mut self,
        opponent: Attack,
        proponent: Attack,
        residual: &Residual,
    ) -> Result<Vec<u32>, Limit> {
        let mut threats = Vec::new();
        let mut justified = Vec::new();
        for profile in 0..self.profiles.count() {
            let attackers = self.blows(profile, opponent, Direction::Incoming, residual)?;
            threats.push(attackers.len());
            if attackers.is_empty() {
                justified.push(profile);
            }
        }
        let mut won = vec![0; threats.len()];
        let mut is_answered = vec![false; threats.len()];
        let mut step = 0;
        while let Some(&winner) = justified.get(step) {
            step += 1;
            won[winner as usize] = narrow(step);
            for loser in self.blows(winner, proponent, Direction::Outgoing, residual)? {
                if std::mem::replace(&mut is_answered[loser.profile as usize], true) {
                    continue;
                }
                for relieved in
                    self.blows(loser.profile, opponent, Direction::Outgoing, residual)?
                {
                    threats[relieved.profile as usize] -= 1;
                    if threats[relieved.profile as usize] == 0 {
                        justified.push(relieved.profile);
                    }
                }
            }
        }
        let profiles = self.profiles.of_arguments().iter();
        Ok(profiles.map(|&profile| won[profile as usize]).collect())
    }

    /// The conclusions of the justified arguments, with those of their parts.
    pub fn conclusions(&self, is_justified: impl Fn(usize) -> bool, residual: &Residual) -> Set {
        let mut held = residual.set([]);
        let mut is_seen = vec![false; self.arguments.len()];
        let mut stack: Vec<usize> = (0..self.arguments.len())
            .filter(|&argument| is_justified(argument))
            .collect();
        while let Some(argument) = stack.pop() {
            if !std::mem::replace(&mut is_seen[argument], true) {
                let Argument { instance, parts } = &self.arguments[argument];
                held[residual.instance(*instance).head as usize] = true;
                stack.extend(parts.iter().map(|&part| part as usize));
            }
        }
        held
    }

    /// The verdict on each atom. What is false is what lies outside Γs of what is true.
    pub fn verdicts(&self, won: &[u32], residual: &Residual) -> Vec<Verdict> {
        let held = self.conclusions(|argument| won[argument] != 0, residual);
        let possible = residual.derive(|instance| {
            let complement = residual.complement(instance.head);
            let mut guards = instance.guards.iter().chain(&complement);
            !guards.any(|&guard| held[guard as usize])
        });
        (0..residual.literals.len())
            .map(|atom| Verdict::of(held[atom], !possible[atom]))
            .collect()
    }

    pub fn evidence(&self, won: &[u32]) -> Arguments {
        let arguments = || self.arguments.iter();
        let parts = arguments().flat_map(|argument| &argument.parts);
        Arguments {
            instances: arguments().map(|argument| argument.instance).collect(),
            parts: parts.copied().collect(),
            won: won.iter().copied().collect(),
        }
    }
}
