//! Abstract and assumption-based frameworks, as ground rules over one predicate.

use std::ops::Range;

use super::Fault;
use super::lower::Builder;
use super::text::NOT_TEXT;
use crate::input_error::Problem;
use crate::print::{brief, is_hidden};
use crate::program::{BodyLiteral, Kind, LiteralId, Operand, PredicateId, Query, Shape};
use crate::rows::narrow;
use crate::statement::Format;

/// The predicate of a framework's arguments or atoms. The nth that is declared is literal n.
const NODE: PredicateId = PredicateId(2);

/// Who attacks whom, and where each argument or assumption is declared.
#[derive(Default)]
struct Graph {
    declared: Vec<Option<u32>>,
    /// The one attacked, and then the attacker.
    attacks: Vec<(u32, u32)>,
}

impl<'a> Builder<'a> {
    /// Where a piece of the text stands.
    fn span_of(&self, piece: &str) -> Range<u32> {
        let start = narrow(piece.as_ptr().addr() - self.texts.get(0..0).as_ptr().addr());
        start..start + narrow(piece.len())
    }

    fn invalid<T>(&self, piece: &str, fault: &str, remedy: &'static str) -> Result<T, Fault> {
        let problem = Problem::Invalid(format!("`{}` {fault}", brief(piece, 40)), remedy);
        Err((
            self.span_of(piece),
            if piece.contains(NOT_TEXT) {
                Problem::Encoding
            } else {
                problem
            },
        ))
    }

    pub fn read_framework(&mut self, source: Range<u32>) -> Result<(), Fault> {
        self.predicate("node", 1, Kind::Bare);
        (
            self.program.selective,
            self.program.predicates[NODE.index()].shown,
        ) = (true, true);
        let (text, mut graph) = (self.texts.get(source), Graph::default());
        match self.settings.format {
            Format::Apx => self.read_apx(text, &mut graph)?,
            Format::Tgf => self.read_tgf(text, &mut graph)?,
            _ => self.read_numbered(text, &mut graph)?,
        }
        let mut attackers = vec![Vec::new(); graph.declared.len()];
        graph
            .attacks
            .iter()
            .for_each(|&(attacked, attacker)| attackers[attacked as usize].push(attacker));
        for ((node, at), mut attackers) in (0..).zip(graph.declared).zip(attackers) {
            attackers.sort_unstable();
            attackers.dedup();
            let body = attackers.into_iter().map(|attacker| BodyLiteral {
                literal: LiteralId(attacker),
                negated: true,
            });
            if let Some(at) = at {
                self.program.add(LiteralId(node), body, at);
                self.program.assumptions.push(LiteralId(node));
            }
        }
        Ok(())
    }

    fn declare(&mut self, name: &str, graph: &mut Graph) -> Result<(), Fault> {
        if name.is_empty() || name.contains(is_hidden) {
            return self.invalid(
                name,
                "is empty, or holds an invisible character",
                "give the argument another name",
            );
        }
        let term = self.program.terms.string(name);
        if self.program.literals.intern(NODE, &[term]).index() == graph.declared.len() {
            graph.declared.push(Some(self.span_of(name).start));
        }
        Ok(())
    }

    fn node(&mut self, name: &str) -> Result<u32, Fault> {
        let is_numbered = matches!(self.settings.format, Format::Af | Format::Aba);
        let found = if is_numbered {
            let number = name.parse::<u32>().ok().filter(|_| !name.starts_with('+'));
            number
                .and_then(|number| number.checked_sub(1))
                .filter(|&node| (node as usize) < self.program.literals.count())
        } else {
            let term = self.program.terms.string(name);
            self.program
                .literals
                .find(NODE, &[term])
                .map(|literal| literal.0)
        };
        let remedy = if is_numbered {
            "use the numbers from 1 to the header's"
        } else {
            "declare it, or check its spelling"
        };
        found.map_or_else(|| self.invalid(name, "is undeclared", remedy), Ok)
    }

    /// `p af` and `p aba`.
    fn read_numbered(&mut self, text: &'a str, graph: &mut Graph) -> Result<(), Fault> {
        let mut lines = text
            .split('\n')
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'));
        let (header, is_aba) = (
            lines.next().unwrap_or(&text[..0]),
            self.settings.format == Format::Aba,
        );
        let mut words: Vec<&str> = header.split_whitespace().collect();
        let is_header = words.len() == 3 && words[..2] == ["p", &self.settings.format.to_string()];
        let Some(count) = is_header.then(|| words[2].parse::<u64>().ok()).flatten() else {
            return self.invalid(
                header,
                "is not the header",
                "start the file with `p af N` or `p aba N`, as its format is",
            );
        };
        self.spend(count.saturating_mul(2), &self.span_of(header))?;
        for number in (1..).take_while(|&number: &i64| number.unsigned_abs() <= count) {
            let term = self.program.terms.integer(number);
            self.program.literals.intern(NODE, &[term]);
            graph
                .declared
                .push((!is_aba).then_some(self.span_of(header).start));
        }
        // An assumption may be declared after its uses, so these are looked at last.
        let mut uses = Vec::new();
        for line in lines {
            words.clear();
            words.extend(line.split_whitespace());
            match (is_aba, &words[..]) {
                (false, &[attacker, attacked]) => graph
                    .attacks
                    .push((self.node(attacked)?, self.node(attacker)?)),
                (false, _) => {
                    return self.invalid(
                        line,
                        "is not an attack",
                        "write two numbers: attacker and attacked",
                    );
                }
                (true, &["a", name]) => {
                    graph.declared[self.node(name)? as usize] = Some(self.span_of(line).start)
                }
                (true, &["c", name, contrary]) => {
                    graph.attacks.push((self.node(name)?, self.node(contrary)?));
                    uses.push((name, true));
                }
                (true, &["r", head, ref body @ ..]) => {
                    let body = body
                        .iter()
                        .map(|name| self.node(name).map(LiteralId))
                        .collect::<Result<Vec<_>, _>>()?;
                    let (literal, at) = (LiteralId(self.node(head)?), self.span_of(line).start);
                    self.program.add(
                        literal,
                        body.into_iter().map(|literal| BodyLiteral {
                            literal,
                            negated: false,
                        }),
                        at,
                    );
                    uses.push((head, false));
                }
                _ => {
                    return self.invalid(
                        line,
                        "is not a line of ABA",
                        "write `a x`, `c x y` or `r h b1 … bk`",
                    );
                }
            }
        }
        uses.into_iter().try_for_each(|(name, wanted)| {
            match (graph.declared[self.node(name)? as usize].is_some(), wanted) {
                (true, false) => self.invalid(
                    name,
                    "is an assumption, and has a rule",
                    "only flat frameworks are taken",
                ),
                (false, true) => self.invalid(
                    name,
                    "has a contrary, but is not an assumption",
                    "declare it with `a`",
                ),
                _ => Ok(()),
            }
        })
    }

