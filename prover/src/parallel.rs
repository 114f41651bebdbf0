//! Two pieces of work at once. Neither sees the other, so the result does not depend on the threads.

use std::panic::resume_unwind;
use std::thread;

/// With fewer literals, to start a thread takes as long as it saves.
const MANY_LITERALS: usize = 20_000;
/// Enough for a term of the greatest depth.
const STACK: usize = 8 << 20;

/// Does `aside` on another thread, if there are so many literals and a thread can be had.
pub fn both<A, B: Send>(
    literals: usize,
    here: impl FnOnce() -> A,
    aside: impl Fn() -> B + Sync,
) -> (A, B) {
    if literals < MANY_LITERALS {
        return (here(), aside());
    }
    thread::scope(|scope| {
        let started = thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, &aside);
        let first = here();
        let second = match started {
            Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => aside(),
        };
        (first, second)
    })
}
