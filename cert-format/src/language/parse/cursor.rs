//! The parser's place among the tokens.

use super::lexer::{Class, Lexer, Token};
use super::tree::{MAX_HEIGHT, Node, Tree};
use super::unsupported::unsupported;
use crate::language::display::brief;
use crate::language::input_error::{Fault, Problem};
use crate::language::number::Numbers;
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
    pub(super) marks: &'b mut Marks,
}

/// What the spelling of the texts has shown so far.
#[derive(Default)]
pub struct Marks {
    /// The first thing that was read as clingo does, and that Prolog reads otherwise.
    pub ambiguity: Option<Fault>,
    pub is_extended: bool,
    pub has_underscores: bool,
    pub numbers: Numbers,
    /// The first whole number of more than 64 bits, which only a program with decimals may have.
    pub overflow: Option<Fault>,
}

/// The signs that certificate format 1 does not know.
fn is_extension(token: Token) -> bool {
    match token.text {
        "#const" | "#show" | "#defined" | "#true" | "#false" => false,
        "{" | ":" | ":~" | "@" | "&" | "?" | "^" | "~" => true,
        text if token.class == Class::Number => text.contains('.'),
        text => text.starts_with('#'),
    }
}

impl<'a, 'b> Parser<'a, 'b> {
    pub fn new(
        mut lexer: Lexer<'a>,
        terms: &'b mut Terms,
        marks: &'b mut Marks,
    ) -> Result<Self, Fault> {
        let token = lexer.token()?;
        let taken = lexer.at();
        Ok(Parser {
            lexer,
            token,
            taken,
            nesting: 0,
            terms,
            marks,
        })
    }

    pub(super) fn take(&mut self) -> Result<Token<'a>, Fault> {
        self.taken = self.token.span().end;
        self.marks.is_extended |= is_extension(self.token);
        Ok(std::mem::replace(&mut self.token, self.lexer.token()?))
    }

    /// Notes that the token is read as clingo reads it. Whether it may be is known only at the end
    /// of its source.
    pub(super) fn note_ambiguity(&mut self, problem: Problem) {
        self.marks.is_extended = true;
        let fault = (self.token.span(), problem);
        self.marks.ambiguity.get_or_insert(fault);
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
