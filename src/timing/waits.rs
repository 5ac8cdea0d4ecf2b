//! `max_wait`: an operation that cannot start in time delays the one before it.

use super::builder::{Builder, Hold, Load, Refusal};
use super::machine::first_run;
use crate::shop::{Span, Ticks};

impl Builder<'_> {
    #[inline]
    pub(super) fn check_wait(&self, op: usize, start: Ticks) -> Result<(), Refusal> {
        let Some(before) = self.shop.op_before(op) else { return Ok(()) };
        let stage = self.shop.stage_of(before);
        let Some(max_wait) = stage.max_wait else { return Ok(()) };
        let end = start - stage.transport - max_wait;
        match self.shop.pin(before) {
            pin if self.slots[before].end >= end || pin.is_excused => Ok(()),
            pin if pin.has_started => Err(Refusal::Impossible),
            _ => Err(Refusal::Delay(before, Hold { end, ..Hold::default() })),
        }
    }
}

/// The first run after `too_early` that ends late enough for `load`.
#[inline]
pub(super) fn delayed(load: Load, too_early: Span, granule: Ticks) -> Span {
    let from = if load.resumable && !load.calendar.always_works() {
        // Start and end move by the same working time. The last step of work may lie beyond a break.
        let shift = load.calendar.work_between(too_early.1, load.ends_from - granule) + granule;
        load.calendar.advance(too_early.0, shift)
    } else {
        load.ends_from - load.work
    };
    first_run(load.calendar, load.resumable, from, load.work)
}
