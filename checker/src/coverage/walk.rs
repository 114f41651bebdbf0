//! Goes through the listed literals, the facts and the rules, and hands on each instance it finds.

use disputa_cert_format::internal::{
    BodyLiteral, Column, ColumnReader, Condition, LiteralId, Operand, PredicateId, Program, Rule,
    TermId,
};

use super::choices::Values;
use super::conditions::Scope;
use super::definitions::Definition;
use super::guards::{Negation, negations};
use super::index::Indexes;
use super::instance::{Describe, FoundInstance, Seen};
use super::join::Join;
use super::keys::key;
use super::plan::{Plan, Planner};
use super::rivals::Rivals;
use super::spans::Span;
use super::steps::Premise;
use crate::budget::account::Budget;
use crate::budget::list::List;
use crate::listing::label::Label;
use crate::listing::patterns::Group;
use crate::listing::tables::{Listing, ground};
use crate::rejection::Checked;
use crate::wording;

/// Checks what concerns the listed literals alone.
pub fn check_listed(scope: Scope) -> Checked {
    let Listing {
        members, listed, ..
    } = scope.listing;
    for &literal in scope.budget.over(&members[..*listed])? {
        scope.c1_listed_literal_is_covered(literal)?;
        scope.c6a_not_beaten_before_floor(literal)?;
    }
    Ok(())
}

pub struct Walk<'a, V> {
    listing: &'a Listing,
    rivals: &'a [Rivals],
    /// For each predicate, whether the semantics goes on to ask about any of its literals.
    has_atoms: &'a [bool],
    budget: &'a Budget,
    /// Gets each instance.
    visit: V,
    indexes: Indexes,
    /// The instance in hand.
    instance: FoundInstance,
    /// Room to work in.
    terms: List<TermId>,
}

