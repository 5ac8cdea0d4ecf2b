//! How a run talks to its caller, and learns when to stop.

use crate::run::Round;
use crate::shop::Value;
use crate::wording::named_enum;
use std::time::{Duration, Instant};

/// Receives what a run has to tell. The library itself prints nothing.
pub trait Observer: Sync {
    /// The run has got further.
    fn progress(&self, _progress: Progress) {}

    /// Whether [`Observer::round`] should be called. Recording rounds takes time.
    fn wants_rounds(&self) -> bool {
        false
    }

    /// The agents have played a round.
    fn round(&self, _round: &Round) {}

    /// Asked often. Once it is true, the run ends with the best schedule that it has.
    fn cancelled(&self) -> bool {
        false
    }
}

/// The observer that listens to nothing.
impl Observer for () {}

/// How far a run has got.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress {
    /// So many jobs or runs are done.
    Steps {
        /// Finished so far.
        done: usize,
        /// To do in all.
        total: usize,
    },
    /// The best schedule so far.
    Best {
        /// Its objective.
        value: Value,
        /// The best proven lower bound.
        bound: Value,
    },
    /// How long the run will still take. The agents say so every second, from their pace so far.
    Forecast {
        /// An estimate, and never more than the time limit leaves.
        remaining: Duration,
    },
}

named_enum! {
    /// Why a run ended before its method was done.
    pub enum CutShort as "reason" {
        /// The time limit was reached.
        TimeLimit = "time-limit",
        /// The observer cancelled it, as Ctrl-C does.
        Interrupted = "interrupted",
    }
}

/// A run's deadline and observer.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'a> {
    pub observer: &'a dyn Observer,
    deadline: Option<Instant>,
}

impl<'a> Watch<'a> {
    pub fn new(observer: &'a dyn Observer, limit: Option<Duration>) -> Self {
        Self { observer, deadline: limit.and_then(|limit| Instant::now().checked_add(limit)) }
    }

    pub fn stop(&self) -> Option<CutShort> {
        if self.observer.cancelled() {
            Some(CutShort::Interrupted)
        } else {
            self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| CutShort::TimeLimit)
        }
    }

    pub fn stopped(&self) -> bool {
        self.stop().is_some()
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// A watch for one phase, which may use this share of the time left.
    pub fn share(&self, fraction: f64) -> Self {
        Self::new(self.observer, self.remaining().map(|left| left.mul_f64(fraction)))
    }
}

/// Passes cancellation on and nothing else, for a run inside another.
pub(crate) struct Quiet<'a>(pub &'a dyn Observer);

impl Observer for Quiet<'_> {
    fn cancelled(&self) -> bool {
        self.0.cancelled()
    }
}
