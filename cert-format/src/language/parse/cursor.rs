//! The parser's place among the tokens.

use super::lexer::{Class, Lexer, Token};
use super::tree::{MAX_HEIGHT, Node, Tree};
use super::unsupported::unsupported;
use crate::language::display::brief;
use crate::language::input_error::{Fault, Problem};
use crate::language::terms::Terms;

pub struct Parser<'a, 'b> {
    /// The text after `token`.
    pub(super) lexer: Lexer<'a>,
    pub(super) token: Token<'a>,
    /// The end of the last token that was taken.
    taken: u32,
    /// How many terms are begun and not ended.
    pub(super) nesting: u32,
    pub(super) terms: &'b mut Terms,
}

impl<'a, 'b> Parser<'a, 'b> {
    pub fn new(mut lexer: Lexer<'a>, terms: &'b mut Terms) -> Result<Self, Fault> {
        let token = lexer.token()?;
        let taken = lexer.at();
        Ok(Parser {
            lexer,
            token,
            taken,
            nesting: 0,
            terms,
        })
    }

    pub(super) fn take(&mut self) -> Result<Token<'a>, Fault> {
        self.taken = self.token.span().end;
        Ok(std::mem::replace(&mut self.token, self.lexer.token()?))
    }

    /// Takes the token if it is `text`.
    pub(super) fn eat(&mut self, text: &str) -> Result<bool, Fault> {
        if self.token.text != text {
            return Ok(false);
        }
        self.take()?;
        Ok(true)
    }

    pub(super) fn expect(&mut self, text: &str, what: &'static str) -> Result<(), Fault> {
        if self.eat(text)? {
            Ok(())
        } else {
            Err(self.unexpected(what))
        }
    }

    pub(super) fn unexpected(&self, what: &'static str) -> Fault {
        let text = self.token.text;
        let problem = unsupported(text).unwrap_or_else(|| Problem::Expected(what, brief(text, 40)));
        match self.token.class {
            Class::End => (self.taken..self.taken, problem),
            _ => (self.token.span(), problem),
        }
    }

    /// The tokens after this one, up to any mistake.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let mut lexer = self.lexer.clone();
        std::iter::from_fn(move || lexer.token().ok())
    }

    /// A tree for the text from `start` to the last token taken.
    pub(super) fn tree(&self, node: Node, children: Vec<Tree>, start: u32) -> Result<Tree, Fault> {
        let tree = Tree::new(node, children, start..self.taken);
        if tree.height > MAX_HEIGHT {
            return Err((tree.span, Problem::TermLimit));
        }
        Ok(tree)
    }
}
