//! `o-semantics`: the well-founded model, with the assumptions that are sustainable and tenable.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Assumptions, Guards, Rest};

use super::assumptions::candidates::Candidates;
use super::assumptions::model::Assumed;
use super::assumptions::rounds::o4_untenable_sets_are_removed;
use super::assumptions::sustainable::Sustainable;
use super::assumptions::{format_1, maximal};
use super::interface::{Conclusion, OneModel, Position, Semantics, v1b_rest_is_of_the_wrong_kind};
use crate::refutation::goals::Goals;
use crate::refutation::variables::Encoding;
use crate::rejection::Checked;
use crate::strategy::game::{Game, Sequel};

pub struct OSemantics;

impl Semantics for OSemantics {
    fn game(&self) -> Game {
        Game {
            whole: true,
            sequel: Sequel::Sets,
            ..Game::between(Guards::Strong, Guards::Seminormal)
        }
    }

    fn conclude(&self, rest: &Rest, position: Position) -> Checked<Conclusion> {
        let is_contradictory = position
            .budget
            .scan(position.verdicts)?
            .any(|&verdict| verdict == Verdict::Both);
        let model = match (rest, is_contradictory) {
            (Rest::Nothing, true) => return Ok(Conclusion::Contradictory),
            (Rest::Rounds(evidence), false) => {
                let candidates = Candidates::read(evidence, position)?;
                o_model(
                    evidence,
                    &candidates,
                    maximal::o3a_no_consistent_set_is_left_out,
                )?
            }
            (Rest::Assumptions(evidence), false) => {
                let candidates = Candidates::read(evidence, position)?;
                let model = o_model(evidence, &candidates, format_1::family)?;
                format_1::o5_first_reading_agrees(&candidates, &model)?;
                model
            }
            _ => return Err(v1b_rest_is_of_the_wrong_kind()),
        };
        let verdicts = position.residual.atoms().map(|atom| model.verdict(atom));
        let assumed = position.budget.collect(model.assumed.inside())?;
        Ok(Conclusion::OneModel(OneModel {
            assumed,
            ..position.one_model(verdicts)?
        }))
    }
}

/// `family` gives all the sustainable sets, if the goals that it demands are refuted.
fn o_model(
    evidence: &Assumptions,
    candidates: &Candidates,
    family: fn(&Candidates, &mut Goals) -> Checked<Sustainable>,
) -> Checked<Assumed> {
    let position = candidates.position;
    let mut goals = Goals::new(position.residual, Encoding::Assuming)?;
    candidates.o1_other_atoms_are_not_sustainable(&evidence.refuters)?;
    candidates.o2a_each_lies_in_a_consistent_set()?;
    candidates.o2b_none_is_refuted(&mut goals)?;
    let family = family(candidates, &mut goals)?;
    goals.refute(&evidence.proof, position.program)?;
    o4_untenable_sets_are_removed(&family, position)
}
