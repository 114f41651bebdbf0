//! The search for models, and for the claims that decide queries about them.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column, Family, Program, Proof, Value};

use super::support::shrink;
use crate::error::Limit;
use crate::residual::{Residual, Set, column, members};
use crate::sat::{Encoding, Goal, Lit, Sat};

/// A cover of every admissible set can take exponentially many supports, and the proof does not need one.
const MOST_CASES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub value: Value,
    pub negated: bool,
}

#[derive(Clone)]
pub struct Model {
    pub held: Set,
    pub possible: Set,
}

impl Model {
    pub fn values(&self) -> Vec<Verdict> {
        (0..self.held.len() - 1)
            .map(|atom| Verdict::of(self.held[atom], !self.possible[atom]))
            .collect()
    }

    fn satisfies(&self, Question { value, negated }: Question) -> bool {
        match value {
            Value::Fixed(verdict) => verdict == Verdict::of(!negated, negated),
            Value::Open(atom) => {
                if negated {
                    !self.possible[atom as usize]
                } else {
                    self.held[atom as usize]
                }
            }
        }
    }

    fn assumed(&self) -> Set {
        let mut assumed: Set = self.possible.iter().map(|possible| !possible).collect();
        assumed[self.possible.len() - 1] = false;
        assumed
    }
}

pub struct Search<'a> {
    family: Family,
    residual: &'a Residual,
    /// The atoms whose being undefined `semi-stable` minds.
    compared: Vec<u32>,
    sat: Sat<'a>,
    /// The models that were found on the way. One often serves several queries.
    found: Vec<Model>,
}

impl<'a> Search<'a> {
    /// A search for whole models.
    pub fn new(family: Family, residual: &'a Residual, program: &Program, max_proof: u64) -> Self {
        Search::whole(family, residual, program, Some(max_proof))
    }

    fn whole(
        family: Family,
        residual: &'a Residual,
        program: &Program,
        max_proof: Option<u64>,
    ) -> Self {
        let encoding = match family {
            Family::Stable => Encoding::Stable,
            Family::SemiStable => Encoding::Ranged,
            _ => Encoding::Complete,
        };
        let compared = (0..residual.count())
            .filter(|&atom| program.is_compared(residual.literals[atom as usize]))
            .collect();
        Search {
            family,
            residual,
            compared,
            sat: Sat::new(residual, encoding, None, max_proof),
            found: Vec::new(),
        }
    }

    /// Where admissible sets decide the queries, the search is over what they depend on.
    pub fn for_queries(
        family: Family,
        residual: &'a Residual,
        program: &Program,
        questions: &[Question],
        max_proof: u64,
    ) -> Self {
        let mut search = Search::new(family, residual, program, max_proof);
        if !matches!(family, Family::Stable | Family::SemiStable) {
            let atoms = questions.iter().filter_map(|question| {
                if let Value::Open(atom) = question.value {
                    Some(atom)
                } else {
                    None
                }
            });
            search.sat = Sat::new(
                residual,
                Encoding::Admissible,
                Some(residual.cone(atoms)),
                Some(max_proof),
            );
        }
        search
    }

    /// A stable model that an earlier query found, or a new one.
    pub fn any_stable_model(&mut self) -> Result<Option<Column>, Limit> {
        let model = self.found.first().cloned().or_else(|| self.find(&[]));
        self.sat.check_limit()?;
        Ok(model.map(|model| column(&model.held)))
    }

    pub fn into_proof(self) -> Result<Proof, Limit> {
        self.sat.into_proof()
    }

    fn solve(&mut self, goal: &Goal, units: &[Lit]) -> Option<Model> {
        self.sat
            .solve(goal, units)
            .map(|[held, possible]| Model { held, possible })
    }

