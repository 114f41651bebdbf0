//! Indexes, which find the members of a relation, or patterns, from some of their terms.

use std::rc::Rc;

use disputa_cert_format::internal::{Hash, LiteralId, PredicateId, Term, TermId, Terms, narrow};

use super::conditions::Scope;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::budget::map::Map;
use crate::listing::patterns::Group;

/// No index looks deeper into a compound term.
const DEEPEST: usize = 6;

/// An argument, or a part of one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    column: usize,
    depth: usize,
    /// Which argument is taken at each depth.
    path: [u32; DEEPEST],
}

impl Place {
    pub fn column(column: usize) -> Place {
        Place {
            column,
            depth: 0,
            path: [0; DEEPEST],
        }
    }

    pub fn part(mut self, position: usize) -> Option<Place> {
        *self.path.get_mut(self.depth)? = narrow(position);
        self.depth += 1;
        Some(self)
    }

    /// Where there is no such part, any term will do, since the rule cannot match.
    #[inline]
    fn of(self, arguments: &[TermId], terms: &Terms, budget: &Budget) -> Paid<TermId> {
        let part = |term, &position: &u32| match terms.get(term) {
            Term::Compound(_, parts) => parts.get(position as usize).copied().unwrap_or(term),
            _ => term,
        };
        match &self.path[..self.depth] {
            [] => Ok(arguments[self.column]),
            path => Ok(budget.scan(path)?.fold(arguments[self.column], part)),
        }
    }
}

/// Some items, in buckets by the hash of the terms in some places.
pub struct Index<T = LiteralId> {
    seed: Hash,
    buckets: Lists<T>,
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

impl<T: Copy + Default> Index<T> {
    fn new<'a>(
        items: impl ExactSizeIterator<Item = T> + Clone,
        arguments: impl Fn(T) -> &'a [TermId],
        places: &[Place],
        scope: Scope,
    ) -> Paid<Self> {
        let Scope {
            program, budget, ..
        } = scope;
        let seed = Hash::default();
        let count = items.len().next_power_of_two();
        let mut numbers = budget.filled(0, items.len())?;
        let mut key = budget.filled(TermId::default(), places.len())?;
        for (number, item) in budget.over(numbers.iter_mut().zip(items.clone()))? {
            for (term, place) in budget.scan(key.iter_mut().zip(places))? {
                *term = place.of(arguments(item), &program.terms, budget)?;
            }
            *number = narrow(bucket(seed, count, key.iter().copied(), budget)?);
        }
        let place = |(&number, item)| (number as usize, item);
        let buckets = budget.grouped(count, numbers.iter().zip(items).map(place))?;
        Ok(Index { seed, buckets })
    }

    /// Every item that has these terms in the index's places, and perhaps others, in their order.
    #[inline]
    pub fn candidates(&self, key: impl Iterator<Item = TermId>, budget: &Budget) -> Paid<&[T]> {
        Ok(&self.buckets[bucket(self.seed, self.buckets.count(), key, budget)?])
    }
}

/// The indexes so far: by predicate and places, and by a group's first pattern and places.
pub struct Indexes {
    of_members: Map<(PredicateId, List<Place>), Rc<Index>>,
    of_patterns: Map<(u32, List<Place>), Rc<Index<u32>>>,
}

impl Indexes {
    pub fn new(budget: &Budget) -> Indexes {
        Indexes {
            of_members: budget.map(),
            of_patterns: budget.map(),
        }
    }

    /// An index on the columns that are known. If all are, the table of literals serves.
    pub fn on(
        &mut self,
        predicate: PredicateId,
        is_known: impl Fn(usize) -> bool,
        scope: Scope,
    ) -> Paid<Option<Rc<Index>>> {
        let arity = scope.program.predicate(predicate).arity;
        let columns = (0..arity).filter(|&column| is_known(column));
        let places = scope.budget.collect(columns.map(Place::column))?;
        if places.len() == arity {
            return Ok(None);
        }
        self.of_members(predicate, places, scope).map(Some)
    }

    pub fn of_members(
        &mut self,
        predicate: PredicateId,
        places: List<Place>,
        scope: Scope,
    ) -> Paid<Rc<Index>> {
        let key = (predicate, places);
        if let Some(index) = self.of_members.get(&key)? {
            return Ok(Rc::clone(index));
        }
        let members = scope.listing.relation(predicate).members.iter().copied();
        let arguments = |member| scope.program.literals.arguments(member);
        let index = Rc::new(Index::new(members, arguments, &key.1, scope)?);
        self.of_members.insert(key, Rc::clone(&index))?;
        Ok(index)
    }

    /// The places are among a pattern's ground terms.
    pub fn of_patterns(
        &mut self,
        group: &Group,
        places: List<Place>,
        scope: Scope,
    ) -> Paid<Rc<Index<u32>>> {
        let key = (group.patterns.start, places);
        if let Some(index) = self.of_patterns.get(&key)? {
            return Ok(Rc::clone(index));
        }
        let terms = |pattern| scope.listing.patterns.terms(pattern);
        let index = Rc::new(Index::new(group.patterns.clone(), terms, &key.1, scope)?);
        self.of_patterns.insert(key, Rc::clone(&index))?;
        Ok(index)
    }
}
