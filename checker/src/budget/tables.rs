//! Work that is done inside the tables of terms, literals and patterns, and in columns.

use std::cmp::Ordering;

use disputa_cert_format::internal::{
    BadColumn, ColumnReader, Functor, LiteralId, Literals, Number, PredicateId, Rows, TermId,
    TermLimit, Terms, TextTest,
};

use super::account::{Budget, Paid, STEP, Spent};
use super::list::List;

/// The memory of a term that a join makes, but for its arguments. Such terms can be scattered.
const NEW_TERM: usize = 128;
/// That of a listed literal or a pattern. Each takes some bytes of the certificate too.
const NEW_ROW: usize = 32;
/// And this much more if no row has a first term near its own.
const NEW_PAGE: usize = 96;

impl Budget {
    #[inline]
    fn look_up(&self, key: &[TermId]) -> Paid {
        self.pay(3 * STEP + 2 * key.len())
    }

    #[inline]
    pub fn find_literal(
        &self,
        table: &Literals,
        predicate: PredicateId,
        arguments: &[TermId],
    ) -> Paid<Option<LiteralId>> {
        self.look_up(arguments)?;
        Ok(table.find(predicate, arguments))
    }

    pub fn add_literal(
        &self,
        table: &mut Literals,
        predicate: PredicateId,
        arguments: &[TermId],
    ) -> Paid<LiteralId> {
        self.look_up(arguments)?;
        let pages = table.pages();
        let literal = table.intern(predicate, arguments);
        self.hold(NEW_ROW + size_of_val(arguments) + NEW_PAGE * (table.pages() - pages))?;
        Ok(literal)
    }

    pub fn find_row(&self, table: &Rows, tag: u32, terms: &[TermId]) -> Paid<Option<u32>> {
        self.look_up(terms)?;
        Ok(table.find(tag, terms))
    }

    pub fn add_row(&self, table: &mut Rows, tag: u32, terms: &[TermId]) -> Paid<u32> {
        self.look_up(terms)?;
        let pages = table.pages();
        let row = table.intern(tag, terms);
        self.hold(NEW_ROW + size_of_val(terms) + NEW_PAGE * (table.pages() - pages))?;
        Ok(row)
    }

    #[inline]
    pub fn integer(&self, table: &mut Terms, value: i64) -> Paid<TermId> {
        self.number(table, value.into())
    }

    #[inline]
    pub fn number(&self, table: &mut Terms, value: Number) -> Paid<TermId> {
        let before = table.count();
        let term = table.number(value);
        if table.count() > before {
            self.hold(NEW_TERM)?;
        }
        Ok(term)
    }

    pub fn compound(
        &self,
        table: &mut Terms,
        functor: Functor,
        arguments: &[TermId],
    ) -> Paid<Result<TermId, TermLimit>> {
        // It is measured, and then looked up.
        self.pay(2 * arguments.len())?;
        self.look_up(arguments)?;
        let before = table.count();
        let term = table.compound(functor, arguments);
        if table.count() > before {
            self.hold(NEW_TERM + size_of_val(arguments))?;
        }
        Ok(term)
    }

    /// To compare two terms is to read no more than the smaller.
    #[inline]
    pub fn compare(&self, table: &Terms, left: TermId, right: TermId) -> Paid<Ordering> {
        let smaller = table.measure(left).size.min(table.measure(right).size);
        self.pay(2 * smaller as usize)?;
        Ok(table.compare(left, right))
    }

    /// Each of these reads the two texts once.
    pub fn test_text(&self, test: TextTest, text: &str, part: &str) -> Paid<bool> {
        self.pay(2 * (text.len() + part.len()))?;
        Ok(match test {
            TextTest::StartsWith => text.starts_with(part),
            TextTest::EndsWith => text.ends_with(part),
            TextTest::Contains => text.contains(part),
        })
    }

    /// The next `count` integers of a column. A false count costs nothing.
    pub fn take<E: From<Spent> + From<BadColumn>>(
        &self,
        column: &mut ColumnReader,
        count: usize,
    ) -> Result<List<u32>, E> {
        if count > column.most() {
            return Err(BadColumn.into());
        }
        let mut numbers = self.filled(0, count)?;
        for number in self.scan(numbers.iter_mut())? {
            *number = column.take()?;
        }
        Ok(numbers)
    }
}
