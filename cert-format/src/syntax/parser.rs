//! Tokens to syntax trees, one statement at a time.

use std::ops::Range;

use super::Fault;
use super::lexer::{Class, Lexer, Token};
use crate::input_error::Problem;
use crate::print::brief;
use crate::program::{Comparison, Operator};
use crate::terms::{MAX_DEPTH, NameId, TermId, Terms};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// An integer or a string.
    Term(TermId),
    Variable(NameId),
    Anonymous,
    /// A symbol, a compound term, a tuple or an atom.
    Call(NameId),
    Pool,
    Operator(Operator),
    Interval,
    Compare(Comparison),
    Not,
    /// `#true` or `#false`.
    Truth(bool),
    /// The head, and then the body.
    Rule,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub node: Node,
    pub children: Vec<Tree>,
    pub span: Range<u32>,
    pub height: u32,
}

/// A predicate in a directive: its name, its arity, whether it has a minus, and where it stands.
pub type Signature = (NameId, usize, bool, u32);

pub enum Statement {
    Rule(Tree),
    Query(Tree),
    Constant,
    Show(Option<Signature>),
    Declaration(Vec<Signature>),
}

const SEMICOLON: [&str; 3] = [
    "`and`",
    "`or`",
    "write `,` for `and`, or one rule for each case for `or`",
];
const UNDERSCORE: [&str; 3] = [
    "a constant, or not at all",
    "a variable",
    "start a variable with a capital letter, or put a constant in quotes",
];

/// Constructs of clingo and Prolog that lie outside the language, by a token that gives them away.
const UNSUPPORTED: [(&[&str], &str, &str); 12] = [
    (
        &["{"],
        "choice rules and aggregates",
        "choose with `a :- not b. b :- not a.`, and count with rules",
    ),
    (
        &["#count", "#sum", "#min", "#max"],
        "aggregates",
        "count or add with a rule that recurses over an order",
    ),
    (
        &[":~", "#minimize", "#maximize", "#minimise", "#maximise"],
        "optimisation statements",
        "bound the cost with a denial",
    ),
    (
        &["|", ";"],
        "disjunctive heads",
        "write `a :- not b. b :- not a.` where that is what you mean",
    ),
    (
        &[":"],
        "conditional literals and module names",
        "put the condition in a rule of its own",
    ),
    (
        &["["],
        "lists",
        "use a tuple such as (a,b), or nested terms",
    ),
    (
        &["#include"],
        "#include directives",
        "name every file on the command line",
    ),
    (
        &["#program", "#script", "#external", "#theory", "@"],
        "#program, #script, #external and #theory",
        "take it out",
    ),
    (
        &["#inf", "#sup", "#heuristic", "#project", "#edge"],
        "#inf, #sup, #heuristic, #project and #edge",
        "take it out",
    ),
    (
        &["&", "^", "?", "~"],
        "bitwise operators and theory atoms",
        "the operators are + - * / \\ ** and |X|",
    ),
    (
        &["!", "->", "-->", "=.."],
        "cuts, if-then-else, grammar rules and =..",
        "write one rule for each case, with `not`",
    ),
    (
        &["=:=", "=\\=", "\\==", "//", "mod", "rem"],
        "Prolog's =:=, =\\=, \\==, //, mod and rem",
        "write =, !=, / or \\",
    ),
];

fn semicolon(span: Range<u32>) -> Fault {
    (
        span,
        Problem::Ambiguous("`;` between body literals".into(), &SEMICOLON),
    )
}

/// `(a ; b)`, as against `p(a ; b)`, whose alternatives all start where the pool does.
fn is_enclosed_pool(tree: &Tree) -> bool {
    let is_enclosed = |child: &Tree| tree.node == Node::Pool && child.span.start != tree.span.start;
    tree.children.iter().any(is_enclosed)
        || tree.node == Node::Operator(Operator::Negate) && is_enclosed_pool(&tree.children[0])
}

pub struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    /// The end of the last token that was taken.
    taken: u32,
    nesting: u32,
    terms: &'b mut Terms,
}

impl<'a, 'b> Parser<'a, 'b> {
    pub fn new(mut lexer: Lexer<'a>, terms: &'b mut Terms) -> Result<Self, Fault> {
        Ok(Parser {
            token: lexer.token()?,
            taken: lexer.at(),
            lexer,
            nesting: 0,
            terms,
        })
    }

