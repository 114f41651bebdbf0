//! The x/y game over listed arguments.

use std::collections::HashMap;
use std::rc::Rc;

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Arguments, Attack, narrow};

use super::arguments::{Argument, Meter};
use crate::error::Limit;
use crate::ground::Lists;
use crate::residual::Residual;

/// The conclusions and assumptions that can take part in an attack. Arguments that share them stand and fall together.
#[derive(PartialEq, Eq, Hash)]
pub struct Profile {
    pub conclusions: Box<[u32]>,
    pub assumptions: Box<[u32]>,
}

/// One profile's attack on another, by the atom that the attacker concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Blow {
    pub profile: u32,
    pub rebuts: bool,
    pub atom: u32,
}

pub struct Debate {
    pub arguments: Vec<Argument>,
    pub profile_of: Vec<u32>,
    pub profiles: Vec<Rc<Profile>>,
    concluding: Lists,
    assuming: Lists,
    pub meter: Meter,
}

impl Debate {
    pub fn new(arguments: Vec<Argument>, residual: &Residual, limit: u64) -> Result<Debate, Limit> {
        let mut is_target =
            residual.set((0..residual.count()).filter(|&atom| residual.complement(atom).is_some()));
        residual
            .instances
            .iter()
            .flat_map(|instance| &instance.guards)
            .for_each(|&guard| is_target[guard as usize] = true);
        let (mut numbers, mut profiles, mut profile_of) =
            (HashMap::new(), Vec::<Rc<Profile>>::new(), Vec::<u32>::new());
        let mut meter = Meter::new(limit);
        for Argument { instance, parts } in &arguments {
            let instance = residual.instance(*instance);
            let gather = |mut atoms: Vec<u32>, side: fn(&Profile) -> &[u32]| {
                atoms.extend(
                    parts
                        .iter()
                        .flat_map(|&part| side(&profiles[profile_of[part as usize] as usize])),
                );
                atoms.sort();
                atoms.dedup();
                atoms.into_boxed_slice()
            };
            let contested = instance
                .guards
                .iter()
                .copied()
                .filter(|&guard| !residual.instances_of(guard).is_empty());
            let profile = Rc::new(Profile {
                conclusions: gather(
                    Vec::from_iter(is_target[instance.head as usize].then_some(instance.head)),
                    |p| &p.conclusions,
                ),
                assumptions: gather(contested.collect(), |profile| &profile.assumptions),
            });
            meter.spend(4 * (profile.conclusions.len() + profile.assumptions.len()))?;
            profile_of.push(*numbers.entry(profile.clone()).or_insert_with(|| {
                profiles.push(profile);
                narrow(profiles.len() - 1)
            }));
        }
        let index = |side: fn(&Profile) -> &[u32]| {
            Lists::build(residual.literals.len(), |add| {
                profiles
                    .iter()
                    .zip(0..)
                    .for_each(|(p, n)| side(p).iter().for_each(|&a| add(a, n)))
            })
        };
        let (concluding, assuming) = (
            index(|profile| &profile.conclusions),
            index(|profile| &profile.assumptions),
        );
        Ok(Debate {
            arguments,
            profile_of,
            profiles,
            concluding,
            assuming,
            meter,
        })
    }

    fn undercuts(&self, attacker: u32, target: u32) -> bool {
        let assumptions = &self.profiles[target as usize].assumptions;
        self.profiles[attacker as usize]
            .conclusions
            .iter()
            .any(|atom| assumptions.binary_search(atom).is_ok())
    }

    /// Whether an undercut or a rebuttal counts under a notion of attack.
    pub fn counts(&self, notion: Attack, attacker: u32, target: u32, rebuts: bool) -> bool {
        match notion {
            Attack::Undercuts => !rebuts,
            Attack::Attacks => true,
            Attack::Defeats => !rebuts || !self.undercuts(target, attacker),
            Attack::StronglyAttacks => !self.undercuts(target, attacker),
            Attack::StronglyUndercuts => !rebuts && !self.undercuts(target, attacker),
        }
    }

