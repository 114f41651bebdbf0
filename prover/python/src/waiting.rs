//! Work is done on a thread of its own, so that Python's other threads run, and Ctrl-C is heard.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use disputa::Error;
use disputa::internal::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::raise;

/// Enough for a term of the greatest depth.
const STACK: usize = 8 << 20;
const PATIENCE: Duration = Duration::from_millis(50);

pub fn wait_for<T: Send + 'static>(
    python: Python,
    work: impl FnOnce(Progress) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (progress, (sender, receiver)) = (Progress::watched(), channel());
    let own = progress.clone();
    thread::Builder::new()
        .stack_size(STACK)
        .spawn(move || drop(sender.send(work(own))))?;
    let outcome = python.detach(move || {
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Timeout) => Python::attach(|python| python.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "Disputa has a bug, and its work has stopped",
                    ));
                }
            }
        }
    });
    outcome.inspect_err(|_| progress.cancel())?.map_err(raise)
}
