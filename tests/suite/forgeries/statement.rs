//! A submitter cannot win by choosing the sources, the options or the universe.

use disputa::{Certificate, Demands, Request, Source, Verdict};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::Forger;
use crate::support::{check, prove, recorded, request, summary, try_prove};

fn demand(
    certificate: &Certificate,
    expect: &[(&str, Verdict)],
    adjust: impl FnOnce(&mut Demands),
) -> Result<(), Rejection> {
    let mut demands = Demands::default();
    demands.expect = expect
        .iter()
        .map(|&(query, verdict)| (query.into(), verdict))
        .collect();
    adjust(&mut demands);
    disputa_check::check(recorded(&certificate.to_bytes()), &demands)
        .map(drop)
        .map_err(|refusal| refusal.0)
}

fn certify(mut request: Request, adjust: impl FnOnce(&mut Request)) -> Certificate {
    adjust(&mut request);
    disputa::prove(request).unwrap().certificate
}

#[test]
fn d3_an_expected_verdict_is_one_that_the_statement_gives() {
    let text = "p(1) :- q. q. p(2) :- not q. r(1,1).";
    let (ground, open, whole) = (
        prove(text, "", &["p(1)"]).certificate,
        prove(text, "", &["p(X)", "r(X,X)"]).certificate,
        prove(text, "", &[]).certificate,
    );
    for certificate in [&ground, &open, &whole] {
        assert_eq!(
            demand(
                certificate,
                &[("p(1)", Verdict::True), ("not p( 1 ).", Verdict::False)],
                |_| ()
            ),
            Ok(())
        );
        rejected!(
            demand(
                certificate,
                &[("p(1)", Verdict::True), ("p(1)", Verdict::False)],
                |_| ()
            ),
            Unexpected { .. },
            "is true, but false"
        );
    }
    assert_eq!(demand(&open, &[("p(7)", Verdict::False)], |_| ()), Ok(()));
    assert_eq!(
        demand(&whole, &[("unheard_of", Verdict::False)], |_| ()),
        Ok(())
    );
    rejected!(
        demand(&ground, &[("p(2)", Verdict::False)], |_| ()),
        NotDecided(_),
        "`p(2)`"
    );
    rejected!(
        demand(&open, &[("r(1,2)", Verdict::False)], |_| ()),
        NotDecided(_),
        "`r(1,2)`"
    );
    rejected!(
        demand(&open, &[("p(X)", Verdict::True)], |_| ()),
        OpenExpectation(_),
        "`p(X)`"
    );
    rejected!(
        demand(&open, &[("p(", Verdict::True)], |_| ()),
        BadQuestion(_),
        "expected a term"
    );
}

#[test]
fn d3_with_several_models_only_the_queries_are_decided() {
    let (text, stable) = ("p. q :- not r. r :- not q.", |demands: &mut Demands| {
        demands.options.semantics = "stable".parse().ok()
    });
    let certificate = prove(text, "stable", &["p", "not q"]).certificate;
    assert_eq!(
        demand(
            &certificate,
            &[("p", Verdict::Yes), ("not q", Verdict::No)],
            stable
        ),
        Ok(())
    );
    rejected!(
        demand(&certificate, &[("q", Verdict::No)], stable),
        NotDecided(_),
        "`q`"
    );
    rejected!(
        demand(
            &prove(text, "stable", &[]).certificate,
            &[("p", Verdict::True)],
            stable
        ),
        NotDecided(_),
        "`p`"
    );
}

#[test]
fn d3_a_constant_means_the_same_in_an_expected_query() {
    let certificate = prove("#const k = 2. p(k).", "", &[]).certificate;
    rejected!(
        demand(&certificate, &[("p(k)", Verdict::False)], |_| ()),
        Unexpected { .. },
        "`p(2)`"
    );
}

