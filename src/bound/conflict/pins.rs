//! Operations whose pinned starts make them run at the same time.

use super::{Relaxation, Resource, tied_to_machines};
use crate::shop::{Shop, Ticks};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Two jobs on one machine, of which one is pinned to start while the other runs, and that are not one batch.
pub(super) fn overlapping(shop: &Shop, relaxation: &Relaxation) -> Option<Vec<usize>> {
    let clash = |pair: &&[usize]| {
        let is_one_batch =
            shop.pin(pair[0]).start == shop.pin(pair[1]).start && shop.form_a_batch(pair.iter().copied());
        let later = shop.pin(pair[1]);
        !is_one_batch && !later.has_started && later.start < Some(relaxation.ends[pair[0]])
    };
    let pinned: Vec<usize> = (0..shop.ops.len()).filter(|&op| shop.pin(op).start.is_some()).collect();
    tied_to_machines(shop, &pinned).into_values().find_map(|mut ops| {
        ops.sort_unstable_by_key(|&op| (shop.pin(op).start, relaxation.ends[op]));
        let pair = ops.windows(2).find(clash)?;
        Some(pair.iter().map(|&op| shop.ops[op].job).collect())
    })
}

/// The fewest jobs that hold more than all of `resource`, at the first time that pinned operations do so.
pub(super) fn overfilling(shop: &Shop, relaxation: &Relaxation, resource: &Resource) -> Option<Vec<usize>> {
    let with_start = resource.holders.iter().filter_map(|holder| Some((shop.pin(holder.op).start?, holder)));
    let mut pinned: Vec<_> = with_start.collect();
    pinned.sort_by_key(|(start, _)| *start);
    let mut running: BinaryHeap<(Reverse<Ticks>, u64, usize)> = BinaryHeap::new();
    let mut held = 0;
    for (start, holder) in pinned {
        while let Some(&(Reverse(end), units, _)) = running.peek()
            && end <= start
        {
            held -= units;
            running.pop();
        }
        running.push((Reverse(relaxation.ends[holder.op]), holder.units.into(), shop.ops[holder.op].job));
        held += u64::from(holder.units);
        if held > resource.size() && !shop.pin(holder.op).has_started {
            let shares = running.into_iter().map(|(_, units, job)| (job, units.into())).collect();
            return Some(super::fewest_above(shares, resource.size().into()));
        }
    }
    None
}
