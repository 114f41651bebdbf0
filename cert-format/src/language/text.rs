//! Bytes as text: encodings, line ends, NFC, and positions.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::characters::NOT_TEXT;
use super::display::{Escaped, brief};
use super::ids::narrow;
use super::input_error::{InputError, Place, Problem};

const MAX_BYTES: usize = 1 << 30;

/// What ends a line, beside LF and CR.
pub const RARE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// The characters as they were saved, with no byte-order mark.
pub fn characters(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes).into(),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes).into(),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => utf8(rest),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes
        .chunks(2)
        .map(|pair| pair.try_into().map_or(0xffff, unit));
    char::decode_utf16(units)
        .map(|character| character.unwrap_or(NOT_TEXT))
        .collect()
}

fn utf8(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if !chunk.invalid().is_empty() {
            text.push(NOT_TEXT);
        }
    }
    text.into()
}

/// Text in NFC, with no byte-order mark and with `\n` for every line end.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let mut text = characters(bytes);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.is_ascii() {
        return text;
    }
    let text = text.replace(RARE_LINE_ENDS, "\n");
    if is_nfc(&text) {
        text.into()
    } else {
        text.nfc().collect()
    }
}

/// The sources, constants and queries, one after another, so that one integer is a position in
/// any of them.
#[derive(Clone, Debug, Default)]
pub struct Texts {
    /// Shared, so that each request about one program need not copy it.
    text: Arc<String>,
    /// The name and the span of each.
    pub parts: Vec<(String, Range<u32>)>,
}

impl Texts {
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<Range<u32>, InputError> {
        let text = decode(bytes);
        if self.text.len() + text.len() > MAX_BYTES {
            let message = "the sources hold more than 1 GiB".into();
            return Err(Problem::Invalid(message, "split the problem").into());
        }
        let span = self.length()..narrow(self.text.len() + text.len());
        // Room for the queries too, so that they do not move a large source.
        let all = Arc::make_mut(&mut self.text);
        all.reserve(text.len() + 4096);
        all.extend([&*text, "\n"]);
        self.parts.push((name.into(), span.clone()));
        // UTF-16 with no byte-order mark looks like UTF-8 with many NULs, and its comments would
        // hide that.
        if let Some(offset) = text.find('\0') {
            let at = span.start + narrow(offset);
            return Err(self.error(at..at + 1, Problem::Encoding));
        }
        Ok(span)
    }

    pub fn length(&self) -> u32 {
        narrow(self.text.len())
    }

    pub fn get(&self, span: Range<u32>) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    /// Where a piece that `get` gave, or a part of one, stands.
    pub(crate) fn span_of(&self, piece: &str) -> Range<u32> {
        let start = narrow(piece.as_ptr().addr() - self.text.as_ptr().addr());
        start..start + narrow(piece.len())
    }

    pub fn place(&self, span: Range<u32>) -> Place {
        let begun = self
            .parts
            .partition_point(|(_, part)| part.start <= span.start);
        let (source, part) = &self.parts[begun - 1];
        let before = self.get(part.start..span.start);
        let after = self.get(span.start..part.end);
        let line_before = before.rsplit('\n').next().unwrap_or_default();
        let line_after = after.split('\n').next().unwrap_or_default();
        let marked = line_after
            .char_indices()
            .take_while(|&(at, _)| at < span.len());
        Place {
            source: source.clone(),
            line: before.matches('\n').count() + 1,
            column: line_before.chars().count() + 1,
            width: marked.count(),
            line_text: [line_before, line_after].concat(),
        }
    }

    /// `file:line`, safe to print.
    pub fn locate(&self, at: u32) -> String {
        let place = self.place(at..at);
        format!("{}:{}", brief(Escaped(&place.source), 200), place.line)
    }

    pub fn error(&self, span: Range<u32>, problem: Problem) -> InputError {
        let place = Some(Box::new(self.place(span)));
        InputError { place, problem }
    }
}

/// A character that makes a text mean something other than what its reader sees.
#[derive(Clone, Debug)]
pub struct Concealment {
    pub span: Range<u32>,
    pub character: char,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug)]
pub enum Effect {
    /// It ends a comment where a viewer may show no line end. The span is what follows.
    EndsComment,
    /// It is an invisible part of a name or a string, which is the span.
    AltersName,
    /// It stands in a comment, and can move or erase the text around it.
    MovesText,
}

impl Concealment {
    /// Both readings.
    pub fn message(&self, texts: &Texts) -> String {
        let code = format!("U+{:04X}", u32::from(self.character));
        let text = brief(Escaped(texts.get(self.span.clone())), 60);
        match self.effect {
            Effect::EndsComment => format!(
                "`{text}` may look like part of a comment, but it is read: {code} ends the comment"
            ),
            Effect::AltersName => format!(
                "`{text}` holds the invisible character {code}, \
                 so it is not the name that it looks like"
            ),
            Effect::MovesText => format!(
                "a comment holds {code}, which is ignored, \
                 though a viewer may move or erase the text around it"
            ),
        }
    }

    pub fn remedy(&self) -> &'static str {
        match self.effect {
            Effect::EndsComment => "put an ordinary line end in its place, or take it out",
            Effect::AltersName => "take it out; if it is meant, write it as \\u{…} within quotes",
            Effect::MovesText => "take it out",
        }
    }
}
