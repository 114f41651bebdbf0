//! The competition's formats, `p af` and `p aba`, whose nodes are numbered from 1.

use super::builder::Builder;
use super::graph::{Attack, Graph, NODE, lines};
use crate::language::input_error::Fault;
use crate::language::program::BodyLiteral;
use crate::language::settings::Format;

/// A mention of an atom that must be an assumption, or must not be.
enum Use<'a> {
    HasContrary(&'a str),
    HasRule(&'a str),
}

impl Builder<'_> {
    pub(super) fn read_numbered(&mut self, text: &str, graph: &mut Graph) -> Result<(), Fault> {
        let mut lines = lines(text).filter(|line| !line.starts_with('#'));
        self.read_header(lines.next().unwrap_or(&text[..0]), graph)?;
        if self.settings.format == Format::Aba {
            return self.read_aba(lines, graph);
        }
        for line in lines {
            let mut words = line.split_whitespace();
            let (Some(attacker), Some(attacked), None) = (words.next(), words.next(), words.next())
            else {
                let remedy = "write two numbers: attacker and attacked";
                return Err(self.mistake(line, "is not an attack", remedy));
            };
            graph.attacks.push(self.attack(attacker, attacked)?);
        }
        Ok(())
    }

    /// Makes the nodes. Those of `p af` are all arguments.
    fn read_header(&mut self, header: &str, graph: &mut Graph) -> Result<(), Fault> {
        let format = self.settings.format;
        let count = match header.split_whitespace().collect::<Vec<_>>()[..] {
            ["p", name, count] if name == format.to_string() => count.parse::<u64>().ok(),
            _ => None,
        };
        let Some(count) = count else {
            let remedy = "start the file with `p af N` or `p aba N`, as its format is";
            return Err(self.mistake(header, "is not the header", remedy));
        };
        let span = self.texts.span_of(header);
        self.room.take(count.saturating_mul(2), &span)?;
        for number in 1..=count {
            let term = self.program.terms.integer(number.cast_signed());
            self.program.literals.intern(NODE, &[term]);
            graph
                .declared
                .push((format == Format::Af).then_some(span.start));
        }
        Ok(())
    }

    fn read_aba<'t>(
        &mut self,
        lines: impl Iterator<Item = &'t str>,
        graph: &mut Graph,
    ) -> Result<(), Fault> {
        // An assumption may be declared after its uses, so these are looked at last.
        let mut uses = Vec::new();
        let mut words = Vec::new();
        for line in lines {
            let at = self.texts.span_of(line).start;
            words.clear();
            words.extend(line.split_whitespace());
            match words[..] {
                ["a", name] => graph.declared[self.node(name)?.index()] = Some(at),
                ["c", name, contrary] => {
                    let attacked = self.node(name)?;
                    let attacker = self.node(contrary)?;
                    graph.attacks.push(Attack { attacked, attacker });
                    uses.push(Use::HasContrary(name));
                }
                ["r", head, ref body @ ..] => {
                    self.add_aba_rule(head, body, at)?;
                    uses.push(Use::HasRule(head));
                }
                _ => {
                    let remedy = "write `a x`, `c x y` or `r h b1 … bk`";
                    return Err(self.mistake(line, "is not a line of ABA", remedy));
                }
            }
        }
        for one in uses {
            self.check_use(&one, graph)?;
        }
        Ok(())
    }

    fn add_aba_rule(&mut self, head: &str, body: &[&str], at: u32) -> Result<(), Fault> {
        let mut premises = Vec::with_capacity(body.len());
        for name in body {
            premises.push(BodyLiteral::premise(self.node(name)?));
        }
        let head = self.node(head)?;
        self.program.add(head, premises, at);
        Ok(())
    }

    fn check_use(&mut self, one: &Use, graph: &Graph) -> Result<(), Fault> {
        let (Use::HasContrary(name) | Use::HasRule(name)) = *one;
        let is_assumption = graph.declared[self.node(name)?.index()].is_some();
        match one {
            Use::HasRule(_) if is_assumption => {
                let fault = "is an assumption, and has a rule";
                Err(self.mistake(name, fault, "only flat frameworks are taken"))
            }
            Use::HasContrary(_) if !is_assumption => {
                let fault = "has a contrary, but is not an assumption";
                Err(self.mistake(name, fault, "declare it with `a`"))
            }
            _ => Ok(()),
        }
    }
}
