//! The checker's own count of a machine's working time. The methods walk the calendar; this sums it.

use crate::shop::{Calendar, Span, Ticks, merged};

/// Shift time from before time 0 until `time`.
fn shift_time_until(calendar: &Calendar, time: Ticks) -> Ticks {
    let Some(week) = &calendar.week else { return time };
    let of_shift = |&(from, until): &(Ticks, Ticks)| {
        let since = time - from + week.length;
        since.div_euclid(week.length) * (until - from) + since.rem_euclid(week.length).min(until - from)
    };
    week.shifts.iter().map(of_shift).sum()
}

/// How long the machine works from `from` until `until`.
pub(super) fn working_time(calendar: &Calendar, from: Ticks, until: Ticks) -> Ticks {
    let in_shifts =
        |from: Ticks, until: Ticks| (shift_time_until(calendar, until) - shift_time_until(calendar, from)).max(0);
    let touching = calendar.off.layers().iter().flat_map(|layer| {
        layer[layer.partition_point(|off| off.1 <= from)..].iter().take_while(|off| off.0 < until).copied()
    });
    let lost: Ticks = merged(touching.collect()).iter().map(|off| in_shifts(off.0.max(from), off.1.min(until))).sum();
    in_shifts(from, until) - lost
}

/// The latest time in a span from which the machine still works for `work` until its end. Where it never does, this is
/// the start of the span.
pub(crate) fn latest_begin(calendar: &Calendar, (from, until): Span, work: Ticks) -> Ticks {
    let suffices = |begin: Ticks| working_time(calendar, begin, until) >= work;
    let mut too_late = until - work;
    if too_late <= from || suffices(too_late) {
        return too_late.max(from);
    }
    let mut begin = from;
    while too_late - begin > 1 {
        let middle = begin.midpoint(too_late);
        if suffices(middle) {
            begin = middle;
        } else {
            too_late = middle;
        }
    }
    begin
}