#[test]
fn d1b_kinder_options_are_refused() {
    let expect = [("p", Verdict::True)];
    let kinder = prove("p :- not q. q :- not p, not q.", "o-semantics", &["p"]).certificate;
    rejected!(
        demand(&kinder, &expect, |_| ()),
        OtherSetting { .. },
        "o-semantics"
    );
    rejected!(
        demand(&kinder, &[], |demands| demands.options.semantics =
            "dung".parse().ok()),
        OtherSetting { .. },
        "o-semantics"
    );
    assert_eq!(
        demand(
            &prove("p.", "dung", &["p"]).certificate,
            &expect,
            |demands| demands.options.semantics = "a/u".parse().ok()
        ),
        Ok(())
    );

    let credulous = prove("p :- not q. q :- not p.", "stable credulous", &["p"]).certificate;
    rejected!(
        demand(&credulous, &[("p", Verdict::Yes)], |demands| demands
            .options
            .semantics =
            "stable".parse().ok()),
        OtherSetting { .. },
        "--credulous"
    );

    let constant = certify(
        request("#const k = 1. p :- k > 5.", "", &["p"]),
        |request| drop(request.options.constants.insert("k".into(), "9".into())),
    );
    rejected!(
        demand(&constant, &expect, |_| ()),
        OtherSetting { .. },
        r#"constants (-c) `{"k": "9"}`, but this check asks for `{}`"#
    );
    assert_eq!(
        demand(&constant, &expect, |demands| drop(
            demands.options.constants.insert("k".into(), " 9".into())
        )),
        Ok(())
    );

    rejected!(
        demand(
            &prove("p.", "herbrand", &["p"]).certificate,
            &expect,
            |_| ()
        ),
        OtherSetting { .. },
        "--herbrand"
    );
}

#[test]
fn d1b_the_format_follows_from_the_readers_own_file() {
    // As a program this says nothing of `a`, and as a framework it accepts it.
    let (text, expect) = ("arg(a).", [("a", Verdict::True)]);
    let renamed = try_prove(request(text, ".apx", &["a"]))
        .unwrap()
        .certificate;
    assert_eq!(
        demand(&renamed, &expect, |demands| demands
            .programs
            .push(Source::new("mine.apx", text))),
        Ok(())
    );
    rejected!(
        demand(&renamed, &expect, |demands| demands
            .programs
            .push(Source::new("mine.lp", text))),
        OtherSetting { .. },
        "--format"
    );
    let forced = certify(request(text, "", &["a"]), |request| {
        request.options.format = "apx".parse().ok()
    });
    rejected!(
        demand(&forced, &expect, |_| ()),
        OtherSetting { .. },
        "--format"
    );
}

#[test]
fn d2_another_query_cannot_widen_the_universe() {
    let (text, herbrand) = ("q(a). ok :- not q(X).", |demands: &mut Demands| {
        demands.options.herbrand = true
    });
    let widened = prove(text, "herbrand", &["ok", "q(b)"]).certificate;
    rejected!(
        demand(&widened, &[("ok", Verdict::True)], herbrand),
        OtherUniverse(_),
        "`b`"
    );
    assert_eq!(
        demand(
            &widened,
            &[("ok", Verdict::True), ("q(b)", Verdict::False)],
            herbrand
        ),
        Ok(())
    );
    assert_eq!(
        demand(
            &prove(text, "herbrand", &["ok", "q(a)"]).certificate,
            &[("ok", Verdict::False)],
            herbrand
        ),
        Ok(())
    );
    let narrow = prove("q(a). p(X) :- not q(X).", "herbrand", &[]).certificate;
    rejected!(
        demand(&narrow, &[("p(b)", Verdict::False)], herbrand),
        OtherUniverse(_),
        "`b`"
    );
}

#[test]
fn d1a_the_sources_are_exactly_the_readers() {
    let (policy, extra) = (
        Source::new("policy.lp", "ok :- paid."),
        Source::new("extra.lp", "paid."),
    );
    for detach in [false, true] {
        let certificate = |sources: &[&Source]| {
            certify(Request::new(sources.iter().copied().cloned()), |request| {
                request.detach = detach
            })
        };
        let against = |certificate: &Certificate, own: &[&Source]| {
            demand(certificate, &[], |demands| {
                demands.programs.extend(own.iter().copied().cloned())
            })
        };
        let (one, two) = (certificate(&[&policy]), certificate(&[&policy, &extra]));
        assert_eq!(against(&two, &[&extra, &policy]), Ok(()));
        rejected!(against(&one, &[&extra]), OtherSources, "exactly");
        rejected!(against(&one, &[&policy, &extra]), OtherSources, "exactly");
        assert_eq!(
            against(&two, &[&policy]),
            Err(if detach {
                Detached("`extra.lp`".into())
            } else {
                OtherSources
            })
        );
    }
}

