//! An operation's times on a machine that is sometimes off: for one lane, and for all at once.

use crate::methods::search::tables::Break;
use fearless_simd::i32x16;
use fearless_simd::prelude::*;

/// What is known of an operation before the machine's breaks are heeded.
#[derive(Clone, Copy)]
pub(super) struct Unbroken<T> {
    /// When the machine begins its changeover.
    pub free: T,
    /// When that would end.
    pub set_up: T,
    pub arrival: T,
    pub time: T,
    pub resumable: bool,
}

/// The end of the operation. `breaks` leaves out none that ends after `free`.
#[inline(always)]
pub(super) fn end_in_lane(run: Unbroken<i32>, breaks: &[Break]) -> i32 {
    let mut set_up = run.set_up;
    let mut start = run.arrival.max(set_up);
    let mut end = start + run.time;
    for &(from, until) in breaks {
        if end <= from {
            break;
        }
        if set_up > from {
            set_up += (until - from.max(run.free)).max(0);
            start = start.max(set_up);
            end = end.max(start + run.time);
        }
        if start < until {
            end = if run.resumable { end + until - from.max(start) } else { until + run.time };
            start = if run.resumable && start < from { start } else { until };
        }
    }
    end
}

/// The same in every lane. Moves `next` on past the breaks that are then behind the machine in all of them.
#[inline(always)]
pub(super) fn ends<S: Simd>(simd: S, run: Unbroken<i32x16<S>>, breaks: &[Break], next: &mut u32) -> i32x16<S> {
    let mut set_up = run.set_up;
    let mut start = run.arrival.max(set_up);
    let mut end = start + run.time;
    for &(from, until) in &breaks[*next as usize..] {
        let reaches_break = end.simd_gt(from);
        if !reaches_break.any_true() {
            break;
        }
        let zero = i32x16::splat(simd, 0);
        let until = i32x16::splat(simd, until);
        set_up += set_up.simd_gt(from).select((until - run.free.max(from)).max(zero), zero);
        start = start.max(set_up);
        end = end.max(start + run.time);
        let is_hit = reaches_break & start.simd_lt(until);
        if run.resumable {
            end += is_hit.select(until - start.max(from), zero);
            start = (is_hit & start.simd_ge(from)).select(until, start);
        } else {
            start = is_hit.select(until, start);
            end = start + run.time;
        }
        // The lanes that leave this operation out keep the machine as it was, so only its old state counts.
        *next += u32::from(run.free.simd_ge(until).all_true());
    }
    end
}
