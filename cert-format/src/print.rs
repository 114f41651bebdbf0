//! Terms, literals and rules as text that reads back the same, and that cannot disturb a terminal.

use std::fmt::{self, Display, Formatter, Write};

use crate::program::*;
use crate::syntax::lexer::is_plain_name;
use crate::terms::{Functor, NameId, Term, TermId};

/// What stands before the name of each kind of predicate.
const PREFIXES: [&str; 6] = ["", "-", "#", "", "!", "!-"];

/// Characters that are invisible, end a line or change the direction of text.
pub fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{fff9}'..='\u{fffb}' | '\u{fffe}' | '\u{ffff}')
        || matches!(character, '\u{e0000}'..='\u{e007f}')
}

fn write_escaped(out: &mut Formatter, character: char) -> fmt::Result {
    match character {
        '\n' => out.write_str("\\n"),
        '\t' => out.write_str("\\t"),
        _ if is_hidden(character) => write!(out, "\\u{{{:x}}}", u32::from(character)),
        _ => out.write_char(character),
    }
}

/// Any text, made safe to print on one line.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0
            .chars()
            .try_for_each(|character| write_escaped(out, character))
    }
}

/// Anything that prints, as a JSON string.
pub struct Json<T>(pub T);

struct JsonText<'a, 'b>(&'a mut Formatter<'b>);

impl Write for JsonText<'_, '_> {
    fn write_str(&mut self, mut text: &str) -> fmt::Result {
        while let Some((at, special)) = text
            .char_indices()
            .find(|&(_, c)| c == '"' || c == '\\' || is_hidden(c))
        {
            self.0.write_str(&text[..at])?;
            match special {
                '"' | '\\' => write!(self.0, "\\{special}")?,
                _ => special
                    .encode_utf16(&mut [0; 2])
                    .iter()
                    .try_for_each(|unit| write!(self.0, "\\u{unit:04x}"))?,
            }
            text = &text[at + special.len_utf8()..];
        }
        self.0.write_str(text)
    }
}

impl<T: Display> Display for Json<T> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "\"")
            .and_then(|()| write!(JsonText(out), "{}", self.0))
            .and_then(|()| write!(out, "\""))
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
        items
            .clone()
            .enumerate()
            .try_for_each(|(n, item)| write!(out, "{}{item}", if n > 0 { separator } else { "" }))
    })
}

/// At most about `limit` bytes of something that may be vast.
pub fn brief(value: impl Display, limit: usize) -> String {
    struct Clipped(String, usize);
    impl Write for Clipped {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|c| {
                if self.0.len() < self.1 {
                    self.0.write_char(c)
                } else {
                    Err(fmt::Error)
                }
            })
        }
    }
    let mut clipped = Clipped(String::new(), limit);
    if write!(clipped, "{value}").is_ok() {
        clipped.0
    } else {
        clipped.0 + "…"
    }
}

fn write_quoted(out: &mut Formatter, text: &str, quote: char) -> fmt::Result {
    out.write_char(quote)?;
    for character in text.chars() {
        if character == quote || character == '\\' {
            out.write_char('\\')?;
        }
        write_escaped(out, character)?;
    }
    out.write_char(quote)
}

impl Program {
    fn call<I>(&self, Functor { name, negated }: Functor, arguments: I) -> impl Display
    where
        I: ExactSizeIterator<Item: Display> + Clone,
    {
        Shown(move |out| {
            let name = self.terms.name(name);
            out.write_str(if negated { "-" } else { "" })?;
            if name.is_empty() || is_plain_name(name) {
                out.write_str(name)
            } else {
                write_quoted(out, name, '\'')
            }?;
            match (name, arguments.len()) {
                ("", 1) => write!(out, "({},)", joined(arguments.clone(), ",")),
                ("", _) | (_, 1..) => write!(out, "({})", joined(arguments.clone(), ",")),
                _ => Ok(()),
            }
        })
    }

    fn write_term(&self, out: &mut Formatter, term: TermId) -> fmt::Result {
        match self.terms.get(term) {
            Term::Integer(value) => value.fmt(out),
            Term::String(text) if self.format.is_framework() => {
                Escaped(self.terms.name(text)).fmt(out)
            }
            Term::String(text) => write_quoted(out, self.terms.name(text), '"'),
            Term::Compound(functor, terms) => self
                .call(functor, terms.iter().map(|&t| self.term(t)))
                .fmt(out),
        }
    }

    pub fn term(&self, term: TermId) -> impl Display {
        Shown(move |out| self.write_term(out, term))
    }

    /// A predicate applied to anything that prints.
    pub fn atom<I: ExactSizeIterator<Item: Display> + Clone>(
        &self,
        id: PredicateId,
        arguments: I,
    ) -> impl Display {
        Shown(move |out| {
            let Predicate { name, kind, .. } = *self.predicate(id);
            let call = self.call(
                Functor {
                    name,
                    negated: false,
                },
                arguments.clone(),
            );
            if kind == Kind::Bare {
                joined(arguments.clone(), "").fmt(out)
            } else {
                write!(out, "{}{call}", PREFIXES[kind as usize])
            }
        })
    }

