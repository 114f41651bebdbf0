//! Files of rows, as people save them, give the same facts or an error that names the cause.

use disputa::{DateOrder, DecimalMark, Error, Facts, Request, Source, TableFile};
use quickcheck::TestResult;

use crate::support::{Shell, holds, read, try_prove};

const PAYMENT: &str = "#data t(id: symbol, who: string, amount: decimal, due: date?).";
const CLEAN: &str = "id,who,amount,due\np1,Müller,12500.50,2026-03-02\np2,Acme,-99.5,2026-03-25\n";
const ROWS: &str =
    "t(p1,\"Müller\",12500.5,date(2026,3,2)).\nt(p2,\"Acme\",-99.5,date(2026,3,25)).\n";

fn request(declaration: &str, file: TableFile) -> Request {
    let mut request = Request::new([Source::new("a.lp", declaration)]);
    request.tables.push(file);
    request
}

fn facts(declaration: &str, file: TableFile) -> Result<Facts, Error> {
    disputa::facts(&request(declaration, file))
}

/// The lines after `#rows`, or the error.
pub fn rows(declaration: &str, file: TableFile) -> Result<String, String> {
    let facts = facts(declaration, file).map_err(|error| error.to_string())?;
    let text = str::from_utf8(facts.source.bytes().unwrap()).unwrap();
    Ok(text.split_once('\n').unwrap().1.into())
}

/// The terms of one column, whose cells have ` | ` between them.
fn column(sort: &str, cells: &str, adjust: fn(&mut TableFile)) -> Result<String, String> {
    let lines = cells
        .split(" | ")
        .enumerate()
        .map(|(n, cell)| format!("{n}\t{cell}\n"));
    let mut file = TableFile::new("t.tsv", format!("n\tv\n{}", String::from_iter(lines)));
    adjust(&mut file);
    let rows = rows(&format!("#data t(n: integer, v: {sort})."), file)?;
    let terms = rows
        .lines()
        .map(|row| row.split_once(',').unwrap().1.strip_suffix(").").unwrap());
    Ok(Vec::from_iter(terms).join(" "))
}

