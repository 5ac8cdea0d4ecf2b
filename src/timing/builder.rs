//! A schedule in the making: `earliest`, `commit` and `undo`.

use super::buffers::Buffers;
use super::job_ends::JobEnds;
use super::machine::first_run;
use super::profile::Profile;
use super::same_order::StartOrder;
use super::{Step, waits};
use crate::schedule::{Schedule, Slot};
use crate::shop::{Calendar, Feature, Features, Need, Previous, Shop, Span, Tally, Ticks};

/// Stands for the leave of an operation that is not placed.
const UNPLACED: Ticks = Ticks::MIN;

/// Times before which an operation may not start, end or leave, because later operations demand it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Hold {
    pub start: Ticks,
    pub end: Ticks,
    pub leave: Ticks,
}

/// Why an operation cannot be committed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    /// It could be, if this placed operation were held back so.
    Delay(usize, Hold),
    /// No delay helps.
    Impossible,
}

/// What one operation, or one batch, asks of its machine and its pools.
#[derive(Clone, Copy)]
pub(super) struct Load<'a> {
    pub work: Ticks,
    pub resumable: bool,
    pub calendar: &'a Calendar,
    pub needs: &'a [Need],
    pub ends_from: Ticks,
}

/// What [`Builder::undo`] needs.
#[derive(Clone, Copy)]
struct Commit {
    op: usize,
    machine_before: Previous,
    changeover_time_before: Ticks,
}

/// Each operation goes behind all work that its machine has. Pools and buffers are shared at any time.
#[derive(Clone)]
pub(crate) struct Builder<'a> {
    pub(super) shop: &'a Shop,
    /// Whether more than machines and jobs decide the times.
    has_line_rules: bool,
    pub(super) slots: Vec<Slot>,
    /// Until a job's next operation is placed, it is taken to leave as early as it may.
    pub(super) leaves: Vec<Ticks>,
    pub(super) machines: Vec<Previous>,
    /// Empty without rules of the line.
    pub(super) holds: Vec<Hold>,
    pub(super) pools: Vec<Profile>,
    pub(super) buffers: Buffers,
    start_order: StartOrder,
    jobs: JobEnds,
    changeover_time: Ticks,
    missed_pins: i128,
    moved: u32,
    commits: Vec<Commit>,
}

