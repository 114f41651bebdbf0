//! Coverage: every instance whose head is covered goes to the strategy check, with its guards.

use std::rc::Rc;

use disputa_cert_format::internal::*;

use crate::join::{Context, Index, Join, Values, uncovered};
use crate::listing::{Label, NEVER, quote};
use crate::rejection::{Checked, Rejection, require};
use crate::strategy::{Game, Instance, Judge, Seen};

/// For each predicate, those of its complement and of its `!L`, where the game has such guards.
type Rivals = Vec<[Option<PredicateId>; 2]>;

/// Adds `!p` for each predicate in the positive body of a denial.
pub fn find_rivals(program: &mut Program, game: Game) -> Rivals {
    let mut denied = Vec::new();
    if game.uses(Guards::Weak) {
        let conditions =
            program.rules.iter().filter(|rule| rule.head.predicate == Program::FALSE).flat_map(|rule| &rule.body);
        denied.extend(
            conditions.filter_map(|c| if let Condition::Holds(atom) = c { Some(atom.predicate) } else { None }),
        );
        let denials =
            program.ground_rules.iter().filter(|rule| program.literals.predicate(rule.head) == Program::FALSE);
        let premises = denials.flat_map(|rule| program.body(rule)).filter(|part| !part.negated);
        denied.extend(premises.map(|part| program.literals.predicate(part.literal)));
    }
    let denied: Vec<_> = denied.into_iter().filter_map(|id| Some((id, program.denied(id)?))).collect();
    let rebuts = game.uses(Guards::Seminormal);
    let mut rivals: Rivals =
        program.predicate_ids().map(|id| [program.complement(id).filter(|_| rebuts), None]).collect();
    denied.into_iter().for_each(|(id, hidden)| rivals[id.index()][1] = Some(hidden));
    // `!#false` has the same derivations as `#false`.
    rivals[Program::FALSE.index()][1] = game.uses(Guards::Weak).then_some(Program::FALSE);
    rivals
}

pub struct Coverage<'a, 'j> {
    pub context: Context<'a>,
    pub judge: &'j mut Judge,
    pub rivals: Rivals,
}

/// The instance in hand, and room to look literals up.
#[derive(Default)]
struct Scratch {
    instance: Instance,
    terms: Vec<TermId>,
}

#[inline]
fn see(literal: LiteralId, context: &Context) -> Seen {
    Seen { literal: Some(literal), label: context.listing.labels[literal.index()] }
}

#[inline]
fn find(predicate: PredicateId, terms: &[TermId], context: &Context) -> Seen {
    let unlisted = || Seen { literal: None, label: context.listing.unlisted(predicate) };
    context.program.literals.find(predicate, terms).map_or_else(unlisted, |literal| see(literal, context))
}

/// C4: nothing is known of a guard that no pattern covers.
#[inline]
fn find_guard(predicate: PredicateId, terms: &[TermId], context: &Context, at: u32) -> Checked<Seen> {
    context.budget.spend(4 + terms.len())?;
    let covered = context.listing.search(predicate, |at| Some(terms[at]), context.budget)?;
    require(covered, || uncovered(context.program, predicate, |at| Some(terms[at]), user(context.program, at)))?;
    Ok(find(predicate, terms, context))
}

fn user(program: &Program, at: u32) -> String {
    format!("the rule at {}", program.texts.locate(at))
}

/// Whether a term has a shape. A variable that is `None` takes the value that it meets.
pub fn fits(shape: &Shape, term: TermId, terms: &Terms, value: &mut impl FnMut(Variable, TermId) -> TermId) -> bool {
    match (shape, terms.get(term)) {
        (Shape::Any, _) => true,
        (&Shape::Is(Operand::Term(own)), _) => own == term,
        (&Shape::Is(Operand::Variable(variable)), _) => value(variable, term) == term,
        (Shape::Compound(own, shapes), Term::Compound(functor, parts))
            if *own == functor && shapes.len() == parts.len() =>
        {
            shapes.iter().zip(parts).all(|(shape, &part)| fits(shape, part, terms, value))
        }
        _ => false,
    }
}

