//! Filling a plain shop without `after`, one stage at a time.

use crate::schedule::Slot;
use crate::shop::Ticks;
use crate::{Schedule, Shop};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The better of `order` at every stage and, where the shop allows it, first come first served after the first.
pub(super) fn follow(shop: &Shop, order: &[usize]) -> Schedule {
    let mut best = Schedule::from_job_order(shop, order);
    if super::is_plain_and_empty(shop) && !shop.has_precedence() {
        let mut floor = Floor::new(shop);
        for stage in 0..shop.stages.len() {
            floor.first_come(stage, order);
        }
        best.keep_better(floor.finish());
    }
    best
}

/// A schedule in the making. Stages are filled in their order.
pub(super) struct Floor<'a> {
    shop: &'a Shop,
    slots: Vec<Slot>,
    machine_free: Vec<Ticks>,
    job_free: Vec<Ticks>,
}

impl<'a> Floor<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let slots = vec![Slot::default(); shop.ops.len()];
        Self { shop, slots, machine_free: vec![0; shop.machines.len()], job_free: vec![0; shop.jobs.len()] }
    }

    /// Jobs take the first available machine as they arrive; those that arrive together, in `order`.
    pub fn first_come(&mut self, stage: usize, order: &[usize]) {
        for op in self.by_arrival(stage, order) {
            self.place(op, self.first_available(stage));
        }
    }

    /// Whenever a machine is free, it takes the waiting operation of the highest `priority`.
    pub fn by_priority<K: Ord>(&mut self, stage: usize, order: &[usize], mut priority: impl FnMut(usize) -> K) {
        let arrivals = self.by_arrival(stage, order);
        let (mut waiting, mut arrived, mut now) = (BinaryHeap::new(), 0, 0);
        for _ in 0..arrivals.len() {
            let machine = self.first_available(stage);
            now =
                self.machine_free[machine].max(if waiting.is_empty() { self.arrival(arrivals[arrived]) } else { now });
            while let Some(&op) = arrivals.get(arrived).filter(|&&op| self.arrival(op) <= now) {
                waiting.push((priority(op), Reverse(arrived)));
                arrived += 1;
            }
            if let Some((_, Reverse(chosen))) = waiting.pop() {
                self.place(arrivals[chosen], machine);
            }
        }
    }

    /// Machines are chosen from the end of `order` backwards, each time the one with the least work so far.
    /// Every machine then runs its jobs as they arrive.
    pub fn last_busy_machine(&mut self, stage: usize, order: &[usize]) {
        let mut work = vec![0; self.shop.machines.len()];
        for op in order.iter().rev().filter_map(|&job| self.shop.op_at(job, stage)) {
            let machine = self.least(stage, &work);
            work[machine] += self.shop.ops[op].time;
            self.slots[op].machine = machine;
        }
        for op in self.by_arrival(stage, order) {
            self.place(op, self.slots[op].machine);
        }
    }

    pub fn finish(self) -> Schedule {
        Schedule::from_slots(self.shop, self.slots)
    }

    fn by_arrival(&self, stage: usize, order: &[usize]) -> Vec<usize> {
        let mut ops: Vec<usize> = order.iter().filter_map(|&job| self.shop.op_at(job, stage)).collect();
        ops.sort_by_key(|&op| self.arrival(op));
        ops
    }

    fn arrival(&self, op: usize) -> Ticks {
        self.job_free[self.shop.ops[op].job]
    }

    fn first_available(&self, stage: usize) -> usize {
        self.least(stage, &self.machine_free)
    }

    fn least(&self, stage: usize, by_machine: &[Ticks]) -> usize {
        let machines = &self.shop.stages[stage].machines;
        machines.clone().min_by_key(|&machine| by_machine[machine]).unwrap_or(machines.start)
    }

    fn place(&mut self, op: usize, machine: usize) {
        let start = self.arrival(op).max(self.machine_free[machine]);
        let end = start + self.shop.ops[op].time;
        self.slots[op] = Slot { machine, start, end };
        self.machine_free[machine] = end;
        self.job_free[self.shop.ops[op].job] = end;
    }
}