    fn read_tgf(&mut self, text: &'a str, graph: &mut Graph) -> Result<(), Fault> {
        let mut in_attacks = false;
        for line in text
            .split('\n')
            .map(str::trim)
            .filter(|line| !line.is_empty())
        {
            match (
                in_attacks,
                &line.split_whitespace().take(2).collect::<Vec<_>>()[..],
            ) {
                (false, &["#"]) => in_attacks = true,
                (false, &[name, ..]) if !name.starts_with('#') => self.declare(name, graph)?,
                (true, &[attacker, attacked]) => graph
                    .attacks
                    .push((self.node(attacked)?, self.node(attacker)?)),
                _ => {
                    return self.invalid(
                        line,
                        "is out of place",
                        "list the arguments, then `#`, then the attacks",
                    );
                }
            }
        }
        // With no `#`, each attack would pass for an argument with a label.
        match text
            .split('\n')
            .find(|line| !in_attacks && line.split_whitespace().nth(1).is_some())
        {
            Some(line) => self.invalid(
                line,
                "looks like an attack, but no `#` comes before it",
                "put `#` after the arguments",
            ),
            None => Ok(()),
        }
    }

    fn read_apx(&mut self, mut text: &'a str, graph: &mut Graph) -> Result<(), Fault> {
        let mut attacks = Vec::new();
        while let Some(start) = text.find(|character: char| !character.is_whitespace()) {
            text = &text[start..];
            let line = || text.split('\n').next().unwrap_or(text);
            text = match apx_fact(text) {
                _ if text.starts_with('%') => &text[line().len()..],
                Some(("arg", name, None, rest)) => self.declare(name, graph).map(|()| rest)?,
                Some(("att", attacker, Some(attacked), rest)) => {
                    attacks.push((attacked, attacker));
                    rest
                }
                _ => {
                    return self.invalid(
                        line(),
                        "is not an argument or an attack",
                        "write `arg(a).` or `att(a,b).`",
                    );
                }
            };
        }
        for (attacked, attacker) in attacks {
            graph
                .attacks
                .push((self.node(attacked)?, self.node(attacker)?));
        }
        Ok(())
    }

    /// A name as the file spells it, or `not` and such a name.
    pub fn framework_query(&mut self, span: Range<u32>) -> Result<Query, Fault> {
        let text = self.texts.get(span.clone()).trim();
        let (negated, name) = text
            .strip_prefix("not ")
            .map_or((false, text), |name| (true, name.trim_start()));
        let literal = if self.settings.format == Format::Theory {
            let claim = self.claim(self.span_of(name))?;
            claim.map_or_else(
                || self.invalid(name, "is not a claim of the theory", "check its spelling"),
                Ok,
            )?
        } else {
            LiteralId(
                self.node(name)
                    .or_else(|_| self.node(name.strip_suffix('.').unwrap_or(name)))?,
            )
        };
        let literals = &self.program.literals;
        let shapes = vec![Shape::Is(Operand::Term(literals.arguments(literal)[0]))];
        Ok(Query {
            negated,
            predicate: literals.predicate(literal),
            shapes,
            variables: vec![],
            literal: Some(literal),
            span,
        })
    }
}

/// `word(name).` or `word(name,name).`, and the text after it.
fn apx_fact(text: &str) -> Option<(&str, &str, Option<&str>, &str)> {
    let (word, rest) = text.split_at_checked(3)?;
    let (first, rest) = apx_name(rest.trim_start().strip_prefix('(')?)?;
    let (second, rest) = match rest.strip_prefix(',') {
        Some(rest) => apx_name(rest).map(|(second, rest)| (Some(second), rest))?,
        None => (None, rest),
    };
    Some((
        word,
        first,
        second,
        rest.strip_prefix(')')?.trim_start().strip_prefix('.')?,
    ))
}

/// A name in double quotes, or one with no space, comma or bracket.
fn apx_name(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let length = match text.strip_prefix('"') {
        Some(rest) => rest.find('"')? + 2,
        None => text.find(|c: char| matches!(c, ',' | '(' | ')') || c.is_whitespace())?,
    };
    Some((&text[..length], text[length..].trim_start()))
}
