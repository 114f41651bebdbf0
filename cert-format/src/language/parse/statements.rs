//! The grammar of literals, rules, queries and directives.

use std::ops::Range;

use super::cursor::Parser;
use super::lexer::{Lexer, Token};
use super::tree::{Definition, Node, Signature, Statement, Tree};
use crate::language::input_error::{Fault, Problem, Readings};
use crate::language::rule::Comparison;

const SEMICOLON: Readings = Readings {
    clingo: "`and`",
    prolog: "`or`",
    remedy: "write `,` for `and`, or one rule for each case for `or`",
};

fn semicolon(span: Range<u32>) -> Fault {
    (
        span,
        Problem::Ambiguous("`;` between body literals".into(), &SEMICOLON),
    )
}

/// `(a ; b)`, as against `p(a ; b)`, whose alternatives all start where the pool does.
fn is_enclosed_pool(tree: &Tree) -> bool {
    match tree.node {
        Node::Pool => tree
            .children
            .iter()
            .any(|child| child.span.start != tree.span.start),
        Node::MINUS => is_enclosed_pool(&tree.children[0]),
        _ => false,
    }
}

fn comparison(sign: &str) -> Option<Comparison> {
    match sign {
        "=" | "==" | "is" => Some(Comparison::Equal),
        "!=" | "<>" | "\\=" => Some(Comparison::Unequal),
        "<" => Some(Comparison::Less),
        "<=" | "=<" => Some(Comparison::LessOrEqual),
        ">" => Some(Comparison::Greater),
        ">=" => Some(Comparison::GreaterOrEqual),
        _ => None,
    }
}

