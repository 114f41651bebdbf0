//! The command of the proved checker. `.ci/proof` builds it, and holds it to `disputa-check`.

use disputa::Verdict;

use crate::support::{Shell, leave_out, prove, root};

#[test]
fn the_proved_checker_says_valid_only_for_what_it_has_checked() {
    if !root().join("target/proof/front").exists() {
        return leave_out("the proved checker", "what checker/proof/build makes");
    }
    let shell = Shell::new(&[("text.cert", "p.")]);
    let mut certificate = prove("p :- not q.", "well-founded", &["p"]).certificate;
    shell.write("valid.cert", certificate.to_bytes());
    certificate.statement.verdicts = vec![Verdict::False];
    shell.write("forged.cert", certificate.to_bytes());
    let beyond = prove("p :- not q.", "o-semantics", &["p"]).certificate;
    shell.write("beyond.cert", beyond.to_bytes());

    let expect = |files: &str, status, words: &[&str]| {
        let line = format!("\"$ROOT/checker/proof/check\" {files}");
        shell.expect(&line, status, words).out
    };
    let theirs = shell.expect("disputa-check --json valid.cert", 0, &[]).out;
    assert_eq!(expect("valid.cert", 0, &[r#""p":"true""#]), theirs);
    expect("forged.cert", 1, &[r#""valid":false"#, "V3"]);
    expect("text.cert", 1, &[r#""valid":false"#]);
    expect("beyond.cert", 3, &[r#""valid":false"#, "does not cover"]);
    expect("missing.cert", 2, &["cannot be read"]);
    expect("valid.cert beyond.cert", 3, &[]);
    expect(".", 1, &[]);
    expect("", 2, &["usage"]);
    expect("--expect p=true valid.cert", 2, &["usage"]);
}
