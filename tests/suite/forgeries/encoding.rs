//! One certificate has one spelling, and a damaged one gets a reason.

use ciborium::Value;
use disputa::{Certificate, Demands};
use disputa_cert_format::DecodeError;
use disputa_cert_format::internal::{BadColumn, Column, Evidence, sha256};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::{Forger, set};
use crate::support::{check, prove, recorded};

fn honest() -> Certificate {
    prove(
        "q(a). q(-1). q(\"s\"). p(f(X)) :- q(X).",
        "well-founded",
        &["p(f(a))", "p(Y)"],
    )
    .certificate
}

fn check_bytes(bytes: &[u8]) -> Result<(), Rejection> {
    disputa_check::check(recorded(bytes), &Demands::default())
        .map(drop)
        .map_err(|refusal| refusal.0)
}

/// The honest bytes with some replaced, and the hash at their end made right again.
fn respelt(old: &[u8], new: &[u8]) -> Vec<u8> {
    let bytes = honest().to_bytes();
    let at = bytes
        .windows(old.len())
        .position(|window| window == old)
        .unwrap();
    let body = [&bytes[..at], new, &bytes[at + old.len()..bytes.len() - 32]].concat();
    [&body[..], &sha256(&body)].concat()
}

#[test]
fn f1_any_changed_or_missing_byte_is_refused() {
    let bytes = honest().to_bytes();
    for at in 0..bytes.len() {
        rejected!(
            check_bytes(&bytes[..at]),
            Decode(DecodeError::Malformed(_)),
            "ends too soon"
        );
        let mut changed = bytes.clone();
        changed[at] ^= 1;
        rejected!(check_bytes(&changed), Decode(_), "certificate");
    }
    let mut renamed = bytes.clone();
    renamed[bytes
        .windows(4)
        .position(|window| window == b"a.lp")
        .unwrap()] = b'b';
    rejected!(
        check_bytes(&renamed),
        Decode(DecodeError::Damaged),
        "hash at its end"
    );
}

#[test]
fn f1_no_other_spelling_is_accepted() {
    assert_eq!(
        check_bytes(&respelt(b"version\x01", b"version\x01")),
        Ok(())
    );
    let spellings: [(&[u8], &[u8]); 8] = [
        (b"version\x01", b"version\x18\x01"),
        (b"version\x01", b"version\xc2\x41\x01"),
        (b"version\x01", b"version\x00"),
        // A certificate has the earliest version that can hold it.
        (b"version\x01", b"version\x02"),
        (b"\x67version", b"\x47version"),
        (b"\x64a.lp", b"\xd8\x20\x64a.lp"),
        (b"\xa5\x66format", b"\xa6\x61x\x00\x66format"),
        (b"disputa-certificate", b"disputa-certificatf"),
    ];
    for (old, new) in spellings {
        rejected!(
            check_bytes(&respelt(old, new)),
            Decode(DecodeError::NotCanonical),
            "canonical"
        );
    }
    rejected!(
        check_bytes(&[honest().to_bytes(), vec![0]].concat()),
        Decode(DecodeError::NotCanonical),
        "canonical"
    );
}

#[test]
fn a_newer_format_says_so_whatever_else_has_changed() {
    let pairs = [
        ("format", Value::from("disputa-certificate")),
        ("version", 3.into()),
        ("anything", Value::Array(vec![])),
    ];
    let mut bytes = Vec::new();
    ciborium::into_writer(
        &Value::Map(pairs.map(|(key, value)| (key.into(), value)).into()),
        &mut bytes,
    )
    .unwrap();
    for bytes in [bytes, respelt(b"version\x01", b"version\x03")] {
        rejected!(check_bytes(&bytes), Decode(DecodeError::Newer(3)), "newer");
        assert_eq!(
            disputa_check::check(&bytes, &Demands::default())
                .unwrap_err()
                .exit_status(),
            2
        );
    }
}

