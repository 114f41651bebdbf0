//! Gathers the residual program from the instances that coverage finds.

use disputa_cert_format::internal::{BodyLiteral, Kind, LiteralId, Program, narrow};

use super::atoms::{AtomId, InstanceId};
use super::residual::{Bound, Residual, Stored, Weighted};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::coverage::conditions::Scope;
use crate::coverage::instance::{FoundInstance, Part, Threshold};
use crate::listing::label::NEVER;
use crate::listing::tables::Listing;
use crate::strategy::game::Sequel;

pub struct Remainder<'a> {
    sequel: Sequel,
    listing: &'a Listing,
    /// Its instances are not yet in order.
    residual: Residual,
    /// Room to work in.
    atoms: List<AtomId>,
}

impl<'a> Remainder<'a> {
    /// The atoms are the members that are neither won nor beaten. For listing arguments, every
    /// member is an atom.
    pub fn new(sequel: Sequel, listing: &'a Listing, budget: &Budget) -> Paid<Self> {
        let members: &[LiteralId] = if sequel == Sequel::Nothing {
            &[]
        } else {
            &listing.members
        };
        let is_open =
            |literal| !listing.label(literal).is_won() && !listing.label(literal).is_beaten();
        let is_atom = |&literal: &LiteralId| sequel == Sequel::Arguments || is_open(literal);
        let literals = budget.collect(members.iter().copied().filter(is_atom))?;

        let known = if literals.is_empty() {
            0
        } else {
            listing.labels.len()
        };
        let mut atom_of = budget.filled(None, known)?;
        for (number, literal) in budget.scan(literals.iter().enumerate())? {
            atom_of[literal.index()] = Some(AtomId(narrow(number)));
        }
        let residual = Residual {
            complements: budget.filled(None, literals.len() + 1)?,
            literals,
            atom_of,
            stored: budget.list(),
            bodies: budget.lists()?,
            by_head: budget.lists()?,
            users: budget.lists()?,
            bounds: budget.list(),
            weighed_in: budget.lists()?,
            choices: budget.list(),
            is_summed: budget.list(),
            budget: budget.clone(),
        };
        Ok(Remainder {
            sequel,
            listing,
            residual,
            atoms: budget.list(),
        })
    }

    /// For each predicate, whether any of its literals is an atom.
    pub fn has_atoms(&self, program: &Program) -> Paid<List<bool>> {
        let budget = &self.residual.budget;
        let mut found = budget.filled(false, program.predicates.len())?;
        for &atom in budget.scan(&self.residual.literals)? {
            found[program.literals.predicate(atom).index()] = true;
        }
        Ok(found)
    }

    /// R1a. Take each instance that has no premise beaten and no `not` literal won. If its head is
    /// `#false` or is beaten, it is a denial. Otherwise it is kept if its head is an atom. For
    /// listing arguments, it is kept if its head is not beaten, and `#false` is an ordinary atom.
    /// There one for a hidden literal has no body.
    #[inline]
    pub fn r1a_open_instance_is_kept(&mut self, instance: &FoundInstance) -> Paid {
        let FoundInstance {
            head,
            premises,
            negations,
            ..
        } = instance;
        let is_answered =
            premises.steps.any_beaten_before(NEVER) || negations.steps.any_won_before(NEVER);
        let atom = || self.residual.atom(head.literal?);
        let kept_head = match self.sequel {
            Sequel::Nothing => None,
            _ if is_answered => None,
            Sequel::Sets if instance.is_denial || head.label.is_beaten() => {
                Some(self.residual.denial())
            }
            Sequel::Arguments if head.label.is_beaten() => None,
            Sequel::Sets | Sequel::Arguments => atom(),
        };
        match (kept_head, &instance.threshold) {
            (Some(head), Some(threshold)) if self.sequel == Sequel::Sets => {
                self.r1d_open_bound_is_kept(head, threshold)
            }
            (Some(head), _) if self.sequel == Sequel::Arguments && instance.is_hidden => {
                self.keep(head, [&[], &[]], false)
            }
            (Some(head), _) => self.keep(
                head,
                [&premises.literals, &negations.literals],
                instance.is_choice,
            ),
            (None, _) => Ok(()),
        }
    }

    /// R1d. A `#bound` that is an atom has no instance. It keeps the parts that are atoms, and needs
    /// that much less for each other part that is won.
    fn r1d_open_bound_is_kept(&mut self, atom: AtomId, threshold: &Threshold) -> Paid {
        let residual = &mut self.residual;
        let mut need = threshold.need;
        let mut parts = residual.budget.list();
        for &Part { literal, weight } in residual.budget.over(&threshold.parts)? {
            let BodyLiteral { literal, negated } = literal;
            match residual.atom(literal) {
                Some(atom) => parts.push(Weighted {
                    atom,
                    negated,
                    weight,
                })?,
                None if self.listing.label(literal).is_won() != negated => need -= weight,
                None => {}
            }
        }
        parts.order_by(|part| part.atom)?;
        residual.bounds.push(Bound { atom, need, parts })
    }

