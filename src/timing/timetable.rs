//! A schedule of some jobs that stands still, so that another job can be fitted into its gaps.

use super::Builder;
use super::profile::Profile;
use crate::schedule::Slot;
use crate::shop::{Feature, Features, Previous, Shop, Tally, Ticks};

/// An operation on its machine.
#[derive(Clone, Copy)]
pub(super) struct Booking {
    pub op: usize,
    pub start: Ticks,
    pub leave: Ticks,
}

/// It holds whole jobs, and knows neither batches nor counted buffers.
pub(crate) struct Timetable {
    /// When each machine finishes the work that it has. Kept only in the paper's shop, where work goes behind that.
    pub free_at: Vec<Ticks>,
    /// Only those of its jobs mean anything.
    pub job_ends: Vec<Ticks>,
    pub tally: Tally,
    /// Whether work may go between other work. That is so in every shop but the paper's.
    pub offers_gaps: bool,
    /// Each machine's bookings in order, where it offers gaps.
    pub(super) queues: Vec<Vec<Booking>>,
    pub(super) pools: Vec<Profile>,
}

impl Timetable {
    pub fn new(shop: &Shop) -> Self {
        Self {
            free_at: vec![0; shop.machines.len()],
            job_ends: vec![0; shop.jobs.len()],
            tally: Tally::default(),
            offers_gaps: !shop.fits(Features::PLAIN),
            queues: vec![Vec::new(); shop.machines.len()],
            pools: vec![Profile::default(); shop.pools.len()],
        }
    }

    /// Adds `job` in `slots`, one for each of its operations, which must lie in its windows. Nothing else moves.
    pub fn insert(&mut self, shop: &Shop, job: usize, slots: &[Slot]) {
        let end = slots.last().map_or_else(|| shop.job_ready(job, &self.job_ends), |slot| slot.end);
        self.job_ends[job] = end;
        self.tally = self.tally.with(&shop.jobs[job], end);
        self.tally.changeover_time += self.added_changeover_time(shop, job, slots);
        for (index, (op, slot)) in shop.jobs[job].ops.clone().zip(slots).enumerate() {
            if !self.offers_gaps {
                self.free_at[slot.machine] = slot.end;
                continue;
            }
            let position = self.position_of(slot);
            let leave = leave_of(shop, op, &slots[index..]);
            self.queues[slot.machine].insert(position, Booking { op, start: slot.start, leave });
            for need in shop.needs(op) {
                self.pools[need.pool].add((slot.start, slot.end), need.units.into());
            }
        }
    }

    /// Takes over the times of `builder`, which has placed `ops` in this order. The tally is the caller's to set.
    pub fn copy_times(&mut self, builder: &Builder, ops: impl Iterator<Item = usize>) {
        self.job_ends.copy_from_slice(builder.job_ends());
        self.pools.clone_from(&builder.pools);
        self.queues.iter_mut().for_each(Vec::clear);
        self.free_at.fill(0);
        for op in ops {
            let Slot { machine, start, end } = builder.slots[op];
            if self.offers_gaps {
                self.queues[machine].push(Booking { op, start, leave: builder.leaves[op] });
            } else {
                self.free_at[machine] = end;
            }
        }
    }

    /// By how much the changeovers grow with `job` in `slots`, where the objective counts them.
    pub fn added_changeover_time(&self, shop: &Shop, job: usize, slots: &[Slot]) -> Ticks {
        if !shop.has(Feature::ChangeoverTime) {
            return 0;
        }
        let added = |(op, slot): (usize, &Slot)| {
            let position = self.position_of(slot);
            let family_before = self.state_before(shop, slot.machine, position).family;
            let into = |op, from| shop.changeover(slot.machine, from, op);
            let next = self.queues[slot.machine].get(position);
            let of_next = |next: &Booking| into(next.op, Some(shop.jobs[job].family)) - into(next.op, family_before);
            into(op, family_before) + next.map_or(0, of_next)
        };
        shop.jobs[job].ops.clone().zip(slots).map(added).sum()
    }

    fn position_of(&self, slot: &Slot) -> usize {
        self.queues[slot.machine].partition_point(|booking| booking.start < slot.start)
    }

    /// What `machine` does last before the booking at `position`.
    #[inline]
    pub(super) fn state_before(&self, shop: &Shop, machine: usize, position: usize) -> Previous {
        let before = position.checked_sub(1).map(|before| self.queues[machine][before]);
        before.map_or(shop.machines[machine].initial, |before| shop.left_by(before.op, before.leave))
    }
}

/// When the job of `op` leaves its machine, in a shop without counted buffers. `slots` begin with that of `op`.
pub(crate) fn leave_of(shop: &Shop, op: usize, slots: &[Slot]) -> Ticks {
    if shop.can_block(op) { slots[1].start - shop.transport_after(op) } else { slots[0].end }
}
