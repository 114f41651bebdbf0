//! Warnings: one row for each, and beside them the sound programs that must stay silent.

use disputa::{Error, Format, Request, Source};

use crate::support::{Shell, request, summary, try_prove};

/// The warnings, one to a line. A strict request must fail with just these, and pass if there is none.
#[track_caller]
fn warnings_of(mut request: Request) -> String {
    let warnings = try_prove(request.clone()).unwrap().warnings;
    request.strict = true;
    let refusal = (!warnings.is_empty()).then(|| Error::Strict(warnings.clone()));
    assert_eq!(disputa::prove(request).err(), refusal);
    let lines: Vec<String> = warnings.iter().map(ToString::to_string).collect();
    lines.join("\n")
}

fn warnings(text: &str, queries: &[&str]) -> String {
    warnings_of(request(text, "", queries))
}

fn with_constant(text: &str, name: &str, value: &str) -> String {
    let mut request = request(text, "", &[]);
    request.options.constants.insert(name.into(), value.into());
    warnings_of(request)
}

/// Each row is a program, and then the line and column of its first warning, and words from it.
#[track_caller]
fn each_warns(rows: &[[&str; 3]]) {
    for [text, place, words] in rows {
        let all = warnings(text, &[]);
        let first = all.lines().next().unwrap_or_default();
        assert!(
            first.starts_with(&format!("a.lp:{place}: ")) && first.contains(words),
            "{text}: {all}"
        );
    }
}

#[track_caller]
fn each_is_silent(texts: &[&str]) {
    for text in texts {
        assert_eq!(warnings(text, &[]), "", "{text}");
    }
}

#[test]
fn what_is_missing() {
    each_warns(&[
        [
            "suspended(a).\nok :- not suspnded(a).",
            "2:11",
            "suspnded/1 has no fact and no rule, so it is false; did you mean suspended/1?",
        ],
        ["p(1,2). q :- p(1).", "1:14", "did you mean p/2?"],
        [" \n", "1:1", "a.lp is empty"],
    ]);
    assert!(warnings("allowed(a).", &["alowed(a)"]).starts_with("-q:1:1: alowed/1"));
    assert!(with_constant("p(n).", "m", "1").starts_with("-c:1:1: the constant m is used nowhere"));
    each_is_silent(&["#defined a/0. :- dynamic b/1. p :- a, b(1). p :- fail."]);
}

#[test]
fn undefined_operations() {
    each_warns(&[
        [
            "d(0). q(10/X) :- d(X).",
            "1:9",
            "the operation 10 / 0 is undefined",
        ],
        ["p(mary-jane).", "1:3", "a name with a hyphen"],
        ["n(1..k).", "1:3", "1..k is undefined"],
        ["p(0** -1).", "1:3", "0 ** -1 is undefined"],
        ["p(|a|).", "1:3", "|a| is undefined"],
    ]);
    each_is_silent(&["d(0). q(10/X) :- d(X), X != 0."]);
}

