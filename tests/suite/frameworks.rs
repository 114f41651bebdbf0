//! Frameworks and theories, and the competition's protocol.

use disputa::Verdict;
use quickcheck::{Arbitrary, Gen};

use crate::reference::{Program, Rule, Set, models, subsets};
use crate::samples::below;
use crate::support::{Shell, holds, prove, request, try_prove};

const TASKS: [(&str, &str); 5] = [
    ("CO", "complete"),
    ("GR", "grounded"),
    ("PR", "preferred"),
    ("ST", "stable"),
    ("SST", "semi-stable"),
];

/// The lines of an abstract framework, or with `IS_ABA` of an assumption-based one whose assumptions are 1 to 4.
#[derive(Clone, Debug)]
struct Framework<const IS_ABA: bool>(Vec<Vec<usize>>);

impl<const IS_ABA: bool> Arbitrary for Framework<IS_ABA> {
    fn arbitrary(random: &mut Gen) -> Self {
        let line = |random: &mut Gen| match IS_ABA && below(random, 2) == 0 {
            true => [5 + below(random, 3)]
                .into_iter()
                .chain((0..1 + below(random, 2)).map(|_| 1 + below(random, 7)))
                .collect(),
            false => vec![
                1 + below(random, if IS_ABA { 4 } else { 7 }),
                1 + below(random, 7),
            ],
        };
        Framework((0..6 + below(random, 9)).map(|_| line(random)).collect())
    }
}

impl<const IS_ABA: bool> Framework<IS_ABA> {
    fn text(&self) -> String {
        let line = |line: &Vec<usize>| match line[..] {
            [attacked, attacker] if !IS_ABA => format!("{attacker} {attacked}\n"),
            [first, ..] => format!(
                "{} {}\n",
                if first < 5 { "c" } else { "r" },
                line.iter()
                    .map(usize::to_string)
                    .collect::<Vec<_>>()
                    .join(" ")
            ),
            [] => unreachable!(),
        };
        [if IS_ABA {
            "p aba 7\na 1\na 2\na 3\na 4\n"
        } else {
            "p af 7\n"
        }
        .into()]
        .into_iter()
        .chain(self.0.iter().map(line))
        .collect()
    }

    fn models(&self, semantics: &str) -> Vec<crate::reference::Model> {
        let last = if IS_ABA { 4 } else { 7 };
        let attackers = |own: usize| {
            self.0
                .iter()
                .filter(move |line| line[0] == own)
                .map(|line| line[1].to_string())
        };
        let rules = self.0.iter().filter(|line| line[0] > last).map(|line| {
            Rule::new(
                &line[0].to_string(),
                line[1..].iter().map(usize::to_string),
                [],
            )
        });
        let program = Program::new(
            (1..=last)
                .map(|own| Rule::new(&own.to_string(), [], attackers(own)))
                .chain(rules)
                .collect(),
        );
        models::all(&program, semantics, |atom| *atom <= last.to_string())
    }
}

#[test]
fn frameworks_agree_with_the_reference() {
    fn property<const IS_ABA: bool>(framework: Framework<IS_ABA>) {
        for (_, semantics) in TASKS {
            let all = framework.models(semantics);
            let listed = prove(&framework.text(), semantics, &[])
                .report
                .models()
                .into_iter()
                .map(|model| Set::from_iter(model.true_literals));
            assert_eq!(
                listed.collect::<std::collections::BTreeSet<_>>(),
                all.iter().map(|model| model.held.clone()).collect(),
                "{semantics}"
            );
            for (mode, credulous) in [
                (semantics.into(), false),
                (format!("{semantics} credulous"), true),
            ] {
                for (query, verdict) in prove(
                    &framework.text(),
                    &mode,
                    &["1", "2", "5", "7", "not 3", "not 6"],
                )
                .report
                .verdicts()
                {
                    assert_eq!(
                        verdict,
                        models::verdict(&all, &query, credulous),
                        "{mode} {query}"
                    );
                }
            }
        }
    }
    holds(80, property::<false> as fn(_));
    holds(80, property::<true> as fn(_));
}

