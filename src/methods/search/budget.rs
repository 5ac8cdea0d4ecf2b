//! What a round, or a phase of one, may spend: candidates, or time.

use std::time::{Duration, Instant};

/// A countdown by the clock reads it about so many times,
const LOOKS: u64 = 1000;
/// and after so many candidates at the latest.
const MOST_CANDIDATES_BETWEEN_LOOKS: u64 = 512;
/// The clock hurries a counted budget only once this share of its time is spent.
const LATE: f64 = 0.25;
/// Work that is of little use half done may take so many times its candidates.
const OVERDRAFT: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Budget {
    pub candidates: u64,
    /// Otherwise they are only what is expected in the time.
    are_counted: bool,
    time: Option<Duration>,
}

/// A phase of a round.
#[derive(Clone, Copy)]
pub(super) struct Phase {
    /// Its part of the round's time, against those of the other phases.
    pub share: f64,
    /// How long one of its candidates takes, against those of the other phases.
    pub slowness: f64,
}

/// A budget while it is spent.
pub(super) struct Countdown {
    budget: Budget,
    began: Instant,
    done: u64,
    next_look: u64,
    time_spent: f64,
}

impl Budget {
    pub fn counted(candidates: u64) -> Self {
        Self { candidates, are_counted: true, time: None }
    }

    pub fn timed(time: Duration, expected_candidates: u64) -> Self {
        Self { candidates: expected_candidates, are_counted: false, time: Some(time) }
    }

    /// The same, but hurried where it would take longer than `time`.
    pub fn within(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    pub fn is_empty(self) -> bool {
        self.candidates == 0
    }

    pub fn split<const N: usize>(self, phases: [Phase; N]) -> [Self; N] {
        let all_shares: f64 = phases.iter().map(|phase| phase.share).sum();
        let all_counts: f64 = phases.iter().map(|phase| phase.share / phase.slowness).sum();
        phases.map(|phase| Self {
            candidates: (self.candidates as f64 * phase.share / phase.slowness / all_counts) as u64,
            are_counted: self.are_counted,
            time: self.time.map(|time| time.mul_f64(phase.share / all_shares)),
        })
    }

    /// A `share` of it, from 0 to 1.
    pub fn part(self, share: f64) -> Self {
        let candidates = (self.candidates as f64 * share) as u64;
        Self { candidates, time: self.time.map(|time| time.mul_f64(share)), ..self }
    }

    /// How near its candidates come to `enough`, from 0 to 1. A short cooling runs colder by this, since it could
    /// not repair what the heat breaks.
    pub fn thoroughness(self, enough: f64) -> f64 {
        (self.candidates as f64 / enough).min(1.0)
    }

    pub fn begin(self) -> Countdown {
        Countdown { budget: self, began: Instant::now(), done: 0, next_look: 0, time_spent: 0.0 }
    }
}

impl Phase {
    pub fn of(share: f64) -> Self {
        Self { share, slowness: 1.0 }
    }
}

impl Countdown {
    #[inline]
    pub fn count(&mut self, tried: u64) {
        self.done += tried;
        if self.done >= self.next_look
            && let Some(time) = self.budget.time
        {
            self.time_spent = self.began.elapsed().div_duration_f64(time).min(1.0);
            self.next_look = self.done + (self.budget.candidates / LOOKS).min(MOST_CANDIDATES_BETWEEN_LOOKS);
        }
    }

    #[inline]
    pub fn done(&self) -> u64 {
        self.done
    }

    /// From 0 to 1.
    #[inline]
    pub fn progress(&self) -> f64 {
        let counted = (self.done as f64 / self.budget.candidates as f64).min(1.0);
        if self.is_by_the_clock() { self.time_spent } else { counted }
    }

    #[inline]
    pub fn is_over(&self) -> bool {
        self.time_spent >= 1.0 || self.budget.are_counted && self.done >= self.budget.candidates
    }

    /// Whether even work that is of little use half done must stop.
    pub fn is_overdrawn(&self) -> bool {
        self.time_spent >= 1.0 || self.budget.are_counted && self.done / OVERDRAFT >= self.budget.candidates
    }

    /// By the clock, as many as the pace so far leads one to expect.
    pub fn candidates_left(&self) -> u64 {
        if self.is_by_the_clock() && self.time_spent > 0.0 {
            return (self.done as f64 * (1.0 - self.time_spent) / self.time_spent) as u64;
        }
        self.budget.candidates.saturating_sub(self.done)
    }

    /// What is not yet spent.
    pub fn rest(&self) -> Budget {
        let time = self.budget.time.map(|time| time.saturating_sub(self.began.elapsed()));
        Budget { candidates: self.candidates_left(), time, ..self.budget }
    }

    /// Whether the clock sets the pace. A counted budget that is quickly spent is not swayed by it.
    #[inline]
    fn is_by_the_clock(&self) -> bool {
        let counted = self.done as f64 / self.budget.candidates as f64;
        !self.budget.are_counted || self.time_spent > counted.max(LATE)
    }
}
