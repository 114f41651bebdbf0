//! Remedies for habits from other languages, which fit better than the parser's own.

use disputa::internal::{has_date, is_table};
use disputa_cert_format::internal::{Place, Problem};

const NEGATION: &str = "write `not p` where p cannot be shown, and `-p` where it is denied";

pub fn for_habit(problem: &Problem, place: &Place) -> Option<&'static str> {
    let line = place.line_text.trim_start();
    let here: String = place.line_text.chars().skip(place.column - 1).collect();
    let starts_literal = |sign: char| {
        here.strip_prefix(sign)
            .is_some_and(|rest| rest.starts_with(char::is_lowercase))
    };
    if is_table(place.source.as_ref()) {
        return Some(
            "this is read as a program, since no source declares a table: write `#data name(column: type, …).` in one",
        );
    }
    if let Some(remedy) = for_framework(problem, place) {
        return Some(remedy);
    }
    let habits = match problem {
        Problem::Invalid(message, _) => vec![
            (
                starts_literal('~') && message.ends_with("is not a literal"),
                NEGATION,
            ),
            (
                message.starts_with("a query cannot compute") && has_date(&here),
                "a date is read as arithmetic, so write it as date(Year,Month,Day) or in \"quotes\", here and in the program",
            ),
        ],
        Problem::Unsafe(_) => vec![(
            !line.contains(":-") && line.trim_end().ends_with('.') && place.line_text == line,
            "a capital starts a variable, so write a name in lower case or in 'quotes'; \
             for a variable, bind it with a positive literal in the body, or pass --herbrand",
        )],
        Problem::Expected(..) | Problem::Unsupported(..) => vec![
            (
                (line.starts_with("//") || line.starts_with("# ")) && here == line,
                "start a comment with %",
            ),
            (
                line.contains(" <- ") && !line.contains(":-"),
                "write `:-` between the head and the body",
            ),
            (starts_literal('!') || starts_literal('~'), NEGATION),
            (
                here.starts_with(['“', '”', '‘', '’']),
                "use straight quotes",
            ),
            (
                here.starts_with('>') && line.contains("=>"),
                "write `>=` to compare, and `head :- body.` for a rule",
            ),
            (
                place.source == "-q" && here.starts_with(','),
                "a query is one literal: give each its own -q, or write a rule",
            ),
        ],
        _ => Vec::new(),
    };
    habits
        .into_iter()
        .find_map(|(fits, remedy)| fits.then_some(remedy))
}

/// A framework whose file does not have its extension, and that is no program either.
fn for_framework(problem: &Problem, place: &Place) -> Option<&'static str> {
    let source = place.source.to_lowercase();
    let is_program = [".lp", ".pl", ".theory", "-q", "-c", "--fact"]
        .iter()
        .any(|end| source.ends_with(end));
    let is_syntax = matches!(
        problem,
        Problem::Expected(..)
            | Problem::Unsupported(..)
            | Problem::Unsafe(_)
            | Problem::Ambiguous(..)
    );
    let line = place.line_text.trim();
    let is_words = line.chars().all(|character| {
        character.is_alphanumeric() || character.is_whitespace() || character == '_'
    });
    if is_program || !is_syntax || line.contains(":-") {
        None
    } else if line.starts_with("arg(") || line.starts_with("att(") {
        Some("this is read as a program: if it is an apx framework, pass --format apx")
    } else if line == "#" || is_words {
        Some(
            "this is read as a program, where each rule ends with a full stop: if it is a tgf framework, pass --format tgf",
        )
    } else {
        None
    }
}
