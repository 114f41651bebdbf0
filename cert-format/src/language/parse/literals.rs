//! The grammar of literals, conditions and aggregates.

use std::ops::Range;

use super::cursor::Parser;
use super::tree::{Node, Tree};
use crate::language::hidden::Function;
use crate::language::input_error::{Fault, Problem, Readings};
use crate::language::rule::Comparison;

const SEMICOLON: Readings = Readings {
    clingo: "`and`",
    prolog: "`or`",
    remedy: "write `,` for `and`, or one rule for each case for `or`; or pass --format clingo",
};

pub(super) fn semicolon() -> Problem {
    Problem::Ambiguous("`;` between body literals".into(), &SEMICOLON)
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

/// The function of the aggregate that starts with a sign.
fn function(sign: &str) -> Option<Function> {
    match sign {
        "{" | "#count" => Some(Function::Count),
        "#sum" => Some(Function::Sum),
        "#sum+" => Some(Function::PositiveSum),
        "#min" => Some(Function::Min),
        "#max" => Some(Function::Max),
        _ => None,
    }
}

pub(super) fn unsupported(span: Range<u32>, what: &'static str, remedy: &'static str) -> Fault {
    (span, Problem::Unsupported(what, remedy))
}

/// Where a literal stands, which says whether it may be an aggregate, and of what form.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Head,
    Body,
    /// In an element, in a disjunction or in a query.
    Within,
}

impl Parser<'_, '_> {
    pub(super) fn literal(&mut self, place: Place) -> Result<Tree, Fault> {
        let mut starts = Vec::new();
        while starts.len() < 2 && self.starts_negation() {
            starts.push(self.take()?.at);
        }
        let is_negated_head = place == Place::Head && !starts.is_empty();
        let mut literal = self.positive_literal(match is_negated_head {
            true => Place::Within,
            false => place,
        })?;
        for start in starts.into_iter().rev() {
            literal = self.tree(Node::Not, vec![literal], start)?;
        }
        Ok(literal)
    }

    fn starts_negation(&self) -> bool {
        match self.token.text {
            "not" | "\\+" => true,
            "tnot" => self.ahead().next().is_some_and(|token| token.text == "("),
            _ => false,
        }
    }

    /// A literal with no `not`.
    fn positive_literal(&mut self, place: Place) -> Result<Tree, Fault> {
        let start = self.token.at;
        if matches!(self.token.text, "#true" | "#false") {
            let truth = self.take()?.text == "#true";
            return self.tree(Node::Truth(truth), Vec::new(), start);
        }
        if function(self.token.text).is_some() {
            return self.aggregate(Vec::new(), place, start);
        }
        let left = self.term()?;
        let sign = self.comparison()?;
        if function(self.token.text).is_some() {
            let bound = Node::Bound(sign.unwrap_or(Comparison::LessOrEqual).mirrored());
            let bound = self.tree(bound, vec![left], start)?;
            return self.aggregate(vec![bound], place, start);
        }
        match sign {
            Some(sign) => self.comparisons(left, sign, start),
            None if is_enclosed_pool(&left) => Err((left.span, semicolon())),
            None => Ok(left),
        }
    }

    /// Takes the token if it is a comparison.
    fn comparison(&mut self) -> Result<Option<Comparison>, Fault> {
        let sign = comparison(self.token.text);
        if sign.is_some() {
            self.take()?;
        }
        Ok(sign)
    }

    /// What follows a term and a sign. `1 < X < 5` is two comparisons.
    fn comparisons(&mut self, left: Tree, sign: Comparison, start: u32) -> Result<Tree, Fault> {
        let right = self.term()?;
        let mut last = self.tree(Node::Compare(sign), vec![left, right], start)?;
        let mut all = Vec::new();
        while let Some(sign) = self.comparison()? {
            let middle = last.children[1].clone();
            let right = self.term()?;
            if middle.has.pool || middle.has.interval || middle.has.anonymous {
                let what = "pools, intervals and `_` between two comparisons";
                return Err(unsupported(middle.span, what, "use a variable"));
            }
            let start = middle.span.start;
            all.push(last);
            last = self.tree(Node::Compare(sign), vec![middle, right], start)?;
        }
        if all.is_empty() {
            return Ok(last);
        }
        all.push(last);
        self.tree(Node::All, all, start)
    }

    /// What follows the bound on the left, if there is one.
    fn aggregate(&mut self, mut parts: Vec<Tree>, place: Place, start: u32) -> Result<Tree, Fault> {
        let (Some(function), Place::Head | Place::Body) = (function(self.token.text), place) else {
            let what = "aggregates within a condition, a disjunction, a query or a head with `not`";
            let remedy = "give the aggregate a rule of its own";
            return Err(unsupported(self.token.span(), what, remedy));
        };
        let has_tuples = self.token.text != "{";
        if has_tuples {
            self.take()?;
        }
        let elements = self.in_braces(|parser| match has_tuples {
            true => parser.tuple_element(place),
            false => {
                let literal = parser.literal(Place::Within)?;
                parser.element(vec![literal])
            }
        })?;
        let sign = self.comparison()?;
        if sign.is_some() || self.starts_term() {
            let at = self.token.at;
            let term = self.term()?;
            let bound = Node::Bound(sign.unwrap_or(Comparison::LessOrEqual));
            parts.push(self.tree(bound, vec![term], at)?);
        }
        parts.extend(elements);
        self.tree(Node::Aggregate(function), parts, start)
    }

    /// Some items between braces, with `;` between them.
    pub(super) fn in_braces(
        &mut self,
        item: impl Fn(&mut Self) -> Result<Tree, Fault>,
    ) -> Result<Vec<Tree>, Fault> {
        self.expect("{", "`{`")?;
        let mut items = Vec::new();
        while !self.eat("}")? {
            if !items.is_empty() {
                self.expect(";", "`;` or `}`")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `T : C` in a body. In a head it is `T : L : C`, and L becomes the first condition.
    fn tuple_element(&mut self, place: Place) -> Result<Tree, Fault> {
        let start = self.token.at;
        let mut terms = Vec::new();
        if self.token.text != ":" {
            terms.push(self.term()?);
            self.more_terms(&mut terms)?;
        }
        let mut parts = vec![self.tree(Node::Tuple, terms, start)?];
        if place == Place::Head {
            self.expect(":", "`:` and the literal to choose")?;
            parts.push(self.literal(Place::Within)?);
        }
        self.element(parts)
    }

    /// Adds each term that follows a comma.
    pub(super) fn more_terms(&mut self, terms: &mut Vec<Tree>) -> Result<(), Fault> {
        while self.eat(",")? {
            terms.push(self.term()?);
        }
        Ok(())
    }

    /// An element that starts with `parts`, and goes on with any `:` and conditions.
    pub(super) fn element(&mut self, mut parts: Vec<Tree>) -> Result<Tree, Fault> {
        let start = parts[0].span.start;
        self.conditions(&mut parts)?;
        self.tree(Node::Element, parts, start)
    }

    pub(super) fn conditions(&mut self, parts: &mut Vec<Tree>) -> Result<(), Fault> {
        let mut more = self.eat(":")? && !matches!(self.token.text, ";" | "}" | "." | ":-");
        while more {
            parts.push(self.literal(Place::Within)?);
            more = self.eat(",")?;
        }
        Ok(())
    }
}
