//! The two commands, end to end.

use serde_json::json;

use crate::support::Shell;

const BIRDS: &str =
    "bird(tweety). bird(pingu). penguin(pingu).\nflies(X) :- bird(X), not penguin(X).\n";
const BIRDS_HASH: &str = "sha256sum birds.lp | cut -c1-64";

fn birds() -> Shell {
    Shell::new(&[("birds.lp", BIRDS), ("other.lp", "p.")])
}

#[test]
fn both_commands_print_the_same_statement() {
    let shell = birds();
    let hash = shell.run(BIRDS_HASH).out.trim().to_owned();
    let statement = shell
        .json("disputa prove ./birds.lp -q 'flies(X)' -q 'not -bird( pingu ).' -s s/w -c k=1 --herbrand -o c --json --check");
    let expected = json!({
        "sources": [{"name": "birds.lp", "sha256": hash}], "semantics": "strong/weak", "herbrand": true, "constants": {"k": "1"},
        "queries": ["flies(X)", "not -bird(pingu)"], "verdicts": {"flies(tweety)": "true", "not -bird(pingu)": "true"},
        "grades": {"flies(tweety)": "non-contradictory"},
    });
    assert_eq!(statement, expected);
    let mut checked = shell.json("disputa-check c --json");
    let own = ["file", "sha256", "valid"]
        .map(|key| checked.as_object_mut().unwrap().remove(key).unwrap());
    assert_eq!(
        (checked, own),
        (
            expected,
            [
                json!("c"),
                json!(shell.run("sha256sum c").out[..64]),
                json!(true)
            ]
        )
    );
    shell.expect(
        "disputa-check c",
        0,
        &[
            "c: valid",
            &hash,
            "strong/weak, with --herbrand",
            "k = 1",
            "flies(tweety): true (non-contradictory)",
        ],
    );
    assert_eq!(
        shell
            .expect(
                "disputa-check c --quiet && disputa prove birds.lp --quiet",
                0,
                &[]
            )
            .out,
        ""
    );
}

#[test]
fn models_are_listed_with_their_labels() {
    let shell = Shell::new(&[("a.lp", "k :- not p. p :- not k. r :- not r.")]);
    let first = "Model 1\n  true       k\n  undefined  r\n  IN         not p\n  OUT        not k\n  UNDEC      not r\n";
    shell.expect(
        "disputa prove a.lp -s preferred",
        0,
        &[first, "There is no other model."],
    );
    shell.expect("disputa prove a.lp -s stable", 0, &["There is no model."]);
    let exhaustive = |flags: &str| {
        shell.json(&format!(
            "disputa prove a.lp -s preferred --json --check {flags}"
        ))["exhaustive"]
            == true
    };
    assert_eq!(
        ["-n 1", "-n 2", "-n 0"].map(exhaustive),
        [false, true, true]
    );
}

#[test]
fn the_same_input_gives_the_same_bytes_anywhere() {
    let shell = Shell::new(&[]);
    for flags in [
        "access.lp -q 'allowed(emp42,R)'",
        "access.lp -s stable",
        "access.lp -s su/su",
        "access.lp -s o-semantics",
        "release.apx -s semi-stable",
    ] {
        let script = format!(
            "mkdir -p d && cp -r \"$ROOT\"/examples/* d && disputa prove d/{flags} -o one && cd d && disputa prove {flags} -o - >two && cmp ../one two"
        );
        shell.expect(&script, 0, &[]);
        shell.expect(
            "disputa reproduce one",
            0,
            &["verdicts: the same", "bytes: the same"],
        );
    }
    shell.expect(
        "disputa prove d/access.lp -s complete -n 2 --detach -o few && disputa reproduce few --program d/access.lp",
        0,
        &["bytes: the same"],
    );
    shell.expect("disputa reproduce few", 2, &["--program"]);
}

#[test]
fn another_proof_of_the_same_verdicts_reproduces() {
    let shell = Shell::new(&[]);
    let by_hand = crate::forger::Forger::new("p :- not q.", "", "p=true")
        .cover("p")
        .list("p:w77:d77");
    shell.write("c", by_hand.certificate().to_bytes());
    shell.expect(
        "disputa reproduce c",
        0,
        &["verdicts: the same", "bytes: different"],
    );
    shell.expect(
        "head -c 99 c >cut && disputa reproduce cut",
        1,
        &["ends too soon"],
    );
}

#[test]
fn standard_input_and_output_serve_as_files() {
    birds().expect(
        "disputa prove - other.lp -q p -o - --quiet <birds.lp | disputa-check - --expect p=true",
        0,
        &["other.lp"],
    );
    birds().expect(
        "disputa prove birds.lp -o - --json",
        2,
        &["standard output"],
    );
    birds().expect(
        "disputa prove birds.lp -o /dev/null && test -c /dev/null",
        0,
        &[],
    );
}

