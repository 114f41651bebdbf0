//! Finds text that a reader cannot see. It changes no meaning: the tools only point it out.

use std::ops::Range;

use super::characters::is_hidden;
use super::ids::narrow;
use super::parse::lexer::{Class, Lexer, Token};
use super::settings::Format;
use super::text::{Concealment, Effect, RARE_LINE_ENDS, Texts, characters};

/// A line end at which a viewer may go on in the same line.
#[derive(Clone, Copy)]
struct OddLineEnd {
    at: u32,
    character: char,
}

struct Finder<'a> {
    texts: &'a Texts,
    /// Where the source, constant or query ends.
    end: u32,
    odd_line_ends: Vec<OddLineEnd>,
    found: Vec<Concealment>,
}

/// What a source conceals. `bytes` is the file that the text at `span` was read from.
pub fn in_source(
    texts: &Texts,
    span: Range<u32>,
    bytes: &[u8],
    format: Format,
) -> Vec<Concealment> {
    let text = texts.get(span.clone());
    let odd_line_ends = odd_line_ends(&characters(bytes), text, span.start);
    if odd_line_ends.is_empty() && !has_hidden(text) {
        return Vec::new();
    }
    let mut finder = Finder {
        texts,
        end: span.end,
        odd_line_ends,
        found: Vec::new(),
    };
    match format {
        Format::Lp | Format::Clingo | Format::Theory => finder.scan_tokens(text, false),
        // The names of a framework are looked at where they are declared.
        Format::Apx => finder.scan_comments(text, '%'),
        Format::Af | Format::Aba | Format::Tgf => finder.scan_comments(text, '#'),
    }
    finder.found
}

/// What a query conceals. A statement holds it with escapes, so these count too.
pub fn in_query(texts: &Texts, span: Range<u32>) -> Vec<Concealment> {
    let mut finder = Finder {
        texts,
        end: span.end,
        odd_line_ends: Vec::new(),
        found: Vec::new(),
    };
    finder.scan_tokens(texts.get(span), true);
    finder.found
}

fn is_unseen(character: char) -> bool {
    is_hidden(character) && !matches!(character, '\n' | '\t')
}

fn has_hidden(text: &str) -> bool {
    // With no early exit this runs on many bytes at once, and most texts end here.
    let is_plain = |byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    let all_plain = text.bytes().fold(true, |all, byte| all & is_plain(byte));
    !all_plain && text.contains(is_unseen)
}

/// Each line end of `saved` became one `\n` of `text`. In a file with no LF, CR is the usual one.
fn odd_line_ends(saved: &str, text: &str, start: u32) -> Vec<OddLineEnd> {
    if saved.is_ascii() && !saved.contains('\r') {
        return Vec::new();
    }
    let has_line_feed = saved.contains('\n');
    let line_ends = saved
        .char_indices()
        .filter(|&(at, character)| match character {
            '\n' => true,
            '\r' => !saved[at + 1..].starts_with('\n'),
            _ => RARE_LINE_ENDS.contains(&character),
        });
    let mut odd = Vec::new();
    for ((_, character), (offset, _)) in line_ends.zip(text.match_indices('\n')) {
        if character != '\n' && (character != '\r' || has_line_feed) {
            odd.push(OddLineEnd {
                at: start + narrow(offset),
                character,
            });
        }
    }
    odd
}

/// Backspace, the escapes of a terminal, the page and line feeds, and the controls of direction.
fn moves_text(character: char) -> bool {
    matches!(character,
        '\u{8}' | '\u{b}' | '\u{c}' | '\u{1b}' | '\u{9b}' | '\u{202a}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}')
}

