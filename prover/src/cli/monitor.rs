//! Beside the work: the progress bar, the time limit and Ctrl-C. The last two end the process, and
//! leave no file.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process;
use std::sync::{LazyLock, Mutex, MutexGuard, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use disputa::internal::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use tempfile::NamedTempFile;

use super::diagnostics::say;

/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
/// How long a stop waits for its message to be written.
const LAST_WORDS: Duration = Duration::from_secs(1);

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

/// That of the one run that the process makes.
pub fn progress() -> Progress {
    static PROGRESS: LazyLock<Progress> = LazyLock::new(Progress::watched);
    PROGRESS.clone()
}

fn state() -> MutexGuard<'static, State> {
    STATE
        .lock()
        .unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// The caller holds the lock to the end, so that the work cannot go on to write anything.
fn clean_up(mut state: MutexGuard<'static, State>, message: String) -> MutexGuard<'static, State> {
    if let Some(path) = state.unfinished.take() {
        let _ = std::fs::remove_file(path);
    }
    // Standard error may be a pipe that nobody reads, which must not keep the process alive.
    let bar = state.bar.take();
    let (sender, receiver) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        if let Some(bar) = bar {
            bar.finish_and_clear();
        }
        say(format_args!("error: {message}"));
        sender.send(())
    });
    let _ = receiver.recv_timeout(LAST_WORDS);
    state
}

fn interrupt() -> MutexGuard<'static, State> {
    clean_up(state(), "interrupted".into())
}

fn enforce(time_limit: Duration) {
    thread::sleep(time_limit);
    let state = state();
    if !state.is_finished {
        let mut message = format!(
            "the time limit of {} s was reached: raise it with --time-limit",
            time_limit.as_secs_f64()
        );
        if let Some(cost) = progress().best_cost() {
            message += &format!(". The best cost so far is {cost}, and nothing is certified");
        }
        let _held = clean_up(state, message);
        process::exit(3);
    }
}

pub fn start(time_limit: Option<Duration>, shows_progress: bool) {
    #[cfg(unix)]
    super::signals::on_stop(interrupt);
    #[cfg(not(unix))]
    let _ = ctrlc::try_set_handler(|| {
        let _held = interrupt();
        process::exit(130);
    });
    let started = Instant::now();
    if let Some(time_limit) = time_limit {
        thread::spawn(move || enforce(time_limit));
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
        bar.set_message(progress().describe());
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
    if let Some(bar) = state.bar.take() {
        bar.finish_and_clear();
    }
}

/// Ends the process, unless a signal has come first.
pub fn exit(status: u8) -> ! {
    #[cfg(unix)]
    super::signals::release();
    let _held = state();
    process::exit(status.into())
}
