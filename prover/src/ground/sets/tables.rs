//! How many of each predicate's literals the joins may see, and the indexes on those.

use std::ops::Range;

use disputa_cert_format::internal::{PredicateId, narrow};
use hashbrown::HashMap;

use super::runs::{Age, Runs};
use crate::ground::store::Store;

#[derive(Clone, Copy)]
pub struct IndexId(usize);

struct Index {
    predicate: PredicateId,
    runs: Runs,
    /// How many of the members it has.
    count: usize,
}

#[derive(Default)]
pub struct Tables {
    /// For each predicate that has been ground here, the places of its recent members. Those after
    /// them are not shown yet.
    recent: HashMap<PredicateId, Range<usize>>,
    ids: HashMap<(PredicateId, Vec<bool>), IndexId>,
    indexes: Vec<Index>,
}

impl Tables {
    /// The index on the `known` columns.
    pub fn index(&mut self, predicate: PredicateId, known: Vec<bool>) -> IndexId {
        let runs = Runs::new(&known);
        *self.ids.entry((predicate, known)).or_insert_with(|| {
            self.indexes.push(Index {
                predicate,
                runs,
                count: 0,
            });
            IndexId(self.indexes.len() - 1)
        })
    }

    #[inline]
    pub fn runs(&self, id: IndexId) -> &Runs {
        &self.indexes[id.0].runs
    }

    /// For a predicate that is complete, the range is empty and comes after all its members.
    fn recent(&self, predicate: PredicateId, store: &Store) -> Range<usize> {
        if store.schedule.can_grow(predicate) {
            return self.recent.get(&predicate).cloned().unwrap_or_default();
        }
        let all = store.relations.members(predicate).len();
        all..all
    }

    /// The places of some of its members.
    pub fn members(&self, predicate: PredicateId, age: Age, store: &Store) -> Range<u32> {
        let recent = self.recent(predicate, store);
        age.of(0, narrow(recent.start)..narrow(recent.end))
    }

    pub fn has_more(&self, predicate: PredicateId, store: &Store) -> bool {
        self.recent(predicate, store).end < store.relations.members(predicate).len()
    }

    /// Makes the members that are not shown the recent ones, if there are any.
    pub fn show_more(&mut self, predicate: PredicateId, store: &Store) -> bool {
        let more = self.recent(predicate, store).end..store.relations.members(predicate).len();
        !more.is_empty() && {
            self.recent.insert(predicate, more);
            true
        }
    }

    /// Gives an index all that is shown, with the recent members as its last addition.
    pub fn update(&mut self, id: IndexId, store: &Store) {
        let predicate = self.indexes[id.0].predicate;
        let recent = self.recent(predicate, store);
        let index = &mut self.indexes[id.0];
        for end in [recent.start, recent.end] {
            if index.count < end {
                let members = &store.relations.members(predicate)[index.count..end];
                index.runs.add(members, &store.program.literals);
                index.count = end;
            }
        }
    }
}
