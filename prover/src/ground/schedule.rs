//! What the grounder knows of each predicate beforehand, and the stage that it has come to.

use disputa_cert_format::internal::{PredicateId, Program};

use super::game::Game;
use super::graph::Lists;
use super::rivals::Rivals;
use super::scope::{Keep, Scope};
use super::strata::Strata;
use super::supply::{Reach, Supply};

pub struct Schedule<'a> {
    supply: &'a dyn Supply,
    scope: Scope,
    strata: Strata,
    rivals: Vec<Rivals>,
    rules_for: Lists,
    ground_rules_for: Lists,
    is_hidden: Vec<bool>,
    is_supplied: Vec<bool>,
    /// In a whole model, the stage in hand.
    stage: u32,
}

impl<'a> Schedule<'a> {
    /// It adds the predicates `!p` to the program.
    pub fn new(
        program: &mut Program,
        game: Game,
        (scope, supply): (Scope, &'a dyn Supply),
    ) -> Self {
        let rivals = Rivals::find(program, game);
        let predicates = program.predicates.len();
        let heads = program.rules.iter().map(|rule| rule.head.predicate.0);
        let ground_heads = program
            .ground_rules
            .iter()
            .map(|rule| program.literals.predicate(rule.head).0);
        Schedule {
            scope,
            strata: Strata::new(program, &rivals, scope.keep != Keep::Everything),
            rivals,
            rules_for: Lists::positions(predicates, heads),
            ground_rules_for: Lists::positions(predicates, ground_heads),
            is_hidden: program
                .predicates
                .iter()
                .map(|own| own.hidden.is_some())
                .collect(),
            is_supplied: program
                .predicate_ids()
                .map(|id| supply.reach(id).is_some())
                .collect(),
            supply,
            stage: 0,
        }
    }

    pub fn finish(self) -> (Strata, Vec<Rivals>) {
        (self.strata, self.rivals)
    }

    #[inline]
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    pub fn supply(&self) -> &'a dyn Supply {
        self.supply
    }

    /// How its facts are fetched, if they are.
    #[inline]
    pub fn reach(&self, predicate: PredicateId) -> Option<Reach<'a>> {
        self.is_supplied[predicate.index()]
            .then(|| self.supply.reach(predicate))
            .flatten()
    }

    pub fn has_supply(&self) -> bool {
        self.is_supplied.contains(&true)
    }

    pub fn strata(&self) -> &Strata {
        &self.strata
    }

    pub fn all_rivals(&self) -> &[Rivals] {
        &self.rivals
    }

    /// The predicates of each stage.
    pub fn stages(&self) -> Lists {
        Lists::positions(self.strata.stage.len(), self.strata.stage.iter().copied())
    }

    pub fn enter(&mut self, stage: u32) {
        self.stage = stage;
    }

    #[inline]
    pub fn stage_of(&self, predicate: PredicateId) -> u32 {
        self.strata.stage[predicate.index()]
    }

    #[inline]
    pub fn is_settled(&self, predicate: PredicateId) -> bool {
        self.strata.is_settled(predicate)
    }

    pub fn depend_on_each_other(&self, one: PredicateId, other: PredicateId) -> bool {
        self.strata.component[one.index()] == self.strata.component[other.index()]
    }

    #[inline]
    pub fn rivals(&self, predicate: PredicateId) -> Rivals {
        self.rivals[predicate.index()]
    }

    #[inline]
    pub fn rules_for(&self, predicate: PredicateId) -> &[u32] {
        self.rules_for.of(predicate.0)
    }

    #[inline]
    pub fn ground_rules_for(&self, predicate: PredicateId) -> &[u32] {
        self.ground_rules_for.of(predicate.0)
    }

    /// Whether a predicate may yet get more literals. A hidden one gets them as they are asked for.
    pub fn can_grow(&self, predicate: PredicateId) -> bool {
        let has_rules = self.is_supplied[predicate.index()]
            || !self.rules_for(predicate).is_empty()
            || !self.ground_rules_for(predicate).is_empty();
        self.is_hidden[predicate.index()]
            || has_rules && (!self.scope.whole || self.stage_of(predicate) >= self.stage)
    }

    /// Whether a predicate may be ground a set at a time, as far as it alone goes.
    pub fn is_plain(&self, predicate: PredicateId) -> bool {
        !self.keeps(predicate)
            && !self.is_hidden[predicate.index()]
            && !self.is_supplied[predicate.index()]
    }

    /// Whether instances keep the literals of a predicate.
    #[inline]
    pub fn keeps(&self, predicate: PredicateId) -> bool {
        self.scope.keep != Keep::Unsettled || !self.is_settled(predicate)
    }
}
