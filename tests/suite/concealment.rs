//! Text that a reader cannot see. The prover warns of it, the checker notes it, and it keeps its
//! meaning.

use disputa::Verdict;

use crate::support::{Shell, check, explain, prove, request, strings};

/// A source, a query that is true only because of what is concealed, and the character.
const CONCEALED: [(&str, &str, char); 9] = [
    ("% nobody is let in\u{2028}ok.\n", "ok", '\u{2028}'),
    ("% nobody is let in\u{2029}ok.\n", "ok", '\u{2029}'),
    ("% nobody is let in\u{85}ok.\n", "ok", '\u{85}'),
    ("% nobody is let in\rok.\n", "ok", '\r'),
    ("ban\u{34f}ned. ok :- not banned.", "ok", '\u{34f}'),
    ("banned\u{fe0f}. ok :- not banned.", "ok", '\u{fe0f}'),
    ("banned\u{3164}. ok :- not banned.", "ok", '\u{3164}'),
    (
        "banned(\"bo\u{200b}b\"). ok :- not banned(\"bob\").",
        "ok",
        '\u{200b}',
    ),
    ("banned.", "not ban\u{34f}ned", '\u{34f}'),
];

#[test]
fn the_prover_warns_and_the_checker_notes_and_no_output_has_the_character() {
    for (text, query, character) in CONCEALED {
        let code = format!("U+{:04X}", u32::from(character));
        let proved = prove(text, "", &[query]);
        assert_eq!(proved.certificate.statement.verdicts, [Verdict::True]);
        let mut warnings = proved.warnings.iter().map(ToString::to_string);
        assert!(warnings.any(|warning| warning.contains(&code)), "{text:?}");

        let shell = Shell::new(&[("a.lp", text), ("query", query)]);
        shell.expect(
            "disputa prove a.lp -q \"$(cat query)\" --strict -o c",
            2,
            &[&code],
        );
        assert_eq!(shell.files(), ["a.lp", "query"]);
        let mut outputs = vec![explain(&proved.certificate, |_| ())];
        for line in [
            "disputa prove a.lp -q \"$(cat query)\" -o c",
            "disputa-check c --print-program",
            "disputa-check c --quiet",
            "disputa-check c --json --print-program",
        ] {
            let ran = shell.expect(line, 0, &[&code]);
            outputs.extend([ran.out, ran.err]);
        }
        assert!(!outputs.concat().contains(character), "{outputs:?}");
        assert_eq!(
            strings(&shell.json("disputa-check c --json")["notes"]).len(),
            1
        );
    }
}

#[test]
fn ordinary_text_draws_no_note() {
    for text in [
        "% one\r\nok.\r\n",
        "% one\rok.\r",
        "% one\u{2028}% two\nok.",
        "ok. likes(\"❤\u{fe0f}\", \"👩\u{200d}⚕\u{fe0f}\", \"می\u{200c}روم\"). café. 名前.",
        "\u{feff}ok.",
    ] {
        let proved = prove(text, "", &["ok"]);
        assert!(proved.warnings.is_empty(), "{text:?}");
        assert_eq!(
            check(&proved.certificate).unwrap().notes(),
            [""; 0],
            "{text:?}"
        );
    }
}

#[test]
fn the_notes_are_counted_past_twenty() {
    let text: String = (0..25)
        .map(|number| format!("p\u{34f}{number}.\n"))
        .collect();
    let notes = check(&prove(&text, "", &[]).certificate).unwrap().notes();
    assert_eq!((notes.len(), notes[20].as_str()), (21, "and 5 more"));
    assert!(notes[19].starts_with("a.lp:20: "));
}

#[test]
fn the_json_says_when_show_hides_literals() {
    let shell = Shell::new(&[("a.lp", "p. q(1). #show q/1."), ("b.lp", "p. q(1).")]);
    let shown = |flags| {
        shell.json(&format!(
            "disputa prove {flags} -o c >/dev/null && disputa-check c --json"
        ))["shown"]
            .clone()
    };
    for flags in ["a.lp", "a.lp -s stable"] {
        assert_eq!(strings(&shown(flags)), ["q/1"]);
    }
    for flags in ["a.lp -q p", "b.lp"] {
        assert!(shown(flags).is_null());
    }
}

#[test]
fn a_constant_or_a_query_is_printed_as_it_was_read_wherever_its_comment_ends() {
    for end in ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'] {
        let mut request = request("ok :- 50 < limit. q(2,1).", "", &["ok", "q(X,1)"]);
        request
            .options
            .constants
            .insert("limit".into(), format!("1 % 7{end}+100"));
        let mut certificate = disputa::prove(request).unwrap().certificate;
        certificate.statement.queries[1] = format!("q(X %{end},1\n)");
        let report = check(&certificate).unwrap();
        let json: serde_json::Value = serde_json::from_str(&report.json().to_string()).unwrap();
        assert_eq!(json["constants"]["limit"], "1 +100");
        assert_eq!(json["queries"][1], "q(X ,1\n)");
        assert!(report.heading().to_string().contains("limit = 1 +100\n"));
    }
}
