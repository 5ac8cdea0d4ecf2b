//! The largest step of time on which a best schedule can be found.

use super::{Shop, Ticks, common_divisor};
use std::collections::HashSet;
use std::sync::Arc;

impl Shop {
    pub(super) fn find_granule(&self) -> Ticks {
        // Under a longest wait it can pay to start one tick late, so that an operation ends just after a break.
        if self.stages.iter().any(|stage| stage.max_wait.is_some() && stage.resumable && stage.has_time_off) {
            return 1;
        }
        let of_jobs =
            self.jobs.iter().flat_map(|job| [job.release, job.ready, job.due.unwrap_or(0), job.finish_by.unwrap_or(0)]);
        let of_stages = self.stages.iter().flat_map(|stage| [stage.transport, stage.max_wait.unwrap_or(0)]);
        let changeovers =
            self.stages.iter().flat_map(|stage| self.changeovers_of(stage)).flat_map(|table| table.times());
        let of_pins = self.pins.iter().flat_map(|pin| [pin.start.unwrap_or(0), pin.leave.unwrap_or(0), pin.end]);
        let of_machines = self.machines.iter().map(|it| [it.initial.end, it.preparing.map_or(0, |begun| begun.done)]);
        let busy_until = of_machines.flatten().chain([self.now]);
        let all = of_jobs.chain(of_stages).chain(changeovers).chain(of_pins).chain(busy_until);
        common_divisor(all.chain(self.calendar_times()).chain(self.all_durations()))
    }

    fn all_durations(&self) -> impl Iterator<Item = Ticks> {
        (0..self.ops.len()).flat_map(move |op| {
            let stage = self.stage_of(op);
            let distinct = stage.machines.clone().take(if stage.equal_times { 1 } else { usize::MAX });
            distinct.filter_map(move |machine| self.duration(op, machine))
        })
    }

    /// The edges of all shifts and time off. A list that many machines share counts once.
    fn calendar_times(&self) -> impl Iterator<Item = Ticks> {
        let calendars = || {
            let of_machines = self.machines.iter().map(|machine| &machine.calendar);
            of_machines.chain(self.pools.iter().map(|pool| &pool.calendar))
        };
        let weeks = calendars().filter_map(|calendar| calendar.week.as_deref());
        let shifts = weeks.flat_map(|week| week.shifts.iter().copied().chain([(0, week.length)]));
        let mut seen = HashSet::new();
        let layers = calendars().flat_map(|calendar| calendar.off.layers());
        let off = layers.filter(move |layer| seen.insert(Arc::as_ptr(layer))).flat_map(|layer| layer.iter().copied());
        shifts.chain(off).flat_map(<[Ticks; 2]>::from)
    }
}
