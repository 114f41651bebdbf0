//! `disputa commit`, and what is proved from its file.

use std::os::unix::fs::PermissionsExt;

use disputa::{Dataset, Demands, Question, Reasoner, Request, Source, Verdict};
use serde_json::json;

use crate::support::{Shell, check, read, strings};

const COMMIT: &str = "disputa commit policy.lp *.csv";
pub const PROVE: &str = "disputa prove policy.lp --dataset june.data";

/// The example, with its dataset as `june.data` and its root in `root`.
pub fn office() -> Shell {
    let shell = Shell::new(&[]);
    let line = format!("cp \"$ROOT\"/examples/expenses/* . && {COMMIT} -o june.data > root");
    shell.expect(&line, 0, &[]);
    shell
}

#[test]
fn a_certificate_lists_its_rows_and_its_vain_lookups() {
    let shell = office();
    let line = format!("{PROVE} --fact 'amount(250)' -q 'paid(e4)' -o c");
    shell.expect(&line, 0, &["paid(e4): true"]);
    shell.expect("rm *.csv june.data", 0, &[]);
    let report = shell.json("disputa-check c --root $(cat root) --program policy.lp --json");
    assert_eq!(
        shell.run("cat root").out,
        format!("{}\n", report["root"].as_str().unwrap())
    );
    assert_eq!(report["facts"], json!(["amount(250)"]));
    assert_eq!(
        strings(&report["disclosed"]).join(" "),
        "budget(e4,1000) claim(c1,e4,420.5) claim(c3,e4,180) manager(e2,e1) manager(e4,e2)"
    );
    let mut absent = strings(&report["absent"]);
    absent.sort();
    assert_eq!(
        absent.join(" "),
        "inquiry(e1,_) inquiry(e2,_) inquiry(e4,_) manager(e1,_)"
    );
    shell.expect("disputa reproduce c", 0, &[]);
    shell.expect("disputa explain c", 0, &["600.50"]);
}

#[test]
fn a_table_is_not_disclosed_whole_by_accident() {
    let shell = office();
    for (query, line) in [
        ("-q 'frozen(P)'", "#key "),
        ("-q 'claim(c1,P,A)'", "#key claim(id)."),
        ("", "#key "),
    ] {
        shell.expect(&format!("{PROVE} {query} -o c"), 2, &["no key bound", line]);
    }
    shell.write("more.lp", "#key claim(id).");
    let line = format!("{PROVE} more.lp -q 'claim(c1,P,A)' -o c");
    shell.expect(&line, 2, &["committed without `#key claim(id).`"]);
    assert!(!shell.path("c").exists());
    shell.expect(
        &format!("{COMMIT} more.lp -o june.data && {line}"),
        0,
        &["claim(c1,e4,420.5)"],
    );
}

#[test]
fn what_cannot_go_with_a_dataset_is_refused() {
    let shell = office();
    shell.write("more.lp", "inquiry(e9,date(2026,1,1)).");
    shell.write("other.lp", "#data budget(person: symbol, limit: integer).");
    shell.write("key.lp", "#key claim(who).");
    for (line, cause) in [
        (
            format!("{PROVE} budget.csv"),
            "budget.csv cannot be given too",
        ),
        (
            format!("{PROVE} more.lp"),
            "a source adds to the table inquiry",
        ),
        (format!("{PROVE} --herbrand"), "--herbrand"),
        (
            format!("{PROVE} --fact 'budget(e4,1)'"),
            "budget/2 is no input",
        ),
        (format!("{PROVE} key.lp"), "no column who"),
        (format!("{PROVE} -o june.data"), "june.data"),
        (
            format!("{COMMIT} more.lp -o x"),
            "a source adds to the table inquiry",
        ),
        (format!("{COMMIT} -o -"), "write the dataset to a file"),
        (format!("{COMMIT} -o x --secret /dev/null"), "is no secret"),
        ("disputa commit policy.lp claim.csv -o x".into(), "budget"),
        (
            "disputa prove other.lp --dataset june.data".into(),
            "other columns or types",
        ),
        (
            "disputa prove policy.lp --dataset policy.lp".into(),
            "not a dataset",
        ),
        (
            "disputa prove policy.lp --dataset .".into(),
            "not a plain file",
        ),
        ("disputa-check june.data --root 12".into(), "64 hex digits"),
    ] {
        shell.expect(&line, 2, &[cause]);
    }
    assert!(!shell.path("x").exists());
    shell.expect(
        "disputa-check june.data --root $(cat root)",
        0,
        &["claim: 5 rows, by (person)"],
    );
    shell.expect(
        "disputa-check june.data --expect 'paid(e5)=true'",
        1,
        &["proves no verdict"],
    );
    shell.expect(
        "cp june.data e5.cert; disputa-check e5.cert",
        1,
        &["proves no verdict"],
    );
}

