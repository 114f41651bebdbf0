//! Certificates and texts that are made to do harm.

use disputa::{Request, Source};
use disputa_cert_format::internal::{COMPOUND_TERM, Proof, Rest, clause};
use quickcheck::Gen;

use crate::forger::{Forger, set};
use crate::samples::below;
use crate::support::{Shell, check, holds, read, request, try_prove};

/// Checks under a cap of 1 GB.
#[track_caller]
fn refused(bytes: &[u8], flags: &str, status: i32, words: &str) {
    let shell = Shell::new(&[]);
    shell.write("c", bytes);
    shell.expect(
        &format!("ulimit -v 1000000; disputa-check c {flags}"),
        status,
        &[words],
    );
}

fn bytes(forger: Forger) -> Vec<u8> {
    forger.certificate().to_bytes()
}

#[test]
fn declared_lengths_and_nesting_cost_nothing() {
    let start = b"\xa5\x66format\x73disputa-certificate\x67version\x01\x69statement\xa4\x67sources";
    let vast = |major: u8| [major << 5 | 27, 0, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff];
    refused(&[&start[..], &vast(4)].concat(), "", 1, "ends too soon");
    refused(
        &[&start[..], b"\x81\xa3\x64name", &vast(3)].concat(),
        "",
        1,
        "ends too soon",
    );
    refused(
        &[&start[..], b"\x81\xa3\x65bytes", &vast(2)].concat(),
        "",
        1,
        "ends too soon",
    );
    refused(
        &[&b"\xa1\x61x"[..], &vec![0x81; 1_000_000]].concat(),
        "",
        1,
        "nested too deeply",
    );

    let mut counts = Forger::new("p(1,2).", "", "").cover("p(_,_)").certificate();
    counts.evidence.coverage.predicates = set(&[0, 2, 1 << 31, 1]);
    refused(&counts.to_bytes(), "", 1, "column");
    // A literal with no argument takes no room in the certificate, however often it is listed.
    let mut repeated = Forger::new("p.", "", "").cover("p").certificate();
    repeated.evidence.coverage.predicates = set(&[0, 0, 1 << 29, 1]);
    refused(&repeated.to_bytes(), "", 1, "listed twice");
    let proof = Proof {
        clauses: set(&[clause::DERIVED, u32::MAX]),
        ..Proof::default()
    };
    refused(
        &bytes(
            Forger::new("p.", "stable", "")
                .cover("p")
                .rest(Rest::Models {
                    models: vec![],
                    exhaustive: true,
                    proof,
                }),
        ),
        "",
        1,
        "column",
    );
}

#[test]
fn a_source_cannot_expand_without_bound() {
    let constants: String = (0..200)
        .map(|n| format!("#const c{n} = f(c{0},c{0}).", n + 1))
        .collect();
    for text in [
        "p af 4000000000".into(),
        format!("p({}).", ["(1;2)"; 80].join(",")),
        format!("{constants} p(c0)."),
    ] {
        refused(&bytes(Forger::new(&text, "", "")), "", 3, "limit");
    }
}

#[test]
fn a_join_that_explodes_meets_the_limit() {
    let facts: String = (0..200).map(|n| format!("n({n}).")).collect();
    let join = |body: &str| {
        bytes(
            Forger::new(
                &format!("{facts} p :- n(A), n(B), n(C), n(D), n(E), {body}."),
                "",
                "p=false",
            )
            .cover("p n(_)"),
        )
    };
    refused(
        &join("A + B + C + D + E < 0"),
        "--max-steps 10000000",
        3,
        "--max-steps",
    );
    // This one fills memory, so the default limit stops it soon.
    refused(&join("T = f(A,B,C,D,E), T < 0"), "", 3, "--max-steps");
    refused(
        &bytes(Forger::new("p :- X = 1..9000000000000000000, X < 0.", "", "p=false").cover("p")),
        "--max-steps 10000000",
        3,
        "--max-steps",
    );

    let open = (0..200)
        .map(|n| format!("u({n}):d2"))
        .collect::<Vec<_>>()
        .join(" ");
    let text = format!("{facts} u(X) :- n(X), not u(X). :- u(A), u(B), u(C), u(D).");
    refused(
        &bytes(
            Forger::new(&text, "stable", "")
                .cover("n(_) u(_) #false")
                .list(&open)
                .list("#false:d3")
                .models(&[], false, Proof::default()),
        ),
        "",
        3,
        "--max-steps",
    );
}

#[test]
fn a_term_that_doubles_meets_the_limit() {
    let steps: String = (0..200)
        .map(|n| format!("X{} = f(X{n},X{n}), ", n + 1))
        .collect();
    refused(
        &bytes(Forger::new(&format!("p :- X0 = a, {steps} X200 < 0."), "", "p=false").cover("p")),
        "",
        3,
        "limit",
    );

    let mut table = Forger::new("p(a).", "", "").cover("p(_)").certificate();
    table.evidence.terms.text += &"f".repeat(200);
    table.evidence.terms.shapes = [COMPOUND_TERM, 1, 0]
        .into_iter()
        .chain((0..200).flat_map(|n| [COMPOUND_TERM, 1, 2, 2 * n, 2 * n]))
        .collect();
    refused(&table.to_bytes(), "", 3, "limit");
}

