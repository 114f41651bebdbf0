//! Beside the work: the progress bar, the time limit and Ctrl-C. The last two end the process, and leave no file.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use tempfile::NamedTempFile;

use super::diagnostics::say;

/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

struct State {
    is_finished: bool,
    bar: Option<ProgressBar>,
    unfinished: Option<PathBuf>,
}

static STATE: Mutex<State> = Mutex::new(State {
    is_finished: false,
    bar: None,
    unfinished: None,
});

fn state() -> MutexGuard<'static, State> {
    STATE
        .lock()
        .unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// The lock is held to the end, so that the work cannot go on to write anything.
fn stop(mut state: MutexGuard<State>, message: &str, status: i32) -> ! {
    state.bar.take().inspect(|bar| bar.finish_and_clear());
    state.unfinished.take().map(std::fs::remove_file);
    say(format_args!("error: {message}"));
    std::process::exit(status)
}

pub fn start(time_limit: Option<Duration>, shows_progress: bool) {
    // This fails where the signals are ignored or handled already, as under nohup, and that is then left so.
    let _ = ctrlc::try_set_handler(|| stop(state(), "interrupted", 130));
    let started = Instant::now();
    if let Some(limit) = time_limit {
        thread::spawn(move || {
            thread::sleep(limit);
            let state = state();
            if !state.is_finished {
                stop(
                    state,
                    &format!(
                        "the time limit of {} s was reached: raise it with --time-limit",
                        limit.as_secs_f64()
                    ),
                    3,
                );
            }
        });
    }
    if shows_progress && io::stderr().is_terminal() {
        thread::spawn(move || {
            thread::sleep(PATIENCE);
            while tick(started) {
                thread::sleep(TICK);
            }
        });
    }
}

fn tick(started: Instant) -> bool {
    let mut state = state();
    if !state.is_finished {
        let style = || {
            ProgressStyle::with_template("{spinner} [{elapsed}] {msg}").expect("a sound template")
        };
        let bar = state.bar.get_or_insert_with(|| {
            ProgressBar::new_spinner()
                .with_style(style())
                .with_elapsed(started.elapsed())
        });
        bar.set_message(disputa::internal::describe());
        bar.tick();
    }
    !state.is_finished
}

/// Makes a temporary file that a stop will remove.
pub fn guard(create: impl FnOnce() -> io::Result<NamedTempFile>) -> io::Result<NamedTempFile> {
    let mut state = state();
    create().inspect(|file| state.unfinished = Some(file.path().into()))
}

/// The work is done: the bar goes, and the time limit no longer applies.
pub fn finish() {
    let mut state = state();
    state.is_finished = true;
    state.bar.take().inspect(|bar| bar.finish_and_clear());
}
