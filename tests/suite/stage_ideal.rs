//! `stage` and `ideal`, which only abstract frameworks have.

use disputa::{Rendering, View};
use quickcheck::Gen;

use crate::reference::frameworks::Graph;
use crate::support::{Shell, explain, holds, prove, request, try_prove};

#[test]
fn both_agree_with_their_definitions() {
    fn property(seed: u64) {
        let graph = Graph::random(&mut Gen::from_size_and_seed(100, seed));
        let queries = graph.queries();
        let queries = Vec::from_iter(queries.iter().map(String::as_str));
        for mode in ["stage", "stage credulous", "ideal", "ideal credulous"] {
            let [all, asked] = [&[], &queries[..]].map(|own| prove(&graph.text(), mode, own));
            assert!(
                all.report.is_exhaustive() && graph.bears_out(&all.report),
                "{mode} {graph:?}"
            );
            assert_eq!(asked.report.verdicts().len(), queries.len());
            assert!(graph.bears_out(&asked.report), "{mode} {graph:?}");
            for proved in [all, asked] {
                assert_eq!(proved.certificate.evidence.version(), 2);
                for view in [View::default(), View::Graph] {
                    let text = explain(&proved.certificate, |own| {
                        (own.view, own.rendering) = (view, Rendering::Text)
                    });
                    assert!(!text.contains("#in"), "{text}");
                }
            }
        }
    }
    holds(200, property as fn(_));
}

#[test]
fn a_witness_is_one_of_the_extensions() {
    fn property(seed: u64) {
        let graph = Graph::random(&mut Gen::from_size_and_seed(100, seed));
        let shell = Shell::new(&[("f", &graph.text())]);
        for (code, semantics) in [("STG", "stage"), ("ID", "ideal")] {
            let line = |[accepted, _]: [Vec<String>; 2]| format!("w {}", accepted.join(" "));
            let lines = Vec::from_iter(graph.labellings(semantics).into_iter().map(line));
            for problem in ["DC", "DS", "SE"] {
                let out = shell
                    .expect(
                        &format!("disputa iccma -p {problem}-{code} -f f -a 1"),
                        0,
                        &[],
                    )
                    .out;
                let witness = out.lines().find(|own| own.starts_with('w'));
                let is_due = problem == "SE" || out.starts_with("YES") == (problem == "DC");
                assert_eq!(witness.is_some(), is_due, "{problem}-{code} {graph:?}");
                if let Some(witness) = witness {
                    assert!(
                        lines.contains(&witness.into()),
                        "{problem}-{code} {graph:?}"
                    );
                    let has_it = witness.split(' ').any(|own| own == "1");
                    assert!(problem == "SE" || has_it == (problem == "DC"));
                }
            }
        }
    }
    holds(25, property as fn(_));
}

#[test]
fn nothing_but_an_abstract_framework_is_taken() {
    for semantics in ["stage", "ideal"] {
        for text in ["p.", "p aba 1\na 1\n"] {
            let error = try_prove(request(text, semantics, &[])).unwrap_err();
            assert!(
                error.to_string().contains("is for abstract frameworks"),
                "{error}"
            );
        }
    }
    // The third literal of its program is no argument.
    let error = try_prove(request("p af 2\n1 2\n", "stage", &["3"])).unwrap_err();
    assert!(error.to_string().contains("`3` is undeclared"), "{error}");
}

#[test]
fn each_is_explained_by_the_attacks() {
    let told = |text, mode, query| explain(&prove(text, mode, &[query]).certificate, |_| {});
    let text = told("p af 3\n1 2\n2 3\n3 3\n", "stage", "1");
    for part in [
        "It accepts 2, and attacks all else but 1.",
        "nothing that is accepted attacks it",
    ] {
        assert!(text.contains(part), "{text}");
    }
    let text = told("p af 2\n1 2\n2 1\n", "ideal", "1");
    assert!(
        text.contains("To accept 2 is admissible, and attacks 1."),
        "{text}"
    );
    let text = told("p af 2\n1 2\n2 1\n2 2\n", "ideal", "1");
    assert!(
        text.contains("1: yes, it holds in the ideal extension"),
        "{text}"
    );
}
