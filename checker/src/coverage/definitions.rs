//! The instances of the hidden predicates that have no rule: `#bound`, `#value` and `#every`.

use std::rc::Rc;

use disputa_cert_format::internal::{
    Aggregate, Comparison, LiteralId, PredicateId, Program, Role, TermId,
};

use super::conditions::{Scope, User};
use super::index::{Index, Indexes};
use super::instance::{Describe, FoundInstance, Seen};
use super::tally::Tally;
use crate::budget::account::Budget;
use crate::budget::list::List;
use crate::listing::label::Label;
use crate::listing::patterns::Group;
use crate::listing::tables::{Listing, ground};
use crate::rejection::Checked;
use crate::wording;

/// One such predicate.
pub struct Definition<'a, V> {
    id: PredicateId,
    role: Role,
    /// The predicate whose literals it ranges over, and an index on their given places.
    tuples: PredicateId,
    index: Option<Rc<Index>>,
    at: u32,
    listing: &'a Listing,
    budget: &'a Budget,
    instance: FoundInstance,
    visit: &'a mut V,
}

impl<'a, V: FnMut(&FoundInstance, Describe) -> Checked> Definition<'a, V> {
    /// `None` for any other predicate.
    pub fn of(
        id: PredicateId,
        program: &Program,
        (listing, budget): (&'a Listing, &'a Budget),
        indexes: &mut Indexes,
        visit: &'a mut V,
    ) -> Checked<Option<Self>> {
        let predicate = program.predicate(id);
        let (role, tuples) = match predicate.role() {
            Some(role @ (Role::Bound(aggregate, _) | Role::Value { aggregate, .. })) => {
                (role, aggregate.tuples)
            }
            Some(role @ Role::Every { needed, .. }) => (role, needed),
            _ => return Ok(None),
        };
        let scope = Scope {
            program,
            listing,
            budget,
        };
        let given = program.predicate(tuples).given();
        Ok(Some(Definition {
            id,
            role,
            tuples,
            index: indexes.on(tuples, |column| column < given, scope)?,
            at: predicate.at,
            listing,
            budget,
            instance: FoundInstance::new(budget),
            visit,
        }))
    }

