//! The files that a source includes, and the names that they have among the sources.

use super::parse::lexer::{Class, Lexer};
use super::text::decode;

/// The paths after `#include`, as they are written, up to any mistake.
pub fn included_paths(bytes: &[u8]) -> Vec<String> {
    let text = decode(bytes);
    let mut paths = Vec::new();
    if !text.contains("#include") || u32::try_from(text.len()).is_err() {
        return paths;
    }
    let mut lexer = Lexer::of(&text);
    let mut before = "";
    while let Some(token) = lexer.token().ok().filter(|token| token.class != Class::End) {
        if before == "#include" && token.class == Class::String {
            paths.extend(token.content().map(String::from));
        }
        before = token.text;
    }
    paths
}

/// The name of an included file: its path from where the includer's name starts, with no `.`, and
/// with `..` only at the start.
pub fn included_name(includer: &str, path: &str) -> String {
    let mut parts: Vec<&str> = includer.split('/').collect();
    parts.pop();
    if path.starts_with('/') {
        parts = vec![""];
    }
    for part in path.split('/') {
        match (part, parts.last()) {
            ("" | ".", _) | ("..", Some(&"")) => {}
            ("..", Some(&last)) if last != ".." => parts.truncate(parts.len() - 1),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
