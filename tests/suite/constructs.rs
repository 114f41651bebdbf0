//! Aggregates, conditions, choices, disjunctions, costs and the smaller things, one row for each.

use disputa::{Demands, Request, Source};

use crate::support::{Shell, prove, request, summary, try_prove};

fn models(text: &str) -> String {
    let report = prove(text, "", &[]).report;
    assert!(report.is_exhaustive(), "{text}");
    let sets = report.models().into_iter();
    let mut sets =
        Vec::from_iter(sets.map(|model| format!("{{{}}}", model.true_literals.join(" "))));
    sets.sort();
    sets.extend(report.cost_in_words());
    sets.join(" ")
}

#[test]
fn each_has_its_one_model() {
    let data = "p(a,3). p(b,3). p(c,-2). p(d,x). #show r/1.";
    let rows = [
        ("r(N) :- N = #count { X : p(X,_) }.", "r(4)"),
        ("r(N) :- N = #sum { W : p(_,W) }.", "r(1)"),
        ("r(N) :- N = #sum { W,X : p(X,W) }.", "r(4)"),
        ("r(N) :- N = #sum+ { W,X : p(X,W) }.", "r(6)"),
        (
            "r(N) :- N = #min { W : p(_,W) }. r(N) :- N = #max { W : p(_,W) }.",
            "r(-2) r(x)",
        ),
        (
            "r(N) :- N = #min { W : p(e,W) }. r(N) :- N = #max { W : p(e,W) }.",
            "r(#inf) r(#sup)",
        ),
        ("r(W) :- p(_,W), 2 { p(X,W) : p(X,_) } 3.", "r(3)"),
        (
            "r(W) :- p(_,W), not #count { X : p(X,W) } != 1.",
            "r(-2) r(x)",
        ),
        (
            "r(N) :- N = #count { 1 : p(a,3); 1 : p(b,3); 1,1 : p(b,3) }.",
            "r(2)",
        ),
        ("r(W) :- p(_,W), W <= V : p(_,V).", "r(-2)"),
        (
            "r(0). r(X) :- X = 1..3, r(Y) : Y = 0..X-1.",
            "r(0) r(1) r(2) r(3)",
        ),
        (
            "r(1). r(X) :- X = 2..4, #sum { Y : r(Y) } >= 2*X - 3.",
            "r(1) r(2) r(3) r(4)",
        ),
        ("r(1) :- #count { X : r(X) } >= 1.", ""),
        ("r(1) :- not not p(a,3). r(2) :- not not p(a,4).", "r(1)"),
        ("r(X) :- 1 < X < 4.", "r(2) r(3)"),
        (
            "r(X) :- p(d,Y), #inf < X, 1 < X, X < Y, X < #sup, X < 2+2.",
            "r(2) r(3)",
        ),
        (
            "r(1) :- 1 { p(a,_+1) }. r(2) :- #count { X : p(X,3) } = _+1.",
            "r(1) r(2)",
        ),
        (
            "#const n = m+1. r(1) :- not 1 { p(e,1) } n. r(2) :- not not p(a,n).",
            "",
        ),
        ("r(N) :- N = { W/9 < 5 : p(_,W), W < x }.", "r(2)"),
        (
            "r(N) :- N = { not p(_,W+1) : p(a,W); not p(_,W+1) : p(b,W) }.",
            "r(1)",
        ),
        (
            "r(0x1F). r(6 & 3). r(6 ? 3). r(6 ^ 3). r(~0).",
            "r(-1) r(2) r(5) r(7) r(31)",
        ),
        (
            "#program base. #external e. r(1) :- not e; p(_a,3) : #false.",
            "r(1)",
        ),
        (
            "r(1). #show r(1). #show r(2) : r(1). #show (W,a) : p(c,W).",
            "r(1) r(2) (-2,a)",
        ),
    ];
    for (rules, expected) in rows {
        let report = prove(&format!("{data} {rules}"), "", &[]).report;
        assert_eq!(summary(&report), expected, "{rules}");
    }
}

