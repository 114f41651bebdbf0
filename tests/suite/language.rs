//! The language: one row for each construct and each mistake.

use disputa::{Error, Request, Source};

use crate::support::{prove, request, summary, try_prove};

#[test]
fn each_construct_means_what_it_does_in_clingo() {
    let rows = [
        ("", ""),
        ("p :- q(X), not r(X). q(1). q(2). r(1). #show p/0.", "p"),
        (
            "c(1,f(2)). c(3,4). n(1;3;5). a(X) :- n(X), not c(X,_). b(X) :- n(X), not c(X,f(_)). #show a/1. #show b/1.",
            "a(5) b(3) b(5)",
        ),
        (
            "c(1,g(2);2,f(2,3);3,f(2)). n(1..3). b(X) :- n(X), not c(X,f(_)). #show b/1.",
            "b(1) b(2)",
        ),
        (
            "a(7/ -2, -7\\2, 7\\ -2, |2-9|, 2**10, -2**2, 2**3**2, 1+2*3-4, 2** -1, 0**0).",
            "a(-3,-1,1,7,1024,4,512,3,0,1)",
        ),
        (
            "a(1**4611686018427387904, (-1)**4611686018427387905, 0**99999999999, 2**62, -9223372036854775808 \\ -1).",
            "a(1,-1,0,4611686018427387904,0)",
        ),
        (
            "n(-9223372036854775808;536870912;-536870913;2147483648). m(X+1) :- n(X). #show m/1.",
            "m(-9223372036854775807) m(-536870912) m(536870913) m(2147483649)",
        ),
        (
            "q(6;7;a). a(X) :- q(X+1). b(X) :- q(2*X). c(X) :- q(10-X). d(X) :- q(X-1). e(X) :- q(-X). #show a/1. #show b/1. #show c/1. #show d/1. #show e/1.",
            "a(5) a(6) b(3) c(3) c(4) d(7) d(8) e(-7) e(-6) e(-a)",
        ),
        (
            "p(-a, -f(1), - -a, -(1,2), (a,), (), f(), (1)).",
            "p(-a,-f(1),a,-(1,2),(a,),(),f,1)",
        ),
        (
            "t(f(1);-a;\"s\";b;3;-f(1);a(1,1);()).",
            "t(3) t(()) t(b) t(-a) t(\"s\") t(f(1)) t(a(1,1)) t(-f(1))",
        ),
        (
            "a :- 1 < 2, 2 <= 2, 3 > 2, 3 >= 3, 1 != 2, 1 <> 2, 1 == 1, f(1,a) < f(1,b). b :- 2 < 2. c :- 2 > 2. d :- 1 != 1. e :- 3 <= 2. f :- 2 >= 3. g :- 1 = 2.",
            "a",
        ),
        (
            "n(1..5). m(X) :- n(X), 1 < X < 4. k(X) :- n(X), not X < 5. #show m/1. #show k/1.",
            "k(5) m(2) m(3)",
        ),
        (
            "p(X,Y) :- (X,f(Y)) = (1,f(2)). q(X) :- X = 1..2. r :- 3 = 1..2. s(Y) :- q(X), X = Y. t :- f(X,X) = f(1,2). u(X) :- f(X) = g(1).",
            "p(1,2) q(1) q(2) s(1) s(2)",
        ),
        (
            "e(1,2;3,4). p :- e(9,9;3,4). q :- not e(1,2;9,9). n(3..1). f((a;b),1..2).",
            "e(1,2) e(3,4) f(a,1) f(a,2) f(b,1) f(b,2) p q",
        ),
        ("n(1..k). #const k = j+1. #const j = 1. k.", "k n(1) n(2)"),
        ("a. #show.", ""),
        ("a. -b. :- a. #show -b/0.", "-b #false"),
        (
            "a :- #true, not #false. b :- #false. c :- not #true. #true. d :- .",
            "a d",
        ),
        ("%* a. %* b. *% % *% c.\n *% d. /* e. % */ f. % g.", "d f"),
        (
            ":- table p/1, q/0. :- dynamic(r/1). :- discontiguous p/1. p(Y) :- tnot(q), \\+ r(1), \\+(q), not(q), Y is 1+1, Y =< 2, Y \\= 3. q :- fail.",
            "p(2)",
        ),
        (
            ":- dynamic(-p/1). :- table -q/1. a :- not -p(1). b :- -q(1;2).",
            "a",
        ),
        ("table(1). :- table(1).", "#false table(1)"),
        ("fail :- a. a. true. b :- true, fail.", "a b fail true"),
        (
            "c('New York';'york';york;'it\\'s';'not';x'). 'my pred'(_A) :- _A = \"a\\\"\\\\\\n\".",
            "c('New York') c(it's) c('not') c(x') c(york) 'my pred'(\"a\\\"\\\\\\n\")",
        ),
        (
            "p(\"\u{1b}[2J\u{202e}\"). q :- p(\"\\u{1b}[2J\\u{202e}\").",
            "p(\"\\u{1b}[2J\\u{202e}\") q",
        ),
        (
            "p(jose\u{301};東京;हिन्दी). q(Élan) :- p(Élan), Élan = josé.",
            "p(josé) p(हिन्दी) p(東京) q(josé)",
        ),
        (
            "n(0). top(2). stop(X+1) :- top(X). n(X+1) :- n(X), not stop(X). #show n/1.",
            "n(0) n(1) n(2) n(3)",
        ),
        ("a. b :- a. c. ?- b. ?- not c.", "b not c:false"),
    ];
    for (text, expected) in rows {
        assert_eq!(summary(&prove(text, "", &[]).report), expected, "{text}");
    }
}