impl<'a> Builder<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let has_line_rules = !shop.fits(Features::QUEUES);
        Self {
            shop,
            has_line_rules,
            slots: vec![Slot::default(); shop.ops.len()],
            leaves: vec![UNPLACED; shop.ops.len()],
            machines: shop.initial_states(),
            holds: vec![Hold::default(); if has_line_rules { shop.ops.len() } else { 0 }],
            pools: vec![Profile::default(); shop.pools.len()],
            buffers: Buffers::new(shop),
            start_order: StartOrder::new(shop),
            jobs: JobEnds::new(shop),
            changeover_time: 0,
            missed_pins: 0,
            moved: 0,
            commits: Vec::with_capacity(shop.ops.len()),
        }
    }

    /// How many operations are placed.
    #[inline]
    pub fn placed(&self) -> usize {
        self.commits.len()
    }

    #[inline]
    pub fn is_placed(&self, op: usize) -> bool {
        self.leaves[op] != UNPLACED
    }

    /// Only those of placed operations mean anything.
    #[inline]
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// Only those of the jobs that have ended mean anything.
    #[inline]
    pub fn job_ends(&self) -> &[Ticks] {
        &self.jobs.ends
    }

    /// What each machine did last.
    #[inline]
    pub fn machines(&self) -> &[Previous] {
        &self.machines
    }

    /// Of what is placed so far.
    #[inline]
    pub fn tally(&self) -> Tally {
        let mut tally = self.jobs.tally();
        tally.changeover_time = self.changeover_time;
        tally.moved = self.moved;
        tally.overrun = tally.overrun.saturating_add(self.missed_pins.try_into().unwrap_or(Ticks::MAX));
        tally
    }

    /// The schedule, once every operation is placed.
    pub fn schedule(&self) -> Schedule {
        debug_assert_eq!(self.placed(), self.shop.ops.len());
        let leaves = if self.shop.has_buffers() { self.leaves.clone() } else { Vec::new() };
        Schedule::with_leaves(self.shop, self.slots.clone(), leaves)
    }

    /// When the job of `op` is there for it. `None` until all that must come before it is placed.
    #[inline]
    pub fn arrival(&self, op: usize) -> Option<Ticks> {
        match self.shop.op_before(op) {
            Some(before) => {
                let leave = self.leaves[before];
                (leave != UNPLACED).then(|| leave + self.shop.stage_of(before).transport)
            }
            None => self.jobs.ready(self.shop, self.shop.ops[op].job),
        }
    }

    /// The earliest that `step` may start, whatever its machine.
    #[inline]
    pub(super) fn ready(&self, step: &Step) -> Option<Ticks> {
        let mut ready = self.arrival(step.op)?.max(step.not_before);
        if self.has_line_rules {
            ready = ready.max(self.shop.not_before(step.op)).max(self.holds[step.op].start);
            ready = ready.max(self.start_order.not_before(self.shop, step));
        }
        Some(ready)
    }

    /// The earliest run of `op` on `machine` that starts at `ready` or later. `None` where that cannot run it.
    #[inline(always)]
    pub fn earliest(&self, op: usize, machine: usize, ready: Ticks) -> Option<Span> {
        let shop = self.shop;
        if !self.has_line_rules {
            return shop.earliest(op, machine, self.machines[machine], ready);
        }
        let load = Load {
            work: shop.duration(op, machine)?,
            resumable: shop.stage_of(op).resumable,
            calendar: shop.calendar(op, machine),
            needs: shop.needs(op),
            ends_from: self.holds[op].end,
        };
        Some(self.fit(load, ready.max(shop.set_up_at(op, machine, self.machines[machine]))))
    }

    /// The earliest run of `load` that starts at `from` or later.
    #[inline(always)]
    pub(super) fn fit(&self, load: Load, from: Ticks) -> Span {
        let mut run = first_run(load.calendar, load.resumable, from, load.work);
        if run.1 < load.ends_from {
            run = waits::delayed(load, run, self.shop.granule);
        }
        while let Some(later) = self.pools_short_until(load.needs, run) {
            run = first_run(load.calendar, load.resumable, later, load.work);
        }
        run
    }

    /// Places `op` in a slot that [`Self::earliest`] gave, in a shop within [`Features::QUEUES`].
    /// Under other rules a commit can be refused, and a [`Decoder`](super::Decoder) is needed.
    #[inline]
    pub fn commit(&mut self, op: usize, slot: Slot) {
        debug_assert!(!self.has_line_rules);
        self.occupy_machine(op, slot, slot.end, false);
    }

    /// Places `step`, as part of the batch placed last if it `joins`. A refusal changes nothing.
    #[inline]
    pub(super) fn try_commit(&mut self, step: &Step, slot: Slot, joins: bool) -> Result<(), Refusal> {
        let (shop, op) = (self.shop, step.op);
        if !self.has_line_rules {
            self.commit(op, slot);
            return Ok(());
        }
        if shop.pin(op).has_started {
            return Err(Refusal::Impossible);
        }
        self.check_wait(op, slot.start)?;
        self.start_order.check(shop, step, slot.start)?;
        self.take_up(step, slot, joins)
    }

    /// Places work that has started, exactly as it went and whatever the rules say. All of it must come first, in the
    /// order of its starts.
    pub(super) fn commit_started(&mut self, step: &Step, slot: Slot) -> Result<(), Refusal> {
        let last = self.commits.last().map(|last| (self.shop.pin(last.op).has_started, self.slots[last.op]));
        if last.is_some_and(|(has_started, last)| !has_started || last.start > slot.start) {
            return Err(Refusal::Impossible);
        }
        // The ranks of a list must be those that the started work has.
        self.start_order.check(self.shop, step, slot.start).map_err(|_| Refusal::Impossible)?;
        let joins = last.is_some_and(|(_, last)| (last.machine, last.start) == (slot.machine, slot.start));
        let before = self.machines[slot.machine];
        self.take_up(step, slot, joins)?;
        if slot.end == slot.start {
            self.machines[slot.machine].family = before.family;
        }
        Ok(())
    }

    #[inline(always)]
    fn take_up(&mut self, step: &Step, slot: Slot, joins: bool) -> Result<(), Refusal> {
        let (shop, op) = (self.shop, step.op);
        let leave = shop.leave_not_before(op, slot.end).max(slot.end).max(self.holds[op].leave);
        if shop.has_buffers() {
            self.pass_buffer(step, slot.start)?;
            self.queue_up(op, slot.machine, joins);
        }
        self.start_order.record(shop, step, slot.start);
        self.use_pools(op, slot, 1);
        self.missed_pins += self.missed_pin(op, slot);
        self.occupy_machine(op, slot, leave, joins);
        Ok(())
    }

    /// Takes operations back, the last first, until only `placed` are left.
    #[inline]
    pub fn undo(&mut self, placed: usize) {
        let shop = self.shop;
        while self.commits.len() > placed
            && let Some(Commit { op, machine_before, changeover_time_before }) = self.commits.pop()
        {
            let slot = self.slots[op];
            if shop.is_last(op) {
                self.jobs.undo(shop, shop.ops[op].job);
            }
            self.machines[slot.machine] = machine_before;
            self.changeover_time = changeover_time_before;
            self.leaves[op] = UNPLACED;
            self.moved -= shop.moves(op, slot.machine, slot.start);
            if self.has_line_rules {
                self.missed_pins -= self.missed_pin(op, slot);
                self.use_pools(op, slot, -1);
                self.start_order.undo(shop, op);
                if shop.has_buffers() {
                    self.undo_buffers(op, slot);
                }
            }
        }
    }

    #[inline(always)]
    fn occupy_machine(&mut self, op: usize, slot: Slot, leave: Ticks, joins: bool) {
        let shop = self.shop;
        let machine_before = self.machines[slot.machine];
        self.commits.push(Commit { op, machine_before, changeover_time_before: self.changeover_time });
        if !joins && shop.has(Feature::ChangeoverTime) {
            self.changeover_time +=
                shop.changeover(slot.machine, shop.family_before(op, slot.machine, machine_before), op);
        }
        self.moved += shop.moves(op, slot.machine, slot.start);
        self.slots[op] = slot;
        self.leaves[op] = leave;
        self.machines[slot.machine] = shop.left_by(op, leave.max(machine_before.end));
        if shop.is_last(op) {
            self.jobs.end(shop, shop.ops[op].job, slot.end);
        }
    }

    /// A pinned start is never early, as it counts in [`Self::ready`]. A late one makes the schedule an attempt.
    #[inline]
    fn missed_pin(&self, op: usize, slot: Slot) -> i128 {
        self.shop.pin(op).start.map_or(0, |pinned| (slot.start - pinned).into())
    }
}
