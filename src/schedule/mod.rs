//! The answer: a machine and a time for every operation.

mod check;
mod job_order;

pub(crate) use check::{Placed, Resolved, fill_leaves, resolve, violations};
pub use check::{Verdict, Violation, ViolationKind, check};
pub(crate) use job_order::common_order;

use crate::shop::{Feature, Score, Shop, Tally, Ticks, Time, Value};

/// Each machine's operations, in order.
pub(crate) type Queues = Vec<Vec<usize>>;

/// Where and when one operation runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot {
    pub machine: usize,
    pub start: Ticks,
    pub end: Ticks,
}

/// A feasible schedule. It belongs to the shop that it was made for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    /// One for each of the shop's operations, in their order.
    pub(crate) slots: Vec<Slot>,
    /// When each operation's job leaves its machine. Empty where that is always at its end.
    leaves: Vec<Ticks>,
    pub(crate) job_ends: Vec<Ticks>,
    pub(crate) score: Score,
}

/// One line of a schedule, by name, as files hold it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    /// The job's name.
    pub job: String,
    /// The stage's name.
    pub stage: String,
    /// The machine's name.
    pub machine: String,
    /// When it starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
    /// When the job leaves the machine, at a stage with a `buffer`. [`check`] takes a missing one as the earliest
    /// that the buffer allows.
    pub leave: Option<Time>,
}

impl Operation {
    /// An operation of a schedule made elsewhere, for [`check`].
    pub fn new(
        job: impl Into<String>,
        stage: impl Into<String>,
        machine: impl Into<String>,
        start: Time,
        end: Time,
    ) -> Self {
        Self { job: job.into(), stage: stage.into(), machine: machine.into(), start, end, leave: None }
    }

    /// The same, with the time at which its job leaves the machine.
    #[must_use]
    pub fn leaving(self, leave: Time) -> Self {
        Self { leave: Some(leave), ..self }
    }
}

impl Schedule {
    /// The schedule in which every job leaves its machines as soon as it ends there.
    pub(crate) fn from_slots(shop: &Shop, slots: Vec<Slot>) -> Self {
        Self::with_leaves(shop, slots, Vec::new())
    }

    /// `leaves` has a time for every operation, or none.
    pub(crate) fn with_leaves(shop: &Shop, slots: Vec<Slot>, leaves: Vec<Ticks>) -> Self {
        let mut job_ends = vec![0; shop.jobs.len()];
        for &job in &shop.precedence_order {
            let last = shop.jobs[job].ops.clone().next_back();
            job_ends[job] = last.map_or_else(|| shop.job_ready(job, &job_ends), |op| slots[op].end);
        }
        let mut tally = Tally::of_ends(shop, &job_ends);
        let mut schedule = Self { slots, leaves, job_ends, score: Score::default() };
        if shop.has(Feature::ChangeoverTime) {
            tally.changeover_time = schedule.changeover_time(shop);
        }
        if shop.has(Feature::PinnedStarts) || shop.has(Feature::StartedUnderRules) {
            let missed = (0..shop.ops.len()).map(|op| schedule.missed_pin(shop, op));
            tally.overrun = missed.fold(tally.overrun, Ticks::saturating_add);
        }
        schedule.score = tally.score(shop);
        schedule
    }

    /// When the job of `op` leaves its machine.
    #[inline]
    pub(crate) fn leave(&self, op: usize) -> Ticks {
        self.leaves.get(op).copied().unwrap_or(self.slots[op].end)
    }

    /// The sum of all changeovers. A batch has one.
    pub(crate) fn changeover_time(&self, shop: &Shop) -> Ticks {
        let mut total = 0;
        for (machine, queue) in self.queues(shop).iter().enumerate() {
            let mut family = shop.machines[machine].initial.family;
            for batch in queue.chunk_by(|&op, &next| self.slots[op].start == self.slots[next].start) {
                total += shop.changeover(machine, family, batch[0]);
                family = Some(shop.job_of(batch[0]).family);
            }
        }
        total
    }

    /// By how much `job` misses its deadline and its pinned starts. Above 0, this is an attempt and no schedule.
    pub(crate) fn overrun_of(&self, shop: &Shop, job: usize) -> Ticks {
        let past_deadline = shop.jobs[job].finish_by.map_or(0, |deadline| (self.job_ends[job] - deadline).max(0));
        shop.jobs[job].ops.clone().map(|op| self.missed_pin(shop, op)).fold(past_deadline, Ticks::saturating_add)
    }

    fn missed_pin(&self, shop: &Shop, op: usize) -> Ticks {
        shop.pin(op).start.map_or(0, |pinned| (self.slots[op].start - pinned).abs())
    }

    /// The end of the last job.
    pub fn makespan(&self) -> Time {
        Time(self.score.makespan)
    }

    /// The value of the shop's objective.
    pub fn value(&self) -> Value {
        self.score.value
    }

    /// When each job ends, in the order of [`Shop::jobs`].
    pub fn job_ends(&self) -> impl Iterator<Item = Time> {
        self.job_ends.iter().map(|&end| Time(end))
    }

    /// The operations, job by job. `shop` must be the shop that was scheduled.
    pub fn operations(&self, shop: &Shop) -> impl Iterator<Item = Operation> {
        self.slots.iter().enumerate().map(|(op, slot)| {
            let machine = &shop.machines[slot.machine].name;
            let stage = shop.stage_of(op);
            let line = Operation::new(&shop.job_of(op).name, &stage.name, machine, Time(slot.start), Time(slot.end));
            Operation { leave: stage.buffer.map(|_| Time(self.leave(op))), ..line }
        })
    }

    /// Each machine's operations in the order that it runs them.
    pub(crate) fn queues(&self, shop: &Shop) -> Queues {
        let mut queues = vec![Vec::new(); shop.machines.len()];
        for (op, slot) in self.slots.iter().enumerate() {
            queues[slot.machine].push(op);
        }
        for queue in &mut queues {
            queue.sort_unstable_by_key(|&op| (self.slots[op].start, op));
        }
        queues
    }

    /// When the job of `op` is there for it.
    pub(crate) fn arrival(&self, shop: &Shop, op: usize) -> Ticks {
        if op == shop.job_of(op).ops.start {
            shop.job_ready(shop.ops[op].job, &self.job_ends)
        } else {
            self.leave(op - 1) + shop.transport_after(op - 1)
        }
    }

    /// Replaces this schedule where `other` is better, and says whether it was.
    pub(crate) fn keep_better(&mut self, other: Self) -> bool {
        let better = other.score < self.score;
        if better {
            *self = other;
        }
        better
    }
}
