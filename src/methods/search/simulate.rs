//! A start for real shops: runs the shop forward in time, and lets each stage pick from the work that has arrived.
//!
//! Unlike one order of the jobs, this leaves no machine idle behind a job that waits for a shift or a predecessor.

use super::policy::Policy;
use super::race::Runner;
use crate::random::Random;
use crate::run::Watch;
use crate::schedule::Slot;
use crate::shop::{Features, Ticks};
use crate::timing::Builder;
use crate::{Schedule, Shop};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// A pick is final, so no rule may ask for an earlier one to be taken back.
pub(super) const SUPPORTED: Features = Features::QUEUES;
/// The clock is read after so many picks.
const PICKS_BETWEEN_LOOKS: usize = 256;

/// An operation whose job has reached its stage. The lowest rank is the most pressing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrived {
    rank: usize,
    op: usize,
    time: Ticks,
}

#[derive(Default)]
struct Queue {
    /// Arrival and operation.
    on_the_way: BinaryHeap<Reverse<(Ticks, usize)>>,
    arrived: BTreeSet<Arrived>,
    /// When the stage can next start something.
    clock: Ticks,
}

struct Simulation<'a> {
    shop: &'a Shop,
    builder: Builder<'a>,
    queues: Vec<Queue>,
    /// For each job, how many of those that it comes after have not ended.
    waits_for: Vec<usize>,
}

/// Each pick is among the jobs that come first in `pressing`. `None` where it is stopped.
pub(super) fn simulate(shop: &Shop, pressing: &[usize], policy: Policy, watch: Watch) -> Option<Schedule> {
    let mut ranks = vec![0; pressing.len()];
    pressing.iter().enumerate().for_each(|(rank, &job)| ranks[job] = rank);
    let mut simulation = Simulation {
        shop,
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
            queue.arrived.insert(Arrived { rank: ranks[shop.ops[op].job], op, time });
        }
        simulation.pick(stage, now, policy);
    }
    Some(simulation.builder.schedule())
}

/// Simulates with random policies for the time of `candidates`, each time ranking the jobs as the best schedule does.
/// Returns that schedule, if it beats the runner's start.
pub(super) fn vary_policy(
    shop: &Shop,
    mut candidates: u64,
    random: &mut Random,
    runner: &mut Runner,
) -> Option<Schedule> {
    let mut best: Option<Schedule> = None;
    loop {
        let policy = Policy::drawn(shop, random);
        let effort = policy.width.min(shop.jobs.len()) as u64;
        if candidates < effort || !runner.proceed(effort) {
            return best;
        }
        candidates -= effort;
        let to_beat = best.as_ref().unwrap_or(runner.start());
        let mut pressing = shop.precedence_order.clone();
        pressing.sort_by_key(|&job| to_beat.job_ends[job]);
        if let Some(schedule) = simulate(shop, &pressing, policy, runner.watch())
            && schedule.score < to_beat.score
        {
            runner.offer(&schedule);
            best = Some(schedule);
        }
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

    fn pick(&mut self, stage: usize, now: Ticks, policy: Policy) {
        let shop = self.shop;
        let (chosen, slot) = self.cheapest(stage, now, policy).expect("an operation has arrived, and has a machine");
        self.builder.commit(chosen.op, slot);
        let works_again = |machine: usize| {
            shop.machines[machine].calendar.stretch_from(self.builder.machines()[machine].end.max(now)).0
        };
        let first_free = shop.stages[stage].machines.clone().map(works_again).min().unwrap_or(now);
        // A machine that suits none of the waiting work must not hold the clock back.
        self.queues[stage].clock = first_free.max(now.midpoint(slot.start));
        self.queues[stage].arrived.remove(&chosen);
        if shop.is_last(chosen.op) {
            let free = self.free_successors(shop.ops[chosen.op].job);
            self.release(free);
        } else {
            self.send(chosen.op + 1);
        }
    }

    fn cheapest(&self, stage: usize, now: Ticks, policy: Policy) -> Option<(Arrived, Slot)> {
        let shop = self.shop;
        let mut cheapest: Option<(f64, Arrived, Slot)> = None;
        for &arrived in self.queues[stage].arrived.iter().take(policy.width) {
            let op = arrived.op;
            let work_after: Ticks = shop.ops[op + 1..shop.job_of(op).ops.end].iter().map(|op| op.time).sum();
            for machine in shop.stages[stage].machines.clone() {
                let Some((start, end)) = self.builder.earliest(op, machine, arrived.time) else { continue };
                let job_end = end + work_after;
                // The policy weighs the waste of a whole job, so this stage's stands for every stage's.
                let wasted = (end - now - shop.ops[op].time).saturating_mul(shop.stages.len() as Ticks);
                let cost = policy.cost(shop, shop.ops[op].job, job_end - now, job_end, wasted);
                if cheapest.is_none_or(|(lowest, ..)| cost < lowest) {
                    cheapest = Some((cost, arrived, Slot { machine, start, end }));
                }
            }
        }
        cheapest.map(|(_, arrived, slot)| (arrived, slot))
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
