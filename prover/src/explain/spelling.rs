//! Literals and ground rules as a reader knows them: what is hidden is spelt as the source has it.

use disputa_cert_format::internal::{
    BodyLiteral, Comparison, Condition, Escaped, Lexer, LiteralId, Operand, PredicateId, Program,
    Role, Rule, TermId, brief, joined,
};

/// How many bytes of one literal or rule are shown.
pub const WIDTH: usize = 2000;

pub fn role(literal: LiteralId, program: &Program) -> Option<Role> {
    program
        .predicate(program.literals.predicate(literal))
        .role()
}

pub fn term(term: TermId, program: &Program) -> String {
    brief(program.term(term), WIDTH)
}

pub fn literal(literal: LiteralId, program: &Program) -> String {
    match role(literal, program) {
        None => brief(program.literal(literal), WIDTH),
        Some(_) => whole_literal(literal, program),
    }
}

/// A literal of the sources is not cut short.
pub fn whole_literal(literal: LiteralId, program: &Program) -> String {
    let predicate = program.literals.predicate(literal);
    if program.predicate(predicate).hidden.is_none() {
        return program.literal(literal).to_string();
    }
    let arguments = program.literals.arguments(literal).iter();
    atom(
        predicate,
        &Vec::from_iter(arguments.map(|&own| term(own, program))),
        program,
    )
}

pub fn ground_rule(head: LiteralId, body: &[BodyLiteral], program: &Program) -> String {
    let part = |part: &BodyLiteral| {
        format!(
            "{}{}",
            if part.negated { "not " } else { "" },
            whole_literal(part.literal, program)
        )
    };
    let neck = if body.is_empty() { "" } else { " :- " };
    format!(
        "{}{neck}{}.",
        whole_literal(head, program),
        joined(body.iter().map(part), ", ")
    )
}

/// A predicate with arguments that are spelt already.
pub fn atom(id: PredicateId, arguments: &[String], program: &Program) -> String {
    let last = || &arguments[arguments.len() - 1];
    let text = match program.predicate(id).role() {
        None => return brief(program.atom(id, arguments.iter()), WIDTH),
        Some(Role::Tuple(_)) => tuple(id, arguments, program),
        Some(Role::Bound(aggregate, comparison)) => {
            format!(
                "{} {} {}",
                set(aggregate.tuples, arguments, program),
                comparison.sign(),
                last()
            )
        }
        Some(Role::Value { aggregate, .. }) => {
            format!("{} = {}", set(aggregate.tuples, arguments, program), last())
        }
        Some(Role::Differs) => match differing(id, program) {
            Some(tuples) => format!(
                "{} {} {}",
                set(tuples, arguments, program),
                Comparison::Unequal.sign(),
                last()
            ),
            None => written(id, arguments, program),
        },
        Some(Role::Every { needed, .. }) => written(
            needed,
            &arguments[..program.predicate(needed).given()],
            program,
        ),
        Some(Role::Holds) => written(id, arguments, program),
        Some(role) => {
            let whole = written(id, arguments, program);
            let (literal, condition) = whole.split_once(" : ").unwrap_or((&whole, &whole));
            String::from(if role == Role::Met {
                literal
            } else {
                condition
            })
        }
    };
    brief(text, WIDTH)
}

pub fn first_rule(id: PredicateId, program: &Program) -> Option<&Rule> {
    program.rules.iter().find(|rule| rule.head.predicate == id)
}

/// The tuples whose aggregate a `#differs` is about.
pub fn differing(id: PredicateId, program: &Program) -> Option<PredicateId> {
    match &first_rule(id, program)?.body[..] {
        [Condition::Holds(bound)] => match program.predicate(bound.predicate).role()? {
            Role::Bound(aggregate, _) => Some(aggregate.tuples),
            _ => None,
        },
        _ => None,
    }
}

/// The tokens that a hidden predicate stands for, with the values of its first arguments in place of
/// their variables.
fn tokens(id: PredicateId, arguments: &[String], program: &Program) -> Vec<String> {
    let rule = first_rule(id, program);
    let name = |operand: &Operand| {
        Some(
            program
                .terms
                .name(rule?.variables[operand.variable()?.index()]?),
        )
    };
    let names: Vec<_> = rule
        .iter()
        .flat_map(|rule| &rule.head.arguments)
        .map(name)
        .collect();
    let span = program
        .predicate(id)
        .hidden
        .as_ref()
        .map_or(0..0, |hidden| hidden.span.clone());
    let mut lexer = Lexer {
        end: span.end,
        rest: program.texts.get(span),
    };
    let mut tokens = Vec::new();
    while let Some(token) = lexer
        .token()
        .ok()
        .filter(|token| !token.text.is_empty() && tokens.len() < WIDTH)
    {
        let value = names
            .iter()
            .zip(arguments)
            .find(|(name, _)| **name == Some(token.text));
        tokens.push(value.map_or_else(
            || Escaped(token.text).to_string(),
            |(_, value)| value.clone(),
        ));
    }
    tokens
}

