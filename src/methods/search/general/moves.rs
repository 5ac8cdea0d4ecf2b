//! Random changes to a plan.

use super::plan::Plan;
use crate::random::Random;
use std::ops::Range;

const NEAR: usize = 8;
const LONGEST_BLOCK: usize = 6;

/// Two operations of one stage, mostly close in its order, and often of one family where that saves a changeover.
fn pair(plan: &Plan, random: &mut Random) -> (usize, usize) {
    const TRIES_FOR_KIN: usize = 6;
    let shop = plan.shop;
    let op = random.below(shop.ops.len());
    let order = &plan.orders[shop.ops[op].stage];
    let reach = [2, NEAR, NEAR, 4 * NEAR, order.len()][random.below(5)];
    let seeks_kin = shop.stage_of(op).has_changeovers && random.below(3) == 0;
    let mut other = op;
    for _ in 0..if seeks_kin { TRIES_FOR_KIN } else { 1 } {
        other = order[random.near(plan.places[op], reach, order.len())];
        if shop.job_of(other).family == shop.job_of(op).family {
            break;
        }
    }
    (op, other)
}

/// Changes the order of whole jobs.
pub(super) fn change_jobs(plan: &mut Plan, random: &mut Random) {
    let (op, other) = pair(plan, random);
    let all = 0..plan.orders.len();
    match random.below(10) {
        0..4 => shift_job(plan, op, other, all, Machines::Free),
        4..8 => swap_jobs(plan, op, other, all),
        _ => shift_block(plan, op, other, all, random),
    }
}

/// Changes single operations, or a job's operations at some of the stages.
pub(super) fn change_operations(plan: &mut Plan, random: &mut Random) {
    let (op, other) = pair(plan, random);
    let (stage, stages) = (plan.shop.ops[op].stage, plan.orders.len());
    let scope = match random.below(6) {
        0 => stage..stage + 1,
        1 => stage..stages,
        2 => 0..stage + 1,
        3 => random.below(stage + 1)..stage + 1 + random.below(stages - stage),
        _ => 0..stages,
    };
    let machines = plan.shop.stage_of(op).machines.clone();
    match random.below(12) {
        0 | 1 if !plan.shop.stage_of(op).has_identical_machines() => {
            plan.pin(op, Some(machines.start + random.below(machines.len())));
            if random.below(2) == 0 {
                plan.pin(other, None);
            }
        }
        0..4 => shift_job(plan, op, other, scope, Machines::Keep),
        4 | 5 => shift_job(plan, op, other, scope, Machines::Free),
        6 => shift_job(plan, op, other, scope, Machines::Join),
        7 => shift_block(plan, op, other, scope, random),
        _ => swap_jobs(plan, op, other, scope),
    }
}

/// Which machine a shifted operation takes.
#[derive(Clone, Copy)]
enum Machines {
    Keep,
    Free,
    /// That of the operation that it moves next to.
    Join,
}

/// Moves the job of `op` just past the job of `other`, at the stages in `scope`.
fn shift_job(plan: &mut Plan, op: usize, other: usize, scope: Range<usize>, machines: Machines) {
    let shop = plan.shop;
    let later = plan.places[op] < plan.places[other];
    for moved in shop.job_of(op).ops.clone().filter(|&moved| scope.contains(&shop.ops[moved].stage)) {
        let stage = shop.ops[moved].stage;
        let (from, neighbour) = (plan.places[moved], shop.op_at(shop.ops[other].job, stage));
        // Where the other job skips the stage, the same share of the way through the order stands in for it.
        let share = || plan.places[other] * plan.orders[stage].len() / plan.orders[shop.ops[other].stage].len();
        let to = neighbour.map_or_else(share, |neighbour| plan.places[neighbour]);
        if (from < to) == later {
            plan.shift(moved, to);
        }
        match machines {
            Machines::Join => plan.pin(moved, neighbour.map(|op| plan.slots[op].machine)),
            Machines::Free => plan.pin(moved, None),
            Machines::Keep => {}
        }
    }
}

/// Lets two jobs change places and pins at the stages in `scope`.
fn swap_jobs(plan: &mut Plan, op: usize, other: usize, scope: Range<usize>) {
    let shop = plan.shop;
    for first in shop.job_of(op).ops.clone().filter(|&first| scope.contains(&shop.ops[first].stage)) {
        if let Some(second) = shop.op_at(shop.ops[other].job, shop.ops[first].stage) {
            let pins = (plan.pins[first], plan.pins[second]);
            plan.swap(first, second);
            plan.pin(first, pins.1);
            plan.pin(second, pins.0);
        }
    }
}

/// Moves a job and some that follow it on its machine, so that a run of one family can move as one.
fn shift_block(plan: &mut Plan, op: usize, other: usize, scope: Range<usize>, random: &mut Random) {
    let order = &plan.orders[plan.shop.ops[op].stage];
    let followers = order[plan.places[op]..].iter().take(4 * NEAR).take_while(|&&next| next != other);
    let on_machine = followers.filter(|&&next| plan.slots[next].machine == plan.slots[op].machine);
    let (mut block, mut length) = ([op; LONGEST_BLOCK], 0);
    for &member in on_machine.take(2 + random.below(LONGEST_BLOCK - 1)) {
        (block[length], length) = (member, length + 1);
    }
    // Each lands next to `other`, so the one that must end up farthest from it goes first.
    if plan.places[op] < plan.places[other] {
        block[..length].reverse();
    }
    for &member in &block[..length] {
        shift_job(plan, member, other, scope.clone(), Machines::Keep);
    }
}