    pub fn literal(&self, literal: LiteralId) -> impl Display {
        self.atom(
            self.literals.predicate(literal),
            self.literals
                .arguments(literal)
                .iter()
                .map(|&t| self.term(t)),
        )
    }

    pub fn body_literal(&self, BodyLiteral { literal, negated }: BodyLiteral) -> impl Display {
        Shown(move |out| {
            write!(
                out,
                "{}{}",
                if negated { "not " } else { "" },
                self.literal(literal)
            )
        })
    }

    pub fn signature(&self, id: PredicateId) -> String {
        let Predicate {
            name, arity, kind, ..
        } = *self.predicate(id);
        let name = self.call(
            Functor {
                name,
                negated: false,
            },
            [0; 0].iter(),
        );
        format!("{}{name}/{arity}", PREFIXES[kind as usize])
    }

    /// A variable with no name prints as `_` and its number, which no source can write.
    fn operand(&self, operand: Operand, names: &[Option<NameId>]) -> String {
        match operand {
            Operand::Term(term) => self.term(term).to_string(),
            Operand::Variable(own) => names[own.index()]
                .map_or(format!("_{}", own.0), |name| self.terms.name(name).into()),
        }
    }

    /// A shape, with its operands as `operand` writes them.
    pub fn shape(&self, shape: &Shape, operand: &dyn Fn(Operand) -> String) -> String {
        match shape {
            Shape::Any => "_".into(),
            Shape::Is(inner) => operand(*inner),
            Shape::Compound(functor, shapes) => self
                .call(
                    *functor,
                    shapes.iter().map(|shape| self.shape(shape, operand)),
                )
                .to_string(),
        }
    }

    pub fn query(&self, query: &Query) -> String {
        let operand = |operand| self.operand(operand, &query.variables);
        let shapes = query.shapes.iter().map(|shape| self.shape(shape, &operand));
        format!(
            "{}{}",
            if query.negated { "not " } else { "" },
            self.atom(query.predicate, shapes)
        )
    }

    /// A condition, with its operands as `operand` writes them.
    pub fn condition(&self, condition: &Condition, operand: &dyn Fn(Operand) -> String) -> String {
        let variable = |variable| operand(Operand::Variable(variable));
        let all =
            |operands: &[Operand]| operands.iter().map(|&own| operand(own)).collect::<Vec<_>>();
        match *condition {
            Condition::Holds(ref atom) => self
                .atom(atom.predicate, all(&atom.arguments).iter())
                .to_string(),
            Condition::Not(id, ref all) => format!(
                "not {}",
                self.atom(id, all.iter().map(|own| self.shape(own, operand)))
            ),
            Condition::Compare(a, sign, b) => [
                &operand(a),
                ["=", "!=", "<", "<=", ">", ">="][sign as usize],
                &operand(b),
            ]
            .join(" "),
            Condition::Compound(v, functor, ref parts) => format!(
                "{} = {}",
                variable(v),
                self.call(functor, all(parts).iter())
            ),
            Condition::Compute(v, Operator::Negate, a, _) => {
                format!("{} = -{}", variable(v), operand(a))
            }
            Condition::Compute(v, Operator::Absolute, a, _) => {
                format!("{} = |{}|", variable(v), operand(a))
            }
            Condition::Compute(v, operator, a, b) => [
                &variable(v),
                "=",
                &operand(a),
                ["+", "-", "*", "/", "\\", "**"][operator as usize],
                &operand(b),
            ]
            .join(" "),
            Condition::Interval(v, low, high) => {
                format!("{} = {}..{}", variable(v), operand(low), operand(high))
            }
        }
    }

    /// A rule, with its operands as `operand` writes them.
    pub fn rule(&self, rule: &Rule, operand: &dyn Fn(Operand) -> String) -> impl Display {
        let head = self.condition(&Condition::Holds(rule.head.clone()), operand);
        let body = joined(
            rule.body
                .iter()
                .map(move |condition| self.condition(condition, operand)),
            ", ",
        );
        Shown(move |out| write!(out, "{head} :- {body}."))
    }

    pub fn ground_rule(&self, head: LiteralId, body: &[BodyLiteral]) -> impl Display {
        let (neck, body) = (
            if body.is_empty() { "" } else { " :- " },
            body.iter().map(|&b| self.body_literal(b)),
        );
        Shown(move |out| {
            write!(
                out,
                "{}{neck}{}.",
                self.literal(head),
                joined(body.clone(), ", ")
            )
        })
    }
}

/// The facts, the ground rules and the other rules, one to a line. The width is the indentation.
impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let indent = out.width().unwrap_or(0);
        let mut line = |rule: &dyn Display| writeln!(out, "{:indent$}{rule}", "");
        self.facts
            .iter()
            .try_for_each(|&(fact, _)| line(&self.ground_rule(fact, &[])))?;
        self.ground_rules
            .iter()
            .try_for_each(|rule| line(&self.ground_rule(rule.head, self.body(rule))))?;
        self.rules.iter().try_for_each(|rule| {
            line(&self.rule(rule, &|operand| self.operand(operand, &rule.variables)))
        })
    }
}
