//! Coverage: every instance whose head is covered goes to the strategy check, with its guards.

use disputa_cert_format::internal::*;

use crate::join::{Context, Index, Join, Values};
use crate::listing::{NEVER, quote};
use crate::rejection::{Checked, require};
use crate::strategy::{Game, Instance, Judge, Seen};

/// For each predicate, those of its complement and of its `!L`, where the game has such guards.
pub type Rivals = Vec<[Option<PredicateId>; 2]>;

/// Under the weak kinds, this adds `!p` to the program for each predicate in the positive body of a denial.
pub fn find_rivals(program: &mut Program, game: Game) -> Rivals {
    let (is_weak, mut denied) = (game.uses(Guards::Weak), Vec::new());
    for rule in program
        .rules
        .iter()
        .filter(|rule| is_weak && rule.head.predicate == Program::FALSE)
    {
        denied.extend(rule.body.iter().filter_map(|c| {
            if let Condition::Holds(atom) = c {
                Some(atom.predicate)
            } else {
                None
            }
        }));
    }
    for rule in program
        .ground_rules
        .iter()
        .filter(|rule| is_weak && program.literals.predicate(rule.head) == Program::FALSE)
    {
        denied.extend(
            program
                .body(rule)
                .iter()
                .filter(|part| !part.negated)
                .map(|part| program.literals.predicate(part.literal)),
        );
    }
    let denied: Vec<_> = denied
        .into_iter()
        .filter_map(|id| Some((id, program.denied(id)?)))
        .collect();
    let complement = |id| {
        program
            .complement(id)
            .filter(|_| game.uses(Guards::Seminormal))
    };
    let mut rivals: Rivals = program
        .predicate_ids()
        .map(|id| [complement(id), None])
        .collect();
    denied
        .into_iter()
        .for_each(|(id, hidden)| rivals[id.index()][1] = Some(hidden));
    // `!#false` has the same derivations as `#false`.
    rivals[Program::FALSE.index()][1] = is_weak.then_some(Program::FALSE);
    rivals
}

/// Whether a term has a shape. `value` gives each variable its value, and may take the term that it meets.
pub fn fits(
    shape: &Shape,
    term: TermId,
    terms: &Terms,
    value: &mut impl FnMut(Variable, TermId) -> TermId,
) -> bool {
    match (shape, terms.get(term)) {
        (Shape::Any, _) => true,
        (&Shape::Is(Operand::Term(own)), _) => own == term,
        (&Shape::Is(Operand::Variable(variable)), _) => value(variable, term) == term,
        (Shape::Compound(own, shapes), Term::Compound(functor, parts))
            if *own == functor && shapes.len() == parts.len() =>
        {
            shapes
                .iter()
                .zip(parts)
                .all(|(shape, &part)| fits(shape, part, terms, value))
        }
        _ => false,
    }
}

impl Context<'_> {
    fn see(&self, literal: LiteralId) -> Seen {
        Seen {
            literal: Some(literal),
            label: self.listing.labels[literal.index()],
        }
    }

    fn find(&self, predicate: PredicateId, terms: &[TermId]) -> Seen {
        let unlisted = || Seen {
            literal: None,
            label: self.listing.unlisted(predicate),
        };
        self.program
            .literals
            .find(predicate, terms)
            .map_or_else(unlisted, |literal| self.see(literal))
    }

    /// C4: nothing is known of a guard that no pattern covers.
    fn find_guard(&self, predicate: PredicateId, terms: &[TermId], at: u32) -> Checked<Seen> {
        self.budget.spend(4 + terms.len())?;
        self.require_for_rule(predicate, |column| Some(terms[column]), at)
            .map(|()| self.find(predicate, terms))
    }

    /// C6: an instance with an unlisted premise is skipped, so that premise must be beaten no later than its head.
    fn check_floor(&self, head: PredicateId, premise: PredicateId) -> Checked {
        let [own, other] = [head, premise].map(|id| self.listing.relations[id.index()].floor);
        require!(other <= own, Floor(quote(self.program.signature(head))))
    }
}

