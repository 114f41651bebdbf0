//! The guards that the `not` conditions of a flat rule give one of its instances.

use std::rc::Rc;

use disputa_cert_format::internal::{
    Condition, LiteralId, Operand, PredicateId, Rule, Shape, TermId,
};

use super::choices::Values;
use super::conditions::{Scope, User};
use super::index::{Index, Indexes};
use super::instance::Side;
use super::shapes::fit;
use crate::budget::account::Paid;
use crate::budget::list::List;
use crate::listing::label::Label;
use crate::rejection::Checked;

/// One `not` condition.
pub struct Negation<'a> {
    rule: &'a Rule,
    predicate: PredicateId,
    shapes: &'a [Shape],
    /// Where some arguments have holes, an index on the others.
    index: Option<Rc<Index>>,
}

pub fn negations<'a>(
    rule: &'a Rule,
    indexes: &mut Indexes,
    scope: Scope,
) -> Paid<List<Negation<'a>>> {
    let mut negations = scope.budget.list();
    for condition in scope.budget.over(&rule.body)? {
        if let Condition::Not(predicate, ref shapes) = *condition {
            let index = indexes.on(
                predicate,
                |column| shapes[column].operand().is_some(),
                scope,
            )?;
            negations.push(Negation {
                rule,
                predicate,
                shapes,
                index,
            })?;
        }
    }
    Ok(negations)
}

impl Negation<'_> {
    /// An argument, if it has no hole.
    #[inline]
    fn argument(&self, column: usize, values: &Values) -> Option<TermId> {
        self.shapes[column]
            .operand()
            .map(|operand| values.of(operand))
    }

    /// Adds its guards under some values. `terms` is room to work in.
    #[inline]
    pub fn add_guards(
        &self,
        values: &Values,
        guards: &mut Side,
        terms: &mut List<TermId>,
        scope: Scope,
    ) -> Checked {
        terms.clear();
        terms.extend((0..self.shapes.len()).filter_map(|column| self.argument(column, values)))?;
        if let Some(index) = &self.index {
            let candidates =
                index.candidates(scope.budget.scan(&*terms)?.copied(), scope.budget)?;
            return self.c4b_holes_are_covered(candidates, values, guards, scope);
        }
        scope.c4a_guard_is_covered(self.predicate, terms, self.rule.at)?;
        Ok(guards.add(scope.find(self.predicate, terms)?)?)
    }

    /// C4b. One pattern covers a `not` with holes, with every argument that has a hole left open.
    /// Its guards are the literals that are no members, and the members that it matches, in their
    /// order, up to the first that settles the instance.
    fn c4b_holes_are_covered(
        &self,
        mut candidates: &[LiteralId],
        values: &Values,
        guards: &mut Side,
        scope: Scope,
    ) -> Checked {
        let Scope {
            program,
            listing,
            budget,
        } = scope;
        let known = |column| self.argument(column, values);
        scope.require_covered(self.predicate, known, User::Rule(self.rule.at))?;
        guards.add(scope.unlisted(self.predicate))?;

        let floor = listing.relation(self.rule.head.predicate).floor;
        let mut accepts = |variable, term| values.of(Operand::Variable(variable)) == term;
        while let Some(&member) = candidates.split_off_first() {
            budget.turn()?;
            let arguments = program.literals.arguments(member);
            if fit(self.shapes, arguments, &program.terms, &mut accepts, budget)? {
                guards.add(scope.see(member))?;
                if settles(listing.label(member), floor) {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// A guard that is won before the head's floor, and is never beaten, leaves the other guards
/// nothing to change. The instance is answered in time (S2), gives nothing (S1, S3 to S5), and is
/// not kept (R1).
fn settles(guard: Label, floor: u32) -> bool {
    guard.won < floor && !guard.is_beaten()
}
