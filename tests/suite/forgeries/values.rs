//! Decimals, dates and tables.

use disputa::{Certificate, Source};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::Forger;
use crate::support::{check, prove};

const WF: &str = "well-founded";

/// That `p` is false, as it would be if its one instance were dropped.
fn dropped(body: &str) -> Result<(), Rejection> {
    Forger::new(&format!("p :- {body}."), WF, "p=false")
        .cover("p")
        .check()
}

/// The certificate of one program, with the text of another.
fn swapped(text: &str, mode: &str, [old, new]: [&str; 2]) -> Certificate {
    let mut forged = prove(text, mode, &[]).certificate;
    forged.statement.sources = vec![Source::new("a.lp", text.replace(old, new))];
    forged
}

#[test]
fn c2b_a_decimal_that_is_too_long_drops_no_instance() {
    assert_eq!(dropped("0.5 * 0.5 < 0"), Ok(()));
    for body in [
        "0.123456789012345 * 0.123456789012345 > 0",
        "1000000000000000000000000000.0 + 0.5 > 0",
        "@divide(10,3,28) > 0",
    ] {
        rejected!(dropped(body), Overflow(_), "a.lp:1");
    }
}

#[test]
fn c2c_a_remainder_is_neither_dropped_nor_rounded() {
    assert_eq!(dropped("7 / 2 > 3"), Ok(()));
    assert_eq!(dropped("7.5 / 2.5 > 3"), Ok(()));
    for body in ["7.0 / 2 > 3", "2.0 ** -1 > 0", "@divide(7,2,1) / 2 > 1"] {
        rejected!(dropped(body), Rounds(_), "a.lp:1");
    }
}

#[test]
fn f2d_a_table_is_not_left_out() {
    let text = "#data barred(who: symbol). ok :- not barred(eve).";
    let forged = |text: &str| {
        Forger::new(text, WF, "ok=true")
            .cover("ok")
            .list("ok:w2:d2")
            .check()
    };
    assert_eq!(forged(&format!("{text} #rows barred/1.")), Ok(()));
    rejected!(forged(text), NoRows(_), "`barred/1`");
    rejected!(
        forged(&format!("{text} #rows barred/2.")),
        NoRows(_),
        "`barred/1`"
    );
}

#[test]
fn f3_a_number_has_one_spelling() {
    let honest = prove("p(2.25+0.25).", WF, &[]).certificate;
    for spelling in ["2.50", "02.5", "+2.5", "25e-1"] {
        let mut forged = honest.clone();
        let terms = &mut forged.evidence.terms;
        assert_eq!(terms.text, "p2.5");
        terms.text = format!("p{spelling}");
        terms.shapes = crate::forger::set(&[2, 1, 0, 0, spelling.len() as u32, 0]);
        rejected!(check(&forged), Malformed(_), "no known kind");
    }
}

#[test]
fn g3_a_bound_is_not_off_by_a_fraction() {
    let text = "w(a,0.1). w(b,0.25). ok :- #sum { W,X : w(X,W) } >= 0.35.";
    rejected!(
        check(&swapped(text, WF, ["0.35", "0.351"])),
        Uncovered(..),
        "#bound"
    );
    rejected!(check(&swapped(text, WF, [">=", ">"])), Unwon(..), "#bound");
}

#[test]
fn s2_a_function_has_its_one_value() {
    let text = "p(@round(2.5,0)). d(@add_months(date(2024,1,31),1)). t :- @contains(\"ab\",\"c\").";
    for change in [["2.5", "2.49"], ["2024", "2100"], ["\"c\"", "\"b\""]] {
        rejected!(check(&swapped(text, WF, change)), Unanswered(..), "a.lp:1");
    }
}
