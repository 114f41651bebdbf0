//! The evidence, written predicate by predicate.

use disputa_cert_format::internal::{Coverage, PredicateId, Strategy, TermTable};

use super::coverage::CoverageWriter;
use super::strategy::StrategyWriter;
use super::table::TableWriter;
use crate::ground::CallId;
use crate::solve::Position;

/// The predicates that the evidence speaks of.
pub fn predicates(position: &Position) -> Vec<PredicateId> {
    let ground = position.ground;
    let mut is_called = vec![false; position.program.predicates.len()];
    let patterns = ground.calls.patterns();
    for pattern in 0..patterns.count() {
        let call = ground.calls.get(CallId(patterns.tag(pattern)));
        is_called[call.predicate().index()] = true;
    }
    let is_given = |&own: &PredicateId| {
        position.listing.of(own).len() > 0
            || is_called[own.index()]
            || ground.rivals[own.index()].denial
    };
    position.program.predicate_ids().filter(is_given).collect()
}

pub fn coverage(position: &Position, predicates: &[PredicateId]) -> (TermTable, Coverage) {
    let mut table = TableWriter::new(&position.program.terms);
    let mut coverage = CoverageWriter::new(position.program, &position.ground.calls);
    for &predicate in predicates {
        coverage.add_predicate(predicate, position.listing.of(predicate), &mut table);
    }
    (table.finish(), coverage.finish())
}

pub fn strategy(position: &Position, predicates: &[PredicateId]) -> Strategy {
    let mut strategy = StrategyWriter::new(position.game.last_pass);
    for &predicate in predicates {
        strategy.add_floor(position.strategy.floor_of(predicate));
        for literal in position.listing.of(predicate) {
            strategy.add_steps(position.strategy.steps(literal, position.program));
        }
    }
    strategy.finish()
}
