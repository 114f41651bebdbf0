//! Many short lists, stored one after another, and numbered from 0.

use std::ops::Index;

use super::account::{Budget, Paid, Spent};
use super::list::List;

pub struct Lists<T> {
    items: List<T>,
    /// Where each list starts, and then where the last one ends.
    starts: List<u32>,
}

impl Budget {
    pub fn lists<T>(&self) -> Paid<Lists<T>> {
        Ok(Lists {
            items: self.list(),
            starts: self.filled(0, 1)?,
        })
    }

    /// Deals some items into `count` lists, each to the list whose number comes with it. Within a
    /// list they keep their order.
    pub fn grouped<T: Copy + Default>(
        &self,
        count: usize,
        items: impl ExactSizeIterator<Item = (usize, T)> + Clone,
    ) -> Paid<Lists<T>> {
        u32::try_from(items.len()).map_err(|_| Spent)?;
        // Entry n + 1 is at first where list n starts. Its items then move it on to where that
        // ends.
        let mut starts = self.filled(0u32, count + 2)?;
        for (number, _) in self.over(items.clone())? {
            starts[number + 2] += 1;
        }
        for at in self.scan(1..count + 2)? {
            starts[at] += starts[at - 1];
        }
        let mut dealt = self.filled(T::default(), items.len())?;
        for (number, item) in self.over(items)? {
            dealt[starts[number + 1] as usize] = item;
            starts[number + 1] += 1;
        }
        starts.pop();
        Ok(Lists {
            items: dealt,
            starts,
        })
    }
}

impl<T> Lists<T> {
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, number: usize) -> Option<&[T]> {
        (number < self.count()).then(|| &self[number])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> {
        (0..self.count()).map(|number| &self[number])
    }

    /// The items of all the lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn push(&mut self, items: impl IntoIterator<Item = T>) -> Paid {
        self.items.extend(items)?;
        self.starts
            .push(u32::try_from(self.items.len()).map_err(|_| Spent)?)
    }
}

impl<T: Copy> Lists<T> {
    pub fn push_slice(&mut self, items: &[T]) -> Paid {
        self.push(items.iter().copied())
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, number: usize) -> &[T] {
        &self.items[self.starts[number] as usize..self.starts[number + 1] as usize]
    }
}
