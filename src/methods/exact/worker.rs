//! Runs a solve on a thread of its own, as no solver can be interrupted safely.

use crate::mip::{Answer, Backend, Limits, Model};
use crate::run::Watch;
use crate::{Error, Result};
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const OTHER_WAYS: &str = "try another --backend, or --method search, which needs none";
const POLL: Duration = Duration::from_millis(20);
/// The solver is told to stop this much early, to hand back its bound in time.
const MARGIN: Duration = Duration::from_millis(300);
/// Solvers recurse in their tree search.
const STACK_BYTES: usize = 64 << 20;

/// The answer, with the objective of an optimal solution. A solver that overruns or is cancelled is left to finish
/// by itself.
pub(super) fn solve(backend: &Arc<dyn Backend>, model: Model, watch: Watch) -> Result<(Answer, f64)> {
    let limits = Limits { time: watch.remaining().map(|left| left - MARGIN.min(left / 10)) };
    let (backend, (sender, receiver)) = (Arc::clone(backend), channel());
    let work = move || {
        let checked = backend.solve(&model, &limits).and_then(|answer| match &answer {
            Answer::Optimal(values) => match model.broken_by(values) {
                Some(name) => Err(Error::solver(format!("the solution of {} breaks {name}", backend.name()))),
                None => Ok((answer.clone(), model.objective(values))),
            },
            Answer::Stopped { values: Some(values), bound } if model.broken_by(values).is_some() => {
                Ok((Answer::Stopped { values: None, bound: *bound }, f64::NAN))
            }
            _ => Ok((answer, f64::NAN)),
        });
        // Nobody listens once the run is over.
        let _ = sender.send(checked);
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    thread.map_err(|error| Error::system(format!("cannot start a thread for the solver: {error}")))?;
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(answer) => return answer.map_err(|error| error.with_help(OTHER_WAYS)),
            Err(RecvTimeoutError::Timeout) if watch.stopped() => {
                return Ok((Answer::Stopped { values: None, bound: None }, f64::NAN));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::solver("the solver crashed").with_help(OTHER_WAYS));
            }
        }
    }
}
