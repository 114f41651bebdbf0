//! Ctrl-C and its like: clean up, and then die by the signal, since a shell goes on with a loop
//! after a mere exit.

use std::thread;

use nix::sys::signal::{SigSet, Signal, raise};

const STOPPING: [Signal; 4] = [
    Signal::SIGINT,
    Signal::SIGTERM,
    Signal::SIGHUP,
    Signal::SIGQUIT,
];

/// Call it before any thread is started, since threads inherit what is blocked.
/// What `clean_up` returns is held until the process dies.
pub fn on_stop<Held: 'static>(clean_up: fn() -> Held) {
    // A write past `ulimit -f` then fails like any other, and its file is removed.
    let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
    let signals = watched();
    if signals.thread_block().is_err() {
        return;
    }
    thread::spawn(move || {
        if let Ok(signal) = signals.wait() {
            let _held = clean_up();
            let _ = signals.thread_unblock();
            let _ = raise(signal);
            // The first process of a container outlives its own signals.
            std::process::exit(128 + signal as i32);
        }
    });
}

/// Lets a signal that is still waiting end the process.
pub fn release() {
    let _ = watched().thread_unblock();
}

/// What the caller ignores, as `nohup` does, stays ignored. Only Linux would hand such a signal to
/// a thread that waits.
fn watched() -> SigSet {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok())
        .unwrap_or(0);
    STOPPING
        .into_iter()
        .filter(|&signal| ignored & (1 << (signal as i32 - 1)) == 0)
        .collect()
}
