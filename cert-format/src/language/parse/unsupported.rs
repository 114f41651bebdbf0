//! Constructs of clingo and Prolog that lie outside the language, by a token that gives them away.

use crate::language::input_error::Problem;

pub fn unsupported(token: &str) -> Option<Problem> {
    let (construct, remedy) = match token {
        "{" => (
            "choice rules and aggregates",
            "choose with `a :- not b. b :- not a.`, and count with rules",
        ),
        "#count" | "#sum" | "#min" | "#max" => (
            "aggregates",
            "count or add with a rule that recurses over an order",
        ),
        ":~" | "#minimize" | "#maximize" | "#minimise" | "#maximise" => {
            ("optimisation statements", "bound the cost with a denial")
        }
        "|" | ";" => (
            "disjunctive heads",
            "write `a :- not b. b :- not a.` where that is what you mean",
        ),
        ":" => (
            "conditional literals and module names",
            "put the condition in a rule of its own",
        ),
        "[" => ("lists", "use a tuple such as (a,b), or nested terms"),
        "#include" => ("#include directives", "name every file on the command line"),
        "#program" | "#script" | "#external" | "#theory" | "@" => {
            ("#program, #script, #external and #theory", "take it out")
        }
        "#inf" | "#sup" | "#heuristic" | "#project" | "#edge" => {
            ("#inf, #sup, #heuristic, #project and #edge", "take it out")
        }
        "&" | "^" | "?" | "~" => (
            "bitwise operators and theory atoms",
            "the operators are + - * / \\ ** and |X|",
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
