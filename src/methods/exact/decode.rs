//! From a solver's values to a schedule in exact times.

use super::frame::Frame;
use crate::mip::Linear;
use crate::schedule::{Queues, Slot, violations};
use crate::shop::{Features, Ticks};
use crate::{Schedule, Shop};

/// Values round up from here. Rounding all times alike keeps every rule, as each is a whole difference between two of
/// them. It is not a half, where solvers often land and noise would decide.
const ROUNDS_UP_FROM: f64 = 0.618;

/// `None` where the solution holds only within the solver's tolerance, and no exact times follow from it.
pub(super) fn schedule(frame: &Frame, values: &[f64]) -> Option<Schedule> {
    let shop = frame.shop;
    let machines = machines(frame, values)?;
    if shop.fits(Features::QUEUES) {
        return Schedule::from_queues(shop, &queues(frame, values, &machines));
    }
    let rounded = rounded(frame, values, &machines);
    let without_needless_waiting = Schedule::from_steps(shop, &rounded.steps(shop));
    let candidates = without_needless_waiting.into_iter().chain([rounded]);
    candidates.filter(|schedule| keeps_every_rule(shop, schedule)).min_by_key(|schedule| schedule.score)
}

/// Each operation's machine. Where the model has none, it is the first to be free.
fn machines(frame: &Frame, values: &[f64]) -> Option<Vec<usize>> {
    let shop = frame.shop;
    let mut ops: Vec<usize> = (0..shop.ops.len()).collect();
    ops.sort_by(|&a, &b| values[frame.starts[a].0].total_cmp(&values[frame.starts[b].0]));
    let mut machines = vec![0; shop.ops.len()];
    let mut free = vec![0.0_f64; shop.machines.len()];
    for op in ops {
        let own = frame.machines[op].iter().map(|(machine, taken)| (*machine, taken.value(values)));
        let joined = frame.joins[op].iter().map(|join| (join.machine, values[join.taken.0]));
        let taken = own.chain(joined).max_by(|a, b| a.1.total_cmp(&b.1));
        let first_free = || shop.stage_of(op).machines.clone().min_by(|&a, &b| free[a].total_cmp(&free[b]));
        machines[op] = taken.map(|(machine, _)| machine).or_else(first_free)?;
        free[machines[op]] = frame.ends[op].value(values);
    }
    Some(machines)
}

fn queues(frame: &Frame, values: &[f64], machines: &[usize]) -> Queues {
    let mut queues = vec![Vec::new(); frame.shop.machines.len()];
    machines.iter().enumerate().for_each(|(op, &machine)| queues[machine].push(op));
    // The middle of an operation keeps its place in the order even where a solver's tolerance lets two overlap.
    let middle = |op: usize| values[frame.starts[op].0] + frame.ends[op].value(values);
    queues.iter_mut().for_each(|queue| queue.sort_by(|&a, &b| middle(a).total_cmp(&middle(b))));
    queues
}

fn rounded(frame: &Frame, values: &[f64], machines: &[usize]) -> Schedule {
    let shop = frame.shop;
    let ticks = |time: &Linear| (time.value(values) + (1.0 - ROUNDS_UP_FROM)).floor() as Ticks * shop.granule;
    let slot =
        |op: usize| Slot { machine: machines[op], start: ticks(&frame.start(op).at), end: ticks(&frame.ends[op]) };
    let ops = 0..shop.ops.len();
    let leaves =
        if shop.has_buffers() { ops.clone().map(|op| ticks(&frame.leave(op).at)).collect() } else { Vec::new() };
    Schedule::with_leaves(shop, ops.map(slot).collect(), leaves)
}

fn keeps_every_rule(shop: &Shop, schedule: &Schedule) -> bool {
    schedule.score.overrun == 0 && violations(shop, &|op| Some(schedule.slots[op])).is_empty()
}
