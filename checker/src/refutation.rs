//! The refutation check: premises that the checker builds itself, and unit propagation along hints.

use std::ops::Not;

use disputa_cert_format::internal::{Column, ColumnReader, Proof, clause, narrow};

use crate::budget::Budget;
use crate::rejection::{Checked, Rejection, require};
use crate::residual::Residual;

/// Twice a variable, plus one if it is negated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Lit(u32);

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// Which models the premises describe.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// One copy of the program.
    Stable,
    /// A true and a possible copy.
    Complete,
    /// The same, but anything may be assumed false, so no rule makes an atom possible.
    Assuming,
}

/// A kind of model that must not exist. Its clauses hold only where its first unit, a variable of its own, does.
struct Goal {
    what: String,
    units: Vec<Lit>,
    clauses: Vec<Vec<Lit>>,
}

pub struct Refuter<'a> {
    pub residual: &'a Residual,
    pub budget: &'a Budget,
    encoding: Encoding,
    variables: u32,
    goals: Vec<Goal>,
}

impl<'a> Refuter<'a> {
    pub fn new(residual: &'a Residual, encoding: Encoding, budget: &'a Budget) -> Self {
        let variables = 3 * residual.count() + 2 * narrow(residual.instances.len());
        Refuter {
            residual,
            budget,
            encoding,
            variables,
            goals: Vec::new(),
        }
    }

    fn atom(&self, copy: u32, atom: u32) -> Lit {
        Lit(2
            * (atom
                + if self.encoding == Encoding::Stable {
                    0
                } else {
                    copy * self.residual.count()
                }))
    }

    pub fn is_true(&self, atom: u32) -> Lit {
        self.atom(0, atom)
    }

    pub fn is_possible(&self, atom: u32) -> Lit {
        self.atom(1, atom)
    }

    pub fn is_undefined(&self, atom: u32) -> Lit {
        Lit(2 * (2 * self.residual.count() + atom))
    }

