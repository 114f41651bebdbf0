//! The command of the proved checker. `.ci/proof` builds it, and holds it to `disputa-check`.

use disputa::Verdict;

use crate::support::{Shell, leave_out, prove, root};

fn is_built(test: &str) -> bool {
    let is_built = root().join("target/proof/front").exists();
    if !is_built {
        leave_out(test, "what checker/proof/build makes");
    }
    is_built
}

#[test]
fn the_proved_checker_says_valid_only_for_what_it_has_checked() {
    if !is_built("the proved checker's exit statuses") {
        return;
    }
    let shell = Shell::new(&[("text.cert", "p.")]);
    let mut certificate = prove("p :- not q.", "well-founded", &["p"]).certificate;
    shell.write("valid.cert", certificate.to_bytes());
    certificate.statement.verdicts = vec![Verdict::False];
    shell.write("forged.cert", certificate.to_bytes());
    let beyond = prove("p :- not q.", "o-semantics", &["p"]).certificate;
    shell.write("beyond.cert", beyond.to_bytes());

    let expect = |files: &str, status, words: &[&str]| {
        let line = format!("\"$ROOT/checker/proof/check\" {files}");
        shell.expect(&line, status, words).out
    };
    let theirs = shell.expect("disputa-check --json valid.cert", 0, &[]).out;
    assert_eq!(expect("valid.cert", 0, &[r#""p":"true""#]), theirs);
    expect("forged.cert", 1, &[r#""valid":false"#, "V3"]);
    expect("text.cert", 1, &[r#""valid":false"#]);
    expect("beyond.cert", 3, &[r#""valid":false"#, "does not cover"]);
    expect("missing.cert", 2, &["cannot be read"]);
    expect("valid.cert beyond.cert", 3, &[]);
    expect(".", 1, &[]);
    expect("", 2, &["usage"]);
    expect("--expect p=true valid.cert", 2, &["usage"]);
}

const OPERATORS: &str = r#"
    n(-2147483648; -7; -2; -1; 0; 1; 2; 7; 2147483647).  wide(-9223372036854775807; 4611686018427387904).
    two(A,B, A+B, A-B, A*B, A&B, A?B, A^B) :- n(A), n(B).
    parts(A,B, A/B, A\B) :- n(A), n(B).
    parts(A,B, A/B, A\B) :- wide(A), n(B).
    bits(A,B, A&B, A?B, A^B) :- wide(A), n(B).
    power(A,B, A**B) :- A = -7..7, B = -2..7.
    power(A,B, A**B) :- A = -1..1, wide(B).
    one(A, -A, |A|, ~A) :- n(A).
    solved(A,B,C,D,E) :- n(X), X = A+3, X = 3-B, X = C-3, X = -D, X = 2*E.
    span(A,B,A..B) :- A = -2..2, B = -2..2.
    t(#inf; -1; 2; z; -a; a; "b"; "B"; "é"; f(2); f(a); -f(1); g(1); f(1,1); (1,); (2,1); #sup).
    minus(A,-A) :- t(A).
    lt(A,B) :- t(A), t(B), A < B.   le(A,B) :- t(A), t(B), A <= B.  eq(A,B) :- t(A), t(B), A = B.
    gt(A,B) :- t(A), t(B), A > B.   ge(A,B) :- t(A), t(B), A >= B.  ne(A,B) :- t(A), t(B), A != B.
    count(A,N) :- t(A), N = #count { B : lt(A,B) }.
    sum(A,N,M) :- t(A), N = #sum { B : le(A,B) }, M = #sum+ { B : le(A,B) }.
    ends(A,N,M) :- t(A), N = #min { B : lt(A,B) }, M = #max { B : gt(A,B) }.
    within(A) :- t(A), 2 < #count { B : lt(A,B) } <= 5, #max { B : gt(A,B) } != f(2).
"#;

/// The theorem says nothing of how these reach the extracted code, or of Zarith.
#[test]
fn both_checkers_mean_the_same_by_each_operator() {
    if !is_built("the proved checker's arithmetic") {
        return;
    }
    let shell = Shell::new(&[]);
    let certificate = prove(OPERATORS, "well-founded", &[]).certificate;
    shell.write("a.cert", certificate.to_bytes());
    assert_eq!(
        shell.json("\"$ROOT/checker/proof/check\" a.cert"),
        shell.json("disputa-check --json a.cert")
    );
}
