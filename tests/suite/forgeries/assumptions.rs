//! O-semantics: one assumption too many, and one too few.

use disputa::{Certificate, Verdict};
use disputa_cert_format::internal::clause::*;
use disputa_cert_format::internal::{Assumptions, Proof, Rest};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::{Forger, proof, set};
use crate::support::{check, prove, root};

/// Its atoms are a, b and c, and the one assumption that is added is `not b`.
const CHAIN: &str = "a :- not a. b :- not a. c :- not b.";

fn forge(
    text: &str,
    atoms: &str,
    candidates: &[u32],
    refuters: &[&[u32]],
    sets: &[&[u32]],
    proof: Proof,
) -> Result<(), Rejection> {
    let columns = |sets: &[&[u32]]| sets.iter().map(|own| set(own)).collect();
    let evidence = Assumptions {
        candidates: set(candidates),
        refuters: columns(refuters),
        sustainable: columns(sets),
        proof,
    };
    Forger::new(text, "o-semantics", "")
        .open(atoms)
        .rest(Rest::Assumptions(evidence))
        .check()
}

/// With no candidate, the first goal's clause is empty.
fn trivial() -> Proof {
    proof(&[vec![GOAL, 0, 0]], &[0])
}

#[test]
fn o1_one_assumption_too_few_is_rejected() {
    assert_eq!(forge("a :- not a.", "a", &[], &[], &[], trivial()), Ok(()));
    rejected!(
        forge(CHAIN, "a b c", &[], &[&[1]], &[], trivial()),
        LeftOut(_),
        "`b` is not assumed"
    );
    rejected!(
        forge(CHAIN, "a b c", &[], &[&[1], &[0]], &[], trivial()),
        Inconsistent(_),
        "a set that refutes"
    );
    rejected!(
        forge(CHAIN, "a b c", &[1], &[&[1]], &[], trivial()),
        NotTheCandidates,
        "candidates"
    );
}

#[test]
fn o2a_one_assumption_too_many_is_rejected() {
    rejected!(
        forge(CHAIN, "a b c", &[0, 1], &[&[1]], &[&[0, 1]], trivial()),
        Inconsistent(_),
        "a sustainable set"
    );
    rejected!(
        forge(CHAIN, "a b c", &[1], &[&[1]], &[&[1], &[2]], trivial()),
        NotTheCandidates,
        "candidates"
    );
}

#[test]
fn o2b_a_candidate_is_not_refuted() {
    let forged = forge(CHAIN, "a b c", &[1, 2], &[], &[&[1], &[2]], trivial());
    rejected!(forged, Unrefuted(0, _), "refutes a candidate");
}

#[test]
fn o2a_an_assumption_that_leads_to_a_contradiction_is_not_consistent() {
    let text = "u :- not u. b :- not u. a :- not b. -a :- not b.";
    rejected!(
        forge(text, "u b a -a", &[1, 2, 3], &[], &[&[1, 2, 3]], trivial()),
        Inconsistent(_),
        "a sustainable set"
    );
    // Here `a` is false by its complement alone, and its rule must still be heeded.
    let evidence = Assumptions {
        candidates: set(&[1]),
        refuters: vec![],
        sustainable: vec![set(&[1])],
        proof: trivial(),
    };
    let forger = Forger::new("u :- not u. b :- not u. a :- not b. -a.", "o-semantics", "")
        .open("u b")
        .cover("a -a")
        .list("a:b2");
    rejected!(
        forger.rest(Rest::Assumptions(evidence)).check(),
        Inconsistent(_),
        "a sustainable set"
    );
}

#[test]
fn no_rule_makes_an_atom_possible() {
    for name in [vec![BODY, 1, 0], vec![HEAD, 1, 0]] {
        rejected!(
            forge("a :- not a.", "a", &[], &[], &[], proof(&[name], &[0])),
            BadPremise(0),
            "this semantics"
        );
    }
}

fn archived(name: &str) -> Certificate {
    let bytes = std::fs::read(root().join("tests/archive").join(name)).unwrap();
    Certificate::from_bytes(&bytes).unwrap()
}

fn altered(honest: &Certificate, change: impl Fn(&mut Assumptions)) -> Result<(), Rejection> {
    let mut forged = honest.clone();
    let (Rest::Assumptions(evidence) | Rest::Rounds(evidence)) = &mut forged.evidence.rest else {
        panic!()
    };
    change(evidence);
    check(&forged).map(drop)
}

/// Any two of a, b and c can be assumed together, but all three make `a` true.
const ANY_TWO: &str = "u :- not u. a :- not u. b :- not u. c :- not u. a :- not a, not b, not c.";

/// Puts in place of the last set one of its members. The sets are still consistent, and still make
/// up the candidates.
fn shrink_the_last_set(evidence: &mut Assumptions) {
    assert_eq!(evidence.sustainable.len(), 3);
    let last = &mut evidence.sustainable[2];
    *last = set(&last.to_vec().unwrap()[..1]);
}

#[test]
fn o3a_no_sustainable_set_is_left_out_of_a_part() {
    let honest = prove(ANY_TWO, "o-semantics", &[]).certificate;
    rejected!(altered(&honest, shrink_the_last_set), BadHint(..), "cites");
    rejected!(
        altered(&honest, |evidence| drop(evidence.sustainable.pop())),
        BadPremise(_),
        "no premise"
    );
    let unproved = altered(&honest, |evidence| {
        evidence.proof.conclusions = set(&evidence.proof.conclusions.to_vec().unwrap()[..1]);
    });
    rejected!(unproved, Unrefuted(1, _), "another maximal sustainable set");
}

