//! The SAT solver in terms of models, which is all that a semantics needs of it.

use disputa_cert_format::internal::{Column, Program};

use super::model::{Model, OpenQuestion};
use crate::residual::{Residual, list};
use crate::sat::{Goal, Lit, Sat};

pub struct Finder<'a> {
    pub residual: &'a Residual,
    pub sat: Sat<'a>,
    /// The models that were found on the way. One often serves several queries.
    pub found: Vec<Model>,
    /// The atoms whose being undefined counts against a model.
    pub compared: Vec<u32>,
    /// The heads of the choices, in rising order.
    pub choices: Vec<u32>,
    /// The supports that a list rests on, if its semantics has such.
    pub supports: Option<Vec<Column>>,
}

impl<'a> Finder<'a> {
    pub fn new(residual: &'a Residual, program: &Program, sat: Sat<'a>) -> Self {
        let compared = (0..residual.count())
            .filter(|&atom| program.is_compared(residual.literals[atom as usize]))
            .collect();
        let choices = residual
            .instances
            .iter()
            .filter(|instance| instance.is_choice);
        let mut choices: Vec<u32> = choices.map(|instance| instance.head).collect();
        choices.dedup();
        Finder {
            residual,
            sat,
            found: Vec::new(),
            compared,
            choices,
            supports: None,
        }
    }

    pub fn solve(&mut self, goal: &Goal, units: &[Lit]) -> Option<Model> {
        self.sat.solve(goal, units).map(Model::from)
    }

    /// Looks for a model. If there is none, the goal is one that the checker will ask for.
    pub fn find_or_refute(&mut self, units: &[Lit], clauses: &[Vec<Lit>]) -> Option<Model> {
        let mut goal = self.sat.goal();
        for clause in clauses {
            self.sat.add(&mut goal, clause);
        }
        let model = self.solve(&goal, units);
        if model.is_some() {
            self.sat.abandon(goal)
        } else {
            self.sat.refute(goal)
        }
        model
    }

    /// Looks for a model, where the proof need not say that there is none.
    pub fn find(&mut self, units: &[Lit]) -> Option<Model> {
        let goal = self.sat.goal();
        let model = self.solve(&goal, units);
        self.sat.abandon(goal);
        model
    }

    /// Keeps a model that leaves nothing undefined, if there is one.
    pub fn look_for_stable_model(&mut self) {
        let is_defined = |&atom: &u32| !self.sat.is_undefined(atom);
        let units = Vec::from_iter(self.compared.iter().map(is_defined));
        let model = self.find(&units);
        self.found.extend(model);
    }

    /// "Is true", for each atom that is true in a model, or for each that is not.
    pub fn truths(&self, model: &Model, value: bool) -> Vec<Lit> {
        list(&model.held, value)
            .into_iter()
            .map(|atom| self.sat.is_true(atom))
            .collect()
    }

    pub fn holds(&self, question: OpenQuestion) -> Lit {
        if question.negated {
            !self.sat.is_possible(question.atom)
        } else {
            self.sat.is_true(question.atom)
        }
    }

    /// A credulous question seeks a model in which it holds, and a skeptical one a model in which
    /// it does not.
    pub fn sought(&self, question: OpenQuestion, credulous: bool) -> Lit {
        let holds = self.holds(question);
        if credulous { holds } else { !holds }
    }

    /// The clause that a model's true atoms are not exactly this one's.
    pub fn differs_from(&self, model: &Model) -> Vec<Lit> {
        let fewer = self.truths(model, true).into_iter().map(|held| !held);
        fewer.chain(self.truths(model, false)).collect()
    }
}
