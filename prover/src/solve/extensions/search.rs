//! The search for models, and for the claims that decide queries about them, whatever the
//! semantics.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column, Family, Program, Proof, Rest};

use super::finder::Finder;
use super::model::{Model, Question};
use super::objective::Objective;
use super::semantics::Semantics;
use super::table;
use crate::error::Limit;
use crate::progress::Progress;
use crate::residual::{Residual, Set, column};
use crate::sat::{Encoding, Lit, Sat};

pub struct Search<'a> {
    semantics: &'static dyn Semantics,
    finder: Finder<'a>,
}

impl<'a> Search<'a> {
    /// A search for whole models.
    pub fn new(
        family: Family,
        residual: &'a Residual,
        program: &Program,
        max_proof: u64,
        progress: &Progress,
    ) -> Self {
        let semantics = table::semantics(family);
        let sat = Sat::new(
            residual,
            semantics.encoding(),
            None,
            Some(max_proof),
            progress,
        );
        Search {
            semantics,
            finder: Finder::new(residual, program, sat),
        }
    }

    /// Where admissible sets decide the queries, the search is over what they depend on.
    pub fn for_queries(
        family: Family,
        residual: &'a Residual,
        program: &Program,
        questions: &[Question],
        max_proof: u64,
        progress: &Progress,
    ) -> Self {
        let mut search = Search::new(family, residual, program, max_proof, progress);
        if search.semantics.is_decided_by_admissible_sets() {
            let atoms = questions
                .iter()
                .filter_map(|question| Some(question.open()?.atom));
            let cone = residual.cone(atoms);
            search.finder.sat = Sat::new(
                residual,
                Encoding::Admissible,
                Some(cone),
                Some(max_proof),
                progress,
            );
        }
        search
    }

    /// An optimal stable model. From now on the search finds no other kind.
    pub fn optimise(&mut self, objective: &Objective, progress: &Progress) -> Option<Set> {
        let report = |model: &Set| progress.improve(objective.cost(model));
        let best = self.finder.sat.minimise(&objective.sums(), &report)?;
        self.finder
            .found
            .push(Model::from([best.clone(), best.clone()]));
        Some(best)
    }

    pub fn decide(&mut self, question: Question, credulous: bool) -> (Claim, Verdict) {
        self.semantics.decide(&mut self.finder, question, credulous)
    }

    /// Up to `limit` models, and whether they are all.
    pub fn models(&mut self, limit: Option<usize>) -> (Vec<Model>, bool) {
        self.semantics.models(&mut self.finder, limit)
    }

    /// A stable model that an earlier query found, or a new one.
    pub fn any_stable_model(&mut self) -> Result<Option<Column>, Limit> {
        let known = self.finder.found.first().cloned();
        let model = known.or_else(|| self.finder.find(&[]));
        self.finder.sat.check_limit()?;
        Ok(model.map(|model| column(&model.held)))
    }

    /// The evidence for what `models` has found.
    pub fn into_list(mut self, models: &[Model], exhaustive: bool) -> Result<Rest, Limit> {
        let mut models = Vec::from_iter(models.iter().map(|model| column(&model.held)));
        Ok(match self.finder.supports.take() {
            Some(supports) => Rest::Ideal {
                extension: models.swap_remove(0),
                supports,
                proof: self.into_proof()?,
            },
            None => Rest::Models {
                models,
                exhaustive,
                proof: self.into_proof()?,
            },
        })
    }

    pub fn into_proof(self) -> Result<Proof, Limit> {
        self.finder.sat.into_proof()
    }

    /// What is true in a whole model of the family that bears out a claim.
    pub fn witness(
        family: Family,
        residual: &'a Residual,
        program: &Program,
        claim: &Claim,
        progress: &Progress,
    ) -> Set {
        let semantics = table::semantics(family);
        let atoms = |column: &Column| column.to_vec().expect("the prover wrote it");
        let assumed = match claim {
            Claim::Model(held) => return residual.set(atoms(held)),
            Claim::Support(assumed) => atoms(assumed),
            _ if semantics.includes_grounded() => return residual.set([]),
            _ => Vec::new(),
        };
        let sat = Sat::new(residual, semantics.encoding(), None, None, progress);
        let mut finder = Finder::new(residual, program, sat);
        if semantics.includes_grounded() {
            // To leave the rest undefined is then the quickest way to a model.
            let open: Vec<Lit> = (0..residual.count())
                .map(|atom| finder.sat.is_possible(atom))
                .collect();
            finder.sat.prefer(&open);
        }
        let units: Vec<Lit> = assumed
            .iter()
            .map(|&atom| !finder.sat.is_possible(atom))
            .collect();
        let model = finder
            .find(&units)
            .expect("an admissible set lies in a complete model");
        semantics.extend(&mut finder, model).held
    }
}