impl Coverage<'_, '_> {
    pub fn check(mut self, orders: &Column) -> Checked {
        self.check_ground()?;
        let mut rules = vec![Vec::new(); self.rivals.len()];
        let all = std::mem::take(&mut self.context.program.rules);
        all.iter().for_each(|rule| rules[rule.head.predicate.index()].push(rule));
        let (listing, mut orders) = (self.context.listing, orders.reader());
        for predicate in &listing.predicates {
            for group in &listing.relations[predicate.index()].groups {
                for rule in &rules[predicate.index()] {
                    let join = Join::new(rule, &group.ground, &mut orders, &mut self.context)?;
                    self.check_rule(rule, &join, group.patterns.clone())?;
                }
            }
        }
        self.context.program.rules = all;
        Ok(orders.finish()?)
    }

    /// C6: an instance with an unlisted premise is skipped, so that premise must be beaten no later than its head.
    fn check_floor(&self, head: PredicateId, premise: PredicateId) -> Checked {
        let [own, other] = [head, premise].map(|id| self.context.listing.relations[id.index()].floor);
        require(other <= own, || Rejection::Floor(quote(self.context.program.signature(head))))
    }

    /// A fact is an instance like any other.
    fn check_ground(&mut self) -> Checked {
        let (Context { listing, budget, .. }, program) = (&self.context, &*self.context.program);
        let facts = program.facts.iter().map(|&(fact, at)| (fact, &[][..], at));
        let mut instance = Instance::default();
        for (head, body, at) in
            facts.chain(program.ground_rules.iter().map(|rule| (rule.head, program.body(rule), rule.at)))
        {
            if !listing.is_covered(head, program, budget)? {
                self.judge.excuse(head);
                continue;
            }
            let predicate = program.literals.predicate(head);
            instance.start(see(head, &self.context));
            for &BodyLiteral { literal, negated } in body {
                listing.require_covered(literal, program, budget, || user(program, at))?;
                if negated {
                    instance.guards.push(see(literal, &self.context));
                } else {
                    self.check_floor(predicate, program.literals.predicate(literal))?;
                    instance.premises.push(see(literal, &self.context));
                }
            }
            if body.iter().all(|part| part.negated || listing.is_member[part.literal.index()]) {
                let (head, text) =
                    ((predicate, program.literals.arguments(head)), || brief(program.ground_rule(head, body), 300));
                submit(&mut instance, head, (at, text), &self.rivals, self.judge, &self.context)?;
            }
        }
        Ok(())
    }

    fn check_rule(&mut self, rule: &Rule, join: &Join, patterns: std::ops::Range<u32>) -> Checked {
        let mut negations = Vec::new();
        for condition in &rule.body {
            self.context.budget.spend(20 + 4 * condition.variables().len())?;
            match condition {
                Condition::Holds(atom) => self.check_floor(rule.head.predicate, atom.predicate)?,
                Condition::Not(predicate, shapes) => {
                    let ground: Vec<bool> = shapes.iter().map(|shape| matches!(shape, Shape::Is(_))).collect();
                    let index = ground.contains(&false).then(|| self.context.index(*predicate, ground)).transpose()?;
                    negations.push((*predicate, &shapes[..], index));
                }
                _ => {}
            }
        }
        let (Scratch { mut instance, mut terms }, floor) =
            (Scratch::default(), self.context.listing.unlisted(rule.head.predicate).beaten);
        join.run(patterns, &mut self.context, |values, premises, context| {
            terms.clear();
            terms.extend(rule.head.arguments.iter().map(|&operand| values.of(operand)));
            instance.start(find(rule.head.predicate, &terms, context));
            instance.premises.extend(premises.iter().map(|&premise| see(premise, context)));
            let arity = terms.len();
            for (predicate, shapes, index) in &negations {
                terms.truncate(arity);
                terms.extend(shapes.iter().filter_map(|shape| known(shape, values)));
                match index {
                    None => instance.guards.push(find_guard(*predicate, &terms[arity..], context, rule.at)?),
                    Some(index) => Wildcard { predicate: *predicate, shapes, index }.guards(
                        values,
                        (floor, rule.at),
                        &mut instance,
                        context,
                    )?,
                }
            }
            let program = &*context.program;
            let text = || {
                let value = |operand| brief(program.term(values.of(operand)), 100);
                let head = program.condition(&Condition::Holds(rule.head.clone()), &value);
                brief(
                    format_args!("{head} :- {}.", joined(rule.body.iter().map(|c| program.condition(c, &value)), ", ")),
                    300,
                )
            };
            submit(
                &mut instance,
                (rule.head.predicate, &terms[..arity]),
                (rule.at, text),
                &self.rivals,
                self.judge,
                context,
            )
        })
    }
}

