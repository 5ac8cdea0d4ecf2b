//! What keeps a turn from starting once its machine and its jobs are ready, and a job from leaving once it has ended.
//! Each answer takes all other operations as they are.

use super::Timeline;
use crate::shop::{Calendar, Span, Ticks};
use crate::timing::first_run;
use std::collections::BTreeMap;

/// One turn of a machine, whose start is to be accounted for.
pub(super) struct Turn<'a> {
    pub timeline: &'a Timeline<'a>,
    pub ops: &'a [usize],
    pub calendar: &'a Calendar,
}

impl Turn<'_> {
    pub fn start(&self) -> Ticks {
        self.timeline.schedule.slots[self.ops[0]].start
    }

    /// Its start and end, if it began as soon after `from` as its hours allow.
    pub fn run_from(&self, from: Ticks) -> Span {
        let resumable = self.timeline.shop.stage_of(self.ops[0]).resumable;
        first_run(self.calendar, resumable, from, self.timeline.work(self.ops[0]))
    }

    /// An operation whose start is given.
    pub fn pinned(&self) -> Option<usize> {
        self.ops.iter().copied().find(|&op| self.timeline.shop.pin(op).start.is_some())
    }

    /// Under one order for all stages: the last operation to start at this stage after `from` and no later than this
    /// turn, of a job that another stage starts before one of the turn's.
    pub fn ahead_in_order(&self, from: Ticks) -> Option<usize> {
        let Timeline { shop, schedule, starts, .. } = self.timeline;
        let start_of = |op: usize| schedule.slots[op].start;
        let of_stage = starts.get(shop.ops[self.ops[0]].stage)?;
        let goes_before = |other: usize, op: usize| {
            shop.job_of(op).ops.clone().any(|own| {
                shop.op_at(shop.ops[other].job, shop.ops[own].stage).is_some_and(|its| start_of(its) < start_of(own))
            })
        };
        let started = &of_stage[..of_stage.partition_point(|&other| start_of(other) <= self.start())];
        let others = started.iter().rev().copied().take_while(|&other| start_of(other) > from);
        let machine = schedule.slots[self.ops[0]].machine;
        others
            .filter(|&other| schedule.slots[other].machine != machine)
            .find(|&other| self.ops.iter().any(|&op| goes_before(other, op)))
    }

    /// The operation whose job would wait too long for its next one if the turn began at `from`, and the earliest
    /// start at which none would.
    pub fn held_for_its_next(&self, from: Ticks) -> Option<(usize, Ticks)> {
        let Timeline { shop, schedule, .. } = self.timeline;
        let stage = shop.stage_of(self.ops[0]);
        let longest_wait = stage.max_wait?;
        let followed = self.ops.iter().copied().filter(|&op| !shop.is_last(op));
        let op = followed.max_by_key(|&op| schedule.slots[op + 1].start)?;
        let earliest_end = schedule.slots[op + 1].start - longest_wait - stage.transport;
        let ends_too_soon = |start| self.run_from(start).1 < earliest_end;
        if !ends_too_soon(from) {
            return None;
        }
        // A later start never ends sooner, so bisection finds the first that ends late enough.
        let mut too_soon = from / shop.granule;
        let mut late_enough = self.start() / shop.granule + 1;
        while late_enough - too_soon > 1 {
            let middle = too_soon.midpoint(late_enough);
            if ends_too_soon(middle * shop.granule) { too_soon = middle } else { late_enough = middle }
        }
        Some((op, self.run_from(late_enough * shop.granule).0))
    }

    /// The units that it needs, by pool.
    pub fn needs(&self) -> BTreeMap<usize, i64> {
        let mut needs = BTreeMap::new();
        for need in self.ops.iter().flat_map(|&op| self.timeline.shop.needs(op)) {
            *needs.entry(need.pool).or_default() += i64::from(need.units);
        }
        needs
    }

    /// The pool that is the last to be short of `needs` during `run`, and until when it is.
    pub fn short_pool(&self, needs: &BTreeMap<usize, i64>, run: Span) -> Option<(usize, Ticks)> {
        // From its real start on, the turn has its units.
        let before_start = (run.0, run.1.min(self.start()));
        let shortages = needs.iter().filter_map(|(&pool, &units)| {
            let left_to_others = i64::from(self.timeline.shop.pools[pool].size) - units;
            Some((pool, self.timeline.pools[pool].crowded_until(before_start, left_to_others)?.min(self.start())))
        });
        shortages.max_by_key(|&(_, until)| until)
    }
}

impl Timeline<'_> {
    /// The earliest time at which the job of `op` could leave its machine and find a place until its next operation.
    pub(super) fn earliest_leave(&self, op: usize) -> Ticks {
        let end = self.schedule.slots[op].end;
        let leave = self.schedule.leave(op);
        let transport = self.shop.transport_after(op);
        match self.shop.stage_of(op).buffer {
            Some(places @ 1..) => {
                let sooner = (end + transport, leave + transport);
                let full_until = self.buffers[self.shop.ops[op].stage].crowded_until(sooner, i64::from(places - 1));
                full_until.map_or(end, |until| leave.min(until - transport))
            }
            _ => leave,
        }
    }
}