#[test]
fn a_count_that_a_settled_literal_stops_ends_under_every_semantics() {
    for semantics in
        disputa::Semantics::all().filter(|own| !own.meaning().needs_abstract_framework())
    {
        let report = prove(
            "n(0). stop(3). n(X+1) :- n(X), not stop(X).",
            &semantics.to_string(),
            &["n(3)", "n(4)"],
        )
        .report;
        assert!(
            ["n(3) n(4):false", "n(3):yes n(4):no"].contains(&summary(&report).as_str()),
            "{semantics}"
        );
    }
}

#[test]
fn a_query_grounds_only_what_it_reaches() {
    let rows = [
        ("n(z). n(s(X)) :- n(X). p :- not q.", "p", "p"),
        (
            "r(a,0). r(b,z). r(K,s(X)) :- r(K,X), K = b.",
            "r(a,X)",
            "r(a,0)",
        ),
        ("n(z). n(s(X)) :- n(X).", "n(s(s(z)))", "n(s(s(z)))"),
        // Passing these bindings down would never end, though the whole model is small.
        ("p(f(f(a))). p(X) :- p(f(X)).", "p(a)", "p(a)"),
        ("e(0). e(X) :- e(X-2), X < 9.", "e(7)", "e(7):false"),
        ("d(1..3). p(X) :- not p(X+1), d(X).", "p(1)", "p(1)"),
        ("n(1..9223372036854775807).", "n(5)", "n(5)"),
    ];
    for (text, query, expected) in rows {
        let mut request = request(text, "", &[query]);
        request.limits.max_atoms = 100;
        assert_eq!(
            summary(&try_prove(request).unwrap().report),
            expected,
            "{text}"
        );
    }
}

#[test]
fn under_herbrand_an_unsafe_variable_ranges_over_the_arguments() {
    let shown = |text, queries| summary(&prove(text, "herbrand", queries).report);
    assert_eq!(
        shown("d(a;f(b);1..2). q(a). p(X) :- not q(X). #show p/1.", &[]),
        "p(1) p(2) p(f(b))"
    );
    assert_eq!(shown("q(a). p(X) :- not q(X).", &["p(c)", "p(X)"]), "p(c)");
    assert_eq!(shown("p(X).", &[]), "");
}

