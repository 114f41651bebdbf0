//! A hash table that is paid for by the size of each key. Its seed is random, so no input collides.

use std::collections::HashMap;
use std::hash::Hash;

use super::account::{Budget, Paid, STEP, weight};

/// With no values, it is a set.
pub struct Map<K, V = ()> {
    entries: HashMap<K, V>,
    budget: Budget,
}

impl Budget {
    pub fn map<K, V>(&self) -> Map<K, V> {
        Map {
            entries: HashMap::new(),
            budget: self.clone(),
        }
    }
}

impl<K, V> Map<K, V> {
    /// A table may be half empty.
    const ENTRY: usize = 2 * (size_of::<(K, V)>() + 1);
}

impl<K: Eq + Hash, V> Map<K, V> {
    pub fn get(&self, key: &K) -> Paid<Option<&V>> {
        self.pay_for(key)?;
        Ok(self.entries.get(key))
    }

    pub fn has(&self, key: &K) -> Paid<bool> {
        Ok(self.get(key)?.is_some())
    }

    /// Whether the key is new.
    pub fn insert(&mut self, key: K, value: V) -> Paid<bool> {
        self.pay_for(&key)?;
        self.budget.hold(Self::ENTRY)?;
        let is_new = self.entries.insert(key, value).is_none();
        if !is_new {
            self.budget.release(Self::ENTRY);
        }
        Ok(is_new)
    }

    fn pay_for(&self, key: &K) -> Paid {
        self.budget.pay(4 * STEP + weight(key))
    }
}

impl<K, V> Drop for Map<K, V> {
    fn drop(&mut self) {
        self.budget.release(self.entries.len() * Self::ENTRY);
    }
}
