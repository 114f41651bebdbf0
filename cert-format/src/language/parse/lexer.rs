//! The tokens of a program.

use std::borrow::Cow;
use std::ops::Range;

use crate::language::characters::{NOT_TEXT, continues_name, is_hidden, starts_name};
use crate::language::ids::narrow;
use crate::language::input_error::{Fault, Problem};
use crate::language::text::decode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Quoted,
    Variable,
    /// It starts with a digit.
    Number,
    String,
    /// Punctuation, an operator, or `#` and a word.
    Sign,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub at: u32,
}

/// The signs of more than one character, the longest first. Some are here only to be refused by
/// name.
const SIGNS: [&str; 20] = [
    "=:=", "=\\=", "\\==", "=..", "-->", ":-", ":~", "?-", "..", "**", "==", "!=", "<>", "<=",
    ">=", "=<", "\\=", "\\+", "//", "->",
];

const ESCAPES: &str = r#"the escapes are \n, \t, \", \', \\, and \u{…} for an invisible character"#;

impl<'a> Token<'a> {
    pub fn span(&self) -> Range<u32> {
        self.at..self.at + narrow(self.text.len())
    }

    /// Whether it spells a symbol, with or without quotes.
    pub fn is_name(&self) -> bool {
        matches!(self.class, Class::Name | Class::Quoted)
    }

    /// The name or string that the token spells.
    pub fn content(&self) -> Result<Cow<'a, str>, Fault> {
        if !matches!(self.class, Class::Quoted | Class::String) {
            return Ok(self.text.into());
        }
        let mut rest = &self.text[1..self.text.len() - 1];
        let mut content = String::new();
        while let Some((before, escape)) = rest.split_once('\\') {
            let Some((character, after)) = unescape(escape) else {
                return Err((
                    self.span(),
                    Problem::Invalid("unknown escape".into(), ESCAPES),
                ));
            };
            content.push_str(before);
            content.push(character);
            rest = after;
        }
        Ok((content + rest).into())
    }
}

/// The character that the text after a backslash stands for, and the text after that.
fn unescape(text: &str) -> Option<(char, &str)> {
    match text.chars().next()? {
        'n' => Some(('\n', &text[1..])),
        't' => Some(('\t', &text[1..])),
        character @ ('\\' | '"' | '\'') => Some((character, &text[1..])),
        _ => {
            let (digits, after) = text.strip_prefix("u{")?.split_once('}')?;
            let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            (is_hidden(character) && !digits.starts_with('+')).then_some((character, after))
        }
    }
}

#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    pub rest: &'a str,
    /// The position of the end of the text.
    pub end: u32,
}

impl<'a> Lexer<'a> {
    /// For a text that stands alone.
    pub fn of(text: &'a str) -> Self {
        Lexer {
            rest: text,
            end: narrow(text.len()),
        }
    }

    pub fn at(&self) -> u32 {
        self.end - narrow(self.rest.len())
    }

    fn fault(&self, offset: usize, problem: Problem) -> Fault {
        let at = self.at() + narrow(offset);
        (at..at + 1, problem)
    }

