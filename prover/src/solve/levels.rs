//! Puts the steps of each level before the floor of the next. The checker then sees which tuples of
//! an assignment are decided, as the grounding did.

use disputa_cert_format::internal::{Program, narrow};

use super::fixpoint::Fixpoint;
use super::places::Places;
use crate::ground::Outline;

/// Nothing depends on a higher level, so each step still comes after those that it rests on.
pub fn separate(fixpoint: &mut Fixpoint, places: &mut Places, program: &Program, ground: Outline) {
    let strata = ground.strata;
    let atoms = ground
        .derived
        .iter()
        .filter(|&&literal| places.atom(literal).is_some());
    let levels: Vec<u32> = atoms
        .map(|&literal| strata.level(program.literals.predicate(literal)))
        .collect();
    let floor = places.floor();
    let Fixpoint {
        won,
        beaten,
        possible,
        last,
    } = fixpoint;
    let columns = [won, beaten, possible, last];

    let mut order: Vec<(u32, u32)> = program
        .predicate_ids()
        .map(|id| (strata.level(id), floor))
        .collect();
    for column in &columns {
        let steps = levels.iter().copied().zip(column.iter().copied());
        order.extend(steps.filter(|&(_, step)| step != 0));
    }
    order.sort_unstable();
    order.dedup();
    let moved = |level, step| floor + narrow(order.partition_point(|&other| other < (level, step)));
    for column in columns {
        for (step, &level) in column
            .iter_mut()
            .zip(&levels)
            .filter(|(step, _)| **step != 0)
        {
            *step = moved(level, *step);
        }
    }
    places.raise_floors(|id| moved(strata.level(id), floor));
}
