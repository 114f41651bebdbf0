//! Ways to print any text: escaped, as JSON, joined, or cut short. None builds what it prints.

use std::fmt::{self, Display, Formatter, Write};

use super::characters::is_hidden;

/// Any text, made safe to print on one line.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        for character in self.0.chars() {
            write_escaped(out, character)?;
        }
        Ok(())
    }
}

fn write_escaped(out: &mut Formatter, character: char) -> fmt::Result {
    match character {
        '\n' => out.write_str("\\n"),
        '\t' => out.write_str("\\t"),
        _ if is_hidden(character) => write!(out, "\\u{{{:x}}}", u32::from(character)),
        _ => out.write_char(character),
    }
}

/// Text between two quotes, as a source would write it.
pub fn write_quoted(out: &mut Formatter, text: &str, quote: char) -> fmt::Result {
    out.write_char(quote)?;
    for character in text.chars() {
        if character == quote || character == '\\' {
            out.write_char('\\')?;
        }
        write_escaped(out, character)?;
    }
    out.write_char(quote)
}

/// The most bytes that a name takes when it is quoted, escaped, and then put in a JSON string.
pub fn printed_width(name: &str) -> usize {
    const QUOTES: usize = r#"\"\""#.len();
    const LONGEST_ESCAPE: usize = r"\\u{e0100}".len();
    let is_escaped =
        |&character: &char| matches!(character, '"' | '\'' | '\\') || is_hidden(character);
    QUOTES + name.len() + LONGEST_ESCAPE * name.chars().filter(is_escaped).count()
}

/// Anything that prints, as a JSON string.
pub struct Json<T>(pub T);

impl<T: Display> Display for Json<T> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_char('"')?;
        write!(JsonText(out), "{}", self.0)?;
        out.write_char('"')
    }
}

/// Escapes what is written to it.
struct JsonText<'a, 'b>(&'a mut Formatter<'b>);

impl Write for JsonText<'_, '_> {
    fn write_str(&mut self, mut text: &str) -> fmt::Result {
        let is_special =
            |&(_, found): &(usize, char)| matches!(found, '"' | '\\') || is_hidden(found);
        while let Some((at, special)) = text.char_indices().find(is_special) {
            self.0.write_str(&text[..at])?;
            if is_hidden(special) {
                for unit in special.encode_utf16(&mut [0; 2]) {
                    write!(self.0, "\\u{unit:04x}")?;
                }
            } else {
                write!(self.0, "\\{special}")?;
            }
            text = &text[at + special.len_utf8()..];
        }
        self.0.write_str(text)
    }
}

/// A function that prints.
pub struct Shown<F: Fn(&mut Formatter) -> fmt::Result>(pub F);

impl<F: Fn(&mut Formatter) -> fmt::Result> Display for Shown<F> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0(out)
    }
}

/// Some items, with a separator between them.
pub fn joined<I: Iterator<Item: Display> + Clone>(items: I, separator: &str) -> impl Display {
    Shown(move |out| {
        for (number, item) in items.clone().enumerate() {
            if number > 0 {
                out.write_str(separator)?;
            }
            write!(out, "{item}")?;
        }
        Ok(())
    })
}

/// At most about `limit` bytes of something that may be vast. The rest is never printed.
pub fn brief(value: impl Display, limit: usize) -> String {
    let text = String::new();
    let mut clipped = Clipped { text, limit };
    if write!(clipped, "{value}").is_err() {
        clipped.text.push('…');
    }
    clipped.text
}

/// Fails once it is full, which stops whatever is printing to it.
struct Clipped {
    text: String,
    limit: usize,
}

impl Write for Clipped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if self.text.len() >= self.limit {
                return Err(fmt::Error);
            }
            self.text.push(character);
        }
        Ok(())
    }
}
