//! The facts of the sources, indexed once for all requests.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

use disputa_cert_format::internal::{Hash, LiteralId, PredicateId, Program, TermId, Terms};

use super::terms::{are_same, copy_all, hash};
use crate::ground::{Chains, Lists, Wanted};

/// A predicate, and which of its arguments are looked up.
type Columns = (PredicateId, Vec<bool>);

pub struct Facts {
    by_predicate: Lists,
    /// Each is made by the first request that needs it.
    indexes: RwLock<HashMap<Columns, Arc<Chains>>>,
    seed: Hash,
}

fn project<'a>(arguments: &'a [TermId], ground: &'a [bool]) -> impl Iterator<Item = TermId> + 'a {
    arguments
        .iter()
        .zip(ground)
        .filter_map(|(&term, &is_ground)| is_ground.then_some(term))
}

impl Facts {
    pub fn new(whole: &Program) -> Facts {
        let by_predicate = Lists::build(whole.predicates.len(), |add| {
            for &(fact, _) in &whole.facts {
                add(whole.literals.predicate(fact).0, fact.0);
            }
        });
        Facts {
            by_predicate,
            indexes: RwLock::default(),
            seed: Hash::default(),
        }
    }

    pub fn count(&self, predicate: PredicateId) -> usize {
        self.by_predicate.of(predicate.0).len()
    }

    fn hash(&self, key: impl Iterator<Item = TermId>, terms: &Terms) -> u32 {
        key.fold(self.seed, |own, term| hash(own, term, terms).with(0u8))
            .finish()
    }

    fn index(&self, columns: Columns, whole: &Program) -> Arc<Chains> {
        if let Some(index) = self
            .indexes
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&columns)
        {
            return index.clone();
        }
        let (predicate, ground) = &columns;
        let pair = |&fact: &u32| {
            let key = project(whole.literals.arguments(LiteralId(fact)), ground);
            (self.hash(key, &whole.terms), fact)
        };
        let index = Chains::of(&Vec::from_iter(
            self.by_predicate.of(predicate.0).iter().map(pair),
        ));
        let mut indexes = self.indexes.write().unwrap_or_else(PoisonError::into_inner);
        indexes.entry(columns).or_insert(Arc::new(index)).clone()
    }

    /// The predicate is one of the `whole` program's, and the key and the rows are in `terms`.
    pub fn fetch(&self, wanted: Wanted, whole: &Program, terms: &mut Terms) -> Vec<Vec<TermId>> {
        let index = self.index((wanted.predicate, wanted.ground.to_vec()), whole);
        let mut link = index.first(self.hash(wanted.key.iter().copied(), terms));
        let mut rows = Vec::new();
        while let Some(fact) = index.next(&mut link) {
            let arguments = whole.literals.arguments(LiteralId(fact));
            let mut pairs = project(arguments, wanted.ground).zip(wanted.key);
            if pairs.all(|(own, &sought)| are_same((own, &whole.terms), (sought, terms))) {
                rows.push(copy_all(arguments, &whole.terms, terms));
            }
        }
        rows
    }
}
