//! Random changes to a plan.

use super::plan::Plan;
use crate::methods::search::draw::{self, NEAR};
use crate::random::Random;
use std::ops::Range;

const LONGEST_BLOCK: usize = 6;
/// Where there are changeovers, one pair in so many is drawn again until it is of one family,
const ONE_FAMILY_EVERY: usize = 3;
/// at most so often.
const TRIES_FOR_ONE_FAMILY: usize = 6;

#[derive(Clone, Copy)]
enum Move {
    Insert(Machines),
    InsertBlock,
    Swap,
    /// Gives one operation another machine.
    Reassign,
}

/// Which machine an inserted operation takes.
#[derive(Clone, Copy)]
enum Machines {
    Keep,
    Best,
    /// That of the operation that it moves next to.
    Join,
}

/// How often each move is drawn for whole jobs.
const JOB_MOVE_SHARES: [(Move, u32); 3] = [(Move::Insert(Machines::Best), 4), (Move::Swap, 4), (Move::InsertBlock, 2)];

/// The same for operations. Swaps lead because they keep the machines' loads.
const OPERATION_MOVE_SHARES: [(Move, u32); 6] = [
    (Move::Swap, 4),
    (Move::Reassign, 2),
    (Move::Insert(Machines::Keep), 2),
    (Move::Insert(Machines::Best), 2),
    (Move::Insert(Machines::Join), 1),
    (Move::InsertBlock, 1),
];

/// Changes the order of whole jobs.
pub(super) fn change_jobs(plan: &mut Plan, random: &mut Random) {
    let pair = draw_pair(plan, random);
    make(random.by_share(&JOB_MOVE_SHARES), plan, pair, 0..plan.orders.len(), random);
}

/// Changes single operations, or a job's operations at some of the stages.
pub(super) fn change_operations(plan: &mut Plan, random: &mut Random) {
    let pair = draw_pair(plan, random);
    let scope = draw::scope(plan.shop.ops[pair.0].stage, plan.orders.len(), random);
    make(random.by_share(&OPERATION_MOVE_SHARES), plan, pair, scope, random);
}

/// Two operations of one stage, mostly close in its order, and often of one family where that saves a changeover.
fn draw_pair(plan: &Plan, random: &mut Random) -> (usize, usize) {
    let shop = plan.shop;
    let op = random.below(shop.ops.len());
    let order = &plan.orders[shop.ops[op].stage];
    let reach = draw::reach(random);
    let prefers_one_family = shop.stage_of(op).has_changeovers && random.below(ONE_FAMILY_EVERY) == 0;
    let mut other = op;
    for _ in 0..if prefers_one_family { TRIES_FOR_ONE_FAMILY } else { 1 } {
        other = order[random.near(plan.places[op], reach, order.len())];
        if shop.job_of(other).family == shop.job_of(op).family {
            break;
        }
    }
    (op, other)
}

fn make(kind: Move, plan: &mut Plan, (op, other): (usize, usize), scope: Range<usize>, random: &mut Random) {
    match kind {
        Move::Insert(machines) => insert_job(plan, op, other, scope, machines),
        Move::InsertBlock => insert_block(plan, op, other, scope, random),
        Move::Swap => swap_jobs(plan, op, other, scope),
        Move::Reassign if plan.shop.stage_of(op).has_identical_machines() => {
            insert_job(plan, op, other, scope, Machines::Keep);
        }
        Move::Reassign => {
            plan.assign(op, Some(random.within(plan.shop.stage_of(op).machines.clone())));
            if random.coin() {
                plan.assign(other, None);
            }
        }
    }
}

/// Moves the job of `op` just past the job of `other`, at the stages in `scope`.
fn insert_job(plan: &mut Plan, op: usize, other: usize, scope: Range<usize>, machines: Machines) {
    let shop = plan.shop;
    let later = plan.places[op] < plan.places[other];
    for moved in shop.job_of(op).ops.clone().filter(|&moved| scope.contains(&shop.ops[moved].stage)) {
        let stage = shop.ops[moved].stage;
        let neighbour = shop.op_at(shop.ops[other].job, stage);
        // Where the other job skips the stage, the same share of the way through the order stands in for it.
        let share = || plan.places[other] * plan.orders[stage].len() / plan.orders[shop.ops[other].stage].len();
        let to = neighbour.map_or_else(share, |neighbour| plan.places[neighbour]);
        if (plan.places[moved] < to) == later {
            plan.shift(moved, to);
        }
        match machines {
            Machines::Join => plan.assign(moved, neighbour.map(|op| plan.slots[op].machine)),
            Machines::Best => plan.assign(moved, None),
            Machines::Keep => {}
        }
    }
}

/// Lets two jobs change places and machines at the stages in `scope`.
fn swap_jobs(plan: &mut Plan, op: usize, other: usize, scope: Range<usize>) {
    let shop = plan.shop;
    for first in shop.job_of(op).ops.clone().filter(|&first| scope.contains(&shop.ops[first].stage)) {
        if let Some(second) = shop.op_at(shop.ops[other].job, shop.ops[first].stage) {
            let machine_of_first = plan.assigned[first];
            plan.swap(first, second);
            plan.assign(first, plan.assigned[second]);
            plan.assign(second, machine_of_first);
        }
    }
}

/// Moves a job and some that follow it on its machine, so that a run of one family can move as one.
fn insert_block(plan: &mut Plan, op: usize, other: usize, scope: Range<usize>, random: &mut Random) {
    let order = &plan.orders[plan.shop.ops[op].stage];
    let followers = order[plan.places[op]..].iter().take(4 * NEAR).take_while(|&&next| next != other);
    let on_machine = followers.filter(|&&next| plan.slots[next].machine == plan.slots[op].machine);
    let mut block = [op; LONGEST_BLOCK];
    let mut length = 0;
    for &member in on_machine.take(random.within(2..LONGEST_BLOCK + 1)) {
        block[length] = member;
        length += 1;
    }
    // Each lands next to `other`, so the one that must end up farthest from it goes first.
    if plan.places[op] < plan.places[other] {
        block[..length].reverse();
    }
    for &member in &block[..length] {
        insert_job(plan, member, other, scope.clone(), Machines::Keep);
    }
}
