//! Statements into a program: constants, directives, facts, queries, and the expansion of pools.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::Fault;
use super::lexer::Lexer;
use super::parser::{Node, Parser, Signature, Statement, Tree};
use super::text::Texts;
use crate::input_error::Problem;
use crate::print::brief;
use crate::program::{Kind, PredicateId, Program, Query};
use crate::statement::{Format, Settings};
use crate::terms::{NameId, TermId};

const TRUE: [&str; 3] = [
    "an atom, which is false with no rule",
    "always true",
    "write #true, or give `true` a rule",
];

pub struct Builder<'a> {
    pub texts: &'a Texts,
    pub settings: &'a Settings,
    pub program: Program,
    pub constants: HashMap<NameId, Rc<Tree>>,
    pub herbrand: bool,
    /// How many more items the text may expand to.
    pub room: u64,
}

impl<'a> Builder<'a> {
    pub fn new(texts: &'a Texts, settings: &'a Settings, room: u64) -> Self {
        let (program, constants, herbrand) =
            (Program::default(), HashMap::new(), settings.herbrand);
        let mut builder = Builder {
            texts,
            settings,
            program,
            constants,
            herbrand,
            room,
        };
        builder.program.format = settings.format;
        builder.predicate("false", 0, Kind::Special);
        builder.predicate("universe", 1, Kind::Special);
        builder
    }

    pub fn predicate(&mut self, name: &str, arity: usize, kind: Kind) -> PredicateId {
        let name = self.program.terms.intern_name(name);
        self.program.intern_predicate(name, arity, kind, 0)
    }

    /// Counts what the text expands to.
    pub fn spend(&mut self, items: u64, span: &Range<u32>) -> Result<(), Fault> {
        self.room = self
            .room
            .checked_sub(items)
            .ok_or((span.clone(), Problem::SizeLimit))?;
        Ok(())
    }