#[inline]
fn known(shape: &Shape, values: &Values) -> Option<TermId> {
    if let Shape::Is(operand) = shape { Some(values.of(*operand)) } else { None }
}

/// A condition like `not q(a,_)`.
struct Wildcard<'a> {
    predicate: PredicateId,
    shapes: &'a [Shape],
    index: &'a Rc<Index>,
}

impl Wildcard<'_> {
    /// C4: one pattern covers all its instances, and each is a guard, listed or not.
    fn guards(&self, values: &Values, (floor, at): (u32, u32), instance: &mut Instance, context: &Context) -> Checked {
        let (Context { program, listing, budget, .. }, known) = (context, |at: usize| known(&self.shapes[at], values));
        let covered = listing.search(self.predicate, known, budget)?;
        require(covered, || uncovered(program, self.predicate, known, user(program, at)))?;
        instance.guards.push(Seen { literal: None, label: listing.unlisted(self.predicate) });
        for &literal in self.index.candidates((0..self.shapes.len()).filter_map(known)) {
            let mut terms = self.shapes.iter().zip(program.literals.arguments(literal));
            budget.spend(self.shapes.iter().map(Shape::size).sum())?;
            if terms.all(|(shape, &term)| fits(shape, term, &program.terms, &mut |v, _| values.0[v.index()])) {
                let Label { won, beaten, .. } = listing.labels[literal.index()];
                budget.keep(if instance.guards.len() == instance.guards.capacity() {
                    24 * instance.guards.len()
                } else {
                    0
                })?;
                instance.guards.push(see(literal, context));
                // This guard alone settles every condition on the instance.
                if won < floor && beaten == NEVER {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// Adds the guards that follow from the head, and hands the instance on. A denial is also one for each `!L`.
#[inline]
fn submit(
    instance: &mut Instance,
    (predicate, terms): (PredicateId, &[TermId]),
    (at, text): (u32, impl Fn() -> String),
    rivals: &Rivals,
    judge: &mut Judge,
    context: &Context,
) -> Checked {
    let relations = &context.listing.relations;
    if let Some(hidden) = rivals[predicate.index()][1] {
        // C5: every `!L` comes from a denial, so it is covered with `#false`, and has the same floor.
        let denials = &relations[Program::FALSE.index()];
        require(denials.open, || Rejection::Uncovered(quote("#false"), user(context.program, at)))?;
        require(relations[hidden.index()].floor == denials.floor, || {
            Rejection::Floor(quote(context.program.signature(hidden)))
        })?;
    }
    let describe = || format!("`{}` ({})", text(), context.program.texts.locate(at));
    for (guard, rival) in instance.rivals.iter_mut().zip(rivals[predicate.index()]) {
        *guard = rival.map(|rival| find_guard(rival, terms, context, at)).transpose()?;
    }
    context.budget.spend(4 + terms.len() + instance.premises.len())?;
    judge.check(instance, predicate == Program::FALSE, context.budget, describe)?;
    let literals = &context.program.literals;
    for position in if predicate == Program::FALSE { 0..instance.premises.len() } else { 0..0 } {
        let premise = instance.premises[position].literal.expect("a premise is a member");
        if let Some(hidden) = rivals[literals.predicate(premise).index()][1] {
            context.budget.spend(4 + instance.premises.len() + instance.guards.len())?;
            instance.head = find(hidden, literals.arguments(premise), context);
            judge.check(instance, false, context.budget, describe)?;
        }
    }
    Ok(())
}
