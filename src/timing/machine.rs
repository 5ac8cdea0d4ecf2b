//! When one operation can run on one machine: its changeover, then its calendar.

use crate::shop::{Calendar, FOREVER, Previous, Shop, Span, Ticks};

/// Starts of an operation that all take the same time on the clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StartRange {
    pub earliest: Ticks,
    /// [`FOREVER`] where there is no limit.
    pub latest: Ticks,
    /// From start to end, pauses included.
    pub elapsed: Ticks,
}

/// The earliest run of `work` on `calendar` that starts at `from` or later. Unless it is `resumable`, it must fit the
/// calendar's longest stretch.
#[inline(always)]
pub(crate) fn first_run(calendar: &Calendar, resumable: bool, from: Ticks, work: Ticks) -> Span {
    if calendar.always_works() {
        return (from, from + work);
    }
    if !resumable {
        let start = calendar.fit_whole(from, work);
        return (start, start + work);
    }
    let (start, until) = calendar.stretch_from(from);
    (start, if work <= until - start { start + work } else { calendar.advance(start, work) })
}

impl Shop {
    /// The earliest start and end of `op` on `machine` after `previous`, for a job that is there at `arrival`.
    /// `None` where the machine cannot run it. It heeds the hours of pools, but no other rule of the line.
    #[inline(always)]
    pub(crate) fn earliest(&self, op: usize, machine: usize, previous: Previous, arrival: Ticks) -> Option<Span> {
        let work = self.duration(op, machine)?;
        let stage = self.stage_of(op);
        let from = arrival.max(self.set_up_at(op, machine, previous));
        if !stage.has_time_off {
            return Some((from, from + work));
        }
        Some(first_run(self.calendar(op, machine), stage.resumable, from, work))
    }

    /// When `machine` has changed over for `op`, if it does so straight after `previous`.
    #[inline(always)]
    pub(crate) fn set_up_at(&self, op: usize, machine: usize, previous: Previous) -> Ticks {
        if !self.stage_of(op).has_changeovers {
            return previous.end;
        }
        let (begins, changeover) = self.open_changeover(op, machine, previous);
        match &self.machines[machine].calendar {
            calendar if calendar.always_works() => begins + changeover,
            calendar => calendar.advance(begins, changeover),
        }
    }

    pub(crate) fn initial_states(&self) -> Vec<Previous> {
        self.machines.iter().map(|machine| machine.initial).collect()
    }

    /// The state of a machine that the job of `op` has left at `leave`.
    #[inline(always)]
    pub(crate) fn left_by(&self, op: usize, leave: Ticks) -> Previous {
        Previous { end: leave, family: Some(self.job_of(op).family) }
    }

    /// Every start on the granule, at or after `from`, that the calendar allows `op` on `machine`, in order.
    pub(crate) fn start_ranges(&self, op: usize, machine: usize, from: Ticks) -> impl Iterator<Item = StartRange> {
        self.start_ranges_on(self.calendar(op, machine), op, machine, from)
    }

    /// The same on the narrower `calendar` of a batch, whose longest stretch must have room for `op`.
    pub(crate) fn start_ranges_on(
        &self,
        calendar: &Calendar,
        op: usize,
        machine: usize,
        from: Ticks,
    ) -> impl Iterator<Item = StartRange> {
        let range_from = move |time: Ticks| {
            let (start, end) = first_run(calendar, self.stage_of(op).resumable, time, self.duration(op, machine)?);
            let last_start = calendar.stretch_from(start).1;
            let last_end = calendar.stretch_from(end - 1).1;
            let latest = match last_start {
                FOREVER => FOREVER,
                _ => start + (last_start - self.granule - start).min(last_end - end),
            };
            Some(StartRange { earliest: start, latest, elapsed: end - start })
        };
        std::iter::successors(range_from(from), move |last| {
            if last.latest == FOREVER { None } else { range_from(last.latest + self.granule) }
        })
    }
}
