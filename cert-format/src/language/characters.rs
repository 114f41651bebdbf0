//! Which characters make up a name, and which a reader cannot see.

use unicode_normalization::char::is_combining_mark;

/// Stands for bytes that are not text. It is a noncharacter, so no sound file holds it.
pub const NOT_TEXT: char = '\u{ffff}';

pub fn starts_name(character: char) -> bool {
    character.is_alphabetic() && !character.is_uppercase()
}

pub fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'') || is_combining_mark(character)
}

/// The ASCII word that starts a text, and what follows it.
pub fn ascii_word(text: &str) -> Option<(&str, &str)> {
    let is_end = |byte: u8| !byte.is_ascii_alphanumeric() && byte != b'_';
    text.split_at_checked(text.bytes().position(is_end)?)
}

/// Whether such a word is a name.
pub fn is_ascii_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_lowercase()) && !matches!(word, "not" | "tnot")
}

/// Whether a symbol is printed with no quotes.
pub fn is_plain_name(name: &str) -> bool {
    let is_plain = |character| continues_name(character) && !is_hidden(character);
    name.starts_with(starts_name) && name.chars().all(is_plain) && !matches!(name, "not" | "tnot")
}

/// Characters that control a terminal, end a line, or steer how the text around them is set.
pub fn is_formatting(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{ad}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{fff9}'..='\u{fffb}' | '\u{fffe}'
            | '\u{ffff}' | '\u{e0000}'..='\u{e007f}')
}

/// Those, and the rest of what Unicode calls default-ignorable. Every output escapes them.
pub fn is_hidden(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_control();
    }
    is_formatting(character)
        || matches!(character,
            '\u{34f}' | '\u{115f}' | '\u{1160}' | '\u{17b4}' | '\u{17b5}' | '\u{180b}'..='\u{180f}'
            | '\u{3164}' | '\u{fe00}'..='\u{fe0f}' | '\u{ffa0}' | '\u{fff0}'..='\u{fff8}'
            | '\u{1bca0}'..='\u{1bca3}' | '\u{1d173}'..='\u{1d17a}' | '\u{e0000}'..='\u{e0fff}')
}
