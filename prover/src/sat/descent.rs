//! The cheapest model by one sum. Cores raise a lower bound, and better models bring an upper one
//! down. Either can stall where the other is quick, so they take turns of growing length.

use disputa_cert_format::internal::narrow;

use super::cores::Cores;
use super::demands::enforce;
use super::encoding::Lit;
use super::engine::{Brief, Engine};
use super::scales::ScaleId;
use super::sums::{Added, Demand, SumId, Term};
use crate::residual::{Set, Weighted};

/// In conflicts.
const FIRST_TURN: i64 = 10_000;
/// A search counts as one conflict for so many units, or for so many atoms of a model.
const LITERALS_IN_A_CONFLICT: usize = 200;
/// How often a core is searched again for a smaller one.
const TRIMS: usize = 3;
const TRIM_CONFLICTS: i32 = 500;

pub struct Descent<'a, 'e> {
    engine: &'a mut Engine<'e>,
    parts: &'a [Weighted],
    terms: Vec<Term>,
    sum: SumId,
    cores: Cores,
    /// Only what weighs this much is assumed not to hold, so that the first cores are heavy.
    stratum: u64,
    best: &'a mut Set,
    upper: i128,
    report: &'a dyn Fn(&Set),
    /// The threshold that was last assumed not to be reached, with its need, and its scales.
    ceiling: Option<(Lit, i128)>,
    scales: Vec<ScaleId>,
    /// What is left of the turn.
    allowance: i64,
}

/// The thresholds of the least sum, and of one more.
pub struct Minimum {
    pub reaches: Lit,
    pub exceeds: Lit,
}

impl<'a, 'e> Descent<'a, 'e> {
    /// The literals of the parts are frozen. `report` gets each better model.
    pub fn new(
        engine: &'a mut Engine<'e>,
        parts: &'a [Weighted],
        best: &'a mut Set,
        report: &'a dyn Fn(&Set),
    ) -> Self {
        let terms = engine.variables.terms(parts);
        Descent {
            sum: engine.clauses.sums.add(terms.clone()),
            cores: Cores::new(&terms),
            stratum: parts.iter().map(|part| part.weight).max().unwrap_or(1),
            upper: Weighted::sum(parts, best),
            ceiling: None,
            scales: Vec::new(),
            allowance: 0,
            engine,
            parts,
            terms,
            best,
            report,
        }
    }

    /// Leaves a cheapest model in `best`. The solver then refutes the negation of `reaches` at once,
    /// and keeps to that of `exceeds` wherever it is assumed.
    pub fn run(mut self) -> Minimum {
        let mut turn = FIRST_TURN;
        let reaches = loop {
            self.allowance = turn;
            self.raise_lower_bound();
            self.allowance = turn;
            if let Some(reaches) = self.lower_upper_bound() {
                break reaches;
            }
            turn += turn / 2;
        };
        let exceeds = self.engine.clauses.threshold(self.sum, self.upper + 1);
        let mut demands = Vec::from_iter(self.restate(exceeds, self.upper + 1));
        if self.cores.lower < self.upper {
            demands.push(self.below(exceeds, self.upper + 1));
        }
        for demand in demands {
            enforce(
                &demand,
                1,
                &mut self.engine.counters,
                &mut self.engine.clauses,
            );
        }
        Minimum { reaches, exceeds }
    }

    fn search(&mut self, units: &[Lit], conflicts: i32) -> Brief {
        let before = self.engine.conflicts();
        let outcome = self.engine.run(units, Some(conflicts));
        let mut literals = units.len();
        if let Brief::Model([model, _]) = &outcome {
            literals += model.len();
            let cost = Weighted::sum(self.parts, model);
            if cost < self.upper {
                self.upper = cost;
                self.best.clone_from(model);
                (self.report)(model);
            }
        }
        self.allowance -=
            self.engine.conflicts() - before + 1 + (literals / LITERALS_IN_A_CONFLICT) as i64;
        outcome
    }

    fn search_for_the_turn(&mut self, units: &[Lit]) -> Brief {
        self.search(
            units,
            i32::try_from(self.allowance.max(1)).unwrap_or(i32::MAX),
        )
    }

    fn raise_lower_bound(&mut self) {
        while self.cores.lower < self.upper && self.allowance > 0 {
            let heavy = self
                .cores
                .rest()
                .filter(|&(_, weight)| weight >= self.stratum);
            let units: Vec<Lit> = heavy.map(|(literal, _)| !literal).collect();
            match self.search_for_the_turn(&units) {
                Brief::Model(_) => {
                    let lighter = self
                        .cores
                        .rest()
                        .map(|(_, weight)| weight)
                        .filter(|&weight| weight < self.stratum);
                    self.stratum = lighter.max().unwrap_or(1).min(self.stratum.div_ceil(2));
                }
                Brief::NoModel if !self.engine.is_stopped() => self.take_core(&units),
                Brief::NoModel | Brief::Unknown => return,
            }
        }
    }

