//! The cost of a rule follows its answer. Each kind is held by its count of steps, and by no clock.

use disputa::{Demands, Error, Limit};

use crate::support::{prove, request, summary};

const WF: &str = "well-founded";

/// The choices of the prover's joins, and the least power of two that the checker's steps fit in.
fn work(text: &str, mode: &str, query: &str, expected: &str) -> (u64, u64) {
    let proved = prove(
        text,
        mode,
        &Vec::from_iter((!query.is_empty()).then_some(query)),
    );
    assert_eq!(summary(&proved.report), expected, "{query}");
    let bytes = proved.certificate.to_bytes();
    let is_enough = |&steps: &u64| {
        let mut demands = Demands::default();
        demands.max_steps = steps;
        disputa_check::check(&bytes, &demands).is_ok()
    };
    (
        proved.effort,
        (12..).map(|power| 1 << power).find(is_enough).unwrap(),
    )
}

/// The program shows `ok`, and has `n` as its size. A square would cost 64 times as much.
#[track_caller]
fn is_linear(program: impl Fn(usize) -> String) {
    for (mode, query, expected) in [(WF, "", "ok"), (WF, "ok", "ok"), ("stable", "ok", "ok:yes")] {
        let [small, large] = [250, 2000].map(|n| {
            let text = format!("#const n = {n}. {} #show ok/0.", program(n));
            work(&text, mode, query, expected)
        });
        assert!(
            large.0 <= 12 * small.0 && large.1 <= 16 * small.1,
            "{mode} {query}: from {small:?} to {large:?} in {}",
            program(2)
        );
    }
}

/// Every `user` must come to be `fine`.
fn for_each_user(rules: &str) -> impl Fn(usize) -> String {
    move |_| format!("user(1..n). {rules} gap :- user(U), not fine(U). ok :- not gap.")
}

#[test]
fn one_witness_is_enough() {
    for rules in [
        "a(1,1..n). b(1,1..n). fine(U) :- user(U), a(1,_), b(1,_).",
        "a(1,1..n). one(1). both(P) :- one(P), a(P,X), X > 1, a(P,Y), Y > 2. fine(U) :- user(U), both(1).",
        "a(1,1..n). pair(X,Y) :- a(X,_), a(Y,_). fine(U) :- user(U), pair(_,_).",
        "e(0,1..n). e(1..n,0). far(A) :- e(A,B), e(B,C), e(C,D), e(D,E). fine(U) :- user(U), far(U).",
    ] {
        is_linear(for_each_user(rules));
    }
}

#[test]
fn a_premise_that_shares_no_variable_is_joined_once() {
    for rules in [
        "alarm(1..n). fine(U) :- user(U), alarm(A).",
        "alarm(1..n). level(A,A) :- alarm(A). fine(U) :- alarm(A), user(U), level(A,L), L >= n.",
        "alarm(1..n). bad(U) :- user(U), alarm(A), A > n. fine(U) :- user(U), not bad(U).",
        "e(X,X+1) :- user(X). bad(U) :- user(U), e(X,X). fine(U) :- user(U), not bad(U).",
    ] {
        is_linear(for_each_user(rules));
    }
}

#[test]
fn a_wide_interval_is_a_test() {
    for rules in [
        "fine(U) :- user(U), U = 1..n*n*n.",
        "fine(U) :- U = 1..100000000000, user(U).",
        "band(1,n*n*n). fine(U) :- band(L,H), U = L..H, user(U).",
        "fine(U) :- user(U), user(V), V = U-1..U+1.",
    ] {
        is_linear(for_each_user(rules));
    }
}

#[test]
fn a_join_looks_into_compound_terms() {
    for rules in [
        "a(f(X,1)) :- user(X). b(g(h(X,2),3)) :- user(X). fine(X) :- a(f(X,_)), b(g(h(X,Y),Z)), Y < Z.",
        "price(I,1) :- user(I). bundle(pair(I,I)) :- user(I).
         price(pair(L,R),A+B) :- price(L,A), price(R,B), bundle(pair(L,R)). fine(U) :- user(U), price(pair(U,_),_).",
        "at(1,s(0,a)). at(T+1,s(T,a)) :- at(T,s(_,a)), user(T). fine(U) :- user(U), at(_,s(U,_)).",
    ] {
        is_linear(for_each_user(rules));
    }
}

#[test]
fn a_pattern_meets_only_the_rules_with_its_constants() {
    for [before, after] in [["has(U,", ")"], ["has(f(U,", "))"]] {
        is_linear(|n| {
            let rule = |at| format!("{before}r{}{after} :- {before}r{at}{after}.\n", at + 1);
            let start = before.replace('U', "u");
            format!(
                "{start}r0{after}. ok :- {start}r{n}{after}. {}",
                String::from_iter((0..n).map(rule))
            )
        });
    }
}

#[test]
fn a_recursion_that_only_the_query_bounds_ends() {
    for (text, query, expected) in [
        (
            "fib(0,0). fib(1,1). fib(N,F) :- N > 1, A is N-1, B is N-2, fib(A,X), fib(B,Y), F is X+Y.",
            "fib(80,F)",
            "fib(80,23416728348467685)",
        ),
        (
            "sum(0,0). sum(N,S+N) :- N != 0, sum(N-1,S).",
            "sum(1000,S)",
            "sum(1000,500500)",
        ),
        (
            "even(0). even(N+2) :- N >= 0, even(N).",
            "even(101)",
            "even(101):false",
        ),
        (
            "up(0). up(N) :- N > 0, odd(N-1). odd(N) :- N > 0, up(N-1).",
            "odd(7)",
            "odd(7)",
        ),
    ] {
        assert!(work(text, WF, query, expected).0 < 10_000, "{text}");
    }
}

#[test]
fn a_recursion_that_only_the_facts_bound_still_ends() {
    let text = "down(200000). down(X) :- down(X+1), X > 0. low(X) :- low(X-1), X < 9. low(3).";
    assert_eq!(
        summary(&prove(text, WF, &["down(1)", "low(2)"]).report),
        "down(1) low(2):false"
    );

    let mut endless = request("n(0). n(X+1) :- n(X).", WF, &["n(X)", "n(-1)"]);
    endless.limits.max_atoms = 100_000;
    assert!(matches!(
        disputa::prove(endless),
        Err(Error::Limit(Limit::Atoms(100_000), ..))
    ));
}
