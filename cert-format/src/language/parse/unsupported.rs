//! Constructs of clingo and Prolog that lie outside the language, by a token that gives them away.

use crate::language::input_error::Problem;

pub fn unsupported(token: &str) -> Option<Problem> {
    let (construct, remedy) = match token {
        "[" => ("lists", "use a tuple such as (a,b), or nested terms"),
        "#script" => (
            "#script blocks",
            "a certificate cannot rest on code that is run: compute the facts beforehand",
        ),
        "#theory" | "&" => (
            "#theory and theory atoms",
            "write the constraint with comparisons and aggregates",
        ),
        "#edge" => (
            "#edge directives",
            "derive the paths with rules, and deny a path from a node to itself",
        ),
        "!" | "->" | "-->" | "=.." => (
            "cuts, if-then-else, grammar rules and =..",
            "write one rule for each case, with `not`",
        ),
        "=:=" | "=\\=" | "\\==" | "//" | "mod" | "rem" => (
            "Prolog's =:=, =\\=, \\==, //, mod and rem",
            "write =, !=, / or \\",
        ),
        _ => return None,
    };
    Some(Problem::Unsupported(construct, remedy))
}
