//! The prover and the checker against the naive reference, and the papers' theorems.

pub mod aggregates;
pub mod datasets;
mod joins;

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use disputa::{Report, Verdict};
use disputa_cert_format::internal::{ColumnWriter, Meaning};
use disputa_check::internal::Rejection;
use quickcheck::{Arbitrary, Gen, TestResult};

use crate::reference::arguments::{self, NOTIONS};
use crate::reference::{Program, Rule, Set, assumptions, complement, models};
use crate::samples::{DENIALS, NEGATION, Sample, VARIABLE, below};
use crate::support::{check, holds, prove, verdicts};

pub const KINDS: [&str; 4] = ["strong/strong", "strong/weak", "weak/strong", "weak/weak"];
pub const FAMILIES: [&str; 6] = [
    "stable",
    "complete",
    "grounded",
    "preferred",
    "semi-stable",
    "disputation",
];

pub fn games() -> Vec<String> {
    NOTIONS
        .iter()
        .flat_map(|x| NOTIONS.map(|y| format!("{x}/{y}")))
        .collect()
}

/// Whether all that a report says is so, by the reference.
pub fn is_true(report: &Report, program: &Program) -> bool {
    let options = report.statement.options();
    let (semantics, queries) = (options.semantics.unwrap(), &report.statement.queries);
    if let Meaning::Models(_) = semantics.meaning() {
        let all = models::all(program, &semantics.to_string(), |_| true);
        let expected: BTreeSet<(Set, Set)> = all
            .iter()
            .map(|model| (model.held.clone(), model.undefined()))
            .collect();
        let listed = report.models().into_iter().map(|model| {
            (
                Set::from_iter(model.true_literals),
                Set::from_iter(model.undefined_literals),
            )
        });
        let listed: BTreeSet<(Set, Set)> = listed.collect();
        let answers = queries.iter().map(|query| {
            (
                query.clone(),
                models::verdict(&all, query, options.credulous),
            )
        });
        return verdicts(report) == answers.collect()
            && listed.len() == report.models().len()
            && if report.is_exhaustive() {
                listed == expected
            } else {
                listed.is_subset(&expected)
            };
    }
    let Some(model) = program.model(&semantics.to_string()) else {
        return report.is_contradictory();
    };
    let mut expected = model.verdicts();
    let is_instance = |literal: &str, query: &str| {
        query
            .split_once('X')
            .is_some_and(|(start, _)| literal.starts_with(start))
    };
    expected.retain(|literal, _| {
        queries.is_empty() || queries.iter().any(|query| is_instance(literal, query))
    });
    expected.extend(
        queries
            .iter()
            .filter(|query| !query.contains('X'))
            .map(|query| (query.clone(), model.verdict(query))),
    );
    let is_graded = matches!(semantics.meaning(), Meaning::Graded(..));
    let grades: BTreeSet<_> = expected
        .keys()
        .filter_map(|literal| Some((literal.clone(), model.grade(literal).filter(|_| is_graded)?)))
        .collect();
    !report.is_contradictory()
        && verdicts(report) == expected
        && BTreeSet::from_iter(report.grades()) == grades
}

/// The whole model, each ground query alone, some together, and open ones.
fn agrees<const F: u8>(sample: &Sample<F>, mode: &str, is_open: bool) {
    let (text, program, ground) = (sample.to_string(), sample.ground(), sample.queries());
    let negated: Vec<String> = ground.iter().map(|query| format!("not {query}")).collect();
    let mut lists: Vec<Vec<&str>> = ground.iter().map(|query| vec![query.as_str()]).collect();
    lists.extend([
        vec![],
        negated.iter().chain(&ground).map(String::as_str).collect(),
    ]);
    lists.extend(
        [vec!["p(X)"], vec!["r(1,X)", "-q(X)"], vec!["w(f(X))"]]
            .into_iter()
            .filter(|_| is_open && F & VARIABLE != 0),
    );
    for queries in lists {
        let report = prove(&text, mode, &queries).report;
        assert!(is_true(&report, &program), "{mode} {queries:?}: {report}");
    }
}

fn has_few_arguments(program: &Program) -> bool {
    program.0.len() <= 22 && arguments::all(program).len() <= 40
}