    fn scope<'p>(&self, program: &'p Program) -> Scope<'p>
    where
        'a: 'p,
    {
        Scope {
            program,
            listing: self.listing,
            budget: self.budget,
        }
    }

    /// Visits the instances under each pattern.
    pub fn run(mut self, group: &Group, program: &mut Program) -> Checked {
        let Definition {
            listing, budget, ..
        } = self;
        let given = program.predicate(self.tuples).given();
        // Bounds on one group of tuples share its tally, if their patterns are neighbours.
        let mut last: Option<(&[TermId], Tally)> = None;
        for number in budget.over(group.patterns.start..group.patterns.end)? {
            let pattern = listing.patterns.terms(number);
            let shared = &pattern[..given];
            match self.role {
                Role::Bound(aggregate, comparison) => {
                    let tally = match last.take() {
                        Some((same, tally)) if budget.scan(same)?.eq(shared) => tally,
                        _ => self.tally(aggregate, shared, program)?,
                    };
                    self.g3_bound_adds_up_its_tuples(&tally, comparison, pattern, program)?;
                    last = Some((shared, tally));
                }
                Role::Value {
                    aggregate,
                    at_least,
                    at_most,
                } => {
                    let tally = self.tally(aggregate, shared, program)?;
                    self.g4_value_meets_both_bounds(&tally, [at_least, at_most], shared, program)?;
                }
                Role::Every { met, .. } => self.g5_every_instance_is_met(met, shared, program)?,
                _ => unreachable!("the others have rules"),
            }
        }
        Ok(())
    }

    /// G2. For each pattern of a `#bound`, a `#value` or an `#every`, one pattern covers the
    /// literals that it ranges over. Returns the members among those.
    fn g2_group_is_covered(&self, shared: &[TermId], scope: Scope) -> Checked<List<LiteralId>> {
        let Scope {
            program,
            listing,
            budget,
        } = scope;
        let known = |column| shared.get(column).copied();
        scope.require_covered(self.tuples, known, User::Rule(self.at))?;
        let Some(index) = &self.index else {
            let only = budget.find_literal(&program.literals, self.tuples, shared)?;
            return Ok(budget.collect(only.filter(|only| listing.is_member[only.index()]))?);
        };
        let mut members = budget.list();
        for &member in budget.over(index.candidates(shared.iter().copied(), budget)?)? {
            if budget
                .scan(shared)?
                .eq(&program.literals.arguments(member)[..shared.len()])
            {
                members.push(member)?;
            }
        }
        Ok(members)
    }

    fn tally(
        &self,
        aggregate: Aggregate,
        shared: &[TermId],
        program: &mut Program,
    ) -> Checked<Tally> {
        let mut tally = Tally::new(aggregate.function, program, self.budget);
        let scope = self.scope(program);
        scope.c6b_floors_rise(self.tuples, self.id)?;
        let members = self.g2_group_is_covered(shared, scope)?;
        tally
            .add_all(aggregate.function, &members, scope.floor(self.id), scope)
            .map_err(|stop| stop.at(self.at, program))?;
        Ok(tally)
    }

    /// G3. A `#bound` has one instance. Its one premise has each step once enough of the tuples
    /// have theirs, and none before the floor.
    fn g3_bound_adds_up_its_tuples(
        &mut self,
        tally: &Tally,
        comparison: Comparison,
        pattern: &[TermId],
        program: &Program,
    ) -> Checked {
        let scope = self.scope(program);
        let threshold = tally.threshold(comparison, pattern[pattern.len() - 1], scope)?;
        self.instance.clear();
        let label = threshold.label(scope.floor(self.id), scope)?;
        self.instance.premises.add(Seen::nameless(label))?;
        self.instance.threshold = Some(threshold);
        self.hand_on(pattern, scope)
    }

    /// G4. A `#value` has an instance for the value of the fixed tuples with each set of the loose
    /// ones. It has a premise that holds from the floor, and if any tuple is loose, both bounds.
    fn g4_value_meets_both_bounds(
        &mut self,
        tally: &Tally,
        bounds: [PredicateId; 2],
        shared: &[TermId],
        program: &mut Program,
    ) -> Checked {
        let budget = self.budget;
        let values = tally
            .values(program, budget)
            .map_err(|stop| stop.at(self.at, program))?;
        let scope = self.scope(program);
        let bounds = if tally.is_fixed() { &[][..] } else { &bounds };
        for &value in budget.over(&values)? {
            let arguments = budget.collect(shared.iter().copied().chain([value]))?;
            self.instance.clear();
            let fixed = Label::held_from(scope.floor(self.id));
            self.instance.premises.add(Seen::nameless(fixed))?;
            for &bound in budget.over(bounds)? {
                self.add_premise(bound, &arguments, scope)?;
            }
            self.hand_on(&arguments, scope)?;
        }
        Ok(())
    }

    /// G5. An `#every` has one instance. Its premises are the `#met` of each member of its group,
    /// and its guards are the `#needed` that are no members.
    fn g5_every_instance_is_met(
        &mut self,
        met: PredicateId,
        shared: &[TermId],
        program: &Program,
    ) -> Checked {
        let scope = self.scope(program);
        self.instance.clear();
        self.instance.negations.add(scope.unlisted(self.tuples))?;
        for &needed in self
            .budget
            .over(&self.g2_group_is_covered(shared, scope)?)?
        {
            self.add_premise(met, program.literals.arguments(needed), scope)?;
        }
        self.hand_on(shared, scope)
    }

    /// Here a premise need be no member. It is then beaten at its floor, like any other.
    fn add_premise(&mut self, id: PredicateId, arguments: &[TermId], scope: Scope) -> Checked {
        scope.c3a_reached_premise_is_covered(id, ground(arguments), self.at)?;
        Ok(self.instance.premises.add(scope.find(id, arguments)?)?)
    }

    fn hand_on(&mut self, arguments: &[TermId], scope: Scope) -> Checked {
        self.instance.head = scope.find(self.id, arguments)?;
        self.instance.is_hidden = true;
        (self.visit)(&self.instance, &|| {
            wording::definition(scope.program, self.id, arguments)
        })
    }
}
