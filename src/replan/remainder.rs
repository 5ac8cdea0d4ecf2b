//! The shop that is left once the started work is taken as given.

use crate::schedule::Placed;
use crate::shop::{Family, Features, Shop, Ticks};

/// What the old plan says of the time before now.
pub(super) struct Past<'a> {
    pub now: Ticks,
    /// The operations that have started.
    pub kept: &'a Placed,
    /// When the old plan has each job leave its machines. Empty without buffers.
    pub leaves: &'a [Ticks],
}

/// The remainder, and for each of its operations which of the shop's it is. `planned` has the old plan's other slots.
pub(super) fn of(shop: &Shop, past: &Past, planned: &Placed) -> (Shop, Vec<usize>) {
    let (mut rest, origins) =
        if shop.fits(Features::QUEUES) { without_started(shop, past) } else { with_started_pinned(shop, past) };
    for (machine, family) in rest.machines.iter_mut().zip(next_families(shop, planned)) {
        machine.preparing = family;
    }
    rest.stages.iter_mut().for_each(|stage| stage.always_ready &= past.now == 0);
    rest.now = past.now;
    rest.derive_again();
    (rest, origins)
}

/// Where queues fix all times, started work only delays its machine and its job, and can be left out. Every job stays,
/// finished ones without operations, so that the objective is the whole shop's.
fn without_started(shop: &Shop, &Past { now, kept, .. }: &Past) -> (Shop, Vec<usize>) {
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
    (rest, origins)
}

/// Under rules of the line, started work still holds pools and places and limits waits. So it stays, pinned.
fn with_started_pinned(shop: &Shop, &Past { now, kept, leaves }: &Past) -> (Shop, Vec<usize>) {
    let mut rest = shop.clone();
    for (op, slot) in kept.iter().enumerate().filter_map(|(op, slot)| Some((op, (*slot)?))) {
        let left = leaves.get(op).copied().filter(|&leave| leave < now && shop.can_block(op));
        rest.pin_as_started(op, slot.machine, slot.start, left);
    }
    for job in rest.jobs.iter_mut().filter(|job| job.ops.clone().next().is_some_and(|op| kept[op].is_none())) {
        job.ready = job.ready.max(now);
    }
    (rest, (0..shop.ops.len()).collect())
}

/// For each machine, the family of its next planned operation: the changeover to that may be under way.
fn next_families(shop: &Shop, planned: &Placed) -> impl Iterator<Item = Option<Family>> + use<> {
    let mut next: Vec<Option<(Ticks, Family)>> = vec![None; shop.machines.len()];
    for (op, slot) in planned.iter().enumerate().filter_map(|(op, slot)| Some((op, (*slot)?))) {
        let start = (slot.start, shop.job_of(op).family);
        next[slot.machine] = Some(next[slot.machine].map_or(start, |earliest| earliest.min(start)));
    }
    next.into_iter().map(|next| next.map(|(_, family)| family))
}