/// Tokens with the usual spaces between them.
fn spaced(tokens: &[String]) -> String {
    let mut text = String::new();
    let mut depth = 0;
    for token in tokens {
        depth += i32::from(token == "(") - i32::from(token == ")");
        let (before, after) = match token.as_str() {
            ":" | ";" | "{" | "=" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" if depth == 0 => {
                (true, true)
            }
            "}" => (true, true),
            "not" | "," if depth == 0 => (false, true),
            _ => (false, false),
        };
        text.extend((before && !text.is_empty() && !text.ends_with(' ')).then_some(' '));
        text.push_str(token);
        text.extend(after.then_some(' '));
    }
    text.trim_end().into()
}

fn written(id: PredicateId, arguments: &[String], program: &Program) -> String {
    spaced(&tokens(id, arguments, program))
}

/// An aggregate without its bounds. A disjunction is given braces.
fn set(tuples: PredicateId, arguments: &[String], program: &Program) -> String {
    let tokens = tokens(
        tuples,
        &arguments[..program.predicate(tuples).given()],
        program,
    );
    let Some(open) = tokens.iter().position(|token| token == "{") else {
        return format!("{{ {} }}", spaced(&tokens));
    };
    let has_function = open > 0
        && matches!(
            &tokens[open - 1][..],
            "#count" | "#sum" | "#sum+" | "#min" | "#max"
        );
    let end = tokens
        .iter()
        .position(|token| token == "}")
        .map_or(tokens.len(), |close| close + 1);
    spaced(&tokens[open - usize::from(has_function)..end])
}

/// A tuple by its terms, or by its literal where the elements are literals.
pub fn tuple(id: PredicateId, arguments: &[String], program: &Program) -> String {
    let given = program.predicate(id).given();
    let mut rules = program
        .rules
        .iter()
        .filter(|rule| rule.head.predicate == id);
    let tags = |rule: &&Rule| {
        let tag = rule.head.arguments.last().and_then(|tag| tag.term());
        tag.is_some_and(|tag| Some(&term(tag, program)) == arguments.last())
    };
    let own = &arguments[given..];
    let Some(rule) = rules.clone().find(tags).or_else(|| rules.next()) else {
        return own.join(",");
    };
    let counts_literals = !tokens(id, &[], program)
        .iter()
        .any(|token| matches!(&token[..], "#count" | "#sum" | "#sum+" | "#min" | "#max"));
    let terms = rule.head.arguments[given..].iter().zip(own);
    if counts_literals {
        let start = rule.spans.iter().map(|span| span.start).min();
        let is_subject =
            |(_, span): &(&Condition, &std::ops::Range<u32>)| Some(span.start) == start;
        match rule.body.iter().zip(&rule.spans).find(is_subject) {
            Some((Condition::Holds(subject), _)) if subject.arguments.len() <= own.len() => {
                return atom(subject.predicate, &own[..subject.arguments.len()], program);
            }
            Some((Condition::Not(subject, shapes), _)) if shapes.len() <= own.len() => {
                return format!("not {}", atom(*subject, &own[..shapes.len()], program));
            }
            _ => {}
        }
    }
    // Tuples of several lengths are filled up, and end with their length.
    let is_padded = written_width(id, program) < own.len();
    let length = own
        .last()
        .and_then(|tag| tag.parse().ok())
        .filter(|_| is_padded);
    joined(
        terms
            .take(length.unwrap_or(own.len()))
            .map(|(_, text)| text),
        ",",
    )
    .to_string()
}

/// How many terms the longest tuple of an aggregate has in the source.
fn written_width(id: PredicateId, program: &Program) -> usize {
    let tokens = tokens(id, &[], program);
    let (mut depth, mut is_in_tuple, mut width, mut widest) = (0, false, 0, 0);
    for token in &tokens {
        depth += i32::from(token == "(") - i32::from(token == ")");
        match token.as_str() {
            "{" | ";" if depth == 0 => (is_in_tuple, width) = (true, 0),
            ":" | "}" => is_in_tuple = false,
            "," if is_in_tuple && depth == 0 => width += 1,
            _ if is_in_tuple => widest = widest.max(width + 1),
            _ => {}
        }
    }
    widest
}
