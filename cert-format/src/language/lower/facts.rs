//! A short cut. Most of a large source is facts like `edge(a,12).`, which need no tree.

use super::builder::Builder;
use crate::language::characters::{NOT_TEXT, ascii_word, is_ascii_name};
use crate::language::ids::TermId;
use crate::language::parse::lexer::Lexer;
use crate::language::program::Kind;

impl<'a> Builder<'a> {
    /// Adds a fact whose arguments are plain symbols, natural numbers and strings with no escape, and
    /// returns the text after it. Anything else is left to the parser. `arguments` is only room to work in.
    pub(super) fn simple_fact(
        &mut self,
        lexer: &Lexer<'a>,
        arguments: &mut Vec<TermId>,
    ) -> Option<&'a str> {
        let (name, mut rest) = ascii_word(lexer.rest)?;
        if !is_ascii_name(name) || self.herbrand {
            return None;
        }
        arguments.clear();
        while let Some(after) = rest.strip_prefix(if arguments.is_empty() { '(' } else { ',' }) {
            let (argument, after) = self.simple_term(after.trim_ascii_start())?;
            arguments.push(argument);
            rest = after;
        }
        let rest = rest.strip_prefix(").")?;
        if arguments.is_empty() || rest.starts_with('.') {
            return None;
        }
        let program = &mut self.program;
        let name = program.terms.intern_name(name);
        let predicate = program.intern_predicate(name, arguments.len(), Kind::Positive, lexer.at());
        let fact = program.literals.intern(predicate, arguments);
        program.add(fact, [], lexer.at());
        Some(rest)
    }

    fn simple_term(&mut self, text: &'a str) -> Option<(TermId, &'a str)> {
        let terms = &mut self.program.terms;
        if let Some(text) = text.strip_prefix('"') {
            let (content, rest) = text.split_at(text.find(['"', '\\', '\n', NOT_TEXT])?);
            return rest
                .strip_prefix('"')
                .map(|rest| (terms.string(content), rest));
        }
        let (word, rest) = ascii_word(text)?;
        if !is_ascii_name(word) {
            return Some((terms.integer(word.parse().ok()?), rest));
        }
        let is_constant =
            !self.constants.is_empty() && self.constants.contains_key(&terms.intern_name(word));
        (!is_constant).then(|| (terms.symbol(word), rest))
    }
}
