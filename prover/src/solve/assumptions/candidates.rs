//! The candidates: the atoms that are consistent alone, and that no consistent set makes true.

use disputa_cert_format::internal::Column;

use crate::residual::{Residual, Set, members};
use crate::sat::{Lit, Sat};
use crate::solve::assumed::Assumed;

pub struct Candidates {
    pub all: Set,
    /// Consistent sets that make the other atoms true, but for those that are inconsistent alone.
    pub refuters: Vec<Column>,
}

/// Leaves in `sat` the refutation of "a consistent set makes a candidate true".
pub fn find(sat: &mut Sat, residual: &Residual) -> Candidates {
    let mut unrefuted = Vec::from_iter(0..residual.count());
    let mut refuters = Vec::new();
    while let Some([held, possible]) = refute(sat, &unrefuted) {
        unrefuted.retain(|&atom| !held[atom as usize]);
        refuters.push(members(&possible, false).collect());
    }
    sat.withdraw();

    let all = residual.set(consistent_alone(residual, &unrefuted));
    let refuter = refute(sat, &Vec::from_iter(members(&all, true)));
    assert!(refuter.is_none(), "no candidate can be refuted");
    Candidates { all, refuters }
}

/// A model of some units and a clause. If there is none, the refutation is recorded.
pub fn find_or_refute(sat: &mut Sat, units: &[Lit], clause: &[Lit]) -> Option<[Set; 2]> {
    let mut goal = sat.goal();
    sat.add(&mut goal, clause);
    let model = sat.solve(&goal, units);
    if model.is_some() {
        sat.abandon(goal)
    } else {
        sat.refute(goal)
    }
    model
}

/// A consistent set that makes one of these true, and with luck many.
fn refute(sat: &mut Sat, atoms: &[u32]) -> Option<[Set; 2]> {
    let clause: Vec<Lit> = atoms.iter().map(|&atom| sat.is_true(atom)).collect();
    sat.prefer(&clause);
    find_or_refute(sat, &[], &clause)
}

/// Those of some atoms that are consistent alone. The members of a consistent group need no test.
fn consistent_alone(residual: &Residual, atoms: &[u32]) -> Vec<u32> {
    let mut consistent = Vec::new();
    let mut pending = vec![atoms.to_vec()];
    while let Some(group) = pending.pop() {
        let set = residual.set(group.iter().copied());
        let (made_true, others): (Vec<u32>, Vec<u32>) = match Assumed::new(residual, &set) {
            Some(model) => group.iter().partition(|&&atom| model.held[atom as usize]),
            None => (group, Vec::new()),
        };
        match (made_true.len(), others.len()) {
            (0, _) => consistent.extend(others),
            (1, 0) => {}
            (count, 0) => pending.extend(made_true.chunks(count.div_ceil(2)).map(<[u32]>::to_vec)),
            _ => pending.extend([made_true, others]),
        }
    }
    consistent
}
