//! Decimals, dates and the `@` functions: their edges, and the prover's arithmetic against the
//! checker's.

use disputa::{Error, Semantics};
use disputa_check::internal::Rejection;
use quickcheck::{Arbitrary, Gen};

use crate::forger::Forger;
use crate::samples::below;
use crate::support::{explain, holds, prove, request, summary, try_prove};

/// The value of a term, which the checker has confirmed. It is empty if there is none.
fn value(term: &str) -> Result<String, Error> {
    let proved = try_prove(request(format!("v({term})."), "", &[]))?;
    let listed = summary(&proved.report);
    assert_eq!(listed.is_empty(), !proved.warnings.is_empty(), "{term}");
    Ok(listed
        .get(2..listed.len().max(1) - 1)
        .unwrap_or_default()
        .into())
}

#[test]
fn each_edge_has_its_value() {
    let rows = "0.1+0.2 0.3 | 7.00 7 | -0.0 0 | 2.50*4 10 | 7.5/2.5 3 | -7.5\\2 -1.5 | 1.1**2 1.21 | 0.0**0 1
        | 1.5/0 - | 2**0.5 - | 1.5&1 - | 1.5..3 - | @divide(7,2,0)/3 1 | -(1.5) -1.5
        | 9223372036854775807+1.0 9223372036854775808 | 671088.63+0.01 671088.64 | -671088.64-0.01 -671088.65
        | 999999999999999999999999999.8+0.1 999999999999999999999999999.9
        | 0.0000000000009094947017729282*0 0 | 0.000000007450580596923828125*1237940039285380274899124224 9223372036854775808
        | @round(0.5,0) 1 | @round(-0.5,0) -1 | @round(2.5,0) 3 | @round(2.675,2) 2.68 | @round(-2.674,2) -2.67
        | @round(1250,-2) 1300 | @round(0.049,1) 0 | @round(1.5,28) 1.5 | @round(1.5,29) - | @round(1.5,0.5) -
        | @divide(1,8,2) 0.13 | @divide(-1,8,2) -0.13 | @divide(1,-3,2) -0.33 | @divide(1,0,2) -
        | @divide(2,3,28) 0.6666666666666666666666666667 | @divide(149,1,-2) 100
        | @floor(-0.1) -1 | @floor(3) 3 | @ceiling(-0.9) 0 | @ceiling(2.01) 3 | @floor(a) -
        | @min(2.5,3) 2.5 | @max(2.5,a) a | @min(date(2026,10,1),date(2026,9,30)) date(2026,9,30)
        | @days(date(2026,3,2),date(2026,4,15)) 44 | @days(date(1900,3,1),date(1900,2,28)) -1
        | @days(date(2000,2,28),date(2000,3,1)) 2 | @days(date(1,1,1),date(9999,12,31)) 3652058
        | @days(date(1900,2,29),date(1900,3,1)) - | @days(day(2026,1,1),date(2026,1,1)) -
        | @add_days(date(2024,2,28),1) date(2024,2,29) | @add_days(date(2025,1,1),-1) date(2024,12,31)
        | @add_days(date(9999,12,31),1) - | @add_days(date(1,1,1),-1) - | @add_days(date(2026,1,1),9223372036854775807) -
        | @add_months(date(2024,1,31),1) date(2024,2,29) | @add_months(date(1900,3,31),-1) date(1900,2,28)
        | @add_months(date(2024,2,29),12) date(2025,2,28) | @add_months(date(1,1,1),-1) -
        | @years(date(2024,2,29),date(2025,2,28)) 1 | @years(date(2024,2,29),date(2025,2,27)) 0
        | @years(date(2020,2,29),date(2024,2,28)) 3 | @years(date(2026,5,2),date(2026,5,1)) -1";
    for row in rows.split(" | ") {
        let (term, expected) = row.trim().split_once(' ').unwrap();
        let expected = if expected == "-" { "" } else { expected };
        assert_eq!(value(term).unwrap(), expected, "{term}");
    }
}

#[test]
fn each_mistake_is_named() {
    let rows = [
        ("7.00/2", "7 / 2 leaves a remainder"),
        ("2.0** -1", "@divide"),
        ("0.12345678901234567890123456789", "more than 28 digits"),
        ("9999999999999999999999999999.0+1", "more than 28 digits"),
        (
            "@round(9999999999999999999999999999.0,-1)",
            "more than 28 digits",
        ),
        ("@round(9223372036854775807,-1)", "overflow"),
        ("9223372036854775808", "overflow"),
        ("1.5e3", "letters"),
        ("@cieling(1)", "the nearest is @ceiling"),
        ("@round(1.5)", "@round(A,Places)"),
        ("@contains(\"a\",\"b\")", "is a test"),
    ];
    for (term, words) in rows {
        let error = value(term).unwrap_err();
        assert!(error.to_string().contains(words), "{term}: {error}");
        assert_eq!(error.exit_status(), 2);
    }
}

