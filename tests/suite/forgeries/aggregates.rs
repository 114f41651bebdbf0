//! Counts, sums and conditions in the strategy, and the files that a source includes.

use disputa::{Certificate, Demands, Request, Source};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::Forger;
use crate::support::{check, prove, try_prove};

const WF: &str = "well-founded";
const BOTH: &str = "$tuple1(a):w2:d2 $tuple1(b):w2:d2";

/// `ok`, where `p` has `a` and `b`, and the bound is `limit`.
fn count(elements: &str, limit: u32, verdict: &str, tuples: &str) -> Forger {
    let text = format!("p(a). p(b). ok :- #count {{ {elements} }} >= {limit}.");
    let won = format!("$bound2({limit}):w4:d4 ok:w5:d5");
    Forger::new(&text, WF, &format!("ok={verdict}"))
        .cover(&format!("ok p(_) $bound2({limit})"))
        .list(tuples)
        .list(if verdict == "true" { &won } else { "" })
}

fn covered(forger: Forger) -> Result<(), Rejection> {
    forger.cover("$tuple1(_)").check()
}

#[test]
fn g1_a_hidden_predicate_is_asked_just_as_its_users_ask_it() {
    assert_eq!(covered(count("X : p(X)", 2, "true", BOTH)), Ok(()));
    let open = count("X : p(X)", 2, "true", BOTH).cover("$bound2(_)");
    rejected!(covered(open), Malformed(_), "its given places");
    let narrow = count("X : p(X)", 2, "true", BOTH).cover("$tuple1(a)");
    rejected!(covered(narrow), Malformed(_), "its given places");
}

#[test]
fn g2_no_tuple_is_left_out() {
    rejected!(
        count("X : p(X)", 2, "false", "").check(),
        Uncovered(..),
        "`#tuple1(_)`"
    );
    let short = count("X : p(X)", 2, "false", "$tuple1(a):w2:d2");
    rejected!(covered(short), Unanswered(..), "#tuple1(b)");
}

#[test]
fn g3_no_tuple_counts_twice() {
    let twice = format!("{BOTH} $tuple1(b):w2:d2");
    rejected!(
        covered(count("X : p(X)", 3, "true", &twice)),
        Malformed(_),
        "twice"
    );
    let by_two_elements = count("X : p(X); X : p(X)", 3, "true", BOTH);
    rejected!(covered(by_two_elements), Unwon(..), "#bound2(3)");
}

#[test]
fn g3_a_bound_is_not_off_by_one() {
    // With a floor above the tuples' steps they are added up once, and otherwise one by one.
    for floor in [0, 3] {
        let forger = |limit, verdict| {
            let own = count("X : p(X)", limit, verdict, BOTH);
            covered(own.floor("$bound2(0)", floor).floor("ok", floor))
        };
        assert_eq!((forger(2, "true"), forger(3, "false")), (Ok(()), Ok(())));
        rejected!(forger(3, "true"), Unwon(..), "#bound2(3)");
        rejected!(forger(2, "false"), Unanswered(..), "#bound2(2)");
    }
}

#[test]
fn g3_a_weight_is_the_sources() {
    let forger = |weight| {
        Forger::new("p(4). ok :- #sum { X : p(X) } >= 5.", WF, "ok=true")
            .cover("ok p(_) $tuple1(_) $bound2(5)")
            .list(&format!(
                "$tuple1(4):w2:d2 {weight} $bound2(5):w3:d3 ok:w4:d4"
            ))
            .check()
    };
    rejected!(forger(""), Unwon(..), "#bound2(5)");
    rejected!(forger("$tuple1(5):w2:d2"), Unwon(..), "#tuple1(5)");
}

#[test]
fn g3_an_aggregate_does_not_support_itself() {
    let forger = |steps, floor| {
        Forger::new("p :- #count { 1 : p } >= 1.", WF, "p=true")
            .cover("p $tuple1(_) $bound2(1)")
            .floor("p", floor)
            .floor("$tuple1(1)", floor)
            .floor("$bound2(1)", floor)
            .list(steps)
            .check()
    };
    let early_bound = "$bound2(1):w2:d2 p:w3:d3 $tuple1(1):w4:d4";
    rejected!(
        forger("$tuple1(1):w2:d2 $bound2(1):w3:d3 p:w4:d4", 0),
        Unwon(..),
        "#tuple1(1)"
    );
    rejected!(forger(early_bound, 0), Unwon(..), "#bound2(1)");
    // A floor above them all would make the tuple count as fixed.
    rejected!(forger(early_bound, 9), Unwon(..), "#bound2(1)");
}

#[test]
fn g4_an_assignment_has_just_its_value() {
    let forger = |claim, values| {
        Forger::new("p(a). p(b). n(N) :- N = #count { X : p(X) }.", WF, claim)
            .cover("n(_) p(_) $tuple1(_) $value4(_)")
            .floor("$value4(0)", 3)
            .floor("n(0)", 3)
            .list(BOTH)
            .list(values)
            .check()
    };
    let two = "$value4(2):w4:d4 n(2):w5:d5";
    assert_eq!(forger("n(2)=true", two), Ok(()));
    rejected!(forger("n(2)=false", ""), Unanswered(..), "#value4(2)");
    let also_one = format!("{two} $value4(1):w4:d4 n(1):w5:d5");
    rejected!(forger("n(1)=true", &also_one), Unwon(..), "#value4(1)");
}

