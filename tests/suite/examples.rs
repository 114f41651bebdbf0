//! The examples give the verdicts that their comments promise.

use crate::support::{Shell, prove, read, root, summary};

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
    let entries = root().join("examples").read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    // The Python package's tests run the examples in Python.
    for path in
        paths.filter(|path| path.is_file() && path.extension().is_none_or(|own| own != "py"))
    {
        assert!(
            rows.iter().any(|row| path.ends_with(row.0)),
            "{path:?} has no row"
        );
    }
}

#[test]
fn the_stamp_duty_is_what_its_publisher_works_out() {
    let line = "disputa prove \"$ROOT\"/examples/stamp-duty/* --check --strict --json";
    let verdicts = Shell::new(&[]).json(line)["verdicts"].take();
    let listed = Vec::from_iter(verdicts.as_object().unwrap().keys().map(String::as_str));
    let published = "duty(s1,4750) duty(s2,10000) duty(s3,20000) duty(s4,39000)";
    // 93,750 and 12% of 112,499.50; and 5% of 12,345.67.
    let ours = "duty(s5,107249) duty(s6,617) overdue(s3) overdue(s4)";
    assert_eq!(listed.join(" "), format!("{published} {ours}"));
}
