//! The semantics with several models: what each claim needs, as sets to check and goals to refute.

use std::collections::HashSet;

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Column, Family, Program, Value};

use crate::refutation::{Lit, Refuter};
use crate::rejection::{Checked, Rejection, require};
use crate::residual::Set;

/// What is true, and what is true or undefined.
pub struct Model {
    held: Set,
    possible: Set,
}

impl Model {
    fn value(&self, atom: u32) -> Verdict {
        Verdict::of(self.held[atom as usize], !self.possible[atom as usize])
    }
}

pub struct Question {
    pub text: String,
    pub value: Value,
    pub negated: bool,
    pub credulous: bool,
}

impl Question {
    /// Whether it holds, where each atom has this value.
    fn holds(&self, value: impl Fn(u32) -> Verdict) -> bool {
        let found = match self.value {
            Value::Fixed(verdict) => verdict,
            Value::Open(atom) => value(atom),
        };
        found
            == if self.negated {
                Verdict::False
            } else {
                Verdict::True
            }
    }
}

pub struct Extensions<'a> {
    pub family: Family,
    pub refuter: Refuter<'a>,
    pub program: &'a Program,
}

impl Extensions<'_> {
    fn atoms(&self) -> std::ops::Range<u32> {
        0..self.refuter.residual.count()
    }

    /// R2: a complete model has T = ΓΓ(T) within Γ(T). A stable one has T = Γ(T), and violates no denial.
    pub fn model(&self, column: &Column) -> Checked<Model> {
        let Refuter {
            residual, budget, ..
        } = self.refuter;
        let held = residual.set(column, budget)?;
        let possible = residual.gamma(&held, budget)?;
        let again = if self.family == Family::Stable {
            possible.clone()
        } else {
            residual.gamma(&possible, budget)?
        };
        match (0..held.len())
            .find(|&atom| held[atom] != again[atom] || held[atom] && !possible[atom])
        {
            Some(atom) => Err(Rejection::NotAModel(residual.name(atom, self.program))),
            None => Ok(Model { held, possible }),
        }
    }

    /// R3: an admissible set derives none of its contraries, and attacks every set that derives one.
    fn support(&self, column: &Column) -> Checked<(Vec<u32>, Model)> {
        let Refuter {
            residual, budget, ..
        } = self.refuter;
        let assumed = residual.set(column, budget)?;
        let held = residual.gamma(&assumed.iter().map(|assumed| !assumed).collect(), budget)?;
        let possible = residual.gamma(&held, budget)?;
        match (0..held.len()).find(|&atom| assumed[atom] && (held[atom] || possible[atom])) {
            Some(atom) => Err(Rejection::NotAdmissible(residual.name(atom, self.program))),
            None => Ok((
                residual.atoms_with(&assumed, true).collect(),
                Model { held, possible },
            )),
        }
    }

    /// The variables "is undefined" of the atoms that `semi-stable` compares: those that a model defines, and the rest.
    fn range(&self, model: &Model) -> (Vec<Lit>, Vec<Lit>) {
        let (program, residual) = (self.program, self.refuter.residual);
        let compared = self
            .atoms()
            .filter(|&atom| program.is_compared(residual.literals[atom as usize]));
        let (open, defined): (Vec<u32>, Vec<u32>) =
            compared.partition(|&atom| model.value(atom) == Verdict::Undefined);
        [defined, open]
            .map(|atoms| {
                atoms
                    .into_iter()
                    .map(|atom| !self.refuter.is_undefined(atom))
                    .collect()
            })
            .into()
    }

    /// The clause "something else is true".
    fn beyond(&self, model: &Model) -> Vec<Lit> {
        self.refuter
            .residual
            .atoms_with(&model.held, false)
            .map(|atom| self.refuter.is_true(atom))
            .collect()
    }

    fn held(&self, model: &Model) -> Vec<Lit> {
        self.refuter
            .residual
            .atoms_with(&model.held, true)
            .map(|atom| self.refuter.is_true(atom))
            .collect()
    }

    /// A complete model is preferred, or semi-stable, if none is better.
    fn require_best(&mut self, model: &Model) -> Checked {
        let (what, (units, clause)) = match self.family {
            Family::SemiStable => (
                "a complete model has less undefined than a given one",
                self.range(model),
            ),
            Family::Preferred | Family::Disputation => (
                "a complete model extends a given one",
                (self.held(model), self.beyond(model)),
            ),
            _ => return Ok(()),
        };
        self.refuter.goal(what.into(), units, vec![clause])
    }

    /// The clauses "this model does not have strictly less undefined".
    fn undominated(&mut self, model: &Model) -> Checked<Vec<Vec<Lit>>> {
        let ((defined, open), no_more) = (self.range(model), self.refuter.fresh());
        self.refuter
            .budget
            .keep(32 * defined.len() + 4 * open.len())?;
        let first = [&[no_more], &open[..]].concat();
        Ok([first]
            .into_iter()
            .chain(defined.into_iter().map(|defined| vec![!no_more, defined]))
            .collect())
    }

    /// The listed models, as the value of each atom.
    pub fn check_models(
        &mut self,
        columns: &[Column],
        exhaustive: bool,
    ) -> Checked<Vec<Vec<Verdict>>> {
        let (mut seen, mut others) = (HashSet::new(), Vec::new());
        let models = columns
            .iter()
            .map(|column| self.model(column))
            .collect::<Checked<Vec<_>>>()?;
        for (number, model) in (1..).zip(&models) {
            require!(seen.insert(&model.held), RepeatedModel(number))?;
            self.require_best(model)?;
        }
        for model in models.iter().filter(|_| exhaustive) {
            self.refuter.budget.keep(4 * model.held.len())?;
            let fewer: Vec<Lit> = self.held(model).into_iter().map(|held| !held).collect();
            others.push(match self.family {
                Family::Stable => fewer,
                Family::Preferred | Family::Disputation => self.beyond(model),
                _ => [fewer, self.beyond(model)].concat(),
            });
            if self.family == Family::SemiStable {
                others.extend(self.undominated(model)?);
            }
        }
        if self.family == Family::Grounded {
            let sound = exhaustive && columns == [Column::default()];
            require!(sound, WrongClaim("the grounded model".into()))?;
        } else if exhaustive {
            self.refuter
                .goal("there is another model".into(), Vec::new(), others)?;
        }
        Ok(models
            .iter()
            .map(|model| self.atoms().map(|atom| model.value(atom)).collect())
            .collect())
    }

    /// The table of claims. A credulous query seeks a model where it holds, and a skeptical one a model where it fails.
    pub fn check_claim(&mut self, question: &Question, claim: &Claim) -> Checked<Verdict> {
        let Question {
            value,
            negated,
            credulous,
            ..
        } = *question;
        let (found, absent) = if credulous {
            (Verdict::Yes, Verdict::No)
        } else {
            (Verdict::No, Verdict::Yes)
        };
        let wrong = || Rejection::WrongClaim(question.text.clone());
        let what = format!(
            "{} {} in a model",
            question.text,
            if credulous { "holds" } else { "fails" }
        );
        let grounded = question.holds(|_| Verdict::Undefined);
        let least =
            self.family == Family::Grounded || self.family == Family::Complete && !credulous;
        let holds = match value {
            Value::Open(atom) if !least => Some(if negated {
                !self.refuter.is_possible(atom)
            } else {
                self.refuter.is_true(atom)
            }),
            _ => None,
        };
        let sought = Vec::from_iter(holds.map(|holds| if credulous { holds } else { !holds }));
        match (self.family, claim) {
            (Family::Stable, Claim::Refuted(models)) if models.is_empty() && !credulous => self
                .refuter
                .goal("there is a model".into(), Vec::new(), Vec::new())
                .map(|()| Verdict::Vacuous),
            (Family::Stable, Claim::Refuted(models)) if models.len() == usize::from(!credulous) => {
                models
                    .iter()
                    .try_for_each(|model| self.model(model).map(drop))?;
                let impossible = holds.is_none() && grounded != credulous;
                if impossible {
                    Ok(absent)
                } else {
                    self.refuter.goal(what, sought, Vec::new()).map(|()| absent)
                }
            }
            (family, Claim::Decided) if family != Family::Stable && holds.is_none() => {
                Ok(if grounded { Verdict::Yes } else { Verdict::No })
            }
            (family, _) if family != Family::Stable && holds.is_none() => Err(wrong()),
            (Family::Stable | Family::SemiStable, Claim::Model(column)) => {
                let model = self.model(column)?;
                require!(
                    question.holds(|atom| model.value(atom)) == credulous,
                    WrongClaim(question.text.clone())
                )?;
                self.require_best(&model).map(|()| found)
            }
            (Family::SemiStable, Claim::Refuted(models)) => {
                let mut clauses = Vec::new();
                for column in models {
                    clauses.extend(self.undominated(&self.model(column)?)?);
                }
                self.refuter.goal(what, sought, clauses).map(|()| absent)
            }
            (Family::Stable | Family::SemiStable, _) => Err(wrong()),
            (_, Claim::Support(column)) if credulous => {
                let (_, model) = self.support(column)?;
                require!(
                    question.holds(|atom| model.value(atom)),
                    WrongClaim(question.text.clone())
                )
                .map(|()| found)
            }
            (_, Claim::Support(column)) => {
                let (assumed, _) = self.support(column)?;
                let units = assumed
                    .into_iter()
                    .map(|atom| !self.refuter.is_possible(atom))
                    .chain(holds)
                    .collect();
                let what = format!(
                    "{} holds in a model that extends the given set",
                    question.text
                );
                self.refuter.goal(what, units, Vec::new()).map(|()| found)
            }
            (_, Claim::Refuted(supports)) if supports.is_empty() || !credulous => {
                let mut attacks = Vec::new();
                for column in supports {
                    let (assumed, model) = self.support(column)?;
                    require!(
                        question.holds(|atom| model.value(atom)),
                        WrongClaim(question.text.clone())
                    )?;
                    attacks.push(
                        assumed
                            .into_iter()
                            .map(|atom| self.refuter.is_true(atom))
                            .collect(),
                    );
                }
                self.refuter.goal(what, sought, attacks).map(|()| absent)
            }
            _ => Err(wrong()),
        }
    }
}