#[test]
fn o3a_a_conflict_through_any_kind_of_link_is_within_one_part() {
    // Each has two candidates that can be assumed apart, and not together.
    for conflict in [
        "x :- not a. -x :- not b.",
        "x :- not a, not b. -x.",
        "x :- not a. y :- not b. z :- x, y. -z.",
    ] {
        let text = format!("u :- not u. a :- not u. b :- not u. {conflict}");
        let honest = prove(&text, "o-semantics", &[]).certificate;
        let unproved = altered(&honest, |evidence| {
            evidence.proof.conclusions = set(&evidence.proof.conclusions.to_vec().unwrap()[..1]);
        });
        rejected!(unproved, Unrefuted(1, _), "another maximal sustainable set");
    }
}

#[test]
fn o3b_the_sets_of_format_1_are_maximal_and_all_there() {
    let honest = archived("v1/o-any-two.cert");
    rejected!(
        altered(&honest, shrink_the_last_set),
        BadHint(..) | Unrefuted(..),
        ""
    );
    for (kept, goal) in [
        (1, "is not maximal"),
        (4, "another maximal sustainable set"),
    ] {
        let unproved = altered(&honest, |evidence| {
            evidence.proof.conclusions = set(&evidence.proof.conclusions.to_vec().unwrap()[..kept]);
        });
        rejected!(unproved, Unrefuted(..), goal);
    }
}

#[test]
fn o3c_sets_that_are_not_maximal_change_no_verdict_in_format_1() {
    // It gives the sets {4}, {3} and {1}, but the maximal ones are {4} and {1, 3}.
    let mut certificate = archived("superseded/contradictory-query.cert");
    rejected!(check(&certificate), WrongVerdicts, "verdicts");
    certificate.statement.verdicts = vec![Verdict::True];
    assert_eq!(check(&certificate).map(drop), Ok(()));
}

#[test]
fn o4_the_subsets_of_an_untenable_set_take_part_in_the_next_round() {
    for (text, query, right, wrong) in [
        (
            "c :- b. a :- not a, not c. b :- not a, not b.",
            "b",
            Verdict::False,
            Verdict::Undefined,
        ),
        (
            "a :- not a. d :- not c. c :- not a, not c. -a :- b. b :- not -a, not c.",
            "d",
            Verdict::Undefined,
            Verdict::True,
        ),
    ] {
        let mut certificate = prove(text, "o-semantics", &[query]).certificate;
        assert_eq!(certificate.statement.verdicts, [right]);
        certificate.statement.verdicts = vec![wrong];
        rejected!(check(&certificate), WrongVerdicts, "verdicts");
    }
}

#[test]
fn o5_a_wrong_verdict_of_the_first_release_is_rejected() {
    for name in ["second-round-query", "too-much-query"] {
        rejected!(
            check(&archived(&format!("superseded/{name}.cert"))),
            WrongVerdicts,
            "verdicts"
        );
    }
    for (name, literal) in [
        ("second-round-model", "`c`"),
        ("too-much-model", "`d`"),
        ("contradictory-model", "`a`"),
        ("open-query", "`b(1)`"),
    ] {
        rejected!(
            check(&archived(&format!("superseded/{name}.cert"))),
            Superseded(_),
            literal
        );
    }
}

#[test]
fn conflicts_with_no_bearing_on_each_other_are_not_multiplied_out() {
    let conflicts = "n(1..60). u :- not u. b(X) :- n(X), not u. c(X) :- n(X), not u.";
    let text = format!("{conflicts} a(X) :- n(X), not b(X). -a(X) :- n(X), not c(X).");
    let proved = prove(&text, "o-semantics", &["b(1)"]);
    assert_eq!(proved.certificate.statement.verdicts, [Verdict::Undefined]);
}

#[test]
fn v1b_a_contradictory_program_has_no_model_and_no_other_has_none() {
    let contradictory = |claims| {
        Forger::new("a. -a.", "o-semantics", claims)
            .cover("a -a")
            .list("a:w1:b2 -a:w1:b2")
    };
    assert_eq!(contradictory("").check(), Ok(()));
    rejected!(contradictory("a=both").check(), WrongVerdicts, "verdicts");
    rejected!(
        contradictory("")
            .rest(Rest::Assumptions(Assumptions::default()))
            .check(),
        Malformed(_),
        "kind"
    );
    rejected!(
        Forger::new(CHAIN, "o-semantics", "").open("a b c").check(),
        Malformed(_),
        "kind"
    );
}

#[test]
fn the_checker_hands_on_just_the_assumptions_that_are_left() {
    let certificate = prove(CHAIN, "o-semantics", &[]).certificate;
    let verified = disputa_check::internal::verify(&certificate, &Default::default(), &[]).unwrap();
    let literals = verified
        .assumed
        .iter()
        .map(|atom| verified.residual.literals[atom.index()]);
    let names = literals.map(|literal| verified.report.program.literal(literal).to_string());
    assert_eq!(Vec::from_iter(names), ["b"]);
}
