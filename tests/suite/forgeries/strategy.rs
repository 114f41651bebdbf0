//! The two strategies, over literals and over listed arguments.

use disputa_cert_format::internal::{Arguments, Rest};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::{Forger, set};
use crate::support::{check, prove};

const WF: &str = "well-founded";

#[test]
fn s1_a_step_leans_neither_on_itself_nor_on_a_later_one() {
    rejected!(
        Forger::new("p :- p.", WF, "p=true")
            .cover("p")
            .list("p:w1:d1")
            .check(),
        Unwon(1, _),
        "step 1 wins `p`"
    );
    rejected!(
        Forger::new("p :- p.", WF, "p=undefined")
            .cover("p")
            .list("p:d1")
            .check(),
        Underived(1, _),
        "`p`"
    );
    let pair = |labels| {
        Forger::new("p :- not q. q :- not p.", WF, "p=true")
            .cover("p q")
            .list(labels)
            .check()
    };
    rejected!(pair("p:w2:d1 q:b2"), Unanswered(2, _), "`q :- not p.`");
    rejected!(pair("p:w1:d1 q:b2"), Unwon(1, _), "`p`");
    let chain = Forger::new("p :- not q. q :- r. r :- not p.", WF, "p=true")
        .cover("p q r")
        .list("q:b1 p:w2:d1 r:b3");
    rejected!(chain.check(), Unanswered(1, _), "`q :- r.`");
    let same = Forger::new("p :- not q. q :- q.", WF, "p=true")
        .cover("p q")
        .list("q:b1 p:w1:d1");
    rejected!(same.check(), Unwon(1, _), "`p`");
}

#[test]
fn s1_a_literal_with_no_instance_is_not_won() {
    rejected!(
        Forger::new("p :- q.", WF, "p=true")
            .cover("p")
            .list("p:w1:d1")
            .check(),
        Unwon(1, _),
        "`p`"
    );
}

#[test]
fn each_player_has_its_own_guards() {
    let text = "p. -p.";
    rejected!(
        Forger::new(text, "dung", "p=both")
            .cover("p -p")
            .list("p:w1:b2 -p:w1:b2")
            .check(),
        Unwon(1, _),
        "`p`"
    );
    rejected!(
        Forger::new(text, "dung", "p=true")
            .cover("p -p")
            .list("-p:b2")
            .check(),
        Unwon(1, _),
        "`p`"
    );
    rejected!(
        Forger::new(text, WF, "p=true").cover("p -p").check(),
        Underived(1, _),
        "`p`"
    );
    rejected!(
        Forger::new(text, WF, "p=undefined").open("p -p").check(),
        Withheld(_),
        "`p.`"
    );
    rejected!(
        Forger::new(text, "s/s", "p=both")
            .cover("p -p")
            .list("p:w1:b2")
            .check(),
        Unanswered(2, _),
        "`p.`"
    );
}

fn last_pass(claim: &str, labels: &str) -> Result<(), Rejection> {
    Forger::new("-p. p :- not p. q :- not p.", "u/u", claim)
        .cover("p -p q")
        .list(labels)
        .check()
}

#[test]
fn the_last_pass_of_falsity_wins_nothing() {
    assert_eq!(last_pass("q=undefined", "p:d1 q:d1:l1"), Ok(()));
    rejected!(last_pass("q=true", "p:d1 q:w3:d1:l1"), Unwon(3, _), "`q`");
    rejected!(
        last_pass("q=true", "p:b2 q:w3:d1:l1"),
        Unanswered(2, _),
        "`p :- not p.`"
    );
}

#[test]
fn s5a_the_last_pass_derives_nothing_past_a_true_complement() {
    rejected!(
        last_pass("p=undefined", "p:d1:l1 q:d1:l1"),
        Underived(1, _),
        "`p`"
    );
}

#[test]
fn s5b_the_last_pass_leaves_out_nothing_that_it_could_derive() {
    rejected!(
        last_pass("q=false", "p:d1 q:d1"),
        NotFalse(_),
        "`q :- not p.`"
    );
}

#[test]
fn f3_only_a_game_with_a_last_pass_has_its_column() {
    let forged = Forger::new("p :- not q.", WF, "p=true")
        .cover("p")
        .list("p:w1:d1:l1");
    rejected!(forged.check(), Malformed(_), "no last pass");
}

#[test]
fn s3_what_is_never_won_answers_every_instance() {
    let forged = Forger::new("p :- q. p :- not r.", WF, "p=undefined").open("p");
    rejected!(forged.check(), Withheld(_), "`p :- not r.`");
}

#[test]
fn s4_the_opponent_derives_nothing_past_a_won_guard() {
    rejected!(
        Forger::new("q. p :- not q.", WF, "p=undefined")
            .cover("q")
            .open("p")
            .check(),
        Underived(2, _),
        "`p`"
    );
}

#[test]
fn v2b_a_grade_needs_the_verdict_on_the_complement() {
    rejected!(
        Forger::new("p. -p :- not q.", "strong/strong", "p=true")
            .cover("p")
            .check(),
        Uncovered(..),
        "`-p`, which a grade"
    );
}

