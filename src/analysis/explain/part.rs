//! A stretch of time, and what it went on.

use crate::shop::{Calendar, Span, Ticks, Time};
use crate::wording::named_enum;

/// Beyond so many breaks, a span's time off is given as one sum.
const BREAKS_LISTED: usize = 16;

named_enum! {
    /// What a [`Part`] of the time went on.
    pub enum Cause as "cause" {
        /// The job is worked on.
        Work = "work",
        /// The machine works on another job.
        OtherJob = "other-job",
        /// The machine is kept free for another job, which goes first but has not arrived.
        Reserved = "reserved",
        /// The machine changes over.
        Changeover = "changeover",
        /// The machine is off.
        TimeOff = "time-off",
        /// The machine's next operation cannot pause, and would not end before its time off.
        NoRoom = "no-room",
        /// The job is on its way to its next stage.
        Transport = "transport",
        /// A job that it comes after has not ended.
        Predecessor = "predecessor",
        /// The job is not released yet.
        Release = "release",
        /// No rule of the shop: the schedule starts the machine's next operation later than it could.
        Slack = "slack",
        /// The machine is blocked by another job, which has ended and not left.
        Blocked = "blocked",
        /// The job has ended, and stays on its machine because the buffer has no place for it.
        FullBuffer = "full-buffer",
        /// The machine's next operation is held back, as its job would then wait too long for the one after.
        MaxWait = "max-wait",
        /// A pool has too few free units for the machine's next operation.
        Pool = "pool",
        /// Another job of the same batch has not arrived.
        Batch = "batch",
        /// The machine's next operation is pinned to a later start.
        Pin = "pin",
        /// A job that is ahead in the one order of all stages has not started at this stage.
        SameOrder = "same-order",
        /// Time that had passed when the plan was made, and that no rule accounts for.
        Past = "past",
    }
}

/// A stretch of time with one cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub(crate) span: Span,
    pub(crate) length: Ticks,
    pub(crate) reason: Reason,
}

/// A cause, and whom it concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    pub cause: Cause,
    pub job: usize,
    /// The operation that is run, waited for or left.
    pub op: Option<usize>,
    pub pool: Option<usize>,
}

impl Reason {
    pub(super) fn of_job(cause: Cause, job: usize) -> Self {
        Self { cause, job, op: None, pool: None }
    }

    pub(super) fn at(cause: Cause, job: usize, op: usize) -> Self {
        Self { op: Some(op), ..Self::of_job(cause, job) }
    }
}

impl Part {
    /// What the time went on.
    pub fn cause(&self) -> Cause {
        self.reason.cause
    }

    /// When it begins.
    pub fn start(&self) -> Time {
        Time(self.span.0)
    }

    /// When it ends.
    pub fn end(&self) -> Time {
        Time(self.span.1)
    }

    /// End minus start, except that a stretch over many breaks shares its start and end with the sum of its time off.
    pub fn length(&self) -> Time {
        Time(self.length)
    }

    /// The job that is worked on, changed over for or waited for, as an index into [`Shop::jobs`](crate::Shop::jobs).
    pub fn job(&self) -> usize {
        self.reason.job
    }

    /// The pool that is waited for, as an index into [`Shop::pools`](crate::Shop::pools).
    pub fn pool(&self) -> Option<usize> {
        self.reason.pool
    }
}

/// The time of each cause that has any.
pub(crate) fn totals(parts: &[Part]) -> impl Iterator<Item = (Cause, Ticks)> {
    let total = |cause| parts.iter().filter(|part| part.cause() == cause).map(|part| part.length).sum();
    Cause::ALL.iter().map(move |&cause| (cause, total(cause))).filter(|&(_, total)| total > 0)
}

/// Accounts for time from some point on, leaving no gap and counting nothing twice.
pub(super) struct Ledger {
    pub parts: Vec<Part>,
    reached: Ticks,
}

impl Ledger {
    pub fn from(time: Ticks) -> Self {
        Self { parts: Vec::new(), reached: time }
    }

    /// Puts the time until `until` down to `reason`.
    pub fn book(&mut self, until: Ticks, reason: Reason) {
        if until <= self.reached {
            return;
        }
        let length = until - self.reached;
        match self.parts.last_mut() {
            Some(last) if last.reason == reason => {
                last.span.1 = until;
                last.length += length;
            }
            _ => self.parts.push(Part { span: (self.reached, until), length, reason }),
        }
        self.reached = until;
    }

    /// Likewise, except for the time in which `calendar` does not work.
    pub fn book_on(&mut self, calendar: &Calendar, until: Ticks, reason: Reason) {
        if until <= self.reached {
            return;
        }
        let time_off = Reason { cause: Cause::TimeOff, pool: None, ..reason };
        let breaks: Vec<Span> = calendar.breaks(self.reached, until).take(BREAKS_LISTED + 1).collect();
        if breaks.len() > BREAKS_LISTED {
            let span = (self.reached, until);
            let worked = calendar.work_between(self.reached, until);
            let sums = [(reason, worked), (time_off, until - self.reached - worked)];
            self.parts.extend(sums.map(|(reason, length)| Part { span, length, reason }));
            self.reached = until;
        }
        for (from, to) in breaks {
            self.book(from, reason);
            self.book(to, time_off);
        }
        self.book(until, reason);
    }
}
