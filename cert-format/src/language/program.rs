//! A program as both tools see it: facts, ground rules and flat rules, over tables of terms.

use std::ops::Range;

use super::hidden::{Hidden, Role};
use super::ids::{LiteralId, NameId, PredicateId, TermId, narrow};
use super::number::Numbers;
use super::rows::Rows;
use super::rule::{Query, Rule};
use super::schema::{Section, Table};
use super::settings::Format;
use super::terms::Terms;
use super::text::{Concealment, Texts};

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// It is `Lp` for any program.
    pub format: Format,
    pub texts: Texts,
    /// What the texts hold that a reader cannot see.
    pub concealments: Vec<Concealment>,
    pub terms: Terms,
    pub literals: Literals,
    pub predicates: Vec<Predicate>,
    signatures: Rows,
    /// Each fact, and where it stands.
    pub facts: Vec<(LiteralId, u32)>,
    pub ground_rules: Vec<GroundRule>,
    bodies: Vec<BodyLiteral>,
    pub rules: Vec<Rule>,
    /// The queries that were asked.
    pub queries: Vec<Query>,
    /// Those that the text asks with `?-`.
    pub written_queries: Vec<Query>,
    /// What the reader of a certificate asks about it.
    pub side_queries: Vec<Query>,
    /// The facts that came with the request, and those that the reader of a certificate expects.
    pub given: Vec<LiteralId>,
    pub side_facts: Vec<LiteralId>,
    /// How many literals the sources themselves mention. They have the first ids.
    pub written: usize,
    /// A whole model lists only the predicates that are `shown`.
    pub selective: bool,
    /// The assumptions of an ABA framework, in order.
    pub assumptions: Vec<LiteralId>,
    /// `#cost(Priority,Weight,Tuple)`, if the program optimises.
    pub cost: Option<PredicateId>,
    /// `#show(Term)`, if it shows a term.
    pub shown_terms: Option<PredicateId>,
    pub numbers: Numbers,
    pub tables: Vec<Table>,
    /// In the order of the text.
    pub sections: Vec<Section>,
    /// It has a choice, a disjunction or an optimisation.
    pub needs_stable: bool,
    /// It has something that certificate format 1 does not know.
    pub is_extended: bool,
    /// It has a name like `_a` with no quotes, and so prints such names with none.
    pub has_underscores: bool,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: NameId,
    pub arity: usize,
    pub kind: Kind,
    /// Where the text first mentions it.
    pub at: u32,
    /// It has a fact or a rule.
    pub defined: bool,
    /// `#defined`, `:- table` or the like names it.
    pub declared: bool,
    /// `#input` names it.
    pub is_input: bool,
    /// It stands under `not`.
    pub assumed: bool,
    /// `#show` names it.
    pub shown: bool,
    pub hidden: Option<Box<Hidden>>,
}

impl Predicate {
    pub fn role(&self) -> Option<Role> {
        self.hidden.as_ref().map(|hidden| hidden.role)
    }

    /// How many of its first arguments are known wherever it is used.
    pub fn given(&self) -> usize {
        self.hidden.as_ref().map_or(0, |hidden| hidden.given)
    }
}

/// The numbers are those of the certificate format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Positive = 0,
    /// `-p`.
    Negative = 1,
    /// `#false`, `#cost`, the `#universe` of `--herbrand`, and a theory's `#out`.
    Special = 2,
    /// An argument, atom or claim of a framework, written as its one term.
    Bare = 3,
    /// `!p`, which denials derive under the weak kinds.
    DeniedPositive = 4,
    /// `!-p`.
    DeniedNegative = 5,
    /// A part of an aggregate, of a condition or of `not not`.
    Hidden = 6,
    /// `#show`, whose literals are written as their one term.
    Shown = 7,
}

impl Kind {
    pub const ALL: [Kind; 8] = [
        Kind::Positive,
        Kind::Negative,
        Kind::Special,
        Kind::Bare,
        Kind::DeniedPositive,
        Kind::DeniedNegative,
        Kind::Hidden,
        Kind::Shown,
    ];

    /// That of `-p` if `negated`, and otherwise that of `p`.
    pub(crate) fn signed(negated: bool) -> Kind {
        if negated {
            Kind::Negative
        } else {
            Kind::Positive
        }
    }
}

/// A rule with no variable and no comparison. There can be millions, so their bodies share a list.
#[derive(Clone, Debug)]
pub struct GroundRule {
    pub head: LiteralId,
    pub at: u32,
    body: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BodyLiteral {
    pub literal: LiteralId,
    /// It stands under `not`.
    pub negated: bool,
}

impl BodyLiteral {
    pub fn premise(literal: LiteralId) -> BodyLiteral {
        BodyLiteral {
            literal,
            negated: false,
        }
    }

    /// `not literal`.
    pub fn assumed_false(literal: LiteralId) -> BodyLiteral {
        BodyLiteral {
            literal,
            negated: true,
        }
    }
}

/// Ground literals, interned.
#[derive(Clone, Debug, Default)]
pub struct Literals(Rows);

impl Literals {
    pub fn count(&self) -> usize {
        self.0.count() as usize
    }

    pub fn pages(&self) -> usize {
        self.0.pages()
    }

