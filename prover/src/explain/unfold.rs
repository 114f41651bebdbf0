//! Unfolding moves into trees: depth first, each move once, and cut where they grow too large.

use std::collections::HashMap;

use disputa_cert_format::internal::LiteralId;

use super::attempts::{Attempt, Goal};
use super::document::{Cited, Document, Link, Node, Reference, Role, Section, count, shell};
use super::listed::Listed;
use super::loops::Loops;
use super::record::Record;
use super::sources::Sources;
use super::{ExplainRequest, View};
use crate::error::Error;

/// How much is shown when neither `--full` nor `--depth` says.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub depth: usize,
    pub children: usize,
    /// In one section.
    pub nodes: usize,
    pub sections: usize,
    /// In one argument, and names in one list.
    pub rules: usize,
}

const DEFAULT: Bounds = Bounds {
    depth: 10,
    children: 12,
    nodes: 120,
    sections: 25,
    rules: 30,
};
const UNBOUNDED: Bounds = Bounds {
    depth: usize::MAX,
    children: usize::MAX,
    nodes: usize::MAX,
    sections: usize::MAX,
    rules: usize::MAX,
};

/// Something to show, which is shown in full only the first time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// The proponent's argument for a literal.
    Prove(LiteralId),
    /// The opponent's nth way to argue for a literal.
    Oppose(LiteralId, usize),
    WhyNot(Goal),
    /// A listed argument.
    Listed(Role, u32),
}

pub enum Branch {
    Move(Option<Link>, Move),
    /// A node that is never referred to, with its children.
    Made(Box<Node>, Vec<Branch>),
}

pub type Expansion = (Node, Vec<Branch>);

pub struct Unfolder<'a> {
    pub record: Record,
    pub sources: Sources,
    pub request: &'a ExplainRequest,
    pub bounds: Bounds,
    pub document: Document,
    pub listed: Option<Listed>,
    pub attacks: HashMap<LiteralId, std::rc::Rc<super::dialogue::Attacks>>,
    pub loops: Loops,
    /// Where each move of the model in hand was shown, among the document's nodes.
    shown: HashMap<Move, usize>,
    ids: usize,
}

impl<'a> Unfolder<'a> {
    pub fn new(record: Record, request: &'a ExplainRequest) -> Self {
        let bounds = match (request.full, request.depth) {
            (true, depth) => Bounds {
                depth: depth.unwrap_or(usize::MAX),
                ..UNBOUNDED
            },
            (false, Some(depth)) => Bounds {
                depth,
                sections: DEFAULT.sections,
                rules: DEFAULT.rules.max(depth),
                ..UNBOUNDED
            },
            (false, None) => DEFAULT,
        };
        let sources = Sources::new(record.program(), record.report.statement.sources.len());
        let (document, listed, attacks, shown, ids) = Default::default();
        Unfolder {
            record,
            sources,
            request,
            bounds,
            document,
            listed,
            attacks,
            loops: Loops::default(),
            shown,
            ids,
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
        self.sources
            .cite(program, attempt.text(program), attempt.at(program))
    }

    pub fn wording(&self, goal: &Goal) -> Option<String> {
        self.sources
            .wording(self.record.program(), goal.predicate, &goal.arguments)
    }

    pub fn node(&self, role: Role, literal: LiteralId) -> Node {
        Node {
            wording: self.wording(&self.record.goal(literal)),
            ..Node::new(role, self.record.text(literal))
        }
    }

    /// How to see more of a literal.
    pub fn advice(&self, subject: &str) -> String {
        let has_one_model = !matches!(
            self.record.meaning(),
            disputa_cert_format::internal::Meaning::Models(_)
        );
        let query = if has_one_model && !subject.contains('…') {
            format!("-q {}, ", shell(subject))
        } else {
            String::new()
        };
        format!("use {query}--depth or --full")
    }

    fn expand(&mut self, own: &Move) -> Result<Expansion, Error> {
        match *own {
            Move::Prove(literal) => Ok(self.prove(literal)),
            Move::Oppose(literal, number) => Ok(self.oppose(literal, number)),
            Move::WhyNot(ref goal) => self.why_not(goal),
            Move::Listed(role, argument) => self.listed_move(role, argument),
        }
    }

    pub fn add_section(
        &mut self,
        mut section: Section,
        mut roots: Vec<Branch>,
    ) -> Result<(), Error> {
        let first = self.document.nodes.len();
        if self.request.view == View::Graph {
            roots.clear();
        }
        if roots.len() > self.bounds.children {
            section.remarks.push(format!(
                "{} left out: use --depth or --full.",
                count(roots.len() - self.bounds.children, "more tree")
            ));
            roots.truncate(self.bounds.children);
        }
        let mut stack: Vec<(usize, Branch)> =
            roots.into_iter().rev().map(|root| (0, root)).collect();
        // The place of each node from the root down to the one in hand.
        let mut path: Vec<usize> = Vec::new();
        while let Some((depth, branch)) = stack.pop() {
            path.truncate(depth);
            let place = self.document.nodes.len();
            let (own, (mut node, mut children)) = match branch {
                Branch::Made(node, children) => (None, (*node, children)),
                Branch::Move(link, own) => match self.shown.get(&own) {
                    Some(&earlier) => {
                        let Node {
                            id,
                            role,
                            conclusion,
                            depth: level,
                            ..
                        } = &self.document.nodes[earlier];
                        let see = Some(Reference {
                            id: *id,
                            is_loop: path.get(*level) == Some(&earlier),
                        });
                        let assumptions = self.document.nodes[earlier].assumptions.clone();
                        self.document.nodes.push(Node {
                            depth,
                            link,
                            see,
                            assumptions,
                            ..Node::new(*role, conclusion.clone())
                        });
                        continue;
                    }
                    None => self
                        .expand(&own)
                        .map(|(node, children)| (Some(own), (Node { link, ..node }, children)))?,
                },
            };
            let is_full = depth >= self.bounds.depth
                || (place - first).saturating_add(stack.len()) >= self.bounds.nodes;
            let kept = if is_full { 0 } else { self.bounds.children };
            if children.len() > kept {
                let left = count(
                    children.len() - kept,
                    if kept == 0 { "step" } else { "more step" },
                );
                node.cut = Some(format!(
                    "{left} under this one left out: {}",
                    self.advice(&node.conclusion)
                ));
                children.truncate(kept);
            }
            // A move that was cut off here may have room where it comes up again.
            self.shown.extend(
                own.filter(|_| !is_full || node.cut.is_none())
                    .map(|own| (own, place)),
            );
            self.ids += 1;
            self.document.nodes.push(Node {
                id: self.ids,
                depth,
                ..node
            });
            path.push(place);
            stack.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
        }
        section.nodes = first..self.document.nodes.len();
        self.document.sections.push(section);
        Ok(())
    }
}
