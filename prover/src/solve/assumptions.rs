//! O-semantics: the assumptions that no consistent set refutes, less the untenable ones.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Assumptions;

use crate::error::Limit;
use crate::progress::Progress;
use crate::residual::{Instance, Residual, Set, column, members};
use crate::sat::{Encoding, Lit, Sat};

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

fn is_consistent(residual: &Residual, set: &[bool]) -> bool {
    Assumed::new(residual, set).is_some_and(|model| !model.makes_true(set))
}

fn union(residual: &Residual, sets: &[Set]) -> Set {
    residual.set(sets.iter().flat_map(|set| members(set, true)))
}

/// Removes the untenable sets until none is left. Returns the union of the others, and its model.
pub fn tenable(residual: &Residual, mut sets: Vec<Set>) -> (Set, Assumed) {
    loop {
        let assumed = union(residual, &sets);
        match Assumed::new(residual, &assumed) {
            Some(model) if !model.makes_true(&assumed) => return (assumed, model),
            Some(model) => sets.retain(|set| !model.makes_true(set)),
            None => {
                assert!(
                    !sets.is_empty(),
                    "the well-founded model is not contradictory"
                );
                sets.clear();
            }
        }
    }
}

/// The evidence, and the verdict on each atom.
pub fn solve(
    residual: &Residual,
    max_candidates: u64,
    max_proof: u64,
    progress: &Progress,
) -> Result<(Assumptions, Vec<Verdict>), Limit> {
    let mut sat = Sat::new(
        residual,
        Encoding::Assuming,
        None,
        Some(max_proof),
        progress,
    );
    let (mut unrefuted, mut refuters) = (Vec::from_iter(0..residual.count()), Vec::new());
    while let Some([held, possible]) = refute(&mut sat, &unrefuted) {
        unrefuted.retain(|&atom| !held[atom as usize]);
        refuters.push(members(&possible, false).collect());
    }
    sat.withdraw();

    let mut sets = consistent_groups(residual, &unrefuted);
    let candidates = union(residual, &sets);
    assert!(
        refute(&mut sat, &Vec::from_iter(members(&candidates, true))).is_none(),
        "no candidate can be refuted"
    );
    if is_consistent(residual, &candidates) {
        sets = vec![candidates.clone()];
    } else if Assumed::new(residual, &candidates).is_some() {
        sets = maximal_sets(&mut sat, residual, &candidates, max_candidates)?;
    }
    let sustainable = sets.iter().map(|set| column(set)).collect();
    let (assumed, model) = tenable(residual, sets);
    let verdicts = (0..residual.literals.len())
        .map(|a| Verdict::of(model.held[a], assumed[a] || !model.possible[a]))
        .collect();
    Ok((
        Assumptions {
            candidates: column(&candidates),
            refuters,
            sustainable,
            proof: sat.into_proof()?,
        },
        verdicts,
    ))
}

fn find_or_refute(sat: &mut Sat, units: &[Lit], clause: &[Lit]) -> Option<[Set; 2]> {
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

/// Consistent sets that together hold each of these atoms that is consistent alone. Subsets of one need no test.
fn consistent_groups(residual: &Residual, atoms: &[u32]) -> Vec<Set> {
    let (mut groups, mut pending) = (Vec::new(), vec![atoms.to_vec()]);
    while let Some(group) = pending.pop() {
        let set = residual.set(group.iter().copied());
        let (made_true, others): (Vec<u32>, Vec<u32>) = match Assumed::new(residual, &set) {
            Some(model) => group.iter().partition(|&&atom| model.held[atom as usize]),
            None => (group.clone(), Vec::new()),
        };
        match (made_true.len(), others.len()) {
            (0, _) => groups.push(set),
            (1, 0) => {}
            (count, 0) => pending.extend(made_true.chunks(count.div_ceil(2)).map(<[u32]>::to_vec)),
            _ => pending.extend([made_true, others]),
        }
    }
    groups
}

/// The maximal consistent subsets of the candidates. There can be two to the power of those that some of them lack.
fn maximal_sets(
    sat: &mut Sat,
    residual: &Residual,
    candidates: &[bool],
    limit: u64,
) -> Result<Vec<Set>, Limit> {
    let (mut goal, mut sets, mut contested) = (sat.goal(), Vec::new(), residual.set([]));
    let assume = |sat: &Sat, atoms: &[u32]| {
        atoms
            .iter()
            .map(|&atom| !sat.is_possible(atom))
            .collect::<Vec<Lit>>()
    };
    sat.prefer(&assume(sat, &Vec::from_iter(members(candidates, true))));
    while let Some([_, mut possible]) = sat.solve(&goal, &[]) {
        let (inside, outside) = loop {
            let (outside, inside): (Vec<u32>, Vec<u32>) =
                members(candidates, true).partition(|&atom| possible[atom as usize]);
            match find_or_refute(sat, &assume(sat, &inside), &assume(sat, &outside)) {
                Some([_, fewer]) => possible = fewer,
                None => break (inside, outside),
            }
        };
        sat.add(&mut goal, &assume(sat, &outside));
        outside
            .iter()
            .for_each(|&atom| contested[atom as usize] = true);
        if members(&contested, true).count() as u64 > limit {
            return Err(Limit::Candidates(limit));
        }
        sets.push(residual.set(inside));
    }
    sat.refute(goal);
    Ok(sets)
}
