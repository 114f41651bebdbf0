//! Removes the untenable sets, round by round. docs/soundness.md says why many rounds can be one
//! step.

use std::collections::BTreeMap;

use super::maximal::Factor;
use crate::error::Limit;
use crate::residual::{Residual, Set, members};
use crate::solve::assumed::Assumed;

/// For each contested candidate that the limit allows, the rounds may add this many pieces.
const PIECES_FOR_A_CANDIDATE: u64 = 4096;

/// A family of sets: for each list of atoms, its subsets up to some size above 0.
#[derive(Default)]
struct Pieces(BTreeMap<Vec<u32>, usize>);

/// The union of the sets that are left at the end.
pub fn tenable(factors: &[Factor], residual: &Residual, limit: u64) -> Result<Set, Limit> {
    // While P+U is contradictory every maximal set goes, so their sizes alone say what U becomes.
    let sizes = largest_sets(factors, residual);
    let mut rounds = 0;
    let mut union = above(rounds, &sizes);
    while Assumed::new(residual, &union).is_none() {
        rounds = least(&union, &sizes).expect("the well-founded model is not contradictory");
        union = above(rounds, &sizes);
    }
    if least(&doomed(&union, residual), &sizes).is_none() {
        return Ok(union);
    }
    if factors.iter().map(|factor| factor.contested).sum::<u64>() > limit {
        return Err(Limit::Candidates(limit));
    }
    let mut pieces = Pieces::of(factors, rounds);
    let most = limit
        .saturating_mul(PIECES_FOR_A_CANDIDATE)
        .saturating_add(pieces.0.len() as u64);
    while pieces.0.len() as u64 <= most {
        let sizes = pieces.largest_sets(residual);
        let union = above(0, &sizes);
        let doomed = doomed(&union, residual);
        match least(&doomed, &sizes) {
            Some(rounds) => pieces = pieces.after(rounds, &doomed),
            None => return Ok(union),
        }
    }
    Err(Limit::Candidates(limit))
}

/// The atoms of U that make a maximal set untenable.
fn doomed(union: &[bool], residual: &Residual) -> Set {
    match Assumed::new(residual, union) {
        Some(model) => residual.set(members(union, true).filter(|&atom| model.held[atom as usize])),
        None => union.to_vec(),
    }
}

/// For each atom, and for the head of the denials, the size of the largest set that holds it.
fn largest_sets(factors: &[Factor], residual: &Residual) -> Vec<usize> {
    let largest = |factor: &Factor| factor.sets.iter().map(Vec::len).max().unwrap_or(0);
    let total: usize = factors.iter().map(largest).sum();
    let mut sizes = vec![0; residual.literals.len() + 1];
    for factor in factors {
        let others = total - largest(factor);
        for set in &factor.sets {
            raise(&mut sizes, set, set.len() + others);
        }
    }
    sizes
}

fn raise(sizes: &mut [usize], atoms: &[u32], size: usize) {
    for &atom in atoms {
        sizes[atom as usize] = sizes[atom as usize].max(size);
    }
}

fn above(rounds: usize, sizes: &[usize]) -> Set {
    sizes.iter().map(|&size| size > rounds).collect()
}

/// After how many rounds the first of some doomed atoms leaves U.
fn least(doomed: &[bool], sizes: &[usize]) -> Option<usize> {
    members(doomed, true).map(|atom| sizes[atom as usize]).min()
}

impl Pieces {
    /// What is left after some rounds that each removed all the maximal sets.
    fn of(factors: &[Factor], rounds: usize) -> Pieces {
        let (single, several): (Vec<&Factor>, Vec<&Factor>) =
            factors.iter().partition(|factor| factor.sets.len() == 1);
        let mut unions = vec![Vec::from_iter(
            single.iter().flat_map(|factor| &factor.sets[0]).copied(),
        )];
        for factor in several {
            let mut longer = Vec::new();
            for union in &unions {
                longer.extend(factor.sets.iter().map(|set| [&union[..], set].concat()));
            }
            unions = longer;
        }
        let mut pieces = Pieces::default();
        for mut union in unions {
            union.sort_unstable();
            let size = union.len().saturating_sub(rounds);
            pieces.add(union, size);
        }
        pieces
    }

    fn add(&mut self, atoms: Vec<u32>, size: usize) {
        let size = size.min(atoms.len());
        if size > 0 {
            let largest = self.0.entry(atoms).or_default();
            *largest = size.max(*largest);
        }
    }

    fn largest_sets(&self, residual: &Residual) -> Vec<usize> {
        let mut sizes = vec![0; residual.literals.len() + 1];
        for (atoms, &size) in &self.0 {
            raise(&mut sizes, atoms, size);
        }
        sizes
    }

    /// The sets with no doomed atom all stay. Of the others, each round takes the largest.
    fn after(self, rounds: usize, doomed: &[bool]) -> Pieces {
        let mut pieces = Pieces::default();
        for (atoms, size) in self.0 {
            let spared = atoms.iter().copied().filter(|&atom| !doomed[atom as usize]);
            pieces.add(spared.collect(), size);
            pieces.add(atoms, size.saturating_sub(rounds));
        }
        pieces
    }
}