    /// Looks for a model. If there is none, the goal is one that the checker will ask for.
    fn find_or_refute(&mut self, units: &[Lit], clauses: &[Vec<Lit>]) -> Option<Model> {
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

    fn find(&mut self, units: &[Lit]) -> Option<Model> {
        let goal = self.sat.goal();
        let model = self.solve(&goal, units);
        self.sat.abandon(goal);
        model
    }

    fn truths(&self, model: &Model, value: bool) -> Vec<Lit> {
        members(&model.held, value)
            .map(|atom| self.sat.is_true(atom))
            .collect()
    }

    /// "Is defined", for the compared atoms that a model defines, and for the others.
    fn range(&self, model: &Model) -> [Vec<Lit>; 2] {
        let is_defined = |atom: u32| model.held[atom as usize] || !model.possible[atom as usize];
        [true, false].map(|defined| {
            self.compared
                .iter()
                .filter(|&&a| is_defined(a) == defined)
                .map(|&a| !self.sat.is_undefined(a))
                .collect()
        })
    }

    /// The units and the clause that ask for a better model.
    fn better(&self, model: &Model) -> Option<[Vec<Lit>; 2]> {
        match self.family {
            Family::SemiStable => Some(self.range(model)),
            Family::Preferred | Family::Disputation => {
                Some([true, false].map(|value| self.truths(model, value)))
            }
            _ => None,
        }
    }

    /// Improves a model until none is better. The last goal is left refuted.
    fn best(&mut self, mut model: Model) -> Model {
        while let Some([units, clause]) = self.better(&model) {
            // Left to itself the solver would keep its last model, and improve on it by one atom at a time.
            self.sat.prefer(&clause);
            let better = self.find_or_refute(&units, std::slice::from_ref(&clause));
            self.sat.drop_preference(&clause);
            let Some(better) = better else { break };
            model = better;
        }
        model
    }

    /// Rules out the models that have strictly more undefined.
    fn dominate(&mut self, goal: &mut Goal, model: &Model) {
        let [defined, open] = self.range(model);
        let no_more = self.sat.auxiliary(goal);
        self.sat.add(goal, &[&[no_more], &open[..]].concat());
        for defined in defined {
            self.sat.add(goal, &[!no_more, defined]);
        }
    }

    /// Up to `limit` models, and whether they are all.
    pub fn models(&mut self, limit: Option<usize>) -> (Vec<Model>, bool) {
        let grounded = Model {
            held: self.residual.set([]),
            possible: self.residual.set(0..self.residual.count()),
        };
        if self.family == Family::Grounded {
            return (vec![grounded], true);
        }
        let mut goal = self.sat.goal();
        let mut models = Vec::new();
        loop {
            let is_full = limit == Some(models.len());
            // With enough models in hand, it is worth only a little to learn that there is no other.
            let found = match self.family {
                _ if is_full => self.sat.solve_briefly(&goal),
                Family::Complete if models.is_empty() => {
                    Some(Some([grounded.held.clone(), grounded.possible.clone()]))
                }
                _ => Some(self.sat.solve(&goal, &[])),
            };
            let model = match found {
                Some(None) => break,
                Some(Some([held, possible])) if !is_full => self.best(Model { held, possible }),
                _ => return (models, false),
            };
            let fewer = self.truths(&model, true).into_iter().map(|held| !held);
            let more = self.truths(&model, false);
            let other: Vec<Lit> = match self.family {
                Family::Stable => fewer.collect(),
                Family::Preferred | Family::Disputation => more,
                _ => fewer.chain(more).collect(),
            };
            self.sat.add(&mut goal, &other);
            if self.family == Family::SemiStable {
                self.dominate(&mut goal, &model);
            }
            models.push(model);
        }
        self.sat.refute(goal);
        (models, true)
    }

    /// What is true in a whole model of the family that bears out a claim.
    pub fn witness(
        family: Family,
        residual: &'a Residual,
        program: &Program,
        claim: &Claim,
    ) -> Set {
        let atoms = |column: &Column| column.to_vec().expect("the prover wrote it");
        let assumed = match (claim, family) {
            (Claim::Model(held), _) => return residual.set(atoms(held)),
            (Claim::Support(assumed), _) => atoms(assumed),
            (_, Family::Grounded | Family::Complete) => return residual.set([]),
            _ => Vec::new(),
        };
        let mut search = Search::whole(family, residual, program, None);
        let units: Vec<Lit> = assumed
            .iter()
            .map(|&atom| !search.sat.is_possible(atom))
            .collect();
        // To leave the rest undefined is the quickest way to a complete model.
        let open: Vec<Lit> = (0..residual.count())
            .map(|atom| search.sat.is_possible(atom))
            .collect();
        search.sat.prefer(if family == Family::Complete {
            &open
        } else {
            &[]
        });
        let model = search
            .find(&units)
            .expect("an admissible set lies in a complete model");
        search.best(model).held
    }

    pub fn decide(&mut self, question: Question, credulous: bool) -> (Claim, Verdict) {
        let (found, absent) = if credulous {
            (Verdict::Yes, Verdict::No)
        } else {
            (Verdict::No, Verdict::Yes)
        };
        let grounded = matches!(question.value, Value::Fixed(verdict) if verdict == Verdict::of(!question.negated, question.negated));
        let by_grounded =
            self.family == Family::Grounded || self.family == Family::Complete && !credulous;
        let claim = match (self.family, question.value) {
            (Family::Stable, _) => return self.stable(question, credulous, grounded),
            (_, Value::Open(atom)) if !by_grounded => {
                let holds = self.holds(atom, question.negated);
                match (self.family, credulous) {
                    (Family::SemiStable, _) => self.semi_stable(
                        question,
                        credulous,
                        if credulous { holds } else { !holds },
                    ),
                    (_, true) => self.credulous(atom, question.negated),
                    (_, false) => self.skeptical(atom, question.negated),
                }
            }
            _ => {
                return (
                    Claim::Decided,
                    if grounded { Verdict::Yes } else { Verdict::No },
                );
            }
        };
        let verdict = if matches!(claim, Claim::Refuted(_)) {
            absent
        } else {
            found
        };
        (claim, verdict)
    }

    fn holds(&self, atom: u32, negated: bool) -> Lit {
        if negated {
            !self.sat.is_possible(atom)
        } else {
            self.sat.is_true(atom)
        }
    }

    fn stable(&mut self, question: Question, credulous: bool, grounded: bool) -> (Claim, Verdict) {
        let sought = match question.value {
            Value::Open(atom) => Some(vec![if credulous {
                self.holds(atom, question.negated)
            } else {
                !self.holds(atom, question.negated)
            }]),
            Value::Fixed(_) => (grounded == credulous).then(Vec::new),
        };
        let known = self
            .found
            .iter()
            .find(|model| model.satisfies(question) == credulous)
            .cloned();
        if let Some(model) = known.or_else(|| self.find_or_refute(sought.as_ref()?, &[])) {
            let claim = Claim::Model(column(&model.held));
            self.found.push(model);
            return (claim, if credulous { Verdict::Yes } else { Verdict::No });
        }
        if credulous {
            return (Claim::Refuted(Vec::new()), Verdict::No);
        }
        let refutation = sought.map(|_| self.sat.withdraw());
        let Some(model) = self
            .found
            .first()
            .cloned()
            .or_else(|| self.find_or_refute(&[], &[]))
        else {
            return (Claim::Refuted(Vec::new()), Verdict::Vacuous);
        };
        for refutation in refutation {
            self.sat.reinstate(refutation);
        }
        let claim = Claim::Refuted(vec![column(&model.held)]);
        self.found.push(model);
        (claim, Verdict::Yes)
    }

    fn credulous(&mut self, atom: u32, negated: bool) -> Claim {
        match self.find_or_refute(&[self.holds(atom, negated)], &[]) {
            Some(model) => Claim::Support(column(&shrink(
                self.residual,
                &model.assumed(),
                atom,
                negated,
            ))),
            None => Claim::Refuted(Vec::new()),
        }
    }

    /// The opponent finds a set that lacks the query and attacks every support so far. The proponent extends it to one
    /// with the query. Whoever cannot move has lost.
    fn skeptical(&mut self, atom: u32, negated: bool) -> Claim {
        let holds = self.holds(atom, negated);
        let mut goal = self.sat.goal();
        let mut supports = Vec::new();
        // An admissible attack on the query ends it at once, and is often far easier to find than a support.
        let opposite = self.holds(atom, !negated);
        let attack = self
            .find(&[opposite])
            .map(|model| shrink(self.residual, &model.assumed(), atom, !negated));
        let mut position = attack.unwrap_or_else(|| self.residual.set([]));
        loop {
            let units: Vec<Lit> = members(&position, true)
                .map(|atom| !self.sat.is_possible(atom))
                .chain([holds])
                .collect();
            let Some(answer) = self.find_or_refute(&units, &[]) else {
                self.sat.abandon(goal);
                return Claim::Support(column(&position));
            };
            let support = shrink(self.residual, &answer.assumed(), atom, negated);
            let attacked: Vec<Lit> = members(&support, true)
                .map(|atom| self.sat.is_true(atom))
                .collect();
            self.sat.add(&mut goal, &attacked);
            supports.push(column(&support));
            // Under `disputation` the reader wants the cases, so a few are sought even where the query already holds.
            let wants_more = self.family == Family::Disputation && supports.len() < MOST_CASES;
            let uncovered = wants_more
                .then(|| self.sat.solve_briefly(&goal))
                .flatten()
                .flatten();
            let Some(model) = uncovered
                .map(|[held, possible]| Model { held, possible })
                .or_else(|| self.solve(&goal, &[!holds]))
            else {
                self.sat.refute(goal);
                return Claim::Refuted(supports);
            };
            position = model.assumed();
        }
    }

    fn semi_stable(&mut self, question: Question, credulous: bool, sought: Lit) -> Claim {
        let mut goal = self.sat.goal();
        let mut models = Vec::new();
        while let Some(model) = self.solve(&goal, &[sought]) {
            let model = self.best(model);
            if model.satisfies(question) == credulous {
                self.sat.abandon(goal);
                return Claim::Model(column(&model.held));
            }
            self.sat.withdraw();
            self.dominate(&mut goal, &model);
            models.push(column(&model.held));
        }
        self.sat.refute(goal);
        Claim::Refuted(models)
    }
}
