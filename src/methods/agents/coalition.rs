//! The schedule of the jobs that have entered.

use super::retiming::Retimer;
use crate::schedule::{Schedule, Slot};
use crate::shop::{Features, Shop, Ticks};
use crate::timing::{Step, Timetable, leave_of};
use std::cmp::Reverse;

pub(super) struct Coalition<'a> {
    pub shop: &'a Shop,
    /// In the order in which they took their present places.
    pub members: Vec<usize>,
    /// One for every operation of the shop. Only those of members mean anything.
    pub slots: Vec<Slot>,
    /// The members' operations, each after all that it waits for.
    pub order: Vec<usize>,
    pub timetable: Timetable,
    /// Each member's place in the one order of `same_order`.
    ranks: Vec<u32>,
    next_rank: u32,
}

impl<'a> Coalition<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            members: Vec::with_capacity(shop.jobs.len()),
            slots: vec![Slot::default(); shop.ops.len()],
            order: Vec::with_capacity(shop.ops.len()),
            timetable: Timetable::new(shop),
            ranks: vec![0; shop.jobs.len()],
            next_rank: 0,
        }
    }

    /// Adds `job` with a slot for each of its operations. Nothing else moves.
    pub fn add(&mut self, job: usize, slots: &[Slot]) {
        let ops = self.shop.jobs[job].ops.clone();
        self.members.push(job);
        self.ranks[job] = self.next_rank;
        self.next_rank += 1;
        self.slots[ops.clone()].copy_from_slice(slots);
        self.timetable.insert(self.shop, job, slots);
        self.order.extend(ops);
        if self.timetable.offers_gaps {
            // Later stages go first, since a job that moves on frees its machine for one that starts just then.
            self.order.sort_by_key(|&op| (self.slots[op].start, Reverse(self.slots[op].machine)));
        }
    }

    /// Takes out `job`, which has just bid. The others keep their machines and their order, and move as early as they can.
    pub fn remove(&mut self, job: usize) {
        let mut retimer = Retimer::new(self.shop);
        let tally = retimer.time_without(self, job).expect("a member bids only if the others have times without it");
        self.members.retain(|&member| member != job);
        self.order.retain(|&op| self.shop.ops[op].job != job);
        self.slots.copy_from_slice(retimer.timed().slots());
        self.timetable.copy_times(retimer.timed(), self.order.iter().copied());
        self.timetable.tally = tally;
    }

    /// What is decided about `op`: its machine, and its job's rank.
    #[inline]
    pub fn step(&self, op: usize) -> Step {
        Step { machine: Some(self.slots[op].machine), rank: self.ranks[self.shop.ops[op].job], ..Step::of(op) }
    }

    #[inline]
    pub fn slots_of(&self, job: usize) -> &[Slot] {
        &self.slots[self.shop.jobs[job].ops.clone()]
    }

    /// Those of `members` whose leaving might improve the schedule.
    /// In the paper's shop, a member off one critical path leaves that path, and so the makespan, as it is.
    pub fn critical(&self, members: &[usize]) -> Vec<usize> {
        if !self.shop.fits(Features::PLAIN) {
            return members.to_vec();
        }
        let mut on_path = vec![false; self.shop.jobs.len()];
        // The path is followed back from its end. So far it begins at this time, with this job on this machine.
        let mut begins = self.timetable.tally.makespan;
        let mut first: Option<(usize, Option<usize>)> = None;
        for &job in self.members.iter().rev() {
            let mut follow = |machine: Option<usize>, start: Ticks, end: Ticks| {
                let holds_up = |(next_job, next_machine): (usize, Option<usize>)| {
                    let same_machine = machine.is_some() && machine == next_machine;
                    same_machine || job == next_job || self.shop.jobs[next_job].after.contains(&job)
                };
                if end == begins && first.is_none_or(holds_up) {
                    on_path[job] = true;
                    begins = start;
                    first = Some((job, machine));
                }
            };
            match self.slots_of(job) {
                [] => follow(None, self.timetable.job_ends[job], self.timetable.job_ends[job]),
                slots => slots.iter().rev().for_each(|slot| follow(Some(slot.machine), slot.start, slot.end)),
            }
        }
        members.iter().copied().filter(|&job| on_path[job]).collect()
    }

    /// Whether some operation starts later than its job was ready for it.
    pub fn someone_waits(&self) -> bool {
        let shop = self.shop;
        let ready = |op: usize| match shop.op_before(op) {
            Some(before) => self.slots[before].end + shop.transport_after(before),
            None => shop.job_ready(shop.ops[op].job, &self.timetable.job_ends),
        };
        self.order.iter().any(|&op| self.slots[op].start > ready(op))
    }

    /// The schedule, once every job has entered.
    pub fn into_schedule(self) -> Schedule {
        let shop = self.shop;
        let ops = if shop.has_buffers() { 0..shop.ops.len() } else { 0..0 };
        let leaves = ops.map(|op| leave_of(shop, op, &self.slots[op..])).collect();
        Schedule::with_leaves(shop, self.slots, leaves)
    }
}