#[test]
fn dates() {
    each_warns(&[
        [
            "% 2020-01-01\ndue(é,2026-12-31).",
            "2:7",
            "2026-12-31 looks like a date, but is a subtraction, with the value 1983",
        ],
        [
            "d(2026/09/01).",
            "1:3",
            "a division, with the value 225; write a date as date(2026,9,1) or \"2026/09/01\"",
        ],
        ["d(2026-9-1).", "1:3", "date(2026,9,1)"],
        ["d(2026\\09\\01).", "1:3", "a remainder"],
        [
            "d(25-12-1990).",
            "1:3",
            "date(Year,Month,Day) or \"25-12-1990\"",
        ],
        ["d(12/25/1990).", "1:3", "date"],
        ["d(1/9/2026).", "1:3", "date"],
        ["d(25/12/90).", "1:3", "date"],
        ["d(1/9/26).", "1:3", "date"],
        ["d(25-12-90).", "1:3", "date"],
        ["d(90-01-25).", "1:3", "date"],
        ["d(1-9-05).", "1:3", "date"],
        ["d(12/10/1492).", "1:3", "date"],
        ["d(9999/12/31).", "1:3", "date"],
        [
            "d(25-dec-1990).",
            "1:3",
            "date, but is a subtraction, with no value",
        ],
        ["d(2026-09).", "1:3", "date"],
        ["d(12/2026).", "1:3", "date"],
        [
            "d(1). late(D) :- d(D), D > 2026/9/1+30.",
            "1:28",
            "2026/9/1 looks",
        ],
        ["#const due = 31/12/2026. d(due).", "1:14", "date"],
    ]);
    assert!(
        with_constant("d(due).", "due", "2026/09/01")
            .starts_with("-c:1:5: 2026/09/01 looks like a date")
    );
    each_is_silent(&[
        "/* 2020-01-01 */ due(\"2026-12-31\", '25/12/1990', 2026 - 12 - 31, 12026-12-31).",
        "n(100/10/2, 1000/10/2, 10-3-2, 3600/60/24, 2026-18, 2026-1990, 2026/12, 2026-9/1, 24/2/3).",
        "n(90-12-25, 10-3-12).",
    ]);
}

#[test]
fn a_number_against_something_else() {
    each_warns(&[
        [
            "big :- \"250\" > 10000.",
            "1:8",
            "10000 is compared with the string \"250\"",
        ],
        ["p :- fail, unknown >= 18.", "1:12", "the symbol unknown"],
        ["n(\"250\"). big :- n(X), X > 10000.", "1:24", "no quotes"],
        ["n(\"250\"). small :- n(X), X =< 10000.", "1:26", "\"250\""],
        [
            "n(5). small :- n(X), X < limit.",
            "1:22",
            "define it with #const",
        ],
        ["n(5). big :- n(X), not X < limit.", "1:20", "limit"],
        ["n(f(1)). :- n(X), X < 0.", "1:19", "the compound term f(1)"],
        ["n(9000000000). p :- n(X), a < X.", "1:27", "9000000000"],
        [
            "d(date(2026,\"09\")). p :- d(D), D < date(2026,10).",
            "1:32",
            "the string \"09\"",
        ],
        // The comparison fails, but the rest of the rule holds.
        [
            "n(a). m(1..3). p(Y) :- n(X), X < 9, m(Y), not n(Y).",
            "1:30",
            "symbol a",
        ],
        [
            "n(a). p(Y) :- n(X), X < 9, Y = X*2, Y > 0.",
            "1:21",
            "symbol a",
        ],
        ["n(5). p :- n(X), X > low, X > high.", "1:18", "low"],
        [
            "n(a;b). no(a). p :- n(X), X < 9, not no(X).",
            "1:27",
            "symbol b",
        ],
        ["n(3). p(X) :- n(X+1), X > low, n(3).", "1:23", "low"],
    ]);
    each_is_silent(&[
        "#const limit = 9. n(5). p :- n(X), X < limit.",
        "n(a;\"b\";f(1)). p(X,Y) :- n(X), n(Y), X < Y.",
        "n(1;a). p(X) :- n(X), X != 1. q(X) :- n(X), X = 1.",
        "p :- (1,a) < (2,3), f(1) < g(a).",
        "n(20;unknown). p :- n(X), X != unknown, X >= 18.",
        "n(20;unknown). p :- n(X), X >= 18, X != unknown.",
        "n(20;unknown). known(20). p(X) :- n(X), known(X), X < 18.",
        "n(20;unknown). missing(unknown). p :- n(X), not missing(X), X >= 18.",
        "v(age,20;name,bo). sort(age,int;name,text). p :- v(K,V), V < 9, sort(K,S), S = int.",
    ]);
}

