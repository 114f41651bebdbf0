//! A ground query where there are several models, and what a claim about it can come to.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Claim, Query, Value};

use super::model::Model;
use crate::refutation::atoms::AtomId;
use crate::refutation::variables::{Lit, Variables};
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;
use crate::wording;

/// A credulous question *seeks* a model in which its query holds, and a skeptical one a model in
/// which it fails.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub query: &'a Query,
    /// The atom of its literal, or else the strategy's verdict.
    pub value: Value,
    pub position: Position<'a>,
}

impl Question<'_> {
    pub fn is_credulous(self) -> bool {
        self.position.credulous
    }

    /// The verdict where a model is found as sought.
    pub fn found(self) -> Verdict {
        if self.is_credulous() {
            Verdict::Yes
        } else {
            Verdict::No
        }
    }

    /// The verdict where there is none.
    pub fn refuted(self) -> Verdict {
        if self.is_credulous() {
            Verdict::No
        } else {
            Verdict::Yes
        }
    }

    pub fn wrong_claim(self) -> Rejection {
        Rejection::WrongClaim(wording::query(self.position.program, self.query))
    }

    fn atom(self) -> Option<AtomId> {
        match self.value {
            Value::Open(atom) => Some(AtomId(atom)),
            Value::Fixed(_) => None,
        }
    }

    /// The strategy has left its literal open.
    pub fn is_open(self) -> bool {
        self.atom().is_some()
    }

    /// `L` holds if L is true, and `not L` if L is false.
    fn holds_where(self, value_of: impl Fn(AtomId) -> Verdict) -> bool {
        let value = match self.value {
            Value::Open(atom) => value_of(AtomId(atom)),
            Value::Fixed(verdict) => verdict,
        };
        value
            == if self.query.negated {
                Verdict::False
            } else {
                Verdict::True
            }
    }

    pub fn holds_in(self, model: &Model) -> bool {
        self.holds_where(|atom| model.value(atom))
    }

    pub fn holds_by_the_strategy(self) -> bool {
        self.holds_where(|_| Verdict::Undefined)
    }

    pub fn require_sought(self, model: &Model) -> Checked {
        if self.holds_in(model) != self.is_credulous() {
            return Err(self.wrong_claim());
        }
        Ok(())
    }

    /// H: the literal that says that the query holds, if it is about an atom.
    pub fn holds(self, variables: Variables) -> Option<Lit> {
        let atom = self.atom()?;
        Some(if self.query.negated {
            !variables.is_possible(atom)
        } else {
            variables.is_true(atom)
        })
    }

    /// S: the literal that says that a model is as sought.
    pub fn sought(self, variables: Variables) -> Option<Lit> {
        let holds = self.holds(variables)?;
        Some(if self.is_credulous() { holds } else { !holds })
    }

    /// R8a. Where the strategy decides a query, the claim is `decided`. The verdict is `yes` if the
    /// query is true by the strategy, and otherwise `no`.
    pub fn r8a_strategy_decides(self, claim: &Claim) -> Checked<Verdict> {
        match claim {
            Claim::Decided if self.holds_by_the_strategy() => Ok(Verdict::Yes),
            Claim::Decided => Ok(Verdict::No),
            _ => Err(self.wrong_claim()),
        }
    }
}