    pub fn token(&mut self) -> Result<Token<'a>, Fault> {
        self.skip()?;
        let (class, length) = match self.rest.chars().next() {
            None => (Class::End, 0),
            Some(NOT_TEXT) => return Err(self.fault(0, Problem::Encoding)),
            Some('"') => (Class::String, self.quoted_length('"')?),
            Some('\'') => (Class::Quoted, self.quoted_length('\'')?),
            Some('0'..='9') => (Class::Number, number_length(self.rest)),
            Some('#') if self.rest.starts_with("#sum+") => (Class::Sign, "#sum+".len()),
            Some('#') => (Class::Sign, 1 + word_length(&self.rest[1..])),
            Some(_) if self.rest.trim_start_matches('_').starts_with(starts_name) => {
                (Class::Name, word_length(self.rest))
            }
            Some(first) if first == '_' || first.is_alphabetic() => {
                (Class::Variable, word_length(self.rest))
            }
            Some('(' | ')' | ',') => (Class::Sign, 1),
            Some(first) => {
                let long = SIGNS.iter().find(|&sign| self.rest.starts_with(sign));
                (
                    Class::Sign,
                    long.map_or(first.len_utf8(), |sign| sign.len()),
                )
            }
        };
        let token = Token {
            class,
            text: &self.rest[..length],
            at: self.at(),
        };
        self.rest = &self.rest[length..];
        Ok(token)
    }

    /// The white space and comments before the next token, and the token. `None` at a mistake.
    pub(crate) fn gap_and_token(&mut self) -> Option<(&'a str, Token<'a>)> {
        let before = self.rest;
        let token = self.token().ok()?;
        let gap = &before[..before.len() - self.rest.len() - token.text.len()];
        Some((gap, token))
    }

    fn quoted_length(&self, quote: char) -> Result<usize, Fault> {
        let mut escaped = false;
        for (at, character) in self.rest.char_indices().skip(1) {
            match character {
                '\n' => break,
                NOT_TEXT => return Err(self.fault(at, Problem::Encoding)),
                _ if character == quote && !escaped => return Ok(at + 1),
                _ => escaped = character == '\\' && !escaped,
            }
        }
        let message = "this quote is never closed".into();
        Err(self.fault(0, Problem::Invalid(message, "close it on the same line")))
    }

    /// Skips white space and comments.
    pub fn skip(&mut self) -> Result<(), Fault> {
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            self.rest = match self.rest.as_bytes() {
                [b'%', b'*', ..] => after_block(self.rest).ok_or_else(|| {
                    self.unclosed("close it with *%; inside it, a % hides the rest of its line")
                })?,
                [b'/', b'*', ..] => match self.rest[2..].split_once("*/") {
                    Some((_, after)) => after,
                    None => return Err(self.unclosed("close it with */")),
                },
                [b'%', ..] | [b'#', b'!', ..] => after_line(self.rest),
                _ => return Ok(()),
            };
        }
    }

    fn unclosed(&self, remedy: &'static str) -> Fault {
        self.fault(
            0,
            Problem::Invalid("this comment is never closed".into(), remedy),
        )
    }
}

/// Joined files can have a byte-order mark anywhere.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn word_length(text: &str) -> usize {
    text.find(|character| !continues_name(character))
        .unwrap_or(text.len())
}

/// A point belongs to a number if a digit follows it.
fn number_length(text: &str) -> usize {
    let whole = word_length(text);
    match text.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => whole + 1 + word_length(&text[whole + 1..]),
        _ => whole,
    }
}

fn after_line(text: &str) -> &str {
    &text[text.find('\n').unwrap_or(text.len())..]
}

/// What follows a `%* *%` comment. As in clingo they nest, and a `%` inside one starts a line
/// comment.
fn after_block(mut text: &str) -> Option<&str> {
    let mut depth = 0usize;
    loop {
        text = &text[text.find(['%', '*'])?..];
        match text.as_bytes() {
            [b'%', b'*', ..] => {
                depth += 1;
                text = &text[2..];
            }
            [b'*', b'%', ..] => {
                depth -= 1;
                text = &text[2..];
            }
            [b'%', ..] => text = after_line(text),
            _ => text = &text[1..],
        }
        if depth == 0 {
            return Some(text);
        }
    }
}

/// A constant's value or a query, less its comments, which could pass for part of a report.
pub fn without_comments(text: &str) -> String {
    // A comment must end where it did for the parser, which is at any kind of line end.
    let text = decode(text.as_bytes());
    let mut lexer = Lexer::of(&text);
    let mut kept = String::new();
    while let Some((gap, token)) = lexer.gap_and_token() {
        if token.class == Class::End {
            return kept;
        }
        if !kept.is_empty() {
            kept.push_str(if gap.chars().all(is_blank) { gap } else { " " });
        }
        kept.push_str(token.text);
    }
    text.into()
}
