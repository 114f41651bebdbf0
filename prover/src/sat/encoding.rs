//! The completion of the residual program, clause by clause, each under the name that the checker
//! knows it by.

use std::ops::Not;

use disputa_cert_format::internal::{clause, narrow};

use crate::residual::{Residual, Weighted};

/// A literal as the certificate numbers it: twice a variable, plus one if it is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub u32);

impl Lit {
    pub fn of(variable: u32) -> Lit {
        Lit(variable * 2)
    }

    pub fn variable(self) -> u32 {
        self.0 / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    #[must_use]
    pub fn negated_if(self, negated: bool) -> Lit {
        Lit(self.0 ^ u32::from(negated))
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Stable,
    Complete,
    /// Complete models, with a variable for each undefined atom.
    Ranged,
    /// The complete encoding without the loop formulas of what is possible. Its models are
    /// admissible sets.
    Admissible,
    /// The consistent sets of assumptions of `o-semantics`.
    Assuming,
}

/// Copy 0 of an atom or a body says that it is true, and copy 1 that it is possible.
#[derive(Clone, Copy)]
pub struct Variables<'a> {
    pub residual: &'a Residual,
    pub encoding: Encoding,
}

impl Variables<'_> {
    pub fn count(&self) -> u32 {
        3 * self.residual.count() + 2 * narrow(self.residual.instances.len())
    }

    #[inline]
    pub fn atom(&self, copy: u32, atom: u32) -> Lit {
        if let Some((condition, negated)) = self.residual.stand_in(atom) {
            return Lit::of(condition).negated_if(negated);
        }
        Lit::of(if copy == 0 || self.encoding == Encoding::Stable {
            atom
        } else {
            self.residual.count() + atom
        })
    }

    pub fn undefined(&self, atom: u32) -> Lit {
        Lit::of(2 * self.residual.count() + atom)
    }

    /// The terms of a sum of atoms.
    pub fn terms(&self, parts: &[Weighted]) -> Vec<(Lit, u64)> {
        let term = |part: &Weighted| {
            (
                self.atom(0, part.atom).negated_if(part.negated),
                part.weight,
            )
        };
        parts.iter().map(term).collect()
    }

    pub fn conditions(&self, copy: u32, number: u32) -> impl Iterator<Item = Lit> {
        let instance = self.residual.instance(number);
        let premises = instance
            .premises
            .iter()
            .map(move |&premise| self.atom(copy, premise));
        premises.chain(
            instance
                .guards
                .iter()
                .map(move |&guard| !self.atom(1 - copy, guard)),
        )
    }

    pub fn body(&self, copy: u32, number: u32) -> Lit {
        let instance = self.residual.instance(number);
        if self.residual.instances_of(instance.head).len() == 1 && !instance.is_choice {
            self.atom(copy, instance.head)
        } else if instance.premises.len() + instance.guards.len() == 1 {
            self.conditions(copy, number).next().expect("it has one")
        } else {
            Lit::of(3 * self.residual.count() + 2 * number + copy)
        }
    }

    /// The copies whose positive loops must be founded.
    pub fn founded_copies(&self) -> std::ops::Range<u32> {
        if matches!(self.encoding, Encoding::Stable | Encoding::Admissible) {
            0..1
        } else {
            0..2
        }
    }

    pub fn encode(&self, atoms: &[u32], mut add: impl FnMut(&[u32], &[Lit])) {
        let mut add = |name: &[u32], literals: &[Lit]| {
            if !matches!(literals, &[one, other] if one == !other) {
                add(name, literals);
            }
        };
        let copies = if self.encoding == Encoding::Stable {
            1
        } else {
            2
        };
        let mut literals = Vec::new();
        let is_bound = self
            .residual
            .set(self.residual.bounds.iter().map(|bound| bound.atom));
        let has_clauses =
            |&&atom: &&u32| !is_bound[atom as usize] && self.residual.stand_in(atom).is_none();
        for &atom in atoms.iter().filter(has_clauses) {
            for copy in 0..copies {
                self.encode_atom(copy, atom, &mut literals, &mut add);
            }
            let held = self.atom(0, atom);
            let possible = self.atom(1, atom);
            let undefined = self.undefined(atom);
            add(&[clause::ATOM, atom, 0], &[!held, possible]);
            if self.encoding == Encoding::Ranged {
                add(&[clause::ATOM, atom, 1], &[!undefined, possible]);
                add(&[clause::ATOM, atom, 2], &[!undefined, !held]);
                add(&[clause::ATOM, atom, 3], &[undefined, held, !possible]);
            }
            if let Some(complement) = self
                .residual
                .complement(atom)
                .filter(|_| self.encoding == Encoding::Assuming)
            {
                add(
                    &[clause::ATOM, atom, 4],
                    &[!possible, !self.atom(0, complement)],
                );
            }
        }
        for number in self.residual.instances_of(self.residual.count()) {
            literals.clear();
            literals.extend(self.conditions(0, number).map(Lit::not));
            add(&[clause::BODY, 0, number], &literals);
        }
    }

    fn encode_atom(
        &self,
        copy: u32,
        atom: u32,
        literals: &mut Vec<Lit>,
        add: &mut impl FnMut(&[u32], &[Lit]),
    ) {
        let head = self.atom(copy, atom);
        let is_closed = copy == 0 || self.encoding != Encoding::Assuming;
        for number in self.residual.instances_of(atom) {
            let body = self.body(copy, number);
            for (condition, position) in self.conditions(copy, number).zip(0..) {
                add(
                    &[clause::CONDITION, copy, number, position],
                    &[!body, condition],
                );
            }
            if is_closed {
                literals.clear();
                literals.extend(self.conditions(copy, number).map(Lit::not).chain([body]));
                add(&[clause::BODY, copy, number], literals);
            }
            if is_closed && !self.residual.instance(number).is_choice {
                add(&[clause::HEAD, copy, number], &[!body, head]);
            }
        }
        let external = self
            .residual
            .instances_of(atom)
            .filter(|&number| !self.residual.instance(number).premises.contains(&atom));
        literals.clear();
        literals.extend(
            [!head]
                .into_iter()
                .chain(external.map(|number| self.body(copy, number))),
        );
        add(&[clause::LOOP, copy, 1, atom], literals);
    }
}
