//! Escaping for HTML and SVG.

use std::fmt::{self, Display};

/// Text inside an element or an attribute of HTML or SVG.
pub struct Markup<'a>(pub &'a str);

impl Display for Markup<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for character in self.0.chars() {
            match character {
                '&' => out.write_str("&amp;"),
                '<' => out.write_str("&lt;"),
                '>' => out.write_str("&gt;"),
                '"' => out.write_str("&quot;"),
                '\'' => out.write_str("&#39;"),
                _ => character.fmt(out),
            }?;
        }
        Ok(())
    }
}
