//! What to call the things that an aggregate counts.

use disputa_cert_format::internal::{Condition, Escaped, PredicateId, Program, Rule, brief};

use crate::explain::spelling::first_rule;

/// Names that end so are verbs or relations, and take no plural.
const NO_NOUN: [&str; 12] = [
    "s", "ed", "ing", "by", " to", " of", " in", " on", " at", " for", " with", "ble",
];

pub struct Noun(String);

impl Noun {
    /// The name of the counted variable if that is a word, or else of a premise that it stands in.
    pub fn of(tuples: PredicateId, program: &Program) -> Noun {
        let own = first_rule(tuples, program).and_then(|rule| noun_in(rule, program));
        let is_alone = program
            .rules
            .iter()
            .filter(|rule| rule.head.predicate == tuples)
            .count()
            == 1;
        Noun(own.filter(|_| is_alone).unwrap_or("item".into()))
    }

    pub fn for_count(&self, count: usize) -> String {
        let word = &self.0;
        match word.strip_suffix('y') {
            _ if count == 1 => word.clone(),
            Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
            _ if word.ends_with(['s', 'x', 'z'])
                || word.ends_with("ch")
                || word.ends_with("sh") =>
            {
                format!("{word}es")
            }
            _ => format!("{word}s"),
        }
    }
}

fn noun_in(rule: &Rule, program: &Program) -> Option<String> {
    let counted = rule.head.arguments[rule.head.given..].last()?.variable()?;
    let premises = rule.body.iter().filter_map(|condition| match condition {
        Condition::Holds(atom) if condition.variables().contains(&counted) => Some(atom),
        _ => None,
    });
    let mut premises: Vec<_> = premises.collect();
    premises.sort_by_key(|atom| atom.arguments.len());
    let predicates = premises
        .iter()
        .map(|atom| program.predicate(atom.predicate).name);
    let names = rule.variables[counted.index()]
        .into_iter()
        .chain(predicates);
    let mut words = names.map(|name| program.terms.name(name).to_lowercase().replace('_', " "));
    let is_noun = |word: &String| {
        word.chars().count() > 2
            && word
                .chars()
                .all(|letter| letter.is_alphabetic() || letter == ' ')
            && (word.ends_with("ss") || !NO_NOUN.iter().any(|end| word.ends_with(end)))
    };
    words.find(is_noun).map(|word| brief(Escaped(&word), 60))
}