#[test]
fn a_column_has_one_spelling() {
    let column = |bytes: &[u8]| {
        Value::Bytes(bytes.into())
            .deserialized::<Column>()
            .unwrap()
            .to_vec()
    };
    assert_eq!(
        column(&[2, 1, 0xff, 0xff, 0xff, 0xff, 0x0f]),
        Ok(vec![1, 0, 1 << 31])
    );
    for bytes in [
        &[0x82, 0][..],
        &[0x80],
        &[0xff, 0xff, 0xff, 0xff, 0x1f],
        &[0x80, 0x80, 0x80, 0x80, 0x80, 1],
    ] {
        assert_eq!(column(bytes), Err(BadColumn));
    }
}

#[test]
fn f3_tables_that_make_no_sense_are_malformed() {
    let edit = |change: &dyn Fn(&mut Evidence)| {
        let mut forged = Forger::new("p(1). q.", "well-founded", "p(1)=true")
            .cover("p(1)")
            .list("p(1):w1:d1")
            .certificate();
        change(&mut forged.evidence);
        check(&forged)
    };
    assert!(edit(&|_| ()).is_ok());
    let term = |text: &'static str, shape: &'static [u32]| {
        move |e: &mut Evidence| {
            (e.terms.text, e.terms.shapes) =
                (format!("p{text}"), set(&[&[2, 1, 0], shape].concat()))
        }
    };
    rejected!(edit(&term("", &[6, 0, 0])), Malformed(_), "no known kind");
    rejected!(
        edit(&term("007", &[0, 3, 0])),
        Malformed(_),
        "no known kind"
    );
    rejected!(
        edit(&term("s", &[1, 1, 1, 0])),
        Malformed(_),
        "no known kind"
    );
    rejected!(
        edit(&term("f", &[2, 1, 1, 2])),
        Malformed(_),
        "before it is given"
    );
    rejected!(edit(&term("é", &[2, 1, 0])), Malformed(_), "column");
    rejected!(edit(&term("x", &[])), Malformed(_), "unused");
    rejected!(
        edit(&|e| e.terms.shapes = set(&[3, 1, 0])),
        Malformed(_),
        "not the program's"
    );
    rejected!(
        edit(&|e| e.coverage.predicates = set(&[8, 1, 1, 1])),
        Malformed(_),
        "not the program's"
    );
    rejected!(
        edit(&|e| e.coverage.predicates = set(&[0, u32::MAX, 1, 1])),
        Malformed(_),
        "not the program's"
    );
    rejected!(
        edit(&|e| (e.coverage.names, e.coverage.predicates) =
            (set(&[0, 0]), set(&[0, 1, 1, 1, 0, 1, 0, 0]))),
        Malformed(_),
        "given twice"
    );
    rejected!(
        edit(&|e| e.coverage.patterns = set(&[2, 1, 3])),
        Malformed(_),
        "a group of patterns"
    );
    rejected!(
        edit(&|e| e.coverage.patterns = set(&[0, 0])),
        Malformed(_),
        "misspelt"
    );
    rejected!(
        edit(&|e| e.coverage.patterns = set(&[1, 2, 3, 3])),
        Malformed(_),
        "a pattern is given twice"
    );
    rejected!(
        edit(&|e| e.coverage.literals = set(&[3, 3])),
        Malformed(_),
        "column"
    );
    rejected!(
        edit(&|e| e.strategy.won = set(&[1, 1])),
        Malformed(_),
        "column"
    );
    rejected!(
        edit(&|e| e.strategy.won = set(&[u32::MAX - 1])),
        Malformed(_),
        "too large"
    );
    rejected!(
        edit(&|e| e.strategy.floors = set(&[u32::MAX])),
        Malformed(_),
        "too large"
    );
    for listed in ["p(1):w1:d1 p(1):b1", "q:w1:d1 q:b1"] {
        rejected!(
            Forger::new("p(1). q.", "well-founded", "")
                .cover("p(_) q")
                .list(listed)
                .check(),
            Malformed(_),
            "listed twice"
        );
    }
}

#[test]
fn f3_a_framework_has_no_argument_but_its_own() {
    let forger = |listed| Forger::new("p af 2", "", "").cover("@node(_)").list(listed);
    assert_eq!(forger("@node(2):w1:d1").check(), Ok(()));
    rejected!(
        forger("@node(3):b1").check(),
        Malformed(_),
        "the framework does not have"
    );
}
