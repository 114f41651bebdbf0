//! Small certificates that would cost far more than `--max-steps` allows. Each is refused for that,
//! or is judged with little output.

use disputa::{Certificate, Demands};
use disputa_check::internal::Rejection;

use crate::forger::Forger;
use crate::support::{Shell, prove};

fn within(max_steps: u64, certificate: &Certificate) -> Result<(), Rejection> {
    let mut demands = Demands::default();
    demands.max_steps = max_steps;
    let checked = disputa_check::check(&certificate.to_bytes(), &demands);
    checked.map(drop).map_err(|refusal| refusal.0)
}

/// With a small size the certificate is valid, so it is only the work that is refused.
#[track_caller]
fn is_paid_for(certificate: impl Fn(usize) -> Certificate) {
    assert_eq!(within(1_000_000, &certificate(10)), Ok(()));
    assert_eq!(
        within(1_000_000, &certificate(5_000)),
        Err(Rejection::OutOfSteps)
    );
}

#[test]
fn planning_is_paid_for() {
    is_paid_for(|size| {
        let text = format!("p :- 0 != 0, q(X{}).", ",0".repeat(size));
        Forger::new(&text, "", "")
            .cover(&"p ".repeat(size))
            .certificate()
    });
}

#[test]
fn indexing_is_paid_for() {
    // Each rule knows other columns of the one large relation.
    is_paid_for(|size| {
        let mut text: String = (0..size)
            .map(|row| format!("r({row}{}).", ",0".repeat(11)))
            .collect();
        for known in 0..size.min(2048) {
            let argument = |column: usize| if known >> column & 1 == 1 { "0" } else { "_" };
            text += &format!(
                "p :- 0 != 0, r(_,{}).",
                Vec::from_iter((0..11).map(argument)).join(",")
            );
        }
        Forger::new(&text, "", "p=false").cover("p").certificate()
    });
}

#[test]
fn comparing_is_paid_for() {
    is_paid_for(|size| {
        let long = "a".repeat(20 * size);
        let text = format!("p :- X = 1..{size}, \"{long}b\" < \"{long}a\".");
        Forger::new(&text, "", "p=false").cover("p").certificate()
    });
}

#[test]
fn listing_is_paid_for() {
    is_paid_for(|size| {
        let facts: String = (0..size).map(|number| format!("p({number}).")).collect();
        Forger::new(&facts, "", &"p(X) ".repeat(size))
            .cover("p(_)")
            .certificate()
    });
}

#[test]
fn printing_is_paid_for() {
    // A long name stands once in the source, and on each line of the report.
    is_paid_for(|size| {
        let name = "p".repeat(size);
        let pool = Vec::from_iter((0..size / 5).map(|number| number.to_string())).join(";");
        let forger = Forger::new(&format!("{name}({pool})."), "", "");
        forger.cover(&format!("{name}(_)")).certificate()
    });
}

#[test]
fn printing_the_program_is_paid_for_only_when_it_is_asked_for() {
    let text = format!("{}({}).", "p".repeat(5_000), ["1"; 1_000].join(";"));
    let shell = Shell::new(&[]);
    shell.write(
        "c",
        Forger::new(&text, "", "r=false").certificate().to_bytes(),
    );
    shell.expect("disputa-check c --max-steps 1000000", 0, &["r: false"]);
    shell.expect(
        "disputa-check c --max-steps 1000000 --print-program",
        3,
        &["--max-steps"],
    );
}

#[test]
fn a_rejection_is_short_whatever_it_quotes() {
    let text = format!(
        "p :- X = {}, not q(X{}).",
        "a".repeat(50_000),
        ",X".repeat(50_000)
    );
    let rejection = within(
        1_000_000,
        &Forger::new(&text, "", "").cover("p").certificate(),
    )
    .unwrap_err();
    assert!(matches!(rejection, Rejection::Unanswered(..)) && rejection.to_string().len() < 600);
}

#[test]
fn memory_comes_back_when_it_is_freed() {
    // Each model is checked with lists of its own, which together are far more than may be held.
    let loops: String = (0..300).map(|n| format!("u({n}) :- not u({n}).")).collect();
    let certificate = prove(&loops, "o-semantics", &["u(0)"]).certificate;
    assert_eq!(within(4_000_000, &certificate), Ok(()));
}

#[test]
fn every_kind_of_evidence_meets_the_limit_cleanly_wherever_it_falls() {
    let text = "n(1..3). p(X) :- n(X), not q(X). q(X) :- n(X), not p(X). r :- p(X), not r.";
    let rounds = "c :- b. a :- not a, not c. b :- not a, not b.";
    for (text, semantics) in [
        (text, "well-founded"),
        (text, "su/su"),
        (text, "semi-stable"),
        (rounds, "o-semantics"),
    ] {
        let certificate = prove(text, semantics, &[]).certificate;
        let results = (0..).map(|power| within(1.1f64.powi(power) as u64, &certificate));
        let refusals: Vec<Rejection> = results.map_while(Result::err).collect();
        assert!(refusals.len() > 50, "{semantics}");
        assert!(
            refusals
                .iter()
                .all(|refusal| *refusal == Rejection::OutOfSteps),
            "{refusals:?}"
        );
    }
}

#[test]
fn an_honest_join_or_wildcard_costs_in_proportion_to_its_instances() {
    let facts: String = (0..2_000)
        .map(|n| format!("e({n},{}). f({n}).", n + 1))
        .collect();
    for rule in ["p(X) :- e(X,Y), e(Y,Z).", "p(X) :- e(X,Y), not f(_)."] {
        let certificate = prove(&format!("{facts} {rule}"), "", &["p(X)"]).certificate;
        assert_eq!(within(1_000_000, &certificate), Ok(()), "{rule}");
    }
}

#[test]
fn the_values_of_an_assignment_are_paid_for() {
    // Tuples that are won after the floor are loose, so each set of them has a value.
    let text = "n(N) :- N = #sum { 2**X : X = 0..60 }.";
    let tuples: String = (0..31)
        .map(|power| format!("$tuple1({}):w2:d2 ", 1u32 << power >> 1))
        .collect();
    let forged = Forger::new(text, "", "")
        .cover("$value4(_) $tuple1(_) n(_)")
        .list(&tuples);
    assert_eq!(
        within(1_000_000, &forged.certificate()),
        Err(Rejection::OutOfSteps)
    );
}

#[test]
fn bounds_on_one_group_are_paid_for() {
    is_paid_for(|size| {
        let text = format!(
            "n(1..{size}). a(X) :- n(X), not -a(X). -a(0). r(B) :- n(B), #count {{ X : a(X) }} >= B."
        );
        prove(&text.replace("n(B),", "n(B), B < 300,"), "", &["r(B)"]).certificate
    });
}
