//! A list whose memory is held from the budget while it lives.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

use super::account::{Budget, Paid, Spent, weight};

pub struct List<T> {
    items: Vec<T>,
    budget: Budget,
}

impl Budget {
    pub fn list<T>(&self) -> List<T> {
        List {
            items: Vec::new(),
            budget: self.clone(),
        }
    }

    pub fn filled<T: Clone>(&self, value: T, count: usize) -> Paid<List<T>> {
        self.hold(count.saturating_mul(size_of::<T>()))?;
        Ok(List {
            items: vec![value; count],
            budget: self.clone(),
        })
    }

    pub fn collect<T>(&self, items: impl IntoIterator<Item = T>) -> Paid<List<T>> {
        let mut list = self.list();
        list.extend(items)?;
        Ok(list)
    }

    /// The items of two rising lists, as one rising list.
    pub fn union<T: Copy + Ord>(&self, left: &[T], right: &[T]) -> Paid<List<T>> {
        let mut both = self.collect(left.iter().chain(right).copied())?;
        // This sort finds the two runs, and merges them in one pass.
        self.pay(2 * both.len())?;
        both.items.sort();
        both.items.dedup();
        Ok(both)
    }

    /// The items of a rising list that are not in another.
    pub fn difference<T: Copy + Ord>(&self, all: &[T], others: &[T]) -> Paid<List<T>> {
        self.pay(others.len())?;
        let mut others = others.iter().peekable();
        self.collect(all.iter().copied().filter(|item| {
            while others.next_if(|&other| other < item).is_some() {}
            others.peek() != Some(&item)
        }))
    }
}

impl<T> List<T> {
    #[inline]
    pub fn push(&mut self, item: T) -> Paid {
        if self.items.len() == self.items.capacity() {
            self.grow(1)?;
        }
        self.items.push(item);
        Ok(())
    }

    /// A filter is paid for by what goes into it. An iterator with no known end is refused.
    #[inline]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Paid {
        let items = items.into_iter();
        let (least, most) = items.size_hint();
        self.budget.pay(most.ok_or(Spent)?)?;
        if self.items.capacity() - self.items.len() < least {
            self.grow(least)?;
        }
        if most == Some(least) {
            self.items.extend(items);
            return Ok(());
        }
        for item in items {
            self.push(item)?;
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Paid {
        let more = more.max(self.items.capacity() / 2).max(4);
        self.budget.hold(more.saturating_mul(size_of::<T>()))?;
        self.items
            .reserve_exact(self.items.capacity() - self.items.len() + more);
        Ok(())
    }

    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    pub fn truncate(&mut self, length: usize) {
        self.items.truncate(length);
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }

    /// Sorts by a key, and keeps one item for each.
    pub fn order_by<K: Ord + Hash>(&mut self, key: impl Fn(&T) -> K) -> Paid {
        let Some(passes @ 1..) = self.len().checked_ilog2() else {
            return Ok(());
        };
        let pass: usize = self.iter().map(|item| 2 + weight(&key(item)) / 16).sum();
        self.budget.pay(pass.saturating_mul(passes as usize + 2))?;
        self.items.sort_unstable_by_key(&key);
        self.items.dedup_by_key(|item| key(item));
        Ok(())
    }

    /// For the report, which outlives the budget. The memory stays held.
    pub fn into_vec(mut self) -> Vec<T> {
        std::mem::take(&mut self.items)
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        self.budget.release(self.items.capacity() * size_of::<T>());
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.items == other.items
    }
}

impl<T: Eq> Eq for List<T> {}

impl<T: Hash> Hash for List<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.items.hash(hasher);
    }
}
