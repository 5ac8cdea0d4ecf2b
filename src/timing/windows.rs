//! Where one more operation fits into a [`Timetable`].

use super::timetable::Booking;
use super::{StartRange, Timetable};
use crate::schedule::Slot;
use crate::shop::{FOREVER, Feature, Need, Shop, Ticks};
use std::ops::Range;

/// Idle time of a machine in which an operation could run, with its changeovers, its pools and its pin allowed for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub machine: usize,
    /// Since when the machine would stand idle.
    pub opens: Ticks,
    pub starts: StartRange,
    /// A job that stays on the machine longer than this holds up the next one.
    pub leave_by: Ticks,
}

impl Window {
    /// The earliest run in this window of a job that is there at `arrival`.
    #[inline]
    pub fn slot(&self, arrival: Ticks) -> Option<Slot> {
        let start = arrival.max(self.starts.earliest);
        (start <= self.starts.latest).then_some(Slot { machine: self.machine, start, end: start + self.starts.elapsed })
    }

    /// The same window with only its starts from `earliest` to `latest`, if it has any.
    pub fn narrowed(mut self, earliest: Ticks, latest: Ticks) -> Option<Self> {
        self.starts.earliest = self.starts.earliest.max(earliest);
        self.starts.latest = self.starts.latest.min(latest);
        (self.starts.earliest <= self.starts.latest).then_some(self)
    }
}

impl Timetable {
    /// Adds to `windows` those of `op` on `machine`, in order, for a job that arrives within `arrival`: up to the first
    /// that suits even the latest arrival.
    #[inline]
    pub fn list_windows(
        &self,
        shop: &Shop,
        op: usize,
        machine: usize,
        arrival: Range<Ticks>,
        windows: &mut Vec<Window>,
    ) {
        let Some(elapsed) = shop.duration(op, machine) else { return };
        if !self.offers_gaps {
            let opens = self.free_at[machine];
            let starts = StartRange { earliest: opens, latest: FOREVER, elapsed };
            return windows.push(Window { machine, opens, starts, leave_by: FOREVER });
        }
        let soonest = arrival.start.max(self.last_in_the_order(shop, op));
        let Some(pinned) = shop.pin(op).start else {
            return self.visit_windows(shop, op, machine, soonest..arrival.end, |window| windows.push(window));
        };
        let from = soonest.max(pinned);
        self.visit_windows(shop, op, machine, from..from, |window| windows.extend(window.narrowed(pinned, pinned)));
    }

    /// Under `same_order` a new job goes behind all others: at each stage it starts no earlier than they do.
    fn last_in_the_order(&self, shop: &Shop, op: usize) -> Ticks {
        if !shop.has(Feature::SameOrder) {
            return 0;
        }
        let queues = &self.queues[shop.stage_of(op).machines.clone()];
        queues.iter().filter_map(|queue| queue.last()).map(|last| last.start).max().unwrap_or(0)
    }

    fn visit_windows(
        &self,
        shop: &Shop,
        op: usize,
        machine: usize,
        arrival: Range<Ticks>,
        mut visit: impl FnMut(Window),
    ) {
        let queue = &self.queues[machine];
        for position in queue.partition_point(|booking| booking.start <= arrival.start)..=queue.len() {
            let free = position.checked_sub(1).map_or(shop.machines[machine].initial.end, |before| queue[before].leave);
            let next = queue.get(position);
            if next.is_some_and(|next| next.start - free < shop.ops[op].time) {
                continue;
            }
            let leave_by = next.map_or(FOREVER, |next| latest_leave(shop, op, machine, free, next));
            let opens = shop.set_up_at(op, machine, self.state_before(shop, machine, position));
            for mut range in shop.start_ranges(op, machine, opens.max(arrival.start)) {
                if next.is_some() {
                    range.latest = range.latest.min(leave_by - range.elapsed);
                }
                if range.latest < range.earliest {
                    break;
                }
                while let Some(starts) = self.first_with_pools(shop, shop.needs(op), range) {
                    visit(Window { machine, opens, starts, leave_by });
                    if starts.latest >= arrival.end {
                        return;
                    }
                    range.earliest = starts.latest + shop.granule;
                }
            }
        }
    }

    /// The first unbroken part of `range` in which every run has its `needs`.
    #[inline]
    fn first_with_pools(&self, shop: &Shop, needs: &[Need], mut range: StartRange) -> Option<StartRange> {
        let left_for_others = |need: &Need| i64::from(shop.pools[need.pool].size) - i64::from(need.units);
        let short_until =
            |run| needs.iter().find_map(|need| self.pools[need.pool].crowded_until(run, left_for_others(need)));
        while range.earliest <= range.latest
            && let Some(later) = short_until((range.earliest, range.earliest + range.elapsed))
        {
            range.earliest = later;
        }
        for need in needs {
            let runs = (range.earliest, range.latest + range.elapsed);
            if let Some(short_from) = self.pools[need.pool].crowded_from(runs, left_for_others(need)) {
                range.latest = short_from - range.elapsed;
            }
        }
        (range.earliest <= range.latest).then_some(range)
    }
}

/// The latest that `op` may leave `machine`, which is idle since `free`, so that it is changed over in time for `next`.
#[inline]
fn latest_leave(shop: &Shop, op: usize, machine: usize, free: Ticks, next: &Booking) -> Ticks {
    let changeover = shop.changeover(machine, Some(shop.job_of(op).family), next.op);
    if changeover == 0 {
        return next.start;
    }
    let calendar = &shop.machines[machine].calendar;
    let spare_work = calendar.work_between(free, next.start) - changeover;
    // Where a break follows, a blocked job may stay through it.
    if spare_work <= 0 { free } else { calendar.stretch_from(calendar.advance(free, spare_work)).0 }
}
