//! Calls the backend for an agent, within the run's time limit and open to a request to stop.

use super::forecast::Forecast;
use crate::Result;
use crate::mip::worker::{solve_aside, solve_here};
use crate::mip::{Answer, Backend, Model};
use crate::run::{CutShort, Watch};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// A model of up to so many variables is first tried on the calling thread: most take less time than a thread's start.
const SMALL_MODEL: usize = 500;
/// Nothing can stop that first try, so it is short.
const FIRST_TRY: Duration = Duration::from_millis(250);
/// A solver's clock may run out this much before ours.
const CLOCK_SLACK: Duration = Duration::from_millis(100);

pub(super) struct Solver<'a> {
    backend: &'a Arc<dyn Backend>,
    watch: Watch<'a>,
    forecast: &'a Forecast<'a>,
    nanos: AtomicU64,
    cut_short: OnceLock<CutShort>,
}

impl<'a> Solver<'a> {
    pub fn new(backend: &'a Arc<dyn Backend>, watch: Watch<'a>, forecast: &'a Forecast<'a>) -> Result<Self> {
        backend.check_available()?;
        Ok(Self { backend, watch, forecast, nanos: AtomicU64::new(0), cut_short: OnceLock::new() })
    }

    pub fn name(&self) -> &str {
        self.backend.name()
    }

    /// The time spent in solves, summed over threads.
    pub fn seconds(&self) -> f64 {
        Duration::from_nanos(self.nanos.load(Relaxed)).as_secs_f64()
    }

    /// Why a solve was given up, if one was.
    pub fn cut_short(&self) -> Option<CutShort> {
        self.cut_short.get().copied()
    }

    /// `None` where the run must end before the solve does.
    pub fn solve(&self, model: &Model) -> Result<Option<Answer>> {
        let started = Instant::now();
        let answer = self.answer(model)?;
        self.nanos.fetch_add(started.elapsed().as_nanos() as u64, Relaxed);
        if matches!(answer, Answer::Stopped { .. })
            && let Some(reason) = self.reason_to_stop()
        {
            self.cut_short.get_or_init(|| reason);
            return Ok(None);
        }
        Ok(Some(answer))
    }

    fn answer(&self, model: &Model) -> Result<Answer> {
        if model.variables().len() <= SMALL_MODEL && !self.watch.stopped() {
            let answer = solve_here(&**self.backend, model, Some(FIRST_TRY))?;
            if !matches!(answer, Answer::Stopped { .. }) {
                return Ok(answer);
            }
        }
        if self.watch.stopped() {
            return Ok(Answer::NOTHING);
        }
        solve_aside(self.backend, &Arc::new(model.clone()), self.watch.remaining(), || {
            self.forecast.tell();
            self.watch.stopped()
        })
    }

    fn reason_to_stop(&self) -> Option<CutShort> {
        let is_nearly_over = self.watch.remaining().is_some_and(|left| left <= CLOCK_SLACK);
        self.watch.stop().or(is_nearly_over.then_some(CutShort::TimeLimit))
    }
}
