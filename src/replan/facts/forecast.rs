//! When an operation that has started will end.

use crate::limits;
use crate::shop::{Calendar, Span, Ticks};

/// The end of `work` that began at `start`. `None` where it must start again, because it is not `resumable` and
/// downtime hits it after `exposed_from`. The end of a shift only makes it pause: the work so far is a fact.
pub(super) fn forecast(
    calendar: &Calendar,
    resumable: bool,
    start: Ticks,
    work: Ticks,
    exposed_from: Ticks,
) -> Option<Ticks> {
    let end = calendar.advance(start, work);
    let is_lost = end > 2 * limits::TOTAL_TICKS || !resumable && has_downtime(calendar, (exposed_from, end));
    (!is_lost).then_some(end)
}

/// Whether downtime or a holiday takes time out of the shifts within a span.
pub(super) fn has_downtime(calendar: &Calendar, (from, until): Span) -> bool {
    calendar.work_between(from, until) < calendar.shifts_alone().work_between(from, until)
}
