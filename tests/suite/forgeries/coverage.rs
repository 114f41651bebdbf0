//! The opponent's moves are all there.

use disputa_cert_format::internal::{Claim, Proof};
use disputa_check::internal::Rejection::*;

use crate::forger::{Forger, set};

const WF: &str = "well-founded";

#[test]
fn the_forger_can_write_an_honest_certificate() {
    let honest = Forger::new("p :- not q. q :- r. r.", WF, "p=false")
        .cover("p q r")
        .list("q:w2:d2 p:b3");
    assert_eq!(honest.check(), Ok(()));
}

const CHAIN: &str = "p :- not q. q :- r. r.";

#[test]
fn c1_nothing_is_listed_outside_the_patterns() {
    let forged = Forger::new(CHAIN, WF, "p=true")
        .cover("p")
        .list("q:b1 p:w2:d2");
    rejected!(forged.check(), Uncovered(..), "the list of literals");
}

#[test]
fn c3b_a_ground_rule_needs_a_pattern_for_each_body_literal() {
    let forger = |patterns| {
        Forger::new(CHAIN, WF, "p=true")
            .cover(patterns)
            .list("p:w1:d1")
    };
    rejected!(
        forger("p").check(),
        Uncovered(..),
        "`q`, which the rule at a.lp:1"
    );
    rejected!(forger("p q").check(), Uncovered(..), "`r`");
}

#[test]
fn v1a_a_query_needs_a_pattern() {
    rejected!(
        Forger::new(CHAIN, WF, "q=false").check(),
        Uncovered(..),
        "a query"
    );
}

const OPEN: &str = "d(1). d(2). q(X) :- d(X). p(X) :- d(X), not q(X). ok :- q(X).";

#[test]
fn c3a_a_premise_needs_a_pattern_as_open_as_it_is() {
    let forged = Forger::new(OPEN, WF, "ok=false").cover("ok q(3) d(_)");
    rejected!(forged.check(), Uncovered(..), "`q(_)`");
}

#[test]
fn c4a_a_not_literal_needs_a_pattern() {
    let forged = Forger::new(OPEN, WF, "p(1)=true")
        .cover("p(1) d(_) q(2)")
        .list("p(1):w2:d2 q(2):w2:d2");
    rejected!(forged.check(), Uncovered(..), "`q(1)`");
}

#[test]
fn v1a_an_open_query_needs_a_pattern_over_all_its_instances() {
    rejected!(
        Forger::new("p(1). p(2) :- p(1).", WF, "p(X)")
            .cover("p(1)")
            .check(),
        Uncovered(..),
        "`p(_)`"
    );
}

#[test]
fn c4a_a_complement_needs_a_pattern() {
    rejected!(
        Forger::new("p. -p :- q. q.", WF, "p=true")
            .cover("p")
            .check(),
        Uncovered(..),
        "`-p`"
    );
}

#[test]
fn c5_a_weak_rule_needs_the_denials() {
    let forger = || Forger::new("p. :- p.", "weak/weak", "p=true").cover("p");
    rejected!(forger().check(), Uncovered(..), "`#false`");
    rejected!(
        forger().cover("#false").list("#false:d2").check(),
        Unanswered(0, _),
        "#false :- p."
    );
    let late = Forger::new("p. :- p.", "strong/weak", "p=true")
        .cover("p #false")
        .floor("#false", 9);
    rejected!(late.check(), Floor(_), "!p/0");
}

#[test]
fn c4b_a_wildcard_needs_a_pattern_over_all_its_instances() {
    let forger = || Forger::new("q(a,b) :- r. r. p :- not q(a,_).", WF, "p=true").list("p:w3:d3");
    rejected!(
        forger().cover("p q(a,c)").check(),
        Uncovered(..),
        "`q(a,_)`"
    );
    rejected!(
        forger().cover("p q(a,_) r").list("q(a,b):w2:d2").check(),
        Unwon(3, _),
        "`p`"
    );
}

#[test]
fn c4b_a_wildcard_is_guarded_by_what_is_not_listed_too() {
    let forged = Forger::new("p :- not q(_). q(1) :- not p.", WF, "p=true")
        .cover("p q(_)")
        .floor("q(_)", 2)
        .list("p:w1:d1");
    rejected!(forged.check(), Unwon(1, _), "`p`");
}

