//! The tables, once they are read.

use disputa_cert_format::internal::{LiteralId, Lookup, PredicateId, TermId};

use super::label::Label;
use super::patterns::{Group, Patterns};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;

/// What the certificate says of one predicate.
pub struct Relation {
    /// The listed literals, and then the facts that are not listed.
    pub members: List<LiteralId>,
    pub groups: List<Group>,
    /// Every literal is covered: a pattern is open in every place, or the predicate is not defined.
    pub open: bool,
    /// The step that beats every literal that is no member.
    pub floor: u32,
}

pub struct Listing {
    /// For each predicate of the program.
    pub relations: List<Relation>,
    /// The predicates that the certificate gives, in its order.
    pub predicates: List<PredicateId>,
    /// The listed literals in the certificate's order, then the other facts in the sources' order.
    pub members: List<LiteralId>,
    /// How many of the members are listed.
    pub listed: usize,
    /// For each literal of the program.
    pub is_member: List<bool>,
    pub labels: List<Label>,
    pub has_last_pass: bool,
    pub patterns: Patterns,
    /// The patterns on the tables of a dataset, with their rows.
    pub lookups: List<Lookup>,
    pub(super) budget: Budget,
}

impl Listing {
    pub fn relation(&self, predicate: PredicateId) -> &Relation {
        &self.relations[predicate.index()]
    }

    pub fn label(&self, literal: LiteralId) -> Label {
        self.labels[literal.index()]
    }

    /// The label of a covered literal that is no member.
    pub fn unlisted(&self, predicate: PredicateId) -> Label {
        Label::unlisted(self.relation(predicate).floor)
    }

    /// Whether one pattern covers all the literals with these arguments, where `None` is any term.
    #[inline]
    pub fn covers(
        &self,
        predicate: PredicateId,
        argument: impl Fn(usize) -> Option<TermId>,
    ) -> Paid<bool> {
        let relation = self.relation(predicate);
        Ok(relation.open || self.has_pattern(relation, argument)?)
    }

    #[inline(never)]
    fn has_pattern(
        &self,
        relation: &Relation,
        argument: impl Fn(usize) -> Option<TermId>,
    ) -> Paid<bool> {
        for group in self.budget.over(&relation.groups)? {
            if self.patterns.find(group, &argument)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The arguments of a ground literal, as `covers` takes them.
pub fn ground(terms: &[TermId]) -> impl Fn(usize) -> Option<TermId> + Copy {
    |column| Some(terms[column])
}
