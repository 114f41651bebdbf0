//! What `disputa explain` can be asked: several queries, and sources as well as a certificate.

use serde_json::Value;

use crate::support::Shell;

const RULES: &str = "#const k = 1. n(1..30). big :- k > 5. a :- not b. b :- not a. c :- a. c :- b.";
const FORMATS: [&str; 5] = ["text", "json", "dot", "svg", "html"];

fn titles(shell: &Shell, arguments: &str) -> Vec<String> {
    let json = shell.json(&format!("disputa explain {arguments} --format json"));
    let title = |section: &Value| section["title"].as_str().unwrap().to_owned();
    json["sections"]
        .as_array()
        .unwrap()
        .iter()
        .map(title)
        .collect()
}

#[test]
fn several_queries_are_explained_in_order_and_once() {
    let shell = Shell::new(&[("a.lp", RULES)]);
    shell.expect(
        "disputa prove a.lp -o whole && disputa prove a.lp -q c -o one",
        0,
        &[],
    );
    assert_eq!(
        titles(&shell, "whole -q 'm(X)' -q c -q 'not big' -q c -q 'm( X )'"),
        [
            "Every instance of m(X) is false",
            "c is undefined",
            "not big is true"
        ]
    );
    assert_eq!(
        titles(&shell, "whole -q 'n(X)' -q big")[24..],
        ["n(25) is true", "big is false"]
    );
    for format in FORMATS {
        for view in ["dialogue", "attack-tree", "literals", "graph"] {
            let line = format!("disputa explain whole -q c -q big --view {view} --format {format}");
            // A graph in DOT has no headings.
            let words = match (view, format) {
                ("graph", "dot") => [r#""c\l""#, r#""big\l""#],
                _ => ["c is undefined", "big is false"],
            };
            shell.expect(&line, 0, &words);
        }
    }
    shell.expect(
        "disputa explain one -q big -q c",
        2,
        &["does not decide big"],
    );
    shell.expect(
        "disputa explain one -q c -q big",
        2,
        &["does not decide big"],
    );
}

#[test]
fn several_queries_are_explained_where_there_are_several_models() {
    let shell = Shell::new(&[("a.lp", RULES)]);
    shell.expect(
        "disputa prove a.lp -s stable -o list && disputa prove a.lp -s stable -q a -q b -q c -o three",
        0,
        &[],
    );
    assert_eq!(
        titles(&shell, "three -q c -q a"),
        [
            "c: yes, it holds in every stable model",
            "a: no, it fails in some stable model"
        ]
    );
    assert_eq!(
        titles(&shell, "list --model 2 -q c -q big"),
        ["Model 2 of 2", "c is true", "big is false"]
    );
    shell.expect(
        "disputa explain three -q a -q big",
        2,
        &["does not decide big"],
    );
    shell.expect(
        "disputa explain three -q a -q b --view graph",
        0,
        &["that of the first query"],
    );
}

#[test]
fn sources_are_explained_as_their_certificate_is() {
    let shell = Shell::new(&[
        ("a.lp", RULES),
        ("b.lp", "d :- not big."),
        ("unsafe.lp", "p(X) :- not q(X). q(1). r(2)."),
        ("framework", "arg(a). arg(b). att(a,b)."),
    ]);
    for (proving, queries) in [
        ("a.lp", ""),
        ("a.lp b.lp -c k=9", "-q d -q big"),
        ("unsafe.lp --herbrand", "-q 'p(X)'"),
        ("a.lp -s preferred --credulous", "-q a -q c"),
        ("a.lp -s stable -n 1", ""),
        ("a.lp -s o-semantics", "-q c"),
        ("framework --format apx -s stable", "-q b"),
    ] {
        shell.expect(&format!("disputa prove {proving} {queries} -o c"), 0, &[]);
        let explained = |input: &str, format: &str| {
            let line = format!("disputa explain {input} {queries} --format {format}");
            shell.expect(&line, 0, &[]).out
        };
        for format in ["text", "json", "dot", "svg"] {
            assert_eq!(explained(proving, format), explained("c", format));
        }
        // The page's commands write the certificate that it names, and check it.
        let page = explained(proving, "html");
        for command in page.split(r#"<code class="command">"#).skip(1) {
            let command = command.split('<').next().unwrap().replace("&#39;", "'");
            shell.expect(&command, 0, &[]);
        }
        let hash = shell
            .expect("sha256sum <certificate.cert && rm certificate.cert", 0, &[])
            .out;
        assert!(page.contains(&hash[..64]));
    }
    assert_eq!(
        titles(&shell, "a.lp -s stable --model 2 -q c"),
        ["Model 2 of 2", "c is true"]
    );
    shell.expect(
        "echo 'p :- typo.' | disputa explain - -q p",
        0,
        &["p is false", "warning"],
    );
    assert_eq!(
        shell
            .expect(
                "echo 'p :- typo.' | disputa explain - --strict",
                2,
                &["typo"]
            )
            .out,
        ""
    );
    shell.expect("disputa explain a.lp --max-atoms 3", 3, &["--max-atoms"]);
    shell.expect("disputa explain a.lp b.lp -o b.lp", 2, &["overwritten"]);
    shell.expect(
        "disputa explain a.lp --format svg --format dot",
        2,
        &["only one"],
    );
}

#[test]
fn a_certificate_is_never_taken_for_a_source() {
    let shell = Shell::new(&[("a.lp", RULES), ("text.cert", "p."), ("empty.lp", "")]);
    shell.expect("disputa prove a.lp -o c && cp c c.lp", 0, &[]);
    shell.expect("disputa explain c.lp", 0, &["a.lp"]);
    shell.expect("disputa explain empty.lp -q p", 0, &["p is false"]);
    for damaged in [
        "disputa explain text.cert",
        "head -c 9 c | disputa explain -",
        "(printf %%; tail -c +2 c) | disputa explain -",
        "true | disputa explain -",
    ] {
        shell.expect(damaged, 1, &["rejected"]);
    }
    shell.expect("disputa explain c a.lp", 2, &["--program"]);
    for flag in ["-s stable", "-c k=2", "--herbrand", "-n 1", "--format lp"] {
        shell.expect(
            &format!("disputa explain c {flag}"),
            2,
            &["its own options"],
        );
    }
}