fn arguments(instances: &[u32], parts: &[u32], won: &[u32]) -> Rest {
    Rest::Arguments(Arguments {
        instances: set(instances),
        parts: set(parts),
        won: set(won),
    })
}

#[test]
fn a2_an_extra_argument_is_as_bad_as_a_missing_one() {
    let forger = |claim, rest| {
        Forger::new("a :- not c. c :- not c.", "su/su", claim)
            .open("a c")
            .rest(rest)
            .check()
    };
    assert_eq!(forger("a=false", arguments(&[0, 1], &[], &[0, 1])), Ok(()));
    // The only way to write "both rules together" is to give the rule for `a` a part that it has no premise for.
    rejected!(
        forger("a=both", arguments(&[1, 0, 0], &[0], &[1, 0, 1])),
        Malformed(_),
        "column"
    );
    rejected!(
        forger("a=both", arguments(&[1, 0, 0], &[], &[1, 0, 1])),
        BadArgument(2),
        "twice"
    );
    rejected!(
        forger("a=true", arguments(&[0], &[], &[1])),
        MissingArgument(_),
        "`c`"
    );
    rejected!(
        forger("a=true", arguments(&[0, 1, 2], &[], &[0, 1, 1])),
        BadArgument(2),
        "argument 2"
    );
    rejected!(
        forger("a=both", arguments(&[0, 1], &[], &[2, 1])),
        Undefended(2, _),
        "`a`"
    );
    rejected!(
        forger("a=undefined", arguments(&[0, 1], &[], &[0, 0])),
        Unjustified(_),
        "`c`"
    );
    rejected!(forger("a=undefined", Rest::Nothing), Malformed(_), "kind");
}

#[test]
fn a1_an_argument_has_one_rule_for_each_literal_and_no_cycle() {
    // The instances: 0 `u :- not u`, 1 `p :- not u`, 2 `p :- u`, 3 `p :- p`, 4 `q :- p`, 5 `r :- p, q`.
    let text = "u :- not u. p :- not u. p :- u. p :- p. q :- p. r :- p, q.";
    let forger = |instances: &[u32], parts: &[u32]| {
        Forger::new(text, "d/su", "r=undefined")
            .open("u p q r")
            .rest(arguments(instances, parts, &vec![0; instances.len()]))
            .check()
    };
    let (instances, parts) = (&[0, 1, 2, 4, 4, 5, 5][..], &[0, 1, 2, 1, 3, 2, 4][..]);
    assert_eq!(forger(instances, parts), Ok(()));
    rejected!(
        forger(&[instances, &[5]].concat(), &[parts, &[1, 4]].concat()),
        BadArgument(7),
        "one rule for each literal"
    );
    rejected!(
        forger(&[instances, &[3]].concat(), &[parts, &[1]].concat()),
        BadArgument(7),
        "acyclic"
    );
    rejected!(
        forger(&[instances, &[4]].concat(), &[parts, &[0]].concat()),
        BadArgument(7),
        "argument 7"
    );
    rejected!(forger(&[4], &[0]), BadArgument(0), "argument 0");
    rejected!(
        forger(&instances[..6], &parts[..5]),
        MissingArgument(_),
        "`r`"
    );
}

#[test]
fn a4_a_literal_is_true_as_any_conclusion_of_a_justified_argument() {
    let forger = |claim, won| {
        Forger::new("a :- not c. c :- not c. b :- a, c.", "su/su", claim)
            .open("a c b")
            .rest(arguments(&[0, 1, 2], &[0, 1], won))
            .check()
    };
    assert_eq!(forger("a=both", &[0, 1, 1]), Ok(()));
    rejected!(forger("a=false", &[0, 1, 1]), WrongVerdicts, "verdicts");
    rejected!(forger("a=false", &[0, 1, 0]), Unjustified(_), "`b`");
}

#[test]
fn a3_an_argument_is_not_its_own_defence() {
    let forged = Forger::new("p :- not q. q :- not p.", "d/u", "p=true")
        .open("p q")
        .rest(arguments(&[0, 1], &[], &[1, 0]));
    rejected!(forged.check(), Undefended(1, _), "`p`");
}

#[test]
fn a_certificate_cannot_be_relabelled_with_a_semantics_that_makes_it_wrong() {
    let programs = [
        "p :- not q. q :- not p. -p.",
        "p :- not q. q :- not p. r :- not p.",
        "p :- not -p. -p.",
        "p. -p. q :- not p. :- p.",
    ];
    let all: Vec<String> = crate::properties::games()
        .into_iter()
        .chain(crate::properties::KINDS.map(Into::into))
        .chain([WF.into()])
        .collect();
    let mut wrong = 0;
    for text in programs {
        let honest: Vec<_> = all
            .iter()
            .map(|semantics| prove(text, semantics, &["p", "-p", "q", "r"]).certificate)
            .collect();
        for (own, other) in honest
            .iter()
            .flat_map(|own| honest.iter().map(move |other| (own, other)))
        {
            if own.statement.verdicts != other.statement.verdicts {
                let mut forged = own.clone();
                forged.statement.settings = other.statement.settings.clone();
                assert!(check(&forged).is_err(), "{text} {:?}", forged.statement);
                wrong += 1;
            }
        }
    }
    assert!(wrong > 1000);
}
