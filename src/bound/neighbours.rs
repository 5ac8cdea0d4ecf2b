//! Idle time forced by a narrower neighbour: it cannot feed, or drain, all machines of a stage at once.

use super::{RESTRICTIONS, Relaxation, Smallest};
use crate::shop::{Feature, Features, Shop, Ticks, divide_up};

/// A batch stage is skipped, as the wide stage and as the narrow one.
const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// How many stages on each side are looked at.
const REACH: usize = 4;

pub(super) fn bound(shop: &Shop, relaxation: &Relaxation, stage: usize) -> Ticks {
    let ops = &relaxation.by_stage[stage];
    let machines = shop.stages[stage].machine_count();
    if ops.len() < machines || shop.stages[stage].batch.is_some() || !shop.fits(SOUND_FOR) {
        return 0;
    }
    let head = |op: usize| relaxation.heads[op];
    let tail = |op: usize| relaxation.full_tail(shop, op);
    let forced = |others: std::ops::Range<usize>, outside: &dyn Fn(usize) -> Ticks| {
        let narrower =
            others.filter(|&other| shop.stages[other].machine_count() < machines && shop.stages[other].batch.is_none());
        let through = narrower.filter_map(|other| idle_through(shop, relaxation, stage, other, outside));
        through.fold(Smallest::of(machines, ops.iter().map(|&op| outside(op))).sum, i128::max)
    };
    let work: i128 = ops.iter().map(|&op| i128::from(shop.ops[op].time)).sum();
    let before = forced(stage.saturating_sub(REACH)..stage, &head);
    let after = forced(stage + 1..shop.stages.len().min(stage + 1 + REACH), &tail);
    divide_up(before + work + after, machines as i128) as Ticks
}

/// The least total idle time of the machines of `stage` at one end of the schedule, if all its jobs pass `other`.
/// `outside` is an operation's head or tail, whichever faces that end.
fn idle_through(
    shop: &Shop,
    relaxation: &Relaxation,
    stage: usize,
    other: usize,
    outside: &dyn Fn(usize) -> Ticks,
) -> Option<i128> {
    let wide = shop.stages[stage].machine_count();
    let narrow = shop.stages[other].machine_count();
    let mut times = Smallest::new(wide);
    let mut passages = Smallest::new(wide);
    let mut least_outside = Ticks::MAX;
    for &op in &relaxation.by_stage[stage] {
        let there = shop.op_at(shop.ops[op].job, other)?;
        let (first, second) = (op.min(there), op.max(there));
        let gap = relaxation.tails[first] - relaxation.tails[second] - shop.ops[second].time;
        least_outside = least_outside.min(outside(there));
        times.add(shop.ops[there].time);
        passages.add(shop.ops[there].time + gap);
    }
    // Shortest first minimises the waiting: each time holds up the jobs behind it on its machine.
    let waiting: i128 = times
        .numbers
        .into_sorted_vec()
        .iter()
        .rev()
        .enumerate()
        .map(|(behind, &time)| (behind / narrow) as i128 * i128::from(time))
        .sum();
    Some(wide as i128 * i128::from(least_outside) + waiting + passages.sum)
}
