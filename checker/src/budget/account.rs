//! The two accounts: time, which is used up, and memory, which comes back when it is freed.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use disputa_cert_format::{Certificate, Source};

/// Time is counted in ticks. A step is about 15 ns.
pub(super) const STEP: usize = 8;
/// With the default limit, a certificate can make the checker hold 250 MB.
const STEPS_FOR_A_BYTE: u64 = 16;
/// And this much more for each byte of itself and of its sources.
const MEMORY_FOR_A_BYTE_READ: usize = 48;
/// What the parser needs for each item that a source expands to.
const BYTES_IN_AN_ITEM: u64 = 128;

/// The limit was reached.
#[derive(Clone, Copy, Debug)]
pub struct Spent;

pub type Paid<T = ()> = Result<T, Spent>;

struct Accounts {
    ticks: Cell<u64>,
    bytes: Cell<u64>,
}

/// Its clones share the accounts.
#[derive(Clone)]
pub struct Budget(Rc<Accounts>);

/// How many items the sources may expand to, beyond one for each of their bytes.
pub fn room(max_steps: u64) -> u64 {
    max_steps / STEPS_FOR_A_BYTE / BYTES_IN_AN_ITEM
}

fn withdraw(account: &Cell<u64>, amount: usize) -> Paid {
    account.set(account.get().checked_sub(amount as u64).ok_or(Spent)?);
    Ok(())
}

impl Budget {
    pub fn new(max_steps: u64, bytes_read: usize) -> Budget {
        let in_proportion = bytes_read.saturating_mul(MEMORY_FOR_A_BYTE_READ) as u64;
        Budget(Rc::new(Accounts {
            ticks: Cell::new(max_steps.saturating_mul(STEP as u64)),
            bytes: Cell::new(in_proportion.saturating_add(max_steps / STEPS_FOR_A_BYTE)),
        }))
    }

    pub fn for_certificate(
        certificate: &Certificate,
        supplied: &[Source],
        max_steps: u64,
    ) -> Budget {
        let supplied: usize = supplied
            .iter()
            .filter_map(Source::bytes)
            .map(<[u8]>::len)
            .sum();
        Budget::new(max_steps, certificate.size() + supplied)
    }

    /// The ticks and the bytes that are left.
    pub fn left(&self) -> (u64, u64) {
        (self.0.ticks.get(), self.0.bytes.get())
    }

    /// Ends the limit, for a caller that goes on to read what was checked.
    pub fn lift(&self) {
        self.0.ticks.set(u64::MAX);
        self.0.bytes.set(u64::MAX);
    }

    #[inline]
    pub(super) fn pay(&self, ticks: usize) -> Paid {
        withdraw(&self.0.ticks, ticks)
    }

    /// Takes memory, and the time to get it and to fill it.
    pub(super) fn hold(&self, bytes: usize) -> Paid {
        self.pay(2 * STEP + bytes / 8)?;
        withdraw(&self.0.bytes, bytes)
    }

    pub(super) fn release(&self, bytes: usize) {
        let account = &self.0.bytes;
        account.set(account.get().saturating_add(bytes as u64));
    }
}

/// How many bytes are read to hash a key, or to compare it.
pub(super) fn weight(key: &(impl Hash + ?Sized)) -> usize {
    let mut scale = Scale(0);
    key.hash(&mut scale);
    scale.0
}

struct Scale(usize);

impl Hasher for Scale {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = self.0.wrapping_add(bytes.len());
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}