impl<'a> Parser<'a, '_> {
    /// Reads one statement, and returns the text after its full stop.
    pub fn statement(mut self) -> Result<(Statement, Lexer<'a>), Fault> {
        let statement = if self.eat("#const")? {
            self.definition()?;
            Statement::Constant
        } else if self.eat("#show")? {
            Statement::Show(self.shown()?)
        } else if self.eat("#defined")? {
            Statement::Declaration(vec![self.signature()?])
        } else if self.eat("?-")? {
            Statement::Query(self.literal()?)
        } else if self.starts_declaration() {
            Statement::Declaration(self.declaration()?)
        } else {
            Statement::Rule(self.rule()?)
        };
        if self.token.text != "." {
            return Err(self.unexpected("a full stop"));
        }
        Ok((statement, self.lexer))
    }

    /// The whole text as one query, which may end with a full stop.
    pub fn query(mut self) -> Result<Tree, Fault> {
        self.eat("?-")?;
        let query = self.literal()?;
        self.eat(".")?;
        self.expect("", "the end of the query, which is one literal")?;
        Ok(query)
    }

    /// The whole text as `name = term`.
    pub fn option(mut self) -> Result<Definition, Fault> {
        let definition = self.definition()?;
        self.expect("", "the end of the value")?;
        Ok(definition)
    }

    pub fn definition(&mut self) -> Result<Definition, Fault> {
        let name = self.name()?;
        self.expect("=", "`=`")?;
        let value = self.term()?;
        Ok(Definition { name, value })
    }

    fn shown(&mut self) -> Result<Option<Signature>, Fault> {
        if self.token.text == "." {
            return Ok(None);
        }
        let refusal =
            Problem::Unsupported("#show directives with terms", "write `#show name/arity.`");
        match self.signature() {
            Ok(signature) => Ok(Some(signature)),
            Err((span, _)) => Err((span, refusal)),
        }
    }

    /// `:- table p/1` declares, where `:- table(X)` and `:- table, p` are denials.
    fn starts_declaration(&self) -> bool {
        if self.token.text != ":-" {
            return false;
        }
        let mut ahead = self.ahead();
        let is_keyword = |token: Token| matches!(token.text, "table" | "dynamic" | "discontiguous");
        if !ahead.next().is_some_and(is_keyword) {
            return false;
        }
        let tokens: Vec<Token> = ahead.take(4).collect();
        let signs = tokens
            .iter()
            .take_while(|token| matches!(token.text, "(" | "-"))
            .count();
        match &tokens[signs..] {
            [name, ..] if signs == 0 => name.is_name(),
            [name, slash, ..] => name.is_name() && slash.text == "/",
            _ => false,
        }
    }

    fn declaration(&mut self) -> Result<Vec<Signature>, Fault> {
        let _neck = self.take()?;
        let _keyword = self.take()?;
        let is_enclosed = self.eat("(")?;
        let mut signatures = vec![self.signature()?];
        while self.eat(",")? {
            signatures.push(self.signature()?);
        }
        if is_enclosed {
            self.expect(")", "`)`")?;
        }
        Ok(signatures)
    }

    fn signature(&mut self) -> Result<Signature, Fault> {
        let at = self.token.at;
        let negated = self.eat("-")?;
        let name = self.name()?;
        self.expect("/", "`/` and an arity")?;
        let Ok(arity) = self.token.text.parse::<u32>() else {
            return Err(self.unexpected("an arity"));
        };
        self.take()?;
        Ok(Signature {
            name,
            arity: arity as usize,
            negated,
            at,
        })
    }

    fn rule(&mut self) -> Result<Tree, Fault> {
        let start = self.token.at;
        let head = match self.token.text {
            ":-" => self.tree(Node::Truth(false), Vec::new(), start)?,
            _ => self.literal()?,
        };
        let mut parts = vec![head];
        if self.eat(":-")? && self.token.text != "." {
            self.body_literal(&mut parts)?;
            while self.eat(",")? {
                self.body_literal(&mut parts)?;
            }
            if self.token.text == ";" {
                return Err(semicolon(self.token.span()));
            }
        }
        self.tree(Node::Rule, parts, start)
    }

    /// Adds a literal. `1 < X < 5` is two comparisons.
    fn body_literal(&mut self, parts: &mut Vec<Tree>) -> Result<(), Fault> {
        let mut last = self.literal()?;
        while let (Node::Compare(_), Some(comparison)) = (last.node, comparison(self.token.text)) {
            let middle = last.children[1].clone();
            self.take()?;
            let right = self.term()?;
            if middle.has.pool || middle.has.interval || middle.has.anonymous {
                let what = "pools, intervals and `_` between two comparisons";
                return Err((middle.span, Problem::Unsupported(what, "use a variable")));
            }
            let start = middle.span.start;
            parts.push(last);
            last = self.tree(Node::Compare(comparison), vec![middle, right], start)?;
        }
        parts.push(last);
        Ok(())
    }

    fn literal(&mut self) -> Result<Tree, Fault> {
        if !self.starts_negation() {
            return self.positive_literal();
        }
        let start = self.take()?.at;
        if self.starts_negation() {
            let remedy = "give `not p` a rule of its own";
            return Err((
                self.token.span(),
                Problem::Unsupported("double negations", remedy),
            ));
        }
        let literal = self.positive_literal()?;
        self.tree(Node::Not, vec![literal], start)
    }

    fn starts_negation(&self) -> bool {
        match self.token.text {
            "not" | "\\+" => true,
            "tnot" => self.ahead().next().is_some_and(|token| token.text == "("),
            _ => false,
        }
    }

    /// A literal with no `not`.
    fn positive_literal(&mut self) -> Result<Tree, Fault> {
        let start = self.token.at;
        if matches!(self.token.text, "#true" | "#false") {
            let truth = self.take()?.text == "#true";
            return self.tree(Node::Truth(truth), Vec::new(), start);
        }
        let left = self.term()?;
        if let Some(comparison) = comparison(self.token.text) {
            self.take()?;
            let right = self.term()?;
            return self.tree(Node::Compare(comparison), vec![left, right], start);
        }
        if matches!(self.token.text, "{" | "#count" | "#sum" | "#min" | "#max") {
            return Err(self.unexpected("a literal"));
        }
        if is_enclosed_pool(&left) {
            return Err(semicolon(left.span));
        }
        Ok(left)
    }
}
