//! The evidence, written predicate by predicate.

use disputa_cert_format::internal::{Evidence, Rest};

use super::coverage::CoverageWriter;
use super::strategy::StrategyWriter;
use super::table::TableWriter;
use crate::solve::Position;

/// `rest` is what the semantics adds to the grounding and the strategy.
pub fn evidence(position: &Position, rest: Rest) -> Evidence {
    let program = position.program;
    let mut table = TableWriter::new(&program.terms);
    let mut coverage = CoverageWriter::new(program, &position.ground.calls);
    let mut strategy = StrategyWriter::new(position.game.last_pass);
    for predicate in program.predicate_ids() {
        let listed = position.listing.of(predicate);
        let is_denial = position.ground.rivals[predicate.index()].denial;
        if listed.len() == 0 && !coverage.is_called(predicate) && !is_denial {
            continue;
        }
        coverage.add_predicate(predicate, listed.clone(), &mut table);
        strategy.add_floor(position.strategy.floor_of(predicate));
        for literal in listed {
            strategy.add_steps(position.strategy.steps(literal, program));
        }
    }
    Evidence {
        terms: table.finish(),
        coverage: coverage.finish(),
        strategy: strategy.finish(),
        rest,
        extended: program.is_extended,
        dataset: None,
    }
}
