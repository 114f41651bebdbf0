//! The grammar of terms.

use super::cursor::Parser;
use super::lexer::{Class, Token};
use super::tree::{MAX_HEIGHT, Node, Tree};
use crate::language::builtins::{Builtin, TextTest};
use crate::language::display::brief;
use crate::language::ids::NameId;
use crate::language::input_error::{Fault, Problem, Readings};
use crate::language::number::{Number, Numbers};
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
            (Class::Number, _) => self.number("")?,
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
                if self.token.class != Class::Number {
                    let operand = self.term_from(Level::Minus)?;
                    return self.tree(Node::MINUS, vec![operand], at);
                }
                self.number("-")?
            }
            (_, "~") => {
                self.take()?;
                let operand = self.term_from(Level::Minus)?;
                return self.tree(Node::Operator(Operator::Invert), vec![operand], at);
            }
            (_, "|") => return self.absolute(),
            (_, "@") => return self.builtin(),
            (_, "#inf" | "#infimum") => self.extreme(Extreme::Infimum)?,
            (_, "#sup" | "#supremum") => self.extreme(Extreme::Supremum)?,
            _ => return Err(self.unexpected("a term")),
        };
        self.tree(leaf, Vec::new(), at)
    }

    /// Whether a term can start with the token.
    pub(super) fn starts_term(&self) -> bool {
        let signs = [
            "(",
            "-",
            "~",
            "|",
            "@",
            "#inf",
            "#infimum",
            "#sup",
            "#supremum",
        ];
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

    fn number(&mut self, sign: &str) -> Result<Node, Fault> {
        let token = self.take()?;
        let (radix, digits) = match token.text.split_at_checked(2) {
            Some(("0x", digits)) => (16, digits),
            Some(("0o", digits)) => (8, digits),
            Some(("0b", digits)) => (2, digits),
            _ => (10, token.text),
        };
        self.marks.is_extended |= radix != 10;
        let is_digit = |digit: char| digit.is_digit(radix) || (digit, radix) == ('.', 10);
        if digits.is_empty() || !digits.chars().all(is_digit) {
            let problem = Problem::Unsupported(
                "numbers with letters in them",
                "write only digits and a decimal point, or put a name in quotes",
            );
            return Err((token.span(), problem));
        }
        let digits = [sign, digits].concat();
        if let Ok(value) = i64::from_str_radix(&digits, radix) {
            return Ok(Node::Term(self.terms.integer(value)));
        }
        let text = brief(format_args!("{sign}{}", token.text), 40);
        let fault = match digits.contains('.') {
            true => (token.span(), Problem::TooLong(text)),
            false => (token.span(), Problem::Overflow(text)),
        };
        let Some(number) = Number::parse(&digits).filter(|_| radix == 10) else {
            return Err(fault);
        };
        if digits.contains('.') {
            self.marks.numbers = Numbers::Exact;
        } else {
            self.marks.overflow.get_or_insert(fault);
        }
        Ok(Node::Term(self.terms.number(number)))
    }

    /// `@`, a name, and its arguments.
    fn builtin(&mut self) -> Result<Tree, Fault> {
        let start = self.take()?.at;
        if self.token.class != Class::Name {
            return Err(self.unexpected("the name of a function"));
        }
        let name = self.take()?;
        let span = start..name.span().end;
        let functions = Builtin::ALL.map(|own| (Node::Builtin(own), own.signature()));
        let tests = TextTest::ALL.map(|own| (Node::Text(own), own.signature()));
        let mut known = functions.into_iter().chain(tests);
        let Some((node, (name, parameters))) = known.find(|(_, (own, _))| *own == name.text) else {
            return Err((span, Problem::UnknownFunction(brief(name.text, 40))));
        };
        self.expect("(", "`(`")?;
        let (arguments, _) = self.list(false)?;
        self.expect(")", "`,` or `)`")?;
        if arguments.len() != parameters.len() {
            let message = format!("this is written @{name}({})", parameters.join(","));
            return Err((
                span,
                Problem::Invalid(message, "give it just those arguments"),
            ));
        }
        if node == Node::Builtin(Builtin::Divide) {
            self.marks.numbers = self.marks.numbers.max(Numbers::Mixed);
        }
        self.tree(node, arguments, start)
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
