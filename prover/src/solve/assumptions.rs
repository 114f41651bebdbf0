//! O-semantics: the assumptions that no consistent set refutes, less the untenable ones.

mod candidates;
mod maximal;
mod parts;
mod rounds;

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Assumptions, Column, Rest};

use self::candidates::Candidates;
use self::maximal::Factor;
use super::assumed::{Assumed, is_consistent};
use crate::error::Limit;
use crate::progress::Progress;
use crate::residual::{Residual, column};
use crate::sat::{Encoding, Sat};

/// The evidence, and the verdict on each atom.
pub fn solve(
    residual: &Residual,
    max_candidates: u64,
    max_proof: u64,
    progress: &Progress,
) -> Result<(Rest, Vec<Verdict>), Limit> {
    let mut sat = Sat::new(
        residual,
        Encoding::Assuming,
        None,
        Some(max_proof),
        progress,
    );
    let Candidates { all, refuters } = candidates::find(&mut sat, residual);
    let mut evidence = Assumptions {
        candidates: column(&all),
        refuters,
        ..Assumptions::default()
    };

    if is_consistent(residual, &all) {
        evidence.sustainable = vec![column(&all)];
        evidence.proof = sat.into_proof()?;
        return Ok((Rest::Assumptions(evidence), verdicts(residual, &all)));
    }
    let mut factors = Vec::new();
    let parts = parts::of(&all, residual);
    let conflicted = parts::conflicted(&parts, residual);
    for (part, is_conflicted) in parts.into_iter().zip(conflicted) {
        factors.push(match is_conflicted {
            true => maximal::sets(&mut sat, &part, max_candidates)?,
            false => Factor::of_consistent(part),
        });
    }
    evidence.sustainable = side_by_side(&factors);
    evidence.proof = sat.into_proof()?;
    let tenable = rounds::tenable(&factors, residual, max_candidates)?;
    Ok((Rest::Rounds(evidence), verdicts(residual, &tenable)))
}

/// The nth set is the union of the nth sets of the factors.
fn side_by_side(factors: &[Factor]) -> Vec<Column> {
    let mut unions: Vec<Vec<u32>> = Vec::new();
    for factor in factors {
        unions.resize(unions.len().max(factor.sets.len()), Vec::new());
        for (union, set) in unions.iter_mut().zip(&factor.sets) {
            union.extend(set);
        }
    }
    for union in &mut unions {
        union.sort_unstable();
    }
    unions.into_iter().map(Column::from_iter).collect()
}

fn verdicts(residual: &Residual, assumed: &[bool]) -> Vec<Verdict> {
    let model = Assumed::new(residual, assumed).expect("the tenable sets are consistent together");
    let verdict =
        |atom: usize| Verdict::of(model.held[atom], assumed[atom] || !model.possible[atom]);
    (0..residual.literals.len()).map(verdict).collect()
}
