//! The same for programs with aggregates, conditions, choices, disjunctions and optimisation.

use std::cell::{LazyCell, OnceCell};
use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering};

use disputa::{Report, Source};
use quickcheck::{Gen, TestResult};

use super::{TRIES, alter_column, alter_rest, best_attempt};
use crate::properties::aggregates::{
    every_semantics, is_true_of_model, is_true_of_models, settled,
};
use crate::properties::{FAMILIES, is_true};
use crate::reference::optimal::Optimal;
use crate::samples::aggregates::{Aggregated, GUESSING, RECURSIVE, STRATIFIED};
use crate::samples::below;
use crate::samples::sums::Sums;
use crate::support::{holds, request};

/// A program whose certificates are altered.
trait Subject: Clone + Display {
    /// Those under which the reference can judge a report.
    fn semantics() -> Vec<String>;
    fn queries(&self) -> Vec<String>;
    fn altered(&self, random: &mut Gen) -> Self;
    /// Whether all that a report says is so. It does its costly work once for all reports.
    fn judge(&self) -> impl Fn(&Report) -> bool;
}

impl<const KIND: u8> Subject for Aggregated<KIND> {
    fn semantics() -> Vec<String> {
        match KIND {
            STRATIFIED => every_semantics(),
            _ => vec!["stable".into(), "well-founded".into()],
        }
    }

    fn queries(&self) -> Vec<String> {
        self.queries()
    }

    fn altered(&self, random: &mut Gen) -> Self {
        self.altered(random)
    }

    fn judge(&self) -> impl Fn(&Report) -> bool {
        let expansion = LazyCell::new(|| self.expansion());
        let (optimal, model) = (OnceCell::new(), OnceCell::new());
        move |report| {
            let model = || model.get_or_init(|| expansion.well_founded());
            match &*report.statement.settings.semantics.to_string() {
                "stable" => is_true_of_models(
                    report,
                    optimal.get_or_init(|| Optimal::of(&expansion).unwrap()),
                ),
                _ if self.guesses() => false,
                "well-founded" => is_true_of_model(report, model()),
                _ => is_true(report, &settled(model())),
            }
        }
    }
}

impl Subject for Sums {
    fn semantics() -> Vec<String> {
        vec!["stable".into()]
    }

    fn queries(&self) -> Vec<String> {
        self.queries()
    }

    fn altered(&self, random: &mut Gen) -> Self {
        self.altered(random)
    }

    fn judge(&self) -> impl Fn(&Report) -> bool {
        let optimal = LazyCell::new(|| self.optimal());
        move |report| is_true_of_models(report, &optimal)
    }
}

static ACCEPTED: AtomicUsize = AtomicUsize::new(0);
static TRIED: AtomicUsize = AtomicUsize::new(0);

fn property<S: Subject>(sample: S, seed: u64) -> TestResult {
    let random = &mut Gen::from_size_and_seed(100, seed);
    let (queries, names) = (sample.queries(), S::semantics());
    let any_queries = |random: &mut Gen| {
        let sign = ["", "", "not "][below(random, 3)];
        let query = format!("{sign}{}", random.choose(&queries).unwrap());
        Vec::from_iter((below(random, 2) == 0).then_some(query))
    };
    let semantics = random.choose(&names).unwrap();
    let mut request = request(sample.to_string(), semantics, &[]);
    request.queries = any_queries(random);
    request.options.credulous = FAMILIES.contains(&semantics.as_str()) && below(random, 2) == 0;
    request.max_models = Some(20);
    // Whether a refusal is warranted is the business of other properties.
    let honest = match disputa::prove(request) {
        Err(error) if error.exit_status() == 2 => return TestResult::discard(),
        proved => proved.unwrap().certificate,
    };
    let judge = sample.judge();
    for _ in 0..TRIES {
        let (mut forged, mut altered) = (honest.clone(), None);
        for _ in 0..1 + below(random, 3) / 2 {
            let statement = &mut forged.statement;
            match below(random, 14) {
                0..5 => altered = Some(altered.as_ref().unwrap_or(&sample).altered(random)),
                5 => statement.settings.semantics = random.choose(&names).unwrap().parse().unwrap(),
                6 => statement.settings.credulous ^= true,
                7 => statement.queries = any_queries(random),
                8 | 9 => alter_rest(&mut forged.evidence.rest, random),
                _ => alter_column(&mut forged.evidence, random),
            }
        }
        let program = altered.as_ref().unwrap_or(&sample);
        forged.statement.sources = vec![Source::new("a.lp", program.to_string())];
        TRIED.fetch_add(1, Ordering::Relaxed);
        if let Some(report) = best_attempt(forged.clone()) {
            ACCEPTED.fetch_add(usize::from(forged != honest), Ordering::Relaxed);
            let is_true = match &altered {
                Some(altered) => altered.judge()(&report),
                None => judge(&report),
            };
            assert!(is_true, "{program}\n{}{report}", report.heading());
        }
    }
    TestResult::passed()
}

#[test]
fn what_is_still_accepted_is_true() {
    holds(20, property::<Aggregated<STRATIFIED>> as fn(_, _) -> _);
    holds(30, property::<Aggregated<RECURSIVE>> as fn(_, _) -> _);
    holds(60, property::<Aggregated<GUESSING>> as fn(_, _) -> _);
    holds(20, property::<Sums> as fn(_, _) -> _);
    let [tried, accepted] = [&TRIED, &ACCEPTED].map(|count| count.load(Ordering::Relaxed));
    println!("{tried} altered certificates, of which {accepted} were accepted, all of them true");
    assert!(
        accepted * 20 > tried,
        "too few alterations get past the checker for this to show anything"
    );
}
