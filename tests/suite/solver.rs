//! The SAT solver owes nothing to the environment, and its proof has a limit.

use disputa::{Error, Limit};

use crate::support::{Shell, request};

/// One more pigeon than there are holes.
pub fn pigeons(holes: u32) -> String {
    format!(
        "p(0..{holes}). h(1..{holes}).
        in(P,H) :- p(P), h(H), not out(P,H). out(P,H) :- p(P), h(H), not in(P,H).
        placed(P) :- in(P,_). :- p(P), not placed(P). :- in(P,H), in(Q,H), P < Q."
    )
}

#[test]
fn no_variable_of_the_solver_changes_the_certificate() {
    let shell = Shell::new(&[("a.lp", &pigeons(6))]);
    let plain = shell.expect("disputa prove a.lp -s stable -o plain", 0, &[]);
    for variables in [
        "CADICAL_PHASE=0 CADICAL_SEED=7 CADICAL_SHUFFLE=1",
        "CADICAL_RESTARTINT=1 CADICAL_REDUCE=0 CADICAL_CHRONO=0 CADICAL_LUCKY=0",
        "CADICAL_FACTOR=1 CADICAL_FACTORCHECK=2 CADICAL_ILB=2 CADICAL_REPORT=1",
        "CADICAL_CHECK=1 CADICAL_CHECKFROZEN=1 CADICAL_EXTTRACECALLS=1",
        "CADICAL_API_TRACE=trace CADICAL_LIDRUP_TRACE=trace",
        "CADICALLIDRUPTRACE=no/such/file",
    ] {
        let line = format!(
            "{variables} disputa prove - -s stable <a.lp --quiet && \
            {variables} disputa prove a.lp -s stable -o other && cmp plain other"
        );
        let ran = shell.expect(&line, 0, &[]);
        assert_eq!((&ran.out, &ran.err), (&plain.out, &plain.err));
        assert_eq!(shell.files(), ["a.lp", "other", "plain"]);
    }
}

/// A test cannot change its own environment, so this one runs itself again as the library's caller.
#[test]
fn the_library_ignores_the_solvers_options_and_refuses_its_trace() {
    let proved = disputa::prove(request(pigeons(6), "stable", &[]));
    if let Some(path) = std::env::var_os("DISPUTA_TEST_RESULT") {
        let result = match proved {
            Ok(proved) => proved.certificate.to_bytes(),
            Err(error) => error.to_string().into_bytes(),
        };
        return std::fs::write(path, result).unwrap();
    }
    let shell = Shell::new(&[]);
    let result_with = |variables: &str| {
        let line = format!(
            "DISPUTA_TEST_RESULT=result {variables} '{}' the_library_ignores_the_solvers_options",
            std::env::current_exe().unwrap().display()
        );
        shell.expect(&line, 0, &["1 passed"]);
        std::fs::read(shell.path("result")).unwrap()
    };
    assert_eq!(
        result_with("CADICAL_PHASE=0 CADICAL_RESTARTINT=1 CADICAL_CHECK=1"),
        proved.unwrap().certificate.to_bytes()
    );
    assert!(result_with("CADICAL_LIDRUP_TRACE=trace").ends_with(b"unset it"));
    assert_eq!(shell.files(), ["result"]);
}

#[test]
fn a_proof_that_outgrows_its_limit_stops_the_search() {
    let shell = Shell::new(&[("a.lp", &pigeons(12))]);
    for flags in ["", "-q 'in(1,1)'", "-q 'in(1,1)' --credulous"] {
        let line = format!("disputa prove a.lp -s stable -o c --max-proof 1 {flags}");
        let ran = shell.expect(&line, 3, &["limit of 1 MB", "--max-proof"]);
        assert_eq!(ran.out, "");
    }
    assert_eq!(shell.files(), ["a.lp"]);
}

#[test]
fn no_semantics_gives_a_verdict_without_room_for_its_proof() {
    let text = "a :- not b. b :- not a. c :- a. c :- b. d :- e. e :- d. e :- not a, not e.";
    for semantics in [
        "stable",
        "complete",
        "preferred",
        "semi-stable",
        "disputation",
    ] {
        let credulous = format!("{semantics} credulous");
        for (mode, queries) in [(semantics, &[][..]), (&credulous, &["c", "d"])] {
            assert_eq!(
                without_room(text, mode, queries),
                Some(Limit::Proof(0).into())
            );
        }
    }
    for mode in [
        "stable",
        "preferred",
        "semi-stable",
        "disputation",
        "o-semantics",
    ] {
        assert_eq!(
            without_room(text, mode, &["c", "d"]),
            Some(Limit::Proof(0).into())
        );
    }
    assert_eq!(without_room(text, "well-founded", &[]), None);
}

fn without_room(text: &str, mode: &str, queries: &[&str]) -> Option<Error> {
    let mut request = request(text, mode, queries);
    request.limits.max_proof = 0;
    disputa::prove(request).err()
}

#[test]
fn a_proof_that_outgrows_the_memory_stops_the_search() {
    Shell::new(&[("a.lp", &pigeons(13))]).expect(
        "ulimit -v 60000 && disputa prove a.lp -s stable",
        3,
        &["limit of memory"],
    );
}
