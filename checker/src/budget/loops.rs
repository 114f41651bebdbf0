//! Loops. A loop's price covers its own body: any loop or look-up within it is paid for apart.

use super::account::{Budget, Paid, STEP, Spent};

impl Budget {
    /// Pays for one turn of a `loop` or a `while`.
    #[inline]
    pub fn turn(&self) -> Paid {
        self.pay(STEP)
    }

    /// Pays for a turn for each item.
    #[inline]
    pub fn over<I: IntoIterator>(&self, items: I) -> Paid<I::IntoIter> {
        self.at_rate(items, STEP)
    }

    /// The same at a lower rate, for a body that does little more than read its item.
    #[inline]
    pub fn scan<I: IntoIterator>(&self, items: I) -> Paid<I::IntoIter> {
        self.at_rate(items, 1)
    }

    /// A filter is paid for by what goes into it. An iterator with no known end is refused.
    #[inline]
    fn at_rate<I: IntoIterator>(&self, items: I, ticks: usize) -> Paid<I::IntoIter> {
        let items = items.into_iter();
        let most = items.size_hint().1.ok_or(Spent)?;
        self.pay(most.saturating_mul(ticks))?;
        Ok(items)
    }
}
