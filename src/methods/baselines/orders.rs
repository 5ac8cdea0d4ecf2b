//! Job orders that come from sorting. Equal jobs stay in the order of the file.

use crate::shop::{Shop, Ticks, divide_up};
use std::ops::Range;

pub(super) fn by_total_time<K: Ord>(shop: &Shop, key: impl Fn(Ticks) -> K) -> Vec<usize> {
    sorted(shop, |job| key(shop.ops[shop.jobs[job].ops.clone()].iter().map(|op| op.time).sum()))
}

/// Johnson's order for two pretended machines: the first `width` stages, and the last `width`.
pub(super) fn johnson_on_ends(shop: &Shop, width: usize) -> Vec<usize> {
    johnson(shop, 0..width, shop.stages.len() - width..shop.stages.len())
}

/// Jobs that are no longer on `first` than on `second` lead, shortest `first` first; then longest `second` first.
pub(super) fn johnson(shop: &Shop, first: Range<usize>, second: Range<usize>) -> Vec<usize> {
    let load = |job: usize, stages: &Range<usize>| -> Ticks {
        shop.jobs[job].ops.clone().filter(|&op| stages.contains(&shop.ops[op].stage)).map(|op| share(shop, op)).sum()
    };
    sorted(shop, |job| match (load(job, &first), load(job, &second)) {
        (first, second) if first <= second => (false, first),
        (_, second) => (true, -second),
    })
}

/// The plain flow shop with one machine a stage, on which each time is divided by the stage's machine count.
pub(super) fn surrogate(shop: &Shop) -> Shop {
    shop.on_single_machines(|op| share(shop, op))
}

fn share(shop: &Shop, op: usize) -> Ticks {
    divide_up(shop.ops[op].time.into(), shop.stage_of(op).machines.len() as i128) as Ticks
}

fn sorted<K: Ord>(shop: &Shop, key: impl Fn(usize) -> K) -> Vec<usize> {
    let mut order: Vec<usize> = (0..shop.jobs.len()).collect();
    order.sort_by_cached_key(|&job| key(job));
    order
}
