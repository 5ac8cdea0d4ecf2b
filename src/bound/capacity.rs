//! What a stage of unequal, resting or changing machines can get done by a given time.

use super::{RESTRICTIONS, Relaxation, changeovers};
use crate::shop::{FOREVER, Feature, Features, Shop, Ticks, divide_up};

/// A batch stage is skipped.
const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// A machine's rate is held in these parts, rounded up.
const FULL_RATE: i128 = 1 << 20;
/// Pairs of an operation and a machine that are looked at in the whole shop. Beyond that, all have the full rate.
const EFFORT: usize = 10_000_000;

pub(super) fn bound(shop: &Shop, relaxation: &Relaxation, index: usize) -> Ticks {
    let stage = &shop.stages[index];
    let ops = &relaxation.by_stage[index];
    if ops.is_empty() || stage.has_identical_machines() || stage.batch.is_some() || !shop.fits(SOUND_FOR) {
        return 0;
    }
    let (head, tail) = relaxation.least_head_and_tail(shop, ops.iter().copied());
    let work: i128 = ops.iter().map(|&op| i128::from(shop.ops[op].time)).sum();
    let with_changeovers = work + i128::from(changeovers::at_stage(shop, relaxation, index));
    let is_affordable = shop.ops.len() * stage.machine_count() <= EFFORT;
    let rate_of = |machine| if is_affordable { best_rate(shop, ops, machine) } else { FULL_RATE };
    let rates: Vec<i128> = stage.machines.clone().map(rate_of).collect();
    let suffices = |end: Ticks| {
        let mut paced_time = 0;
        let mut plain_time = 0;
        for (machine, &rate) in shop.machines[stage.machines.clone()].iter().zip(&rates).filter(|(_, rate)| **rate > 0)
        {
            let time = i128::from(machine.calendar.work_between(head.max(machine.initial.end), end));
            paced_time += rate * time;
            plain_time += time;
        }
        paced_time >= work * FULL_RATE && plain_time >= with_changeovers
    };
    first_time_after(head, suffices) + tail
}

/// The most that `machine` ever does of the fastest machine's pace.
fn best_rate(shop: &Shop, ops: &[usize], machine: usize) -> i128 {
    let mut best = 0;
    for &op in ops {
        let Some(time) = shop.duration(op, machine) else { continue };
        let scaled_least = i128::from(shop.ops[op].time) * FULL_RATE;
        if scaled_least > best * i128::from(time) {
            best = divide_up(scaled_least, time.into());
        }
        if best == FULL_RATE {
            break;
        }
    }
    best
}

/// By doubling, and then bisection.
fn first_time_after(origin: Ticks, suffices: impl Fn(Ticks) -> bool) -> Ticks {
    let mut too_soon = origin;
    let mut enough = origin + 1;
    while !suffices(enough) && enough < FOREVER / 2 {
        too_soon = enough;
        enough = origin + 2 * (enough - origin);
    }
    while enough - too_soon > 1 {
        let middle = too_soon.midpoint(enough);
        if suffices(middle) { enough = middle } else { too_soon = middle }
    }
    enough
}
