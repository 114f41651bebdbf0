//! What the reading of a question depends on, as a short source that stands for the real ones.

use std::collections::{HashMap, HashSet};

use disputa_cert_format::Source;
use disputa_cert_format::internal::{Numbers, Program, Token};

use crate::read::tokens;

pub struct Preamble {
    /// What every question needs.
    common: String,
    /// By name, each `#input`, and the text of each `#const`.
    inputs: HashMap<String, String>,
    constants: HashMap<String, String>,
}

fn names(text: &str) -> impl Iterator<Item = String> {
    tokens(text)
        .filter(Token::is_name)
        .filter_map(|name| Some(name.content().ok()?.into()))
}

impl Preamble {
    pub fn new(whole: &Program, sources: usize) -> Preamble {
        let mut inputs: HashMap<String, String> = HashMap::new();
        for id in whole
            .predicate_ids()
            .filter(|&id| whole.predicate(id).is_input)
        {
            let lines = inputs
                .entry(whole.terms.name(whole.predicate(id).name).into())
                .or_default();
            *lines += &format!("#input {}.\n", whole.signature(id));
        }
        let mut constants = HashMap::new();
        let texts = whole.texts.parts[..sources]
            .iter()
            .map(|(_, span)| whole.texts.get(span.clone()));
        for text in texts.filter(|text| text.contains("#const")) {
            let mut rest = tokens(text);
            while let Some(start) = rest.find(|token| token.text == "#const") {
                let end = rest
                    .find(|token| token.text == ".")
                    .map_or(start.at, |stop| stop.span().end);
                let definition = &text[start.at as usize..end as usize];
                constants.extend(
                    names(definition)
                        .next()
                        .map(|name| (name, format!("{definition}\n"))),
                );
            }
        }
        let has_decimals = whole.numbers != Numbers::Integers;
        Preamble {
            common: String::from(if has_decimals {
                "'#numbers'(0.5).\n"
            } else {
                ""
            }),
            inputs,
            constants,
        }
    }

    /// It has the inputs and the constants that some texts name, and those that these name in turn.
    pub fn source<'a>(&self, texts: impl Iterator<Item = &'a String>) -> Source {
        let mut source = self.common.clone();
        let mut pending: Vec<String> = texts.flat_map(|text| names(text)).collect();
        let mut seen = HashSet::new();
        while let Some(name) = pending.pop() {
            let lines = [&self.inputs, &self.constants].map(|all| all.get(&name));
            if lines != [None; 2] && seen.insert(name) {
                source.extend(lines.into_iter().flatten().map(String::as_str));
                pending.extend(
                    lines[1]
                        .into_iter()
                        .flat_map(|definition| names(definition)),
                );
            }
        }
        Source::new("the policy", source)
    }
}
