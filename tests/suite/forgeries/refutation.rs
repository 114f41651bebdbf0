//! Models, supports, and proofs that there is no model of some kind.

use disputa_cert_format::internal::clause::*;
use disputa_cert_format::internal::{Claim, Proof, Rest};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::{Forger, derived, proof, set};
use crate::support::{check, prove};

/// Its atoms are p and q.
const CHOICE: &str = "p :- not q. q :- not p.";
/// Its one atom is p, and the variable 0 says that p is true.
const PARADOX: &str = "p :- not p.";

fn none() -> Proof {
    Proof::default()
}

fn vacuous(
    text: &str,
    atoms: &str,
    clauses: &[Vec<u32>],
    conclusions: &[u32],
) -> Result<(), Rejection> {
    Forger::new(text, "stable", "p=vacuous")
        .open(atoms)
        .claim(Claim::Refuted(vec![]), proof(clauses, conclusions))
        .check()
}

/// The clauses `p` and `not p`, and then others.
fn paradox(more: &[Vec<u32>], conclusions: &[u32]) -> Result<(), Rejection> {
    vacuous(
        PARADOX,
        "p",
        &[&[vec![BODY, 0, 0], vec![CONDITION, 0, 0, 0]], more].concat(),
        conclusions,
    )
}

#[test]
fn a_refutation_by_hand_is_accepted() {
    assert_eq!(paradox(&[derived(&[], &[0, 1])], &[2]), Ok(()));
}

#[test]
fn r6_an_unfinished_proof_is_rejected() {
    rejected!(paradox(&[], &[]), Unrefuted(0, _), "there is a model");
    rejected!(paradox(&[], &[1]), Unrefuted(0, _), "there is a model");
    rejected!(
        paradox(&[derived(&[], &[0, 1])], &[3]),
        Unrefuted(0, _),
        "goal 0"
    );
    rejected!(
        paradox(&[derived(&[], &[0, 1])], &[2, 2]),
        Malformed(_),
        "column"
    );
}

#[test]
fn r5_an_empty_justification_or_too_few_hints_prove_nothing() {
    rejected!(paradox(&[derived(&[], &[])], &[2]), Malformed(_), "no hint");
    rejected!(
        paradox(&[derived(&[], &[0])], &[2]),
        BadHint(2, 0),
        "clause 2 cites clause 0"
    );
}

#[test]
fn r5_nonsense_hints_are_not_ignored() {
    rejected!(
        paradox(&[derived(&[], &[0, 0, 1])], &[2]),
        BadHint(2, 0),
        "unit"
    );
    rejected!(
        paradox(&[derived(&[], &[0, 1, 1])], &[2]),
        BadHint(2, 1),
        "unit"
    );
    rejected!(
        paradox(&[[derived(&[], &[0, 1]), vec![0]].concat()], &[2]),
        Malformed(_),
        "column"
    );
    // "p or q" and "not both" have two open literals each, so neither is a unit.
    let clauses = [
        vec![BODY, 0, 0],
        vec![CONDITION, 0, 0, 0],
        derived(&[], &[0, 1]),
    ];
    rejected!(
        vacuous(CHOICE, "p q", &clauses, &[2]),
        BadHint(2, 0),
        "unit"
    );
}

#[test]
fn r5_a_clause_leans_neither_on_itself_nor_on_a_later_one() {
    rejected!(
        paradox(&[derived(&[], &[2])], &[2]),
        BadHint(2, 2),
        "earlier"
    );
    rejected!(
        paradox(&[derived(&[], &[3]), derived(&[], &[0, 1])], &[2]),
        BadHint(2, 3),
        "earlier"
    );
    rejected!(
        paradox(&[derived(&[], &[u32::MAX])], &[2]),
        BadHint(2, u32::MAX),
        "earlier"
    );
}

#[test]
fn r5_what_one_derivation_assumes_is_gone_in_the_next() {
    let clauses = [vec![BODY, 0, 0], derived(&[0, 2], &[0]), derived(&[], &[0])];
    rejected!(
        vacuous(CHOICE, "p q", &clauses, &[2]),
        BadHint(2, 0),
        "clause 2"
    );
}

