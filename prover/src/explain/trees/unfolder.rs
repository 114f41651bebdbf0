//! The document in the making, what is remembered about the model in hand, and the parts that every
//! node is made of.

use std::collections::HashMap;
use std::rc::Rc;

use disputa_cert_format::internal::{self, LiteralId, Meaning};

use super::bounds::Bounds;
use super::moves::Move;
use crate::explain::attempts::{Attempt, Goal};
use crate::explain::document::{Cited, Document, Link, Node, Role, shell};
use crate::explain::reasons::{Attacks, Listed, Loops};
use crate::explain::record::Record;
use crate::explain::request::ExplainRequest;
use crate::explain::sources::Sources;
use crate::solve::catalogue::Thrust;

pub struct Unfolder<'a> {
    pub record: Record,
    pub sources: Sources,
    pub request: &'a ExplainRequest,
    pub bounds: Bounds,
    pub document: Document,
    pub listed: Option<Listed>,
    pub attacks: HashMap<LiteralId, Rc<Attacks>>,
    pub loops: Loops,
    /// Where each move of the model in hand was shown, among the document's nodes.
    pub(super) shown: HashMap<Move, usize>,
    /// How many nodes have an id.
    pub(super) ids: usize,
}

impl<'a> Unfolder<'a> {
    pub fn new(record: Record, request: &'a ExplainRequest) -> Self {
        let sources = Sources::new(record.program(), record.report.statement.sources.len());
        Unfolder {
            record,
            sources,
            request,
            bounds: Bounds::of(request),
            document: Document::default(),
            listed: None,
            attacks: HashMap::new(),
            loops: Loops::default(),
            shown: HashMap::new(),
            ids: 0,
        }
    }

    /// Starts on another model or case, in which the same moves mean something else.
    pub fn forget(&mut self) {
        self.shown.clear();
        self.attacks.clear();
        self.loops = Loops::default();
    }

    pub fn cite(&self, attempt: &Attempt) -> Cited {
        let program = self.record.program();
        Cited {
            working: attempt.working(program),
            ..self
                .sources
                .cite(program, attempt.text(program), attempt.at(program))
        }
    }

    pub fn wording(&self, goal: &Goal) -> Option<String> {
        self.sources
            .wording(self.record.program(), goal.predicate, &goal.arguments)
    }

    /// A literal as the subject of a move. A tuple's terms alone would not read as one.
    fn subject(&self, literal: LiteralId) -> String {
        let text = self.record.text(literal);
        match self.record.role(literal) {
            Some(internal::Role::Tuple(_)) if text.contains(',') && !text.ends_with(')') => {
                format!("counting ({text})")
            }
            _ => text,
        }
    }

    pub fn node(&self, role: Role, literal: LiteralId) -> Node {
        Node {
            wording: self.wording(&self.record.goal(literal)),
            ..Node::new(role, self.subject(literal))
        }
    }

    /// Says what an aggregate or a condition comes to, if the goal is one.
    pub fn add_account(&mut self, node: &mut Node, goal: &Goal) {
        let account = self.record.account(goal, self.bounds.tuples);
        node.remarks
            .extend(account.filter(|own| !node.remarks.contains(own)));
    }

    /// The rules for what is hidden are not the author's, so an argument has remarks in their place.
    pub fn add_rule(&mut self, node: &mut Node, attempt: &Attempt) {
        let Some(rule) = attempt.instance() else {
            return node.rules.push(self.cite(attempt));
        };
        if self.record.role(rule.head).is_some() {
            self.add_account(node, &self.record.goal(rule.head));
        } else {
            node.rules.push(self.cite(attempt));
            node.facts
                .extend(rule.body.is_empty().then(|| self.record.text(rule.head)));
        }
        if attempt.is_choice(self.record.program()) && self.record.verdict(rule.head).is_true() {
            node.remarks
                .push(format!("{} is chosen.", self.record.text(rule.head)));
        }
        for part in rule.body.iter().filter(|part| part.negated) {
            node.assumptions.push(self.record.text(part.literal));
        }
    }

    pub fn link(&self, thrust: Thrust, target: LiteralId) -> Option<Link> {
        Some(Link::Attack(thrust, self.subject(target)))
    }

    /// The move that shows a true literal.
    pub fn proof_of(&self, literal: LiteralId) -> Move {
        let listed = self
            .listed
            .as_ref()
            .and_then(|listed| listed.best_for(literal, &self.record));
        listed.map_or(Move::Prove(literal), |argument| {
            Move::Listed(Role::Proponent, argument)
        })
    }

    /// How to see more of a literal.
    pub fn advice(&self, subject: &str) -> String {
        let has_one_model = !matches!(self.record.meaning(), Meaning::Models(_));
        let is_literal = !subject.contains(['…', '{']) && !subject.contains(" : ");
        let query = if has_one_model && is_literal {
            format!("-q {}, ", shell(subject))
        } else {
            String::new()
        };
        format!("use {query}--depth or --full")
    }
}
