//! The examples give the verdicts that their comments promise.

use crate::support::{prove, read, root, summary};

#[test]
fn each_example_has_its_verdicts() {
    let rows = [
        (
            "access.lp",
            "",
            "allowed(emp42,R)",
            "allowed(emp42,audit_log):undefined allowed(emp42,handbook) allowed(emp42,invoices) allowed(emp42,ledger) allowed(emp42,vault):undefined",
        ),
        (
            "access.lp",
            "",
            "allowed(emp42,payments)",
            "allowed(emp42,payments):false",
        ),
        (
            "benefit.lp",
            "",
            "",
            "eligible(a101) eligible(a104) eligible(a106)",
        ),
        (
            "retention.lp",
            "",
            "",
            "delete(r1) delete(r2):both delete(r5) -delete(r2):both -delete(r3) purge_backups(r1) purge_backups(r2):both purge_backups(r5)",
        ),
        (
            "retention.lp",
            "dung",
            "delete(R)",
            "delete(r1) delete(r2):undefined delete(r5)",
        ),
        ("payments.lp", "", "", "release(p1) release(p3)"),
        ("roster.lp", "", "duty(ann,5)", "duty(ann,5):yes"),
        ("roster.lp", "credulous", "duty(bo,5)", "duty(bo,5):no"),
        ("cases.lp", "", "insured(c9)", "insured(c9):undefined"),
        ("cases.lp", "disputation", "insured(c9)", "insured(c9):yes"),
        ("cases.lp", "disputation", "insured(c12)", "insured(c12):no"),
        ("release.apx", ".apx preferred", "ship", "ship:yes"),
        ("release.apx", ".apx grounded", "ship", "ship:no"),
        ("witnesses.aba", "preferred", "7", "7:yes"),
        (
            "tender.theory",
            ".theory",
            "local_supplier",
            "local_supplier:yes",
        ),
        (
            "tender.theory",
            ".theory",
            "lowest_price",
            "lowest_price:no",
        ),
    ];
    for (name, mode, query, expected) in rows {
        let proved = prove(
            &read(&format!("examples/{name}")),
            mode,
            &Vec::from_iter((!query.is_empty()).then_some(query)),
        );
        assert_eq!(
            (summary(&proved.report).as_str(), proved.warnings),
            (expected, vec![]),
            "{name}"
        );
    }
    for entry in root().join("examples").read_dir().unwrap() {
        assert!(
            rows.iter()
                .any(|row| entry.as_ref().unwrap().file_name() == row.0),
            "{entry:?} has no row"
        );
    }
}
