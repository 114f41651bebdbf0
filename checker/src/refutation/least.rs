//! Least models of the residual program.

use super::atoms::{AtomId, Set};
use super::residual::{Instance, Residual};
use crate::budget::account::Paid;
use crate::budget::list::List;

impl Residual {
    /// What some instances derive, whatever their guards.
    pub fn least_model(&self, is_usable: impl Fn(Instance) -> Paid<bool>) -> Paid<Set> {
        let budget = &self.budget;
        let mut model = Growing {
            set: self.set([])?,
            unused: budget.list(),
        };
        // For each instance, how many premises it waits for. One that is not usable waits for ever.
        let mut missing = budget.filled(0, self.stored.len())?;
        for id in budget.over(self.instance_ids())? {
            let instance = self.instance(id);
            missing[id.index()] = instance.premises.len() + usize::from(!is_usable(instance)?);
            if missing[id.index()] == 0 {
                model.add(instance.head)?;
            }
        }
        while let Some(atom) = model.unused.pop() {
            budget.turn()?;
            for &user in budget.over(&self.users[atom.index()])? {
                missing[user.index()] -= 1;
                if missing[user.index()] == 0 {
                    model.add(self.head(user))?;
                }
            }
        }
        Ok(model.set)
    }

    /// Γ: what follows if everything outside a set is assumed false.
    pub fn gamma(&self, set: &Set) -> Paid<Set> {
        self.least_model(|instance| {
            Ok(self.budget.scan(instance.guards)?.all(|&guard| !set[guard]))
        })
    }

    /// The first atom that has some property, or else the head of the denials if that has it.
    pub fn find(&self, has: impl Fn(AtomId) -> bool) -> Paid<Option<AtomId>> {
        Ok(self.budget.scan(self.heads())?.find(|&atom| has(atom)))
    }
}

struct Growing {
    set: Set,
    /// The atoms in it that have not yet served as premises.
    unused: List<AtomId>,
}

impl Growing {
    #[inline]
    fn add(&mut self, atom: AtomId) -> Paid {
        if self.set[atom] {
            return Ok(());
        }
        self.set[atom] = true;
        self.unused.push(atom)
    }
}