#[test]
fn well_founded_agrees_with_the_reference() {
    holds(
        400,
        (|sample| agrees::<{ NEGATION | DENIALS | VARIABLE }>(&sample, "well-founded", true))
            as fn(_),
    );
    holds(
        300,
        (|sample| agrees::<{ NEGATION | DENIALS }>(&sample, "well-founded", true)) as fn(_),
    );
}

#[test]
fn the_strong_and_weak_kinds_agree_with_the_reference() {
    holds(
        120,
        (|sample| {
            KINDS
                .iter()
                .for_each(|kind| agrees::<{ NEGATION | DENIALS | VARIABLE }>(&sample, kind, true))
        }) as fn(_),
    );
    holds(
        200,
        (|sample| {
            KINDS
                .iter()
                .for_each(|kind| agrees::<{ NEGATION | DENIALS }>(&sample, kind, true))
        }) as fn(_),
    );
}

#[test]
fn every_game_agrees_with_the_reference() {
    fn property<const F: u8>(sample: Sample<F>) -> TestResult {
        if !has_few_arguments(&sample.ground()) {
            return TestResult::discard();
        }
        games().iter().for_each(|game| agrees(&sample, game, true));
        TestResult::passed()
    }
    holds(60, property::<{ NEGATION | DENIALS }> as fn(_) -> _);
    holds(15, property::<{ NEGATION | VARIABLE }> as fn(_) -> _);
}

#[test]
fn several_models_agree_with_the_reference() {
    fn property<const F: u8>(sample: Sample<F>) -> TestResult {
        if models::choices(&sample.ground()).len() > 6 {
            return TestResult::discard();
        }
        for family in &FAMILIES[..if F & NEGATION == 0 { 6 } else { 1 }] {
            [family.to_string(), format!("{family} credulous")]
                .iter()
                .for_each(|mode| agrees(&sample, mode, false));
        }
        TestResult::passed()
    }
    holds(100, property::<0> as fn(_) -> _);
    holds(20, property::<VARIABLE> as fn(_) -> _);
    holds(150, property::<{ NEGATION | DENIALS }> as fn(_) -> _);
    holds(
        50,
        property::<{ NEGATION | DENIALS | VARIABLE }> as fn(_) -> _,
    );
}

/// Choices that positive loops hang on, so that the search needs loop formulas.
#[derive(Clone, Debug)]
struct Tangle(Vec<String>);