#[track_caller]
fn names_no_premise(names: &[&[u32]]) {
    for name in names {
        rejected!(paradox(&[name.to_vec()], &[2]), BadPremise(2), "clause 2");
    }
}

/// Instance 2 is a denial.
#[track_caller]
fn names_no_premise_of_a_denial(name: &[u32]) {
    let forger =
        Forger::new("p :- not q. q :- not p. :- p.", "stable", "p=vacuous").open("p q #false");
    let forged = forger.claim(Claim::Refuted(vec![]), proof(&[name.to_vec()], &[0]));
    rejected!(forged.check(), BadPremise(0), "clause 0");
}

#[test]
fn a_clause_is_of_a_known_kind_and_over_known_variables() {
    names_no_premise(&[&[7, 0, 0], &derived(&[12], &[0, 1])]);
    assert_eq!(paradox(&[derived(&[11], &[0, 1])], &[2]), Ok(()));
}

#[test]
fn r4a_the_instance_and_the_copy_exist() {
    names_no_premise(&[&[BODY, 0, 1], &[BODY, 1, 0]]);
}

#[test]
fn r4b_the_condition_exists_and_is_no_denials() {
    names_no_premise(&[&[CONDITION, 0, 0, 1], &[CONDITION, 0, 0, u32::MAX]]);
    names_no_premise_of_a_denial(&[CONDITION, 0, 2, 0]);
}

#[test]
fn r4c_a_denial_has_no_head() {
    names_no_premise(&[&[HEAD, 2, 0]]);
    names_no_premise_of_a_denial(&[HEAD, 0, 2]);
}

#[test]
fn r4d_a_loop_has_some_distinct_atoms() {
    names_no_premise(&[
        &[LOOP, 0, 0],
        &[LOOP, 0, 1, 1],
        &[LOOP, 0, 2, 0, 0],
        &[LOOP, 1, 1, 0],
    ]);
}

#[test]
fn r4e_only_the_o_semantics_lets_a_complement_rule_out() {
    names_no_premise(&[&[ATOM, 1, 0], &[ATOM, 0, 4], &[ATOM, 0, 5]]);
    let forger = Forger::new("p :- not p. -p :- not p.", "stable", "p=vacuous").open("p -p");
    let forged = forger.claim(Claim::Refuted(vec![]), proof(&[vec![ATOM, 0, 4]], &[0]));
    rejected!(forged.check(), BadPremise(0), "clause 0");
}

#[test]
fn r4f_the_goal_and_its_clause_exist() {
    names_no_premise(&[&[GOAL, 0, 0], &[GOAL, 1, 0]]);
}

#[test]
fn r4d_a_loop_formula_keeps_every_external_body() {
    // The atoms are p, q, a and b, and `a` gives p from outside the loop.
    let text = "p :- q. q :- p. p :- a. a :- not b. b :- not a.";
    let forger = |clauses: &[Vec<u32>]| {
        let listed = Forger::new(text, "stable credulous", "p=no")
            .cover("p q a b")
            .list("p:d2 q:d3 a:d1 b:d1");
        listed
            .claim(
                Claim::Refuted(vec![]),
                proof(clauses, &[clauses.len() as u32 - 1]),
            )
            .check()
    };
    rejected!(
        forger(&[vec![LOOP, 0, 2, 0, 1]]),
        Unrefuted(0, _),
        "`p` holds in a model"
    );
    rejected!(
        forger(&[vec![LOOP, 0, 2, 0, 1], derived(&[1], &[0])]),
        BadHint(1, 0),
        "clause 1"
    );
    // A set that an earlier formula named is not still in force.
    rejected!(
        forger(&[vec![LOOP, 0, 1, 2], vec![LOOP, 0, 2, 0, 1]]),
        Unrefuted(0, _),
        "`p` holds in a model"
    );
}

#[test]
fn a_refutation_of_another_program_is_rejected() {
    let mut forged = prove("p :- not q. q :- not r. r :- not p.", "stable", &["p"]).certificate;
    forged.statement.sources = vec![disputa::Source::new(
        "a.lp",
        "p :- not q. q :- not r. r :- not q.",
    )];
    rejected!(check(&forged), BadHint(..), "cites");
}