    pub fn intern(&mut self, predicate: PredicateId, arguments: &[TermId]) -> LiteralId {
        LiteralId(self.0.intern(predicate.0, arguments))
    }

    /// For the prover alone: see `Rows::append`.
    pub fn append(&mut self, predicate: PredicateId, arguments: &[TermId]) -> LiteralId {
        LiteralId(self.0.append(predicate.0, arguments))
    }

    #[inline]
    pub fn find(&self, predicate: PredicateId, arguments: &[TermId]) -> Option<LiteralId> {
        self.0.find(predicate.0, arguments).map(LiteralId)
    }

    pub fn predicate(&self, literal: LiteralId) -> PredicateId {
        PredicateId(self.0.tag(literal.0))
    }

    #[inline]
    pub fn arguments(&self, literal: LiteralId) -> &[TermId] {
        self.0.terms(literal.0)
    }
}

/// A predicate's name and arity, as a row.
fn signature_row(name: NameId, arity: usize) -> [TermId; 2] {
    [TermId(name.0), TermId(narrow(arity))]
}

impl Program {
    /// `#false/0` and `#universe/1` are the first two predicates of every program.
    pub const FALSE: PredicateId = PredicateId(0);
    pub const UNIVERSE: PredicateId = PredicateId(1);

    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.index()]
    }

    pub fn predicate_mut(&mut self, id: PredicateId) -> &mut Predicate {
        &mut self.predicates[id.index()]
    }

    /// It is a `#tuple` or `#cost`. Only a sum uses its literals, and no rule does.
    pub fn is_summed(&self, id: PredicateId) -> bool {
        Some(id) == self.cost || matches!(self.predicate(id).role(), Some(Role::Tuple(_)))
    }

    /// It has an aggregate, a condition or the like.
    pub fn has_hidden(&self) -> bool {
        self.predicates.iter().any(|own| own.hidden.is_some())
    }

    pub fn predicate_ids(&self) -> impl ExactSizeIterator<Item = PredicateId> + Clone + use<> {
        (0..narrow(self.predicates.len())).map(PredicateId)
    }

    pub fn literal_ids(&self) -> impl ExactSizeIterator<Item = LiteralId> + Clone + use<> {
        (0..narrow(self.literals.count())).map(LiteralId)
    }

    pub fn intern_predicate(
        &mut self,
        name: NameId,
        arity: usize,
        kind: Kind,
        at: u32,
    ) -> PredicateId {
        let id = PredicateId(
            self.signatures
                .intern(kind as u32, &signature_row(name, arity)),
        );
        if id.index() == self.predicates.len() {
            self.predicates.push(Predicate {
                name,
                arity,
                kind,
                at,
                defined: false,
                declared: false,
                is_input: false,
                assumed: false,
                shown: false,
                hidden: None,
            });
        }
        id
    }

    pub fn find_predicate(&self, name: NameId, arity: usize, kind: Kind) -> Option<PredicateId> {
        let found = self
            .signatures
            .find(kind as u32, &signature_row(name, arity));
        found.map(PredicateId)
    }

    /// The predicate with the other sign, if it has a fact or a rule.
    pub fn complement(&self, id: PredicateId) -> Option<PredicateId> {
        let own = self.predicate(id);
        let kind = match own.kind {
            Kind::Positive => Kind::Negative,
            Kind::Negative => Kind::Positive,
            _ => return None,
        };
        let other = self.find_predicate(own.name, own.arity, kind)?;
        self.predicate(other).defined.then_some(other)
    }

    /// The predicate of `!L`, for the literals L of a predicate. It is added if it is new.
    pub fn denied(&mut self, id: PredicateId) -> Option<PredicateId> {
        let own = self.predicate(id);
        let kind = match own.kind {
            Kind::Positive => Kind::DeniedPositive,
            Kind::Negative => Kind::DeniedNegative,
            _ => return None,
        };
        Some(self.intern_predicate(own.name, own.arity, kind, own.at))
    }

    /// Whether `semi-stable` minds that a literal is undefined.
    pub fn is_compared(&self, literal: LiteralId) -> bool {
        self.format != Format::Aba || self.assumptions.binary_search(&literal).is_ok()
    }

    /// Whether a whole model lists the literals of a predicate.
    pub fn shows(&self, id: PredicateId) -> bool {
        let predicate = self.predicate(id);
        let is_written = matches!(predicate.kind, Kind::Positive | Kind::Negative);
        id == Self::FALSE || predicate.shown || (is_written && !self.selective)
    }

    pub fn body(&self, rule: &GroundRule) -> &[BodyLiteral] {
        &self.bodies[rule.body.start as usize..rule.body.end as usize]
    }

    /// Adds a ground rule, or with no body a fact.
    pub fn add(&mut self, head: LiteralId, body: impl IntoIterator<Item = BodyLiteral>, at: u32) {
        self.predicate_mut(self.literals.predicate(head)).defined = true;
        let start = narrow(self.bodies.len());
        self.bodies.extend(body);
        let body = start..narrow(self.bodies.len());
        if body.is_empty() {
            self.facts.push((head, at));
        } else {
            self.ground_rules.push(GroundRule { head, at, body });
        }
    }
}