#[test]
fn a_detached_source_must_be_supplied() {
    let shell = birds();
    shell.expect(
        "disputa prove birds.lp --detach --check -o c && ! grep -q 'not penguin' c",
        0,
        &[],
    );
    shell.expect(
        "disputa-check c",
        2,
        &["NOT JUDGED", "birds.lp", "--program"],
    );
    shell.expect("disputa-check c --program other.lp", 1, &["REJECTED"]);
    shell.expect("disputa-check c --program missing.lp", 2, &["missing.lp"]);
    shell.expect(
        "disputa-check c --program birds.lp --print-program",
        0,
        &[
            "    flies(X) :- bird(X), not penguin(X).\n",
            "    bird(pingu).\n",
        ],
    );
    assert!(
        shell.json("disputa-check c --program birds.lp --print-program --json")["program"]
            .as_str()
            .unwrap()
            .contains("bird(pingu).\n")
    );
}

#[test]
fn a_source_is_never_overwritten_and_a_failure_leaves_nothing() {
    let shell = birds();
    shell.write("bad.lp", "q(1).\np(Who) :- not q(Who).\n");
    shell.expect(
        "ln birds.lp hard && ln -s birds.lp soft && echo old >c",
        0,
        &[],
    );
    let before = shell.files();
    for target in ["birds.lp", "./birds.lp", "hard", "soft"] {
        shell.expect(
            &format!("disputa prove other.lp birds.lp -o {target}"),
            2,
            &["overwritten"],
        );
    }
    shell.expect("disputa prove - -o birds.lp <birds.lp", 2, &["overwritten"]);
    shell.expect("disputa prove birds.lp -o no/such", 2, &["does not exist"]);
    shell.expect("disputa prove birds.lp -o .", 2, &["directory"]);
    shell.expect("disputa prove missing.lp -o c", 2, &["missing.lp"]);
    shell.expect(
        "disputa prove bad.lp -o c",
        2,
        &["bad.lp:2:3", "p(Who) :- not q(Who).", "help: bind it"],
    );
    shell.expect(
        "disputa prove birds.lp -o c --max-atoms 2",
        3,
        &["--max-atoms"],
    );
    shell.expect(
        "disputa prove birds.lp -o c -s stabel",
        2,
        &["Did you mean `stable`?"],
    );
    assert_eq!(
        (shell.files(), shell.run("cat birds.lp c").out),
        (before, format!("{BIRDS}old\n"))
    );
}

#[test]
fn too_many_arguments_or_candidates_are_refused() {
    let gadgets = "n(1..40). u :- not u. a(X) :- n(X), not u. b(X) :- n(X), not u. a(X) :- n(X), not a(X), not b(X).";
    let shell = Shell::new(&[
        (
            "a.lp",
            "p(0). p(N+1) :- p(N), N < 100, not a(N). p(N+1) :- p(N), N < 100, not b(N).",
        ),
        ("o.lp", gadgets),
    ]);
    shell.expect(
        "disputa prove a.lp -q 'p(100)' -s dung --check",
        0,
        &["true"],
    );
    shell.expect(
        "disputa prove a.lp -q 'p(100)' -s su/su --max-arguments 999",
        3,
        &["--max-arguments", "dung"],
    );
    shell.expect(
        "disputa arguments a.lp --max-arguments 999",
        3,
        &["--max-arguments"],
    );
    shell.expect(
        "disputa prove o.lp -s o-semantics",
        3,
        &["--max-candidates"],
    );
}

#[test]
fn the_listing_of_arguments_says_that_it_has_no_certificate() {
    let shell = birds();
    shell.expect(
        "disputa arguments birds.lp",
        0,
        &[
            "no certificate",
            "overruled",
            "(undercut)",
            "flies(pingu) :- bird(pingu), not penguin(pingu). bird(pingu).",
        ],
    );
    assert_eq!(
        shell.json("disputa arguments birds.lp --json")["certified"],
        false
    );
    shell.expect("disputa arguments birds.lp -s stable", 2, &["well-founded"]);
}

