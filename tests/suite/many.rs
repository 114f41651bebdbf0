//! Lists of many models. The checker holds each to be a model, and that there is no other.

use std::collections::BTreeSet;

use quickcheck::{Gen, TestResult};

use crate::samples::below;
use crate::support::{holds, request, try_prove};

/// How many models are listed, and whether the checker agrees that they are all.
fn listed(text: &str, mode: &str, limit: Option<usize>) -> (usize, bool) {
    let mut request = request(text, mode, &[]);
    request.max_models = limit;
    let json = try_prove(request).unwrap().report.json().to_string();
    let json: serde_json::Value = json.parse().unwrap();
    let models = json["models"].as_array().unwrap();
    let different = BTreeSet::from_iter(models.iter().map(ToString::to_string));
    assert_eq!(different.len(), models.len(), "{text}");
    (models.len(), json["exhaustive"] == true)
}

#[test]
fn each_model_is_listed_once_and_there_is_no_other() {
    let pairs =
        |count| format!("a(X) :- X = 1..{count}, not b(X). b(X) :- X = 1..{count}, not a(X).");
    let reached =
        "n(1..4). { e(X,Y) } :- n(X), n(Y), X != Y. r(1). r(Y) :- r(X), e(X,Y). :- n(X), not r(X).";
    for (text, mode, count) in [
        (pairs(12).as_str(), "stable", 4_096),
        (&pairs(7), "complete", 2_187),
        (&pairs(11), "preferred", 2_048),
        // The digraphs in which the first of four nodes reaches all: 304 × 2³.
        (reached, "stable", 2_432),
        (
            "{ p(1..13) }. half :- #count { X : p(X) } >= 7. :- not half.",
            "stable",
            4_096,
        ),
        ("7 { p(1..14) }. #minimize { 1,X : p(X) }.", "stable", 3_432),
    ] {
        assert_eq!(listed(text, mode, None), (count, true), "{text}");
    }
    assert_eq!(listed(&pairs(11), "stable", Some(2_000)), (2_000, false));
    assert_eq!(listed(&pairs(11), "stable", Some(2_048)), (2_048, true));
}

/// With `hard`, eight pigeons must have seven holes, which is more than the sweep will try to refute.
#[test]
fn a_list_goes_on_past_a_part_of_the_search_that_is_hard() {
    for choices in [0, 3, 7] {
        let text = format!(
            "{{ hard; p(1..{choices}) }}. {{ in(P,1..7) }} :- hard, P = 1..8.
             housed(P) :- in(P,_). :- hard, P = 1..8, not housed(P). :- in(P,H), in(Q,H), P < Q."
        );
        assert_eq!(listed(&text, "stable", None), (1 << choices, true));
    }
}

/// Some literals over the chosen atoms, each with a sign and a weight.
type Terms = Vec<(usize, bool, usize)>;

/// Clauses, sums, and a path through the chosen atoms, against every set of those.
fn as_many_as_by_trying(seed: u64) -> TestResult {
    let random = &mut Gen::from_size_and_seed(100, seed);
    let atoms = 6 + below(random, 7);
    let mut text = format!("{{ x(0..{}) }}. at(0). at(5) :- at(5).\n", atoms - 1);
    let mut limits: Vec<(Terms, usize)> = Vec::new();
    for _ in 0..below(random, 2 * atoms) {
        let is_sum = below(random, 5) == 0;
        let (count, heaviest) = if is_sum {
            (atoms, 1 + below(random, 4))
        } else {
            (3, 1)
        };
        let term = |_| {
            (
                below(random, atoms),
                below(random, 2) == 0,
                1 + below(random, heaviest),
            )
        };
        let terms = Terms::from_iter((0..count).map(term));
        let total: usize = terms.iter().map(|term| term.2).sum();
        let too_much = if is_sum { total * 3 / 4 } else { total };
        let spell = |(number, &(atom, sign, weight)): (usize, &(usize, bool, usize))| {
            let literal = format!("{}x({atom})", if sign { "" } else { "not " });
            if is_sum {
                format!("{weight},{number} : {literal}")
            } else {
                literal
            }
        };
        let parts = Vec::from_iter(terms.iter().enumerate().map(spell));
        text += &match is_sum {
            true => format!(":- x(0), #sum {{ {} }} >= {too_much}.\n", parts.join("; ")),
            false => format!(":- {}.\n", parts.join(", ")),
        };
        let guard = is_sum.then_some((0, true, total + 1));
        let more = guard.map_or(0, |term| term.2);
        limits.push((terms.into_iter().chain(guard).collect(), too_much + more));
    }
    let edges = Vec::from_iter((0..atoms).map(|_| [(); 2].map(|()| below(random, 4))));
    for (atom, [from, to]) in edges.iter().enumerate() {
        text += &format!("at({to}) :- at({from}), x({atom}).\n");
    }
    let goal = below(random, 4);
    text += &format!(":- not at({goal}).");

    let is_model = |&set: &usize| {
        let has = |atom: usize| set >> atom & 1 == 1;
        let weight = |terms: &Terms| -> usize {
            terms
                .iter()
                .filter(|own| has(own.0) == own.1)
                .map(|own| own.2)
                .sum()
        };
        let mut reached = [true, false, false, false];
        for (atom, &[from, to]) in edges.iter().enumerate().cycle().take(4 * atoms) {
            reached[to] |= reached[from] && has(atom);
        }
        reached[goal]
            && limits
                .iter()
                .all(|(terms, too_much)| weight(terms) < *too_much)
    };
    let count = (0..1 << atoms).filter(is_model).count();
    assert_eq!(listed(&text, "stable", None), (count, true), "{text}");
    TestResult::passed()
}

#[test]
fn the_sweep_lists_as_many_as_trying_every_set_finds() {
    holds(300, as_many_as_by_trying as fn(_) -> _);
}