#[test]
fn g5_a_condition_holds_only_if_each_instance_does() {
    let forger = |needed| {
        Forger::new("p(a). p(b). q(a). ok :- q(X) : p(X).", WF, "ok=true")
            .cover("ok p(_) q(_) $needed1(_) $met2(a) $met2(b) $every3")
            .floor("$met2(a)", 3)
            .floor("$every3", 3)
            .floor("ok", 3)
            .list(needed)
            .list("$met2(a):w4:d4 $every3:w5:d5 ok:w6:d6")
            .check()
    };
    rejected!(
        forger("$needed1(a):w2:d2 $needed1(b):w2:d2"),
        Unwon(..),
        "#every3"
    );
    rejected!(forger("$needed1(a):w2:d2"), Unanswered(..), "#needed1(b)");
}

#[test]
fn g6_only_stable_takes_an_open_aggregate() {
    let under = |rule, semantics: &str| {
        let text = format!("a :- not b. b :- not a.\n{rule}");
        let mut forged = prove(&text, "stable", &["a"]).certificate;
        forged.statement.settings.semantics = semantics.parse().unwrap();
        check(&forged)
    };
    rejected!(
        under("n(N) :- N = #count { 1 : a }.", WF),
        OpenAggregate(_),
        "a.lp:2"
    );
    rejected!(
        under("c :- #count { 1 : a } > 0.", "complete"),
        OpenAggregate(_),
        "a.lp:2"
    );
}

#[test]
fn f4_a_certificate_says_whether_it_needs_format_2() {
    for text in ["a.", "a :- 1 { b }. b."] {
        let mut forged = prove(text, WF, &[]).certificate;
        forged.evidence.extended ^= true;
        rejected!(check(&forged), Malformed(_), "format version");
    }
}

fn policy(exceptions: &str) -> ([Source; 2], Certificate) {
    let sources = [
        Source::new("policy.lp", "#include \"exceptions.lp\". ok :- not barred."),
        Source::new("exceptions.lp", exceptions),
    ];
    let certificate = try_prove(Request::new(sources.clone()))
        .unwrap()
        .certificate;
    (sources, certificate)
}

#[test]
fn f2c_an_included_file_is_not_left_out() {
    let (_, mut forged) = policy("% none");
    forged.statement.sources[1] = Source::new("other.lp", "% none");
    rejected!(
        check(&forged),
        Input(_),
        "`exceptions.lp` of this #include is missing"
    );
    forged.statement.sources.pop();
    rejected!(
        check(&forged),
        Input(_),
        "`exceptions.lp` of this #include is missing"
    );
}

#[test]
fn d1a_an_included_file_is_not_swapped() {
    let (own, honest) = policy("barred.");
    let mut demands = Demands::default();
    demands.programs = own.into();
    let against = |certificate: &Certificate| {
        disputa_check::check(&certificate.to_bytes(), &demands).map_err(|refusal| refusal.0)
    };
    assert!(against(&honest).is_ok());
    rejected!(against(&policy("% none").1), OtherSources, "exactly");
}

#[test]
fn d1c_an_included_file_that_the_reader_lacks_is_not_made_up() {
    let text = "#include \"deny.lp\". allowed :- not denied.";
    // Under this name the policy includes itself.
    let forged = try_prove(Request::new([Source::new("deny.lp", text)]))
        .unwrap()
        .certificate;
    let mut demands = Demands::default();
    demands.programs = vec![Source::new("main.lp", text)];
    let checked = disputa_check::check(&forged.to_bytes(), &demands).map_err(|refusal| refusal.0);
    rejected!(checked, Unsupplied(_), "`deny.lp`");
}

/// The evidence for a program that comes to an aggregate, offered for one that does not.
fn with_more_covered(text: &str, semantics: &str, query: &str) -> Certificate {
    let mut forged = prove(&text.replace("never,", "t,"), semantics, &[query]).certificate;
    forged.statement.sources = vec![Source::new("a.lp", text)];
    forged
}

#[test]
fn g6_an_open_hidden_literal_is_not_compared() {
    let text =
        "p :- not n. n :- not p. q :- not q. t. never :- not t. z :- never, not t, t : p, q.";
    let mut forged = with_more_covered(text, "stable", "p");
    forged.statement.settings.semantics = "semi-stable".parse().unwrap();
    rejected!(check(&forged), OpenAggregate(_), "a.lp:1");
}

#[test]
fn r1a_a_hidden_literal_joins_no_arguments() {
    // Under su/u, an argument with both l1 and l2 would be justified, and make them true.
    let text = "l1 :- not b1. b1 :- not l2. l2 :- not b2. b2 :- not l1. t. never :- not t.
                z :- never, #count { 1 : l1, l2; 1 : t } < 1.";
    let forged = with_more_covered(text, "su/u", "l1");
    assert_eq!(
        check(&forged).unwrap().verdicts(),
        prove(text, "su/u", &["l1"]).report.verdicts()
    );
}

#[test]
fn g3_a_tuple_has_a_weight_even_where_no_element_gives_one() {
    let forger = |tuple| {
        Forger::new("a :- #sum { } >= 0.", WF, "a=true")
            .cover(&format!("a $bound2(0) {tuple}"))
            .list("$bound2(0):w2:d2 a:w3:d3")
    };
    assert_eq!(forger("$tuple1(_)").list("$tuple1(7):b1").check(), Ok(()));
    rejected!(
        forger("$tuple1").list("$tuple1:b1").check(),
        Malformed(_),
        "not the program's"
    );
}
