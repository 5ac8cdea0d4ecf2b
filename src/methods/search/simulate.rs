//! A start for real shops: runs the shop forward in time, and lets each stage pick from the work that has arrived.
//!
//! Unlike one order of the jobs, this leaves no machine idle behind a job that waits for a shift or a predecessor.

use super::policy::Policy;
use super::race::Runner;
use crate::random::Random;
use crate::schedule::Slot;
use crate::shop::{Previous, Ticks};
use crate::{Schedule, Shop};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

#[derive(Default)]
struct Queue {
    /// Arrival and operation.
    on_the_way: BinaryHeap<Reverse<(Ticks, usize)>>,
    /// The job's rank, the operation and its arrival.
    arrived: BTreeSet<(usize, usize, Ticks)>,
    /// When the stage can next start something.
    clock: Ticks,
}

struct Simulation<'a> {
    shop: &'a Shop,
    queues: Vec<Queue>,
    machines: Vec<Previous>,
    slots: Vec<Slot>,
    ends: Vec<Ticks>,
    unfinished_before: Vec<usize>,
}

/// Each pick is among the jobs that come first in `pressing`.
pub(super) fn simulate(shop: &Shop, pressing: &[usize], policy: Policy) -> Schedule {
    let mut ranks = vec![0; pressing.len()];
    pressing.iter().enumerate().for_each(|(rank, &job)| ranks[job] = rank);
    let mut simulation = Simulation {
        shop,
        queues: shop.stages.iter().map(|_| Queue::default()).collect(),
        machines: shop.initial_states(),
        slots: vec![Slot::default(); shop.ops.len()],
        ends: vec![0; shop.jobs.len()],
        unfinished_before: shop.jobs.iter().map(|job| job.after.len()).collect(),
    };
    simulation.release((0..shop.jobs.len()).filter(|&job| shop.jobs[job].after.is_empty()).collect());
    while let Some((now, stage)) = simulation.next_decision() {
        let queue = &mut simulation.queues[stage];
        while let Some(&Reverse((arrival, op))) = queue.on_the_way.peek().filter(|next| next.0.0 <= now) {
            queue.on_the_way.pop();
            queue.arrived.insert((ranks[shop.ops[op].job], op, arrival));
        }
        simulation.pick(stage, now, policy);
    }
    Schedule::from_slots(shop, simulation.slots)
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
        let (to_beat, mut pressing) = (best.as_ref().unwrap_or(runner.start()), shop.precedence_order.clone());
        pressing.sort_by_key(|&job| to_beat.job_ends[job]);
        let schedule = simulate(shop, &pressing, policy);
        if schedule.score < to_beat.score {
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
        let (shop, machines) = (self.shop, self.shop.stages[stage].machines.clone());
        let options = self.queues[stage]
            .arrived
            .iter()
            .take(policy.width)
            .flat_map(|&entry| machines.clone().map(move |machine| (entry, machine)));
        let rated = options.filter_map(|(entry @ (_, op, arrival), machine)| {
            let (start, end) = shop.earliest(op, machine, self.machines[machine], arrival)?;
            let rest: Ticks = shop.ops[op + 1..shop.job_of(op).ops.end].iter().map(|op| op.time).sum();
            let cost = policy.cost(
                shop,
                shop.ops[op].job,
                end + rest - now,
                end + rest,
                (end - now - shop.ops[op].time) * shop.stages.len() as Ticks,
            );
            Some((cost, entry, Slot { machine, start, end }))
        });
        let (_, entry @ (_, op, _), slot) =
            rated.min_by(|a, b| a.0.total_cmp(&b.0)).expect("an operation has arrived, and has a machine");
        (self.slots[op], self.machines[slot.machine]) = (slot, shop.left_by(op, slot.end));
        let free =
            machines.map(|machine| shop.machines[machine].calendar.stretch_from(self.machines[machine].end.max(now)).0);
        // A machine that suits none of the waiting work must not hold the clock back.
        self.queues[stage].clock = free.min().unwrap_or(now).max(now.midpoint(slot.start));
        self.queues[stage].arrived.remove(&entry);
        if op + 1 < shop.job_of(op).ops.end {
            self.queues[shop.ops[op + 1].stage].on_the_way.push(Reverse((slot.end + shop.transport_after(op), op + 1)));
        } else {
            let free = self.end(shop.ops[op].job, slot.end);
            self.release(free);
        }
    }

    /// Returns the jobs that no longer wait for any other.
    fn end(&mut self, job: usize, end: Ticks) -> Vec<usize> {
        self.ends[job] = end;
        let successors = &self.shop.jobs[job].successors;
        successors.iter().for_each(|&next| self.unfinished_before[next] -= 1);
        successors.iter().copied().filter(|&next| self.unfinished_before[next] == 0).collect()
    }

    fn release(&mut self, mut jobs: Vec<usize>) {
        while let Some(job) = jobs.pop() {
            let ready = self.shop.job_ready(job, &self.ends);
            match self.shop.jobs[job].ops.clone().next() {
                Some(op) => self.queues[self.shop.ops[op].stage].on_the_way.push(Reverse((ready, op))),
                None => jobs.extend(self.end(job, ready)),
            }
        }
    }
}
