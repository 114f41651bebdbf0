//! The rules that keep the trusted crates small, and apart from the search.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use crate::support::{read, root};

/// The crates that a package is built from, down to some depth.
fn dependencies(package: &str, depth: &str) -> BTreeSet<String> {
    let flags = [
        "tree",
        "--offline",
        "--edges",
        "normal,build",
        "--prefix",
        "none",
        "--package",
        package,
        "--depth",
        depth,
    ];
    let output = Command::new(env!("CARGO"))
        .current_dir(root())
        .args(flags)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split(' ').next().unwrap().into())
        .collect()
}

#[test]
fn each_trusted_dependency_is_one_that_the_page_on_trust_accounts_for() {
    let page = read("docs/trust.md");
    for name in dependencies("disputa-check", "99")
        .iter()
        .filter(|&name| name != "disputa-cert-format")
    {
        assert!(
            page.contains(&format!("`{name}`")),
            "{name} is not in docs/trust.md"
        );
        assert!(!["disputa", "cadical-sys", "cc", "cxx"].contains(&name.as_str()));
    }
    assert_eq!(
        Vec::from_iter(dependencies("disputa-check", "1")),
        ["clap", "disputa-cert-format"]
    );
    assert_eq!(
        Vec::from_iter(dependencies("disputa-cert-format", "1")),
        [
            "ciborium",
            "serde",
            "serde_bytes",
            "sha2",
            "unicode-normalization"
        ]
    );
}

#[test]
fn the_trusted_crates_forbid_unsafe_code_and_silent_overflow() {
    for file in [
        "checker/src/lib.rs",
        "checker/src/main.rs",
        "cert-format/src/lib.rs",
    ] {
        assert!(
            [
                "#![forbid(unsafe_code)]",
                "#![deny(\n    clippy::cast_possible_truncation"
            ]
            .iter()
            .all(|lint| read(file).contains(lint)),
            "{file}"
        );
    }
    assert!(
        read("Cargo.toml")
            .split("[profile.release]")
            .nth(1)
            .unwrap()
            .split("\n[")
            .next()
            .unwrap()
            .contains("\noverflow-checks = true")
    );
}

#[test]
fn the_prover_finds_no_verdict_with_the_checkers_code() {
    fn users(directory: &Path, found: &mut Vec<String>) {
        for path in directory
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            match path.is_dir() {
                true => users(&path, found),
                false
                    if std::fs::read_to_string(&path)
                        .unwrap()
                        .contains("disputa_check") =>
                {
                    found.push(path.strip_prefix(root()).unwrap().display().to_string())
                }
                false => {}
            }
        }
    }
    let mut found = Vec::new();
    users(&root().join("prover/src"), &mut found);
    let allowed = ["cli", "explain", "reproduce.rs", "error.rs", "lib.rs"]
        .map(|part| format!("prover/src/{part}"));
    found.retain(|file| !allowed.iter().any(|part| file.starts_with(part)));
    assert_eq!(found, [""; 0]);
}
