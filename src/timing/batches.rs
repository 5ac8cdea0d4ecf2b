//! `batch`: operations that start and end together take the longest of their times, and the pools of all.

use super::Step;
use super::builder::{Builder, Load};
use crate::shop::{Shop, Span, Ticks, added_up};

/// How many of `steps`, from the first, are one batch: they have its label, are akin, and fit.
#[inline]
pub(super) fn batch_length(shop: &Shop, steps: &[Step]) -> usize {
    let first = steps[0];
    let Some(capacity) = shop.stage_of(first.op).batch else { return 1 };
    let mut room = capacity;
    let belongs = |step: &&Step| {
        let (ours, theirs) = (shop.ops[first.op], shop.ops[step.op]);
        room -= shop.jobs[theirs.job].size;
        step.batch == first.batch && theirs.stage == ours.stage && room >= 0 && shop.are_akin(ours.job, theirs.job)
    };
    steps.iter().take_while(belongs).count()
}

impl Builder<'_> {
    /// The earliest run of `batch` on `machine` that starts at `ready` or later. `None` where that cannot run it.
    pub(super) fn earliest_batch(&self, batch: &[Step], machine: usize, ready: Ticks) -> Option<Span> {
        let shop = self.shop;
        let first = batch[0].op;
        let ops = || batch.iter().map(|step| step.op);
        let work = ops().try_fold(0, |longest, op| Some(shop.duration(op, machine)?.max(longest)))?;
        let resumable = shop.stage_of(first).resumable;

        let needs = added_up(ops().flat_map(|op| shop.needs(op)).copied().collect());
        if needs.iter().any(|need| need.units > shop.pools[need.pool].size) {
            return None;
        }
        let calendar = shop.batch_calendar(ops(), machine);
        if !needs.is_empty() && calendar.longest_stretch() < if resumable { 1 } else { work } {
            return None;
        }
        let ends_from = ops().map(|op| self.holds[op].end).max()?;
        let load = Load { work, resumable, calendar: &calendar, needs: &needs, ends_from };
        Some(self.fit(load, ready.max(shop.set_up_at(first, machine, self.machines[machine]))))
    }
}