    /// The profiles that attack one, or with `outgoing` those that it attacks. Each comes once, by an undercut if it can.
    pub fn blows(
        &mut self,
        own: u32,
        notion: Attack,
        outgoing: bool,
        residual: &Residual,
    ) -> Result<Vec<Blow>, Limit> {
        let profile = &self.profiles[own as usize];
        let (atoms, index) = if outgoing {
            (&profile.conclusions, &self.assuming)
        } else {
            (&profile.assumptions, &self.concluding)
        };
        let mut blows: Vec<Blow> = atoms
            .iter()
            .flat_map(|&atom| {
                index.of(atom).iter().map(move |&profile| Blow {
                    profile,
                    rebuts: false,
                    atom,
                })
            })
            .collect();
        for &conclusion in profile
            .conclusions
            .iter()
            .filter(|_| !matches!(notion, Attack::Undercuts | Attack::StronglyUndercuts))
        {
            let Some(other) = residual.complement(conclusion) else {
                continue;
            };
            let atom = if outgoing { conclusion } else { other };
            blows.extend(self.concluding.of(other).iter().map(|&profile| Blow {
                profile,
                rebuts: true,
                atom,
            }));
        }
        self.meter.spend(blows.len())?;
        blows.sort();
        blows.dedup_by_key(|blow| blow.profile);
        blows.retain(|blow| {
            if outgoing {
                self.counts(notion, own, blow.profile, blow.rebuts)
            } else {
                self.counts(notion, blow.profile, own, blow.rebuts)
            }
        });
        Ok(blows)
    }

    /// For each argument, the step that justifies it, or 0.
    pub fn play(
        &mut self,
        opponent: Attack,
        proponent: Attack,
        residual: &Residual,
    ) -> Result<Vec<u32>, Limit> {
        let count = narrow(self.profiles.len());
        let mut threats = (0..count)
            .map(|own| Ok(self.blows(own, opponent, false, residual)?.len()))
            .collect::<Result<Vec<_>, Limit>>()?;
        let mut queue: Vec<u32> = (0..count)
            .filter(|&own| threats[own as usize] == 0)
            .collect();
        let (mut won, mut answered, mut next) =
            (vec![0; count as usize], vec![false; count as usize], 0);
        while let Some(&winner) = queue.get(next) {
            next += 1;
            won[winner as usize] = narrow(next);
            for Blow { profile: loser, .. } in self.blows(winner, proponent, true, residual)? {
                if !std::mem::replace(&mut answered[loser as usize], true) {
                    for Blow {
                        profile: relieved, ..
                    } in self.blows(loser, opponent, true, residual)?
                    {
                        threats[relieved as usize] -= 1;
                        queue.extend((threats[relieved as usize] == 0).then_some(relieved));
                    }
                }
            }
        }
        Ok(self
            .profile_of
            .iter()
            .map(|&profile| won[profile as usize])
            .collect())
    }

    /// The conclusions of the justified arguments.
    pub fn conclusions(&self, won: &[u32], residual: &Residual) -> Vec<bool> {
        let (mut held, mut seen) = (residual.set([]), vec![false; won.len()]);
        let mut stack: Vec<usize> = (0..won.len())
            .filter(|&argument| won[argument] != 0)
            .collect();
        while let Some(argument) = stack.pop() {
            if !std::mem::replace(&mut seen[argument], true) {
                held[residual.instance(self.arguments[argument].instance).head as usize] = true;
                stack.extend(
                    self.arguments[argument]
                        .parts
                        .iter()
                        .map(|&part| part as usize),
                );
            }
        }
        held
    }

    /// The verdict on each atom. What is false is what lies outside Γs of what is true.
    pub fn verdicts(&self, won: &[u32], residual: &Residual) -> Vec<Verdict> {
        let held = self.conclusions(won, residual);
        let possible = residual.derive(|i| {
            !i.guards
                .iter()
                .copied()
                .chain(residual.complement(i.head))
                .any(|guard| held[guard as usize])
        });
        (0..residual.literals.len())
            .map(|atom| Verdict::of(held[atom], !possible[atom]))
            .collect()
    }

    pub fn evidence(&self, won: &[u32]) -> Arguments {
        Arguments {
            instances: self
                .arguments
                .iter()
                .map(|argument| argument.instance)
                .collect(),
            parts: self
                .arguments
                .iter()
                .flat_map(|argument| argument.parts.iter().copied())
                .collect(),
            won: won.iter().copied().collect(),
        }
    }
}
