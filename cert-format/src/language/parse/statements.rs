//! The grammar of statements, queries and directives.

use super::cursor::Parser;
use super::lexer::{Class, Lexer, Token};
use super::literals::{Place, unsupported};
use super::tree::{Definition, Signature, Statement, Tree};
use crate::language::input_error::Fault;

impl<'a> Parser<'a, '_> {
    /// Reads one statement, and returns the text after it.
    pub fn statement(mut self) -> Result<(Statement, Lexer<'a>), Fault> {
        let Token { text, at, .. } = self.token;
        let statement = if self.eat(":~")? {
            Statement::Rule(self.weak_constraint(at)?)
        } else if self.eat("?-")? {
            Statement::Query(self.query_literal()?)
        } else if self.starts_declaration() {
            Statement::Declaration(self.declaration()?)
        } else if let Some(directive) = self.directive()? {
            directive
        } else {
            Statement::Rule(self.rule()?)
        };
        match (text, self.token.text) {
            (":~", "]") => {}
            (":~", _) => return Err(self.unexpected("`]`")),
            ("#const" | "#external" | "#heuristic", ".") => self.note_in_brackets(text)?,
            (_, ".") => {}
            _ => return Err(self.unexpected("a full stop")),
        }
        Ok((statement, self.lexer))
    }

    fn directive(&mut self) -> Result<Option<Statement>, Fault> {
        let read: fn(&mut Self, Token) -> Result<Statement, Fault> = match self.token.text {
            "#const" => |parser, _| parser.definition().map(|_| Statement::Nothing),
            "#defined" => |parser, _| Ok(Statement::Declaration(vec![parser.signature()?])),
            "#show" => Self::show,
            "#data" => |parser, _| parser.table(),
            "#key" => |parser, _| parser.key(),
            "#input" => |parser, _| parser.signature().map(Statement::Input),
            "#rows" => |parser, _| parser.signature().map(Statement::Rows),
            "#minimize" | "#minimise" => {
                |parser, _| parser.optimisation(false).map(Statement::Rules)
            }
            "#maximize" | "#maximise" => {
                |parser, _| parser.optimisation(true).map(Statement::Rules)
            }
            "#include" => Self::include,
            "#program" => Self::program,
            "#external" => |parser, _| parser.atom_and_body().map(Statement::External),
            "#heuristic" | "#project" => Self::ignored,
            _ => return Ok(None),
        };
        let keyword = self.take()?;
        read(self, keyword).map(Some)
    }

    fn show(&mut self, keyword: Token) -> Result<Statement, Fault> {
        if self.token.text == "." {
            Ok(Statement::Show(None))
        } else if self.is_signature() {
            Ok(Statement::Show(Some(self.signature()?)))
        } else {
            self.shown_term(keyword.at).map(Statement::Rule)
        }
    }

    /// Whether `name/arity` and a full stop come next.
    fn is_signature(&self) -> bool {
        let tokens = std::iter::once(self.token).chain(self.ahead());
        let tokens: Vec<Token> = tokens.take(5).collect();
        let unsigned = &tokens[usize::from(self.token.text == "-")..];
        matches!(unsigned, [name, slash, arity, stop, ..]
            if name.is_name() && slash.text == "/" && arity.class == Class::Number && stop.text != ":")
    }

    fn include(&mut self, keyword: Token) -> Result<Statement, Fault> {
        if self.token.class != Class::String {
            let what = "#include directives with no path in double quotes";
            return Err(unsupported(
                keyword.span(),
                what,
                "write #include \"file\".",
            ));
        }
        let path = self.take()?;
        Ok(Statement::Include(path.content()?.into(), path.span()))
    }

    fn program(&mut self, keyword: Token) -> Result<Statement, Fault> {
        if self.eat("base")? && (!self.eat("(")? || self.eat(")")?) {
            return Ok(Statement::Nothing);
        }
        let what = "#program parts other than `base`, and their parameters,";
        let remedy = "make each parameter a variable, and bind it in each rule of the part";
        Err(unsupported(keyword.span(), what, remedy))
    }

    /// It steers clingo's search or its output, and changes no model.
    fn ignored(&mut self, _keyword: Token) -> Result<Statement, Fault> {
        self.atom_and_body().map(|_| Statement::Nothing)
    }

    /// An atom, and then any `:` and a body, which is of no account.
    fn atom_and_body(&mut self) -> Result<Tree, Fault> {
        let atom = self.term()?;
        if self.eat(":")? {
            self.body(&mut Vec::new())?;
        }
        Ok(atom)
    }

    /// Goes on to the end of what stands in square brackets after a directive's full stop.
    fn note_in_brackets(&mut self, directive: &str) -> Result<(), Fault> {
        if self.ahead().next().is_none_or(|token| token.text != "[") {
            return Ok(());
        }
        self.marks.is_extended = true;
        let (_stop, _bracket) = (self.take()?, self.take()?);
        let span = self.token.span();
        match directive {
            "#const" => self.expect("default", "`default`")?,
            "#external" if !self.eat("false")? => {
                let what = "#external atoms that are not false";
                return Err(unsupported(span, what, "write a fact, or a choice"));
            }
            "#external" => {}
            _ => {
                self.cost(false)?;
            }
        }
        match self.token.text {
            "]" => Ok(()),
            _ => Err(self.unexpected("`]`")),
        }
    }

    fn query_literal(&mut self) -> Result<Tree, Fault> {
        let literal = self.literal(Place::Within)?;
        if literal.under_nots().0 > 1 {
            let what = "double negations in a query";
            return Err(unsupported(literal.span, what, "leave both out"));
        }
        Ok(literal)
    }

    /// The whole text as one query, which may end with a full stop.
    pub fn query(mut self) -> Result<Tree, Fault> {
        self.eat("?-")?;
        let query = self.query_literal()?;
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
}
