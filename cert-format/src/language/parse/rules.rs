//! The grammar of rules, and of the directives that stand for rules.

use super::cursor::Parser;
use super::literals::{Place, semicolon};
use super::tree::{Node, Tree};
use crate::language::input_error::{Fault, Problem, Readings};
use crate::language::rule::Comparison;

const COMMA: Readings = Readings {
    clingo: "`or`",
    prolog: "a mistake",
    remedy: "write `;` for `or`, or one rule for each head for `and`; or pass --format clingo",
};

impl Parser<'_, '_> {
    pub(super) fn rule(&mut self) -> Result<Tree, Fault> {
        let start = self.token.at;
        let head = match self.token.text {
            ":-" => self.tree(Node::Truth(false), Vec::new(), start)?,
            _ => self.head()?,
        };
        let mut parts = vec![head];
        if self.eat(":-")? {
            self.body(&mut parts)?;
        }
        self.tree(Node::Rule, parts, start)
    }

    fn head(&mut self) -> Result<Tree, Fault> {
        let start = self.token.at;
        let first = self.literal(Place::Head)?;
        if Self::is_arrow(&first) {
            let problem = Problem::Unsupported(
                "rules with `<-`",
                "write `:-` between the head and the body",
            );
            return Err((first.span, problem));
        }
        let goes_on = matches!(self.token.text, ";" | "|" | "," | ":");
        if !goes_on || matches!(first.node, Node::Aggregate(_)) {
            return Ok(first);
        }
        let mut disjuncts = vec![self.with_conditions(first)?];
        while matches!(self.token.text, ";" | "|" | ",") {
            if self.token.text == "," {
                self.note_ambiguity(Problem::Ambiguous("`,` in a head".into(), &COMMA));
            }
            self.take()?;
            let literal = self.literal(Place::Within)?;
            disjuncts.push(self.with_conditions(literal)?);
        }
        self.tree(Node::Disjunction, disjuncts, start)
    }

    /// As a comparison of two atoms, `p <- q` would be a denial that no one means.
    fn is_arrow(head: &Tree) -> bool {
        let is_name = |tree: &Tree| matches!(tree.node, Node::Call(_));
        head.node == Node::Compare(Comparison::Less)
            && is_name(&head.children[0])
            && matches!(head.children[1].strip(Node::MINUS), (true, right) if is_name(right))
    }

    /// A literal, or the element that it starts.
    fn with_conditions(&mut self, literal: Tree) -> Result<Tree, Fault> {
        let is_aggregate = matches!(literal.under_nots().1.node, Node::Aggregate(_));
        if self.token.text != ":" || is_aggregate {
            return Ok(literal);
        }
        self.element(vec![literal])
    }

    /// Adds the literals of a body, which may have none.
    pub(super) fn body(&mut self, parts: &mut Vec<Tree>) -> Result<(), Fault> {
        let mut more = self.token.text != ".";
        while more {
            let literal = self.literal(Place::Body)?;
            let part = self.with_conditions(literal)?;
            // Nothing but `;` can end a condition, so there it has one reading.
            if self.token.text == ";" && part.node != Node::Element {
                self.note_ambiguity(semicolon());
            }
            parts.push(part);
            more = self.eat(",")? || self.eat(";")?;
        }
        Ok(())
    }

    /// What follows `#show`, if it is no signature.
    pub(super) fn shown_term(&mut self, start: u32) -> Result<Tree, Fault> {
        let term = self.term()?;
        let mut parts = vec![self.tree(Node::Shown, vec![term], start)?];
        if self.eat(":")? {
            self.body(&mut parts)?;
        }
        self.tree(Node::Rule, parts, start)
    }

    /// What follows `:~`, up to the closing bracket.
    pub(super) fn weak_constraint(&mut self, start: u32) -> Result<Tree, Fault> {
        let mut parts = Vec::new();
        self.body(&mut parts)?;
        self.expect(".", "a full stop")?;
        self.expect("[", "a weight in square brackets")?;
        parts.insert(0, self.cost(false)?);
        self.tree(Node::Rule, parts, start)
    }

    /// What follows `#minimize` or `#maximize`: a rule for each element.
    pub(super) fn optimisation(&mut self, maximises: bool) -> Result<Vec<Tree>, Fault> {
        self.in_braces(|parser| {
            let start = parser.token.at;
            let mut parts = vec![parser.cost(maximises)?];
            parser.conditions(&mut parts)?;
            parser.tree(Node::Rule, parts, start)
        })
    }

    /// `W@P,T…`, where P is 0 unless it is written.
    pub(super) fn cost(&mut self, maximises: bool) -> Result<Tree, Fault> {
        let start = self.token.at;
        let mut weight = self.term()?;
        if maximises {
            weight = self.tree(Node::MINUS, vec![weight], start)?;
        }
        let priority = match self.eat("@")? {
            true => self.term()?,
            false => weight.with(Node::Term(self.terms.integer(0)), Vec::new()),
        };
        let mut terms = Vec::new();
        self.more_terms(&mut terms)?;
        let tuple = Node::Call(self.terms.intern_name(""));
        let tuple = self.tree(tuple, terms, start)?;
        self.tree(Node::Cost, vec![priority, weight, tuple], start)
    }
}
