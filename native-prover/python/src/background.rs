//! Work on a thread of its own, while Python's thread listens for its steps and for Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use polycert::{Error, Event};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::failure::Failure;

const POLL: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 8 << 20;

enum News<T> {
    Step(String),
    Done(Result<T, Error>),
}

/// Tells the work to stop, however the wait for it ends.
struct StopOnDrop(Arc<AtomicBool>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// `on_event` gets each step as JSON. If it raises, or a signal's handler does, the work is
/// stopped.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    on_event: Option<Py<PyAny>>,
    work: impl FnOnce(Arc<AtomicBool>, &dyn Fn(Event)) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let ((sender, mut receiver), guard) = (channel(), StopOnDrop(Arc::default()));
    let (stop, is_watched) = (guard.0.clone(), on_event.is_some());
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || {
            // Nobody may be listening any more.
            let tell = |news| drop(sender.send(news));
            let step = |event: Event| {
                is_watched
                    .then(|| serde_json::to_string(&event).ok())
                    .flatten()
            };
            tell(News::Done(work(stop, &|event| {
                step(event).map(News::Step).into_iter().for_each(&tell)
            })));
        })?;
    loop {
        let news;
        (news, receiver) = py.detach(move || (receiver.recv_timeout(POLL), receiver));
        py.check_signals()?;
        match (news, &on_event) {
            (Ok(News::Done(outcome)), _) => return Ok(outcome.map_err(Failure::from)?),
            (Ok(News::Step(json)), Some(on_event)) => drop(on_event.call1(py, (json,))?),
            (Err(RecvTimeoutError::Disconnected), _) => {
                return Err(PyRuntimeError::new_err(
                    "an internal error stopped polycert",
                ));
            }
            _ => {}
        }
    }
}
