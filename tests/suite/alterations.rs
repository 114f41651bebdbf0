//! Whatever the checker still accepts of an altered certificate is true.

mod aggregates;
mod datasets;
mod frameworks;

use std::sync::atomic::{AtomicUsize, Ordering};

use disputa::{Certificate, Source, Verdict};
use disputa_cert_format::internal::{Claim, Column, Coverage, Evidence, Proof, Rest, Strategy};
use disputa_check::internal::Rejection;
use quickcheck::{Gen, TestResult};

use crate::properties::{FAMILIES, KINDS, games, is_true};
use crate::reference::models::choices;
use crate::samples::{DENIALS, NEGATION, Sample, VARIABLE, below};
use crate::support::{check, holds, request};

/// How many altered certificates each case tries.
const TRIES: usize = 25;

fn of_proof(
    Proof {
        clauses,
        hints,
        conclusions,
        sums,
    }: &mut Proof,
) -> Vec<&mut Column> {
    vec![clauses, hints, conclusions, sums]
}

fn columns(
    Evidence {
        terms,
        coverage,
        strategy,
        rest,
        extended: _,
        dataset: _,
    }: &mut Evidence,
) -> Vec<&mut Column> {
    let (
        Coverage {
            names,
            predicates,
            literals,
            patterns,
            orders,
        },
        Strategy {
            floors,
            won,
            opposed,
            last,
        },
    ) = (coverage, strategy);
    let mut all = vec![
        &mut terms.shapes,
        names,
        predicates,
        literals,
        patterns,
        orders,
        floors,
        won,
        opposed,
        last,
    ];
    match rest {
        Rest::Nothing => {}
        Rest::Arguments(own) => all.extend([&mut own.instances, &mut own.parts, &mut own.won]),
        Rest::Models { models, proof, .. } => all.extend(models.iter_mut().chain(of_proof(proof))),
        Rest::Ideal {
            extension,
            supports,
            proof,
        } => {
            all.extend(
                supports
                    .iter_mut()
                    .chain([extension])
                    .chain(of_proof(proof)),
            );
        }
        Rest::Assumptions(own) | Rest::Rounds(own) => all.extend(
            own.refuters
                .iter_mut()
                .chain(&mut own.sustainable)
                .chain([&mut own.candidates])
                .chain(of_proof(&mut own.proof)),
        ),
        Rest::Queries {
            stable,
            claims,
            proof,
        } => {
            all.extend(stable.iter_mut().chain(of_proof(proof)));
            for claim in claims {
                match claim {
                    Claim::Decided => {}
                    Claim::Model(set) | Claim::Support(set) => all.push(set),
                    Claim::Refuted(sets) => all.extend(sets),
                }
            }
        }
    }
    all
}

fn alter_column(evidence: &mut Evidence, random: &mut Gen) {
    let mut all = columns(evidence);
    // The steps, and what follows them, are where a change can be accepted.
    let first = if below(random, 3) == 0 { 0 } else { 6 };
    let column = all.swap_remove(first + below(random, all.len() - first));
    let mut values = column.to_vec().unwrap();
    let (length, place) = (values.len(), below(random, values.len().max(1)));
    match below(random, if length == 0 { 1 } else { 8 }) {
        0 => values.insert(place, below(random, 6) as u32),
        1 => values = [&values[..place], &values[place + 1..]].concat(),
        2 => values.swap(place, below(random, length)),
        3 => values[place] ^= 1,
        4 => {
            values[place] = values[place]
                .wrapping_add([1, 2, 40, u32::MAX, u32::MAX - 1, 1 << 31][below(random, 6)])
        }
        5 => values[place] = 0,
        _ => values[place] = below(random, 30) as u32,
    }
    *column = values.into_iter().collect();
}

fn alter_rest(rest: &mut Rest, random: &mut Gen) {
    let set = |random: &mut Gen| (0..5).filter(|_| below(random, 3) == 0).collect::<Column>();
    match (&mut *rest, below(random, 5)) {
        (Rest::Models { exhaustive, .. }, 0) => *exhaustive ^= true,
        (Rest::Models { models, .. }, 1) => drop(models.pop()),
        (Rest::Models { models, .. }, 2) => models.push(set(random)),
        (Rest::Models { proof, .. } | Rest::Queries { proof, .. }, 3) => *proof = Proof::default(),
        (Rest::Ideal { extension, .. }, 0 | 1) => *extension = set(random),
        (Rest::Ideal { supports, .. }, 2) => drop(supports.pop()),
        (Rest::Ideal { supports, .. }, 3) => supports.push(set(random)),
        (Rest::Queries { stable, .. }, 0) => *stable = stable.is_none().then(|| set(random)),
        (Rest::Queries { claims, .. }, _) => {
            claims[0] = [
                Claim::Decided,
                Claim::Model(set(random)),
                Claim::Support(set(random)),
                Claim::Refuted(vec![]),
                Claim::Refuted(vec![set(random)]),
            ][below(random, 5)]
            .clone();
        }
        (Rest::Assumptions(own) | Rest::Rounds(own), 0) => drop(own.refuters.pop()),
        (Rest::Assumptions(own) | Rest::Rounds(own), 1) => drop(own.sustainable.pop()),
        (Rest::Assumptions(own) | Rest::Rounds(own), _) => {
            own.candidates = set(random);
            own.sustainable = vec![own.candidates.clone()];
        }
        _ => *rest = Rest::Nothing,
    }
}