#[test]
fn a_beginners_slip_gets_its_own_remedy() {
    let shell = Shell::new(&[("a.lp", "#const day = 1. % today\nlate :- day > 5.")]);
    let rows = [
        ("emp(Bob).", "in lower case"),
        ("// note", "comment with %"),
        ("# note", "comment with %"),
        ("p(X) <- q(X).", "write `:-`"),
        ("p :- !q.", "write `not p`"),
        ("p :- ~q.", "write `not p`"),
        ("p(“a”).", "straight quotes"),
        ("p :- 2 => 1.", "write `>=`"),
    ];
    for (text, remedy) in rows {
        shell.write("slip.lp", text);
        shell.expect("disputa prove slip.lp", 2, &[remedy]);
    }
    shell.expect("disputa prove a.lp -q 'late, late'", 2, &["its own -q"]);
    shell.expect(
        "disputa prove a.lp -c today=9 -c day=2",
        0,
        &["the constant today is used nowhere", "today=9"],
    );
    shell.expect(
        "disputa prove a.lp -c day=2026-09-01",
        0,
        &["looks like a date", "date(2026,9,1)"],
    );
    assert_eq!(
        shell
            .expect(
                "disputa prove a.lp -c day=n -c n=9 -o a.cert",
                0,
                &["late: true"]
            )
            .err,
        ""
    );
    shell.expect(
        "disputa-check a.cert a.lp",
        1,
        &["a source goes after --program"],
    );
    shell.expect(
        "disputa-check a.cert -s dung",
        1,
        &["it has the semantics (-s) well-founded, but this check asks for dung"],
    );
    shell.expect("disputa explain a.cert -o a.png", 2, &["no png"]);
    assert!(
        !shell
            .expect("disputa arguments --help", 0, &["prakken-sartor"])
            .out
            .contains("credulous")
    );
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let shell = Shell::new(&[("a.lp", "n(1..50000).")]);
    for command in [
        "disputa prove a.lp -o c",
        "disputa-check c",
        "disputa explain c --full",
    ] {
        assert_eq!(
            shell
                .run(&format!("({command}; echo $? >&2) | head -c 1"))
                .err,
            "0\n"
        );
    }
    assert_eq!(
        shell
            .run("(disputa-check c a.lp; echo $? >&2) | head -c 1")
            .err,
        "1\n"
    );
    shell.expect("disputa-check c >/dev/full", 2, &["cannot be written"]);
}

#[test]
fn a_directory_is_checked_in_order_and_one_bad_file_stops_nothing() {
    let shell = birds();
    shell.expect("mkdir -p d/e empty && disputa prove other.lp -o d/a.cert && for n in c e/x z; do cp d/a.cert d/$n.cert; done && ln -s .. d/e/up", 0, &[]);
    shell.expect(
        "echo no >d/notes.txt && disputa-check d",
        0,
        &["4 checked: 4 valid, 0 rejected, 0 not judged"],
    );
    assert!(!shell.run("disputa-check d/a.cert").out.contains("checked"));
    shell.expect(
        "disputa-check d/a.cert d/c.cert && disputa-check d/e",
        0,
        &["2 checked", "1 checked"],
    );
    shell.expect(
        "mkdir links && ln -s gone links/a.cert && disputa-check links",
        2,
        &["a.cert: NOT JUDGED"],
    );
    let ran = shell.expect(
        "echo no >d/b.cert && disputa-check d gone.cert --json",
        1,
        &["6 checked: 4 valid, 1 rejected, 1 not judged"],
    );
    let lines: Vec<serde_json::Value> = ran
        .out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let rows = [
        ("d/a.cert", true),
        ("d/b.cert", false),
        ("d/c.cert", true),
        ("d/e/x.cert", true),
        ("d/z.cert", true),
        ("gone.cert", false),
    ];
    assert_eq!(
        Vec::from_iter(lines.iter().map(|line| (
            line["file"].as_str().unwrap(),
            line.get("reason").is_none() && line["valid"] == true
        ))),
        rows
    );
    assert!(
        shell
            .expect("disputa-check d --quiet", 1, &["d/b.cert: REJECTED"])
            .out
            .is_empty()
    );
    shell.expect("disputa-check empty", 2, &["no .cert file"]);
    shell.expect("disputa-check d/a.cert --max-steps 1", 3, &["--max-steps"]);
}

#[test]
fn nothing_recurses_on_the_size_of_the_input() {
    let count = 30_000;
    let rules: String = (0..count)
        .map(|n| format!("p{} :- p{n}.\nq{} :- not q{n}.\n", n + 1, n + 1))
        .collect();
    let body = (0..count / 10)
        .map(|n| format!("e(X{n},X{})", n + 1))
        .collect::<Vec<_>>()
        .join(", ");
    let shell = Shell::new(&[(
        "a.lp",
        &format!("{rules}p0 :- not u. u :- not p0. e(1,1). long :- {body}."),
    )]);
    for flags in [
        "",
        "-q p30000 -q q30000 -q long",
        "-s stable",
        "-s preferred --credulous -q p30000",
        "-s prakken-sartor -q q30000",
    ] {
        let script = format!(
            "ulimit -s 512 && disputa prove a.lp {flags} --check --quiet -o c && disputa explain c --depth 40000 --format json >/dev/null"
        );
        shell.expect(&script, 0, &[]);
    }
}