#[test]
fn each_has_its_stable_models() {
    let rows = [
        ("{ a; b }.", "{a b} {a} {b} {}"),
        ("1 { p(1..3) } 1.", "{p(1)} {p(2)} {p(3)}"),
        ("3 #sum { X : p(X) : X = 1..3 } 3.", "{p(1) p(2)} {p(3)}"),
        (
            "#sum { 1/0 : a; x : b; 0 : c; : d } >= 0. #min { : e } >= 0. #sum { x : f }.",
            "{c} {}",
        ),
        ("#sum+ { -1 : d }.", "{d} {}"),
        ("#sum+ { -1 : d; 1 : e } >= 1.", "{d e} {e}"),
        ("#sum { x : d; : e }.", "{d e} {d} {e} {}"),
        ("#min { : e }.", "{e} {}"),
        ("q(a). p(X+1) : q(X) ; r. #show r/0.", "{}"),
        ("a ; b. a | c.", "{a} {b c}"),
        ("q(1;2). p(X) : q(X). #show p/1.", "{p(1)} {p(2)}"),
        ("{ a; b }. not a :- b.", "{a} {b} {}"),
        ("{ a }. #show a : a. #show b : not a.", "{a} {b}"),
        (
            "{ a; b }. c :- 1 { a; d }. d :- 1 { b; c }. :- not c. #show a/0. #show b/0.",
            "{a b} {a} {b}",
        ),
        (
            "1 { a; b; c }. #minimize { 2 : a; 2,x : b; 3 : c }.",
            "{a} {b} 2",
        ),
        (
            "{ a; b }. :- a, b. #maximize { 1@2 : a; 5@1 : b }.",
            "{a} -1 at priority 2",
        ),
        ("{ a }. :~ a. [1] :- a. :- not a.", ""),
        ("a. :~ a. [x] :~ a. [4]", "{a} 4"),
    ];
    for (text, expected) in rows {
        assert_eq!(models(text), expected, "{text}");
    }
}

#[test]
fn what_is_hoisted_is_still_in_the_universe() {
    let report = prove(
        "p(1+1) ; r. :- r. q(X) :- not s(X). #show q/1.",
        "herbrand",
        &[],
    )
    .report;
    assert_eq!(report.models()[0].true_literals, ["q(2)"]);
}

#[test]
fn a_query_reaches_only_its_own_group() {
    let text = "n(1..2000). big(G,N) :- n(G), N = #count { X : n(X), X <= G }.";
    let mut request = request(text, "", &["big(7,N)"]);
    request.limits.max_atoms = 2_100;
    assert_eq!(summary(&try_prove(request).unwrap().report), "big(7,7)");
}

#[test]
fn an_assignment_over_tuples_that_the_game_decides_has_one_value() {
    // With each set of the tuples tried, there would be 2⁶⁰ sums.
    let text = "n(0..59). p(X) :- n(X), not -p(X). -p(X) :- n(X), X > 57. -p(X) :- q(X), not p(X). #defined q/1.
                total(S) :- S = #sum { 2**X : p(X) }. twice(S) :- S = #sum { T,1 : total(T); T,2 : total(T) }.";
    for queries in [&["twice(S)"][..], &[]] {
        let mut request = request(format!("{text} #show twice/1."), "", queries);
        request.limits.max_atoms = 1_000;
        let expected = format!("twice({})", (1u64 << 59) - 2);
        assert_eq!(summary(&try_prove(request).unwrap().report), expected);
    }
}

#[test]
fn an_included_file_is_a_source() {
    let main = Source::new("main.lp", "#include \"lib/b.lp\". a :- b, c.");
    let b = Source::named("lib/b.lp", "#include \"../c.lp\". #include \"b.lp\". b.");
    let request = Request::new([main, b, Source::new("c.lp", "c.")]);
    let certificate = try_prove(request).unwrap().certificate;
    let reproduction = disputa::reproduce(&certificate, &Demands::default(), Default::default());
    assert!(reproduction.unwrap().same_bytes);

    let shell = Shell::new(&[
        (
            "main.lp",
            "#!/usr/bin/env disputa\n#include \"lib/b.lp\". a :- b, c.",
        ),
        ("c.lp", "c."),
    ]);
    shell.expect(
        "mkdir lib && echo '#include \"../c.lp\". #include \"b.lp\". b.' > lib/b.lp",
        0,
        &[],
    );
    shell.expect(
        "cd lib && disputa prove ../main.lp -q a --detach -o ../a.cert",
        0,
        &["a: true"],
    );
    shell.expect(
        "disputa-check a.cert --program main.lp",
        0,
        &["lib/b.lp", "c.lp"],
    );
    shell.expect(
        "disputa prove main.lp -o c.lp",
        2,
        &["would be overwritten"],
    );
}

#[test]
fn the_checkers_default_does_not_follow_the_source() {
    let shell = Shell::new(&[("a.lp", "1 { a } 1.")]);
    shell.expect("disputa prove a.lp -q a -o a.cert", 0, &["a: yes"]);
    shell.expect("disputa-check a.cert --expect a=yes", 1, &["well-founded"]);
    shell.expect("disputa-check a.cert --expect a=yes -s stable", 0, &[]);
}

#[test]
fn a_time_limit_gives_the_best_cost_and_no_certificate() {
    // To show that 14 pigeons do not fit in 13 holes takes far longer.
    let text = "{ in(P,1..13) } :- P = 1..14. :- in(P,H), in(Q,H), P < Q.
                housed(P) :- in(P,_). :~ P = 1..14, not housed(P). [1,P]";
    let shell = Shell::new(&[("a.lp", text)]);
    let words = [
        "time limit",
        "The best cost so far is ",
        "nothing is certified",
    ];
    shell.expect("disputa prove a.lp --time-limit 3 -o a.cert", 3, &words);
    assert_eq!(shell.files(), ["a.lp"]);
}
