//! The grammar of terms.

use super::cursor::Parser;
use super::lexer::{Class, Token};
use super::tree::{MAX_HEIGHT, Node, Tree};
use crate::language::display::{Shown, brief};
use crate::language::ids::NameId;
use crate::language::input_error::{Fault, Problem, Readings};
use crate::language::rule::Operator;
use crate::language::terms::Extreme;

const UNDERSCORE: Readings = Readings {
    clingo: "a constant, or not at all",
    prolog: "a variable",
    remedy: "start a variable with a capital letter, put a constant in quotes, \
             or pass --format clingo",
};

fn underscore(token: Token) -> Problem {
    Problem::Ambiguous(format!("`{}`", brief(token.text, 40)), &UNDERSCORE)
}

/// How tightly an operator binds, the loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Interval,
    Xor,
    Or,
    And,
    Sum,
    Product,
    Power,
    Minus,
}

struct Infix {
    node: Node,
    level: Level,
    /// The loosest operator that its right operand may have. Only `**` groups to the right.
    right: Level,
}

fn infix(sign: &str) -> Option<Infix> {
    let infix = |node, level, right| Some(Infix { node, level, right });
    let operator = |operator, level, right| infix(Node::Operator(operator), level, right);
    match sign {
        ".." => infix(Node::Interval, Level::Interval, Level::Xor),
        "^" => operator(Operator::Xor, Level::Xor, Level::Or),
        "?" => operator(Operator::Or, Level::Or, Level::And),
        "&" => operator(Operator::And, Level::And, Level::Sum),
        "+" => operator(Operator::Add, Level::Sum, Level::Product),
        "-" => operator(Operator::Subtract, Level::Sum, Level::Product),
        "*" => operator(Operator::Multiply, Level::Product, Level::Power),
        "/" => operator(Operator::Divide, Level::Product, Level::Power),
        "\\" => operator(Operator::Remainder, Level::Product, Level::Power),
        "**" => operator(Operator::Power, Level::Power, Level::Power),
        _ => None,
    }
}

impl Parser<'_, '_> {
    pub(super) fn term(&mut self) -> Result<Tree, Fault> {
        self.term_from(Level::Interval)
    }

