//! What follows in a residual program that has choices and bounds.

use disputa_cert_format::internal::narrow;

use super::bounds::{Bound, Weighted};
use super::program::{Instance, Residual, Set};
use crate::ground::Lists;

impl Residual {
    pub fn bound(&self, atom: u32) -> Option<&Bound> {
        let found = self.bounds.binary_search_by_key(&atom, |bound| bound.atom);
        found.ok().map(|number| &self.bounds[number])
    }

    /// For each atom, those that may help to derive it.
    pub fn positive_graph(&self) -> Lists {
        Lists::build(self.literals.len() + 1, |add| {
            for instance in &self.instances {
                for &premise in &instance.premises {
                    add(instance.head, premise);
                }
            }
            for bound in &self.bounds {
                for part in bound.parts.iter().filter(|part| !part.negated) {
                    add(bound.atom, part.atom);
                }
            }
        })
    }

    /// What follows if everything outside a set is assumed false and just what is in it is chosen,
    /// each atom after those that it rests on.
    pub fn consequences(&self, set: &Set) -> Vec<u32> {
        let waits_for = |instance: &Instance| {
            let is_out = instance.is_choice && !set[instance.head as usize]
                || instance.guards.iter().any(|&guard| set[guard as usize]);
            narrow(instance.premises.len()) + u32::from(is_out)
        };
        let mut missing: Vec<u32> = self.instances.iter().map(waits_for).collect();
        let mut needs = Vec::new();
        let mut inputs = Vec::new();
        for (number, bound) in self.bounds.iter().enumerate() {
            let (assumed, own): (Vec<Weighted>, Vec<_>) =
                bound.parts.iter().partition(|part| part.negated);
            needs.push(bound.need - Weighted::sum(&assumed, set));
            inputs.extend(own.into_iter().map(|part| (number, part)));
        }
        let weighed_in = Lists::positions(set.len(), inputs.iter().map(|(_, part)| part.atom));

        let instances = self
            .instances
            .iter()
            .zip(&missing)
            .filter(|(_, missing)| **missing == 0);
        let bounds = self
            .bounds
            .iter()
            .zip(&needs)
            .filter(|(_, need)| **need <= 0);
        let mut order: Vec<u32> = instances.map(|(instance, _)| instance.head).collect();
        order.extend(bounds.map(|(bound, _)| bound.atom));
        let mut derived = self.set([]);
        let mut is_new = |atom: &u32| !std::mem::replace(&mut derived[*atom as usize], true);
        order.retain(&mut is_new);
        let mut next = 0;
        while let Some(&atom) = order.get(next) {
            next += 1;
            for &user in self.users.of(atom) {
                missing[user as usize] -= 1;
                let head = (missing[user as usize] == 0).then(|| self.instance(user).head);
                order.extend(head.filter(&mut is_new));
            }
            for &input in weighed_in.of(atom) {
                let (number, part) = inputs[input as usize];
                needs[number] -= i128::from(part.weight);
                order.extend(
                    (needs[number] <= 0)
                        .then_some(self.bounds[number].atom)
                        .filter(&mut is_new),
                );
            }
        }
        order
    }
}
