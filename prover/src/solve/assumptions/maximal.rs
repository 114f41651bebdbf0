//! The maximal consistent subsets of one part of the candidates.

use std::collections::HashSet;

use super::candidates::find_or_refute;
use crate::error::Limit;
use crate::sat::{Lit, Sat};

/// Each maximal sustainable set takes one of `sets` from each factor.
pub struct Factor {
    pub sets: Vec<Vec<u32>>,
    /// How many of its candidates some of the sets lack.
    pub contested: u64,
}

impl Factor {
    pub fn of_consistent(part: Vec<u32>) -> Factor {
        Factor {
            sets: vec![part],
            contested: 0,
        }
    }
}

fn assuming(sat: &Sat, atoms: &[u32]) -> Vec<Lit> {
    atoms.iter().map(|&atom| !sat.is_possible(atom)).collect()
}

/// For a part that is not consistent. Leaves in `sat` the refutation of "there is another".
pub fn sets(sat: &mut Sat, part: &[u32], limit: u64) -> Result<Factor, Limit> {
    let mut another = sat.goal();
    let mut sets = Vec::new();
    let mut contested: HashSet<u32> = HashSet::new();
    sat.prefer(&assuming(sat, part));
    while let Some([_, possible]) = sat.solve(&another, &[]) {
        let (inside, outside) = enlarge(sat, part, possible);
        sat.add(&mut another, &assuming(sat, &outside));
        contested.extend(outside);
        sets.push(inside);
        // There can be two to the power of the contested candidates, but often there are few.
        if contested.len() as u64 > limit && sets.len() as u64 > limit.saturating_mul(limit) {
            return Err(Limit::Candidates(limit));
        }
    }
    sat.refute(another);
    sat.check_limit()?;
    Ok(Factor {
        sets,
        contested: contested.len() as u64,
    })
}

/// A maximal consistent set that holds what a model assumes false, and the rest of the part.
fn enlarge(sat: &mut Sat, part: &[u32], mut possible: Vec<bool>) -> (Vec<u32>, Vec<u32>) {
    loop {
        let (outside, inside): (Vec<u32>, Vec<u32>) =
            part.iter().partition(|&&atom| possible[atom as usize]);
        let Some([_, fewer]) =
            find_or_refute(sat, &assuming(sat, &inside), &assuming(sat, &outside))
        else {
            // The checker does not ask that a set be maximal.
            sat.withdraw();
            return (inside, outside);
        };
        possible = fewer;
    }
}