#[test]
fn r6_a_side_condition_holds_only_for_its_own_goal() {
    // Goal 0 asks for more than p. Its clause, "q is true", holds only with its variable, 10, and goal 1 has variable 11.
    let honest = [
        vec![GOAL, 0, 0],
        vec![CONDITION, 0, 0, 0],
        vec![ATOM, 1, 0],
        derived(&[21, 1], &[0, 1, 2]),
    ];
    let forger = |exhaustive, conclusions| {
        Forger::new(CHOICE, "preferred", "")
            .open("p q")
            .models(&[&[0]], exhaustive, proof(&honest, conclusions))
            .check()
    };
    assert_eq!(forger(false, &[3]), Ok(()));
    rejected!(
        forger(true, &[3, 3]),
        Unrefuted(1, _),
        "there is another model"
    );
}

#[test]
fn r2a_true_implies_possible() {
    rejected!(
        Forger::new(CHOICE, "complete", "")
            .open("p q")
            .models(&[&[0, 1]], false, none())
            .check(),
        NotAModel(_),
        "`p`"
    );
}

#[test]
fn r2a_a_model_is_closed_and_founded() {
    let text = "p :- not q. q :- not p. r :- p. s :- s. s :- q.";
    for (semantics, model, atom) in [
        ("complete", &[0][..], "`r`"),
        ("complete", &[0, 2, 3], "`s`"),
        ("stable", &[], "`p`"),
    ] {
        rejected!(
            Forger::new(text, semantics, "")
                .open("p q r s")
                .models(&[model], false, none())
                .check(),
            NotAModel(_),
            atom
        );
    }
}

#[test]
fn r1c_a_set_has_atoms_in_rising_order() {
    for set in [&[1, 0][..], &[0, 0], &[2]] {
        rejected!(
            Forger::new(CHOICE, "stable", "")
                .open("p q")
                .models(&[set], false, none())
                .check(),
            Malformed(_),
            "a set"
        );
    }
}

#[test]
fn r2b_a_stable_model_violates_no_denial() {
    let denial = Forger::new("p :- not q. q :- not p. :- p.", "stable", "")
        .open("p q #false")
        .models(&[&[0]], false, none());
    rejected!(denial.check(), NotAModel(_), "a denial");
    let fact = Forger::new(":- .", "stable", "")
        .cover("#false")
        .models(&[&[]], false, none());
    rejected!(fact.check(), NotAModel(_), "a denial");
}

#[test]
fn r1b_a_stable_model_has_no_complementary_pair() {
    let pair = Forger::new("p. -p.", "stable", "")
        .cover("p -p")
        .models(&[&[]], false, none());
    rejected!(pair.check(), NotAModel(_), "complementary pair");
}

#[test]
fn r1a_no_rule_is_deleted_because_a_complement_is_true() {
    let text = "-p. p :- not q. q :- not r. r :- not q.";
    let deleted = Forger::new(text, "stable", "")
        .cover("-p p")
        .list("p:b2")
        .open("q r")
        .models(&[&[1]], false, none());
    rejected!(deleted.check(), Unanswered(2, _), "`p :- not q.`");
    let kept = Forger::new(text, "stable", "")
        .cover("-p")
        .open("p q r")
        .models(&[&[0, 2]], false, none());
    rejected!(kept.check(), NotAModel(_), "complementary pair");
}

#[test]
fn r3_a_support_is_free_of_conflict_and_defends_itself() {
    let support = |text, atoms, assumed| {
        Forger::new(text, "preferred credulous", "p=yes")
            .open(atoms)
            .claim(Claim::Support(set(assumed)), none())
            .check()
    };
    assert_eq!(support(CHOICE, "p q", &[1]), Ok(()));
    rejected!(support(PARADOX, "p", &[0]), NotAdmissible(_), "`p`");
    rejected!(
        support("p :- not q. q :- not q.", "p q", &[1]),
        NotAdmissible(_),
        "`q`"
    );
    rejected!(
        support("p :- not q. q :- not r. r :- not r.", "p q r", &[1]),
        NotAdmissible(_),
        "`q`"
    );
    rejected!(support(CHOICE, "p q", &[0]), WrongClaim(_), "`p`");
    let cases = |supports| {
        Forger::new(CHOICE, "disputation", "p=yes")
            .open("p q")
            .claim(Claim::Refuted(supports), none())
            .check()
    };
    rejected!(cases(vec![set(&[0, 1])]), NotAdmissible(_), "`p`");
    rejected!(cases(vec![set(&[1]), set(&[0])]), WrongClaim(_), "`p`");
    rejected!(
        cases(vec![set(&[1])]),
        Unrefuted(0, _),
        "`p` fails in a model"
    );
}