#[test]
fn each_mistake_gets_its_place_and_its_name() {
    let rows = [
        ("q(1).\np(Who) :- not q(Who).", "2:3", "Who is unsafe"),
        ("p(X) :- q(X*X).", "1:3", "X is unsafe"),
        ("p(X) :- q(0*X).", "1:3", "X is unsafe"),
        ("p :- q(X), _ < X.", "1:12", "_ is unsafe"),
        (
            "p :-\nq :- r.",
            "2:3",
            "expected a full stop, but found `:-`",
        ),
        ("p. q :- p\n\n", "1:10", "the text ends"),
        ("p(a,).", "1:5", "expected a term"),
        (
            "a ; a : c. c :- a.",
            "1:1",
            "disjunction stands in a positive loop",
        ),
        ("p(a b).", "1:5", "`,` or `)`"),
        ("p. /* q.", "1:4", "comment is never closed"),
        ("%* 50% off *%", "1:1", "comment is never closed"),
        ("p(\"a).\n", "1:3", "quote is never closed"),
        ("p(\"\\q\").", "1:3", "unknown escape"),
        ("p(\"\\u{41}\").", "1:3", "unknown escape"),
        ("p('').", "1:3", "empty symbols"),
        ("p([a]).", "1:3", "lists"),
        (
            "#include \"b.lp\".",
            "1:10",
            "`b.lp` of this #include is missing",
        ),
        ("#include <incmode>.", "1:1", "double quotes"),
        (
            "#external a. [true]",
            "1:15",
            "#external atoms that are not false",
        ),
        ("#script (python) #end.", "1:1", "#script"),
        ("#program step(t).", "1:1", "#program parts"),
        ("#edge (a,b).", "1:1", "#edge"),
        ("&sum { x } <= 3.", "1:1", "theory atoms"),
        ("a <- b.", "1:1", "`<-`"),
        ("p(1..2) : q ; r.", "1:1", "a disjunct that has a condition"),
        ("a :- b : #count { c } > 1.", "1:10", "a rule of its own"),
        ("a :- #count { X : not p(X) } > 1.", "1:15", "X is unsafe"),
        (
            "a ; b. a :- b. b :- a.",
            "1:1",
            "disjunction has a head cycle",
        ),
        (
            "{c}. a :- #sum { 1 : a; -1 : c } >= 0.",
            "1:11",
            "both signs stands in a positive loop",
        ),
        (
            "{c}. a :- #count { 1 : a; 2 : c } != 1.",
            "1:11",
            "`!=` stands in a positive loop",
        ),
        (
            "{c}. a :- c : a.",
            "1:11",
            "condition stands in a positive loop",
        ),
        (
            "a :- not b. b :- not a.\nn(N) :- N = #count { 1 : a }.",
            "2:9",
            "-s stable",
        ),
        (
            "p(9223372036854775807;1).\nn(N) :- N = #sum { X : p(X) }.",
            "2:9",
            "overflow",
        ),
        ("p :- !.", "1:6", "cuts"),
        ("p :- 1 =:= 1.", "1:8", "=:="),
        ("rate(1e5).", "1:6", "numbers with letters"),
        ("p(0x1g).", "1:3", "numbers with letters"),
        ("p(9223372036854775808).", "1:3", "overflow"),
        (
            "n(9223372036854775807).\nm(X+1) :- n(X).",
            "2:3",
            "overflow: 9223372036854775807 + 1",
        ),
        ("p(-9223372036854775808 / -1).", "1:3", "overflow"),
        ("p(2**63).", "1:3", "overflow"),
        ("P :- q.", "1:1", "`P` is not a literal"),
        ("p :- (a, b).", "1:6", "not a literal"),
        (
            "p :- a; b.",
            "1:7",
            "clingo reads it as `and`, and Prolog as `or`",
        ),
        ("p :- (a; b).", "1:6", "Prolog as `or`"),
        ("p :- (a, b; c).", "1:6", "Prolog as `or`"),
        ("p :- tnot((a;b)).", "1:11", "Prolog as `or`"),
        ("p :- -(a;b).", "1:6", "Prolog as `or`"),
        ("p :- 1 < (1;3) < 3.", "1:10", "between two comparisons"),
        ("p :- 1 = _ = 2.", "1:10", "between two comparisons"),
        ("p(_a).", "1:3", "Prolog as a variable"),
        ("a.\np :- true.", "2:6", "Prolog as always true"),
        (
            "#const a = b. #const b = f(a). p(a).",
            "1:28",
            "defined by itself",
        ),
        ("#const a = 1. #const a = 2.", "1:26", "defined twice"),
        ("#const a = X.", "1:12", "not one ground term"),
        ("p(“a”).", "1:3", "found `“`"),
        ("p(a\u{200b}).", "1:4", "found `\\u{200b}`"),
        ("p.\0", "1:3", "not UTF-8"),
        ("?- p(1+1).", "1:4", "cannot compute"),
        ("?- p(1;2).", "1:4", "cannot compute"),
        ("?- not p(X).", "1:4", "no end of answers"),
    ];
    for (text, place, words) in rows {
        let error = try_prove(request(text, "", &[])).expect_err(text);
        assert!(
            error.to_string().starts_with(&format!("a.lp:{place}: "))
                && error.to_string().contains(words),
            "{text}: {error}"
        );
        assert_eq!(error.exit_status(), 2, "{text}");
    }
}