#[test]
fn a_dataset_meets_no_demand_for_sources_or_options() {
    let shell = office();
    for flags in ["--program policy.lp", "-s stable", "--fact 'amount(1)'"] {
        shell.expect(
            &format!("disputa-check - {flags} < june.data"),
            1,
            &["--root alone"],
        );
    }
}

#[test]
fn a_key_on_the_person_is_preferred_to_one_on_a_constant() {
    let policy = "#data mark(who: symbol, kind: symbol). #key mark(kind). #key mark(who).
                  barred(P) :- mark(P,red).";
    let shell = Shell::new(&[
        ("a.lp", policy),
        ("mark.csv", "who,kind\nann,green\nbo,red\n"),
    ]);
    let line = "disputa commit a.lp mark.csv -o d >root && disputa prove a.lp --dataset d -q 'barred(ann)' --json";
    assert_eq!(shell.json(line)["disclosed"], json!(["mark(ann,green)"]));
    shell.write(
        "a.theory",
        "#data mark(who: symbol, kind: symbol). claims(a,p).",
    );
    shell.expect("disputa prove a.theory --dataset d -q p", 2, &["no theory"]);
}

#[test]
fn a_secret_makes_a_commit_reproducible_and_the_file_is_private() {
    let shell = office();
    shell.write("secret", "a secret of thirty-two letters..");
    shell.expect("touch b && chmod 644 b", 0, &[]);
    let root = |flags: &str| shell.expect(&format!("{COMMIT} {flags}"), 0, &[]).out;
    let first = root("-o a --secret secret");
    shell.expect(
        "(head -1 claim.csv; sed 1d claim.csv | sort -r) > x; mv x claim.csv",
        0,
        &[],
    );
    assert_eq!(root("-o b --secret secret"), first);
    assert_eq!(root("-o c --secret a"), first);
    shell.expect("cmp a b && cmp a c", 0, &[]);
    assert!(root("-o d") != root("-o d") && first.len() == 65);
    for name in ["a", "b"] {
        assert_eq!(
            shell.path(name).metadata().unwrap().permissions().mode() & 0o777,
            0o600
        );
    }
}

#[test]
fn a_commit_that_fails_midway_leaves_the_old_file() {
    let shell = office();
    let before = shell.files();
    let ran = shell.run(&format!("ulimit -f 1; {COMMIT} -o june.data"));
    assert!(ran.status != 0 && ran.out.is_empty(), "{ran:?}");
    shell.expect("disputa-check june.data --root $(cat root)", 0, &[]);
    assert_eq!(shell.files(), before);
}

#[test]
fn no_damage_to_a_dataset_changes_a_verdict_or_passes_the_audit() {
    let shell = office();
    let whole = std::fs::read(shell.path("june.data")).unwrap();
    let mut question = Question::new("paid(e5)");
    question.facts.push("amount(1)".into());
    let decide = |bytes: &[u8]| {
        shell.write("damaged", bytes);
        let mut request = Request::new([Source::new("a.lp", read("examples/expenses/policy.lp"))]);
        request.dataset = Some(Dataset::open(shell.path("damaged"))?);
        Reasoner::new(request)?.decide(&question)
    };
    let expected = decide(&whole).unwrap();
    assert_eq!(expected.report.verdicts()[0].1, Verdict::False);
    assert!(check(&expected.certificate).is_ok());
    for place in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[place] ^= 1 << (place % 8);
        match decide(&flipped) {
            Ok(proved) => assert_eq!(proved.certificate, expected.certificate),
            Err(error) => assert!(error.to_string().contains("dataset"), "{error}"),
        }
        assert!(decide(&whole[..place]).is_err());
        for bytes in [&flipped[..], &whole[..place]] {
            assert!(disputa_check::check_dataset(bytes, &Demands::default()).is_err());
        }
    }
    shell.write("cut", &whole[..whole.len() - 1]);
    shell.expect("disputa-check cut", 1, &["cut off"]);
    shell.write("newer", [&whole[..16], &[9], &whole[17..]].concat());
    for line in [
        "disputa-check newer",
        "disputa prove policy.lp --dataset newer",
    ] {
        shell.expect(line, 2, &["newer version 9"]);
    }
}

