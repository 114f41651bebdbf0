//! Facts that are not in the program, and are fetched as its patterns are called.

use disputa_cert_format::internal::{PredicateId, Program, TermId};

use crate::error::Error;

/// How the facts of a predicate can be fetched.
#[derive(Clone, Copy)]
pub enum Reach<'a> {
    /// By any arguments. There are so many.
    Freely(usize),
    /// Only by one of these sets of columns.
    ByKey(&'a [Vec<u32>]),
}

impl Reach<'_> {
    /// The arguments to fetch by, of those that are known.
    pub fn narrow(self, known: &[bool]) -> Option<Vec<bool>> {
        self.narrow_with(known, |_| false)
    }

    /// A longer key discloses less. But a rule's constant, as in `check(P,flagged)`, finds everyone
    /// who has it, so the other columns count first.
    pub fn narrow_with(
        self,
        known: &[bool],
        is_constant: impl Fn(usize) -> bool,
    ) -> Option<Vec<bool>> {
        let Reach::ByKey(keys) = self else {
            return Some(known.to_vec());
        };
        let usable = keys
            .iter()
            .filter(|key| key.iter().all(|&column| known[column as usize]));
        let variables = |key: &[u32]| {
            key.iter()
                .filter(|&&own| !is_constant(own as usize))
                .count()
        };
        let key = usable.rev().max_by_key(|key| (variables(key), key.len()))?;
        Some(
            (0..known.len() as u32)
                .map(|column| key.contains(&column))
                .collect(),
        )
    }
}

/// A pattern: which arguments of a predicate are ground, and their terms.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub predicate: PredicateId,
    pub ground: &'a [bool],
    pub key: &'a [TermId],
}

/// The default supplies nothing.
pub trait Supply {
    /// `None` if the program has all the predicate's facts.
    fn reach(&self, _predicate: PredicateId) -> Option<Reach<'_>> {
        None
    }

    /// The arguments of each fact that a pattern matches.
    fn fetch(&self, _wanted: Wanted, _program: &mut Program) -> Result<Vec<Vec<TermId>>, Error> {
        Ok(Vec::new())
    }

    /// The order for a rule whose `ground` arguments are given. It may be kept for the next request.
    fn order(
        &self,
        _rule: usize,
        _ground: &[bool],
        plan: &mut dyn FnMut() -> Vec<u32>,
    ) -> Vec<u32> {
        plan()
    }
}

pub struct NoSupply;

impl Supply for NoSupply {}