#[test]
fn each_witness_line_is_a_whole_extension_of_the_right_kind() {
    fn property(framework: Framework<false>) {
        let shell = Shell::new(&[("f", &framework.text())]);
        for (task, semantics) in TASKS {
            let (all, problems) = (framework.models(semantics), ["DC", "DS", "SE", "EE", "CE"]);
            let answers = problems.map(|problem| {
                shell
                    .expect(
                        &format!("disputa iccma -p {problem}-{task} -f f -a 1"),
                        0,
                        &[],
                    )
                    .out
            });
            let extension = |line: &str| {
                let members: Set = line
                    .strip_prefix('w')
                    .unwrap()
                    .split_whitespace()
                    .map(Into::into)
                    .collect();
                assert!(
                    all.iter().any(|model| model.held == members),
                    "{task}: {line}"
                );
                members
            };
            for (answer, credulous) in [(&answers[0], true), (&answers[1], false)] {
                let (lines, is_yes) = (
                    Vec::from_iter(answer.lines()),
                    models::verdict(&all, "1", credulous) != Verdict::No,
                );
                assert_eq!(
                    (lines[0], lines.len()),
                    (
                        if is_yes { "YES" } else { "NO" },
                        1 + usize::from(is_yes == credulous)
                    ),
                    "{task}"
                );
                lines[1..]
                    .iter()
                    .for_each(|line| assert_eq!(extension(line).contains("1"), credulous));
            }
            assert_eq!(
                answers[2]
                    .lines()
                    .filter(|&line| line != "NO")
                    .map(extension)
                    .count(),
                all.len().min(1)
            );
            assert_eq!(answers[3].lines().map(extension).count(), all.len());
            assert_eq!(answers[4], format!("{}\n", all.len()));
        }
    }
    holds(12, property as fn(_));
}

#[test]
fn a_theory_agrees_with_its_definition() {
    fn property(Framework::<true>(lines): Framework<true>) {
        let names = |line: &Vec<usize>| {
            line.iter()
                .map(|member| format!("a{member}"))
                .collect::<Vec<_>>()
        };
        let conflicts: Vec<Set> = lines
            .iter()
            .take(6)
            .map(|line| names(line).into_iter().collect())
            .collect();
        let claims = (1..=7).map(|argument| format!("claims(a{argument},c{}).", argument % 3));
        let text: String = claims
            .chain(
                lines
                    .iter()
                    .take(6)
                    .map(|line| format!("conflict({}).", names(line).join(","))),
            )
            .collect();
        let is_free = |set: &Set| !conflicts.iter().any(|conflict| conflict.is_subset(set));
        let free: Vec<Set> = subsets(&(1..=7).map(|argument| format!("a{argument}")).collect())
            .filter(is_free)
            .collect();
        for claim in 0..3 {
            let own = (1..=7)
                .filter(|argument| argument % 3 == claim)
                .map(|argument| Set::from([format!("a{argument}")]));
            let has_proof = free
                .iter()
                .all(|set| own.clone().any(|argument| is_free(&(set | &argument))));
            assert_eq!(
                prove(&text, ".theory", &[&format!("c{claim}")])
                    .report
                    .verdicts()[0]
                    .1
                    == Verdict::Yes,
                has_proof
            );
        }
        let maximal = free.iter().filter(|set| {
            !free
                .iter()
                .any(|other| other != *set && other.is_superset(set))
        });
        let listed = prove(&text, ".theory", &[])
            .report
            .models()
            .into_iter()
            .map(|model| Set::from_iter(model.true_literals));
        assert_eq!(
            listed.collect::<std::collections::BTreeSet<_>>(),
            maximal.cloned().collect()
        );
    }
    holds(100, property as fn(_));
}

#[test]
fn the_protocol_is_the_competitions() {
    let apx = "arg(A-1). arg(b). arg(007).\natt(A-1,b). att(b,A-1). att(b,007).";
    let shell = Shell::new(&[
        ("f.apx", apx),
        ("plain", apx),
        ("odd.tgf", "a\n#\na a\n"),
        ("f.aba", "p aba 4\na 1\na 2\nc 2 3\nr 3 1\n"),
        ("p.lp", "p."),
    ]);
    let rows = [
        (
            "",
            concat!(
                "disputa ",
                env!("CARGO_PKG_VERSION"),
                "\nThe Disputa authors"
            ),
        ),
        ("--formats", "[apx,tgf,i23]"),
        ("-p SE-PR -f f.aba -fo i23", "w 1"),
        ("-p EE-ST -f f.apx", "[[007,A-1],[b]]"),
        ("-p DC-PR -f plain -fo apx -a A-1", "YES"),
        ("-p DS-PR -f f.apx -a 007", "NO"),
        ("-p SE-GR -f f.apx", "[]"),
        ("-p CE-CO -f f.apx", "3"),
        ("-p SE-ST -f odd.tgf", "NO"),
        ("-p EE-ST -f odd.tgf", "[]"),
        ("-p DS-ST -f odd.tgf -a a", "YES"),
        ("-p SE-PR -f f.aba", "w 1"),
        ("-p DC-CO -f f.aba -a 3 --certificate c", "YES"),
        ("-p DC-CO -f f.aba -a 4", "NO"),
    ];
    for (flags, answer) in rows {
        let ran = shell.expect(&format!("disputa iccma {flags}"), 0, &[]);
        assert_eq!(
            (ran.out.trim_end(), ran.err.as_str()),
            (answer, ""),
            "{flags}"
        );
    }
    assert!(
        shell
            .run("disputa iccma --problems")
            .out
            .starts_with("[DC-CO,DC-GR,")
    );
    shell.expect(
        "disputa-check c --program f.aba -s complete --credulous --expect 3=yes",
        0,
        &["format     aba"],
    );
    shell.expect("disputa iccma -p DC-CO -f f.apx", 2, &["-a"]);
    shell.expect(
        "disputa iccma -p DC-CO -f f.apx -a z",
        2,
        &["`z` is undeclared"],
    );
    shell.expect("disputa iccma -p DC-EG -f f.apx -a b", 2, &["SST"]);
    shell.expect("disputa iccma -p SE-CO -f p.lp", 2, &["header"]);
}

