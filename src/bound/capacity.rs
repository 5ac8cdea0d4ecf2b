//! What a stage of unequal, resting or changing machines can get done by a given time.

use super::relaxation::Task;
use crate::shop::{Changeover, FOREVER, Family, Shop, Stage, Ticks, divide_up};

/// A machine's rate is held in these parts, rounded up.
const FULL_RATE: i128 = 1 << 20;
const MOST_FAMILIES: usize = 1000;

pub(super) fn bound(shop: &Shop, ops: &[usize], tasks: &[Task]) -> Ticks {
    let Some(stage) = ops.first().map(|&op| shop.stage_of(op)).filter(|stage| !stage.has_identical_machines()) else {
        return 0;
    };
    let (head, tail) =
        tasks.iter().fold((Ticks::MAX, Ticks::MAX), |least, task| (least.0.min(task.head), least.1.min(task.tail)));
    let work: i128 = tasks.iter().map(|task| i128::from(task.time)).sum();
    // A machine's rate is the most that it ever does of the fastest machine's pace.
    let rate = |machine| {
        let mut paces = ops.iter().filter_map(|&op| Some((shop.ops[op].time, shop.duration(op, machine)?)));
        let fastest = paces.try_fold(0, |best, (least, time)| {
            (least < time).then(|| divide_up(i128::from(least) * FULL_RATE, time.into()).max(best))
        });
        fastest.unwrap_or(FULL_RATE)
    };
    let rates: Vec<i128> = stage.machines.clone().map(rate).collect();
    let with_changeovers = work + least_changeovers(shop, stage, ops);
    let suffices = |end: Ticks| {
        let (mut paced, mut plain) = (0, 0);
        for (machine, &rate) in shop.machines[stage.machines.clone()].iter().zip(&rates).filter(|(_, rate)| **rate > 0)
        {
            let time = i128::from(machine.calendar.work_between(head.max(machine.initial.end), end));
            (paced, plain) = (paced + rate * time, plain + time);
        }
        paced >= work * FULL_RATE && plain >= with_changeovers
    };
    let (mut too_soon, mut enough) = (head, head + 1);
    while !suffices(enough) && enough < FOREVER / 2 {
        (too_soon, enough) = (enough, head + 2 * (enough - head));
    }
    while enough - too_soon > 1 {
        let middle = too_soon.midpoint(enough);
        if suffices(middle) { enough = middle } else { too_soon = middle }
    }
    enough + tail
}

/// Every family needs a changeover from another, but for one family a machine.
fn least_changeovers(shop: &Shop, stage: &Stage, ops: &[usize]) -> i128 {
    let mut families: Vec<Family> = ops.iter().map(|&op| shop.job_of(op).family).collect();
    families.sort_unstable();
    families.dedup();
    let needed = families.len().saturating_sub(stage.machine_count());
    let Some(changeover) = shop.shared_changeover(stage) else { return 0 };
    match changeover {
        Changeover::BetweenFamilies(time) => needed as i128 * i128::from(*time),
        _ if families.len() > MOST_FAMILIES => 0,
        table => {
            let into = |&to: &Family| {
                families.iter().filter(|&&from| from != to).map(|&from| table.between(Some(from), to)).min()
            };
            super::Smallest::of(needed, families.iter().filter_map(into)).sum
        }
    }
}
