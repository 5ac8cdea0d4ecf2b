//! Fills in the leaves that a schedule does not give, each as early as its buffer allows.
//!
//! A job that stays on its machine as long as it can needs a place for the shortest time. So if any leaves fit the
//! buffer, the latest do. From there each job in turn leaves earlier, as far as a place is free all the way.

use super::hours::latest_begin;
use super::{LeaveOf, SlotOf, Timetable};
use crate::shop::{FOREVER, Shop, Ticks};
use std::ops::Range;

/// A job's time in a buffer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stay {
    /// The earliest that it could arrive.
    earliest: Ticks,
    op: usize,
    /// The latest that it could arrive.
    latest: Ticks,
    /// When its next operation starts.
    until: Ticks,
}

/// How many places are taken, from each of some times until the next.
struct Occupancy {
    times: Vec<Ticks>,
    taken: Vec<i64>,
}

/// A leave for every operation, or none where the shop has no buffers. One that is `given` stays, unless it lies
/// before the end. Where the job's next operation has no slot, it needs a place for good, and its leave is [`FOREVER`]
/// if it gets none and its machine has no more work. An operation with no slot gets 0.
pub(crate) fn fill_leaves(shop: &Shop, slot: SlotOf, given: LeaveOf) -> Vec<Ticks> {
    if !shop.has_buffers() {
        return Vec::new();
    }
    let timetable = Timetable::new(shop, slot);
    let leave = |op: usize| {
        slot(op).map_or(0, |slot| given(op).filter(|_| shop.can_block(op)).unwrap_or(slot.end).max(slot.end))
    };
    let mut leaves: Vec<Ticks> = (0..shop.ops.len()).map(leave).collect();
    for stage in &shop.stages {
        let Some(places) = stage.buffer else { continue };
        let of_machines = stage.machines.clone().map(|machine| stays_after(shop, &timetable, machine, slot, given));
        let mut stays: Vec<Stay> = of_machines.flatten().collect();
        stays.sort_unstable();
        let mut occupancy = Occupancy::at_the_latest(&stays);
        let has_room_for_all = stays.len() <= places as usize;
        for stay in stays {
            let arrival = if has_room_for_all { stay.earliest } else { occupancy.bring_forward(stay, places) };
            leaves[stay.op] = if arrival == FOREVER { FOREVER } else { arrival - stage.transport };
        }
    }
    leaves
}

/// The stays of the jobs that go on from `machine`.
fn stays_after(shop: &Shop, timetable: &Timetable, machine: usize, slot: SlotOf, given: LeaveOf) -> Vec<Stay> {
    let transport = shop.stages[shop.machines[machine].stage].transport;
    let mut stays = Vec::new();
    let mut turns = timetable.turns(shop, machine).peekable();
    while let Some(turn) = turns.next() {
        let follower = turns.peek().map(|next| next[0]);
        for work in turn.iter().filter(|work| shop.can_block(work.op)) {
            let op = work.op;
            let until = slot(op + 1).map_or(FOREVER, |next| next.start);
            let earliest = given(op).unwrap_or(work.end).max(work.end) + transport;
            let latest = match (given(op), follower) {
                (Some(_), _) => earliest,
                (None, None) => until,
                (None, Some(follower)) => {
                    let changeover = shop.changeover(machine, Some(shop.job_of(op).family), follower.op);
                    let span = (work.end, follower.start);
                    until.min(latest_begin(&shop.machines[machine].calendar, span, changeover) + transport)
                }
            };
            stays.push(Stay { earliest, op, latest: latest.max(earliest), until });
        }
    }
    stays
}

impl Occupancy {
    fn at_the_latest(stays: &[Stay]) -> Self {
        let mut times: Vec<Ticks> = stays.iter().flat_map(|stay| [stay.earliest, stay.latest, stay.until]).collect();
        times.sort_unstable();
        times.dedup();
        let mut occupancy = Self { taken: vec![0; times.len()], times };
        for stay in stays.iter().filter(|stay| stay.latest < stay.until) {
            let steps = occupancy.steps(stay.latest, stay.until);
            occupancy.taken[steps.start] += 1;
            occupancy.taken[steps.end] -= 1;
        }
        for step in 1..occupancy.taken.len() {
            occupancy.taken[step] += occupancy.taken[step - 1];
        }
        occupancy
    }

    fn steps(&self, from: Ticks, until: Ticks) -> Range<usize> {
        self.times.partition_point(|&time| time < from)..self.times.partition_point(|&time| time < until)
    }

    /// Takes a place for as long before the latest arrival as one is free, and returns the new arrival.
    fn bring_forward(&mut self, stay: Stay, places: u32) -> Ticks {
        let mut arrival = stay.latest;
        for step in self.steps(stay.earliest, stay.latest).rev() {
            if self.taken[step] >= places.into() {
                break;
            }
            self.taken[step] += 1;
            arrival = self.times[step];
        }
        arrival
    }
}
