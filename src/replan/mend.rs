//! The old plan, made to fit the shop as it is now with the least thought.

use crate::Schedule;
use crate::schedule::{Placed, Slot};
use crate::shop::{FOREVER, Shop, Ticks};
use crate::timing::{Decoder, steps_of};

/// Of the waits and places that may have to be given up, only so many are tried one by one.
const TIES_TRIED: usize = 50;

/// When the operations of a mended plan start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Starts {
    Earliest,
    NotBeforePlanned,
}

/// The old plan's machines and order, and new work behind it.
/// `None` where the shop's rules allow neither that nor the jobs one after another.
pub(super) fn mend(shop: &Shop, planned: &Placed, starts: Starts) -> Option<Schedule> {
    // A job keeps its place only if all of it has one, and so do the jobs that it comes after.
    let has_place = |op: usize| planned[op].is_some_and(|slot| shop.pin(op).start.is_none_or(|it| it == slot.start));
    let mut keeps = vec![false; shop.jobs.len()];
    for &job in &shop.precedence_order {
        keeps[job] = shop.jobs[job].ops.clone().all(has_place) && shop.jobs[job].after.iter().all(|&it| keeps[it]);
    }
    let mut old = steps_of(shop, &|op| planned[op].filter(|_| keeps[shop.ops[op].job] || shop.pin(op).has_started));
    if starts == Starts::NotBeforePlanned {
        old.iter_mut().for_each(|step| step.not_before = planned[step.op].map_or(0, |slot| slot.start));
    }
    let mut decoder = Decoder::new(shop);
    if decoder.follow(&old) && shop.precedence_order.iter().all(|&job| decoder.append_job(job)) {
        return Some(decoder.timed().schedule());
    }
    // A new `after` or another new rule runs against the old order. Begun jobs go first, as their ranks and waits need.
    let mut order = shop.precedence_order.clone();
    let first_start = |job: usize| shop.jobs[job].ops.clone().find_map(|op| planned[op]).map(|slot: Slot| slot.start);
    let mut ranks = vec![u32::MAX; shop.jobs.len()];
    for step in steps_of(shop, &|op| planned[op].filter(|_| shop.pin(op).has_started)) {
        ranks[shop.ops[step.op].job] = step.rank;
    }
    order.sort_by_key(|&job| (ranks[job], must_go_on_by(shop, job), first_start(job).unwrap_or(Ticks::MAX)));
    Schedule::from_job_order(shop, &order).ok()
}

/// The time by which the started work of `job` needs its next operation to start.
fn must_go_on_by(shop: &Shop, job: usize) -> Ticks {
    let Some(op) = shop.jobs[job].ops.clone().find(|&op| is_waiting(shop, op)) else { return FOREVER };
    let (pin, stage) = (shop.pin(op), shop.stage_of(op));
    let by_wait = stage.max_wait.map(|wait| pin.end + wait);
    let by_blocking = pin.leave.filter(|_| stage.buffer == Some(0));
    by_wait.into_iter().chain(by_blocking).min().filter(|_| !pin.is_excused).map_or(FOREVER, |it| it + stage.transport)
}

/// Whether `op` has started, and the next operation of its job has not.
pub(super) fn is_waiting(shop: &Shop, op: usize) -> bool {
    shop.pin(op).has_started && !shop.is_last(op) && !shop.pin(op + 1).has_started
}

/// For a shop whose plan cannot be mended: gives up the longest waits and the places of as few begun jobs as it can.
pub(super) fn mend_with_excuses(shop: &mut Shop, planned: &Placed) -> Option<Schedule> {
    let is_tied = |&op: &usize| is_waiting(shop, op) && (shop.stage_of(op).max_wait.is_some() || shop.can_block(op));
    let tied: Vec<usize> = (0..shop.ops.len()).filter(is_tied).collect();
    tied.iter().for_each(|&op| shop.excuse(op, true));
    let Some(mut mended) = mend(shop, planned, Starts::Earliest) else {
        tied.iter().for_each(|&op| shop.excuse(op, false));
        return None;
    };
    for &op in tied.iter().take(TIES_TRIED) {
        shop.excuse(op, false);
        match mend(shop, planned, Starts::Earliest) {
            Some(stricter) => mended = stricter,
            None => shop.excuse(op, true),
        }
    }
    Some(mended)
}
