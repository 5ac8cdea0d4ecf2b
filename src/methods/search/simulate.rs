//! A start for real shops: runs the shop forward in time, and lets each stage pick from the work that has arrived.
//!
//! Unlike one order of the jobs, this leaves no machine idle behind a job that waits for a shift or a predecessor.

use super::prices::Prices;
use crate::run::Watch;
use crate::schedule::Slot;
use crate::shop::{Features, Ticks};
use crate::timing::Builder;
use crate::{Schedule, Shop};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

/// A pick is final, so no rule may ask for an earlier one to be taken back.
pub(super) const SUPPORTED: Features = Features::QUEUES;
/// The clock is read after so many picks.
const PICKS_BETWEEN_LOOKS: usize = 256;

/// An operation whose job has reached its stage.
#[derive(Clone, Copy)]
struct Arrived {
    op: usize,
    time: Ticks,
    /// Its time on its fastest machine.
    shortest: Ticks,
    /// Of its job's later operations.
    work_after: Ticks,
    /// Of its whole job, by the prices.
    priced_work: f64,
}

#[derive(Default)]
struct Queue {
    /// Arrival and operation.
    on_the_way: BinaryHeap<Reverse<(Ticks, usize)>>,
    /// By rank, the most pressing first.
    arrived: BTreeMap<usize, Arrived>,
    /// When the stage can next start something.
    clock: Ticks,
}

struct Simulation<'a> {
    shop: &'a Shop,
    prices: &'a Prices,
    builder: Builder<'a>,
    queues: Vec<Queue>,
    /// For each job, how many of those that it comes after have not ended.
    waits_for: Vec<usize>,
}

/// Each pick is among the jobs that come first in `pressing`. `None` where it is stopped.
pub(super) fn simulate(shop: &Shop, pressing: &[usize], prices: &Prices, watch: Watch) -> Option<Schedule> {
    assert!(shop.fits(SUPPORTED), "a simulation would ignore a rule of the shop");
    let mut ranks = vec![0; pressing.len()];
    pressing.iter().enumerate().for_each(|(rank, &job)| ranks[job] = rank);
    let mut simulation = Simulation {
        shop,
        prices,
        builder: Builder::new(shop),
        queues: shop.stages.iter().map(|_| Queue::default()).collect(),
        waits_for: shop.jobs.iter().map(|job| job.after.len()).collect(),
    };
    simulation.release((0..shop.jobs.len()).filter(|&job| shop.jobs[job].after.is_empty()).collect());
    while let Some((now, stage)) = simulation.next_decision() {
        if simulation.builder.placed().is_multiple_of(PICKS_BETWEEN_LOOKS) && watch.stopped() {
            return None;
        }
        let queue = &mut simulation.queues[stage];
        while let Some(&Reverse((time, op))) = queue.on_the_way.peek().filter(|next| next.0.0 <= now) {
            queue.on_the_way.pop();
            let rank = ranks[shop.ops[op].job];
            queue.arrived.insert(rank, Arrived::new(shop, prices, op, time));
        }
        let (op, slot) = simulation.cheapest(stage, now).expect("an operation has arrived, and has a machine");
        simulation.queues[stage].arrived.remove(&ranks[shop.ops[op].job]);
        simulation.start(op, slot, now);
    }
    Some(simulation.builder.schedule())
}

impl Arrived {
    fn new(shop: &Shop, prices: &Prices, op: usize, time: Ticks) -> Self {
        let of_job = shop.job_of(op).ops.clone();
        let priced =
            |ops: Range<usize>| shop.ops[ops].iter().map(|op| prices.work[op.stage] * op.time as f64).sum::<f64>();
        let work_after = shop.ops[op + 1..of_job.end].iter().map(|op| op.time).sum();
        let priced_work = prices.work_done * priced(of_job.start..op) + priced(op..of_job.end);
        let shortest = shop.stage_of(op).machines.clone().filter_map(|machine| shop.duration(op, machine)).min();
        Self { op, time, shortest: shortest.unwrap_or(0), work_after, priced_work }
    }
}

