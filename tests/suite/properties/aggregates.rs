//! Aggregates, conditions, choices, disjunctions and optimisation against their definitions.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering};

use disputa::{Error, Report, Request, Verdict};
use quickcheck::Gen;

use super::{FAMILIES, KINDS, games, is_true};
use crate::reference::expansion::{Expansion, is_hidden};
use crate::reference::optimal::Optimal;
use crate::reference::{Model, Program, Rule, Set, models};
use crate::samples::aggregates::{Aggregated, GUESSING, RECURSIVE, STRATIFIED};
use crate::samples::below;
use crate::samples::sums::Sums;
use crate::support::{holds, request, try_prove, verdicts};

/// In each, `X` stands for all the arguments that are left.
const OPEN_QUERIES: [&[&str]; 3] = [&["q(X)"], &["n(1,X)", "-p(X)"], &["t(X)", "p(X)"]];

/// Whether all that a report under `stable` says is so.
pub fn is_true_of_models(report: &Report, optimal: &Optimal) -> bool {
    let total = |held: &Set| Model {
        held: held.clone(),
        possible: held.clone(),
    };
    let all = Vec::from_iter(optimal.models.iter().map(total));
    let credulous = report.statement.options().credulous;
    let answer = |query: &String| (query.clone(), models::verdict(&all, query, credulous));
    let listed = report.models();
    let sets = listed
        .iter()
        .map(|own| Set::from_iter(own.true_literals.clone()));
    let sets = BTreeSet::from_iter(sets);
    verdicts(report) == report.statement.queries.iter().map(answer).collect()
        && report.cost() == optimal.cost
        && listed.iter().all(|own| own.undefined_literals.is_empty())
        && sets.len() == listed.len()
        && sets.is_subset(&optimal.models)
        && (!report.is_exhaustive() || sets == optimal.models)
}

/// Whether all that a report under `well-founded` says is so.
pub fn is_true_of_model(report: &Report, model: &Model) -> bool {
    let queries = &report.statement.queries;
    let is_asked = |literal: &str| {
        let mut starts = queries.iter().filter_map(|query| query.split_once('X'));
        queries.is_empty() || starts.any(|(start, _)| literal.starts_with(start))
    };
    let mut expected: BTreeMap<String, Verdict> = model.verdicts();
    expected.retain(|literal, _| !is_hidden(literal) && is_asked(literal));
    let ground = queries.iter().filter(|query| !query.contains('X'));
    expected.extend(ground.map(|query| (query.clone(), model.verdict(query))));
    verdicts(report) == expected && report.cost().is_none()
}

/// The well-founded model of a stratified program, as facts. Every semantics must agree with it.
pub fn settled(Model { held, possible }: &Model) -> Program {
    assert_eq!(held, possible, "the program is not stratified");
    let shown = held.iter().filter(|literal| !is_hidden(literal));
    Program(shown.map(|literal| Rule::new(literal, [], [])).collect())
}

/// Whether the ground program has the fault that a refusal names.
fn is_warranted(error: &Error, expansion: &Expansion, is_stable: bool) -> bool {
    let message = error.to_string();
    error.exit_status() == 2
        && (message.contains("disjunction") && expansion.has_head_cycle()
            || message.contains("loop") && expansion.has_delicate_loop()
            || message.contains("-s stable") && !is_stable && expansion.has_open_assignment())
}

/// Counts the requests of one property, and those that were refused.
struct Tally {
    asked: AtomicUsize,
    refused: AtomicUsize,
}

impl Tally {
    const fn new() -> Tally {
        Tally {
            asked: AtomicUsize::new(0),
            refused: AtomicUsize::new(0),
        }
    }

    /// The checked report, or `None` after a refusal that is warranted.
    fn prove(&self, request: Request, expansion: &Expansion) -> Option<Report> {
        let is_stable = request.options.semantics == Some("stable".parse().unwrap());
        self.asked.fetch_add(1, Ordering::Relaxed);
        match try_prove(request) {
            Ok(proved) => Some(proved.report),
            Err(error) => {
                assert!(is_warranted(&error, expansion, is_stable), "{error}");
                self.refused.fetch_add(1, Ordering::Relaxed);
                None
            }
        }
    }

    fn assert_few_refusals(&self) {
        let [asked, refused] = [&self.asked, &self.refused].map(|own| own.load(Ordering::Relaxed));
        println!("{refused} of {asked} requests were refused");
        assert!(refused * 6 < asked, "too many are refused");
    }
}

/// Two of some queries alone, and then all of them with their negations.
fn lists(queries: &[String], random: &mut Gen) -> [Vec<String>; 3] {
    let negated = queries.iter().map(|query| format!("not {query}"));
    let all = Vec::from_iter(negated.chain(queries.iter().cloned()));
    let mut one = || vec![all[below(random, all.len())].clone()];
    [one(), one(), all]
}

