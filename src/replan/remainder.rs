//! The shop that is left once the started work is taken as given.

use crate::schedule::Placed;
use crate::shop::{Shop, Ticks};

/// The remainder, and for each of its operations which of the shop's it is. It keeps every job, finished ones
/// without operations, so that its objective is the whole shop's.
pub(super) fn of(shop: &Shop, kept: &Placed, planned: &Placed, now: Ticks) -> (Shop, Vec<usize>) {
    let origins: Vec<usize> = (0..shop.ops.len()).filter(|&op| kept[op].is_none()).collect();
    let mut rest = shop.clone();
    rest.ops = origins.iter().map(|&op| shop.ops[op]).collect();
    let mut first = 0;
    for (job, left) in shop.jobs.iter().zip(&mut rest.jobs) {
        let last_started = job.ops.clone().filter_map(|op| Some((op, kept[op]?))).next_back();
        left.ops = first..first + job.ops.end - last_started.map_or(job.ops.start, |(op, _)| op + 1);
        first = left.ops.end;
        left.ready = last_started.map_or(job.ready, |(op, slot)| slot.end + shop.transport_after(op));
        if !left.ops.is_empty() {
            left.ready = left.ready.max(now);
        }
    }
    for (op, slot) in kept.iter().enumerate().filter_map(|(op, slot)| Some((op, (*slot)?))) {
        let initial = &mut rest.machines[slot.machine].initial;
        if slot.end > initial.end {
            *initial = shop.left_by(op, slot.end);
        }
    }
    // A changeover cannot be done in the past, unless the old plan had it under way.
    let mut next = vec![None; shop.machines.len()];
    for (op, slot) in planned.iter().enumerate().filter_map(|(op, slot)| Some((op, (*slot)?))) {
        let start = (slot.start, shop.job_of(op).family);
        next[slot.machine] = Some(next[slot.machine].map_or(start, |earliest: (Ticks, _)| earliest.min(start)));
    }
    for (machine, next) in rest.machines.iter_mut().zip(next) {
        machine.preparing = next.map(|(_, family)| family);
        rest.stages[machine.stage].always_ready &= now == 0;
    }
    rest.now = now;
    rest.derive_again();
    (rest, origins)
}
