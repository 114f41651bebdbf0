//! `:- name(…).` is a directive to Prolog and a denial to clingo.

use std::collections::HashSet;
use std::ops::Range;

use disputa_cert_format::internal::{PredicateId, Program, brief};

use super::note::{Note, Reading};
use super::tokens::{Token, as_far_as, statement, tokens};

const DECLARATIONS: [&str; 3] = ["table", "dynamic", "discontiguous"];

const OTHER_DIRECTIVES: [&str; 13] = [
    "consult",
    "encoding",
    "ensure_loaded",
    "export",
    "import",
    "include",
    "initialization",
    "module",
    "multifile",
    "op",
    "set_prolog_flag",
    "style_check",
    "use_module",
];

/// `:- dynamic(n/2).` declares. That is plainly meant if the program goes on to use `n`, and has no
/// constant `n` and no predicate `dynamic`.
pub fn read_as_declarations(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    let declarations = declarations_in_brackets(program);
    if declarations.is_empty() {
        return Vec::new();
    }
    let constants = constants(reading);
    let defined = program.predicates.iter().filter(|own| own.defined);
    let predicates: HashSet<&str> = defined.map(|own| program.terms.name(own.name)).collect();
    let names = declarations
        .iter()
        .filter_map(|tokens| Some(first_name(tokens)?.text));
    let unused = written_once(
        names.filter(|name| !predicates.contains(name)).collect(),
        program,
    );
    let could_deny = |tokens: &&Vec<Token>| {
        let is_unused = |token: &Token| unused.contains(token.text);
        predicates.contains(tokens[0].text)
            || first_name(tokens).is_some_and(is_unused)
            || tokens[1..].iter().any(|own| constants.contains(own.text))
    };
    let note = |tokens: &Vec<Token>| {
        let keyword = tokens[0].text;
        Note {
            span: tokens[0].at..tokens[tokens.len() - 1].span().end,
            message: format!(
                "this is read as Prolog's `{keyword}` declaration, which denies nothing, \
                 and clingo reads it as a denial with a division"
            ),
            remedy: format!(
                "to declare, leave out the brackets; to deny, write `:- #true, {keyword}(…).`"
            ),
        }
    };
    declarations.iter().filter(could_deny).map(note).collect()
}

/// The token before a declaration's first slash.
fn first_name<'a, 't>(tokens: &'a [Token<'t>]) -> Option<&'a Token<'t>> {
    let pair = tokens.windows(2).find(|pair| pair[1].text == "/")?;
    Some(&pair[0])
}

/// Those of some names that the sources and the queries do not have twice.
fn written_once<'a>(mut names: HashSet<&'a str>, program: &'a Program) -> HashSet<&'a str> {
    let mut seen = HashSet::new();
    for (_, source) in &program.texts.parts {
        for token in tokens(program, source.clone()) {
            if names.is_empty() {
                return names;
            }
            if names.contains(token.text) && !seen.insert(token.text) {
                names.remove(token.text);
            }
        }
    }
    names
}

/// The tokens of each, from its keyword on.
fn declarations_in_brackets(program: &Program) -> Vec<Vec<Token<'_>>> {
    let mut declarations = Vec::new();
    if !program.predicates.iter().any(|own| own.declared) {
        return declarations;
    }
    for (_, source) in &program.texts.parts {
        let mut before = [".", "."];
        for token in as_far_as(&DECLARATIONS, program, source.clone()) {
            if before == [".", ":-"] && DECLARATIONS.contains(&token.text) {
                let tokens: Vec<Token> = statement(program, token.at).collect();
                declarations.extend(starts_signatures(&tokens[1..]).then_some(tokens));
            }
            before = [before[1], token.text];
        }
    }
    declarations
}

/// Whether the tokens start with a bracket, a name and a slash.
fn starts_signatures(tokens: &[Token]) -> bool {
    let is_name = |text: &str| {
        text.starts_with(|first: char| first == '\'' || first.is_alphabetic())
            && !text.starts_with(char::is_uppercase)
    };
    let texts: Vec<&str> = tokens.iter().take(4).map(|token| token.text).collect();
    matches!(texts[..], ["(", "-", name, "/"] | ["(", name, "/", _] if is_name(name))
}

fn constants<'a>(reading: &Reading<'a>) -> HashSet<&'a str> {
    let program = reading.program;
    let sources = program.texts.parts.iter();
    let written = sources
        .flat_map(|(_, source)| as_far_as(&["#const"], program, source.clone()))
        .filter(|token| token.text == "#const")
        .filter_map(|token| Some(statement(program, token.at).nth(1)?.text));
    let given = reading.settings.constants.keys().map(String::as_str);
    written.chain(given).collect()
}

/// For a predicate with no rule, if it is one of Prolog's directives and is first mentioned as one.
pub fn read_as_denial(id: PredicateId, mention: Range<u32>, program: &Program) -> Option<Note> {
    let name = program.terms.name(program.predicate(id).name);
    if !DECLARATIONS.contains(&name) && !OTHER_DIRECTIVES.contains(&name) {
        return None;
    }
    let before = program.texts.get(0..mention.start).trim_end();
    let neck = before.strip_suffix(":-")?.len();
    let rules = program.rules.iter().map(|rule| rule.at);
    let mut starts = rules.chain(program.ground_rules.iter().map(|rule| rule.at));
    starts.any(|at| at as usize == neck).then(|| {
        let signature = brief(program.signature(id), 100);
        Note {
            span: mention,
            message: format!(
                "this is read as a denial of {signature}, which has no fact and no rule, \
                 and Prolog reads it as a directive"
            ),
            remedy: format!(
                "take it out, or declare a predicate with `:- dynamic name/arity.`; \
                 if a denial is meant, write `#defined {signature}.`"
            ),
        }
    })
}
