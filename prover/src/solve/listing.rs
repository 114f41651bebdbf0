//! The literals that a certificate lists. Their order numbers the atoms of the residual program.

use disputa_cert_format::internal::{LiteralId, PredicateId, Program, narrow};

use crate::ground::{Game, Ground, Lists};

pub struct Listing {
    by_predicate: Lists,
    /// Those that are left to the sources.
    facts: Vec<LiteralId>,
}

impl Listing {
    pub fn new(program: &Program, ground: &Ground, game: Game) -> Listing {
        let literals = &program.literals;
        let (facts, derived) = ground.derived.split_at(ground.facts);
        // A fact with no rival is won at once, which is what the checker takes an unlisted fact to
        // be.
        let is_listed = |&fact: &LiteralId| {
            let predicate = literals.predicate(fact);
            ground.rivals[predicate.index()].any()
                && ground.calls.covers(predicate, literals.arguments(fact))
        };
        let (listed, facts): (Vec<_>, Vec<_>) = facts.iter().copied().partition(is_listed);
        // Arguments differ by their assumptions, even by those that nothing attacks, so these are
        // listed too. That changes no verdict, and as premises they could lead the checker to
        // aggregates that the grounding had no need of.
        let assumed = if game.lists && !program.has_hidden() {
            underived_guards(program, ground)
        } else {
            Vec::new()
        };
        let by_predicate = Lists::build(program.predicates.len(), |add| {
            for group in [&listed[..], derived, &assumed] {
                for &literal in group {
                    add(literals.predicate(literal).0, literal.0);
                }
            }
        });
        Listing {
            by_predicate,
            facts,
        }
    }

    pub fn of(&self, predicate: PredicateId) -> impl ExactSizeIterator<Item = LiteralId> + Clone {
        let listed = self.by_predicate.of(predicate.0);
        listed.iter().map(|&literal| LiteralId(literal))
    }

    /// In the checker's order.
    pub fn members(&self) -> Vec<LiteralId> {
        let predicates = (0..narrow(self.by_predicate.keys())).map(PredicateId);
        let listed = predicates.flat_map(|predicate| self.of(predicate));
        listed.chain(self.facts.iter().copied()).collect()
    }
}

fn underived_guards(program: &Program, ground: &Ground) -> Vec<LiteralId> {
    let mut is_derived = vec![false; program.literals.count()];
    for literal in &ground.derived {
        is_derived[literal.index()] = true;
    }
    let mut guards: Vec<LiteralId> = (0..ground.instances.count())
        .flat_map(|instance| ground.instances.body(instance))
        .map(|part| part.literal)
        .filter(|literal| !is_derived[literal.index()])
        .collect();
    guards.sort_unstable();
    guards.dedup();
    guards
}