#[test]
fn each_program_has_its_model_under_every_semantics() {
    let rows = [
        ("n(3). n(4.0). r(X/2) :- n(X), X \\ 2 = 0.", "r(2)"),
        (
            "n(3). n(4.0). e(4). m(2). r(X) :- m(X/2), n(X), e(X).",
            "r(4)",
        ),
        ("n(3). n(0.5). r(X) :- n(2*X).", "r(0.25) r(1.5)"),
        ("n(1.0). r(X) :- n(3*X).", ""),
        ("r(S) :- S = #sum+ { 0.5; -2; 1.25; x }.", "r(1.75)"),
        (
            "r(M) :- M = #min { 2; 1.5; 10 }. r(0) :- #count { 1; 1.0 } > 1.5.",
            "r(1.5)",
        ),
        (
            "s(\"ab\";b). r(S) :- s(S), not @starts_with(S,\"b\").",
            "r(\"ab\")",
        ),
        (
            "r(N) :- N = { @ends_with(S,\"b\") : S = (\"ab\";\"ba\") }.",
            "r(1)",
        ),
        (
            "#const d = @add_days(date(2026,1,31),1). r(d).",
            "r(date(2026,2,1))",
        ),
    ];
    for (text, expected) in rows {
        for semantics in Semantics::all()
            .filter(|own| !own.meaning().needs_abstract_framework())
            .map(|own| own.to_string())
        {
            let report = prove(&format!("{text} #show r/1."), &semantics, &[]).report;
            let listed = report
                .models()
                .first()
                .map(|model| model.true_literals.join(" "));
            assert_eq!(
                listed.unwrap_or_else(|| summary(&report)),
                expected,
                "{text} {semantics}"
            );
        }
    }
}

#[test]
fn a_query_changes_nothing_about_the_numbers_of_a_program() {
    let text = "q(3). p(Y) :- q(2*Y). h(7/2).";
    let report = prove(text, "", &["p(1.5)", "h(3.5)", "h(3.00)"]).report;
    assert_eq!(summary(&report), "h(3) h(3.5):false p(1.5):false");
    let plain = prove(text, "", &["h(3)"]).certificate;
    assert_eq!(prove(text, "", &["h(3.0)",]).certificate, plain);
    assert_eq!(prove(text, "", &["h(0x3)"]).certificate, plain);
}

#[test]
fn a_call_in_a_query_stands_for_its_value() {
    let text = "#const start = date(2026,1,31). due(date(2026,2,28),1.3).";
    let proved = prove(text, "", &["due(@add_months(start,1),@round(1+0.25,1))"]);
    assert_eq!(
        proved.certificate.statement.queries,
        ["due(date(2026,2,28),1.3)"]
    );
    assert_eq!(summary(&proved.report), "due(date(2026,2,28),1.3)");
    for query in [
        "due(@floor(a),1)",
        "due(@floor(1..2),1)",
        "due(@floor((1;2)),1)",
    ] {
        let error = try_prove(request(text, "", &[query])).unwrap_err();
        assert!(error.to_string().contains("no one value"), "{error}");
    }
}

