//! Splits the candidates into parts that have no bearing on each other, as docs/certificate.md
//! says.

use crate::ground::{Lists, NONE};
use crate::residual::{Residual, members};
use crate::solve::assumed::is_consistent;

/// Each part's candidates in rising order, and the parts in the order of their first.
pub fn of(candidates: &[bool], residual: &Residual) -> Vec<Vec<u32>> {
    let nodes = residual.literals.len() + residual.instances.len();
    let links = links(residual);
    let onward = Lists::build(nodes, |add| {
        for &(from, to) in &links {
            add(from, to);
        }
    });
    let reached = regions(candidates, &onward, nodes);
    let joined = Lists::build(nodes, |add| {
        for &(from, to) in links
            .iter()
            .filter(|&&(from, _)| reached[from as usize] != NONE)
        {
            add(from, to);
            add(to, from);
        }
    });
    let part_of = regions(candidates, &joined, nodes);
    let mut parts: Vec<Vec<u32>> = Vec::new();
    for atom in members(candidates, true) {
        let part = part_of[atom as usize] as usize;
        parts.resize(parts.len().max(part + 1), Vec::new());
        parts[part].push(atom);
    }
    parts
}

/// For each part, whether it is inconsistent. Many are tested at once, since few may be.
pub fn conflicted(parts: &[Vec<u32>], residual: &Residual) -> Vec<bool> {
    if is_consistent(residual, &residual.set(parts.iter().flatten().copied())) {
        return vec![false; parts.len()];
    }
    if parts.len() == 1 {
        return vec![true];
    }
    let (first, second) = parts.split_at(parts.len() / 2);
    [conflicted(first, residual), conflicted(second, residual)].concat()
}

/// From each atom to what depends on it. Each denial is a node of its own, after the atoms.
fn links(residual: &Residual) -> Vec<(u32, u32)> {
    let mut links = Vec::new();
    for (instance, number) in residual.instances.iter().zip(0..) {
        let is_denial = instance.head == residual.count();
        let end = instance.head + if is_denial { number } else { 0 };
        links.extend(
            instance
                .premises
                .iter()
                .chain(&instance.guards)
                .map(|&atom| (atom, end)),
        );
    }
    links.extend((0..residual.count()).filter_map(|atom| Some((atom, residual.complement(atom)?))));
    links
}

/// Numbers what the candidates lead to: each that has no number yet starts a new region.
fn regions(candidates: &[bool], onward: &Lists, nodes: usize) -> Vec<u32> {
    let mut region_of = vec![NONE; nodes];
    let mut count = 0;
    for candidate in members(candidates, true) {
        if region_of[candidate as usize] != NONE {
            continue;
        }
        let mut pending = vec![candidate];
        while let Some(node) = pending.pop() {
            if region_of[node as usize] == NONE {
                region_of[node as usize] = count;
                pending.extend(onward.of(node));
            }
        }
        count += 1;
    }
    region_of
}
