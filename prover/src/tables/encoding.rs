//! From the bytes of a file to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::records::{Fault, line_after};

const REMEDY: &str =
    "save it as UTF-8, or name its encoding with --encoding, as in --encoding windows-1250";

/// A byte-order mark comes before the `label`, since it cannot be there by chance.
pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Cow<'a, str>, Fault> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Fault::new("it is UTF-32", "save it as UTF-8"));
    }
    let named = label.map(|label| {
        let unknown = || Fault::new(format!("there is no encoding `{label}`"), REMEDY);
        let spellings = [
            label.replace('_', "-"),
            label.replace(['-', '_'], ""),
            label.into(),
        ];
        let known = |own: &String| Encoding::for_label_no_replacement(own.as_bytes());
        spellings.iter().find_map(known).ok_or_else(unknown)
    });
    let (encoding, mark) = match (Encoding::for_bom(bytes), named.transpose()?, bytes) {
        (Some(marked), ..) => marked,
        (None, Some(named), _) => (named, 0),
        (None, None, [1..=255, 0, ..]) => (UTF_16LE, 0),
        (None, None, [0, 1..=255, ..]) => (UTF_16BE, 0),
        (None, None, _) => match UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => return Ok(text),
            None => (western(bytes)?, 0),
        },
    };
    let (text, has_faults) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if has_faults {
        let at = text.find('\u{fffd}').unwrap_or(0);
        let fault = Fault::new(format!("it is not {}", encoding.name()), REMEDY);
        return Err(fault.in_row(line_after(&text.as_bytes()[..at])));
    }
    Ok(text)
}

/// Windows-1252, unless the text would then be like no Western language.
fn western(bytes: &[u8]) -> Result<&'static Encoding, Fault> {
    let refuse =
        |problem, at: usize| Err(Fault::new(problem, REMEDY).in_row(line_after(&bytes[..at])));
    // One such sequence can be chance, as in `Ã©`, but it is far more often a file joined from two.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let first = bytes
            .utf8_chunks()
            .next()
            .map_or(0, |chunk| chunk.valid().len());
        return refuse("it is not UTF-8 here, though it seems so elsewhere", first);
    }
    match bytes.windows(3).position(is_foreign) {
        Some(at) => refuse("it is not UTF-8, and does not read as Windows-1252", at + 1),
        None => Ok(WINDOWS_1252),
    }
}

fn is_foreign(bytes: &[u8]) -> bool {
    let [before, own, after] = [bytes[0], bytes[1], bytes[2]];
    let is_in_a_word = before.is_ascii_lowercase() && after.is_ascii_lowercase();
    match own {
        0x81 | 0x8d | 0x8f | 0x90 | 0x9d => true,
        // The apostrophe, the dashes, š, œ, ž, and the spaces and marks that a word can have.
        0x92 | 0x96 | 0x97 | 0x9a | 0x9c | 0x9e | 0xa0 | 0xad | 0xb4 | 0xb7 => false,
        0x80..=0xbf => is_in_a_word,
        0xc0.. => before >= 0xc0 && after >= 0xc0,
        _ => false,
    }
}
