//! Tells the new heads from the known ones, on a second core if a pass has many.
//!
//! Heads come back in the order that they went, and no join sees one before its pass has ended. So the
//! literals and their ids are the same either way.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use disputa_cert_format::internal::PredicateId;

use super::batch::{Batch, Source};
use crate::error::{Error, Limit};
use crate::ground::row_set::{Heads, RowSet};
use crate::ground::store::Store;

/// So many heads go to the other core together, and so many such parcels may be there.
const PARCEL: usize = 1 << 13;
const MOST_AWAY: usize = 8;

pub struct Sieve<'a> {
    predicate: PredicateId,
    heads: &'a mut Heads,
    post: Option<Post>,
}

/// The way to the thread that has the predicate's set.
struct Post {
    there: Sender<Heads>,
    back: Receiver<Heads>,
    away: usize,
}

impl Sieve<'_> {
    /// Runs a pass that derives a predicate. With `is_aside`, the pass must not read that predicate's
    /// set. `heads` is room to work in.
    pub fn with(
        (predicate, is_aside): (PredicateId, bool),
        heads: &mut Heads,
        store: &mut Store,
        mut pass: impl FnMut(&mut Sieve, &mut Store) -> Result<(), Error>,
    ) -> Result<(), Error> {
        heads.arity = store.program.predicate(predicate).arity;
        let mut run = |post, store: &mut Store| {
            let mut sieve = Sieve {
                predicate,
                heads,
                post,
            };
            pass(&mut sieve, store)?;
            Ok(sieve.finish(store)?)
        };
        if is_aside {
            let mut set = std::mem::take(store.relations.growing(predicate).0);
            let done = with_post(&mut set, |post| run(Some(post), store));
            *store.relations.growing(predicate).0 = set;
            if let Some(result) = done {
                return result;
            }
        }
        run(None, store)
    }

    /// Takes the head of each binding.
    pub fn add(&mut self, batch: &Batch, head: &[Source], store: &mut Store) -> Result<(), Limit> {
        batch.rows(head, &mut self.heads.terms);
        self.heads.count += batch.count;
        let Some(post) = &mut self.post else {
            store.relations.growing(self.predicate).0.sift(self.heads);
            return self.settle(store);
        };
        if self.heads.count >= PARCEL {
            post.send(self.heads);
            if post.away == MOST_AWAY {
                *self.heads = post.receive();
                self.settle(store)?;
            }
        }
        Ok(())
    }

    fn settle(&mut self, store: &mut Store) -> Result<(), Limit> {
        store.settle(self.predicate, self.heads)?;
        self.heads.count = 0;
        self.heads.terms.clear();
        Ok(())
    }

    fn finish(mut self, store: &mut Store) -> Result<(), Limit> {
        let Some(mut post) = self.post.take() else {
            return Ok(());
        };
        post.send(self.heads);
        while post.away > 0 {
            *self.heads = post.receive();
            self.settle(store)?;
        }
        Ok(())
    }
}

/// `None` if no thread can be had.
fn with_post<T>(set: &mut RowSet, work: impl FnOnce(Post) -> T) -> Option<T> {
    let ((there, arrivals), (departures, back)) = (channel::<Heads>(), channel());
    let sift = move || {
        arrivals.iter().try_for_each(|mut heads| {
            set.sift(&mut heads);
            departures.send(heads)
        })
    };
    thread::scope(|scope| {
        thread::Builder::new().spawn_scoped(scope, sift).ok()?;
        Some(work(Post {
            there,
            back,
            away: 0,
        }))
    })
}

impl Post {
    /// Leaves no heads in their place.
    fn send(&mut self, heads: &mut Heads) {
        let none = Heads {
            arity: heads.arity,
            ..Heads::default()
        };
        let parcel = std::mem::replace(heads, none);
        self.there
            .send(parcel)
            .expect("the thread outlives the post");
        self.away += 1;
    }

    fn receive(&mut self) -> Heads {
        self.away -= 1;
        self.back.recv().expect("each parcel comes back")
    }
}
