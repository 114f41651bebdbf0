//! The same for `stage` and `ideal`, whose evidence may also have been made under another semantics.

use std::sync::atomic::{AtomicUsize, Ordering};

use disputa::Source;
use quickcheck::Gen;

use super::{TRIES, alter_column, alter_rest, best_attempt};
use crate::reference::frameworks::Graph;
use crate::samples::below;
use crate::support::{holds, request};

static ACCEPTED: AtomicUsize = AtomicUsize::new(0);

fn property(seed: u64) {
    let random = &mut Gen::from_size_and_seed(100, seed);
    let graph = Graph::random(random);
    let any_queries = |random: &mut Gen| {
        let query = graph.queries().swap_remove(below(random, 2 * graph.size));
        Vec::from_iter((below(random, 3) > 0).then_some(query))
    };
    let made_under = [
        "stage",
        "ideal",
        "ideal",
        "preferred",
        "semi-stable",
        "complete",
    ][below(random, 6)];
    let mut request = request(graph.text(), made_under, &[]);
    (request.queries, request.options.credulous) = (any_queries(random), below(random, 2) == 0);
    let honest = disputa::prove(request).unwrap().certificate;
    for _ in 0..TRIES {
        let (mut forged, mut graph) = (honest.clone(), graph.clone());
        let stated = if made_under == "stage" || below(random, 8) == 0 {
            "stage"
        } else {
            "ideal"
        };
        forged.statement.settings.semantics = stated.parse().unwrap();
        forged.evidence.extended = true;
        match below(random, 10) {
            0 | 1 => graph
                .attacks
                .push([(); 2].map(|()| 1 + below(random, graph.size))),
            2 => drop(graph.attacks.pop()),
            3 => forged.statement.settings.credulous ^= true,
            4 | 5 => forged.statement.queries = any_queries(random),
            6 => alter_rest(&mut forged.evidence.rest, random),
            7 => {}
            _ => alter_column(&mut forged.evidence, random),
        }
        forged.statement.sources = vec![Source::new("a.lp", graph.text())];
        if let Some(report) = best_attempt(forged.clone()) {
            ACCEPTED.fetch_add(usize::from(forged != honest), Ordering::Relaxed);
            assert!(
                graph.bears_out(&report),
                "{graph:?}\n{}{report}",
                report.heading()
            );
        }
    }
}

#[test]
fn what_is_still_accepted_is_true_of_the_framework() {
    holds(400, property as fn(_));
    let accepted = ACCEPTED.load(Ordering::Relaxed);
    println!("{accepted} altered certificates of frameworks were accepted, all of them true");
    assert!(accepted > 400);
}