    pub fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit(2 * (self.variables - 1))
    }

    /// Demands a refutation of "a model satisfies these units and clauses".
    pub fn goal(&mut self, what: String, units: Vec<Lit>, clauses: Vec<Vec<Lit>>) -> Checked {
        self.budget.keep(
            128 + what.len()
                + 4 * units.len()
                + clauses
                    .iter()
                    .map(|clause| 32 + 4 * clause.len())
                    .sum::<usize>(),
        )?;
        let units = [self.fresh()].into_iter().chain(units).collect();
        self.goals.push(Goal {
            what,
            units,
            clauses,
        });
        Ok(())
    }

    /// A premise is read in its own copy, and a guard in the other.
    fn condition(&self, copy: u32, instance: usize, position: usize) -> Option<Lit> {
        let instance = &self.residual.instances[instance];
        let guard = || {
            Some(!self.atom(
                1 - copy,
                *instance.guards.get(position - instance.premises.len())?,
            ))
        };
        instance
            .premises
            .get(position)
            .map(|&premise| self.atom(copy, premise))
            .or_else(guard)
    }

    /// The head where it has no other instance, or else the one condition, or else a variable of its own.
    fn body(&self, copy: u32, instance: usize) -> Lit {
        let (all, head) = (
            &self.residual.instances,
            self.residual.instances[instance].head,
        );
        let shares = |other: usize| all.get(other).is_some_and(|other| other.head == head);
        match (
            self.condition(copy, instance, 0),
            self.condition(copy, instance, 1),
        ) {
            _ if !shares(instance + 1) && !shares(instance.wrapping_sub(1)) => {
                self.atom(copy, head)
            }
            (Some(only), None) => only,
            _ => Lit(2 * (3 * self.residual.count() + 2 * narrow(instance) + copy)),
        }
    }

    /// R4: a clause about one instance.
    fn instance_clause(&self, kind: u32, names: &mut ColumnReader) -> Checked<Option<Vec<Lit>>> {
        let (copy, number) = (names.take()?, names.take()? as usize);
        let Some(instance) = self
            .residual
            .instances
            .get(number)
            .filter(|_| self.has_copy(copy))
        else {
            return Ok(None);
        };
        let (denial, closed) = (
            instance.head == self.residual.count(),
            copy == 0 || self.encoding != Encoding::Assuming,
        );
        let failures = (0..)
            .map_while(|position| self.condition(copy, number, position))
            .map(Lit::not);
        Ok(match kind {
            _ if denial => (kind == clause::BODY && copy == 0).then(|| failures.collect()),
            clause::BODY if closed => Some(failures.chain([self.body(copy, number)]).collect()),
            clause::HEAD if closed => Some(vec![
                !self.body(copy, number),
                self.atom(copy, instance.head),
            ]),
            clause::CONDITION => self
                .condition(copy, number, names.take()? as usize)
                .map(|c| vec![!self.body(copy, number), c]),
            _ => None,
        })
    }

    fn has_copy(&self, copy: u32) -> bool {
        copy == 0 || copy == 1 && self.encoding != Encoding::Stable
    }

    /// R4: an atom of a set holds only if an instance for one of the set, with no premise in it, does.
    fn loop_formula(
        &self,
        names: &mut ColumnReader,
        inside: &mut [bool],
    ) -> Checked<Option<Vec<Lit>>> {
        let (copy, atoms) = (names.take()?, names.take_list()?);
        let sound = self.has_copy(copy)
            && atoms.iter().all(|&a| {
                inside
                    .get_mut(a as usize)
                    .is_some_and(|own| !std::mem::replace(own, true))
            });
        let Some(&first) = atoms.first().filter(|_| sound) else {
            return Ok(None);
        };
        let mut formula = vec![!self.atom(copy, first)];

        for number in atoms
            .iter()
            .flat_map(|&atom| self.residual.instances_of(atom))
        {
            let premises = &self.residual.instances[number].premises;
            self.budget.spend(1 + premises.len() / 4)?;
            formula.extend(
                premises
                    .iter()
                    .all(|&premise| !inside[premise as usize])
                    .then(|| self.body(copy, number)),
            );
        }
        atoms.iter().for_each(|&atom| inside[atom as usize] = false);
        Ok(Some(formula))
    }

    /// R4: true implies possible, undefined is possible and not true, and under `Assuming` a true complement rules out.
    fn atom_clause(&self, atom: u32, number: u32) -> Option<Vec<Lit>> {
        let complement = *self
            .residual
            .complements
            .get(atom as usize)
            .filter(|_| atom < self.residual.count())?;
        let (held, possible, undefined) = (
            self.is_true(atom),
            self.is_possible(atom),
            self.is_undefined(atom),
        );
        match number {
            0 => Some(vec![!held, possible]),
            1 => Some(vec![!undefined, possible]),
            2 => Some(vec![!undefined, !held]),
            3 => Some(vec![undefined, held, !possible]),
            4 if self.encoding == Encoding::Assuming => {
                Some(vec![!possible, !self.is_true(complement?)])
            }
            _ => None,
        }
    }

    fn goal_clause(&self, goal: u32, number: u32) -> Option<Vec<Lit>> {
        let goal = self.goals.get(goal as usize)?;
        Some([&[!goal.units[0]], &goal.clauses.get(number as usize)?[..]].concat())
    }

    /// R4 to R6: each clause is a premise or is derived, and each goal has a clause that denies only its units.
    pub fn check(&self, proof: &Proof) -> Checked {
        let [mut names, mut hints, mut conclusions] =
            [&proof.clauses, &proof.hints, &proof.conclusions].map(Column::reader);
        let mut clauses = Clauses {
            literals: Vec::new(),
            ends: vec![0],
            falsified: vec![false; 2 * self.variables as usize],
        };
        let mut inside = vec![false; self.residual.literals.len()];
        while !names.is_done() {
            let kind = names.take()?;
            let built = match kind {
                clause::BODY | clause::CONDITION | clause::HEAD => {
                    self.instance_clause(kind, &mut names)?
                }
                clause::LOOP => self.loop_formula(&mut names, &mut inside)?,
                clause::ATOM => self.atom_clause(names.take()?, names.take()?),
                clause::GOAL => self.goal_clause(names.take()?, names.take()?),
                clause::DERIVED => names
                    .take_list()?
                    .into_iter()
                    .map(|l| (l / 2 < self.variables).then_some(Lit(l)))
                    .collect(),
                _ => None,
            };
            let built = built.ok_or(Rejection::BadPremise(clauses.ends.len() - 1))?;
            match kind {
                clause::DERIVED => {
                    clauses.follow(&built, names.take()?, &mut hints, self.budget)?
                }
                _ => self.budget.keep(4 * built.len())?,
            }
            clauses.literals.extend(built);
            clauses.ends.push(clauses.literals.len());
        }
        for (number, goal) in self.goals.iter().enumerate() {
            let units: std::collections::HashSet<&Lit> = goal.units.iter().collect();
            let clause = conclusions
                .take()
                .ok()
                .and_then(|number| Clauses::get(&clauses.literals, &clauses.ends, number));
            let refuted = clause
                .is_some_and(|clause| clause.iter().all(|&literal| units.contains(&!literal)));
            require!(refuted, Unrefuted(number, goal.what.clone()))?;
            self.budget.spend(clause.map_or(0, <[Lit]>::len))?;
        }
        Ok(hints.finish().and(conclusions.finish())?)
    }
}

struct Clauses {
    literals: Vec<Lit>,
    ends: Vec<usize>,
    /// For each literal, whether the derivation in hand has made it false.
    falsified: Vec<bool>,
}

impl Clauses {
    fn get<'a>(literals: &'a [Lit], ends: &[usize], number: u32) -> Option<&'a [Lit]> {
        ends.get(number as usize + 1)
            .map(|&end| &literals[ends[number as usize]..end])
    }

    /// R5: with the clause false, each hint but the last has one literal that is not false, and the last has none.
    fn follow(
        &mut self,
        clause: &[Lit],
        count: u32,
        hints: &mut ColumnReader,
        budget: &Budget,
    ) -> Checked {
        let (number, falsified, mut trail) =
            (self.ends.len() - 1, &mut self.falsified, clause.to_vec());
        trail
            .iter()
            .for_each(|literal| falsified[literal.0 as usize] = true);
        require!(count > 0, Malformed("a derived clause has no hint"))?;
        for left in (0..count).rev() {
            let hint = hints.take()?;
            let Some(cited) = Self::get(&self.literals, &self.ends, hint) else {
                return Err(Rejection::BadHint(number, hint));
            };
            budget.spend(1 + cited.len() / 16)?;
            let mut open = cited
                .iter()
                .filter(|literal| !falsified[literal.0 as usize]);
            match (open.next(), left) {
                (None, 0) => {}
                (Some(&unit), 1..)
                    if open.all(|&other| other == unit) && !falsified[(!unit).0 as usize] =>
                {
                    falsified[(!unit).0 as usize] = true;
                    trail.push(!unit);
                }
                _ => return Err(Rejection::BadHint(number, hint)),
            }
        }
        trail
            .iter()
            .for_each(|literal| falsified[literal.0 as usize] = false);
        Ok(())
    }
}