#[test]
fn under_a_query_a_comparison_counts_where_the_rest_of_its_rule_holds() {
    let rules = "n(20;unknown). known(X) :- n(X), X != unknown. any(X) :- n(X).
        sound(X) :- n(X), X < 18, known(X).
        unsound(X) :- n(X), X < 18, any(X).
        behind(X) :- n(X), X < 18, unsound(X).";
    assert_eq!(
        warnings(rules, &["sound(X)", "unsound(20)", "unsound(other)"]),
        ""
    );
    assert!(warnings(rules, &["unsound(X)"]).starts_with("a.lp:3:29: "));
    assert!(warnings(rules, &["behind(unknown)"]).starts_with("a.lp:3:29: "));
    let endless = "n(a). up(0). up(X+1) :- up(X). p :- n(X), X < 1, up(Y).";
    assert!(warnings(endless, &["p"]).contains("symbol a"));
}

#[test]
fn prologs_arithmetic() {
    each_warns(&[
        [
            "n(7). p :- n(I), H is I/2, H > 3.",
            "1:23",
            "7 / 2 is 3 here, which drops the remainder, and Prolog",
        ],
        ["p(H) :- H is 1 + (-7)/2.", "1:18", "-7 / 2 is -3"],
        ["n(7). p :- n(I), I/2 =< 3.", "1:18", "remainder"],
        [
            "n(7). p :- n(I), A is I/2, A > 3, B is I/3, B > 2.",
            "1:23",
            "remainder",
        ],
        [
            "p(X) :- X is 2** -1.",
            "1:14",
            "2 ** -1 is 0 here, and to Prolog",
        ],
        [
            "n(3). p(X) :- n(Y), X is -Y**2.",
            "1:26",
            "Prolog takes it after",
        ],
        [
            "n(3). p(X) :- n(Y), X is 1 + -(Y+1)**Y.",
            "1:30",
            "Prolog takes it after",
        ],
        ["p(X) :- X is pi.", "1:9", "the term pi"],
        [
            "n(3). p :- n(X), X \\= 1+2.",
            "1:23",
            "`1+2` is computed here, and Prolog leaves it a term under `\\=`",
        ],
        ["n(3). p :- n(X), f(X-1) \\= f(2).", "1:20", "write `!=`"],
        ["n(3). p :- n(X), \\+ X = 1+2.", "1:25", "under `=`"],
        ["n(3). p :- n(X), X =< 3, X == 1+2.", "1:31", "under `==`"],
        ["n(3). p :- n(X), X+1 is 4.", "1:18", "before `is`"],
    ]);
    each_is_silent(&[
        "n(8). h(H) :- n(N), H is N/2.",
        "n(7). h(H) :- n(N), H = N/2, N/2 <= 3, N \\ 2 == 1, -N**2 != N+1.",
        "n(7). h(H) :- n(N), M is N+2, H = M/2.",
        "n(7;8). h(H) :- n(N), H is N/2, N \\ 2 = 0.",
        "n(7;8). odd(7). h(H) :- n(N), \\+ odd(N), H is N/2.",
        "#const half = 7/2. h(H) :- H is half.",
        "n(3). p(A,B,C,D) :- n(Y), A is (-Y)**2, B is -(Y**2), C is 1-Y**2, D is -Y**3.",
        "n(3;is). p :- n(X), X \\= -1, X \\= -f(X). q(Y) :- n(X), is = X, Y = 7/2.",
    ]);
}

#[test]
fn functions() {
    each_warns(&[
        [
            "n(5). m(X) :- n(B), X is max(B,1).",
            "1:26",
            "`max(…)` only builds a term",
        ],
        ["m(X) :- X is min(2,1).", "1:9", "`@min(A,B)`"],
        ["n(5). m(X) :- n(B), X is 1 + fact(B).", "1:30", "`fact(…)`"],
        ["n(5). m(X) :- n(B), X = abs(B).", "1:25", "write `|X|`"],
        [
            "n(5). m :- n(A), n(B), abs(A) < abs(B).",
            "1:24",
            "`abs(…)`",
        ],
        ["n(5). m(round(A/2)) :- n(A).", "1:9", "`round(…)`"],
        [
            "n(5). m(X) :- n(B), X = power(B,2).",
            "1:25",
            "write `X ** Y`",
        ],
        ["n(5). m(lcm(A,2)) :- n(A).", "1:9", "`lcm(…)`"],
        ["n(5). m(max(A,1)) :- n(A).", "1:9", "`max(…)`"],
        ["n(5). m(X) :- n(B), X = floor(B/2).", "1:25", "`floor(…)`"],
    ]);
    each_is_silent(&[
        "range(min(1),max(3,4)). max(1,2). p :- max(A,B), A < B.",
        "e(max(1,2)). v(A) :- e(E), E = max(A,_).",
        "n(1). e(max(A,A)) :- n(A). v(B) :- e(max(B,_)).",
        "n(1). next(round(N+1), power(N,on)) :- n(N).",
        "n(1). at(floor(N)) :- n(N). p(X) :- n(N), X = pair(N,N).",
    ]);
}

