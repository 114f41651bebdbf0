//! Bytes as text: encodings, line ends, NFC, and positions.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::input_error::{InputError, Place, Problem};
use crate::print::{Escaped, brief};
use crate::rows::narrow;

/// Stands for bytes that are not text. It is a noncharacter, so no sound file holds it.
pub const NOT_TEXT: char = '\u{ffff}';
const MAX_BYTES: usize = 1 << 30;

/// Text in NFC, with no byte-order mark and with `\n` for every line end.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes
            .chunks(2)
            .map(|pair| pair.try_into().map_or(0xffff, unit));
        Cow::Owned(
            char::decode_utf16(units)
                .map(|character| character.unwrap_or(NOT_TEXT))
                .collect(),
        )
    };
    let mut text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            str::from_utf8(rest).map(Cow::Borrowed).unwrap_or_else(|_| {
                rest.utf8_chunks()
                    .flat_map(|c| {
                        [
                            c.valid(),
                            if c.invalid().is_empty() {
                                ""
                            } else {
                                "\u{ffff}"
                            },
                        ]
                    })
                    .collect()
            })
        }
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.is_ascii() {
        return text;
    }
    let text = text.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n");
    if is_nfc(&text) {
        text.into()
    } else {
        text.nfc().collect()
    }
}

/// The sources, constants and queries, one after another, so that one integer is a position in any of them.
#[derive(Clone, Debug, Default)]
pub struct Texts {
    text: String,
    pub parts: Vec<(String, Range<u32>)>,
}

impl Texts {
    pub(crate) fn add(&mut self, name: &str, bytes: &[u8]) -> Result<Range<u32>, InputError> {
        let text = decode(bytes);
        if self.text.len() + text.len() > MAX_BYTES {
            return Err(Problem::Invalid(
                "the sources hold more than 1 GiB".into(),
                "split the problem",
            )
            .into());
        }
        let span = self.length()..narrow(self.text.len() + text.len());
        self.text.reserve(text.len() + 4096);
        self.text.extend([&*text, "\n"]);
        self.parts.push((name.into(), span.clone()));
        // UTF-16 with no byte-order mark looks like UTF-8 with many NULs, and its comments would hide that.
        match text.find('\0').map(|at| span.start + narrow(at)) {
            Some(at) => Err(self.error(at..at + 1, Problem::Encoding)),
            None => Ok(span),
        }
    }

    pub fn length(&self) -> u32 {
        narrow(self.text.len())
    }

    pub fn get(&self, span: Range<u32>) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    pub fn place(&self, span: Range<u32>) -> Place {
        let (source, part) = &self.parts[self
            .parts
            .partition_point(|(_, part)| part.start <= span.start)
            - 1];
        let before = self.get(part.start..span.start);
        let lead = before.rsplit('\n').next().unwrap_or_default();
        let rest = self
            .get(span.start..part.end)
            .split('\n')
            .next()
            .unwrap_or_default();
        let (line, column) = (before.matches('\n').count() + 1, lead.chars().count() + 1);
        let width = rest
            .char_indices()
            .take_while(|&(at, _)| at < span.len())
            .count();
        Place {
            source: source.clone(),
            line,
            column,
            width,
            line_text: [lead, rest].concat(),
        }
    }

    /// `file:line`, safe to print.
    pub fn locate(&self, at: u32) -> String {
        let Place { source, line, .. } = self.place(at..at);
        format!("{}:{line}", brief(Escaped(&source), 200))
    }

    pub fn error(&self, span: Range<u32>, problem: Problem) -> InputError {
        InputError {
            place: Some(Box::new(self.place(span))),
            problem,
        }
    }
}