    fn take(&mut self) -> Result<Token<'a>, Fault> {
        self.taken = self.token.span().end;
        Ok(std::mem::replace(&mut self.token, self.lexer.token()?))
    }

    fn eat(&mut self, text: &str) -> Result<bool, Fault> {
        Ok(self.token.text == text && self.take().map(|_| true)?)
    }

    fn expect(&mut self, text: &str, what: &'static str) -> Result<(), Fault> {
        if self.eat(text)? {
            Ok(())
        } else {
            self.unexpected(what)
        }
    }

    fn unexpected<T>(&self, what: &'static str) -> Result<T, Fault> {
        let problem = match UNSUPPORTED
            .iter()
            .find(|(tokens, ..)| tokens.contains(&self.token.text))
        {
            Some(&(_, construct, remedy)) => Problem::Unsupported(construct, remedy),
            None => Problem::Expected(what, brief(self.token.text, 40)),
        };
        Err((
            if self.token.class == Class::End {
                self.taken..self.taken
            } else {
                self.token.span()
            },
            problem,
        ))
    }

    fn tree(&self, node: Node, children: Vec<Tree>, start: u32) -> Result<Tree, Fault> {
        let height = children
            .iter()
            .map(|child| child.height + 1)
            .max()
            .unwrap_or(0);
        // The literal, its sign, `not` and the rule stand above the deepest term.
        if height > MAX_DEPTH + 5 {
            return Err((start..self.taken, Problem::TermLimit));
        }
        Ok(Tree {
            node,
            children,
            span: start..self.taken,
            height,
        })
    }

    /// Reads one statement, and returns the text after its full stop.
    pub fn statement(mut self) -> Result<(Statement, Lexer<'a>), Fault> {
        let start = self.token.at;
        let statement = if self.eat("#const")? {
            self.definition().map(|_| Statement::Constant)?
        } else if self.eat("#show")? {
            let refusal =
                Problem::Unsupported("#show directives with terms", "write `#show name/arity.`");
            let signature = (self.token.text != ".").then(|| self.signature());
            Statement::Show(signature.transpose().map_err(|(span, _)| (span, refusal))?)
        } else if self.eat("#defined")? {
            Statement::Declaration(vec![self.signature()?])
        } else if self.eat("?-")? {
            Statement::Query(self.literal()?)
        } else if self.starts_declaration() {
            self.declaration()?
        } else {
            let head = if self.token.text == ":-" {
                self.tree(Node::Truth(false), vec![], start)?
            } else {
                self.literal()?
            };
            let mut parts = vec![head];
            if self.eat(":-")? && self.token.text != "." {
                self.body(&mut parts)?;
            }
            Statement::Rule(self.tree(Node::Rule, parts, start)?)
        };
        if self.token.text == "." {
            Ok((statement, self.lexer))
        } else {
            self.unexpected("a full stop")
        }
    }

    /// The whole text as one query, which may end with a full stop.
    pub fn query(mut self) -> Result<Tree, Fault> {
        let query = self.eat("?-").and_then(|_| self.literal())?;
        self.eat(".")?;
        self.expect("", "the end of the query, which is one literal")
            .map(|()| query)
    }

    /// The whole text as `name = term`.
    pub fn option(mut self) -> Result<(NameId, Tree), Fault> {
        let definition = self.definition()?;
        self.expect("", "the end of the value").map(|()| definition)
    }

    pub fn definition(&mut self) -> Result<(NameId, Tree), Fault> {
        let name = self.name()?;
        self.expect("=", "`=`")?;
        Ok((name, self.term(0)?))
    }

    /// `:- table p/1` declares, where `:- table(X)` and `:- table, p` are denials.
    fn starts_declaration(&self) -> bool {
        let mut lexer = self.lexer.clone();
        let mut ahead = std::iter::from_fn(|| lexer.token().ok());
        let is_name = |token: &Token| matches!(token.class, Class::Name | Class::Quoted);
        let is_keyword = |token: Token| matches!(token.text, "table" | "dynamic" | "discontiguous");
        if self.token.text != ":-" || !ahead.next().is_some_and(is_keyword) {
            return false;
        }
        let tokens: Vec<Token> = ahead.take(4).collect();
        let signs = tokens
            .iter()
            .take_while(|token| matches!(token.text, "(" | "-"))
            .count();
        tokens.get(signs).is_some_and(is_name)
            && (signs == 0 || tokens.get(signs + 1).is_some_and(|slash| slash.text == "/"))
    }

    fn declaration(&mut self) -> Result<Statement, Fault> {
        let enclosed = self
            .take()
            .and_then(|_| self.take())
            .and_then(|_| self.eat("("))?;
        let mut signatures = vec![self.signature()?];
        while self.eat(",")? {
            signatures.push(self.signature()?);
        }
        if enclosed {
            self.expect(")", "`)`")?;
        }
        Ok(Statement::Declaration(signatures))
    }

    fn signature(&mut self) -> Result<Signature, Fault> {
        let (at, negated, name) = (self.token.at, self.eat("-")?, self.name()?);
        self.expect("/", "`/` and an arity")?;
        let Ok(arity) = self.token.text.parse::<u32>() else {
            return self.unexpected("an arity");
        };
        self.take().map(|_| (name, arity as usize, negated, at))
    }

    fn name(&mut self) -> Result<NameId, Fault> {
        if !matches!(self.token.class, Class::Name | Class::Quoted) || self.token.text == "not" {
            return self.unexpected("a name");
        }
        match self.take()? {
            token if token.text == "''" => Err((
                token.span(),
                Problem::Unsupported("empty symbols", "write \"\""),
            )),
            token => Ok(self.terms.intern_name(&token.content()?)),
        }
    }

    fn body(&mut self, parts: &mut Vec<Tree>) -> Result<(), Fault> {
        loop {
            let mut last = self.literal()?;
            // `1 < X < 5` is two comparisons.
            while let (Node::Compare(_), Some(comparison)) = (last.node, self.comparison()) {
                let (left, right) = (
                    last.children[1].clone(),
                    self.take().and_then(|_| self.term(0))?,
                );
                let start = left.span.start;
                if left.has(&|node| matches!(node, Node::Pool | Node::Interval | Node::Anonymous)) {
                    let what = "pools, intervals and `_` between two comparisons";
                    return Err((left.span, Problem::Unsupported(what, "use a variable")));
                }
                parts.push(std::mem::replace(
                    &mut last,
                    self.tree(Node::Compare(comparison), vec![left, right], start)?,
                ));
            }
            parts.push(last);
            if !self.eat(",")? {
                return if self.token.text == ";" {
                    Err(semicolon(self.token.span()))
                } else {
                    Ok(())
                };
            }
        }
    }

    fn comparison(&self) -> Option<Comparison> {
        Some(match self.token.text {
            "=" | "==" | "is" => Comparison::Equal,
            "!=" | "<>" | "\\=" => Comparison::Unequal,
            "<" => Comparison::Less,
            "<=" | "=<" => Comparison::LessOrEqual,
            ">" => Comparison::Greater,
            ">=" => Comparison::GreaterOrEqual,
            _ => return None,
        })
    }

    fn literal(&mut self) -> Result<Tree, Fault> {
        let start = self.token.at;
        let negated =
            self.eat("not")? || self.eat("\\+")? || self.starts_tnot() && self.eat("tnot")?;
        if matches!(self.token.text, "not" | "\\+") || self.starts_tnot() {
            return Err((
                self.token.span(),
                Problem::Unsupported("double negations", "give `not p` a rule of its own"),
            ));
        }
        let inner = self.token.at;
        let literal = if matches!(self.token.text, "#true" | "#false") {
            self.take()
                .and_then(|token| self.tree(Node::Truth(token.text == "#true"), vec![], inner))?
        } else {
            let left = self.term(0)?;
            if let Some(comparison) = self.comparison() {
                let right = self.take().and_then(|_| self.term(0))?;
                self.tree(Node::Compare(comparison), vec![left, right], inner)?
            } else if matches!(self.token.text, "{" | "#count" | "#sum" | "#min" | "#max") {
                return self.unexpected("a literal");
            } else if is_enclosed_pool(&left) {
                return Err(semicolon(left.span));
            } else {
                left
            }
        };
        if negated {
            self.tree(Node::Not, vec![literal], start)
        } else {
            Ok(literal)
        }
    }

    fn starts_tnot(&self) -> bool {
        self.token.text == "tnot"
            && self
                .lexer
                .clone()
                .token()
                .is_ok_and(|token| token.text == "(")
    }

    /// A term whose operators bind at least as tightly as `level`.
    fn term(&mut self, level: u8) -> Result<Tree, Fault> {
        self.nesting += 1;
        if self.nesting > MAX_DEPTH + 5 {
            return Err((self.token.span(), Problem::TermLimit));
        }
        let (start, mut left) = (self.token.at, self.primary()?);
        loop {
            let (node, own, right) = match self.token.text {
                ".." => (Node::Interval, 0, 1),
                "+" => (Node::Operator(Operator::Add), 1, 2),
                "-" => (Node::Operator(Operator::Subtract), 1, 2),
                "*" => (Node::Operator(Operator::Multiply), 2, 3),
                "/" => (Node::Operator(Operator::Divide), 2, 3),
                "\\" => (Node::Operator(Operator::Remainder), 2, 3),
                "**" => (Node::Operator(Operator::Power), 3, 3),
                _ => break,
            };
            if own < level {
                break;
            }
            let right = self.take().and_then(|_| self.term(right))?;
            left = self.tree(node, vec![left, right], start)?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn primary(&mut self) -> Result<Tree, Fault> {
        let Token { class, text, at } = self.token;
        let (node, children) = match class {
            Class::Name | Class::Quoted => {
                let name = self.name()?;
                if self.eat("(")? {
                    return self.arguments(name, at);
                }
                (Node::Call(name), vec![])
            }
            Class::Integer => (self.integer("")?, vec![]),
            Class::String => (
                self.take()?
                    .content()
                    .map(|text| Node::Term(self.terms.string(&text)))?,
                vec![],
            ),
            Class::Variable => (self.variable()?, vec![]),
            _ if self.eat("(")? => {
                return Ok(self.terms.intern_name("")).and_then(|tuple| self.arguments(tuple, at));
            }
            _ if self.eat("-")? => match self.token.class {
                Class::Integer => (self.integer("-")?, vec![]),
                _ => (Node::Operator(Operator::Negate), vec![self.term(4)?]),
            },
            _ if self.eat("|")? => {
                let inner = self.term(0)?;
                self.expect("|", "`|`")
                    .map(|()| (Node::Operator(Operator::Absolute), vec![inner]))?
            }
            _ if text == ";" => {
                return Err((self.token.span(), Problem::Expected("a term", text.into())));
            }
            _ => return self.unexpected("a term"),
        };
        self.tree(node, children, at)
    }

    fn variable(&mut self) -> Result<Node, Fault> {
        match self.take()? {
            token if token.text == "_" => Ok(Node::Anonymous),
            token
                if token
                    .text
                    .trim_start_matches('_')
                    .starts_with(char::is_uppercase) =>
            {
                Ok(Node::Variable(self.terms.intern_name(token.text)))
            }
            token => Err((
                token.span(),
                Problem::Ambiguous(format!("`{}`", brief(token.text, 40)), &UNDERSCORE),
            )),
        }
    }

    fn integer(&mut self, sign: &str) -> Result<Node, Fault> {
        let fraction = matches!(self.lexer.rest.as_bytes(), [b'.', b'0'..=b'9', ..]);
        let token = self.take()?;
        if fraction || !token.text.bytes().all(|byte| byte.is_ascii_digit()) {
            let remedy = "write an integer in decimal digits: count in a smaller unit, or put a name in quotes";
            return Err((
                token.span(),
                Problem::Unsupported("decimals, and numbers other than integers,", remedy),
            ));
        }
        let text = [sign, token.text].concat();
        let value = text
            .parse()
            .map_err(|_| (token.span(), Problem::Overflow(brief(&text, 40))))?;
        Ok(Node::Term(self.terms.integer(value)))
    }

    /// What follows an opening bracket: lists of arguments, with `;` between them.
    fn arguments(&mut self, name: NameId, start: u32) -> Result<Tree, Fault> {
        let (is_tuple, mut alternatives) = (self.terms.name(name).is_empty(), Vec::new());
        loop {
            let (mut terms, mut comma) = (Vec::new(), false);
            while comma && !is_tuple
                || !matches!(self.token.text, ")" | ";") && (comma || terms.is_empty())
            {
                terms.push(self.term(0)?);
                comma = self.eat(",")?;
            }
            let grouping = is_tuple && terms.len() == 1 && !comma;
            let more = self.eat(";")?;
            if !more {
                self.expect(")", "`,` or `)`")?;
            }
            alternatives.push(if grouping {
                terms.remove(0)
            } else {
                self.tree(Node::Call(name), terms, start)?
            });
            match alternatives.len() {
                _ if more => {}
                1 => return Ok(alternatives.remove(0)),
                _ => return self.tree(Node::Pool, alternatives, start),
            }
        }
    }
}