    /// A term whose operators bind at least as tightly as `level`.
    fn term_from(&mut self, level: Level) -> Result<Tree, Fault> {
        self.nesting += 1;
        if self.nesting > MAX_HEIGHT {
            return Err((self.token.span(), Problem::TermLimit));
        }
        let start = self.token.at;
        let mut left = self.primary()?;
        while let Some(infix) = infix(self.token.text).filter(|infix| infix.level >= level) {
            self.take()?;
            let right = self.term_from(infix.right)?;
            left = self.tree(infix.node, vec![left, right], start)?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn primary(&mut self) -> Result<Tree, Fault> {
        let Token { class, text, at } = self.token;
        let leaf = match (class, text) {
            (Class::Name | Class::Quoted, _) => {
                let name = self.name()?;
                if self.eat("(")? {
                    return self.arguments(name, at);
                }
                Node::Call(name)
            }
            (Class::Integer, _) => self.integer("")?,
            (Class::String, _) => {
                let content = self.take()?.content()?;
                Node::Term(self.terms.string(&content))
            }
            (Class::Variable, _) => self.variable()?,
            (_, "(") => {
                self.take()?;
                let tuple = self.terms.intern_name("");
                return self.arguments(tuple, at);
            }
            (_, "-") => {
                self.take()?;
                if self.token.class != Class::Integer {
                    let operand = self.term_from(Level::Minus)?;
                    return self.tree(Node::MINUS, vec![operand], at);
                }
                self.integer("-")?
            }
            (_, "~") => {
                self.take()?;
                let operand = self.term_from(Level::Minus)?;
                return self.tree(Node::Operator(Operator::Invert), vec![operand], at);
            }
            (_, "|") => return self.absolute(),
            (_, "#inf" | "#infimum") => self.extreme(Extreme::Infimum)?,
            (_, "#sup" | "#supremum") => self.extreme(Extreme::Supremum)?,
            _ => return Err(self.unexpected("a term")),
        };
        self.tree(leaf, Vec::new(), at)
    }

    /// Whether a term can start with the token.
    pub(super) fn starts_term(&self) -> bool {
        let signs = ["(", "-", "~", "|", "#inf", "#infimum", "#sup", "#supremum"];
        !matches!(self.token.class, Class::Sign | Class::End) || signs.contains(&self.token.text)
    }

    fn absolute(&mut self) -> Result<Tree, Fault> {
        let start = self.take()?.at;
        let mut operand = self.term()?;
        while self.eat(";")? {
            self.marks.is_extended = true;
            let other = self.term()?;
            operand = self.tree(Node::Pool, vec![operand, other], start)?;
        }
        self.expect("|", "`|`")?;
        self.tree(Node::Operator(Operator::Absolute), vec![operand], start)
    }

    fn extreme(&mut self, extreme: Extreme) -> Result<Node, Fault> {
        self.take()?;
        Ok(Node::Term(self.terms.extreme(extreme)))
    }

    pub(super) fn name(&mut self) -> Result<NameId, Fault> {
        if !self.token.is_name() || self.token.text == "not" {
            return Err(self.unexpected("a name"));
        }
        if self.token.text.starts_with('_') {
            self.marks.has_underscores = true;
            self.note_ambiguity(underscore(self.token));
        }
        let token = self.take()?;
        if token.text == "''" {
            return Err((
                token.span(),
                Problem::Unsupported("empty symbols", "write \"\""),
            ));
        }
        Ok(self.terms.intern_name(&token.content()?))
    }

    fn variable(&mut self) -> Result<Node, Fault> {
        let token = self.take()?;
        if token.text == "_" {
            return Ok(Node::Anonymous);
        }
        if !token
            .text
            .trim_start_matches('_')
            .starts_with(char::is_uppercase)
        {
            return Err((token.span(), underscore(token)));
        }
        Ok(Node::Variable(self.terms.intern_name(token.text)))
    }

    fn integer(&mut self, sign: &str) -> Result<Node, Fault> {
        let has_fraction = matches!(self.lexer.rest.as_bytes(), [b'.', b'0'..=b'9', ..]);
        let token = self.take()?;
        let (radix, digits) = match token.text.split_at_checked(2) {
            Some(("0x", digits)) => (16, digits),
            Some(("0o", digits)) => (8, digits),
            Some(("0b", digits)) => (2, digits),
            _ => (10, token.text),
        };
        self.marks.is_extended |= radix != 10;
        if has_fraction || digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            let problem = Problem::Unsupported(
                "decimals, and numbers other than integers,",
                "write an integer in decimal digits: count in a smaller unit, \
                 or put a name in quotes",
            );
            return Err((token.span(), problem));
        }
        let text = Shown(|out| write!(out, "{sign}{}", token.text));
        match i64::from_str_radix(&[sign, digits].concat(), radix) {
            Ok(value) => Ok(Node::Term(self.terms.integer(value))),
            Err(_) => Err((token.span(), Problem::Overflow(brief(text, 40)))),
        }
    }

    /// What follows an opening bracket: lists of arguments, with `;` between them.
    fn arguments(&mut self, name: NameId, start: u32) -> Result<Tree, Fault> {
        let is_tuple = self.terms.name(name).is_empty();
        let mut alternatives = Vec::new();
        let mut more = true;
        while more {
            let (mut terms, ends_with_comma) = self.list(is_tuple)?;
            more = self.eat(";")?;
            if !more {
                self.expect(")", "`,` or `)`")?;
            }
            // `(a)` only groups, where `(a,)` is a tuple.
            if is_tuple && terms.len() == 1 && !ends_with_comma {
                alternatives.append(&mut terms);
            } else {
                alternatives.push(self.tree(Node::Call(name), terms, start)?);
            }
        }
        match alternatives.len() {
            1 => Ok(alternatives.remove(0)),
            _ => self.tree(Node::Pool, alternatives, start),
        }
    }

    /// Terms with commas between them, and whether a comma ends them, as only a tuple's may.
    fn list(&mut self, is_tuple: bool) -> Result<(Vec<Tree>, bool), Fault> {
        let mut terms = Vec::new();
        loop {
            let may_end = is_tuple || terms.is_empty();
            if may_end && matches!(self.token.text, ")" | ";") {
                let ends_with_comma = !terms.is_empty();
                return Ok((terms, ends_with_comma));
            }
            terms.push(self.term()?);
            if !self.eat(",")? {
                return Ok((terms, false));
            }
        }
    }
}