#[track_caller]
fn wrong_claim(mode: &str, claim: Claim) {
    let forged = Forger::new(CHOICE, mode, "p=yes")
        .open("p q")
        .claim(claim, none());
    rejected!(forged.check(), WrongClaim(_), "`p`");
}

#[test]
fn r8a_what_the_strategy_decides_has_no_other_claim_and_no_other_verdict() {
    wrong_claim("complete", Claim::Refuted(vec![set(&[1])]));
    wrong_claim("grounded credulous", Claim::Support(set(&[1])));
    let forged = Forger::new(CHOICE, "grounded", "p=yes")
        .open("p q")
        .claim(Claim::Decided, none());
    rejected!(forged.check(), WrongVerdicts, "verdicts");
}

#[test]
fn r8b_a_stable_claim_has_a_model_as_sought_or_the_right_number_of_sets() {
    wrong_claim("stable", Claim::Decided);
    wrong_claim("stable credulous", Claim::Support(set(&[1])));
    wrong_claim("stable credulous", Claim::Model(set(&[1])));
    wrong_claim("stable credulous", Claim::Refuted(vec![set(&[0])]));
    wrong_claim("stable", Claim::Refuted(vec![set(&[0]), set(&[1])]));
}

#[test]
fn r8c_a_semi_stable_claim_rests_on_complete_models() {
    wrong_claim("semi-stable credulous", Claim::Support(set(&[1])));
    wrong_claim("semi-stable credulous", Claim::Model(set(&[1])));
    let claim = Claim::Refuted(vec![set(&[0, 1])]);
    let forged = Forger::new(CHOICE, "semi-stable", "p=yes")
        .open("p q")
        .claim(claim, none());
    rejected!(forged.check(), NotAModel(_), "`p`");
}

#[test]
fn r8d_a_credulous_claim_has_a_support_for_the_query_or_no_set() {
    wrong_claim("preferred credulous", Claim::Support(set(&[0])));
    wrong_claim("preferred credulous", Claim::Refuted(vec![set(&[1])]));
}

#[test]
fn r8e_a_skeptical_claim_rests_on_supports() {
    wrong_claim("preferred", Claim::Model(set(&[])));
    wrong_claim("preferred", Claim::Decided);
    wrong_claim("preferred", Claim::Refuted(vec![set(&[0])]));
}

#[test]
fn r7c_the_grounded_model_is_the_least_and_the_only_one() {
    for (model, exhaustive) in [(&[0][..], true), (&[], false)] {
        let forged =
            Forger::new(CHOICE, "grounded", "")
                .open("p q")
                .models(&[model], exhaustive, none());
        rejected!(forged.check(), WrongClaim(_), "grounded");
    }
}

#[test]
fn v1b_queries_have_a_claim_each_and_no_query_has_models() {
    let forger = |claims| Forger::new(CHOICE, "complete", claims).open("p q");
    let no_claims = || Rest::Queries {
        stable: None,
        claims: vec![],
        proof: none(),
    };
    for forged in [
        forger("p=no").models(&[], false, none()),
        forger("p=no").rest(no_claims()),
        forger("p=no q=no").claim(Claim::Decided, none()),
        forger("").rest(no_claims()),
        forger("p=no"),
    ] {
        rejected!(forged.check(), Malformed(_), "kind");
    }
}