#[test]
fn a_cost_may_be_a_decimal() {
    let text = "1 { a; b; c } 2. #maximize { 0.25,a : a; 1.5,b : b; 0.2,c : c }.";
    assert_eq!(
        prove(text, "", &[]).report.cost(),
        Some(vec![(0, "-1.75".into())])
    );
    for (text, words) in [
        ("{ a }. :~ a. [1@0.5]", "priority 0.5"),
        (
            "{ a; b }. :- #sum { 0.0000000001 : a; 10000000000 : b } > 1.",
            "too many digits",
        ),
    ] {
        let error = try_prove(request(text, "", &[])).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn an_explanation_shows_the_arithmetic() {
    let text = "%! late(P,A): {P}, of {A}, is late
        p(p1,12500.50,date(2026,3,2)). p(p2,99.5,date(2026,4,1)).
        late(P,A) :- p(P,A,D), A > 10000, @days(D,date(2026,4,15)) > 30.
        total(@round(S*0.175,2)) :- S = #sum { A,P : p(P,A,_) }.";
    let proved = prove(
        text,
        "",
        &["late(p1,12500.5)", "late(p2,99.5)", "total(2205)"],
    );
    let page = explain(&proved.certificate, |_| {});
    for words in [
        "p1, of 12,500.50, is late",
        "12,500.50 > 10,000.",
        "44 days from 2026-03-02 to 2026-04-15.",
        "here it is 99.50 > 10,000.",
        "The total is 12,600 (99.50 for p2, 12,500.50 for p1).",
        "12,600 * 0.175 = 2205.",
    ] {
        assert!(page.contains(words), "{words}: {page}");
    }
}

#[test]
fn a_day_after_another_goes_through_the_calendar() {
    let mut expected = Vec::new();
    for year in (1896..=1904).chain(1999..=2001) {
        let february = if year % 4 == 0 && year != 1900 {
            29
        } else {
            28
        };
        for (month, days) in (1..).zip([31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) {
            expected.extend((1..=days).map(|day| format!("d(date({year},{month},{day}))")));
        }
    }
    let text = "d(@add_days(date(1896,1,1),0..3286)). d(@add_days(date(2001,12,31),-1095..0)).";
    assert_eq!(summary(&prove(text, "", &[]).report), expected.join(" "));
}

/// A call or an operation on values that lie near the edges.
#[derive(Clone, Debug)]
struct Case(String);

fn number(random: &mut Gen) -> String {
    let length = [1, 1, 2, 3, 9, 14, 19, 20, 27, 28][below(random, 10)];
    let alphabet = [&b"0123456789"[..], b"09", b"05", b"9", b"0001"][below(random, 5)];
    let digits: String = match below(random, 8) {
        0 => (1u128 << below(random, 93)).to_string(),
        1 => 5u128.pow(below(random, 40) as u32).to_string(),
        _ => (0..length)
            .map(|_| char::from(*random.choose(alphabet).unwrap()))
            .collect(),
    };
    let places = [0, 0, 1, 2, below(random, 29), digits.len()][below(random, 6)];
    let digits = format!("{digits:0>0$}", places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let point = if places > 0 || whole.len() > 18 {
        "."
    } else {
        ""
    };
    format!(
        "{}{whole}{point}{fraction:0<1$}",
        ["", "", "-"][below(random, 3)],
        point.len()
    )
}

fn date(random: &mut Gen) -> String {
    let year = [
        0,
        1,
        1900,
        2000,
        2024,
        2025,
        9999,
        10000,
        below(random, 9999),
        below(random, 9999),
    ];
    let month = [2, 2, 12, below(random, 14), 1 + below(random, 12)];
    let day = [1, 28, 29, 30, 31, below(random, 33)];
    let [year, month, day] = [&year[..], &month, &day].map(|own| random.choose(own).unwrap());
    format!("date({year},{month},{day})")
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Case {
        let [a, b] = [(); 2].map(|()| number(random));
        let [d, e] = [(); 2].map(|()| date(random));
        let places = [0, 1, 2, below(random, 60) as i64 - 30][below(random, 4)];
        let reach = [3, 30, 800, 8_000_000][below(random, 4)];
        let n = below(random, reach) as i64 - reach as i64 / 2;
        let operator = *random.choose(&["+", "-", "*", "/", "\\", "&"]).unwrap();
        Case(match below(random, 20) {
            0..6 => format!("V = {a} {operator} {b}"),
            6 => format!("V = {a} ** {}", n % 120),
            7 => format!("V = |{a}| + -({b})"),
            8 => format!(
                "{a} = V * {}",
                if b.contains(['1', '2', '5', '9']) {
                    &b
                } else {
                    "3"
                }
            ),
            9 => format!("{a} = {b} - V"),
            10 => format!("V = @round({a},{places})"),
            11 | 12 => format!("V = @divide({a},{b},{places})"),
            13 => format!("V = (@floor({a}),@ceiling({b}),@min({a},{b}),@max({d},{e}))"),
            14 => format!("V = (@days({d},{e}),@years({d},{e}))"),
            15 => format!("V = @add_days({d},{n})"),
            16 => format!("V = @add_months({d},{n})"),
            17 => format!("V = #sum {{ {a},a; {b},b; {n},n }}"),
            18 => format!(
                "V = 1, #sum {{ {a},a; {n},n }} {} {b}",
                ["<", "<=", ">", ">="][below(random, 4)]
            ),
            _ => {
                let [text, part] = [5, 3].map(|most| {
                    String::from_iter(
                        (0..below(random, most)).map(|_| ['a', 'é'][below(random, 2)]),
                    )
                });
                let test = ["starts_with", "ends_with", "contains"][below(random, 3)];
                format!(
                    "V = 1, {}@{test}({text:?},{part:?})",
                    ["", "not "][below(random, 2)]
                )
            }
        })
    }
}

/// The checker finds the value again, or else stops where the prover does.
#[test]
fn the_two_arithmetics_agree() {
    fn property(Case(body): Case) -> bool {
        let text = format!("v(V) :- {body}.");
        match try_prove(request(&text, "", &[])) {
            Ok(_) => true,
            Err(error) if body.contains("#sum") => error.exit_status() == 2,
            Err(error) => {
                let dropped = Forger::new(&text, "", "").cover("v(_)");
                let stops =
                    |checked| matches!(checked, Err(Rejection::Overflow(_) | Rejection::Rounds(_)));
                // An equation that binds comes before the operation that it solves.
                error.exit_status() == 2
                    && (stops(dropped.check()) || stops(dropped.orders(&[1, 0]).check()))
            }
        }
    }
    holds(3000, property as fn(_) -> _);
}
