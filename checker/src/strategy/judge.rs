//! The conditions on the steps. "Before `NEVER`" is "at some step".
//!
//! Some are about every instance, and are checked as each is found. The others ask for some
//! instance, so each that would do is noted, and they are checked at the end.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Guards, LiteralId, Role};

use super::game::{Game, Sequel};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::coverage::conditions::Scope;
use crate::coverage::instance::{Describe, FoundInstance};
use crate::listing::label::NEVER;
use crate::rejection::{Checked, Rejection};
use crate::wording;

/// Which of a literal's steps some instance has borne out.
#[derive(Clone, Copy, Default)]
struct Grounds {
    won: bool,
    derived: bool,
    in_last_pass: bool,
}

pub struct Judge {
    game: Game,
    /// For each literal.
    grounds: List<Grounds>,
}

impl Judge {
    pub fn new(game: Game, literals: usize, budget: &Budget) -> Paid<Judge> {
        Ok(Judge {
            game,
            grounds: budget.filled(Grounds::default(), literals)?,
        })
    }

    /// Its premises are won, and its proponent's guards are beaten, before a step.
    fn wins_before(&self, instance: &FoundInstance, step: u32) -> bool {
        instance.premises.steps.all_won_before(step)
            && instance.guards(self.game.proponent).all_beaten_before(step)
    }

    /// The opponent derives its premises before a step, and no opponent's guard is ever won.
    fn derives_before(&self, instance: &FoundInstance, step: u32) -> bool {
        instance.premises.steps.all_derived_before(step)
            && !instance.guards(self.game.opponent).any_won_before(NEVER)
    }

    /// There is a last pass, it derives the premises before a step, and no seminormal guard is won.
    fn passes_before(&self, instance: &FoundInstance, step: u32) -> bool {
        self.game.last_pass
            && instance.premises.steps.all_in_last_pass_before(step)
            && !instance.guards(Guards::Seminormal).any_won_before(NEVER)
    }

    #[inline]
    pub fn check_instance(&mut self, instance: &FoundInstance, describe: Describe) -> Checked {
        self.s2_beaten_head_is_answered(instance, describe)?;
        self.s3_no_win_is_withheld(instance, describe)?;
        self.s5b_last_pass_is_closed(instance, describe)?;
        if let Some(literal) = instance.head.literal {
            let head = instance.head.label;
            let known = self.grounds[literal.index()];
            self.grounds[literal.index()] = Grounds {
                won: known.won || self.wins_before(instance, head.won),
                derived: known.derived || self.derives_before(instance, head.derived),
                in_last_pass: known.in_last_pass || self.passes_before(instance, head.last),
            };
        }
        Ok(())
    }

    /// After the last instance. The members that lie outside the patterns are not judged.
    pub fn check_members(&self, is_outside: &[bool], scope: Scope) -> Checked {
        for &literal in scope.budget.over(&scope.listing.members)? {
            if !is_outside[literal.index()] {
                self.s1_won_literal_has_an_instance(literal, scope)?;
                self.s4_derived_literal_has_an_instance(literal, scope)?;
                self.s5a_last_pass_has_instances(literal, scope)?;
            }
        }
        Ok(())
    }

    /// G6. But under `stable`, each member of a `#value` is either won or beaten, and has that
    /// verdict alone. So is every hidden member, if the semantics goes on after the strategy.
    pub fn g6_aggregates_are_decided(&self, scope: Scope) -> Checked {
        let Scope {
            program,
            listing,
            budget,
        } = scope;
        for &id in budget
            .over(&listing.predicates)?
            .filter(|_| !self.game.weighs)
        {
            match program.predicate(id).role() {
                Some(Role::Value { .. }) => {}
                Some(_) if self.game.sequel != Sequel::Nothing => {}
                _ => continue,
            }
            for &member in budget.over(&listing.relation(id).members)? {
                let label = listing.label(member);
                let verdict = Verdict::of(label.is_won(), !label.is_won());
                if label.is_won() == label.is_beaten() || self.game.verdict(label) != verdict {
                    let place = program.texts.locate(program.predicate(id).at);
                    return Err(Rejection::OpenAggregate(place));
                }
            }
        }
        Ok(())
    }

    /// S1. A literal that is won at step s has an instance whose premises are won before s, and
    /// whose proponent's guards are beaten before s.
    fn s1_won_literal_has_an_instance(&self, literal: LiteralId, scope: Scope) -> Checked {
        let step = scope.listing.label(literal).won;
        if step != NEVER && !self.grounds[literal.index()].won {
            return Err(Rejection::Unwon(
                step,
                wording::literal(scope.program, literal),
            ));
        }
        Ok(())
    }

    /// S2. Each instance for a literal that is beaten at step s has an opponent's guard that is won
    /// before s, or a premise that is beaten at s or before.
    #[inline]
    fn s2_beaten_head_is_answered(&self, instance: &FoundInstance, describe: Describe) -> Checked {
        let step = instance.head.label.beaten;
        if step == NEVER
            || instance.guards(self.game.opponent).any_won_before(step)
            || instance.premises.steps.any_beaten_before(step + 1)
        {
            return Ok(());
        }
        Err(Rejection::Unanswered(step, describe()))
    }

    /// S3. No instance for a literal that is never won has all its premises won and all its
    /// proponent's guards beaten.
    #[inline]
    fn s3_no_win_is_withheld(&self, instance: &FoundInstance, describe: Describe) -> Checked {
        if instance.head.label.won == NEVER && self.wins_before(instance, NEVER) {
            return Err(Rejection::Withheld(describe()));
        }
        Ok(())
    }

    /// S4. A literal that the opponent derives at step s has an instance whose premises it derives
    /// before s, and none of whose opponent's guards is ever won.
    fn s4_derived_literal_has_an_instance(&self, literal: LiteralId, scope: Scope) -> Checked {
        let step = scope.listing.label(literal).derived;
        if step != NEVER && !self.grounds[literal.index()].derived {
            return Err(Rejection::Underived(
                step,
                wording::literal(scope.program, literal),
            ));
        }
        Ok(())
    }

    /// S5a. A literal that a last pass derives at step s has an instance whose premises it derives
    /// before s, and none of whose seminormal guards is ever won.
    fn s5a_last_pass_has_instances(&self, literal: LiteralId, scope: Scope) -> Checked {
        let step = scope.listing.label(literal).last;
        if self.game.last_pass && step != NEVER && !self.grounds[literal.index()].in_last_pass {
            return Err(Rejection::Underived(
                step,
                wording::literal(scope.program, literal),
            ));
        }
        Ok(())
    }

    /// S5b. No instance for a literal that a last pass leaves out has all its premises in the pass
    /// and no seminormal guard won.
    #[inline]
    fn s5b_last_pass_is_closed(&self, instance: &FoundInstance, describe: Describe) -> Checked {
        if instance.head.label.last == NEVER && self.passes_before(instance, NEVER) {
            return Err(Rejection::NotFalse(describe()));
        }
        Ok(())
    }
}