#[test]
fn a_feature_that_a_semantics_does_not_take_names_those_that_do() {
    let rows = [
        ("-p.", "preferred", "", "explicit negation"),
        ("p.", "complete", "-p", "explicit negation"),
        (":- p.", "semi-stable", "", "denials"),
        (":- p.", "o-semantics", "", "denials"),
        ("p. #show x : p.", "semi-stable", "", "shown terms"),
        ("p. #show x : p.", "su/su", "", "shown terms"),
        ("p. #show x : p.", "o-semantics", "", "shown terms"),
        ("p.", "dung credulous", "", "--credulous"),
        ("p.", "credulous", "", "--credulous"),
        ("{ p }.", "well-founded", "", "a choice"),
        ("p ; q.", "preferred", "", "a disjunction"),
        (":~ p. [1]", "dung", "", "an optimisation"),
        (
            "a :- not b. b :- not a. c :- 1 { a }.",
            "preferred",
            "",
            "a deadlock",
        ),
    ];
    for (text, mode, query, feature) in rows {
        let error = try_prove(request(
            text,
            mode,
            &Vec::from_iter((!query.is_empty()).then_some(query)),
        ))
        .unwrap_err()
        .to_string();
        assert!(
            error.contains(feature) && error.contains("stable"),
            "{error}"
        );
    }
    assert!(
        try_prove(request("p(1).", "stable", &["p(X)"]))
            .unwrap_err()
            .to_string()
            .contains("no variable")
    );
}