#[test]
fn c4b_a_wildcard_is_guarded_by_every_match() {
    // The first match is true, but it is false too, so it does not settle the instance.
    let text = "q(1). -q(1). q(2). p :- not q(_).";
    let forger = |labels| {
        Forger::new(text, WF, "p=both")
            .cover("q(_) -q(_) p")
            .floor("p", 5)
            .list("q(1):w1:b2 -q(1):w1:b2")
            .list(labels)
    };
    rejected!(forger("p:w6:b6").check(), Unwon(6, _), "`p`");
}

#[test]
fn c4b_a_wildcards_late_match_does_not_hide_an_early_one() {
    let forger = || {
        Forger::new("q(1) :- r. q(2) :- r. r. p :- not q(_).", WF, "p=false")
            .cover("p q(_) r")
            .floor("p", 3)
    };
    for late in ["q(1):w3:d3", "q(1):w4:d4"] {
        assert_eq!(forger().list(late).list("q(2):w2:d2").check(), Ok(()));
        rejected!(
            forger().list(late).list("q(2):w3:d3").check(),
            Unanswered(3, _),
            "p :- "
        );
    }
}

#[test]
fn s2_a_fact_is_an_instance_like_any_other() {
    let forged = Forger::new("q. p :- not q.", WF, "p=true")
        .cover("p q")
        .list("q:w1:b1 p:w2:b2");
    rejected!(forged.check(), Unanswered(1, _), "`q.`");
    rejected!(
        Forger::new("q.", WF, "q=undefined")
            .cover("q")
            .list("q:d1")
            .check(),
        Withheld(_),
        "`q.`"
    );
}

#[test]
fn s2_arithmetic_or_an_interval_in_a_head_matches_any_pattern() {
    let forger = |text| Forger::new(text, WF, "p(3)=false").cover("p(3) q(_)");
    rejected!(
        forger("q(2). p(X+1) :- q(X).").orders(&[1, 0]).check(),
        Unanswered(0, _),
        "p(3) :- "
    );
    rejected!(
        forger("q(2). p(X+1) :- q(X).").orders(&[0, 1]).check(),
        Unanswered(0, _),
        "p(3) :- "
    );
    rejected!(
        forger("q(2). p(1..4).").check(),
        Unanswered(0, _),
        "p(3) :- "
    );
}

#[test]
fn c2a_an_order_is_a_permutation_that_binds_before_it_tests() {
    let forger = |order| {
        Forger::new("q(1). p :- q(X), X > 0, not r.", WF, "p=false")
            .cover("p q(_)")
            .orders(order)
            .check()
    };
    rejected!(forger(&[1, 0]), Unbound(_), "a.lp:1");
    for order in [&[0, 0], &[0, 2], &[0, 7]] {
        rejected!(forger(order), BadOrder(_), "a.lp:1");
    }
    rejected!(forger(&[0]), Malformed(_), "column");
    let spare = Forger::new("q(1). p :- q(X), X > 1.", WF, "p=false")
        .cover("p q(_)")
        .orders(&[0, 1, 0]);
    rejected!(spare.check(), Malformed(_), "column");
}

#[test]
fn f2b_safety_is_checked_on_the_source() {
    let text = "q(a). p(X) :- not q(X). ok :- p(X).";
    let forger = |mode| {
        Forger::new(text, mode, "ok=true")
            .cover("ok p(_) p(b) q(_)")
            .list("p(b):w2:d2 ok:w3:d3")
    };
    rejected!(forger(WF).check(), Input(_), "unsafe");
    rejected!(
        forger("herbrand")
            .cover("#universe(_)")
            .floor("p(_)", 2)
            .floor("ok", 2)
            .check(),
        Unwon(2, _),
        "`p(b)`"
    );
}

#[test]
fn s2_an_instance_is_dropped_only_for_a_guard_that_is_won() {
    let forged = Forger::new("p :- not s. s :- t.", WF, "p=false")
        .cover("p s")
        .floor("p", 5)
        .list("s:b1");
    rejected!(forged.check(), Unanswered(5, _), "`p :- not s.`");
}

#[test]
fn s3_a_dropped_instance_still_fires_if_its_guard_is_false_too() {
    let forged = Forger::new("s. -s. p :- not s.", WF, "p=false")
        .cover("p s -s")
        .floor("p", 5)
        .list("s:w1:b2 -s:w1:b2");
    rejected!(forged.check(), Withheld(_), "`p :- not s.`");
}

#[test]
fn what_is_not_listed_is_beaten_at_its_floor_and_no_earlier() {
    let forger = |floor| {
        Forger::new("p :- not q. q :- not p.", WF, "q=true")
            .cover("p q")
            .floor("p", floor)
            .list("q:w1:d1")
    };
    rejected!(forger(0).check(), Unanswered(0, _), "`p :- not q.`");
    rejected!(forger(2).check(), Unwon(1, _), "`q`");
}

