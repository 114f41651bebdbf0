//! The published literals of each predicate, their indexes, and the joins that wait for more.

use disputa_cert_format::internal::{Hash, LiteralId, Literals, PredicateId, Program, TermId};

use super::chains::{Chains, Link};
use super::places::Place;
use super::row_set::RowSet;

const WARMED: usize = 256;
/// A relation with fewer members stays in the cache anyway.
const LARGE: usize = 200_000;

#[derive(Clone, Copy)]
pub struct IndexId(usize);

#[derive(Clone, Default)]
struct Relation {
    members: Vec<LiteralId>,
    indexes: Vec<IndexId>,
    /// If it is ground a set at a time. The table of literals then need not find its members.
    set: Option<Box<RowSet>>,
}

struct Index {
    predicate: PredicateId,
    columns: Vec<usize>,
    /// The places within compound terms, which come after those in a key.
    parts: Vec<Place>,
    /// Made on the first lookup.
    members: Option<Chains>,
    /// Each waiter is a frame.
    waiters: Chains,
}

impl Index {
    #[inline]
    fn hash(&self, literal: LiteralId, program: &Program, seed: Hash) -> u32 {
        let arguments = program.literals.arguments(literal);
        let whole = self.columns.iter().map(|&column| arguments[column]);
        match self.parts.is_empty() {
            true => seed.key(whole),
            false => seed.key(
                whole.chain(
                    self.parts
                        .iter()
                        .map(|own| own.of(arguments, &program.terms)),
                ),
            ),
        }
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

    #[inline]
    pub fn set(&self, predicate: PredicateId) -> Option<&RowSet> {
        self.relations[predicate.index()].set.as_deref()
    }

    /// Its set, which is made if need be, and its members. No index may have those yet.
    #[inline]
    pub fn growing(&mut self, predicate: PredicateId) -> (&mut RowSet, &mut Vec<LiteralId>) {
        let Relation { members, set, .. } = &mut self.relations[predicate.index()];
        (set.get_or_insert_default(), members)
    }

    /// The index on the `known` columns, and on some parts of the others.
    pub fn index(&mut self, predicate: PredicateId, known: &[bool], parts: &[Place]) -> IndexId {
        let columns: Vec<usize> = (0..known.len()).filter(|&column| known[column]).collect();
        let own = &mut self.relations[predicate.index()].indexes;
        if let Some(&existing) = own
            .iter()
            .find(|id| self.indexes[id.0].columns == columns && self.indexes[id.0].parts == parts)
        {
            return existing;
        }
        let id = IndexId(self.indexes.len());
        own.push(id);
        self.indexes.push(Index {
            predicate,
            columns,
            parts: parts.into(),
            members: None,
            waiters: Chains::default(),
        });
        id
    }

    #[inline]
    pub fn insert(&mut self, literal: LiteralId, predicate: PredicateId, program: &Program) {
        let relation = &mut self.relations[predicate.index()];
        relation.members.push(literal);
        for id in &relation.indexes {
            let index = &mut self.indexes[id.0];
            if index.members.is_some() {
                let hash = index.hash(literal, program, self.seed);
                index
                    .members
                    .iter_mut()
                    .for_each(|own| own.insert(hash, literal.0));
            }
        }
    }

    /// Where the members with a key's hash start.
    #[inline]
    pub fn first_member(&mut self, id: IndexId, hash: u32, program: &Program) -> Link {
        match &self.indexes[id.0].members {
            Some(members) => members.first(hash),
            None => self.fill(id, program).first(hash),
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
    fn fill(&mut self, id: IndexId, program: &Program) -> &Chains {
        let index = &mut self.indexes[id.0];
        let members = &self.relations[index.predicate.index()].members;
        let pair = |literal: &LiteralId| (index.hash(*literal, program, self.seed), literal.0);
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
    pub fn first_waiter(&self, id: IndexId, literal: LiteralId, program: &Program) -> Option<Link> {
        let index = &self.indexes[id.0];
        if index.waiters.is_empty() {
            return None;
        }
        Some(index.waiters.first(index.hash(literal, program, self.seed)))
    }

    #[inline]
    pub fn next_waiter(&self, id: IndexId, link: &mut Link) -> Option<u32> {
        self.indexes[id.0].waiters.next_while_growing(link)
    }
}