fn any_semantics<const F: u8>(random: &mut Gen) -> String {
    match below(random, if F & NEGATION == 0 { 10 } else { 5 }) {
        0 => "well-founded".into(),
        1 => KINDS[below(random, 4)].into(),
        2 => games().swap_remove(below(random, 25)),
        3 if F & DENIALS == 0 => "o-semantics".into(),
        3 | 4 => "stable".into(),
        _ => FAMILIES[below(random, 6)].into(),
    }
}

/// A forger states whichever verdict the altered evidence gives.
fn best_attempt(mut certificate: Certificate) -> Option<disputa::Report> {
    let verdicts = [
        Verdict::True,
        Verdict::False,
        Verdict::Undefined,
        Verdict::Both,
        Verdict::Yes,
        Verdict::No,
        Verdict::Vacuous,
    ];
    match check(&certificate) {
        Err(Rejection::WrongVerdicts) => verdicts
            .iter()
            .map(|&verdict| vec![verdict])
            .chain([vec![]])
            .find_map(|verdicts| {
                certificate.statement.verdicts = verdicts;
                check(&certificate).ok()
            }),
        other => other.ok(),
    }
}

static ACCEPTED: AtomicUsize = AtomicUsize::new(0);
static TRIED: AtomicUsize = AtomicUsize::new(0);

fn property<const F: u8>(sample: Sample<F>, seed: u64) -> TestResult {
    let (random, queries) = (&mut Gen::from_size_and_seed(100, seed), sample.queries());
    let is_small =
        |sample: &Sample<F>| choices(&sample.ground()).len() <= 7 && sample.ground().0.len() <= 18;
    if !is_small(&sample) {
        return TestResult::discard();
    }
    let any_queries = |random: &mut Gen| {
        Vec::from_iter((below(random, 3) > 0).then(|| {
            format!(
                "{}{}",
                ["", "", "not "][below(random, 3)],
                queries[below(random, queries.len())]
            )
        }))
    };
    let semantics = any_semantics::<F>(random);
    let mut request = request(sample.to_string(), &semantics, &[]);
    (request.queries, request.options.credulous) = (
        any_queries(random),
        FAMILIES.contains(&semantics.as_str()) && below(random, 2) == 0,
    );
    let honest = disputa::prove(request).unwrap().certificate;
    for _ in 0..TRIES {
        let (mut forged, mut program) = (honest.clone(), sample.clone());
        for _ in 0..1 + below(random, 3) / 2 {
            match below(random, 12) {
                0..3 => {
                    program = Some(program.altered(random))
                        .filter(is_small)
                        .unwrap_or(program)
                }
                3 | 4 => {
                    forged.statement.settings.semantics =
                        any_semantics::<F>(random).parse().unwrap()
                }
                5 => forged.statement.settings.credulous ^= true,
                6 => forged.statement.queries = any_queries(random),
                7 => alter_rest(&mut forged.evidence.rest, random),
                _ => alter_column(&mut forged.evidence, random),
            }
        }
        forged.statement.sources = vec![Source::new("a.lp", program.to_string())];
        TRIED.fetch_add(1, Ordering::Relaxed);
        if let Some(report) = best_attempt(forged.clone()) {
            ACCEPTED.fetch_add(usize::from(forged != honest), Ordering::Relaxed);
            assert!(
                is_true(&report, &program.ground()),
                "{program}\n{}{report}",
                report.heading()
            );
        }
    }
    TestResult::passed()
}

#[test]
fn what_is_still_accepted_is_true() {
    holds(250, property::<0> as fn(_, _) -> _);
    holds(250, property::<NEGATION> as fn(_, _) -> _);
    holds(250, property::<{ NEGATION | DENIALS }> as fn(_, _) -> _);
    holds(
        250,
        property::<{ NEGATION | DENIALS | VARIABLE }> as fn(_, _) -> _,
    );
    let (tried, accepted) = (
        TRIED.load(Ordering::Relaxed),
        ACCEPTED.load(Ordering::Relaxed),
    );
    println!("{tried} altered certificates, of which {accepted} were accepted, all of them true");
    assert!(
        accepted * 20 > tried,
        "too few alterations get past the checker for this to show anything"
    );
}