#[test]
fn directives_and_negations_in_brackets() {
    each_warns(&[
        [
            "#const n = 4. dynamic(2). :- dynamic(n/2).",
            "1:30",
            "clingo reads it as a denial",
        ],
        ["p. :- dynamic(n/2).", "1:7", "`dynamic` declaration"],
        ["table(2). :- table(n/2).", "1:14", "`table` declaration"],
        [
            ":- initialization(main). main.",
            "1:4",
            "Prolog reads it as a directive",
        ],
        [
            "p.\n:- use_module(library(lists)).",
            "2:4",
            "a denial of use_module/1",
        ],
        ["p :- module(a).", "1:6", "so it is false"],
        [
            "p :- tnot(1)=2.",
            "1:6",
            "clingo and Prolog read `tnot(…)` as a term",
        ],
        ["p :- \\+(1)=2.", "1:6", "Prolog reads `\\+(…)` as a term"],
    ]);
    assert!(with_constant(":- dynamic(n/2).", "n", "4").contains("a denial"));
    each_is_silent(&[
        ":- dynamic(n/2). :- table(p/0). p :- tnot(n(1,2)), \\+ 1 = 2.",
        "#const n = 4. dynamic(3). :- dynamic n/2. :- #true, dynamic(n/2).",
        "table(1). :- table(2). :- table(X), X > 1. module(a). :- module(b).",
    ]);
}

#[test]
fn symbols_beside_strings() {
    each_warns(&[
        [
            "a('Bob'). b(\"Bob\").",
            "1:13",
            "the symbol 'Bob' and the string \"Bob\"",
        ],
        [
            "a(f(\"Bob\")). p :- a(X), X = f('Bob').",
            "1:31",
            "never match",
        ],
        [
            "a(bob). b(\"bob\"). p(X) :- a(X), not b(X).",
            "1:11",
            "the symbol bob",
        ],
        ["a(f(bob)). p :- a(f(\"bob\")).", "1:21", "the symbol bob"],
        [
            "a(f(bob)). b(\"bob\"). p :- a(f(X)), b(X).",
            "1:14",
            "the symbol bob",
        ],
        [
            "a(f(bob,1)). p :- not a(f(\"bob\",_)).",
            "1:27",
            "the symbol bob",
        ],
        ["a(\"bob\"). p :- a(X), X != bob.", "1:27", "the symbol bob"],
    ]);
    assert!(warnings("a(\"Bob\").", &["a('Bob')"]).starts_with("-q:1:3: "));
    assert!(warnings("a(\"bob\").", &["a(bob)"]).starts_with("-q:1:3: "));
    each_is_silent(&[
        "label(admin,\"admin\"). p(X,Y) :- label(X,Y).",
        "user(id(bob),name(\"bob\")). label(pair(admin,\"admin\")).",
        "a('Bob'). b(\"Ann\"). % \"Bob\"",
    ]);
}