    /// R1b. Each complementary pair of members, neither of them beaten, adds a denial whose
    /// premises are the atoms among the two. That is not so for listing arguments.
    fn r1b_complementary_pair_is_denied(&mut self, pair: [LiteralId; 2], scope: Scope) -> Paid {
        let is_beaten = |literal| scope.listing.label(literal).is_beaten();
        if self.sequel == Sequel::Sets && !is_beaten(pair[0]) && !is_beaten(pair[1]) {
            self.keep(self.residual.denial(), [&pair, &[]], false)?;
        }
        Ok(())
    }

    /// An instance's premises and guards are the atoms among these, sorted and without repeats.
    fn keep(
        &mut self,
        head: AtomId,
        [premises, negations]: [&[LiteralId]; 2],
        is_choice: bool,
    ) -> Paid {
        let body = narrow(self.residual.bodies.count());
        self.keep_atoms(premises)?;
        self.keep_atoms(negations)?;
        self.residual.choices.extend(is_choice.then_some(head))?;
        self.residual.stored.push(Stored {
            head,
            body,
            is_choice,
        })
    }

    fn keep_atoms(&mut self, literals: &[LiteralId]) -> Paid {
        self.atoms.clear();
        self.atoms.extend(
            literals
                .iter()
                .filter_map(|&literal| self.residual.atom(literal)),
        )?;
        self.atoms.order_by(|&atom| atom)?;
        self.residual.bodies.push_slice(&self.atoms)
    }

    /// After the last instance.
    pub fn finish(mut self, scope: Scope) -> Paid<Residual> {
        if self.sequel != Sequel::Nothing {
            self.add_pairs(scope)?;
        }
        let mut residual = self.residual;
        residual
            .stored
            .order_by(|stored| stored.within(&residual.bodies))?;
        residual.choices.order_by(|&head| head)?;
        residual.bounds.order_by(|bound| bound.atom)?;
        let program = scope.program;
        let is_summed =
            |&literal: &LiteralId| program.is_summed(program.literals.predicate(literal));
        if program.is_extended {
            residual.is_summed = scope
                .budget
                .collect(residual.literals.iter().map(is_summed))?;
        }
        index(&mut residual)?;
        index_bounds(&mut residual)?;
        Ok(residual)
    }

    fn add_pairs(&mut self, scope: Scope) -> Paid {
        let Scope {
            program,
            listing,
            budget,
        } = scope;
        for predicate in budget.over(program.predicate_ids())? {
            let is_negative = program.predicate(predicate).kind == Kind::Negative;
            let Some(positive) = program.complement(predicate).filter(|_| is_negative) else {
                continue;
            };
            for &literal in budget.over(&listing.relation(predicate).members)? {
                let arguments = program.literals.arguments(literal);
                if let Some(other) = budget.find_literal(&program.literals, positive, arguments)? {
                    self.link(literal, other);
                    self.r1b_complementary_pair_is_denied([literal, other], scope)?;
                }
            }
        }
        Ok(())
    }

    fn link(&mut self, literal: LiteralId, other: LiteralId) {
        let residual = &mut self.residual;
        if let (Some(atom), Some(complement)) = (residual.atom(literal), residual.atom(other)) {
            residual.complements[atom.index()] = Some(complement);
            residual.complements[complement.index()] = Some(atom);
        }
    }
}

/// Finds the instances for each head, and those that use each premise.
fn index(residual: &mut Residual) -> Paid {
    let budget = &residual.budget;
    let heads = residual.heads().len();
    let mut uses: List<(AtomId, InstanceId)> = budget.list();
    for id in budget.over(residual.instance_ids())? {
        uses.extend(
            residual
                .instance(id)
                .premises
                .iter()
                .map(|&premise| (premise, id)),
        )?;
    }
    residual.users = budget.grouped(
        heads,
        uses.iter().map(|&(premise, id)| (premise.index(), id)),
    )?;
    residual.by_head = budget.grouped(
        heads,
        residual
            .instance_ids()
            .map(|id| (residual.head(id).index(), id)),
    )?;
    Ok(())
}

fn index_bounds(residual: &mut Residual) -> Paid {
    let budget = &residual.budget;
    let mut uses = budget.list();
    for (number, bound) in budget.over(residual.bounds.iter().enumerate())? {
        let premises = bound
            .parts
            .iter()
            .zip(0..)
            .filter(|(part, _)| !part.negated);
        uses.extend(premises.map(|(part, at)| (part.atom.index(), (narrow(number), at))))?;
    }
    if !uses.is_empty() {
        residual.weighed_in = budget.grouped(residual.heads().len(), uses.iter().copied())?;
    }
    Ok(())
}
