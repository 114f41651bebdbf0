//! O-semantics: one assumption too many, and one too few.

use disputa_cert_format::internal::clause::*;
use disputa_cert_format::internal::{Assumptions, Proof, Rest};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::{Forger, proof, set};
use crate::support::{check, prove};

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
fn one_assumption_too_few_is_rejected() {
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
fn one_assumption_too_many_is_rejected() {
    rejected!(
        forge(CHAIN, "a b c", &[0, 1], &[&[1]], &[&[0, 1]], trivial()),
        Inconsistent(_),
        "a sustainable set"
    );
    rejected!(
        forge(CHAIN, "a b c", &[1, 2], &[], &[&[1], &[2]], trivial()),
        Unrefuted(0, _),
        "refutes a candidate"
    );
    rejected!(
        forge(CHAIN, "a b c", &[1], &[&[1]], &[&[1], &[2]], trivial()),
        NotTheCandidates,
        "candidates"
    );
}

#[test]
fn an_assumption_that_leads_to_a_contradiction_is_not_consistent() {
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

#[test]
fn the_sustainable_sets_are_maximal_and_all_there() {
    // Any two of a, b and c can be assumed together, but all three make `a` true.
    let text = "u :- not u. a :- not u. b :- not u. c :- not u. a :- not a, not b, not c.";
    let honest = prove(text, "o-semantics", &[]).certificate;
    let altered = |change: fn(&mut Assumptions)| {
        let mut forged = honest.clone();
        let Rest::Rounds(evidence) = &mut forged.evidence.rest else {
            panic!()
        };
        assert_eq!(evidence.sustainable.len(), 3);
        change(evidence);
        check(&forged)
    };
    rejected!(
        altered(|evidence| drop(evidence.sustainable.pop())),
        BadPremise(_) | BadHint(..) | Unrefuted(..),
        ""
    );
    rejected!(
        altered(|evidence| evidence.sustainable[0] = set(&[])),
        BadPremise(_) | BadHint(..) | Unrefuted(..),
        ""
    );
}

#[test]
fn a_contradictory_program_has_no_model_and_no_other_has_none() {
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
