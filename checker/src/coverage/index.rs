//! Indexes, which find the members of a relation from some of their arguments.

use std::rc::Rc;

use disputa_cert_format::internal::{Hash, LiteralId, PredicateId, TermId, narrow};

use super::conditions::Scope;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::budget::map::Map;

/// The members of a relation, in buckets by the hash of some columns.
pub struct Index {
    seed: Hash,
    buckets: Lists<LiteralId>,
}

/// The bucket for a key, where the number of buckets is a power of two.
#[inline]
fn bucket(
    seed: Hash,
    count: usize,
    key: impl Iterator<Item = TermId>,
    budget: &Budget,
) -> Paid<usize> {
    budget.turn()?;
    Ok(seed.key(budget.scan(key)?) as usize & (count - 1))
}

impl Index {
    fn new(members: &[LiteralId], columns: &[usize], scope: Scope) -> Paid<Index> {
        let Scope {
            program, budget, ..
        } = scope;
        let seed = Hash::default();
        let count = members.len().next_power_of_two();
        let mut numbers = budget.filled(0, members.len())?;
        for (number, &member) in budget.over(numbers.iter_mut().zip(members))? {
            let arguments = program.literals.arguments(member);
            let key = budget.scan(columns)?.map(|&column| arguments[column]);
            *number = narrow(bucket(seed, count, key, budget)?);
        }
        let place = |(&number, &member)| (number as usize, member);
        let buckets = budget.grouped(count, numbers.iter().zip(members).map(place))?;
        Ok(Index { seed, buckets })
    }

    /// Every member that has these terms in the index's columns, and perhaps others, in their
    /// order.
    #[inline]
    pub fn candidates(
        &self,
        key: impl Iterator<Item = TermId>,
        budget: &Budget,
    ) -> Paid<&[LiteralId]> {
        Ok(&self.buckets[bucket(self.seed, self.buckets.count(), key, budget)?])
    }
}

/// The indexes so far, by predicate and columns.
pub struct Indexes(Map<(PredicateId, List<usize>), Rc<Index>>);

impl Indexes {
    pub fn new(budget: &Budget) -> Indexes {
        Indexes(budget.map())
    }

    /// An index on the columns that are known. If all are, the table of literals serves.
    pub fn on(
        &mut self,
        predicate: PredicateId,
        is_known: impl Fn(usize) -> bool,
        scope: Scope,
    ) -> Paid<Option<Rc<Index>>> {
        let arity = scope.program.predicate(predicate).arity;
        let columns = scope
            .budget
            .collect((0..arity).filter(|&column| is_known(column)))?;
        if columns.len() == arity {
            return Ok(None);
        }
        let key = (predicate, columns);
        if let Some(index) = self.0.get(&key)? {
            return Ok(Some(Rc::clone(index)));
        }
        let members = &scope.listing.relation(predicate).members;
        let index = Rc::new(Index::new(members, &key.1, scope)?);
        self.0.insert(key, Rc::clone(&index))?;
        Ok(Some(index))
    }
}