#[test]
fn a_harness_needs_only_the_path_of_one_file() {
    let shell = Shell::new(&[
        ("a.i23", "p af 2\n1 1\n2 1\n1 2"),
        ("odd.i23", "p af 1\n1 1"),
    ]);
    shell.expect("ln -s \"$(command -v disputa)\" disputa-iccma", 0, &[]);
    for solver in ["disputa", "./disputa-iccma"] {
        for (flags, answer) in [
            ("--formats", "[apx,tgf,i23]\n"),
            ("-p DC-STG -f a.i23 -a 2", "YES\nw 2\n"),
            ("-f a.i23 -fo i23 -p SE-ID", "w 2\n"),
            ("-p SE-PR -f odd.i23", "w \n"),
        ] {
            let ran = shell.expect(&format!("{solver} {flags}"), 0, &[]);
            assert_eq!(
                (ran.out.as_str(), ran.err.as_str()),
                (answer, ""),
                "{flags}"
            );
        }
        let problems = shell.run(&format!("{solver} --problems")).out;
        for task in [
            "DC-CO", "DC-ST", "DC-SST", "DC-STG", "DS-PR", "DS-STG", "SE-STG", "SE-ID",
        ] {
            assert!(problems.split([',', '[', ']']).any(|own| own == task));
        }
    }
    shell.expect("./disputa-iccma", 0, &["The Disputa authors"]);
    shell.expect("disputa", 2, &["Usage"]);
}

#[test]
fn a_malformed_framework_gets_its_line() {
    let rows = [
        (".af", "1 2\n", "1:1", "not the header"),
        (".af", "", "1:1", "not the header"),
        (".af", "p af two\n", "1:1", "not the header"),
        (".af", "p af 2\n1 3\n", "2:3", "`3` is undeclared"),
        (".af", "p af 2\n0 1\n", "2:1", "`0` is undeclared"),
        (".af", "p af 2\n1 2 1\n", "2:1", "not an attack"),
        (
            ".aba",
            "p aba 2\nr 1 2\na 1\n",
            "2:3",
            "is an assumption, and has a rule",
        ),
        (".aba", "p aba 2\nc 1 2\n", "2:3", "not an assumption"),
        (".aba", "p aba 2\nx 1\n", "2:1", "not a line"),
        (".apx", "arg(a).\natt(a,b).\n", "2:7", "`b` is undeclared"),
        (
            ".apx",
            "arg(a)\narg(b).\n",
            "1:1",
            "not an argument or an attack",
        ),
        (".apx", "arg(a\u{202e}).", "1:5", "invisible"),
        (".tgf", "a\n#\na b\n", "3:3", "`b` is undeclared"),
        (".tgf", "a\nb\na b\n", "3:1", "no `#`"),
        (".tgf", "a\n#\na\n", "3:1", "out of place"),
        (
            ".theory",
            "claims(a,x).\nconflict(a,b).",
            "2:1",
            "b is undeclared",
        ),
        (
            ".theory",
            "claims(a,x).\nclaims(a,y).",
            "2:1",
            "second claim",
        ),
        (
            ".theory",
            "claims(a,x).\np :- q.",
            "2:1",
            "not part of a theory",
        ),
    ];
    for (extension, text, place, words) in rows {
        let error = try_prove(request(text, extension, &[]))
            .expect_err(text)
            .to_string();
        assert!(
            error.starts_with(&format!("a{extension}:{place}: ")) && error.contains(words),
            "{text}: {error}"
        );
    }
    assert!(
        try_prove(request("claims(a,x).", ".theory stable", &[]))
            .unwrap_err()
            .to_string()
            .contains("disputation")
    );
    assert!(
        try_prove(request("claims(a,x).", ".theory", &["y"]))
            .unwrap_err()
            .to_string()
            .contains("not a claim")
    );
}
