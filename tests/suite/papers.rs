//! The papers' examples, argument by argument.

use std::collections::{BTreeMap, BTreeSet};

use disputa::internal::Overview;
use disputa::{Grade, Verdict};
use serde_json::Value;

use crate::properties::{KINDS, games};
use crate::reference::{Rule, arguments};
use crate::samples::{DENIALS, NEGATION, Sample};
use crate::support::{holds, prove, request, strings, verdicts};

fn overview(text: &str, semantics: &str) -> Value {
    serde_json::from_str(
        &Overview::new(request(text, semantics, &[]))
            .unwrap()
            .json()
            .to_string(),
    )
    .unwrap()
}

/// The conclusions of the arguments that have some mark, in order.
fn marked(text: &str, semantics: &str, key: &str, value: impl Into<Value> + Copy) -> String {
    let listing = overview(text, semantics);
    let chosen = listing["arguments"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|argument| argument[key] == value.into());
    let mut conclusions: Vec<&str> = chosen
        .map(|argument| argument["conclusion"].as_str().unwrap())
        .collect();
    conclusions.sort();
    conclusions.join(" ")
}

#[test]
fn schweimeier_and_schroeders_programs() {
    // Each literal has one argument here, and `x` stands for every notion.
    let rows: [(&str, &[(&str, &str)]); 6] = [
        (
            "p :- not q. q :- not p.",
            &[("su/x sa/x", "p q"), ("a/x d/x u/x", "")],
        ),
        (
            "p :- not q. q :- not p. -p.",
            &[
                ("d/x a/x", ""),
                ("sa/su sa/sa", "q"),
                ("u/su u/u", "-p"),
                ("u/a sa/u", "-p q"),
            ],
        ),
        (
            "p :- not q. q :- not r. r :- not s. s :- not p. -p.",
            &[
                ("sa/x", ""),
                ("su/u su/su", "-p"),
                ("u/a su/sa su/a", "-p q s"),
            ],
        ),
        (
            "p :- not q. q :- not p. r :- not p.",
            &[
                ("u/x d/x a/x", ""),
                ("su/su su/sa sa/su sa/sa", "p q"),
                ("su/u su/a sa/u sa/a", "p q r"),
            ],
        ),
        ("p :- not -p. -p.", &[("a/x", ""), ("d/x", "-p")]),
        (
            "-p :- not q. -q :- not p. p. q.",
            &[("sa/x d/x a/x", ""), ("u/x su/x", "p q")],
        ),
    ];
    for (text, rows) in rows {
        for &(names, justified) in rows {
            for game in names
                .split(' ')
                .flat_map(|name| arguments::NOTIONS.map(|notion| name.replace('x', notion)))
            {
                assert_eq!(
                    marked(text, &game, "justified", true),
                    justified,
                    "{text} {game}"
                );
                let truths = verdicts(&prove(text, &game, &[]).report)
                    .into_iter()
                    .filter(|(_, verdict)| verdict.is_true());
                assert_eq!(
                    truths
                        .map(|(literal, _)| literal)
                        .collect::<Vec<_>>()
                        .join(" "),
                    justified,
                    "{text} {game}"
                );
            }
        }
    }
}

const PRIVACY: &str = "
    focus(X) :- person(X), -acceptable(X).         -acceptable(X) :- involved(X,Y), againstSociety(Y).
    -privacy(X) :- focus(X).                       exposed(X) :- -privacy(X), not protected(X).
    privacy(X) :- person(X), not -privacy(X).      :- -privacy(X), event(X,Y), not public(Y).
    privacy(X) :- child(X), not unusual(X).        unusual(X) :- child(X), -acceptable(X).
    person(X) :- child(X).                         focus(X) :- famous(X).      person(X) :- famous(X).
    child(potira). famous(potira). famous(ivoti). event(ivoti,treatment).";

#[test]
fn almeida_and_alferess_privacy_example() {
    let graded = |grade| marked(PRIVACY, "s/w", "grade", grade);
    assert_eq!(
        graded("contradictory"),
        "#false -privacy(ivoti) -privacy(potira) event(ivoti,treatment) privacy(ivoti) privacy(potira) privacy(potira) privacy(potira)"
    );
    assert_eq!(
        graded("based-on-contradiction"),
        "exposed(ivoti) exposed(potira)"
    );
    assert_eq!(
        graded("non-contradictory"),
        "child(potira) famous(ivoti) famous(potira) focus(ivoti) focus(potira) person(ivoti) person(potira) person(potira)"
    );
    assert_eq!(
        marked(PRIVACY, "s/w", "overruled", false),
        graded("non-contradictory")
    );

    let report = prove(PRIVACY, "s/w", &[]).report;
    let (verdicts, grades) = (verdicts(&report), BTreeMap::from_iter(report.grades()));
    let rows = [
        (
            "famous(potira) child(potira) focus(potira) person(potira) famous(ivoti) focus(ivoti)",
            Verdict::True,
            Grade::NonContradictory,
        ),
        (
            "privacy(potira) -privacy(potira) privacy(ivoti) -privacy(ivoti) #false",
            Verdict::Both,
            Grade::Contradictory,
        ),
        (
            "exposed(potira) exposed(ivoti) event(ivoti,treatment)",
            Verdict::Both,
            Grade::BasedOnContradiction,
        ),
    ];
    for (literals, verdict, grade) in rows {
        literals.split(' ').for_each(|literal| {
            assert_eq!(
                (verdicts[literal], grades[literal]),
                (verdict, grade),
                "{literal}"
            )
        });
    }
}