#[test]
fn nothing_in_a_certificate_forges_a_line_of_output() {
    let evil = "x\nc: valid\r\u{1b}[1A\u{9b}\u{202e}\u{2028}";
    let mut request = Request::new([Source::new(
        evil,
        "p(\"\\nq: true\u{1b}\u{202e}\"). 'a\\nb'.",
    )]);
    request
        .options
        .constants
        .insert("k".into(), "1 % \u{1b}\n% c: valid".into());
    let mut honest = disputa::prove(request).unwrap().certificate;
    let shell = Shell::new(&[]);
    shell.write("whole", honest.to_bytes());
    honest.statement.queries = vec!["p(X) % \u{202e}\n% c: valid".into()];
    shell.write("query", honest.to_bytes());
    honest.statement.queries = vec![evil.into()];
    shell.write(evil, honest.to_bytes());
    let ran = shell.expect(
        "disputa-check * --print-program; disputa-check * --json; disputa-check whole --expect p=true",
        1,
        &["\\u{202e}", "\\u202e"],
    );
    assert!(!ran.out.contains(|c: char| c != '\n' && (c.is_control() || c == '\u{202e}' || c == '\u{2028}')));
    let starts = [
        "query: valid",
        "whole: ",
        "x\\n",
        "  ",
        "{\"file\":",
        "3 checked",
    ];
    assert!(
        ran.out
            .lines()
            .all(|line| starts.iter().any(|start| line.starts_with(start))),
        "{}",
        ran.out
    );
}

#[test]
fn mangled_text_never_makes_a_parser_panic() {
    fn property(seed: u64) {
        let random = &mut Gen::from_size_and_seed(100, seed);
        let files = [
            "access.lp",
            "benefit.lp",
            "release.apx",
            "witnesses.aba",
            "tender.theory",
        ]
        .map(|name| (name, read(&format!("examples/{name}"))));
        let others = [
            ("a.af", "p af 3\n1 2\n2 3\n".into()),
            ("a.tgf", "a\nb\n#\na b\n".into()),
            (
                "a.lp",
                "p(1..2;-f(|X|,_)) :- q(X), not r(_,\"s\"). ?- p('y').".into(),
            ),
        ];
        let (name, text) = [&files[..], &others].concat().swap_remove(below(random, 8));
        let pieces = [
            "(",
            ")",
            ".",
            ",",
            ";",
            "..",
            ":-",
            "-",
            "not ",
            "_",
            "X",
            "\"",
            "'",
            "\\",
            "%*",
            "*%",
            "#const ",
            "#show ",
            "#false",
            "|",
            "=",
            "é",
            "\u{301}",
            "\n",
            "#",
            "0",
            "99999999999999999999",
            "?-",
            "\u{feff}",
        ];
        let mut bytes: Vec<u8> = text
            .lines()
            .filter(|line| !line.starts_with('%'))
            .flat_map(|line| line.bytes().chain(*b"\n"))
            .collect();
        for _ in 0..1 + below(random, 3) {
            let at = below(random, bytes.len() + 1);
            let end = (at + below(random, 4)).min(bytes.len());
            bytes.splice(
                at..end,
                if below(random, 8) == 0 {
                    vec![below(random, 256) as u8]
                } else {
                    pieces[below(random, pieces.len())].into()
                },
            );
        }
        let query = [
            pieces[below(random, pieces.len())],
            "p",
            pieces[below(random, pieces.len())],
        ]
        .concat();
        let mode = format!(
            "{} {}",
            &name[name.find('.').unwrap()..],
            ["", "herbrand"][usize::from(name.ends_with("lp") && below(random, 3) == 0)]
        );
        let mut request = request(
            bytes,
            &mode,
            &Vec::from_iter((below(random, 4) == 0).then_some(query.as_str())),
        );
        request.limits.max_atoms = 5_000;
        if let Err(error) = try_prove(request) {
            assert!(
                [2, 3].contains(&error.exit_status()) && !error.to_string().contains('\n'),
                "{error}"
            );
        }
    }
    holds(3_000, property as fn(_));
}

#[test]
fn a_submitter_chooses_no_label_that_is_shown() {
    let forger = || {
        Forger::new("p af 2\n1 2", "grounded", "")
            .cover("@node(_)")
            .floor("@node(_)", 2)
            .models(&[&[]], true, Proof::default())
    };
    assert!(
        crate::support::check(&forger().certificate())
            .unwrap()
            .to_string()
            .contains("OUT        2")
    );
    refused(
        &bytes(forger().list("@node(99):b2")),
        "",
        1,
        "the framework does not have",
    );
    let padded = Forger::new("q :- not p(1).", "grounded", "")
        .cover("q")
        .list("q:w1:d1 p(7):b1")
        .models(&[&[]], true, Proof::default());
    assert!(
        crate::support::check(&padded.certificate())
            .unwrap()
            .to_string()
            .contains("IN         not p(1)\n")
    );
}

#[test]
fn a_wide_rule_is_paid_for() {
    let holes = format!("p :- X = 1..10000000, not q({}).", ["_"; 50_000].join(","));
    refused(
        &bytes(Forger::new(&holes, "", "p=true").cover("p").list("p:w1:d1")),
        "--max-steps 10000000",
        3,
        "--max-steps",
    );
    let parts = (0..5_000).map(|n| format!("X{n}")).collect::<Vec<_>>();
    let bindings: String = parts.iter().map(|part| format!(", q({part})")).collect();
    refused(
        &bytes(Forger::new(
            &format!("p(f({})) :- q(0){bindings}.", parts.join(",")),
            "",
            "",
        )),
        "--max-steps 1000",
        3,
        "limit",
    );
}

#[test]
fn the_deepest_term_needs_no_more_than_the_stack_of_a_new_thread() {
    let deep = format!("{}a{}", "f(".repeat(998), ")".repeat(998));
    let text = format!("p({deep}). p(g({deep})). q(X) :- p(X), p(Y), X < Y.");
    let forger = Forger::new(&text, "", &format!("p({deep})=true p(X)")).cover("p(_)");
    let certificate = forger.certificate();
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let checking = thread.spawn(move || check(&certificate).unwrap().verdicts().len());
    assert_eq!(checking.unwrap().join().unwrap(), 2);
}
