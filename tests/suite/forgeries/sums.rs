//! Bounds, choices and costs in the residual program, and the clauses about sums.

use disputa::{Certificate, Demands};
use disputa_cert_format::internal::clause::*;
use disputa_cert_format::internal::{Claim, Proof, Rest};
use disputa_check::internal::Rejection::{self, *};
use disputa_check::internal::verify;

use crate::forger::{proof, set};
use crate::support::{check, prove};

/// An honest list of a program's stable models, whose last part is to be replaced.
struct Honest {
    certificate: Certificate,
    /// By their numbers.
    atoms: Vec<String>,
    /// How many variables come before those of the goals.
    variables: u32,
}

impl Honest {
    fn new(text: &str, queries: &[&str]) -> Honest {
        let certificate = prove(text, "stable", queries).certificate;
        let verified = verify(&certificate, &Demands::default(), &[]).unwrap();
        let (residual, program) = (verified.residual, verified.report.program);
        let atoms = Vec::from_iter(
            residual
                .literals
                .iter()
                .map(|&own| program.literal(own).to_string()),
        );
        let variables = (3 * atoms.len() + 2 * residual.instance_ids().len()) as u32;
        Honest {
            certificate,
            atoms,
            variables,
        }
    }

    fn atom(&self, name: &str) -> u32 {
        self.atoms
            .iter()
            .position(|own| own == name)
            .unwrap_or_else(|| panic!("{name} in {:?}", self.atoms)) as u32
    }

    /// `-a` says that a is false. A tuple with one condition has no literal of its own.
    fn literal(&self, name: &str) -> u32 {
        2 * self.atom(name.trim_start_matches('-')) + u32::from(name.starts_with('-'))
    }

    fn set(&self, names: &str) -> Vec<u32> {
        let mut atoms = Vec::from_iter(names.split_whitespace().map(|name| self.atom(name)));
        atoms.sort();
        atoms
    }

    fn with(&self, rest: Rest) -> Result<(), Rejection> {
        let mut forged = self.certificate.clone();
        forged.evidence.rest = rest;
        check(&forged).map(drop)
    }

    fn models(&self, models: &[&str], proof: Proof) -> Result<(), Rejection> {
        let models = models.iter().map(|model| set(&self.set(model))).collect();
        self.with(Rest::Models {
            models,
            exhaustive: false,
            proof,
        })
    }

    /// With no goal to refute, a proof is accepted if each of its clauses is.
    fn clause(&self, clause: Vec<u32>) -> Result<(), Rejection> {
        self.models(&[], proof(&[clause], &[]))
    }

    fn own_proof(&self) -> Proof {
        match &self.certificate.evidence.rest {
            Rest::Models { proof, .. } | Rest::Queries { proof, .. } => proof.clone(),
            _ => unreachable!(),
        }
    }
}

#[test]
fn r1d_a_bound_counts_what_is_won_and_what_the_model_has() {
    let honest = Honest::new("c. { a }. ok :- #count { 1 : a; 2 : c } >= 2.", &[]);
    let model = |atoms| honest.models(&[atoms], Proof::default());
    assert_eq!(
        (model(""), model("a #tuple1(1) #bound2(2) ok")),
        (Ok(()), Ok(()))
    );
    rejected!(model("#bound2(2) ok"), NotAModel(_), "`");
    rejected!(model("a #tuple1(1)"), NotAModel(_), "`");
}

#[test]
fn r2b_a_choice_needs_its_body() {
    let honest = Honest::new("{ a } :- b. { b }.", &[]);
    assert_eq!(honest.models(&["a b", "b", ""], Proof::default()), Ok(()));
    rejected!(honest.models(&["a"], Proof::default()), NotAModel(_), "`a`");
}

#[test]
fn r2b_an_aggregate_does_not_support_itself_in_a_model() {
    let honest = Honest::new("{ a }. p :- #count { 1 : a; 2 : p } >= 1.", &[]);
    let forged = honest.models(&["p #tuple1(2) #bound2(1)"], Proof::default());
    rejected!(forged, NotAModel(_), "`");
}

