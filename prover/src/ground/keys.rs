//! Some terms as one number, for hash tables.

use disputa_cert_format::internal::{Rows, TermId};

/// No list of terms that `Keys` has numbered has this key.
const UNSEEN: u64 = u64::MAX;

/// For lists of one length. Up to two terms are their own key, and longer lists are numbered.
#[derive(Clone, Default)]
pub struct Keys(Option<Box<Rows>>);

#[inline]
fn pair(one: TermId, other: TermId) -> u64 {
    u64::from(one.0) << 32 | u64::from(other.0)
}

impl Keys {
    #[inline(always)]
    pub fn make(&mut self, terms: &[TermId]) -> u64 {
        match terms.len() {
            ..=2 => self.find(terms),
            _ => self.make_long(terms),
        }
    }

    #[inline(never)]
    fn make_long(&mut self, terms: &[TermId]) -> u64 {
        self.0.get_or_insert_default().intern(0, terms).into()
    }

    /// A long list that was never made gets a key that no other has.
    #[inline(always)]
    pub fn find(&self, terms: &[TermId]) -> u64 {
        match *terms {
            [] => 0,
            [only] => only.0.into(),
            [one, other] => pair(one, other),
            _ => self.find_long(terms),
        }
    }

    #[inline(never)]
    fn find_long(&self, terms: &[TermId]) -> u64 {
        let number = self.0.as_ref().and_then(|rows| rows.find(0, terms));
        number.map_or(UNSEEN, u64::from)
    }
}