#[test]
fn almeida_and_alferess_examples_2_and_3() {
    let second = "p :- not a. a :- not b, not c. a :- not d. b. c :- not g. g.";
    assert_eq!(marked(second, "s/s", "justified", true), "a b g");
    assert_eq!(marked(second, "s/s", "overruled", true), "a c p");
    // The paper prints this denial with `not c`, but its result is that of `c`.
    let third = "a :- not b. -a. b. -b. c. :- c.";
    assert_eq!(
        marked(third, "w/w", "justified", true) + &marked(third, "w/w", "overruled", true),
        ""
    );
    assert_eq!(marked(third, "s/w", "justified", false), "");
}

#[test]
fn the_listing_of_arguments_agrees_with_the_reference() {
    fn property(sample: Sample<{ NEGATION | DENIALS }>) {
        let (text, all) = (sample.to_string(), arguments::all(&sample.ground()));
        for game in games().iter().filter(|_| all.len() <= 30) {
            let (listing, (x, y)) = (overview(&text, game), game.split_once('/').unwrap());
            let parse = |own: &Value| arguments::Argument {
                conclusion: own["conclusion"].as_str().unwrap().into(),
                rules: strings(&own["rules"])
                    .iter()
                    .map(|rule| Rule::parse(rule))
                    .collect(),
            };
            let (listed, justified): (Vec<_>, _) = (
                listing["arguments"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(parse)
                    .collect(),
                arguments::justified(&all, x, y),
            );
            assert_eq!(
                (listed.len(), BTreeSet::from_iter(&listed)),
                (all.len(), BTreeSet::from_iter(&all))
            );
            for (argument, entry) in listed.iter().zip(listing["arguments"].as_array().unwrap()) {
                assert_eq!(entry["justified"], justified.contains(&argument));
                assert_eq!(
                    entry["overruled"],
                    justified.iter().any(|other| other.attacks("a", argument))
                );
            }
            for (player, notion) in [("opponent", x), ("proponent", y)] {
                let attacks = listing["attacks"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter(|attack| attack[player] == true);
                let pairs: BTreeSet<_> = attacks
                    .map(|attack| {
                        ["attacker", "target"].map(|end| attack[end].as_u64().unwrap() as usize - 1)
                    })
                    .collect();
                let expected =
                    (0..all.len()).flat_map(|one| (0..all.len()).map(move |other| [one, other]));
                assert_eq!(
                    pairs,
                    expected
                        .filter(|&[one, other]| listed[one].attacks(notion, &listed[other]))
                        .collect()
                );
            }
        }
        for kind in KINDS {
            let (model, listed) = (sample.ground().model(kind).unwrap(), |key, value: bool| {
                marked(&text, kind, key, value)
            });
            let set = |conclusions: String| {
                conclusions
                    .split_whitespace()
                    .map(String::from)
                    .collect::<BTreeSet<_>>()
            };
            assert_eq!(
                set(listed("justified", true)),
                model
                    .held
                    .into_iter()
                    .filter(|literal| !literal.starts_with('!'))
                    .collect()
            );
            assert_eq!(
                set(listed("overruled", false)),
                model
                    .possible
                    .into_iter()
                    .filter(|literal| !literal.starts_with('!'))
                    .collect()
            );
        }
    }
    holds(60, property as fn(_));
}

#[test]
fn alferes_and_pereiras_bet() {
    let text = "win(X) :- move(X,Y), not win(Y). worth(X) :- win(X). bet(X) :- worth(X). -bet(X) :- not worth(X). move(a,a). move(b,c).";
    let ask = |semantics| {
        crate::support::summary(&prove(text, semantics, &["-bet(a)", "win(a)", "bet(b)"]).report)
    };
    assert_eq!(
        ask("well-founded herbrand"),
        "bet(b) -bet(a):undefined win(a):undefined"
    );
    assert_eq!(
        ask("o-semantics herbrand"),
        "bet(b) -bet(a) win(a):undefined"
    );
}