#[test]
fn r4c_a_choice_need_not_be_made() {
    let honest = Honest::new("{ a }.", &[]);
    assert_eq!(honest.clause(vec![BODY, 0, 0]), Ok(()));
    rejected!(honest.clause(vec![HEAD, 0, 0]), BadPremise(0), "clause 0");
}

#[test]
fn r7b_a_model_that_chooses_more_is_another() {
    // Were models never to lie within each other, the empty one would exclude all others.
    let honest = Honest::new("{ a }.", &[]);
    let proof = proof(&[vec![GOAL, 0, 0]], &[0]);
    let forged = honest.with(Rest::Models {
        models: vec![set(&[])],
        exhaustive: true,
        proof,
    });
    rejected!(forged, Unrefuted(0, _), "another model");
}

/// The tuples weigh 2, 3 and 4, in that order.
fn five_of_nine() -> Honest {
    let honest = Honest::new("{ p(2..4) }. ok :- #sum { X : p(X) } >= 5.", &[]);
    assert!(
        ["#tuple1(2)", "#tuple1(3)", "#tuple1(4)"]
            .map(|name| honest.atom(name))
            .is_sorted()
    );
    honest
}

#[test]
fn r4g_a_threshold_forces_only_what_it_cannot_do_without() {
    let honest = five_of_nine();
    let forced = |name, positions: &[u32]| {
        honest.clause(
            [
                &[FORCED, honest.literal(name), positions.len() as u32],
                positions,
            ]
            .concat(),
        )
    };
    assert_eq!(
        (
            forced("#bound2(5)", &[0, 1]),
            forced("-#bound2(5)", &[0, 1])
        ),
        (Ok(()), Ok(()))
    );
    for positions in [&[2][..], &[2, 2], &[1, 0], &[0, 3], &[]] {
        rejected!(forced("#bound2(5)", positions), BadPremise(0), "clause 0");
    }
    rejected!(forced("-#bound2(5)", &[2]), BadPremise(0), "clause 0");
    rejected!(forced("ok", &[0, 1]), BadPremise(0), "clause 0");
}

#[test]
fn r4h_rows_must_add_up_to_a_conflict() {
    let honest = five_of_nine();
    let added = |clause: &[&str], rows: &[&[&str]]| {
        let list = |names: &[&str]| {
            Vec::from_iter(
                [names.len() as u32]
                    .into_iter()
                    .chain(names.iter().map(|name| honest.literal(name))),
            )
        };
        let mut numbers = [vec![ADDED], list(clause), vec![rows.len() as u32]].concat();
        for row in rows {
            numbers.extend([vec![2], list(row)].concat());
        }
        honest.clause(numbers)
    };
    let (met, unmet) = ("#bound2(5)", "-#bound2(5)");
    assert_eq!(added(&[unmet, "p(2)", "p(3)"], &[&[met]]), Ok(()));
    let forgeries: [(&[&str], &[&[&str]]); 6] = [
        (&[unmet, "p(4)"], &[&[met]]),
        (&["p(2)", "p(3)"], &[&[met]]),
        (&[unmet, "p(4)"], &[&[met, met]]),
        (&[unmet, "p(2)", "p(3)"], &[&[met, unmet]]),
        (&[unmet, "p(2)", "p(3)"], &[&["ok"]]),
        (&[], &[]),
    ];
    for (clause, rows) in forgeries {
        rejected!(added(clause, rows), BadPremise(0), "clause 0");
    }
}

