//! The published literals of each predicate, their indexes, and the joins that wait for more.

use disputa_cert_format::internal::{Hash, LiteralId, Literals, PredicateId, TermId};

use super::chains::{Chains, Link};

const WARMED: usize = 256;
/// A relation with fewer members stays in the cache anyway.
const LARGE: usize = 200_000;

#[derive(Clone, Copy)]
pub struct IndexId(usize);

#[derive(Clone, Default)]
struct Relation {
    members: Vec<LiteralId>,
    indexes: Vec<IndexId>,
}

struct Index {
    predicate: PredicateId,
    columns: Vec<usize>,
    /// Made on the first lookup.
    members: Option<Chains>,
    /// Each waiter is a frame.
    waiters: Chains,
}

impl Index {
    #[inline]
    fn hash(&self, arguments: &[TermId], seed: Hash) -> u32 {
        seed.key(self.columns.iter().map(|&column| arguments[column]))
    }
}

pub struct Relations {
    relations: Vec<Relation>,
    indexes: Vec<Index>,
    seed: Hash,
}

impl Relations {
    pub fn new(predicates: usize) -> Relations {
        Relations {
            relations: vec![Relation::default(); predicates],
            indexes: Vec::new(),
            seed: Hash::default(),
        }
    }

    #[inline]
    pub fn hash(&self, key: impl Iterator<Item = TermId>) -> u32 {
        self.seed.key(key)
    }

    #[inline]
    pub fn members(&self, predicate: PredicateId) -> &[LiteralId] {
        &self.relations[predicate.index()].members
    }

    #[inline]
    pub fn indexes(&self, predicate: PredicateId) -> &[IndexId] {
        &self.relations[predicate.index()].indexes
    }

    /// The index on the `known` columns.
    pub fn index(&mut self, predicate: PredicateId, known: &[bool]) -> IndexId {
        let columns: Vec<usize> = (0..known.len()).filter(|&column| known[column]).collect();
        let own = &mut self.relations[predicate.index()].indexes;
        if let Some(&existing) = own.iter().find(|id| self.indexes[id.0].columns == columns) {
            return existing;
        }
        let id = IndexId(self.indexes.len());
        own.push(id);
        self.indexes.push(Index {
            predicate,
            columns,
            members: None,
            waiters: Chains::default(),
        });
        id
    }

    #[inline]
    pub fn insert(&mut self, literal: LiteralId, predicate: PredicateId, literals: &Literals) {
        let relation = &mut self.relations[predicate.index()];
        relation.members.push(literal);
        for id in &relation.indexes {
            let index = &mut self.indexes[id.0];
            let hash = index.hash(literals.arguments(literal), self.seed);
            if let Some(members) = &mut index.members {
                members.insert(hash, literal.0);
            }
        }
    }

    /// Where the members with a key's hash start.
    #[inline]
    pub fn first_member(&mut self, id: IndexId, hash: u32, literals: &Literals) -> Link {
        match &self.indexes[id.0].members {
            Some(members) => members.first(hash),
            None => self.fill(id, literals).first(hash),
        }
    }

    #[inline]
    pub fn next_member(&self, id: IndexId, link: &mut Link) -> Option<LiteralId> {
        self.indexes[id.0]
            .members
            .as_ref()?
            .next(link)
            .map(LiteralId)
    }

    #[cold]
    fn fill(&mut self, id: IndexId, literals: &Literals) -> &Chains {
        let index = &mut self.indexes[id.0];
        let members = &self.relations[index.predicate.index()].members;
        let pair = |literal: &LiteralId| {
            (
                index.hash(literals.arguments(*literal), self.seed),
                literal.0,
            )
        };
        let chains = Chains::of(&Vec::from_iter(members.iter().map(pair)));
        index.members.insert(chains)
    }

    /// Reads the first members of a long chain all at once, so that their misses in the cache overlap.
    #[inline]
    pub fn warm(&self, id: IndexId, mut link: Link, literals: &Literals) {
        if self.members(self.indexes[id.0].predicate).len() < LARGE {
            return;
        }
        let members = std::iter::from_fn(|| self.next_member(id, &mut link));
        let firsts = members
            .take(WARMED)
            .skip(2)
            .map(|own| literals.arguments(own)[0].0);
        std::hint::black_box(firsts.fold(0, |all, own| all ^ own));
    }

    #[inline]
    pub fn wait(&mut self, id: IndexId, hash: u32, frame: u32) {
        self.indexes[id.0].waiters.insert(hash, frame);
    }

    /// Where the waiters that a literal may concern start, unless the index has none at all.
    #[inline]
    pub fn first_waiter(
        &self,
        id: IndexId,
        literal: LiteralId,
        literals: &Literals,
    ) -> Option<Link> {
        let index = &self.indexes[id.0];
        if index.waiters.is_empty() {
            return None;
        }
        Some(
            index
                .waiters
                .first(index.hash(literals.arguments(literal), self.seed)),
        )
    }

    #[inline]
    pub fn next_waiter(&self, id: IndexId, link: &mut Link) -> Option<u32> {
        self.indexes[id.0].waiters.next(link)
    }
}
