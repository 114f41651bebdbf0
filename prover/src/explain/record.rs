//! What the checker found, and one model or case laid over it.

use std::collections::HashMap;

use disputa_cert_format::internal::{
    BodyLiteral, Guards, Kind, LiteralId, Meaning, PredicateId, Program, Role, TermId,
};
use disputa_cert_format::{Report, Verdict};
use disputa_check::internal::{AtomId, Game, Label, Listing, NEVER, Sequel, Verified};

use super::indexes::Indexes;
use super::spelling;
use crate::residual::{Bound, Instance, Residual, Set, Weighted};
use crate::solve::catalogue::Thrust;

/// The steps of a model come after all those of the strategy.
pub const AFTER_STRATEGY: u32 = 1 << 31;

pub struct Record {
    pub report: Report,
    pub game: Game,
    pub listing: Listing,
    pub residual: Residual,
    verdicts: Vec<Verdict>,
    /// The labels of the open literals in the model or case in hand.
    overlay: HashMap<LiteralId, Label>,
    /// Under `o-semantics`, what is false because it is assumed to be.
    pub assumed: Set,
    pub indexes: Indexes,
}

/// A literal whose derivation attacks an instance.
#[derive(Clone, Copy)]
pub struct Guard {
    pub literal: LiteralId,
    pub thrust: Thrust,
    /// The assumption or the conclusion that it attacks.
    pub target: LiteralId,
}

impl Record {
    pub fn new(verified: Verified) -> Record {
        let Verified {
            report,
            game,
            listing,
            residual: checked,
            verdicts,
            assumed,
            budget,
        } = verified;
        // An explanation has bounds of its own.
        budget.lift();
        let mut residual = Residual::over(checked.literals.to_vec(), &report.program);
        let numbers = |atoms: &[AtomId]| atoms.iter().map(|atom| atom.0).collect();
        let instances = checked.instance_ids().map(|id| checked.instance(id));
        let instances = instances.map(|instance| Instance {
            head: instance.head.0,
            premises: numbers(instance.premises),
            guards: numbers(instance.guards),
            is_choice: instance.is_choice,
        });
        for bound in &*checked.bounds {
            let parts = bound.parts.iter().map(|part| Weighted {
                atom: part.atom.0,
                negated: part.negated,
                weight: u64::try_from(part.weight).expect("a weight has 64 bits"),
            });
            residual.bounds.push(Bound {
                atom: bound.atom.0,
                need: bound.need,
                parts: parts.collect(),
            });
        }
        residual.set_instances(instances.collect());
        let assumed = residual.set(assumed.iter().map(|atom| atom.0));
        Record {
            report,
            game,
            listing,
            residual,
            verdicts: verdicts.into_vec(),
            overlay: HashMap::new(),
            assumed,
            indexes: Indexes::default(),
        }
    }

    pub fn program(&self) -> &Program {
        &self.report.program
    }

    pub fn meaning(&self) -> Meaning {
        self.report.statement.settings.semantics.meaning()
    }

    pub fn predicate(&self, literal: LiteralId) -> PredicateId {
        self.program().literals.predicate(literal)
    }

    pub fn text(&self, literal: LiteralId) -> String {
        // `!L` is derived by a denial, and that is what the reader sees.
        if self.is_denied(literal) {
            "#false".into()
        } else {
            spelling::literal(literal, self.program())
        }
    }

    /// What it is to an aggregate, a condition or `not not`.
    pub fn role(&self, literal: LiteralId) -> Option<Role> {
        spelling::role(literal, self.program())
    }

    /// It is some `!L`.
    pub fn is_denied(&self, literal: LiteralId) -> bool {
        matches!(
            self.program().predicate(self.predicate(literal)).kind,
            Kind::DeniedPositive | Kind::DeniedNegative
        )
    }

    pub fn is_member(&self, literal: LiteralId) -> bool {
        self.listing
            .is_member
            .get(literal.index())
            .is_some_and(|&is_member| is_member)
    }

    /// The game is played with listed arguments.
    pub fn lists_arguments(&self) -> bool {
        self.game.sequel == Sequel::Arguments
    }