    fn lexer(&self, span: Range<u32>) -> Lexer<'a> {
        Lexer {
            end: span.end,
            rest: self.texts.get(span),
        }
    }

    /// A constant holds in every source, before its definition too, so all are read first.
    pub fn read_constants(
        &mut self,
        sources: &[Range<u32>],
        options: &[Range<u32>],
    ) -> Result<(), Fault> {
        for source in sources
            .iter()
            .filter(|&source| self.texts.get(source.clone()).contains("#const"))
        {
            let mut lexer = self.lexer(source.clone());
            while !lexer.rest.is_empty() {
                if lexer.token()?.text == "#const" {
                    let definition =
                        Parser::new(lexer.clone(), &mut self.program.terms)?.definition()?;
                    self.define(definition)?;
                }
            }
        }
        let written = std::mem::take(&mut self.constants);
        for option in options {
            let definition =
                Parser::new(self.lexer(option.clone()), &mut self.program.terms)?.option()?;
            self.define(definition)?;
        }
        self.constants = written.into_iter().chain(self.constants.drain()).collect();
        Ok(())
    }

    fn define(&mut self, (name, value): (NameId, Tree)) -> Result<(), Fault> {
        let (span, text) = (value.span.clone(), brief(self.program.terms.name(name), 40));
        let (fault, remedy) = if value.has(&|n| {
            matches!(
                n,
                Node::Variable(_) | Node::Anonymous | Node::Pool | Node::Interval
            )
        }) {
            (
                "is not one ground term",
                "leave out variables, pools and intervals; put a capitalised name in quotes",
            )
        } else if self.constants.insert(name, Rc::new(value)).is_some() {
            (
                "is defined twice",
                "keep one definition, and change it with -c",
            )
        } else {
            return Ok(());
        };
        Err((
            span,
            Problem::Invalid(format!("the constant {text} {fault}"), remedy),
        ))
    }

    pub fn read_rules(&mut self, source: Range<u32>) -> Result<(), Fault> {
        let (mut lexer, mut arguments) = (self.lexer(source), Vec::new());
        while lexer.skip().map(|()| !lexer.rest.is_empty())? {
            if let Some(rest) = self.simple_fact(&lexer, &mut arguments) {
                lexer.rest = rest;
                continue;
            }
            let statement;
            (statement, lexer) = Parser::new(lexer, &mut self.program.terms)?.statement()?;
            match statement {
                Statement::Constant => {}
                Statement::Rule(tree) if !tree.has(&|node| node == Node::Pool) => {
                    self.add_rule(&tree)?
                }
                Statement::Rule(tree) => self
                    .unpool(&tree)?
                    .iter()
                    .try_for_each(|rule| self.add_rule(rule))?,
                Statement::Query(tree) => self
                    .lower_query(&tree)
                    .map(|query| self.program.written_queries.push(query))?,
                Statement::Declaration(signatures) => signatures
                    .into_iter()
                    .for_each(|s| self.mention(s).declared = true),
                Statement::Show(signature) => {
                    self.program.selective = true;
                    signature
                        .into_iter()
                        .for_each(|signature| self.mention(signature).shown = true);
                }
            }
        }
        Ok(())
    }

    fn mention(&mut self, (name, arity, negated, at): Signature) -> &mut crate::program::Predicate {
        let id = self.program.intern_predicate(
            name,
            arity,
            if negated {
                Kind::Negative
            } else {
                Kind::Positive
            },
            at,
        );
        &mut self.program.predicates[id.index()]
    }

    /// Most of a large source is facts like `edge(a,12).`, which need no tree. Anything else is left to the parser.
    fn simple_fact(&mut self, lexer: &Lexer<'a>, arguments: &mut Vec<TermId>) -> Option<&'a str> {
        let word = |text: &'a str| {
            text.split_at_checked(
                text.bytes()
                    .position(|b| !b.is_ascii_alphanumeric() && b != b'_')?,
            )
        };
        let is_name = |word: &str| {
            word.starts_with(|c: char| c.is_ascii_lowercase()) && !matches!(word, "not" | "tnot")
        };
        let (name, mut rest) =
            word(lexer.rest).filter(|(name, _)| is_name(name) && !self.herbrand)?;
        arguments.clear();
        while let Some(after) = rest.strip_prefix(if arguments.is_empty() { '(' } else { ',' }) {
            let (argument, terms) = (word(after.trim_ascii_start())?, &mut self.program.terms);
            arguments.push(match argument.0 {
                symbol if !is_name(symbol) => terms.integer(symbol.parse().ok()?),
                symbol
                    if !self.constants.is_empty()
                        && self.constants.contains_key(&terms.intern_name(symbol)) =>
                {
                    return None;
                }
                symbol => terms.symbol(symbol),
            });
            rest = argument.1;
        }
        let rest = rest
            .strip_prefix(").")
            .filter(|rest| !arguments.is_empty() && !rest.starts_with('.'))?;
        let name = self.program.terms.intern_name(name);
        let predicate =
            self.program
                .intern_predicate(name, arguments.len(), Kind::Positive, lexer.at());
        let fact = self.program.literals.intern(predicate, arguments);
        self.program.add(fact, [], lexer.at());
        Some(rest)
    }

    /// One tree for each way to choose from the pools.
    fn unpool(&mut self, tree: &Tree) -> Result<Vec<Tree>, Fault> {
        let mut choices = Vec::new();
        for child in &tree.children {
            choices.push(self.unpool(child)?);
        }
        if tree.node == Node::Pool {
            return Ok(choices.into_iter().flatten().collect());
        }
        let count = choices
            .iter()
            .fold(1usize, |count, choice| count.saturating_mul(choice.len()));
        let mut trees = Vec::new();
        for mut number in 0..count {
            let mut children = Vec::with_capacity(choices.len());
            for choice in &mut choices {
                let (at, length) = (number % choice.len(), choice.len());
                number /= length;
                // A tree that serves once is moved, so that a deep term is not copied at each level.
                children.push(if length == count {
                    choice[at].take()
                } else {
                    self.copy(&choice[at])?
                });
            }
            self.spend(1, &tree.span)?;
            trees.push(Tree {
                node: tree.node,
                children,
                span: tree.span.clone(),
                height: tree.height,
            });
        }
        Ok(trees)
    }

    fn copy(&mut self, tree: &Tree) -> Result<Tree, Fault> {
        self.spend(tree.size(), &tree.span).map(|()| tree.clone())
    }

    pub fn check_true(&mut self) -> Result<(), Fault> {
        let name = self.program.terms.intern_name("true");
        match self
            .program
            .find_predicate(name, 0, Kind::Positive)
            .map(|id| self.program.predicate(id))
        {
            Some(p) if !p.defined && !p.declared => {
                Err((p.at..p.at + 4, Problem::Ambiguous("`true`".into(), &TRUE)))
            }
            _ => Ok(()),
        }
    }

    pub fn query(&mut self, span: Range<u32>) -> Result<Query, Fault> {
        if self.settings.format != Format::Lp {
            return self.framework_query(span);
        }
        let tree = self.parse_query(span)?;
        self.lower_query(&tree)
    }

    pub fn parse_query(&mut self, span: Range<u32>) -> Result<Tree, Fault> {
        Parser::new(self.lexer(span), &mut self.program.terms)?.query()
    }
}

impl Tree {
    pub fn has(&self, test: &impl Fn(Node) -> bool) -> bool {
        test(self.node) || self.children.iter().any(|child| child.has(test))
    }

    fn size(&self) -> u64 {
        1 + self.children.iter().map(Tree::size).sum::<u64>()
    }

    fn take(&mut self) -> Tree {
        Tree {
            children: std::mem::take(&mut self.children),
            span: self.span.clone(),
            ..*self
        }
    }
}
