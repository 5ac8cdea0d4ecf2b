//! The shop that is left once the started work is taken as given.

use super::past::Past;
use crate::schedule::{Placed, Started};
use crate::shop::{Feature, Preparation, Previous, Shop, Ticks};

/// Under these rules, started work still holds pools and places, limits waits, or fixes an order.
const TIES: [Feature; 5] =
    [Feature::Pools, Feature::Blocking, Feature::CountedBuffers, Feature::MaxWait, Feature::SameOrder];

pub(super) fn has_ties(shop: &Shop) -> bool {
    TIES.into_iter().any(|rule| shop.has(rule))
}

/// The remainder, and for each of its operations which of the shop's it is.
pub(super) fn of(shop: &Shop, past: &Past, preparations: &[Option<Preparation>]) -> (Shop, Vec<usize>) {
    let (mut rest, origins) = if has_ties(shop) {
        with_started_pinned(shop, &past.started, past.now)
    } else {
        without_started(shop, &past.started, past.now)
    };
    rest.machines.iter_mut().zip(preparations).for_each(|(machine, preparation)| machine.preparing = *preparation);
    rest.derive_again();
    (rest, origins)
}

/// Started work only delays its machine and its job here. Every job stays, finished ones without operations, so that
/// the objective is the whole shop's. Where the shop has ties, this is a relaxation.
pub(super) fn without_started(shop: &Shop, started: &[Option<Started>], now: Ticks) -> (Shop, Vec<usize>) {
    let origins: Vec<usize> = (0..shop.ops.len()).filter(|&op| started[op].is_none()).collect();
    let mut rest = shop.clone();
    rest.ops = origins.iter().map(|&op| shop.ops[op]).collect();
    let mut first = 0;
    for (job, left) in shop.jobs.iter().zip(&mut rest.jobs) {
        let last_started = job.ops.clone().filter_map(|op| Some((op, started[op]?.slot))).next_back();
        left.ops = first..first + job.ops.end - last_started.map_or(job.ops.start, |(op, _)| op + 1);
        first = left.ops.end;
        left.ready = last_started.map_or(job.ready, |(op, slot)| slot.end + shop.transport_after(op));
        if !left.ops.is_empty() {
            left.ready = left.ready.max(now);
        }
    }
    for (machine, last) in rest.machines.iter_mut().zip(last_states(shop, started)) {
        machine.initial = Previous { end: last.end.max(0), family: machine.set_up_for.take().or(last.family) };
    }
    begin_at(&mut rest, now);
    (rest, origins)
}

fn with_started_pinned(shop: &Shop, started: &[Option<Started>], now: Ticks) -> (Shop, Vec<usize>) {
    let mut rest = shop.clone();
    rest.pin_started(started);
    for job in rest.jobs.iter_mut().filter(|job| job.ops.clone().next().is_some_and(|op| started[op].is_none())) {
        job.ready = job.ready.max(now);
    }
    begin_at(&mut rest, now);
    (rest, (0..shop.ops.len()).collect())
}

fn begin_at(rest: &mut Shop, now: Ticks) {
    for stage in &mut rest.stages {
        let is_idle = rest.machines[stage.machines.clone()].iter().all(|machine| machine.initial.end == 0);
        stage.always_ready &= now == 0 && is_idle;
    }
    rest.now = now;
    rest.derive_again();
}

/// What each machine has started last. Work of no length has not changed it.
fn last_states(shop: &Shop, started: &[Option<Started>]) -> Vec<Previous> {
    let mut last = vec![None; shop.machines.len()];
    for (op, slot) in started.iter().enumerate().filter_map(|(op, started)| Some((op, (*started)?.slot))) {
        if slot.end > slot.start {
            last[slot.machine] = last[slot.machine].max(Some((slot.end, op)));
        }
    }
    let states = last.into_iter().zip(&shop.machines);
    states.map(|(last, machine)| last.map_or(machine.initial, |(end, op)| shop.left_by(op, end))).collect()
}

/// How far each machine has changed over for its next planned operation: as far as it had to, to start that on time.
/// `as_planned` is the shop without the breakdowns that the old plan did not know.
pub(super) fn preparations(shop: &Shop, as_planned: &Shop, past: &Past, planned: &Placed) -> Vec<Option<Preparation>> {
    let mut next = vec![None; shop.machines.len()];
    for op in (0..shop.ops.len()).filter(|&op| past.started[op].is_none()) {
        let Some(slot) = planned[op] else { continue };
        next[slot.machine] = Some(next[slot.machine].unwrap_or((slot.start, op)).min((slot.start, op)));
    }
    let mut last = last_states(shop, &past.started);
    for started in (0..shop.ops.len()).filter(|&op| shop.can_block(op)).filter_map(|op| past.started[op]) {
        let free = &mut last[started.slot.machine].end;
        *free = started.leave.unwrap_or(past.now).max(*free);
    }
    let preparation = |machine: usize| {
        let calendar = &as_planned.machines[machine].calendar;
        // A start that has passed, or lies in new downtime, says nothing of its changeover.
        let (start, op) =
            next[machine].filter(|&(start, _)| start >= past.now && calendar.stretch_from(start).0 == start)?;
        let changeover = shop.changeover(machine, shop.machines[machine].set_up_for.or(last[machine].family), op);
        let had_to = changeover - calendar.work_between(past.now, start);
        let could = shop.machines[machine].calendar.work_between(last[machine].end, past.now);
        Some(Preparation { family: shop.job_of(op).family, done: had_to.min(could) }).filter(|it| it.done > 0)
    };
    (0..shop.machines.len()).map(preparation).collect()
}