    /// Whether one pattern covers all the literals with these arguments, where `None` is any term.
    pub fn covers(
        &self,
        predicate: PredicateId,
        argument: impl Fn(usize) -> Option<TermId>,
    ) -> bool {
        let covered = self.listing.covers(predicate, argument);
        covered.expect("the budget was lifted")
    }

    pub fn is_covered(&self, literal: LiteralId) -> bool {
        self.covers(self.predicate(literal), |at| {
            Some(self.program().literals.arguments(literal)[at])
        })
    }

    pub fn is_assumed(&self, literal: LiteralId) -> bool {
        self.residual
            .atom(literal)
            .is_some_and(|atom| self.assumed[atom as usize])
    }

    pub fn is_overlaid(&self, literal: LiteralId) -> bool {
        self.overlay.contains_key(&literal)
    }

    pub fn label(&self, literal: LiteralId) -> Label {
        let own = self
            .overlay
            .get(&literal)
            .or(self.listing.labels.get(literal.index()));
        own.copied()
            .unwrap_or_else(|| self.listing.unlisted(self.predicate(literal)))
    }

    pub fn verdict(&self, literal: LiteralId) -> Verdict {
        match self.overlay.get(&literal) {
            Some(label) => Verdict::of(label.won != NEVER, label.beaten != NEVER),
            None => self
                .verdicts
                .get(literal.index())
                .copied()
                .unwrap_or(Verdict::False),
        }
    }

    pub fn is_false(&self, literal: LiteralId) -> bool {
        self.verdict(literal).swapped().is_true()
    }

    /// Lays a model over the strategy. What is true in it follows from what is false in it.
    pub fn suppose(&mut self, is_false: &Set) {
        let label = |won, beaten| Label {
            won,
            beaten,
            derived: 0,
            last: 0,
        };
        let Residual { literals, .. } = &self.residual;
        self.overlay = literals
            .iter()
            .zip(is_false)
            .map(|(&literal, &is_false)| {
                (
                    literal,
                    label(NEVER, if is_false { AFTER_STRATEGY } else { NEVER }),
                )
            })
            .collect();
        let standing: Set = is_false.iter().map(|is_false| !is_false).collect();
        let derived = self.residual.consequences(&standing);
        for (atom, step) in derived.into_iter().zip(AFTER_STRATEGY + 1..) {
            if let Some(&literal) = literals.get(atom as usize) {
                self.overlay.insert(literal, label(step, NEVER));
            }
        }
    }

    pub fn suppose_nothing(&mut self) {
        self.overlay.clear();
    }

    /// The guards by which something is false.
    pub fn falsity(&self) -> Guards {
        if self.game.last_pass {
            Guards::Seminormal
        } else {
            self.game.opponent
        }
    }

    /// The guards of an instance, but for the rivals that nothing could derive.
    pub fn guards(&self, head: LiteralId, body: &[BodyLiteral], kind: Guards) -> Vec<Guard> {
        let assumed = body.iter().filter(|part| part.negated);
        let undercuts = assumed.map(|part| Guard {
            literal: part.literal,
            thrust: Thrust::Undercut,
            target: part.literal,
        });
        let program = self.program();
        let id = self.predicate(head);
        let predicate = program.predicate(id);
        let hidden = [Kind::DeniedPositive, Kind::DeniedNegative].get(predicate.kind as usize);
        let denied = if id == Program::FALSE {
            Some(id)
        } else {
            hidden.and_then(|&kind| program.find_predicate(predicate.name, predicate.arity, kind))
        };
        let rivals = [
            (program.complement(id), Thrust::Rebuttal),
            (denied, Thrust::Denial),
        ];
        let rival = |&(rival, thrust): &(Option<PredicateId>, Thrust)| {
            Some(Guard {
                literal: program
                    .literals
                    .find(rival?, program.literals.arguments(head))?,
                thrust,
                target: head,
            })
        };
        undercuts
            .chain(rivals[..kind as usize].iter().filter_map(rival))
            .collect()
    }
}
