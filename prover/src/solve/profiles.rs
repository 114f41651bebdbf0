//! Arguments, grouped by the conclusions and assumptions that can take part in an attack.

use std::collections::HashMap;
use std::rc::Rc;

use disputa_cert_format::internal::narrow;

use super::arguments::Argument;
use super::meter::Meter;
use crate::error::Limit;
use crate::ground::Lists;
use crate::residual::{Residual, Set};

/// Arguments that share a profile stand and fall together. Both lists are sorted.
#[derive(PartialEq, Eq, Hash)]
pub struct Profile {
    pub conclusions: Box<[u32]>,
    pub assumptions: Box<[u32]>,
}

/// The conclusions of a profile, or its assumptions.
type Side = fn(&Profile) -> &[u32];

const CONCLUSIONS: Side = |profile| &profile.conclusions;
const ASSUMPTIONS: Side = |profile| &profile.assumptions;

#[derive(Default)]
pub struct Profiles {
    profiles: Vec<Rc<Profile>>,
    of_arguments: Vec<u32>,
    concluding: Lists,
    assuming: Lists,
}

impl Profiles {
    pub fn new(
        arguments: &[Argument],
        residual: &Residual,
        meter: &mut Meter,
    ) -> Result<Profiles, Limit> {
        let can_attack = attacking_atoms(residual);
        let can_be_attacked = |&guard: &u32| !residual.instances_of(guard).is_empty();
        let mut numbers = HashMap::new();
        let mut all = Profiles::default();
        for Argument { instance, parts } in arguments {
            let instance = residual.instance(*instance);
            let conclusion = can_attack[instance.head as usize].then_some(instance.head);
            let assumptions = instance.guards.iter().copied().filter(can_be_attacked);
            let profile = Rc::new(Profile {
                conclusions: all.gather(Vec::from_iter(conclusion), parts, CONCLUSIONS),
                assumptions: all.gather(assumptions.collect(), parts, ASSUMPTIONS),
            });
            meter.spend(4 * (profile.conclusions.len() + profile.assumptions.len()))?;
            let number = numbers.entry(profile.clone()).or_insert_with(|| {
                all.profiles.push(profile);
                all.count() - 1
            });
            all.of_arguments.push(*number);
        }
        all.concluding = all.index(CONCLUSIONS, residual);
        all.assuming = all.index(ASSUMPTIONS, residual);
        Ok(all)
    }

    /// Some atoms, with those on one side of each part.
    fn gather(&self, mut atoms: Vec<u32>, parts: &[u32], side: Side) -> Box<[u32]> {
        for &part in parts {
            atoms.extend(side(self.get(self.of_arguments[part as usize])));
        }
        atoms.sort();
        atoms.dedup();
        atoms.into_boxed_slice()
    }

    fn index(&self, side: Side, residual: &Residual) -> Lists {
        Lists::build(residual.literals.len(), |add| {
            for number in 0..self.count() {
                for &atom in side(self.get(number)) {
                    add(atom, number);
                }
            }
        })
    }

    pub fn count(&self) -> u32 {
        narrow(self.profiles.len())
    }

    #[inline]
    pub fn get(&self, number: u32) -> &Profile {
        &self.profiles[number as usize]
    }

    /// The profile of each argument.
    pub fn of_arguments(&self) -> &[u32] {
        &self.of_arguments
    }

    #[inline]
    pub fn concluding(&self, atom: u32) -> &[u32] {
        self.concluding.of(atom)
    }

    #[inline]
    pub fn assuming(&self, atom: u32) -> &[u32] {
        self.assuming.of(atom)
    }

    pub fn undercuts(&self, attacker: u32, target: u32) -> bool {
        let assumptions = &self.get(target).assumptions;
        let mut conclusions = self.get(attacker).conclusions.iter();
        conclusions.any(|atom| assumptions.binary_search(atom).is_ok())
    }
}

/// The atoms that have a complement, or that some instance assumes false.
fn attacking_atoms(residual: &Residual) -> Set {
    let rebutting = (0..residual.count()).filter(|&atom| residual.complement(atom).is_some());
    let instances = residual.instances.iter();
    let undercutting = instances.flat_map(|instance| instance.guards.iter().copied());
    residual.set(rebutting.chain(undercutting))
}