/// The first invisible character of a name. In a string, those that emoji and some scripts need
/// are let pass.
fn first_unseen(name: &str, is_string: bool) -> Option<char> {
    let is_joinable = |character: char| character >= '\u{600}' && !is_hidden(character);
    let mut before = ' ';
    let mut rest = name.chars();
    while let Some(character) = rest.next() {
        let after = rest.clone().next().unwrap_or(' ');
        let is_needed = match character {
            '\u{fe0e}' | '\u{fe0f}' => {
                (before > '\u{a8}' && !before.is_alphabetic() && !is_hidden(before))
                    || after == '\u{20e3}'
            }
            '\u{200c}' | '\u{200d}' => {
                (is_joinable(before) || before == '\u{fe0f}') && is_joinable(after)
            }
            _ => false,
        };
        if is_unseen(character) && !(is_string && is_needed) {
            return Some(character);
        }
        before = character;
    }
    None
}

impl Finder<'_> {
    fn note(&mut self, span: Range<u32>, character: char, effect: Effect) {
        self.found.push(Concealment {
            span,
            character,
            effect,
        });
    }

    fn scan_tokens(&mut self, text: &str, with_escapes: bool) {
        let mut lexer = Lexer {
            rest: text,
            end: self.end,
        };
        let mut previous: Option<Token> = None;
        while let Some((gap, token)) = lexer.gap_and_token() {
            self.scan_comments(gap, '%');
            if token.class == Class::End {
                return;
            }
            if let Some(previous) = previous {
                self.scan_split(previous, gap, token);
            }
            let name = match token.content() {
                Ok(content) if with_escapes => content,
                _ => token.text.into(),
            };
            if let Some(character) = first_unseen(&name, token.class == Class::String) {
                self.note(token.span(), character, Effect::AltersName);
            }
            previous = Some(token);
        }
    }

    /// A byte-order mark is white space of no width, so it can make two words look like one.
    fn scan_split(&mut self, left: Token, gap: &str, right: Token) {
        const MARK: char = '\u{feff}';
        let is_word =
            |token: Token| matches!(token.class, Class::Name | Class::Variable | Class::Number);
        if is_word(left) && is_word(right) && gap.chars().all(|character| character == MARK) {
            self.note(left.at..right.span().end, MARK, Effect::AltersName);
        }
    }

    /// Scans a stretch of text in which `marker` starts a comment.
    fn scan_comments(&mut self, stretch: &str, marker: char) {
        let start = self.texts.span_of(stretch).start;
        // As a viewer shows it, which does not break at an odd line end.
        let mut in_line_comment = false;
        let mut line_is_noted = false;
        for (offset, character) in stretch.char_indices() {
            let at = start + narrow(offset);
            if character == '\n' {
                line_is_noted = false;
                match self.odd_line_ends.binary_search_by_key(&at, |end| end.at) {
                    Ok(found) if in_line_comment => {
                        self.scan_after(self.odd_line_ends[found], marker)
                    }
                    Ok(_) => {}
                    Err(_) => in_line_comment = false,
                }
            } else if character == marker || stretch[offset..].starts_with("#!") {
                in_line_comment = true;
            } else if moves_text(character) && !line_is_noted {
                // Alone, a page break is white space like any other.
                let after = stretch[offset + character.len_utf8()..].chars().next();
                let is_page_break = character.is_whitespace()
                    && (!in_line_comment || after.is_none_or(|next| next == '\n'));
                if !is_page_break {
                    self.note(
                        at..at + narrow(character.len_utf8()),
                        character,
                        Effect::MovesText,
                    );
                    line_is_noted = true;
                }
            }
        }
    }

    /// Notes the line after the odd end of a comment, unless it is blank or one more line comment.
    fn scan_after(&mut self, end: OddLineEnd, marker: char) {
        let rest = self.texts.get(end.at + 1..self.end);
        let line = rest.split('\n').next().unwrap_or(rest).trim();
        let is_line_comment = line.starts_with(marker) && !line.starts_with("%*");
        if !line.is_empty() && !is_line_comment {
            self.note(self.texts.span_of(line), end.character, Effect::EndsComment);
        }
    }
}