#[test]
fn a_framework_under_another_name() {
    let apx = "% a debate\narg(a). arg(b).\natt(a,b).\n";
    let warns = |text, mode, queries| warnings_of(request(text, mode, queries));
    assert!(warns(apx, ".txt", &[]).starts_with("a.txt:2:1: a.txt looks like an apx framework"));
    assert!(warns(apx, ".dat", &["arg(b)"]).contains("--format apx"));
    assert!(warns(apx, ".lp preferred", &[]).contains("--format apx"));
    assert!(warns(apx, ".lp", &["b"]).contains("--format apx"));
    assert!(warns("arg(a).\natt(a,a).", ".tgf", &[]).contains("is read as tgf"));
    assert!(warns("claims(a,x). conflict(a,a).", ".txt", &[]).contains("--format theory"));

    assert_eq!(warns(apx, ".apx", &[]), "");
    assert_eq!(warns(apx, ".lp", &["att(a,X)"]), "");
    let mut named = request(apx, ".txt", &[]);
    named.options.format = Some(Format::Lp);
    assert_eq!(warnings_of(named), "");
    let rules = Source::new("rules.lp", "attacked(Y) :- att(_,Y).");
    assert_eq!(
        warnings_of(Request::new([Source::new("a.txt", apx), rules])),
        ""
    );
}

#[test]
fn an_error_of_the_same_kind_has_the_same_remedy() {
    let shell = Shell::new(&[
        ("tgf.txt", "a\nb\n#\na b\n"),
        ("apx.txt", "arg(A1).\n"),
        ("a.lp", "filed(20260901)."),
    ]);
    shell.expect("disputa prove tgf.txt", 2, &["--format tgf"]);
    shell.expect("disputa prove apx.txt", 2, &["--format apx"]);
    shell.expect(
        "disputa prove a.lp -q 'filed(2026/09/01)'",
        2,
        &["a date", "date(Year,Month,Day)"],
    );
}

#[test]
fn a_warning_comes_once_and_escaped_and_changes_no_verdict() {
    let text = "n(\"\u{1b}[2J\u{202e}\"). p(1;2;3) :- n(X), X > 1.";
    let all = warnings(text, &[]);
    // One for the invisible text, and one for the comparison.
    let is_escaped = |line: &str| line.contains("\"\\u{1b}[2J\\u{202e}\"");
    assert!(
        all.lines().count() == 2 && all.lines().all(is_escaped),
        "{all}"
    );
    assert!(!all.contains(['\u{1b}', '\u{202e}']), "{all}");
    let twins = warnings("a('\u{1b}'). a(\"\u{1b}\").", &[]);
    assert!(
        twins.contains("'\\u{1b}'") && !twins.contains('\u{1b}'),
        "{twins}"
    );
    assert_eq!(
        warnings(&"p :- a < 1.\n".repeat(100), &[]).lines().count(),
        20
    );

    let halved = try_prove(request("h(H) :- H is 7/2.", "", &[])).unwrap();
    assert_eq!(summary(&halved.report), "h(3)");
}

#[test]
fn strict_refuses_and_writes_nothing() {
    let shell = Shell::new(&[
        ("a.lp", "n(5). small :- n(X), X < limit."),
        ("endless.lp", "n(0). n(X+1) :- n(X), X < limit."),
    ]);
    for command in [
        "prove a.lp -o a.cert",
        "arguments a.lp",
        "prove endless.lp --max-atoms 99",
    ] {
        let words = ["error: the number", "limit", "--strict"];
        let ran = shell.expect(&format!("disputa {command} --strict"), 2, &words);
        assert_eq!(ran.out, "");
    }
    assert_eq!(shell.files(), ["a.lp", "endless.lp"]);
    let sound = "disputa prove a.lp -c limit=9";
    let same = format!("{sound} -o a.cert && {sound} --strict -o b.cert && cmp a.cert b.cert");
    assert_eq!(shell.expect(&same, 0, &[]).err, "");
}

#[test]
fn what_is_ignored() {
    each_warns(&[
        [
            "{ a }. #heuristic a. [1,sign]",
            "1:8",
            "#heuristic is ignored",
        ],
        ["{ a }. #project a/0.", "1:8", "#project is ignored"],
    ]);
    each_is_silent(&[
        "p(1). m(M) :- M = #min { X : p(X), X > 1 }, M > 5.",
        "#external e. { a } :- not e. :~ a. [1] #show (a,1) : a.",
    ]);
}
