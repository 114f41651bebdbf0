//! The manual is true: its table of semantics, its commands and its links.

use crate::support::{Shell, read, request, root, try_prove};

fn pages() -> Vec<String> {
    let names = root()
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names
        .filter(|name| name.ends_with(".md"))
        .map(|name| format!("docs/{name}"))
        .chain(["README.md".into()])
        .collect()
}

fn cells(row: &str) -> Vec<&str> {
    row.trim_matches('|')
        .split('|')
        .map(|cell| cell.trim().trim_matches('`'))
        .collect()
}

#[test]
fn the_table_of_programs_tells_the_semantics_apart() {
    let page = read("docs/semantics.md");
    let section = page
        .split("## Programs that tell them apart")
        .nth(1)
        .unwrap()
        .split("\n## ")
        .next()
        .unwrap();
    let programs: Vec<&str> = section
        .lines()
        .filter_map(|line| line.split_once(". `")?.1.split('`').next())
        .collect();
    let rows: Vec<Vec<&str>> = section
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(cells)
        .collect();
    for row in &rows {
        let first = |proved: disputa::Proved| {
            proved
                .report
                .verdicts()
                .first()
                .map_or("no model".into(), |own| own.1.to_string())
        };
        let verdict =
            |text: &&str| try_prove(request(text, row[0], &["p"])).map_or("–".into(), first);
        assert_eq!(
            programs.iter().map(verdict).collect::<Vec<String>>(),
            row[1..],
            "{}",
            row[0]
        );
    }
    let distinct: std::collections::BTreeSet<_> = rows.iter().map(|row| &row[1..]).collect();
    assert!(rows.len() >= 18 && distinct.len() == rows.len());
}

/// Each block marked `sh` runs, in order, beside a copy of the examples. Those marked `shell` need more than a test has.
#[test]
fn the_commands_in_the_manual_run() {
    for page in pages() {
        let (text, shell) = (read(&page), Shell::new(&[]));
        shell.expect("cp -r \"$ROOT/examples\" .", 0, &[]);
        for block in text
            .split("```sh\n")
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap())
        {
            let is_missing = |tool: &&str| {
                block.contains(*tool) && shell.run(&format!("command -v {tool}")).status != 0
            };
            match ["ssh-keygen", "parallel"].into_iter().find(is_missing) {
                Some(tool) => crate::support::leave_out(&format!("a block of {page}"), tool),
                None => drop(shell.expect(&format!("set -e\n{block}"), 0, &[])),
            }
        }
    }
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        for target in read(&page)
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
        {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() {
                root().join(&page)
            } else {
                root().join(&page).with_file_name(file)
            };
            assert!(path.exists(), "{page}: {target}");
            let slug = |line: &str| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(['`', '\'', ','], "")
                    .replace(' ', "-")
            };
            let has_heading = || {
                std::fs::read_to_string(&path)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            assert!(anchor.is_empty() || has_heading(), "{page}: {target}");
        }
    }
}

#[test]
fn every_package_carries_both_licences() {
    assert!(read("Cargo.toml").contains(r#"license = "MIT OR Apache-2.0""#));
    for package in ["cert-format", "checker", "prover"] {
        assert!(read(&format!("{package}/Cargo.toml")).contains("license.workspace = true"));
        for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
            assert!(read(&format!("{package}/{licence}")).contains("The Disputa authors"));
        }
    }
}
