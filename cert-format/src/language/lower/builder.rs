//! The program so far, and the room that it has left.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use crate::language::ids::{NameId, PredicateId};
use crate::language::input_error::{Fault, Problem};
use crate::language::parse::cursor::{Marks, Parser};
use crate::language::parse::lexer::Lexer;
use crate::language::parse::tree::Tree;
use crate::language::program::{Kind, Program};
use crate::language::semantics::{Family, Meaning};
use crate::language::settings::{Format, Settings};
use crate::language::text::Texts;

pub struct Builder<'a> {
    pub texts: &'a Texts,
    pub settings: &'a Settings,
    pub program: Program,
    pub constants: HashMap<NameId, Rc<Tree>>,
    /// What is read now adds to the universe.
    pub herbrand: bool,
    pub room: Room,
    pub marks: Marks,
    /// The name and the columns of each `#key` so far, and where it stands.
    pub keys: Vec<(NameId, Vec<String>, Range<u32>)>,
    /// How many hidden predicates there are.
    pub hidden: usize,
}

/// How many more items the text may expand to.
pub struct Room(u64);

impl Room {
    pub fn take(&mut self, items: u64, span: &Range<u32>) -> Result<(), Fault> {
        match self.0.checked_sub(items) {
            Some(left) => self.0 = left,
            None => return Err((span.clone(), Problem::SizeLimit)),
        }
        Ok(())
    }
}

impl<'a> Builder<'a> {
    pub fn new(texts: &'a Texts, settings: &'a Settings, room: u64) -> Self {
        let mut builder = Builder {
            texts,
            settings,
            program: Program::default(),
            constants: HashMap::new(),
            herbrand: settings.herbrand,
            room: Room(room),
            marks: Marks::default(),
            keys: Vec::new(),
            hidden: 0,
        };
        builder.marks.is_extended = settings.format == Format::Clingo;
        if !settings.format.is_program() {
            builder.program.format = settings.format;
        }
        builder.predicate("false", 0, Kind::Special);
        builder.predicate("universe", 1, Kind::Special);
        builder
    }

    pub fn predicate(&mut self, name: &str, arity: usize, kind: Kind) -> PredicateId {
        let name = self.program.terms.intern_name(name);
        self.program.intern_predicate(name, arity, kind, 0)
    }

    pub fn lexer(&self, span: Range<u32>) -> Lexer<'a> {
        Lexer {
            end: span.end,
            rest: self.texts.get(span),
        }
    }

    pub fn parser(&mut self, lexer: Lexer<'a>) -> Result<Parser<'a, '_>, Fault> {
        Parser::new(lexer, &mut self.program.terms, &mut self.marks)
    }

    /// Refuses a construct under any semantics but `stable`.
    pub fn require_stable(&mut self, what: &'static str, span: &Range<u32>) -> Result<(), Fault> {
        let semantics = &self.settings.semantics;
        if semantics.meaning() != Meaning::Models(Family::Stable) {
            let problem = Problem::NeedsStable(what, semantics.to_string());
            return Err((span.clone(), problem));
        }
        self.program.needs_stable = true;
        Ok(())
    }
}

pub fn invalid(span: &Range<u32>, message: impl Into<String>, remedy: &'static str) -> Fault {
    (span.clone(), Problem::Invalid(message.into(), remedy))
}
