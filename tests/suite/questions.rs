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