#[test]
fn r4i_a_bound_in_a_loop_may_be_met_from_outside() {
    let honest = Honest::new("{ a }. p :- #count { 1 : a; 2 : p } >= 1.", &[]);
    let formula = |excused: &[u32]| {
        let atoms = honest.set("p #tuple1(2) #bound2(1)");
        honest.clause([&[LOOP, 0, 3], &atoms[..], &[excused.len() as u32], excused].concat())
    };
    assert_eq!(formula(&[honest.literal("a")]), Ok(()));
    rejected!(formula(&[]), BadPremise(0), "clause 0");
    rejected!(formula(&[honest.literal("-a")]), BadPremise(0), "clause 0");
    rejected!(
        honest.clause(vec![LOOP, 0, 1, honest.atom("#bound2(1)"), 0]),
        BadPremise(0),
        "clause 0"
    );
}

#[test]
fn r4k_only_a_tuple_with_one_condition_is_that_condition() {
    let says_a = |elements| {
        let honest = Honest::new(
            &format!("{{ a; b }}. ok :- #count {{ {elements} }} >= 1."),
            &[],
        );
        let (met, a) = (honest.literal("#bound2(1)"), honest.literal("a"));
        honest.clause(vec![ADDED, 2, met + 1, a, 1, 2, 1, met])
    };
    assert_eq!(says_a("1 : a"), Ok(()));
    for elements in ["1 : a; 1 : b", "1 : not a", "1 : a, b"] {
        rejected!(says_a(elements), BadPremise(0), "clause 0");
    }
}

#[test]
fn r4j_a_sum_is_of_earlier_variables() {
    let honest = five_of_nine();
    let define = |sums: &[u32]| {
        honest.models(
            &[],
            Proof {
                sums: set(sums),
                ..Proof::default()
            },
        )
    };
    assert_eq!(define(&[1, honest.literal("ok"), 2, 1, 2]), Ok(()));
    // This threshold would hold just if it does not.
    rejected!(
        define(&[1, 2 * honest.variables + 1, 2, 1, 2]),
        Malformed(_),
        "later variable"
    );
    rejected!(
        define(&[1, 0, 1, 1, 1, 2, 0]),
        Malformed(_),
        "too large a weight"
    );
}

const PRICED: &str = "{ a; b }. :- not a, not b. :~ a. [1] :~ b. [2]";
const CHEAP: &str = "a #cost(0,1,())";
const DEAR: &str = "b #cost(0,2,())";

#[test]
fn r9a_a_cheaper_model_is_not_hidden() {
    let honest = Honest::new(PRICED, &[]);
    rejected!(
        honest.models(&[DEAR], Proof::default()),
        Unrefuted(0, _),
        "a cheaper model"
    );
    let honest = Honest::new(PRICED, &["a"]);
    let dear = set(&honest.set(DEAR));
    let forged = honest.with(Rest::Queries {
        stable: Some(dear.clone()),
        claims: vec![Claim::Refuted(vec![dear])],
        proof: honest.own_proof(),
    });
    rejected!(forged, BadPremise(_), "clause");
}

#[test]
fn r9b_each_model_is_an_optimal_one() {
    let honest = Honest::new(PRICED, &[]);
    rejected!(
        honest.models(&[CHEAP, DEAR], honest.own_proof()),
        OtherCost,
        "cost"
    );
    let honest = Honest::new(PRICED, &["a"]);
    let forged = honest.with(Rest::Queries {
        stable: Some(set(&honest.set(CHEAP))),
        claims: vec![Claim::Model(set(&honest.set(DEAR)))],
        proof: honest.own_proof(),
    });
    rejected!(forged, OtherCost, "cost");
}

#[test]
fn r9c_with_no_optimal_model_there_is_none_at_all() {
    let honest = Honest::new(PRICED, &[]);
    rejected!(
        honest.models(&[], Proof::default()),
        Unrefuted(0, _),
        "there is a model"
    );
    let honest = Honest::new(PRICED, &["a"]);
    let claims = vec![Claim::Model(set(&honest.set(DEAR)))];
    let forged = honest.with(Rest::Queries {
        stable: None,
        claims,
        proof: Proof::default(),
    });
    rejected!(forged, OtherCost, "cost");
}
