//! An admissible set, shrunk to the assumptions that a query and its defence need.

use crate::ground::NONE;
use crate::residual::{Instance, Residual, Set};

#[derive(Clone, Copy)]
enum Need {
    Derive(u32),
    Assume(u32),
    /// Attack every argument for it.
    Defeat(u32),
}

struct Support<'a> {
    residual: &'a Residual,
    /// For each atom, the instance by which the admissible set derives it, or `NONE`.
    sources: Vec<u32>,
    /// The atoms with an argument that the admissible set does not attack.
    possible: Set,
    derived: Set,
    assumed: Set,
    defeated: Set,
    needs: Vec<Need>,
}

/// `admissible` derives `atom`, or with `negated` holds it.
pub fn shrink(residual: &Residual, admissible: &[bool], atom: u32, negated: bool) -> Set {
    let sources = residual.derivations(|instance| {
        let mut guards = instance.guards.iter();
        guards.all(|&guard| admissible[guard as usize])
    });
    let possible = residual.derive(|instance| {
        let mut guards = instance.guards.iter();
        guards.all(|&guard| sources[guard as usize] == NONE)
    });
    let query = if negated {
        Need::Assume(atom)
    } else {
        Need::Derive(atom)
    };
    let mut support = Support {
        residual,
        sources,
        possible,
        derived: residual.set([]),
        assumed: residual.set([]),
        defeated: residual.set([]),
        needs: vec![query],
    };
    while let Some(need) = support.needs.pop() {
        match need {
            Need::Derive(atom) => support.derive(atom),
            Need::Assume(atom) => support.assume(atom),
            Need::Defeat(atom) => support.defeat(atom),
        }
    }
    support.assumed
}

impl Support<'_> {
    fn derive(&mut self, atom: u32) {
        self.derived[atom as usize] = true;
        let instance = self.residual.instance(self.sources[atom as usize]);
        for &guard in &instance.guards {
            self.needs.push(Need::Assume(guard));
        }
        for &premise in &instance.premises {
            self.need_derived(premise);
        }
    }

    fn need_derived(&mut self, atom: u32) {
        if !std::mem::replace(&mut self.derived[atom as usize], true) {
            self.needs.push(Need::Derive(atom));
        }
    }

    fn assume(&mut self, atom: u32) {
        self.assumed[atom as usize] = true;
        self.needs.push(Need::Defeat(atom));
    }

    fn defeat(&mut self, atom: u32) {
        if std::mem::replace(&mut self.defeated[atom as usize], true) {
            return;
        }
        for number in self.residual.instances_of(atom) {
            let instance = self.residual.instance(number);
            if !self.is_answered(instance) {
                self.answer(instance);
            }
        }
    }

    fn is_answered(&self, instance: &Instance) -> bool {
        let is_derived = |&guard: &u32| self.derived[guard as usize];
        let is_defeated = |&premise: &u32| self.defeated[premise as usize];
        instance.guards.iter().any(is_derived) || instance.premises.iter().any(is_defeated)
    }

    fn answer(&mut self, instance: &Instance) {
        let is_derivable = |guard: &&u32| self.sources[**guard as usize] != NONE;
        let is_impossible = |premise: &&u32| !self.possible[**premise as usize];
        if let Some(&guard) = instance.guards.iter().find(is_derivable) {
            self.need_derived(guard);
        } else if let Some(&premise) = instance.premises.iter().find(is_impossible) {
            self.needs.push(Need::Defeat(premise));
        }
    }
}
