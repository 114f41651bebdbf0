//! Lists of so many models that the search is split into parts.

use crate::support::{request, try_prove};

/// How many models are listed, and whether the checker agrees that they are all.
fn listed(text: &str, mode: &str, limit: Option<usize>) -> (usize, bool) {
    let mut request = request(text, mode, &[]);
    request.max_models = limit;
    let json = try_prove(request).unwrap().report.json().to_string();
    let json: serde_json::Value = json.parse().unwrap();
    (
        json["models"].as_array().unwrap().len(),
        json["exhaustive"] == true,
    )
}

#[test]
fn each_model_is_listed_once_and_there_is_no_other() {
    let pairs =
        |count| format!("a(X) :- X = 1..{count}, not b(X). b(X) :- X = 1..{count}, not a(X).");
    let reached =
        "n(1..4). { e(X,Y) } :- n(X), n(Y), X != Y. r(1). r(Y) :- r(X), e(X,Y). :- n(X), not r(X).";
    for (text, mode, count) in [
        (pairs(12).as_str(), "stable", 4_096),
        (&pairs(7), "complete", 2_187),
        (&pairs(11), "preferred", 2_048),
        // The digraphs in which the first of four nodes reaches all: 304 × 2³.
        (reached, "stable", 2_432),
        (
            "{ p(1..13) }. half :- #count { X : p(X) } >= 7. :- not half.",
            "stable",
            4_096,
        ),
        ("7 { p(1..14) }. #minimize { 1,X : p(X) }.", "stable", 3_432),
    ] {
        assert_eq!(listed(text, mode, None), (count, true), "{text}");
    }
    assert_eq!(listed(&pairs(11), "stable", Some(2_000)), (2_000, false));
    assert_eq!(listed(&pairs(11), "stable", Some(2_048)), (2_048, true));
}