/// A `not` with holes, and an index on its other arguments.
type Wildcard<'a> = (PredicateId, &'a [Shape], &'a Index);

pub struct Coverage<'a> {
    pub judge: &'a mut Judge,
    pub rivals: Rivals,
    /// The instance in hand, and where its rule stands.
    pub instance: Instance,
    pub at: u32,
}

impl Coverage<'_> {
    pub fn check(mut self, orders: &Column, mut context: Context) -> Checked {
        self.check_ground(&context)?;
        let (all, mut rules) = (
            std::mem::take(&mut context.program.rules),
            vec![Vec::new(); self.rivals.len()],
        );
        all.iter()
            .for_each(|rule| rules[rule.head.predicate.index()].push(rule));
        let (listing, mut orders) = (context.listing, orders.reader());
        for predicate in &listing.predicates {
            for group in &listing.relations[predicate.index()].groups {
                for rule in &rules[predicate.index()] {
                    let join = Join::new(rule, group, &mut orders, &mut context)?;
                    self.check_rule(rule, &join, &mut context)?;
                }
            }
        }
        context.program.rules = all;
        Ok(orders.finish()?)
    }

    /// A fact is an instance like any other.
    fn check_ground(&mut self, context: &Context) -> Checked {
        let (program, literals) = (&*context.program, &context.program.literals);
        let facts = program.facts.iter().map(|&(fact, at)| (fact, &[][..], at));
        for (head, body, at) in facts.chain(
            program
                .ground_rules
                .iter()
                .map(|rule| (rule.head, program.body(rule), rule.at)),
        ) {
            let (predicate, terms) = (literals.predicate(head), literals.arguments(head));
            if !context
                .listing
                .search(predicate, |column| Some(terms[column]), context.budget)?
            {
                self.judge.excuse(head);
                continue;
            }
            self.at = at;
            self.instance.start(context.see(head));
            for &BodyLiteral { literal, negated } in body {
                context.require_for_rule(
                    literals.predicate(literal),
                    |column| Some(literals.arguments(literal)[column]),
                    at,
                )?;
                if negated {
                    self.instance.guards.push(context.see(literal));
                } else {
                    context.check_floor(predicate, literals.predicate(literal))?;
                    self.instance.premises.push(context.see(literal));
                }
            }
            if body
                .iter()
                .all(|part| part.negated || context.listing.is_member[part.literal.index()])
            {
                self.submit(predicate, terms, context, || {
                    quote(program.ground_rule(head, body))
                })?;
            }
        }
        Ok(())
    }

    fn check_rule(&mut self, rule: &Rule, join: &Join, context: &mut Context) -> Checked {
        let (head, mut negations, mut terms) = (rule.head.predicate, Vec::new(), Vec::new());
        for condition in &rule.body {
            context.budget.spend(20 + 4 * condition.variables().len())?;
            if let Condition::Holds(atom) = condition {
                context.check_floor(head, atom.predicate)?;
            } else if let Condition::Not(predicate, shapes) = condition {
                context
                    .budget
                    .spend(shapes.iter().map(Shape::size).sum::<usize>() * 4)?;
                let ground = shapes
                    .iter()
                    .map(|shape| matches!(shape, Shape::Is(_)))
                    .collect();
                negations.push((*predicate, &shapes[..], context.index(*predicate, ground)?));
            }
        }
        self.at = rule.at;
        join.run(context, |values, context| {
            terms.clear();
            terms.extend(
                rule.head
                    .arguments
                    .iter()
                    .map(|&operand| values.of(operand)),
            );
            self.instance.start(context.find(head, &terms));
            self.instance
                .premises
                .extend(values.premises.iter().map(|&premise| context.see(premise)));
            let (arity, program) = (terms.len(), &*context.program);
            for (predicate, shapes, index) in &negations {
                terms.truncate(arity);
                terms.extend(shapes.iter().filter_map(|shape| values.known(shape)));
                match index {
                    None => self.instance.guards.push(context.find_guard(
                        *predicate,
                        &terms[arity..],
                        rule.at,
                    )?),
                    Some(index) => {
                        self.add_every_guard(head, (*predicate, shapes, index), values, context)?
                    }
                }
            }
            let text = || {
                quote(program.rule(rule, &|operand| {
                    brief(program.term(values.of(operand)), 100)
                }))
            };
            self.submit(head, &terms[..arity], context, text)
        })
    }

    /// C4: one pattern covers all that `not q(a,_)` assumes false, and each of those is a guard, listed or not.
    fn add_every_guard(
        &mut self,
        head: PredicateId,
        negation: Wildcard,
        values: &Values,
        context: &Context,
    ) -> Checked {
        let (id, shapes, index) = negation;
        let (
            Context {
                program,
                listing,
                budget,
                ..
            },
            guards,
        ) = (context, &mut self.instance.guards);
        budget.spend(4 + shapes.len())?;
        context.require_for_rule(id, |column| values.known(&shapes[column]), self.at)?;
        guards.push(Seen {
            literal: None,
            label: listing.unlisted(id),
        });
        for &literal in index.candidates(shapes.iter().filter_map(|shape| values.known(shape))) {
            let (mut terms, seen) = (
                shapes.iter().zip(program.literals.arguments(literal)),
                context.see(literal),
            );
            budget.spend(shapes.iter().map(Shape::size).sum())?;
            if terms.all(|(shape, &term)| {
                fits(shape, term, &program.terms, &mut |own, _| {
                    values.of(Operand::Variable(own))
                })
            }) {
                budget.keep(if guards.len() == guards.capacity() {
                    24 * guards.len()
                } else {
                    0
                })?;
                guards.push(seen);
                // A guard that is true, and was so before the head could be beaten, settles every condition alone.
                if seen.label.won < listing.unlisted(head).beaten && seen.label.beaten == NEVER {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds the guards that follow from the head, and hands the instance on. A denial is also an instance for each `!L`.
    fn submit(
        &mut self,
        predicate: PredicateId,
        terms: &[TermId],
        context: &Context,
        text: impl Fn() -> String,
    ) -> Checked {
        let (
            Context {
                program,
                listing,
                budget,
                ..
            },
            Coverage {
                instance,
                rivals,
                judge,
                at,
            },
        ) = (context, self);
        if let Some(hidden) = rivals[predicate.index()][1] {
            // C5: every `!L` comes from a denial, so it is covered with `#false`, and has the same floor.
            context.require_for_rule(Program::FALSE, |_| None, *at)?;
            let [own, denials] =
                [hidden, Program::FALSE].map(|id| listing.relations[id.index()].floor);
            require!(own == denials, Floor(quote(program.signature(hidden))))?;
        }
        for (guard, rival) in instance.rivals.iter_mut().zip(rivals[predicate.index()]) {
            *guard = rival
                .map(|rival| context.find_guard(rival, terms, *at))
                .transpose()?;
        }
        let (describe, is_denial) = (
            || format!("{} ({})", text(), program.texts.locate(*at)),
            predicate == Program::FALSE,
        );
        judge.check(instance, is_denial, budget, describe)?;
        for position in if is_denial {
            0..instance.premises.len()
        } else {
            0..0
        } {
            let premise = instance.premises[position]
                .literal
                .expect("a premise is a member");
            if let Some(hidden) = rivals[program.literals.predicate(premise).index()][1] {
                instance.head = context.find(hidden, program.literals.arguments(premise));
                judge.check(instance, false, budget, describe)?;
            }
        }
        budget.spend(terms.len())
    }
}
