//! What a pool of people or tools can get done.

use super::{Bottleneck, RESTRICTIONS, Relaxation};
use crate::shop::{Feature, Features, Shop, Ticks, divide_up};
use std::cmp::Reverse;

/// Each operation of a batch holds its own units, for at least its own time.
const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// Only the busiest pools are taken as bottlenecks, since a shop may have thousands of tools.
const MOST_POOLS: usize = 16;
/// A pool is cut into machines in at most so many ways.
const MOST_CUTS: usize = 3;
/// An operation counts as at most so many tasks.
const MOST_COPIES: u32 = 8;

/// An operation, and the units of one pool that it holds.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    pub op: usize,
    pub units: u32,
}

/// The holders of each pool.
pub(super) fn holders(shop: &Shop) -> Vec<Vec<Holder>> {
    let mut by_pool = vec![Vec::new(); shop.pools.len()];
    for op in 0..shop.ops.len() {
        shop.needs(op).iter().for_each(|need| by_pool[need.pool].push(Holder { op, units: need.units }));
    }
    by_pool
}

/// A pool must work for its holders' units times their times, divided by its size, and does so only in its shifts.
pub(super) fn bound(shop: &Shop, relaxation: &Relaxation) -> Ticks {
    let of_pool = |(pool, holders): &(usize, Vec<Holder>)| {
        let (head, tail) = relaxation.least_head_and_tail(shop, holders.iter().map(|holder| holder.op));
        shop.pools[*pool].calendar.advance(head, least_work(shop, *pool, holders)) + tail
    };
    pools_in_use(shop).iter().map(of_pool).max().unwrap_or(0)
}

/// The busiest pools, each as one fast machine and as several plain ones.
pub(super) fn bottlenecks(shop: &Shop, relaxation: &Relaxation) -> Vec<Bottleneck> {
    let mut pools = pools_in_use(shop);
    pools.sort_by_cached_key(|(pool, holders)| Reverse(least_work(shop, *pool, holders)));
    let mut bottlenecks = Vec::new();
    for (pool, holders) in pools.iter().take(MOST_POOLS) {
        let size = shop.pools[*pool].size;
        let tasks = holders.iter().map(|holder| (relaxation.task(shop, holder.op), holder.units.into()));
        bottlenecks.push(Bottleneck::fluid(tasks, size.into()));

        let mut shares: Vec<u32> = holders.iter().map(|holder| holder.units).collect();
        shares.sort_unstable();
        shares.dedup();
        let cuts = shares.into_iter().take(MOST_CUTS);
        bottlenecks.extend(cuts.map(|share| cut_into_machines(shop, relaxation, holders, size, share)));
    }
    bottlenecks
}

/// Every `share` units are one machine, and an operation is a task for each whole share that it holds.
fn cut_into_machines(shop: &Shop, relaxation: &Relaxation, holders: &[Holder], size: u32, share: u32) -> Bottleneck {
    let copies = |holder: &Holder| {
        std::iter::repeat_n(relaxation.task(shop, holder.op), (holder.units / share).min(MOST_COPIES) as usize)
    };
    Bottleneck { machines: (size / share) as usize, tasks: holders.iter().flat_map(copies).collect() }
}

fn pools_in_use(shop: &Shop) -> Vec<(usize, Vec<Holder>)> {
    if !shop.has(Feature::Pools) || !shop.fits(SOUND_FOR) {
        return Vec::new();
    }
    holders(shop).into_iter().enumerate().filter(|(_, holders)| !holders.is_empty()).collect()
}

fn least_work(shop: &Shop, pool: usize, holders: &[Holder]) -> Ticks {
    let energy = holders.iter().map(|holder| i128::from(holder.units) * i128::from(shop.ops[holder.op].time)).sum();
    divide_up(energy, shop.pools[pool].size.into()) as Ticks
}
