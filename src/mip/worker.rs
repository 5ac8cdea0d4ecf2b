//! Runs a solve on a thread of its own, so that a solver that overruns, hangs or panics cannot take the run with it.

use super::{Answer, Backend, Limits, Model};
use crate::{Error, Result};
use std::cell::{OnceCell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::JoinHandle;
use std::time::Duration;

/// How often a waiting thread looks whether it should stop.
pub(super) const POLL: Duration = Duration::from_millis(20);
/// A solver that is told to stop has this long to hand back what it has.
const GRACE: Duration = Duration::from_millis(150);
/// Solvers recurse in their tree search.
const STACK_BYTES: usize = 64 << 20;

thread_local! {
    /// On a solver's thread: set once the run wants the solve to end.
    static CANCELLED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
    /// On a run's thread: the solves that it had to leave behind.
    static ABANDONED: RefCell<Vec<JoinHandle<()>>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn is_cancelled() -> bool {
    CANCELLED.with(|flag| flag.get().is_some_and(|flag| flag.load(Relaxed)))
}

/// Solves on this thread, and turns a panic into an error.
pub(crate) fn solve_here(backend: &dyn Backend, model: &Model, time: Option<Duration>) -> Result<Answer> {
    catch_unwind(AssertUnwindSafe(|| backend.solve(model, &Limits { time })))
        .unwrap_or_else(|_| Err(Error::solver(format!("{}: the solver crashed", backend.name()))))
}

/// Solves on another thread, and returns soon after `should_stop` holds, whatever the solver does.
pub(crate) fn solve_aside(
    backend: &Arc<dyn Backend>,
    model: &Arc<Model>,
    time: Option<Duration>,
    should_stop: impl Fn() -> bool,
) -> Result<Answer> {
    let (sender, receiver) = channel();
    let cancelled = Arc::new(AtomicBool::new(false));
    let work = {
        let backend = Arc::clone(backend);
        let model = Arc::clone(model);
        let cancelled = Arc::clone(&cancelled);
        move || {
            CANCELLED.with(|flag| drop(flag.set(cancelled)));
            // Nobody listens once the run is over.
            let _ = sender.send(solve_here(&*backend, &model, time));
        }
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    let thread = thread.map_err(|error| Error::system(format!("cannot start a thread for the solver: {error}")))?;
    while !should_stop() {
        match receiver.recv_timeout(POLL) {
            Ok(answer) => return answer,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(Error::solver("the solver's thread died")),
        }
    }
    cancelled.store(true, Relaxed);
    receiver.recv_timeout(GRACE).unwrap_or_else(|_| {
        ABANDONED.with_borrow_mut(|threads| {
            threads.retain(|thread| !thread.is_finished());
            threads.push(thread);
        });
        Ok(Answer::NOTHING)
    })
}

/// Waits until the solves that this thread left behind have ended, so that they take nothing from its next run.
pub(crate) fn wait_for_abandoned_solves(should_stop: impl Fn() -> bool) {
    while ABANDONED.with_borrow(|threads| !threads.iter().all(JoinHandle::is_finished)) && !should_stop() {
        std::thread::sleep(POLL);
    }
}