impl Arbitrary for Tangle {
    fn arbitrary(random: &mut Gen) -> Self {
        let mut rules = Vec::from(
            ["a :- not b.", "b :- not a.", "c :- not d.", "d :- not c."].map(String::from),
        );
        let mut pick = |names: &[&'static str]| names[below(random, names.len())];
        let (looped, all) = (
            ["p", "q", "r", "s"],
            ["a", "b", "c", "d", "p", "q", "r", "s"],
        );
        rules.extend(
            (0..5).map(|_| format!("{} :- {}, {}.", pick(&looped), pick(&looped), pick(&all))),
        );
        rules.extend((0..4).map(|_| format!("{} :- not {}.", pick(&all[3..]), pick(&all))));
        Tangle(rules)
    }
}

#[test]
fn positive_loops_agree_with_the_reference() {
    fn property(Tangle(rules): Tangle) {
        let (text, program) = (
            rules.join("\n"),
            Program::new(rules.iter().map(|rule| Rule::parse(rule)).collect()),
        );
        for mode in [
            "stable",
            "stable credulous",
            "complete credulous",
            "preferred",
            "semi-stable",
        ] {
            for queries in [&[][..], &["p", "q", "not r", "not s", "a"]] {
                assert!(
                    is_true(&prove(&text, mode, queries).report, &program),
                    "{mode} {queries:?}"
                );
            }
        }
    }
    holds(60, property as fn(_));
}

#[test]
fn disputation_agrees_with_its_own_definition() {
    fn property(sample: Sample<0>, credulous: bool) {
        for query in sample
            .queries()
            .into_iter()
            .flat_map(|query| [format!("not {query}"), query])
        {
            let report = prove(
                &sample.to_string(),
                if credulous {
                    "disputation credulous"
                } else {
                    "disputation"
                },
                &[&query],
            )
            .report;
            assert_eq!(
                report.verdicts()[0].1,
                models::disputation(&sample.ground(), &query, credulous),
                "{query}"
            );
        }
    }
    holds(150, property as fn(_, _));
}

/// Odd loops, with rules on top that they leave undefined: this is where sets are untenable.
#[derive(Clone, Debug)]
struct Undecided(Vec<String>);

impl Arbitrary for Undecided {
    fn arbitrary(random: &mut Gen) -> Self {
        let mut pick = |names: &[&'static str]| names[below(random, names.len())];
        let (heads, all) = (
            ["a", "b", "c", "-c", "d", "a", "b"],
            ["a", "b", "c", "d", "u"],
        );
        let rules = (0..6).map(|_| match pick(&["1", "2", "2", "+", "u", "u"]) {
            "1" => format!("{} :- not {}.", pick(&heads), pick(&all)),
            "2" => format!(
                "{} :- not {}, not {}.",
                pick(&heads),
                pick(&all),
                pick(&all)
            ),
            "+" => format!("{} :- {}, not {}.", pick(&heads), pick(&all), pick(&all)),
            _ => format!("{} :- not u.", pick(&heads)),
        });
        Undecided(rules.chain(["u :- not u.".into()]).collect())
    }
}

#[test]
fn o_semantics_agrees_with_brute_force_and_extends_the_well_founded_model() {
    /// How many programs took one round, two, and more.
    static ROUNDS: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];
    fn property(Undecided(rules): Undecided) {
        let program = Program::new(rules.iter().map(|rule| Rule::parse(rule)).collect());
        let report = prove(&rules.join("\n"), "o-semantics", &[]).report;
        assert!(is_true(&report, &program), "{report}");
        let Some((_, rounds)) = assumptions::model(&program) else {
            return;
        };
        ROUNDS[rounds.min(3) - 1].fetch_add(1, Ordering::Relaxed);
        let base = program.well_founded();
        let own = verdicts(&report);
        assert!(own.keys().all(|literal| base.possible.contains(literal)));
        assert!(
            base.held
                .iter()
                .all(|literal| own[literal] == Verdict::True)
        );
    }
    holds(600, property as fn(_));
    let [one, two, more] = ROUNDS.each_ref().map(|count| count.load(Ordering::Relaxed));
    println!("{one} programs took one round, {two} took two, and {more} took more");
    assert!(
        two >= 10 && more >= 10,
        "the generator must reach the later rounds"
    );
    holds(
        150,
        (|sample| agrees::<NEGATION>(&sample, "o-semantics", true)) as fn(_),
    );
}

/// Each has candidates that conflict. A `?` stands for a suffix, and `u` is undefined.
pub const CONFLICTS: [&str; 6] = [
    "c? :- b?. a? :- not a?, not c?. b? :- not a?, not b?.",
    "a? :- not a?. d? :- not c?. c? :- not a?, not c?. -a? :- b?. b? :- not -a?, not c?.",
    "a? :- not u. b? :- not u. c? :- not u. a? :- not a?, not b?, not c?.",
    "a? :- not u. b? :- not u. x? :- not a?, not b?. -x?.",
    "a? :- not u. b? :- not u. c? :- not u. x? :- not a?, not b?. x? :- not a?, not c?. -x?.",
    "a? :- not u. -a? :- not d?. d? :- not u. b? :- not u. a? :- not a?, not b?. b? :- not a?, not b?.",
];

/// The rounds are not local: how long a set lasts depends on the sets of the other conflict.
#[test]
fn two_conflicts_side_by_side_agree_with_brute_force() {
    for (number, first) in CONFLICTS.iter().enumerate() {
        for second in &CONFLICTS[number..] {
            let text = format!(
                "{} {} u :- not u",
                first.replace('?', "1"),
                second.replace('?', "2")
            );
            let program = Program::new(text.split(". ").map(Rule::parse).collect());
            let report = prove(&format!("{text}."), "o-semantics", &[]).report;
            assert!(is_true(&report, &program), "{text}\n{report}");
        }
    }
}

#[test]
fn a_changed_verdict_is_rejected() {
    fn property(sample: Sample<{ NEGATION | VARIABLE }>) {
        for query in sample.queries() {
            let honest = prove(&sample.to_string(), "well-founded", &[&query]).certificate;
            for verdict in [
                Verdict::True,
                Verdict::False,
                Verdict::Undefined,
                Verdict::Both,
            ] {
                let mut forged = honest.clone();
                forged.statement.verdicts = vec![verdict];
                assert_eq!(
                    check(&forged).err(),
                    (forged != honest).then_some(Rejection::WrongVerdicts)
                );
            }
        }
        // In a whole model the verdicts are the labels: whether each literal is won, and whether it is beaten.
        let honest = prove(&sample.to_string(), "well-founded", &[]).certificate;
        let [won, opposed] = [
            &honest.evidence.strategy.won,
            &honest.evidence.strategy.opposed,
        ]
        .map(|column| column.to_vec().unwrap());
        for (place, change) in
            (0..won.len()).flat_map(|place| (1..4).map(move |change| (place, change)))
        {
            let (mut forged, [mut wins, mut opposes]) =
                (honest.clone(), [(); 2].map(|()| ColumnWriter::default()));
            for at in 0..won.len() {
                wins.push(if at == place && change & 1 == 1 {
                    1000 * u32::from(won[at] == 0)
                } else {
                    won[at]
                });
                opposes.push(if at == place && change & 2 == 2 {
                    2001 - opposed[at] % 2
                } else {
                    opposed[at]
                });
            }
            (
                forged.evidence.strategy.won,
                forged.evidence.strategy.opposed,
            ) = (wins.finish(), opposes.finish());
            assert!(check(&forged).is_err(), "literal {place}, change {change}");
        }
    }
    holds(150, property as fn(_));
}

#[test]
fn the_games_fall_into_ten_ordered_classes() {
    const CLASSES: [&str; 10] = [
        "u/u u/su",
        "u/a u/d u/sa well-founded",
        "a/u a/a a/d a/sa a/su dung",
        "d/su d/u d/a d/d d/sa prakken-sartor",
        "sa/u sa/a sa/d",
        "sa/sa sa/su",
        "su/u",
        "su/a su/d",
        "su/sa",
        "su/su",
    ];
    fn property(sample: Sample<NEGATION>) {
        let decide = |game: &str| verdicts(&prove(&sample.to_string(), game, &[]).report);
        for class in CLASSES.map(|class| class.split(' ').map(decide).collect::<Vec<_>>()) {
            assert!(class.iter().all(|member| *member == class[0]));
        }
        // Fewer attacks, or more answers, justify no less.
        let truths = |game: String| {
            decide(&game)
                .into_iter()
                .filter(|(_, verdict)| verdict.is_true())
                .map(|(literal, _)| literal)
                .collect::<Set>()
        };
        for (less, more) in [
            ("su", "u"),
            ("su", "sa"),
            ("u", "d"),
            ("sa", "d"),
            ("d", "a"),
        ] {
            for other in NOTIONS {
                assert!(
                    truths(format!("{more}/{other}")).is_subset(&truths(format!("{less}/{other}")))
                );
                assert!(
                    truths(format!("{other}/{less}")).is_subset(&truths(format!("{other}/{more}")))
                );
            }
        }
    }
    holds(80, property as fn(_));
}

#[test]
fn a_weak_proponent_proves_no_contradiction() {
    fn property(sample: Sample<{ NEGATION | DENIALS | VARIABLE }>) {
        for kind in ["weak/strong", "weak/weak"] {
            let found = verdicts(&prove(&sample.to_string(), kind, &[]).report);
            let is_true =
                |literal: &str| found.get(literal).is_some_and(|verdict| verdict.is_true());
            assert!(
                !is_true("#false")
                    && !found
                        .keys()
                        .any(|literal| is_true(literal) && is_true(&complement(literal)))
            );
        }
    }
    holds(300, property as fn(_));
}

#[test]
fn without_denials_strong_weak_is_well_founded() {
    fn property(sample: Sample<{ NEGATION | VARIABLE }>) -> bool {
        let decide = |semantics| verdicts(&prove(&sample.to_string(), semantics, &[]).report);
        decide("strong/weak") == decide("well-founded")
    }
    holds(200, property as fn(_) -> _);
}
