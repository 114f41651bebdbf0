//! Least models of the residual program.

use super::atoms::{AtomId, Set};
use super::residual::{Instance, Residual};
use crate::budget::account::Paid;
use crate::budget::list::List;

impl Residual {
    /// What some instances derive, whatever their guards, in a program that has no bound.
    pub fn least_model(&self, is_usable: impl Fn(Instance) -> Paid<bool>) -> Paid<Set> {
        self.derive(is_usable, &mut [])
    }

    /// `needs` has for each bound what its parts with no `not` must weigh.
    fn derive(&self, is_usable: impl Fn(Instance) -> Paid<bool>, needs: &mut [i128]) -> Paid<Set> {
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
        for (bound, &need) in budget.over(self.bounds.iter().zip(&*needs))? {
            if need <= 0 {
                model.add(bound.atom)?;
            }
        }
        while let Some(atom) = model.unused.pop() {
            budget.turn()?;
            for &(number, at) in budget.over(self.weighed_in.get(atom.index()).unwrap_or(&[]))? {
                let bound = &self.bounds[number as usize];
                needs[number as usize] -= bound.parts[at as usize].weight;
                if needs[number as usize] <= 0 {
                    model.add(bound.atom)?;
                }
            }
            for &user in budget.over(&self.users[atom.index()])? {
                missing[user.index()] -= 1;
                if missing[user.index()] == 0 {
                    model.add(self.head(user))?;
                }
            }
        }
        Ok(model.set)
    }

    /// Γ: what follows if everything outside a set is assumed false, and just what is in it is
    /// chosen.
    pub fn gamma(&self, set: &Set) -> Paid<Set> {
        let budget = &self.budget;
        let mut needs = budget.list();
        for bound in budget.over(&self.bounds)? {
            let assumed = budget
                .scan(&bound.parts)?
                .filter(|part| part.negated && !set[part.atom]);
            needs.push(bound.need - assumed.map(|part| part.weight).sum::<i128>())?;
        }
        let is_usable = |instance: Instance| {
            let is_passed_over = instance.is_choice && !set[instance.head];
            Ok(!is_passed_over && budget.scan(instance.guards)?.all(|&guard| !set[guard]))
        };
        self.derive(is_usable, &mut needs)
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
