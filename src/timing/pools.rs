//! `needs`: an operation holds units of its pools from its start to its end.

use super::builder::Builder;
use crate::schedule::Slot;
use crate::shop::{Need, Span, Ticks};

impl Builder<'_> {
    /// Where a pool lacks units during `run`: a time before which no later run can start either.
    #[inline(always)]
    pub(super) fn pools_short_until(&self, needs: &[Need], run: Span) -> Option<Ticks> {
        needs.iter().find_map(|need| {
            let left_for_others = i64::from(self.shop.pools[need.pool].size) - i64::from(need.units);
            self.pools[need.pool].crowded_until(run, left_for_others)
        })
    }

    /// Takes the units of `op` with a `sign` of 1, and gives them back with -1.
    #[inline]
    pub(super) fn use_pools(&mut self, op: usize, slot: Slot, sign: i64) {
        for need in self.shop.needs(op) {
            self.pools[need.pool].add((slot.start, slot.end), sign * i64::from(need.units));
        }
    }
}
