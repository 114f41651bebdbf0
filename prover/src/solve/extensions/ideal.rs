//! `ideal`: the greatest admissible set that no admissible set attacks.
//!
//! A candidate is found among the arguments that are spared so far. If some admissible set attacks it,
//! all that this set attacks is ruled out, and the search goes on.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column};

use super::admissible::support;
use super::finder::Finder;
use super::model::{Model, Question};
use super::semantics::{Semantics, by_grounded};
use crate::residual::{Set, column, members};
use crate::sat::Lit;

pub struct Ideal;

/// The admissible sets that have attacked a candidate.
struct Attacks {
    supports: Vec<Column>,
    /// What any of them attacks.
    struck: Set,
}

impl Attacks {
    fn new(finder: &Finder) -> Attacks {
        Attacks {
            supports: Vec::new(),
            struck: finder.residual.set([]),
        }
    }

    /// That nothing which is struck is true.
    fn spared(&self, finder: &Finder) -> Vec<Lit> {
        let struck = members(&self.struck, true);
        struck.map(|atom| !finder.sat.is_true(atom)).collect()
    }

    /// Adds a set that has one of a candidate's attackers, and says whether there is one. If there is
    /// none, that goal is left refuted.
    fn strike(&mut self, attackers: &Set, finder: &mut Finder) -> bool {
        let some = Vec::from_iter(members(attackers, true).map(|atom| finder.sat.is_true(atom)));
        let Some(attack) = find_large(finder, &[], some) else {
            return false;
        };
        let assumed = attack.assumed();
        members(&assumed, true).for_each(|atom| self.struck[atom as usize] = true);
        self.supports.push(column(&assumed));
        true
    }
}

/// A model with one of some literals, and if it comes easily, with many.
fn find_large(finder: &mut Finder, units: &[Lit], some: Vec<Lit>) -> Option<Model> {
    finder.sat.prefer(&some);
    let model = finder.find_or_refute(units, std::slice::from_ref(&some));
    finder.sat.drop_preference(&some);
    model
}

impl Semantics for Ideal {
    fn decide(&self, finder: &mut Finder, question: Question, _: bool) -> (Claim, Verdict) {
        let Some(open) = question.open() else {
            return by_grounded(question);
        };
        let mut attacks = Attacks::new(finder);
        loop {
            let (spared, holds) = (attacks.spared(finder), vec![finder.holds(open)]);
            let Some(candidate) = finder.find_or_refute(&spared, &[holds]) else {
                return (Claim::Refuted(attacks.supports), Verdict::No);
            };
            let attackers = support(finder, &candidate, open);
            if !attacks.strike(&attackers, finder) {
                return (Claim::Support(column(&attackers)), Verdict::Yes);
            }
        }
    }

    fn is_decided_by_admissible_sets(&self) -> bool {
        true
    }

    fn models(&self, finder: &mut Finder, _: Option<usize>) -> (Vec<Model>, bool) {
        let (mut ideal, mut attacks) = (Model::grounded(finder.residual), Attacks::new(finder));
        attacks.strike(&ideal.assumed(), finder);
        loop {
            let units = [attacks.spared(finder), finder.truths(&ideal, true)].concat();
            let Some(larger) = find_large(finder, &units, finder.truths(&ideal, false)) else {
                finder.supports = Some(attacks.supports);
                return (vec![ideal], true);
            };
            if !attacks.strike(&larger.assumed(), finder) {
                // Only the largest set need be shown to be unattacked.
                let latest = finder.sat.withdraw();
                finder.sat.withdraw();
                finder.sat.reinstate(latest);
                ideal = larger;
            }
        }
    }

    fn extend(&self, finder: &mut Finder, _: Model) -> Model {
        self.models(finder, None).0.swap_remove(0)
    }
}
