//! Frameworks written as `arg(a).` and `att(a,b).`

use super::builder::Builder;
use super::graph::Graph;
use crate::language::input_error::Fault;

enum Fact<'a> {
    Argument(&'a str),
    /// The attacker, and the one attacked.
    Attack(&'a str, &'a str),
}

impl Builder<'_> {
    pub(super) fn read_apx(&mut self, text: &str, graph: &mut Graph) -> Result<(), Fault> {
        // An argument may be declared after its attacks, so these are looked at last.
        let mut attacks = Vec::new();
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let after = match fact(rest) {
                Some((Fact::Argument(name), after)) => {
                    self.declare(name, graph)?;
                    after
                }
                Some((Fact::Attack(attacker, attacked), after)) => {
                    attacks.push((attacker, attacked));
                    after
                }
                None if rest.starts_with('%') => &rest[first_line(rest).len()..],
                None => {
                    let fault = "is not an argument or an attack";
                    let remedy = "write `arg(a).` or `att(a,b).`";
                    return Err(self.mistake(first_line(rest), fault, remedy));
                }
            };
            rest = after.trim_start();
        }
        for (attacker, attacked) in attacks {
            graph.attacks.push(self.attack(attacker, attacked)?);
        }
        Ok(())
    }
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or(text)
}

/// The fact that starts a text, and what follows it.
fn fact(text: &str) -> Option<(Fact<'_>, &str)> {
    let (fact, rest) = if let Some(rest) = text.strip_prefix("arg") {
        let (argument, rest) = name(after('(', rest)?)?;
        (Fact::Argument(argument), rest)
    } else {
        let (attacker, rest) = name(after('(', text.strip_prefix("att")?)?)?;
        let (attacked, rest) = name(after(',', rest)?)?;
        (Fact::Attack(attacker, attacked), rest)
    };
    Some((fact, after('.', after(')', rest)?)?))
}

fn after(sign: char, text: &str) -> Option<&str> {
    text.trim_start().strip_prefix(sign)
}

/// A name in double quotes, or one with no space, comma or bracket. And what follows it.
fn name(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let ends_name = |next: char| matches!(next, ',' | '(' | ')') || next.is_whitespace();
    let length = match text.strip_prefix('"') {
        Some(rest) => rest.find('"')? + 2,
        None => text.find(ends_name)?,
    };
    Some(text.split_at(length))
}
