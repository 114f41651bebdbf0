//! The tokens of a program.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::Fault;
use super::text::NOT_TEXT;
use crate::input_error::Problem;
use crate::print::is_hidden;
use crate::rows::narrow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Quoted,
    Variable,
    Integer,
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

/// The signs of more than one character, the longest first. Some are here only to be refused by name.
const SIGNS: [&str; 20] = [
    "=:=", "=\\=", "\\==", "=..", "-->", ":-", ":~", "?-", "..", "**", "==", "!=", "<>", "<=",
    ">=", "=<", "\\=", "\\+", "//", "->",
];

fn continues_name(character: char) -> bool {
    character.is_alphanumeric()
        || character == '_'
        || character == '\''
        || is_combining_mark(character)
}

fn starts_name(character: char) -> bool {
    character.is_alphabetic() && !character.is_uppercase()
}

/// Whether a symbol can be written with no quotes.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(starts_name)
        && name.chars().all(continues_name)
        && !matches!(name, "not" | "tnot")
}

impl<'a> Token<'a> {
    pub fn span(&self) -> Range<u32> {
        self.at..self.at + narrow(self.text.len())
    }

    /// The name or string that the token spells.
    pub fn content(&self) -> Result<Cow<'a, str>, Fault> {
        if !matches!(self.class, Class::Quoted | Class::String) {
            return Ok(self.text.into());
        }
        let (mut rest, mut content) = (&self.text[1..self.text.len() - 1], String::new());
        while let Some((before, after)) = rest.split_once('\\') {
            let remedy =
                "the escapes are \\n, \\t, \\\", \\', \\\\, and \\u{…} for an invisible character";
            let (character, length) = unescape(after).ok_or((
                self.span(),
                Problem::Invalid("unknown escape".into(), remedy),
            ))?;
            content.extend(before.chars().chain([character]));
            rest = &after[length..];
        }
        Ok((content + rest).into())
    }
}

/// The character that the text after a backslash stands for, and how many bytes it takes.
fn unescape(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        'n' => Some(('\n', 1)),
        't' => Some(('\t', 1)),
        character @ ('\\' | '"' | '\'') => Some((character, 1)),
        _ => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            (is_hidden(character) && !digits.starts_with('+'))
                .then_some((character, digits.len() + 3))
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
    pub fn at(&self) -> u32 {
        self.end - narrow(self.rest.len())
    }

    fn fault<T>(&self, offset: usize, problem: Problem) -> Result<T, Fault> {
        let at = self.at() + narrow(offset);
        Err((at..at + 1, problem))
    }

    pub fn token(&mut self) -> Result<Token<'a>, Fault> {
        self.skip()?;
        let word = |from: usize| {
            self.rest[from..]
                .find(|c| !continues_name(c))
                .map_or(self.rest.len(), |n| from + n)
        };
        let (class, length) = match self.rest.chars().next() {
            None => (Class::End, 0),
            Some(NOT_TEXT) => return self.fault(0, Problem::Encoding),
            Some('"') => (Class::String, self.quoted('"')?),
            Some('\'') => (Class::Quoted, self.quoted('\'')?),
            Some('0'..='9') => (Class::Integer, word(0)),
            Some('#') => (Class::Sign, word(1)),
            Some(first) if starts_name(first) => (Class::Name, word(0)),
            Some(first) if first == '_' || first.is_alphabetic() => (Class::Variable, word(0)),
            Some('(' | ')' | ',') => (Class::Sign, 1),
            Some(first) => (
                Class::Sign,
                SIGNS
                    .iter()
                    .find(|&s| self.rest.starts_with(s))
                    .map_or(first.len_utf8(), |s| s.len()),
            ),
        };
        let token = Token {
            class,
            text: &self.rest[..length],
            at: self.at(),
        };
        self.rest = &self.rest[length..];
        Ok(token)
    }

    fn quoted(&self, quote: char) -> Result<usize, Fault> {
        let mut escaped = false;
        for (at, character) in self
            .rest
            .char_indices()
            .skip(1)
            .take_while(|&(_, character)| character != '\n')
        {
            match character {
                NOT_TEXT => return self.fault(at, Problem::Encoding),
                _ if character == quote && !escaped => return Ok(at + 1),
                _ => escaped = character == '\\' && !escaped,
            }
        }
        self.fault(
            0,
            Problem::Invalid(
                "this quote is never closed".into(),
                "close it on the same line",
            ),
        )
    }

    /// Skips white space and comments. Joined files can have a byte-order mark anywhere.
    pub fn skip(&mut self) -> Result<(), Fault> {
        loop {
            self.rest = self
                .rest
                .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            let (after, remedy) = match self.rest.as_bytes() {
                [b'%', b'*', ..] => (
                    block_end(self.rest),
                    "close it with *%; inside it, a % hides the rest of its line",
                ),
                [b'/', b'*', ..] => (
                    self.rest[2..].split_once("*/").map(|(_, after)| after),
                    "close it with */",
                ),
                [b'%', ..] => (Some(line_end(self.rest)), ""),
                _ => return Ok(()),
            };
            let Some(after) = after else {
                return self.fault(
                    0,
                    Problem::Invalid("this comment is never closed".into(), remedy),
                );
            };
            self.rest = after;
        }
    }
}

fn line_end(text: &str) -> &str {
    &text[text.find('\n').unwrap_or(text.len())..]
}

/// What follows a `%* *%` comment. As in clingo they nest, and a `%` inside one starts a line comment.
fn block_end(mut text: &str) -> Option<&str> {
    let mut depth = 0usize;
    loop {
        text = &text[text.find(['%', '*'])?..];
        (text, depth) = match text.as_bytes() {
            [b'%', b'*', ..] => (&text[2..], depth + 1),
            [b'*', b'%', ..] if depth == 1 => return Some(&text[2..]),
            [b'*', b'%', ..] => (&text[2..], depth - 1),
            [b'%', ..] => (line_end(text), depth),
            _ => (&text[1..], depth),
        };
    }
}
