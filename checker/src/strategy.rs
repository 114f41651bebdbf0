//! The strategy check: both players' moves, against every instance that coverage finds.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Attack, Family, Guards, LiteralId, Meaning, Program};

use crate::budget::Budget;
use crate::listing::{Label, Listing, NEVER, quote};
use crate::rejection::{Checked, require};
use crate::residual::Residual;

/// The game that a semantics starts with.
#[derive(Clone, Copy, Debug)]
pub struct Game {
    pub proponent: Guards,
    pub opponent: Guards,
    /// Falsity is decided afterwards, with seminormal guards.
    pub last_pass: bool,
    /// A verdict depends on the whole program.
    pub whole: bool,
    /// Arguments are listed, and the strategy only rules out those that fall in every game.
    pub lists: bool,
}

impl Game {
    pub fn of(meaning: Meaning, theory: bool) -> Game {
        use {Attack::*, Guards::*};
        let (proponent, opponent) = match meaning {
            Meaning::Dialogue(Undercuts, Undercuts | StronglyUndercuts) | Meaning::Models(_) => {
                (Strong, Strong)
            }
            Meaning::WellFounded | Meaning::Assumptions | Meaning::Dialogue(Undercuts, _) => {
                (Strong, Seminormal)
            }
            Meaning::Dialogue(..) => (Seminormal, Seminormal),
            Meaning::Graded(proponent, opponent) => (proponent, opponent),
        };
        let lists = matches!(
            meaning,
            Meaning::Dialogue(Defeats | StronglyAttacks | StronglyUndercuts, _)
        );
        let global = matches!(
            meaning,
            Meaning::Assumptions | Meaning::Models(Family::Stable | Family::SemiStable)
        );
        let last_pass = matches!(meaning, Meaning::Dialogue(..)) && opponent == Strong;
        Game {
            proponent,
            opponent,
            last_pass,
            whole: lists || global || theory,
            lists,
        }
    }

    pub fn uses(self, guards: Guards) -> bool {
        self.proponent.max(self.opponent) >= guards
            || self.last_pass && guards == Guards::Seminormal
    }

    pub fn verdict(self, label: Label) -> Verdict {
        Verdict::of(
            label.won != NEVER,
            if self.last_pass {
                label.last == NEVER
            } else {
                label.beaten != NEVER
            },
        )
    }
}

/// A covered literal. With no id it is not listed, or stands for all those of a shape that are not.
#[derive(Clone, Copy, Default)]
pub struct Seen {
    pub literal: Option<LiteralId>,
    pub label: Label,
}

#[derive(Default)]
pub struct Instance {
    pub head: Seen,
    pub premises: Vec<Seen>,
    /// The literals under `not`.
    pub guards: Vec<Seen>,
    /// The complement of the head, and its `!L`, where they could have an argument.
    pub rivals: [Option<Seen>; 2],
}

impl Instance {
    pub fn start(&mut self, head: Seen) {
        self.head = head;
        self.premises.clear();
        self.guards.clear();
    }

    fn guards(&self, kind: Guards, holds: impl Fn(Label) -> bool) -> bool {
        let rivals = self.rivals[..kind as usize].iter().flatten();
        self.guards.iter().all(|guard| holds(guard.label))
            && rivals.copied().all(|guard| holds(guard.label))
    }

    fn premises(&self, holds: impl Fn(Label) -> bool) -> bool {
        self.premises.iter().all(|premise| holds(premise.label))
    }

    /// Its premises are won, and its guards beaten, before a step.
    fn wins_before(&self, step: u32, kind: Guards) -> bool {
        self.premises(|premise| premise.won < step)
            && self.guards(kind, |guard| guard.beaten < step)
    }

    /// Its premises are derived before a step, and no guard is ever won.
    fn derives_before(&self, step: u32, kind: Guards, derived: impl Fn(Label) -> u32) -> bool {
        self.premises(|premise| derived(premise) < step)
            && self.guards(kind, |guard| guard.won == NEVER)
    }

    /// A guard is won before a step, or a premise is beaten by then.
    fn is_answered_at(&self, step: u32, kind: Guards) -> bool {
        !self.guards(kind, |guard| guard.won >= step)
            || !self.premises(|premise| premise.beaten > step)
    }
}

pub struct Judge {
    game: Game,
    /// For each literal, whether an instance has been found that wins it, derives it, and derives it last.
    supported: Vec<[bool; 3]>,
    /// The instances that the strategy leaves open, if the semantics goes on.
    pub residual: Option<Residual>,
}

impl Judge {
    pub fn new(game: Game, listing: &Listing, residual: Option<Residual>) -> Judge {
        Judge {
            game,
            supported: vec![[false; 3]; listing.labels.len()],
            residual,
        }
    }

    /// No check reads the label of a literal that is not covered.
    pub fn excuse(&mut self, literal: LiteralId) {
        self.supported[literal.index()] = [true; 3];
    }

    pub fn check(
        &mut self,
        instance: &Instance,
        denial: bool,
        budget: &Budget,
        text: impl Fn() -> String,
    ) -> Checked {
        let (
            Game {
                proponent,
                opponent,
                last_pass,
                ..
            },
            head,
        ) = (self.game, instance.head.label);
        budget.spend(4 + instance.premises.len() + instance.guards.len())?;
        let wins = instance.wins_before(head.won, proponent);
        let last = last_pass
            && instance.derives_before(head.last, Guards::Seminormal, |premise| premise.last);
        // S2: a beaten literal has every instance answered.
        require!(
            head.beaten == NEVER || instance.is_answered_at(head.beaten, opponent),
            Unanswered(head.beaten, text())
        )?;
        // S3 and S5: what is never won, or is left out of the last pass, has no instance that would give it.
        require!(head.won != NEVER || !wins, Withheld(text()))?;
        require!(head.last != NEVER || !last, NotFalse(text()))?;
        if let Some(literal) = instance.head.literal {
            let [won, derived, derived_last] = &mut self.supported[literal.index()];
            *won |= wins;
            *derived = *derived
                || instance.derives_before(head.possible, opponent, |premise| premise.possible);
            *derived_last |= last;
        }
        match &mut self.residual {
            Some(residual) if !instance.is_answered_at(NEVER - 1, Guards::Strong) => {
                residual.add(instance, denial, budget)
            }
            _ => Ok(()),
        }
    }

    /// S1, S4 and S5: each step that gives a literal has found its instance.
    pub fn finish(&self, listing: &Listing, program: &Program) -> Checked {
        listing.members.iter().try_for_each(|&literal| {
            let (label, [won, derived, last]) = (
                listing.labels[literal.index()],
                self.supported[literal.index()],
            );
            let text = || quote(program.literal(literal));
            require!(won || label.won == NEVER, Unwon(label.won, text()))?;
            require!(
                derived || label.possible == NEVER,
                Underived(label.possible, text())
            )?;
            require!(
                last || label.last == NEVER || !self.game.last_pass,
                Underived(label.last, text())
            )
        })
    }
}
