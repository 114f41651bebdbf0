//! Each argument's conclusions and assumptions, as far as they can take part in an attack.

use super::list::{ArgumentId, Arguments};
use crate::budget::account::Paid;
use crate::budget::lists::Lists;
use crate::refutation::atoms::AtomId;
use crate::semantics::interface::Position;

/// Both lists are in rising order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Profile<'a> {
    /// Those that have a complement, or are a guard of some instance.
    pub conclusions: &'a [AtomId],
    /// The atoms that it assumes false, if they have an instance.
    pub assumptions: &'a [AtomId],
}

pub struct Profiles {
    conclusions: Lists<AtomId>,
    assumptions: Lists<AtomId>,
}

impl Profiles {
    pub fn of(arguments: &Arguments) -> Paid<Profiles> {
        let Position {
            residual, budget, ..
        } = arguments.position;
        let mut matters = residual.set(
            residual
                .atoms()
                .filter(|&atom| residual.complement(atom).is_some()),
        )?;
        for id in budget.over(residual.instance_ids())? {
            for &guard in budget.scan(residual.instance(id).guards)? {
                matters[guard] = true;
            }
        }
        let is_derivable = |&guard: &AtomId| !residual.instances_of(guard).is_empty();

        let mut profiles = Profiles {
            conclusions: budget.lists()?,
            assumptions: budget.lists()?,
        };
        for id in budget.over(arguments.ids())? {
            let head = arguments.head(id);
            let mut conclusions = budget.collect(matters[head].then_some(head))?;
            let mut assumptions =
                budget.collect(arguments.guards(id).iter().copied().filter(is_derivable))?;
            for &part in budget.over(&arguments.parts[id.index()])? {
                conclusions = budget.union(&conclusions, profiles.get(part).conclusions)?;
                assumptions = budget.union(&assumptions, profiles.get(part).assumptions)?;
            }
            profiles.conclusions.push_slice(&conclusions)?;
            profiles.assumptions.push_slice(&assumptions)?;
        }
        Ok(profiles)
    }

    pub fn get(&self, argument: ArgumentId) -> Profile<'_> {
        Profile {
            conclusions: &self.conclusions[argument.index()],
            assumptions: &self.assumptions[argument.index()],
        }
    }
}
