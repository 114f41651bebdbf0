//! Stages that are ground a set at a time, against the engine that answers queries.

use quickcheck::{Gen, TestResult};

use crate::samples::below;
use crate::support::{holds, prove, verdicts};

const WF: &str = "well-founded";
/// Each predicate's name and arity. Those of one stage may recur through each other.
const STAGES: [&[(&str, usize)]; 3] = [
    &[("a", 1), ("b", 2), ("c", 3)],
    &[("p", 2), ("q", 3), ("r", 0)],
    &[("s", 2), ("t", 4)],
];

fn atom((name, arity): (&str, usize), mut term: impl FnMut() -> String) -> String {
    match arity {
        0 => name.into(),
        _ => format!(
            "{name}({})",
            Vec::from_iter((0..arity).map(|_| term())).join(",")
        ),
    }
}

fn pick<T: Clone>(random: &mut Gen, items: &[T]) -> T {
    items[below(random, items.len())].clone()
}

fn rule(random: &mut Gen) -> String {
    let stage = 1 + below(random, 2);
    let (mut body, mut bound) = (Vec::new(), vec!["1"]);
    for _ in 0..=below(random, 3) {
        body.push(atom(pick(random, &STAGES[..=stage].concat()), || {
            bound.push(pick(random, &["A", "B", "C", "D", "A", "B", "C", "0"]));
            bound[bound.len() - 1].into()
        }));
    }
    let (one, other) = (pick(random, &bound), pick(random, &bound));
    match below(random, 6) {
        0 => body.push(format!("{one} != {other}")),
        1 => {
            body.push(format!("E = ({one} + {other}) \\ 5"));
            bound.push("E");
        }
        2 | 3 => {
            let terms = [&bound[..], &["_"]].concat();
            let lower = pick(random, &STAGES[..stage].concat());
            body.push(format!(
                "not {}",
                atom(lower, || pick(random, &terms).into())
            ));
        }
        _ => {}
    }
    let head = atom(pick(random, STAGES[stage]), || pick(random, &bound).into());
    format!("{head} :- {}.\n", body.join(", "))
}

fn agree(seed: u64) -> TestResult {
    let random = &mut Gen::from_size_and_seed(100, seed);
    let mut text = String::from_iter((0..2 + below(random, 7)).map(|_| rule(random)));
    let (predicates, values) = (STAGES.concat(), 2 + below(random, 7));
    for _ in 0..below(random, 120) {
        let among = if below(random, 4) == 0 { 5 } else { 3 };
        let fact = atom(pick(random, &predicates[..among]), || {
            below(random, values).to_string()
        });
        text += &format!("{fact}.\n");
    }
    let queries = Vec::from_iter(predicates.iter().map(|&own| atom(own, || "_".into())));
    let asked = prove(
        &text,
        WF,
        &Vec::from_iter(queries.iter().map(String::as_str)),
    );
    let mut expected = verdicts(&asked.report);
    expected.retain(|_, verdict| verdict.is_true());
    assert_eq!(verdicts(&prove(&text, WF, &[]).report), expected, "{text}");
    TestResult::passed()
}

#[test]
fn a_whole_model_has_the_answers_to_every_query() {
    holds(400, agree as fn(_) -> _);
}

#[test]
fn a_pass_that_is_split_between_cores_gives_the_same_bytes_each_time() {
    let text = "n(0..29999). edge(X,(7*X+D) \\ 30000) :- n(X), D = 0..1. \
        near(X \\ 9000,Y \\ 10) :- edge(X,Z), edge(Z,Y). #show near/2.";
    let [first, second] = [(); 2].map(|()| prove(text, WF, &[]));
    let step = |node: usize| [0, 1].map(|more| (7 * node + more) % 30_000);
    let far = |node| step(node).into_iter().flat_map(step);
    let pairs = (0..30_000).flat_map(|node| far(node).map(move |end| (node % 9_000, end % 10)));
    let pairs = std::collections::BTreeSet::from_iter(pairs);
    assert_eq!(first.report.verdicts().len(), pairs.len());
    assert!(first.certificate == second.certificate);
}

/// Every variable points to object 0, whose fields gain a few values in each of many rounds.
#[test]
fn recent_literals_with_many_useless_partners_take_a_detour() {
    let effort = |variables: usize| {
        let text = format!(
            "seed(1..{variables}). value(1..20). step(1..30). load(-1,1,0).
             points(V,0) :- seed(V).
             field(0,0,O) :- value(O).
             field(B,G,O) :- field(B,F,O), next(F,G). next(F-1,F) :- step(F).
             field(B,0,O) :- points(-2,B), points(-3,O).
             points(V,O) :- load(V,W,F), points(W,B), field(B,F,O).
             load(-1,1,F) :- step(F). load(V,V,99) :- seed(V). #show points/2."
        );
        let proved = prove(&text, WF, &[]);
        assert_eq!(proved.report.verdicts().len(), variables + 20);
        proved.effort
    };
    // To start from each field would meet 30 × 20 partners for each variable.
    assert!(effort(3_000) < 3_000 * 200, "{}", effort(3_000));
}
