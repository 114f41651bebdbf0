//! Whatever the checker accepts under a root is true of that root's rows.

use std::sync::atomic::{AtomicUsize, Ordering};

use disputa::{Certificate, Proved};
use disputa_cert_format::internal::{End, Layout, Lookup, Opening};
use quickcheck::{Gen, TestResult};

use super::{TRIES, alter_column, best_attempt};
use crate::crook::{Trie, under};
use crate::properties::datasets::{SEMANTICS, findings, prove_from_dataset};
use crate::samples::below;
use crate::samples::policies::{Policy, Rows, TABLES};
use crate::support::{holds, try_prove};

fn trie(table: &str, key: &[u32], rows: &Rows) -> Trie {
    let number = TABLES.iter().position(|own| own.0 == table).unwrap();
    Trie::of(table, key, &rows[number])
}

/// The evidence of some proof, under the root of some rows, with what those rows really give.
fn transplanted(proved: &Proved, rows: &Rows) -> Certificate {
    let program = &proved.report.program;
    let mut tables: Vec<Layout> = proved.certificate.evidence.dataset.clone().unwrap().tables;
    for table in &mut tables {
        for key in &mut table.keys {
            key.trie = trie(&table.name, &key.columns, rows).hash().into();
        }
    }
    let open = |lookup: &Lookup| {
        let name = program.terms.name(program.predicate(lookup.predicate).name);
        let values = lookup
            .values
            .iter()
            .map(|&own| program.term(own).to_string());
        let values: Vec<String> = values.collect();
        let key = lookup
            .columns
            .iter()
            .copied()
            .zip(values.iter().map(String::as_str));
        trie(name, &lookup.columns, rows).open(&crate::crook::path(name, &Vec::from_iter(key)))
    };
    let openings = proved.report.lookups.iter().map(open).collect();
    under(proved.certificate.clone(), tables, openings)
}

/// `wished` are the openings that the other rows would give.
fn alter_openings(openings: &mut Vec<Opening>, wished: &[Opening], random: &mut Gen) {
    if openings.is_empty() {
        return;
    }
    let [one, other] = [(); 2].map(|()| below(random, openings.len()));
    match below(random, 7) {
        0 => openings.swap(one, other),
        1 => drop(openings.remove(one)),
        2 => openings[one] = openings[other].clone(),
        3 => openings[one].end = End::Empty,
        4 => openings[one].end = wished[one].end.clone(),
        5 => openings[one].siblings.truncate(32 * below(random, 3)),
        _ => *openings = wished.to_vec(),
    }
}

static ACCEPTED: AtomicUsize = AtomicUsize::new(0);
static REJECTED: AtomicUsize = AtomicUsize::new(0);

fn property(real: Policy, seed: u64) -> TestResult {
    let random = &mut Gen::from_size_and_seed(100, seed);
    let semantics = SEMANTICS[below(random, SEMANTICS.len())];
    let mut wished = (0..=below(random, 4)).fold(real.clone(), |own, _| own.altered(random));
    let Ok(truth) = try_prove(real.request(semantics)) else {
        return TestResult::discard();
    };
    let Ok(proved) = prove_from_dataset(&mut wished, semantics) else {
        return TestResult::discard();
    };
    let start = transplanted(&proved, &real.rows);
    let wished = transplanted(&proved, &wished.rows)
        .evidence
        .dataset
        .unwrap();
    for attempt in 0..TRIES {
        let mut forged = start.clone();
        match below(random, 3) {
            _ if attempt == 0 => {}
            0 => {
                let openings = &mut forged.evidence.dataset.as_mut().unwrap().openings;
                alter_openings(openings, &wished.openings, random);
            }
            _ => alter_column(&mut forged.evidence, random),
        }
        let report = best_attempt(forged);
        [&REJECTED, &ACCEPTED][usize::from(report.is_some())].fetch_add(1, Ordering::Relaxed);
        if let Some(report) = report {
            assert_eq!(findings(&report), findings(&truth.report), "{semantics}");
        }
    }
    TestResult::passed()
}

#[test]
fn what_is_still_accepted_is_true_of_the_roots_rows() {
    holds(300, property as fn(_, _) -> _);
    let [accepted, rejected] = [&ACCEPTED, &REJECTED].map(|own| own.load(Ordering::Relaxed));
    println!("{accepted} were accepted, all of them true, and {rejected} rejected");
    assert!(accepted * 20 > rejected && rejected > accepted);
}
