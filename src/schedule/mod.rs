//! The answer: a machine and a time for every operation.

mod check;
mod facts;
mod history;
mod job_order;

pub(crate) use check::{Placed, Resolved, fill_leaves, latest_begin, resolve, violations};
pub use check::{Verdict, Violation, ViolationKind, check};
pub use facts::{Actual, Breakdown, Fact, News, Plan, Reported, State};
pub(crate) use history::{Amendments, History, PlanPin, Started};
pub(crate) use job_order::common_order;

use crate::shop::{FOREVER, Feature, Score, Shop, Tally, Ticks, Time, Value};
use std::sync::Arc;

/// Each machine's operations, in order.
pub(crate) type Queues = Vec<Vec<usize>>;

/// Where and when one operation runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot {
    pub machine: usize,
    pub start: Ticks,
    pub end: Ticks,
}

impl Slot {
    /// Stands for work that comes after all that has a slot.
    pub const LAST: Self = Self { machine: 0, start: FOREVER, end: FOREVER };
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
    /// Where it was made, or read, with facts.
    pub(crate) history: Option<Arc<History>>,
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
    /// Where it had started when the plan was made.
    pub fact: Option<Fact>,
    /// The machine to which the plan, and not the shop, pins it.
    pub pin_machine: Option<String>,
    /// The start to which the plan, and not the shop, pins it.
    pub pin_start: Option<Time>,
    /// Its job's family, by which a later plan knows the machine's set-up once the job has left the book.
    pub family: Option<String>,
    /// The family that its machine was set up for when the plan was made, where the machine's last fact does not tell.
    pub set_up_for: Option<String>,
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
        let (job, stage, machine) = (job.into(), stage.into(), machine.into());
        Self {
            job,
            stage,
            machine,
            start,
            end,
            leave: None,
            fact: None,
            pin_machine: None,
            pin_start: None,
            family: None,
            set_up_for: None,
        }
    }

    /// Whether it says more than where and when it runs.
    pub(crate) fn is_marked(&self) -> bool {
        self.fact.is_some() || self.pin_machine.is_some() || self.pin_start.is_some() || self.set_up_for.is_some()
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
        let mut schedule = Self { slots, leaves, job_ends, score: Score::default(), history: None };
        if shop.has(Feature::ChangeoverTime) {
            tally.changeover_time = schedule.changeover_time(shop);
        }
        if shop.has(Feature::PinnedStarts) || shop.has(Feature::StartedUnderRules) {
            let missed = (0..shop.ops.len()).map(|op| schedule.missed_pin(shop, op));
            tally.overrun = missed.fold(tally.overrun, Ticks::saturating_add);
        }
        if !shop.old_places.is_empty() {
            tally.moved = schedule.slots.iter().enumerate().map(|(op, it)| shop.moves(op, it.machine, it.start)).sum();
        }
        schedule.score = tally.score(shop);
        schedule
    }

    /// A schedule of the shop as `history` has it.
    pub(crate) fn with_history(mut history: History, slots: Vec<Slot>, leaves: Vec<Ticks>) -> Self {
        history.place_set_ups(&slots);
        let schedule = Self::with_leaves(&history.shop, slots, leaves);
        Self { history: Some(Arc::new(history)), ..schedule }
    }

    /// The same schedule as the first of a series of plans, in which nothing has happened yet.
    pub(crate) fn as_first_plan(&self, shop: &Shop) -> Self {
        let history = History::new(shop.clone(), 0, vec![None; shop.ops.len()], Amendments::default());
        Self { history: Some(Arc::new(history)), ..self.clone() }
    }

    /// The same times in `shop`, which differs from its own only in pins or in what counts.
    pub(crate) fn scored_for(self, shop: &Shop) -> Self {
        Self::with_leaves(shop, self.slots, self.leaves)
    }

    /// The shop that it fits: `given`, as its facts have changed that.
    pub(crate) fn shop<'a>(&'a self, given: &'a Shop) -> &'a Shop {
        self.history.as_ref().map_or(given, |history| &history.shop)
    }

    pub(crate) fn fact(&self, op: usize) -> Option<Fact> {
        self.history.as_ref()?.fact(op)
    }

    pub(crate) fn plan_pin(&self, op: usize) -> PlanPin {
        self.history.as_ref().map(|history| history.pin(op)).unwrap_or_default()
    }

    /// Only a plan that will be replanned gives families, and only where they matter to a machine.
    pub(crate) fn stated_family(&self, op: usize) -> Option<&str> {
        let shop = Some(&self.history.as_ref()?.shop).filter(|shop| shop.has(Feature::Changeovers))?;
        shop.spec.jobs[shop.ops[op].job].family.as_deref()
    }

    /// The set-up of the machine of `op`, where `op` is its next operation, or its last if none is to come.
    pub(crate) fn set_up_for(&self, op: usize) -> Option<&str> {
        let history = self.history.as_ref()?;
        let machine = self.slots[op].machine;
        let family = history.amendments.set_ups.get(&machine)?;
        (history.set_up_lines[&machine] == op).then_some(family)
    }

    /// The breakdowns that it was made for, beyond the shop's own downtime.
    pub fn breakdowns(&self) -> &[Breakdown] {
        self.history.as_ref().map_or(&[], |history| &history.amendments.breakdowns)
    }

    /// All that the next replanning needs of it. `shop` must be the shop that was scheduled.
    pub fn to_plan(&self, shop: &Shop) -> Plan {
        Plan { operations: self.operations(shop).collect(), breakdowns: self.breakdowns().to_vec(), ..Plan::default() }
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
            let mut previous = shop.machines[machine].initial;
            for batch in queue.chunk_by(|&op, &next| self.slots[op].start == self.slots[next].start) {
                total += shop.changeover(machine, shop.family_before(batch[0], machine, previous), batch[0]);
                previous = shop.left_by(batch[0], self.slots[batch[0]].end);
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
            let pin = self.plan_pin(op);
            Operation {
                leave: stage.buffer.map(|_| Time(self.leave(op))),
                fact: self.fact(op),
                pin_machine: pin.machine.map(|machine| shop.machines[machine].name.clone()),
                pin_start: pin.start.map(Time),
                family: self.stated_family(op).map(str::to_owned),
                set_up_for: self.set_up_for(op).map(str::to_owned),
                ..line
            }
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