#[test]
fn c6b_floors_rise_along_the_premises_of_every_rule() {
    for text in [
        "p :- not q. q :- r(1). r(1) :- not p.",
        "p :- not q. q :- r(X). r(1) :- not p.",
    ] {
        let forger = || {
            Forger::new(text, WF, "p=true")
                .cover("p q r(_)")
                .floor("r(_)", 3)
                .list("p:w2:d2")
        };
        rejected!(forger().check(), Floor(_), "q/0");
    }
}

#[test]
fn c6a_a_listed_literal_is_not_beaten_before_its_floor() {
    let forged = Forger::new("p :- not q. q :- r(1). r(1) :- not p.", WF, "p=true")
        .cover("p q r(_)")
        .floor("r(_)", 3)
        .floor("q", 3)
        .list("p:w2:d2 q:b1");
    rejected!(forged.check(), Floor(_), "`q`");
}

#[test]
fn c7_a_statement_about_the_whole_program_covers_every_predicate() {
    let text = "p. q :- not q.";
    let stable = Forger::new(text, "stable", "p=yes")
        .cover("p")
        .claim(Claim::Refuted(vec![set(&[])]), Proof::default());
    rejected!(stable.check(), Uncovered(..), "`q`");
    let denial = Forger::new("p. :- p.", "stable", "p=yes")
        .cover("p")
        .claim(Claim::Refuted(vec![set(&[])]), Proof::default());
    rejected!(denial.check(), Uncovered(..), "`#false`");
    for semantics in ["semi-stable", "o-semantics", "d/u", "sa/u", "su/su"] {
        rejected!(
            Forger::new(text, semantics, "p=true").cover("p").check(),
            Uncovered(..),
            "the whole program"
        );
    }
    rejected!(
        Forger::new(text, WF, "").cover("p").check(),
        Uncovered(..),
        "the whole program"
    );
    let theory =
        Forger::new("claims(a,c).", ".theory", "c=no").claim(Claim::Decided, Proof::default());
    rejected!(theory.check(), Uncovered(..), "the whole program");
}

#[test]
fn c2b_an_overflow_is_no_way_to_drop_an_instance() {
    let forged = Forger::new(
        "n(9223372036854775807). p :- n(X), X + 1 > 0.",
        WF,
        "p=false",
    )
    .cover("p n(_)");
    rejected!(forged.check(), Overflow(_), "a.lp:1");
    // Two factors fewer, and this would just fit.
    let power = Forger::new("n(65). p :- n(X), (-2)**X > 0.", WF, "p=false").cover("p n(_)");
    rejected!(power.check(), Overflow(_), "a.lp:1");
}

#[test]
fn division_rounds_toward_zero_in_the_checker_too() {
    let forger = |text, verdict| Forger::new(text, WF, verdict).cover("p");
    rejected!(
        forger("p :- -7 / 2 = -4.", "p=true")
            .list("p:w1:d1")
            .check(),
        Unwon(1, _),
        "`p`"
    );
    rejected!(
        forger("p :- -7 \\ 2 = -1.", "p=false").check(),
        Unanswered(0, _),
        "p :- "
    );
}

#[test]
fn c2a_an_operation_is_solved_for_either_operand() {
    // The head gives the result, and the operation comes before the premise that has X.
    for (term, result, other) in [
        ("X+2", 5, 1),
        ("2+X", 5, 1),
        ("X-2", 1, 5),
        ("8-X", 5, 11),
        ("X*2", 6, 7),
        ("2*X", 6, 7),
    ] {
        let forger = |value: u32| {
            let text = format!("q(3). p({term}) :- q(X).");
            Forger::new(&text, WF, &format!("p({value})=false"))
                .cover(&format!("p({value}) q(_)"))
                .orders(&[0, 1])
        };
        rejected!(forger(result).check(), Unanswered(0, _), "q(3)");
        assert_eq!(forger(other).check(), Ok(()), "{term}");
    }
}

#[test]
fn what_no_instance_needs_need_not_be_covered() {
    // The rule for p has a premise that is no member, so it needs no verdict on -p.
    let unfound = Forger::new("p :- q. q :- s. -p :- r.", WF, "p=false").cover("p q");
    assert_eq!(unfound.check(), Ok(()));
    // A predicate with no rule is covered whole, whatever patterns it has.
    let undefined = Forger::new("p :- q(2).", WF, "p=false").cover("p q(1)");
    assert_eq!(undefined.check(), Ok(()));
}