impl Simulation<'_> {
    fn next_decision(&self) -> Option<(Ticks, usize)> {
        let time = |queue: &Queue| {
            if queue.arrived.is_empty() {
                Some(queue.clock.max(queue.on_the_way.peek()?.0.0))
            } else {
                Some(queue.clock)
            }
        };
        self.queues.iter().enumerate().filter_map(|(stage, queue)| Some((time(queue)?, stage))).min()
    }

    fn start(&mut self, op: usize, slot: Slot, now: Ticks) {
        let shop = self.shop;
        let stage = shop.ops[op].stage;
        self.builder.commit(op, slot);
        let works_again = |machine: usize| {
            shop.machines[machine].calendar.stretch_from(self.builder.machines()[machine].end.max(now)).0
        };
        let first_free = shop.stages[stage].machines.clone().map(works_again).min().unwrap_or(now);
        // A machine that suits none of the waiting work must not hold the clock back.
        self.queues[stage].clock = first_free.max(now.midpoint(slot.start));
        if shop.is_last(op) {
            let free = self.free_successors(shop.ops[op].job);
            self.release(free);
        } else {
            self.send(op + 1);
        }
    }

    fn cheapest(&self, stage: usize, now: Ticks) -> Option<(usize, Slot)> {
        let Self { shop, prices, .. } = *self;
        let mut cheapest: Option<(f64, usize, Slot)> = None;
        for &arrived in self.queues[stage].arrived.values().take(prices.policy.width) {
            let op = arrived.op;
            let cost_of = |end: Ticks, wasted: f64| {
                let job_end = end + arrived.work_after;
                let wasted = prices.waste[stage] * wasted;
                prices.policy.cost(shop, shop.ops[op].job, job_end - now, job_end, arrived.priced_work, wasted)
            };
            let at_best = cost_of(now + arrived.shortest, (arrived.shortest - shop.ops[op].time) as f64);
            if cheapest.is_some_and(|(lowest, ..)| at_best >= lowest) {
                continue;
            }
            for machine in shop.stages[stage].machines.clone() {
                let Some(duration) = shop.duration(op, machine) else { continue };
                let previous = self.builder.machines()[machine];
                let waiting = (previous.end - now).max(0);
                // A changeover may be done while the machine idles.
                let idled = (now - previous.end).max(0);
                let changeover = (shop.changeover(machine, previous.family, op) - idled).max(0);
                let slower = duration - shop.ops[op].time;
                let wasted = prices.waiting * waiting as f64 + prices.changeover * changeover as f64 + slower as f64;
                let unbroken_end = now + waiting + changeover + duration;
                // The calendar is slow to ask, and seldom makes a pick better.
                if cheapest.is_some_and(|(lowest, ..)| cost_of(unbroken_end, wasted) >= lowest) {
                    continue;
                }
                let Some((start, end)) = self.builder.earliest(op, machine, arrived.time) else { continue };
                let cost = cost_of(end, wasted + prices.time_off * (end - unbroken_end).max(0) as f64);
                if cheapest.is_none_or(|(lowest, ..)| cost < lowest) {
                    cheapest = Some((cost, op, Slot { machine, start, end }));
                }
            }
        }
        cheapest.map(|(_, op, slot)| (op, slot))
    }

    /// Puts `op` on the way to its stage.
    fn send(&mut self, op: usize) {
        let arrival = self.builder.arrival(op).expect("all that it waits for is placed");
        self.queues[self.shop.ops[op].stage].on_the_way.push(Reverse((arrival, op)));
    }

    /// The jobs that waited for nothing but `job`, which has ended.
    fn free_successors(&mut self, job: usize) -> Vec<usize> {
        let successors = &self.shop.jobs[job].successors;
        successors.iter().for_each(|&next| self.waits_for[next] -= 1);
        successors.iter().copied().filter(|&next| self.waits_for[next] == 0).collect()
    }

    fn release(&mut self, mut jobs: Vec<usize>) {
        while let Some(job) = jobs.pop() {
            match self.shop.jobs[job].ops.clone().next() {
                Some(op) => self.send(op),
                None => jobs.extend(self.free_successors(job)),
            }
        }
    }
}