#[test]
fn r8b_a_skeptical_yes_under_stable_needs_a_model_and_a_no_needs_its_refutation() {
    let forger = |mode, claim, evidence| {
        Forger::new("p. q :- not q.", mode, claim)
            .cover("p")
            .open("q")
            .claim(evidence, none())
            .check()
    };
    rejected!(
        forger("stable", "p=yes", Claim::Refuted(vec![set(&[])])),
        NotAModel(_),
        "`q`"
    );
    rejected!(
        forger("stable credulous", "p=no", Claim::Refuted(vec![])),
        Unrefuted(0, _),
        "`p` holds"
    );
    let no = Forger::new(CHOICE, "preferred", "p=no")
        .open("p q")
        .claim(Claim::Support(set(&[1])), none());
    rejected!(no.check(), Unrefuted(0, _), "extends the given set");
}

#[test]
fn r7a_a_model_that_is_not_the_best_is_rejected() {
    for semantics in ["preferred", "disputation", "semi-stable"] {
        let forged = Forger::new(CHOICE, semantics, "").open("p q").models(
            &[&[]],
            false,
            proof(&[vec![GOAL, 0, 0]], &[0]),
        );
        rejected!(forged.check(), Unrefuted(0, _), "a given one");
    }
    let forged = Forger::new(CHOICE, "semi-stable", "p=no")
        .open("p q")
        .claim(Claim::Model(set(&[])), none());
    rejected!(forged.check(), Unrefuted(0, _), "less undefined");
}

#[test]
fn r8f_semi_stable_is_stable_only_where_there_is_a_stable_model() {
    let forger = |semantics| {
        let proof = proof(
            &[
                vec![BODY, 0, 0],
                vec![CONDITION, 0, 0, 0],
                derived(&[], &[0, 1]),
            ],
            &[2],
        );
        let rest = Rest::Queries {
            stable: Some(set(&[])),
            claims: vec![Claim::Refuted(vec![])],
            proof,
        };
        Forger::new(PARADOX, semantics, "p=vacuous")
            .open("p")
            .rest(rest)
            .check()
    };
    rejected!(forger("semi-stable"), NotAModel(_), "`p`");
    rejected!(forger("preferred"), Malformed(_), "kind");
}

#[test]
fn semi_stable_compares_what_is_hidden_too() {
    // Over p and q alone, the model with p would leave nothing undefined, and its goal's one clause would refute it.
    let forger = Forger::new(
        "p :- not q. q :- not p. r :- p, not r. #show p/0. #show q/0.",
        "semi-stable",
        "",
    )
    .open("p q r");
    rejected!(
        forger
            .models(&[&[0]], false, proof(&[vec![GOAL, 0, 0]], &[0]))
            .check(),
        Unrefuted(0, _),
        "less undefined"
    );
}

#[test]
fn r7a_listed_models_are_distinct() {
    rejected!(
        Forger::new(CHOICE, "stable", "")
            .open("p q")
            .models(&[&[0], &[0]], false, none())
            .check(),
        RepeatedModel(2),
        "model 2"
    );
}

#[test]
fn r7b_no_model_is_left_out() {
    // Under semi-stable these two share their undefined set, so neither may block the other.
    for semantics in ["stable", "complete", "preferred", "semi-stable"] {
        let mut request = crate::support::request(CHOICE, semantics, &[]);
        request.max_models = Some(1);
        let mut forged = crate::support::try_prove(request).unwrap().certificate;
        let Rest::Models {
            exhaustive: exhaustive @ false,
            proof:
                Proof {
                    clauses,
                    conclusions,
                    ..
                },
            ..
        } = &mut forged.evidence.rest
        else {
            panic!()
        };
        let (mut names, mut ends) = (clauses.to_vec().unwrap(), conclusions.to_vec().unwrap());
        names.extend([GOAL, ends.len() as u32, 0]);
        ends.push(ends.last().map_or(0, |last| last + 1));
        (*exhaustive, *clauses, *conclusions) = (true, set(&names), set(&ends));
        rejected!(check(&forged), Unrefuted(..), "there is another model");
    }
}

#[test]
fn a_false_count_of_literals_is_malformed_and_is_not_paid_for() {
    let proof = Proof {
        clauses: set(&[DERIVED, u32::MAX]),
        ..none()
    };
    let forged = Forger::new(PARADOX, "stable", "p=vacuous")
        .open("p")
        .claim(Claim::Refuted(vec![]), proof);
    rejected!(forged.check(), Malformed(_), "column");
}
