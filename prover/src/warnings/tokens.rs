//! The tokens of a text that has been read, and so has no fault.

use std::borrow::Cow;
use std::ops::Range;

use disputa_cert_format::internal::{Lexer, Program, narrow};

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub at: u32,
}

impl<'a> Token<'a> {
    pub fn span(self) -> Range<u32> {
        self.at..self.at + narrow(self.text.len())
    }

    /// The name or string that it spells, with no quotes and no escapes.
    pub fn content(self) -> Cow<'a, str> {
        let mut lexer = Lexer {
            end: self.span().end,
            rest: self.text,
        };
        let content = lexer.token().ok().and_then(|token| token.content().ok());
        content.unwrap_or(self.text.into())
    }
}

pub fn tokens(program: &Program, span: Range<u32>) -> impl Iterator<Item = Token<'_>> {
    let mut lexer = Lexer {
        end: span.end,
        rest: program.texts.get(span),
    };
    std::iter::from_fn(move || {
        let span = lexer.token().ok()?.span();
        (!span.is_empty()).then(|| Token {
            at: span.start,
            text: program.texts.get(span),
        })
    })
}

/// From a token up to the full stop of its statement.
pub fn statement(program: &Program, at: u32) -> impl Iterator<Item = Token<'_>> {
    tokens(program, at..program.texts.length()).take_while(|token| token.text != ".")
}

/// The tokens of a source as far as the last place where one of some words stands, since a search
/// for a word is far quicker than to read tokens.
pub fn as_far_as<'a>(
    words: &[&str],
    program: &'a Program,
    source: Range<u32>,
) -> impl Iterator<Item = Token<'a>> + use<'a> {
    let text = program.texts.get(source.clone());
    let present = words.iter().filter(|word| text.contains(**word));
    let last = present.filter_map(|word| text.rfind(word)).max();
    let end = last.map_or(source.start, |last| source.start + narrow(last) + 1);
    tokens(program, source).take_while(move |token| token.at < end)
}