fn asking(text: &str, mode: &str, queries: Vec<String>) -> Request {
    let mut request = request(text, mode, &[]);
    request.queries = queries;
    request
}

fn stable_agrees<const KIND: u8>(sample: &Aggregated<KIND>, seed: u64, tally: &Tally) {
    let (text, expansion) = (sample.to_string(), sample.expansion());
    let optimal = Optimal::of(&expansion).unwrap();
    if let Some(report) = tally.prove(request(&text, "stable", &[]), &expansion) {
        assert!(
            report.is_exhaustive() && is_true_of_models(&report, &optimal),
            "{report}expected {optimal:?}"
        );
    }
    let random = &mut Gen::from_size_and_seed(100, seed);
    for mode in ["stable", "stable credulous"] {
        for queries in lists(&sample.queries(), random) {
            if let Some(report) = tally.prove(asking(&text, mode, queries), &expansion) {
                assert!(
                    is_true_of_models(&report, &optimal),
                    "{mode}: {report}expected {optimal:?}"
                );
            }
        }
    }
}

#[test]
fn optimal_stable_models_agree_with_the_reference() {
    static TALLY: Tally = Tally::new();
    holds(
        250,
        (|sample, seed| stable_agrees::<GUESSING>(&sample, seed, &TALLY)) as fn(_, _),
    );
    holds(
        80,
        (|sample, seed| stable_agrees::<RECURSIVE>(&sample, seed, &TALLY)) as fn(_, _),
    );
    TALLY.assert_few_refusals();
}

#[test]
fn the_well_founded_model_agrees_with_the_reference() {
    static TALLY: Tally = Tally::new();
    fn property(sample: Aggregated<RECURSIVE>, seed: u64) {
        let (text, expansion) = (sample.to_string(), sample.expansion());
        let model = expansion.well_founded();
        let ground = [sample.queries(), vec!["#false".into()]].concat();
        let open = OPEN_QUERIES.map(|list| list.iter().map(|&query| query.into()).collect());
        let ground = lists(&ground, &mut Gen::from_size_and_seed(100, seed));
        for queries in [Vec::new()].into_iter().chain(ground).chain(open) {
            if let Some(report) = TALLY.prove(asking(&text, "well-founded", queries), &expansion) {
                assert!(
                    is_true_of_model(&report, &model),
                    "{:?}: {report}expected {:?}",
                    report.statement.queries,
                    model.verdicts()
                );
            }
        }
    }
    holds(200, property as fn(_, _));
    TALLY.assert_few_refusals();
}

pub fn every_semantics() -> Vec<String> {
    let others = ["well-founded", "o-semantics"]
        .iter()
        .chain(&KINDS)
        .chain(&FAMILIES);
    others.map(|&name| name.into()).chain(games()).collect()
}

#[test]
fn every_semantics_agrees_on_a_stratified_program() {
    fn property(sample: Aggregated<STRATIFIED>, seed: u64) {
        let (text, facts) = (
            sample.to_string(),
            settled(&sample.expansion().well_founded()),
        );
        let random = &mut Gen::from_size_and_seed(100, seed);
        for semantics in every_semantics() {
            let [one, _, all] = lists(&sample.queries(), random);
            let queries = [Vec::new(), Vec::new(), one, all][below(random, 4)].clone();
            let mut request = asking(&text, &semantics, queries);
            request.options.credulous = FAMILIES.contains(&&*semantics) && below(random, 2) == 0;
            let report = try_prove(request)
                .unwrap_or_else(|error| panic!("{semantics}: {error}"))
                .report;
            assert!(is_true(&report, &facts), "{semantics}: {report}");
        }
    }
    holds(40, property as fn(_, _));
}

#[test]
fn large_sums_agree_with_brute_force() {
    const MOST_LISTED: usize = 40;
    fn property(sample: Sums, seed: u64) {
        let (text, optimal) = (sample.to_string(), sample.optimal());
        let proved = |request| {
            try_prove(request)
                .unwrap_or_else(|error| panic!("{error}"))
                .report
        };
        let mut all = request(&text, "stable", &[]);
        all.max_models = Some(MOST_LISTED);
        let report = proved(all);
        assert!(
            is_true_of_models(&report, &optimal),
            "{report}expected {:?}",
            optimal.cost
        );
        assert_eq!(report.models().len(), optimal.models.len().min(MOST_LISTED));
        assert!(report.is_exhaustive() || optimal.models.len() >= MOST_LISTED);

        let random = &mut Gen::from_size_and_seed(100, seed);
        let mode = ["stable", "stable credulous"][below(random, 2)];
        let [.., queries] = lists(&sample.queries(), random);
        let report = proved(asking(&text, mode, queries));
        assert!(is_true_of_models(&report, &optimal), "{mode}: {report}");
    }
    holds(60, property as fn(_, _));
}
