//! The model of a program with some atoms assumed false.

use crate::residual::{Instance, Residual, Set, members};

/// The model of P+A.
pub struct Assumed {
    pub held: Set,
    pub possible: Set,
}

impl Assumed {
    /// `None` if P+A is contradictory.
    pub fn new(residual: &Residual, assumed: &[bool]) -> Option<Assumed> {
        let survives = |instance: &Instance| {
            !instance
                .premises
                .iter()
                .any(|&premise| assumed[premise as usize])
        };
        let mut held = residual.set([]);
        loop {
            let is_rebutted = |instance: &Instance| {
                residual
                    .complement(instance.head)
                    .is_some_and(|other| held[other as usize])
            };
            let possible = residual.derive(|instance| {
                survives(instance) && !instance.is_blocked(&held, assumed) && !is_rebutted(instance)
            });
            let more = residual
                .derive(|instance| survives(instance) && !instance.is_blocked(&possible, assumed));
            if more[residual.literals.len()]
                || members(&more, true).any(|atom| !possible[atom as usize])
            {
                return None;
            }
            if more == held {
                return Some(Assumed { held, possible });
            }
            held = more;
        }
    }

    pub fn makes_true(&self, set: &[bool]) -> bool {
        members(set, true).any(|atom| self.held[atom as usize])
    }
}

pub fn is_consistent(residual: &Residual, set: &[bool]) -> bool {
    Assumed::new(residual, set).is_some_and(|model| !model.makes_true(set))
}