#[test]
fn f2a_an_embedded_source_has_the_stated_hash() {
    let bytes = prove("p. %", "", &[]).certificate.to_bytes();
    let at = bytes
        .windows(4)
        .position(|window| window == b"p. %")
        .unwrap();
    let body = [&bytes[..at], b"p.  ", &bytes[at + 4..bytes.len() - 32]].concat();
    let forged = Certificate::from_bytes(
        &[&body[..], &disputa_cert_format::internal::sha256(&body)].concat(),
    )
    .unwrap();
    rejected!(demand(&forged, &[], |_| ()), SourceHash(_), "a.lp");
}

#[test]
fn f2b_the_name_of_a_constant_is_one_name() {
    let mut request = request("#const limit = 9. ok :- limit < 5.", "", &["ok"]);
    request.options.constants.insert("limit".into(), "0".into());
    let honest = disputa::prove(request).unwrap().certificate;
    // Each is read as `limit=0`, and would be printed as some other value.
    for (name, value) in [
        ("limit=0%", "9"),
        ("limit=0 %* *% %", "9"),
        ("%\nlimit", "0"),
        ("limit ", "0"),
    ] {
        let mut forged = honest.clone();
        forged.statement.settings.constants = [(name.into(), value.into())].into();
        rejected!(
            demand(&forged, &[], |_| ()),
            Input(_),
            "is not the name of a constant"
        );
    }
}

#[test]
fn v2a_a_member_that_is_not_false_cannot_be_kept_out_of_the_report() {
    let forger = |queries| Forger::new("p(1). p(2) :- not p(2). q.", "", queries).cover("p(_) q");
    rejected!(forger("p(X)").check(), Unanswered(..), "p(2) :- ");
    let listed =
        |queries| summary(&check(&forger(queries).list("p(2):d1 p(3):b1").certificate()).unwrap());
    assert_eq!(listed("p(X)"), "p(1) p(2):undefined");
    assert_eq!(listed(""), "p(1) p(2):undefined q");
}

#[test]
fn v3_each_ground_query_has_its_own_verdict_and_there_is_no_other() {
    let honest = prove("p. r(1).", "", &["p", "r(X)", "q"]).certificate;
    let (yes, no) = (Verdict::True, Verdict::False);
    assert_eq!(honest.statement.verdicts, [yes, no]);
    for verdicts in [vec![no, yes], vec![yes], vec![yes, yes, no], vec![]] {
        let mut forged = honest.clone();
        forged.statement.verdicts = verdicts;
        rejected!(check(&forged), WrongVerdicts, "verdicts");
    }
}

#[test]
fn d2_the_universe_has_the_terms_of_the_rules_and_not_those_of_the_first_query() {
    let herbrand = |demands: &mut Demands| demands.options.herbrand = true;
    let against = |queries| {
        let certificate =
            prove("t(c). ok :- not q(X). r :- s(a).", "herbrand", queries).certificate;
        demand(&certificate, &[("ok", Verdict::True)], herbrand)
    };
    assert_eq!(against(&["q(a)", "ok"]), Ok(()));
    rejected!(against(&["q(b)", "ok"]), OtherUniverse(_), "`b`");
}

#[test]
fn a_fault_in_the_readers_question_is_no_rejection_of_the_certificate() {
    let certificate = prove("p(1).", "", &[]).certificate;
    for (query, status) in [("p(X)", 2), ("p(", 2), ("p(2)", 1)] {
        let rejection = demand(&certificate, &[(query, Verdict::True)], |_| ()).unwrap_err();
        assert_eq!(
            disputa_check::Refusal::from(rejection).exit_status(),
            status
        );
    }
}

#[test]
fn a_false_literal_that_only_the_submitter_mentions_is_not_shown() {
    let shown = |listed| {
        let forger = Forger::new("p(X) :- q(X). r :- not p(1).", "complete", "").cover("p(_) r");
        let forger = forger
            .list("r:w2:d2")
            .list(listed)
            .models(&[&[]], false, Default::default());
        check(&forger.certificate()).unwrap().to_string()
    };
    assert_eq!(shown("p(7):b1"), shown(""));
}

/// As a rule, the shown term would be undefined where c is true, and so make the other model as good.
#[test]
fn f2b_a_shown_term_cannot_tip_a_semi_stable_verdict() {
    let rules = "c :- not e. e :- not c. a :- not a. b :- e, not b.";
    assert_eq!(
        summary(&prove(rules, "semi-stable", &["c"]).report),
        "c:yes"
    );
    let mut forged = prove(&format!("{rules} #show x : a, c."), "preferred", &["c"]).certificate;
    forged.statement.settings.semantics = "semi-stable".parse().unwrap();
    rejected!(check(&forged), Input(_), "shown terms");
}