/// Everyone but `me` and their `boss` has the mark in each row, as a name and as an amount.
fn marked() -> Shell {
    let shell = office();
    let others = |row: fn(usize) -> String| String::from_iter((0..300).map(row));
    let tables = [
        (
            "budget",
            "person,limit\nme,100\nboss,900\n",
            others(|n| format!("marked{n},77777\n")),
        ),
        (
            "claim",
            "id,person,amount\nc1,me,60\n",
            others(|n| format!("marked,marked{n},77777\n")),
        ),
        (
            "inquiry",
            "person,opened\n",
            others(|n| format!("marked{n},7777-07-07\n")),
        ),
        (
            "manager",
            "person,boss\nme,boss\n",
            others(|n| format!("marked{n},boss\n")),
        ),
    ];
    for (name, own, others) in tables {
        shell.write(&format!("{name}.csv"), format!("{own}{others}"));
    }
    shell.write("secret", "a secret of thirty-two letters..");
    shell.expect(&format!("{COMMIT} --secret secret -o june.data"), 0, &[]);
    shell
}

#[test]
fn no_one_elses_rows_are_in_a_certificate_or_a_page() {
    let shell = marked();
    let has_mark = |name: &str| {
        let bytes = std::fs::read(shell.path(name)).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        ["marked", "77777", "77,777", "7777-"]
            .iter()
            .any(|mark| text.contains(mark))
    };
    for question in [
        "-q 'paid(me)' --fact 'amount(40)'",
        "-q 'paid(me)' --fact 'amount(41)'",
        "-q 'paid(nobody)' --fact 'amount(1)'",
        "-q 'spent(me,S)' -q 'frozen(me)'",
    ] {
        shell.expect(&format!("{PROVE} {question} -o keyed.cert"), 0, &[]);
        shell.expect(
            &format!("disputa prove policy.lp *.csv {question} -o plain.cert"),
            0,
            &[],
        );
        assert!(!has_mark("keyed.cert") && has_mark("plain.cert"));
        for certificate in ["keyed.cert", "plain.cert"] {
            for page in ["a.html", "a.txt", "a.json", "a.dot"] {
                for flags in ["", "--full"] {
                    shell.expect(
                        &format!("disputa explain {certificate} {flags} -o {page}"),
                        0,
                        &[],
                    );
                    assert!(!has_mark(page), "{question} {certificate} {flags} {page}");
                }
            }
        }
    }
    shell.expect("disputa explain plain.cert --sources -o a.html", 0, &[]);
    assert!(has_mark("a.html"));
}

#[test]
fn a_page_leaves_out_the_facts_that_share_a_line_with_its_own() {
    let text = "ok(P) :- paid(P), not late(P).\npaid(marked1). paid(me). paid(marked2;you). late(marked3).";
    let shell = Shell::new(&[("a.lp", text)]);
    for query in ["ok(me)", "ok(you)", "ok(nobody)"] {
        let page = shell.expect(
            &format!("disputa explain a.lp -q '{query}' --format html"),
            0,
            &["not late(P)"],
        );
        assert!(!page.out.contains("marked"), "{query}");
    }
}

#[test]
fn every_type_of_cell_can_be_a_key() {
    let cells = [
        ("string", "Müller", "\"Müller\""),
        ("symbol", "New York", "'New York'"),
        ("symbol", "not", "'not'"),
        ("integer", "-7", "-7"),
        ("decimal", "12.50", "12.5"),
        ("decimal", "3.00", "3"),
        ("date", "2024-02-29", "date(2024,2,29)"),
        ("timestamp", "1970-01-01T00:00:01.5Z", "1.5"),
        ("integer?", "", "null"),
    ];
    for (sort, cell, term) in cells {
        let policy = format!(
            "#data t(k: {sort}, v: symbol). has :- t({term},_). lacks :- t(f({term}),_). lacks :- t(\"3\",_)."
        );
        let shell = Shell::new(&[("a.lp", &policy), ("t.csv", &format!("k,v\n{cell},x\n"))]);
        let line = "disputa commit a.lp t.csv -o d && disputa-check d && disputa prove a.lp --dataset d -q has -q lacks --check";
        shell.expect(line, 0, &["has: true", "lacks: false"]);
    }
}