#[test]
fn each_way_to_save_a_table_gives_the_same_bytes() {
    let utf16 =
        |unit: fn(u16) -> [u8; 2], text: &str| Vec::from_iter(text.encode_utf16().flat_map(unit));
    let text = |text: &str| text.as_bytes().to_vec();
    let files = [
        ("t.csv", text(CLEAN)),
        (
            "T.CSV",
            text(&format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"))),
        ),
        (
            "t.csv",
            text(&CLEAN.replace('\n', "\r").replace('ü', "u\u{308}")),
        ),
        ("t.csv", text(&CLEAN.replace('\n', ",\n"))),
        ("t.csv", text(&CLEAN.replace(',', "|"))),
        ("t.csv", CLEAN.chars().map(|own| own as u8).collect()),
        (
            "t.tsv",
            utf16(
                u16::to_le_bytes,
                &format!("\u{feff}{}", CLEAN.replace(',', "\t")),
            ),
        ),
        ("t.csv", utf16(u16::to_be_bytes, CLEAN)),
        (
            "t.csv",
            text(
                "sep=;\n\"April\n\nDUE ;x;Amount;Who;Id\n;;;;\n25.3.2026;;99,50- €;Acme;p2\n02.03.2026;;12.500,50 €;Müller;p1",
            ),
        ),
        (
            "t.csv",
            text(
                "\"id\", \"who\", amount, due\np1, \"Müller\" , \"$12,500.50\", \"March 2nd, 2026\"\n  \np2, Acme, ($99.50), 25-Mar-2026\n",
            ),
        ),
        (
            "t.json",
            text(
                r#"[{"id":"p1","who":"M\u00fcller","amount":1.25005e4,"due":"2026-03-02"},{"ID":"p2","who":"Acme","amount":"-99.50","due":"2026-03-25","x":[]}]"#,
            ),
        ),
        (
            "t.jsonl",
            text(
                "{\"id\":\"p2\",\"who\":\"Acme\",\"amount\":-99.500,\"due\":20260325}\n\n{\"id\":\"p1\",\"who\":\"Müller\",\"amount\":12500.5,\"due\":\"2026-03-02T00:00:00Z\"}",
            ),
        ),
    ];
    for (name, bytes) in files {
        let shown = String::from_utf8_lossy(&bytes).into_owned();
        assert_eq!(
            rows(PAYMENT, TableFile::new(name, bytes)),
            Ok(ROWS.into()),
            "{shown}"
        );
    }
}

#[test]
fn a_column_is_decided_as_a_whole() {
    let rows = [
        ("decimal", "1,234 | 2,5", "1.234 2.5"),
        ("decimal", "1,234 | 2.5", "1234 2.5"),
        (
            "decimal",
            "1.234 | 0.125 | 007 | -0 | .5",
            "1.234 0.125 7 0 0.5",
        ),
        (
            "decimal",
            "1 234,5 | 1'000 | −３ | 1.000.000",
            "1234.5 1000 -3 1000000",
        ),
        (
            "decimal",
            "₹12,34,567.80 | -₹1 | ₹-2 | 1E-3",
            "1234567.8 -1 -2 0.001",
        ),
        (
            "decimal?",
            "1234567890123456789012345.678 | ",
            "1234567890123456789012345.678 null",
        ),
        ("integer", "1,200 | 12.0 | +5", "1200 12 5"),
        (
            "date",
            "3/2/2026 | 3/25/2026",
            "date(2026,3,2) date(2026,3,25)",
        ),
        (
            "date",
            "3/2/2026 | 25/3/2026 14:30",
            "date(2026,2,3) date(2026,3,25)",
        ),
        (
            "date",
            "4/4/2026 | 2026/1/2 | 2026年1月3日",
            "date(2026,4,4) date(2026,1,2) date(2026,1,3)",
        ),
        (
            "date",
            "Mon, 2 Mar 2026 | 1er août 2026 | 3. März 2026",
            "date(2026,3,2) date(2026,8,1) date(2026,3,3)",
        ),
        (
            "timestamp",
            "1970-01-01T01:00:00+01:00 | 1969-12-31 23:59:58.5Z",
            "0 -1.5",
        ),
        (
            "symbol",
            "007 | Bob | not | a'b | é",
            "'007' 'Bob' 'not' 'a\\'b' 'é'",
        ),
    ];
    for (sort, cells, expected) in rows {
        assert_eq!(column(sort, cells, |_| {}), Ok(expected.into()), "{cells}");
    }
}

#[test]
fn a_flag_settles_what_no_cell_does() {
    let settled = |sort, cells, adjust| column(sort, cells, adjust).unwrap_or_else(|error| error);
    assert_eq!(
        settled("decimal", "1,234", |file| file.decimal_mark =
            Some(DecimalMark::Comma)),
        "1.234"
    );
    assert_eq!(
        settled("decimal", "1,234", |file| file.decimal_mark =
            Some(DecimalMark::Point)),
        "1234"
    );
    assert!(
        settled("decimal", "1.5", |file| file.decimal_mark =
            Some(DecimalMark::Comma))
        .contains("--decimal-mark comma")
    );
    let both = |file: &mut TableFile| {
        (file.date_order, file.first_year) = (Some(DateOrder::MonthFirst), Some(1950))
    };
    assert_eq!(
        settled("date", "1/2/49 | 1/2/50", both),
        "date(2049,1,2) date(1950,1,2)"
    );
    let mut file = TableFile::new("t.csv", *b"v\n\xcc\xe8\xf0\n");
    assert!(
        rows("#data t(v: string).", file.clone())
            .unwrap_err()
            .contains("--encoding")
    );
    file.encoding = Some("windows-1251".into());
    assert_eq!(
        rows("#data t(v: string).", file),
        Ok("t(\"Мир\").\n".into())
    );
}

#[test]
fn a_bad_cell_is_named_with_its_place() {
    let rows = [
        (
            "decimal",
            "1 | 1,234",
            "row 3, column v: `1,234` is 1234 with a decimal point, and 1.234",
        ),
        (
            "decimal",
            "1.5 | 2,5",
            "row 3, column v: `2,5` has a decimal comma, which does not go with `1.5`",
        ),
        (
            "decimal",
            "$1 | €2",
            "`€2` is in €, and a cell above it is in $",
        ),
        ("decimal", "12%", "a hundredth"),
        ("decimal", "1,23,4", "is not a number"),
        ("decimal", "--1", "is not a number"),
        ("decimal", "NaN", "is not a number"),
        ("decimal", "1e99", "more than 28 digits"),
        ("decimal", "1 | ", "row 3, column v: the cell is empty"),
        ("integer", "1.5", "is not an integer"),
        ("integer", "1.23457E+15", "lost its last digits"),
        ("date", "1/2/2026", "--date-order dmy or --date-order mdy"),
        (
            "date",
            "13/1/2026 | 1/13/2026",
            "does not go with `13/1/2026`",
        ),
        ("date", "2026-02-30", "no day of the calendar"),
        ("date", "2026-13-02", "no day of the calendar"),
        ("date", "25/3/26", "--first-year"),
        ("date", "46083", "count of days"),
        ("date", "2026-03-01T23:00:00Z", "depends on the zone"),
        ("timestamp", "2026-03-01T23:00:00", "with its zone"),
    ];
    for (sort, cells, words) in rows {
        let error = column(sort, cells, |_| {}).unwrap_err();
        assert!(
            error.starts_with("t.tsv, row ") && error.contains(words),
            "{error}"
        );
    }
}

#[test]
fn a_bad_file_is_named_with_its_cause() {
    let long = format!("id,n\na,1\n{},2\n", "x".repeat(2 << 20));
    let cases = [
        ("t.csv", "", "it is empty"),
        ("t.csv", "id,m\na,1", "no header has the column `n`"),
        ("t.csv", "id,n,N\na,1,2", "two columns are named"),
        (
            "t.csv",
            "title\r\n\r\nid,n\r\n\r\na,1,2\r\n",
            "row 5: the row has 3 cells",
        ),
        (
            "t.csv",
            "id,n,note\na,1,\nb,1,000,\n",
            "row 3: the row has 4 cells",
        ),
        (
            "t.csv",
            "x\nn,id\n1,\"a\n2,b\n",
            "row 3: a quote is never closed",
        ),
        (
            "t.csv",
            "n,id\n1,\"a\n2,5\" b\n",
            "row 2: a quoted cell goes on",
        ),
        ("t.csv", "id,n\na,1\nid,n\n", "row 3: it repeats the header"),
        (
            "t.csv",
            "id,n\n\"a,(\",1\nb,2\nTotal,3\n",
            "row 4, column n: the row is the total",
        ),
        ("t.csv", &long, "row 3: the row passes the limit"),
        (
            "t.json",
            "[{\"id\":\"a\",\"n\":1},{\"id\":\"b\"}]",
            "row 2, column n: the row has no such key",
        ),
        (
            "t.json",
            "[{\"id\":\"a\",\"n\":1,\"n\":2}]",
            "this key twice",
        ),
        ("t.json", "[{\"id\":[\"a\"],\"n\":1}]", "is not one value"),
        ("t.json", "[{\"id\":\"a\",\"n\":1}", "it is not JSON"),
        (
            "t.jsonl",
            "{\"id\":\"a\",\"n\":1}\n\n7\n",
            "row 3: `7` is not an object",
        ),
        ("t.xlsx", "id,n\n", "no xlsx workbook"),
        ("t.xls", "", "save it as xlsx"),
        ("u.csv", "id,n\n", "no table is named `u`"),
    ];
    for (name, text, words) in cases {
        let error = rows(
            "#data t(id: symbol, n: integer).",
            TableFile::new(name, text),
        )
        .unwrap_err();
        assert!(error.starts_with(name) && error.contains(words), "{error}");
    }
}

#[test]
fn json_keeps_its_digits_and_has_paths() {
    let text =
        r#"[{"a":{"b":0.1000000000000000000000000001},"c.d":true},{"a":{"b":9007199254740993}}]"#;
    let declaration = "#data t(a.b: decimal, \"c.d\": symbol?, e: string?).";
    let expected = "t(9007199254740993,null,null).\nt(0.1000000000000000000000000001,true,null).\n";
    assert_eq!(
        rows(declaration, TableFile::new("t.json", text)),
        Ok(expected.into())
    );
    let warnings = facts(declaration, TableFile::new("t.json", text))
        .unwrap()
        .warnings;
    assert!(matches!(&warnings[..], [only] if only.to_string().contains("no row has the key `e`")));
}

/// Whatever a cell holds, it is one term with that text, and no constant.
#[test]
fn a_cell_stays_text() {
    fn property(cell: String, accent: bool) -> TestResult {
        let cell = format!("x{cell}{}x", if accent { "\n\u{301}" } else { "" });
        let text =
            serde_json::json!([{ "s": cell, "t": cell }, { "s": "k", "t": "k" }]).to_string();
        let rules = "#const k = 1. #data t(s: symbol, t: string). n(N) :- N = #count { S : t(S,_), S != 1 }.";
        let report = try_prove(request(rules, TableFile::new("t.json", text)))
            .unwrap()
            .report;
        let verdicts = report.verdicts();
        TestResult::from_bool(verdicts.len() == 3 && verdicts[0].0 == "n(2)")
    }
    holds(200, property as fn(_, _) -> _);
}

#[test]
fn any_damage_to_a_file_gives_facts_that_check_or_an_error() {
    fn property(edits: Vec<(u8, u8)>, format: u8) -> bool {
        let json = r#"[{"id":"p1","who":"a","amount":1.5,"due":"2 March 2026 10:00"}]"#;
        let (name, text) = [("t.csv", CLEAN), ("t.json", json)][usize::from(format % 2)];
        let mut bytes = text.as_bytes().to_vec();
        for (place, byte) in edits.into_iter().take(3) {
            let place = usize::from(place) % bytes.len();
            bytes[place] = *b"\",;\n\r -.:0e(\\t"
                .get(usize::from(byte) / 8)
                .unwrap_or(&byte);
        }
        matches!(
            try_prove(request(PAYMENT, TableFile::new(name, bytes))),
            Ok(_) | Err(Error::Table(_))
        )
    }
    holds(2000, property as fn(_, _) -> _);
}

#[test]
fn an_auditor_makes_the_same_source_and_pins_it() {
    let policy = read("examples/stamp-duty/duty.lp");
    let purchases = read("examples/stamp-duty/purchase.csv");
    let mut lines = Vec::from_iter(purchases.lines());
    lines[1..].reverse();
    let shell = Shell::new(&[
        ("duty.lp", &policy),
        ("band.csv", &read("examples/stamp-duty/band.csv")),
        ("purchase.csv", &purchases),
        ("own copy.txt", &lines.join("\r\n")),
    ]);
    shell.expect(
        "disputa prove duty.lp band.csv purchase.csv -o a.cert --detach --check",
        0,
        &["accepts"],
    );
    shell.expect(
        "disputa facts duty.lp band.csv --data 'purchase=own copy.txt' -o facts.lp",
        0,
        &[],
    );
    shell.expect("disputa-check a.cert --program duty.lp --program facts.lp --expect 'duty(s1,4750.00)=true'", 0, &[]);
    shell.expect(
        "disputa prove duty.lp facts.lp -o b.cert --detach && cmp a.cert b.cert",
        0,
        &[],
    );
    shell.expect(
        "disputa explain duty.lp *.csv -q 'duty(s1,4750)'",
        0,
        &["From the table purchase"],
    );

    let before = shell.files();
    for (line, words) in [
        (
            "prove duty.lp band.csv -o c.cert",
            "the table purchase has no file",
        ),
        (
            "prove duty.lp facts.lp band.csv -o c.cert",
            "has the rows of band already",
        ),
        (
            "prove duty.lp *.csv --date-order mdy -o c.cert",
            "purchase.csv, row 2, column completed",
        ),
        ("prove duty.lp *.csv --sheet other=x", "which has no file"),
        (
            "prove duty.lp *.csv --data purchase=purchase.csv --strict -o c.cert",
            "is the same as row 2",
        ),
        (
            "facts duty.lp band.csv --data 'purchase=own copy.txt' -o 'own copy.txt'",
            "would be overwritten",
        ),
        ("prove band.csv", "no source declares a table"),
    ] {
        shell.expect(&format!("disputa {line}"), 2, &[words]);
    }
    assert_eq!(shell.files(), before);
    shell.expect(
        "disputa prove duty.lp *.csv --date-order mdy --date-order Purchase=dmy",
        0,
        &["duty(s1,4750)"],
    );
}

#[test]
fn after_rows_a_source_has_only_rows() {
    for text in [
        "#rows t/1.\nt(X) :- u(X).",
        "#rows t/1.\nt(1+1).",
        "#rows t/1.\nt(a,b).",
        "#rows t/1.\ntt(a).",
    ] {
        let error = try_prove(Request::new([Source::new("a.lp", text)])).unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with("a.lp:2:1: this is no row of t/1"),
            "{error}"
        );
    }
}

#[test]
fn a_cell_that_a_rule_just_misses_draws_a_warning() {
    let warnings = |rule: &str, cells: &str| {
        let rules = format!("#data t(id: symbol, v: symbol). {rule}");
        let proved = try_prove(request(
            &rules,
            TableFile::new("t.csv", format!("id,v\n{cells}")),
        ));
        String::from_iter(proved.unwrap().warnings.iter().map(ToString::to_string))
    };
    assert!(warnings("p(X) :- t(X,yes).", "a,Yes.").contains("the cell 'Yes.' is not yes"));
    assert!(warnings("p(X) :- t(X,V), V = yes.", "a,ｙｅｓ\nb,yes").contains("is not yes"));
    assert!(
        warnings("p :- t(X,V), not t(7,V).", "7,a")
            .contains("the type symbol, so no cell of it is 7")
    );
    assert_eq!(warnings("p(X) :- t(X,yes).", "Yes,yes\nb,no"), "");
    assert_eq!(warnings("p(X) :- t(X,(yes;'Yes')).", "a,Yes\nb,yes"), "");
}