    /// The negations of those of some units that the latest search could not do without.
    fn failed(&mut self, units: &[Lit]) -> Vec<Lit> {
        let clauses = &mut self.engine.clauses;
        let has_failed = |&&unit: &&Lit| {
            let external = clauses.external(unit);
            clauses.solver.failed(external)
        };
        units.iter().filter(has_failed).map(|&unit| !unit).collect()
    }

    fn take_core(&mut self, units: &[Lit]) {
        let standing = self.engine.standing.clone();
        let mut core = self.failed(units);
        let mut escapes = self.failed(&standing);
        let mut proof = self.engine.conclude();
        for _ in 0..TRIMS {
            let units: Vec<Lit> = core.iter().rev().map(|&literal| !literal).collect();
            if core.len() <= 2
                || !matches!(self.search(&units, TRIM_CONFLICTS), Brief::NoModel)
                || self.engine.is_stopped()
            {
                break;
            }
            core = self.failed(&units);
            escapes = self.failed(&standing);
            proof = self.engine.conclude();
            if core.len() == units.len() {
                break;
            }
        }
        core.sort_unstable();
        self.cores
            .relax(&core, &escapes, narrow(proof), self.engine);
    }

    /// If there is no cheaper model, returns the threshold that every model reaches.
    fn lower_upper_bound(&mut self) -> Option<Lit> {
        loop {
            let reaches = self.lower_ceiling();
            let outcome = match self.cores.lower < self.upper {
                true => self.search_for_the_turn(&[!reaches]),
                false => Brief::NoModel,
            };
            if matches!(outcome, Brief::NoModel) && self.cores.lower < self.upper {
                // The scales are about to go, and the solver may not have kept what they showed.
                let proof = narrow(self.engine.conclude());
                let standing = self.engine.standing.iter().map(|&unit| !unit);
                let lemma: Vec<Lit> = standing.chain([reaches]).collect();
                self.engine.clauses.add_lemma(&[proof], &lemma);
            }
            for scale in self.scales.drain(..) {
                self.engine.clauses.stop_weighing(scale);
            }
            match outcome {
                Brief::NoModel => return Some(reaches),
                Brief::Model(_) if self.allowance > 0 => {}
                Brief::Model(_) | Brief::Unknown => return None,
            }
        }
    }

    /// The threshold of the best cost so far, whose negation the solver now keeps to.
    fn lower_ceiling(&mut self) -> Lit {
        let upper = self.upper;
        let same = self.ceiling.filter(|&(_, need)| need == upper);
        let reaches = same.map_or_else(
            || self.engine.clauses.threshold(self.sum, upper),
            |(same, _)| same,
        );
        self.engine.clauses.freeze(reaches);
        if let Some((higher, _)) = self
            .ceiling
            .replace((reaches, upper))
            .filter(|_| same.is_none())
        {
            // What was learnt under the last ceiling holds under this one.
            let mut reason = Added::new();
            reason.add_row(1, &[higher]);
            reason.add_row(1, &[!reaches]);
            self.engine.clauses.add(reason.name(), &[!higher, reaches]);
        }
        let rest = self
            .restate(reaches, upper)
            .filter(|_| self.cores.lower > 0);
        if self.cores.lower < upper {
            for demand in rest.into_iter().chain([self.below(reaches, upper)]) {
                self.scales.push(self.engine.clauses.weigh(&demand));
            }
        }
        reaches
    }

    fn below(&self, threshold: Lit, need: i128) -> Demand {
        Demand {
            guard: threshold,
            terms: self.terms.clone(),
            need,
        }
        .opposite()
    }

    /// Tells the solver what the cores make of a threshold's negation: that it is false, or else a
    /// demand on what they have left of the sum.
    fn restate(&mut self, threshold: Lit, need: i128) -> Option<Demand> {
        let clauses = &mut self.engine.clauses;
        let (proved, mut reason) = self.cores.account();
        reason.add_row(1, &[!threshold]);
        let mut literals: Vec<Lit> = proved
            .iter()
            .map(|&literal| !literal)
            .chain([threshold])
            .collect();
        let need = need - self.cores.lower;
        let rest = (need > 0).then(|| {
            let terms: Vec<Term> = self.cores.rest().collect();
            let sum = clauses.sums.add(terms.clone());
            let guard = clauses.threshold(sum, need);
            reason.add_row(1, &[guard]);
            literals.push(!guard);
            Demand { guard, terms, need }.opposite()
        });
        clauses.add(reason.name(), &literals);
        rest
    }
}
