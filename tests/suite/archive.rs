//! Certificates of each released format, which are never made again. Each must verify, whole, in every later release.

use std::collections::BTreeSet;

use ciborium::Value;
use disputa::{Certificate, Dataset, Demands, Limits, Request, Semantics, Source};
use disputa_cert_format::FORMAT_VERSION;

use crate::support::{explain, prove, read, root};

/// Each certificate, and the line of JSON that the checker printed for it when it was archived.
fn archived() -> Vec<(Vec<u8>, serde_json::Value)> {
    (1..=FORMAT_VERSION).flat_map(of_version).collect()
}

fn of_version(version: u64) -> Vec<(Vec<u8>, serde_json::Value)> {
    let folder = format!("tests/archive/v{version}");
    let lines: Vec<serde_json::Value> = read(&format!("{folder}/statements.jsonl"))
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let folder = root().join(folder);
    assert_eq!(
        folder
            .read_dir()
            .unwrap()
            .filter(|entry| entry.as_ref().unwrap().path().extension().unwrap() == "cert")
            .count(),
        lines.len()
    );
    lines
        .into_iter()
        .map(|line| {
            (
                std::fs::read(folder.join(line["file"].as_str().unwrap())).unwrap(),
                line,
            )
        })
        .collect()
}

#[test]
fn every_archived_certificate_still_proves_what_it_did() {
    let mut semantics = BTreeSet::new();
    for (bytes, mut line) in archived() {
        let (file, certificate, mut demands) = (
            line["file"].take(),
            Certificate::from_bytes(&bytes).unwrap(),
            Demands::default(),
        );
        assert_eq!(
            line["sha256"].take(),
            Source::new("", bytes.clone()).sha256(),
            "{file} was changed"
        );
        if file == "detached.cert" {
            demands.programs.push(Source::new(
                "detached.lp",
                read("tests/archive/v1/detached.lp"),
            ));
        }
        let report = disputa_check::check(&bytes, &demands)
            .unwrap_or_else(|refusal| panic!("{file}: {refusal}"));
        let now: serde_json::Value = serde_json::from_str(&report.json().to_string()).unwrap();
        for (key, value) in line
            .as_object()
            .unwrap()
            .iter()
            .filter(|(key, _)| !["file", "sha256", "valid"].contains(&key.as_str()))
        {
            assert_eq!(now[key], *value, "{file}: {key}");
        }
        assert!(
            disputa::reproduce(&certificate, &demands, Limits::default())
                .unwrap()
                .same_verdicts,
            "{file}"
        );
        assert!(
            explain(&certificate, |request| request.demands = demands)
                .starts_with("The certificate is valid.")
        );
        semantics.insert(line["semantics"].as_str().unwrap().to_owned());
    }
    assert_eq!(
        semantics,
        Semantics::all()
            .map(|semantics| semantics.to_string())
            .collect()
    );
}

#[test]
fn the_archived_dataset_is_whole_and_still_decides() {
    let path = root().join("tests/archive/v2/expenses.data");
    let mut demands = Demands::default();
    demands.root = Some("931dc3324943ea8b336632c3b66c6547431f56dcdfd6c1adde34e768135fce21".into());
    let report = disputa_check::check_dataset(&std::fs::read(&path).unwrap(), &demands).unwrap();
    let rows = [("budget", 6), ("claim", 5), ("inquiry", 1), ("manager", 5)];
    assert_eq!(Vec::from_iter(report.tables()), rows);

    let bytes = std::fs::read(path.with_file_name("dataset.cert")).unwrap();
    let old = disputa_check::check(&bytes, &demands).unwrap();
    let statement = Certificate::from_bytes(&bytes).unwrap().statement;
    let mut request = Request::new(statement.sources.clone());
    (request.options, request.queries) = (statement.options(), statement.queries);
    request.dataset = Some(Dataset::open(path).unwrap());
    let new = disputa::prove(request).unwrap().certificate.to_bytes();
    let new = disputa_check::check(&new, &demands).unwrap();
    assert_eq!(new.verdicts(), old.verdicts());
}

#[test]
fn real_certificates_have_the_shape_of_the_schema() {
    let schema = read("docs/certificate.cddl");
    let validate = |bytes: &[u8]| cddl_cat::validate_cbor_bytes("certificate", &schema, bytes);
    let fresh = ["well-founded", "su/su", "o-semantics", "preferred"].map(|semantics| {
        prove("p :- not q. q :- not p.", semantics, &["p"])
            .certificate
            .to_bytes()
    });
    archived()
        .iter()
        .map(|(bytes, _)| bytes)
        .chain(&fresh)
        .for_each(|bytes| validate(bytes).unwrap());

    let (mut value, mut bytes): (Value, _) =
        (ciborium::from_reader(&fresh[0][..]).unwrap(), Vec::new());
    value.as_map_mut().unwrap()[3].1.as_map_mut().unwrap().pop();
    ciborium::into_writer(&value, &mut bytes).unwrap();
    assert!(validate(&bytes).is_err());
}