impl<'a, V: FnMut(&FoundInstance, Describe) -> Checked> Walk<'a, V> {
    pub fn new(
        listing: &'a Listing,
        rivals: &'a [Rivals],
        has_atoms: &'a [bool],
        budget: &'a Budget,
        visit: V,
    ) -> Self {
        Walk {
            listing,
            rivals,
            has_atoms,
            budget,
            visit,
            indexes: Indexes::new(budget),
            instance: FoundInstance::new(budget),
            terms: budget.list(),
        }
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

    /// Visits every instance whose head is covered and whose premises are members. Returns, for
    /// each literal, whether it is a fact that is not covered, of which the evidence says nothing.
    pub fn run(mut self, program: &mut Program, orders: &Column) -> Checked<List<bool>> {
        let scope = self.scope(program);
        let mut is_outside = self.budget.filled(false, program.literals.count())?;
        for &(fact, at) in self.budget.over(&program.facts)? {
            is_outside[fact.index()] = !self.ground_rule(fact, &[], at, scope)?;
        }
        for rule in self.budget.over(&program.ground_rules)? {
            self.ground_rule(rule.head, program.body(rule), rule.at, scope)?;
        }
        // A join adds terms to the program while it reads a rule, so the rules are lent out.
        let rules = std::mem::take(&mut program.rules);
        let walked = self.flat_rules(&rules, program, orders.reader());
        program.rules = rules;
        walked.map(|()| is_outside)
    }

    /// A fact or a ground rule is its own one instance. Says whether its head is covered.
    fn ground_rule(
        &mut self,
        head: LiteralId,
        body: &[BodyLiteral],
        at: u32,
        scope: Scope,
    ) -> Checked<bool> {
        let Scope {
            program,
            listing,
            budget,
        } = scope;
        let predicate = program.literals.predicate(head);
        let arguments = program.literals.arguments(head);
        if !listing.covers(predicate, ground(arguments))? {
            return Ok(false);
        }
        self.instance.clear();
        self.instance.head = scope.see(head);
        let mut premises_are_members = true;
        for &part in budget.over(body)? {
            scope.c3b_body_literal_is_covered(part, at)?;
            if part.negated {
                self.instance.negations.add(scope.see(part.literal))?;
            } else {
                scope.c6b_floors_rise(program.literals.predicate(part.literal), predicate)?;
                self.instance.premises.add(scope.see(part.literal))?;
                premises_are_members &= listing.is_member[part.literal.index()];
            }
        }
        if premises_are_members {
            self.instance
                .add_rivals(self.rivals[predicate.index()], arguments, at, scope)?;
            self.hand_on(predicate, scope, &|| {
                wording::located(program, program.ground_rule(head, body), at)
            })?;
        }
        Ok(true)
    }

    /// There is an order for each predicate, each of its groups, and each of its rules in turn.
    fn flat_rules(
        &mut self,
        rules: &[Rule],
        program: &mut Program,
        mut orders: ColumnReader,
    ) -> Checked {
        let Walk {
            listing, budget, ..
        } = *self;
        let head = |number: usize| (rules[number].head.predicate.index(), number);
        let rules_for = budget.grouped(program.predicates.len(), (0..rules.len()).map(head))?;
        for &predicate in budget.over(&listing.predicates)? {
            for group in budget.over(&listing.relation(predicate).groups)? {
                self.scope(program)
                    .g1_hidden_pattern_is_given(predicate, group)?;
                let Walk { indexes, visit, .. } = self;
                if let Some(definition) =
                    Definition::of(predicate, program, (listing, budget), indexes, visit)?
                {
                    definition.run(group, program)?;
                }
                for &number in budget.over(&rules_for[predicate.index()])? {
                    self.flat_rule(&rules[number], group, program, &mut orders)?;
                }
            }
        }
        Ok(orders.finish()?)
    }

    fn flat_rule(
        &mut self,
        rule: &Rule,
        group: &Group,
        program: &mut Program,
        orders: &mut ColumnReader,
    ) -> Checked {
        let Walk {
            listing, budget, ..
        } = *self;
        let zero = budget.integer(&mut program.terms, 0)?;
        let scope = self.scope(program);
        let plan =
            Planner::new(scope, &mut self.indexes, zero).c2a_order_is_sound(rule, group, orders)?;
        for condition in budget.over(&rule.body)? {
            if let Condition::Holds(premise) = condition {
                scope.c6b_floors_rise(premise.predicate, rule.head.predicate)?;
            }
        }
        let negations = negations(rule, &mut self.indexes, scope)?;
        let is_plain = |premise: &Premise| {
            let own = premise.predicate.index();
            !self.has_atoms[own] && self.rivals[own].denied.is_none()
        };
        let spans = plan.lives.spans(&plan.steps, is_plain, budget)?;
        let patterns = self.patterns_for(&plan, group, scope)?;
        let mut join = Join::new((&plan, &spans), program, listing, budget)?;
        for &pattern in budget.over(&patterns)? {
            join.run(listing.patterns.terms(pattern), |values, scope| {
                self.joined((&plan, &spans), &negations, values, scope)
            })?;
        }
        Ok(())
    }

    /// Those that the constants of a rule's head leave it, and perhaps others.
    fn patterns_for(&mut self, plan: &Plan, group: &Group, scope: Scope) -> Checked<List<u32>> {
        let is_constant = |operand: Operand| operand.term().is_some();
        let key = key(&plan.head, &plan.steps, is_constant, self.budget)?;
        if key.places.is_empty() {
            return Ok(self.budget.collect(group.patterns.clone())?);
        }
        let index = self.indexes.of_patterns(group, key.places, scope)?;
        let terms = key.operands.iter().filter_map(|operand| operand.term());
        Ok(self
            .budget
            .collect(index.candidates(terms, self.budget)?.iter().copied())?)
    }

    /// The instance that a join has found.
    #[inline]
    fn joined(
        &mut self,
        (plan, spans): (&Plan, &[Option<Span>]),
        negations: &[Negation],
        values: &Values,
        scope: Scope,
    ) -> Checked {
        let Walk {
            instance,
            terms,
            budget,
            ..
        } = self;
        let rule = plan.rule;
        instance.clear();
        for premise in budget.over(&values.premises)? {
            instance.premises.add(premise.see(scope))?;
        }
        for negation in budget.over(negations)? {
            negation.add_guards(values, &mut instance.negations, terms, scope)?;
        }
        if rule.is_choice {
            instance.is_choice = true;
            instance.negations.add(Seen::nameless(Label::OPEN))?;
        }
        let predicate = rule.head.predicate;
        terms.clear();
        terms.extend(
            rule.head
                .arguments
                .iter()
                .map(|&operand| values.of(operand)),
        )?;
        instance.head = scope.find(predicate, terms)?;
        instance.add_rivals(self.rivals[predicate.index()], terms, rule.at, scope)?;
        self.hand_on(predicate, scope, &|| {
            let is_forgotten = |own| {
                plan.lives
                    .is_forgotten(own, spans, scope.budget)
                    .unwrap_or(true)
            };
            let value =
                |own: Operand| (!own.variable().is_some_and(is_forgotten)).then(|| values.of(own));
            wording::instance(scope.program, rule, value)
        })
    }

    #[inline(always)]
    fn hand_on(&mut self, predicate: PredicateId, scope: Scope, describe: Describe) -> Checked {
        self.instance.is_denial = predicate == Program::FALSE;
        self.instance.is_hidden = scope.program.predicate(predicate).hidden.is_some();
        (self.visit)(&self.instance, describe)?;
        match self.instance.is_denial {
            true => self.hand_on_for_premises(scope, describe),
            false => Ok(()),
        }
    }

    /// Under a weak kind, a denial is also an instance for `!L`, for each of its premises L.
    fn hand_on_for_premises(&mut self, scope: Scope, describe: Describe) -> Checked {
        self.instance.is_denial = false;
        let literals = &scope.program.literals;
        for position in self.budget.over(0..self.instance.premises.literals.len())? {
            let premise = self.instance.premises.literals[position];
            if let Some(denied) = self.rivals[literals.predicate(premise).index()].denied {
                self.instance.head = scope.find(denied, literals.arguments(premise))?;
                (self.visit)(&self.instance, describe)?;
            }
        }
        Ok(())
    }
}

impl FoundInstance {
    /// Gives it the guards that follow from a head with these arguments.
    #[inline(always)]
    fn add_rivals(
        &mut self,
        rivals: Rivals,
        arguments: &[TermId],
        at: u32,
        scope: Scope,
    ) -> Checked {
        (self.complement, self.denied) = (None, None);
        if rivals.complement.is_none() && rivals.denied.is_none() {
            return Ok(());
        }
        if let Some(denied) = rivals.denied {
            scope.c5_denials_are_covered(denied, at)?;
        }
        let guard = |predicate| -> Checked<Label> {
            scope.c4a_guard_is_covered(predicate, arguments, at)?;
            Ok(scope.find(predicate, arguments)?.label)
        };
        self.complement = rivals.complement.map(guard).transpose()?;
        self.denied = rivals.denied.map(guard).transpose()?;
        Ok(())
    }
}
