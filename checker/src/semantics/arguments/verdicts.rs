//! From the justified arguments to a verdict on each atom.

use disputa_cert_format::Verdict;

use super::list::Arguments;
use crate::budget::account::Paid;
use crate::budget::list::List;
use crate::listing::label::NEVER;
use crate::refutation::atoms::Set;
use crate::semantics::interface::Position;

/// A4. An atom is true if it is any conclusion of a justified argument. It is false if every
/// argument for it assumes a true atom false, or has a conclusion whose complement is true.
pub fn a4_verdicts_on_the_atoms(arguments: &Arguments) -> Paid<List<Verdict>> {
    let Position {
        residual, budget, ..
    } = arguments.position;
    let held = conclusions_of_the_justified(arguments)?;
    let standing = heads_not_overruled(arguments, &held)?;
    budget.collect(
        residual
            .atoms()
            .map(|atom| Verdict::of(held[atom], !standing[atom])),
    )
}

fn conclusions_of_the_justified(arguments: &Arguments) -> Paid<Set> {
    let Position {
        residual, budget, ..
    } = arguments.position;
    let mut held = residual.set([])?;
    // Whether it is justified, or lies within one that is. A part comes before its whole.
    let mut is_within = budget.collect(arguments.won.iter().map(|&step| step != NEVER))?;
    for id in budget.over(arguments.ids().rev())? {
        if is_within[id.index()] {
            held[arguments.head(id)] = true;
            for part in budget.scan(&arguments.parts[id.index()])? {
                is_within[part.index()] = true;
            }
        }
    }
    Ok(held)
}

fn heads_not_overruled(arguments: &Arguments, held: &Set) -> Paid<Set> {
    let Position {
        residual, budget, ..
    } = arguments.position;
    let mut standing = residual.set([])?;
    let mut overruled: List<bool> = budget.list();
    for id in budget.over(arguments.ids())? {
        let head = arguments.head(id);
        let is_overruled = residual
            .complement(head)
            .is_some_and(|complement| held[complement])
            || budget.scan(arguments.guards(id))?.any(|&guard| held[guard])
            || budget
                .scan(&arguments.parts[id.index()])?
                .any(|part| overruled[part.index()]);
        overruled.push(is_overruled)?;
        standing[head] |= !is_overruled;
    }
    Ok(standing)
}