#[test]
fn each_limit_stops_the_work() {
    let deep = |depth: usize| format!("p({}a{}).", "f(".repeat(depth), ")".repeat(depth));
    let rows = [
        ("n(z). n(s(X)) :- n(X).".into(), "depth 1000"),
        ("n(z). n(f(X,X)) :- n(X).".into(), "characters"),
        ("n(0). n(X+1) :- n(X).".into(), "--max-atoms"),
        ("n(1..9223372036854775807).".into(), "--max-atoms"),
        (format!("p({}).", ["(1;2)"; 60].join(",")), "--max-atoms"),
        (deep(1001), "depth 1000"),
        (deep(100_000), "depth 1000"),
        (format!("p(1{}).", "+1".repeat(100_000)), "depth 1000"),
        (format!("p({}1).", "- ".repeat(100_000)), "depth 1000"),
    ];
    let work = move || {
        for (text, words) in rows {
            let mut request = request(&text, "", &[]);
            request.limits.max_atoms = 10_000;
            let error = try_prove(request).unwrap_err();
            assert!(
                error.exit_status() == 3 && error.to_string().contains(words),
                "{error}"
            );
        }
        assert_eq!(
            prove(&deep(1000), "", &[]).report.verdicts()[0].0.len(),
            deep(1000).len() - 1
        );
    };
    std::thread::Builder::new()
        .stack_size(8 << 20)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

/// A text as people really save it.
pub fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(unit)
            .collect()
    };
    let texts = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\u{2028}"),
        format!("\n \n{}", text.replace('\n', " \t\n\n  ")),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}"),
        text.trim_end().into(),
    ];
    texts
        .into_iter()
        .map(String::into_bytes)
        .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
        .collect()
}

#[test]
fn a_file_as_people_save_it_gives_the_same_verdicts() {
    let files = [
        (
            ".lp",
            "% règles\nbird(tweety).\nflies(X) :- bird(X), not penguin(X).\n",
        ),
        (
            ".theory",
            "% offres\nclaims(a, x).\nclaims(b, y).\nconflict(a, b).\n",
        ),
        (".txt", "# cadre\np af 3\n1 2\n2 3\n"),
        (".txt", "p aba 3\na 1\nc 1 2\nr 3 1\n"),
        (".apx", "% cadre\narg(a).\narg(é).\natt(a, é).\n"),
        (".TGF", "a first\né\n#\na é label\n"),
    ];
    for (extension, text) in files {
        let shown = |bytes: &[u8]| {
            try_prove(request(bytes, extension, &[]))
                .unwrap_or_else(|error| panic!("{text}: {error}"))
                .report
                .to_string()
        };
        assert!(shown(text.as_bytes()).lines().count() >= 2);
        as_saved(text)
            .iter()
            .for_each(|bytes| assert_eq!(shown(bytes), shown(text.as_bytes())));
        let unmarked: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert!(
            try_prove(request(unmarked, extension, &[]))
                .unwrap_err()
                .to_string()
                .contains("byte-order mark")
        );
    }
}

#[test]
fn bytes_that_are_not_text_are_ignored_in_a_comment_alone() {
    assert_eq!(
        summary(
            &try_prove(request(b"% r\xe8gles\np. /* \xff */", "", &[]))
                .unwrap()
                .report
        ),
        "p"
    );
    for (bytes, mode) in [
        (&b"p(jos\xe9)."[..], ".lp"),
        (b"p(\"\xe9\").", ".lp"),
        (b"arg(\xe9).", ".apx"),
        (b"\xe9\n#\n", ".tgf"),
    ] {
        assert!(
            try_prove(request(bytes, mode, &[]))
                .unwrap_err()
                .to_string()
                .contains("not UTF-8")
        );
    }
}

#[test]
fn a_statement_ends_with_its_file() {
    let error = disputa::prove(Request::new([
        Source::new("a.lp", "p :- "),
        Source::new("b.lp", "q."),
    ]))
    .unwrap_err();
    assert!(matches!(error, Error::Input(error) if error.position() == Some(("a.lp", 1, 5))));
}

#[test]
fn a_string_in_a_plain_fact_is_read_as_in_any_rule() {
    for string in [
        r#""""#,
        r#""a, b).""#,
        r#""é % 'x'""#,
        r#""a\"b""#,
        r#""a\\""#,
        r#""a\n""#,
    ] {
        let text =
            format!("p({string},1).\nq(X) :- X = {string}.\nok :- p(X,1), q(X). #show ok/0.");
        assert_eq!(summary(&prove(&text, "well-founded", &[]).report), "ok");
    }
    assert!(try_prove(request("p(\"a\nb\").", "well-founded", &[])).is_err());
}
