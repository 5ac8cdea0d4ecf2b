//! Stages whose machines run several jobs together, so that their times do not add up.

use super::{RESTRICTIONS, Relaxation};
use crate::shop::{Feature, Features, Shop, Ticks, divide_up};
use std::cmp::Reverse;

const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// The most operations that can run at `stage` at one time.
pub(super) fn jobs_at_once(shop: &Shop, stage: usize) -> usize {
    let machines = shop.stages[stage].machine_count();
    let Some(capacity) = shop.stages[stage].batch else { return machines };
    let visitors = (0..shop.jobs.len()).filter(|&job| shop.op_at(job, stage).is_some());
    let smallest = visitors.map(|job| shop.jobs[job].size).min().unwrap_or(capacity);
    let in_a_batch = capacity.checked_div(smallest).unwrap_or(i64::MAX).min(shop.jobs.len() as i64);
    machines * in_a_batch.max(1) as usize
}

/// If jobs could be split, the batches would be shortest in all when each family fills them longest job first.
pub(super) fn bound(shop: &Shop, relaxation: &Relaxation, stage: usize) -> Ticks {
    let Some(capacity) = shop.stages[stage].batch.filter(|_| shop.fits(SOUND_FOR)) else { return 0 };
    let mut ops = relaxation.by_stage[stage].clone();
    ops.sort_unstable_by_key(|&op| (shop.job_of(op).named_family, Reverse(shop.ops[op].time)));
    let mut work = 0;
    for family in ops.chunk_by(|&op, &next| shop.are_akin(shop.ops[op].job, shop.ops[next].job)) {
        let mut room = 0;
        for &op in family {
            room -= shop.job_of(op).size;
            if room < 0 {
                room += capacity;
                work += i128::from(shop.ops[op].time);
            }
        }
    }
    let (head, tail) = relaxation.least_head_and_tail(shop, ops);
    head + divide_up(work, shop.stages[stage].machine_count() as i128) as Ticks + tail
}
