//! What an index can be asked for a premise or a head: the terms that a match must have.
//!
//! A compound term counts only where the very next steps take it apart. What the index passes over
//! would then have failed before anything else was asked of it, so an index changes no result.

use disputa_cert_format::internal::{Operand, Variable};

use super::index::Place;
use super::steps::{Slot, Step};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::map::Map;

pub struct Key {
    pub places: List<Place>,
    pub operands: List<Operand>,
}

/// The slots of some arguments, and the steps that follow them. `is_known` speaks of the time before.
pub fn key(
    slots: &[Slot],
    after: &[Step],
    is_known: impl Fn(Operand) -> bool,
    budget: &Budget,
) -> Paid<Key> {
    let mut key = Key {
        places: budget.list(),
        operands: budget.list(),
    };
    let mut sources = budget.map::<Variable, Place>();
    let mut note = |slot, place, sources: &mut Map<_, _>| match slot {
        Slot::Bind(variable) => sources.insert(variable, place).map(drop),
        Slot::Test(operand) if is_known(operand) => {
            key.places.push(place)?;
            key.operands.push(operand)
        }
        Slot::Test(_) => Ok(()),
    };
    for (column, &slot) in budget.over(slots.iter().enumerate())? {
        note(slot, Place::column(column), &mut sources)?;
    }
    let mut after = after.iter();
    while let Some(Step::Split(slots, _, Operand::Variable(whole))) = after.next() {
        budget.turn()?;
        let source = sources.get(whole)?.copied();
        for (position, &slot) in budget.over(slots.iter().enumerate())? {
            if let Some(place) = source.and_then(|source| source.part(position)) {
                note(slot, place, &mut sources)?;
            }
        }
    }
    Ok(key)
}
