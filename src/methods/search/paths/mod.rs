//! The kernel for the makespan with parallel machines: moves single operations so as to shorten all nearly critical
//! paths at once.
//!
//! The makespan is the longest path through the schedule, and few moves change it. So the cost is the soft maximum of
//! the lengths of all paths. Every path crosses a stage once, so with the paths up to a stage and those from it known,
//! a move within it is rated in constant time. The walk sweeps through the stages again and again.

mod moves;
mod queue;
mod sums;
#[cfg(test)]
mod tests;

use super::budget::Budget;
use super::race::Runner;
use super::tables::Tables;
use crate::random::Random;
use crate::schedule::Queues;
use crate::shop::{Feature, Features, Score};
use crate::{Schedule, Shop, Stage};
use moves::Mover;
use queue::{Network, Queue};
use sums::{Paths, Softness};

/// The features that the kernel is right for.
const SUPPORTED: Features = Features::PAPER.and(&[
    Feature::Changeovers,
    Feature::MachineChangeovers,
    Feature::UnequalMachines,
    Feature::PinnedMachines,
    Feature::Transport,
    Feature::Releases,
]);
/// In a smaller shop, moves that span several stages can be tried often enough, and gain more.
const FEWEST_OPERATIONS: usize = 120;
/// A move that passes sums two queues again, and then all of the stage. Beyond these sizes that is too slow.
const LONGEST_QUEUE: usize = 300;
const MOST_MACHINES: usize = 32;
/// At first and at last, in mean times of an operation.
const SOFTNESS: (f64, f64) = (0.18, 0.06);
/// At first and at last, as a share of what the paths count for, times the number of jobs.
const TEMPERATURE: (f64, f64) = (1.5, 0.15);
/// A cooling is thorough with so many candidates an operation. A shorter one runs colder, down to this share.
const THOROUGH_CANDIDATES: f64 = 30_000.0;
const LEAST_THOROUGHNESS: f64 = 0.15;
/// For each operation of a stage, before the walk goes on to the next.
const MOVES_A_VISIT: u64 = 10;

pub(super) struct CriticalPaths<'a> {
    shop: &'a Shop,
    tables: &'a Tables,
}

struct Walk<'a> {
    shop: &'a Shop,
    network: Network<'a>,
    queues: Vec<Queue>,
}

impl<'a> CriticalPaths<'a> {
    /// `None` where the shop needs another kernel. With one machine a stage, a move within a stage seldom gains.
    pub fn new(shop: &'a Shop, tables: &'a Tables) -> Option<Self> {
        let is_quick = |stage: &Stage| {
            stage.machine_count() <= MOST_MACHINES && shop.jobs.len() <= LONGEST_QUEUE * stage.machine_count()
        };
        let suits = shop.ops.len() >= FEWEST_OPERATIONS
            && shop.machines.len() > shop.stages.len()
            && shop.stages.iter().all(is_quick);
        (shop.fits(SUPPORTED) && suits).then_some(Self { shop, tables })
    }

    /// One cooling from `start`.
    pub fn anneal(&self, start: &Schedule, budget: Budget, random: &mut Random, runner: &mut Runner) {
        let shop = self.shop;
        let grid = self.tables.grid;
        let mean_time = shop.ops.iter().map(|op| f64::from(grid.up(op.time))).sum::<f64>() / shop.ops.len() as f64;
        let mut best = start.queues(shop);
        let mut best_score = start.score;
        let mut walk = Walk::new(shop, self.tables, &best);
        let mut mover = Mover::new(shop, random);
        let mut countdown = budget.begin();
        let thoroughness = budget.thoroughness(THOROUGH_CANDIDATES * shop.ops.len() as f64).max(LEAST_THOROUGHNESS);
        while !countdown.is_over() && best_score > runner.goal() && !runner.halted() {
            let falling = |(first, last): (f64, f64)| first * (last / first).powf(countdown.progress());
            walk.network.softness = Softness::new(falling(SOFTNESS) * mean_time);
            let temperature = thoroughness * falling(TEMPERATURE) / shop.jobs.len() as f64;
            let makespan = walk.sweep(|network, queues| {
                let moves = MOVES_A_VISIT * queues.iter().map(|queue| queue.ops.len() as u64).sum::<u64>();
                if runner.proceed(moves) {
                    mover.anneal(network, queues, moves, temperature, random);
                }
                countdown.count(moves);
            });
            let score = Score::of_makespan(grid.ticks(makespan));
            if score < best_score {
                best_score = score;
                best = walk.queues.iter().map(|queue| queue.ops.clone()).collect();
                runner.show(score);
            }
        }
        if let Some(schedule) = Schedule::from_queues(shop, &best) {
            runner.offer(&schedule);
        }
    }
}

impl<'a> Walk<'a> {
    fn new(shop: &'a Shop, tables: &'a Tables, start: &Queues) -> Self {
        let queues = start.iter().enumerate().map(|(machine, ops)| Queue::new(machine, ops.clone())).collect();
        Self { shop, network: Network::new(tables), queues }
    }

    /// Lets `visit` change each stage's queues in turn. Returns the makespan that this leaves.
    fn sweep(&mut self, mut visit: impl FnMut(&Network, &mut [Queue])) -> i32 {
        let shop = self.shop;
        let network = &mut self.network;
        for queue in self.queues.iter_mut().rev() {
            queue.sum_backwards(network);
            for (&op, back) in queue.ops.iter().zip(&queue.backs) {
                if let Some(before) = shop.op_before(op) {
                    network.tails[before] = back.open.longer(network.tables.ops[op].lag);
                }
            }
        }
        let mut ends = vec![Paths::EMPTY; shop.jobs.len()];
        for stage in &shop.stages {
            let queues = &mut self.queues[stage.machines.clone()];
            for queue in queues.iter_mut() {
                for &op in &queue.ops {
                    network.heads[op] = ends[shop.ops[op].job].longer(network.tables.ops[op].lag);
                }
                queue.sum_both_ways(network);
            }
            visit(network, queues);
            for queue in queues.iter() {
                for (&op, front) in queue.ops.iter().zip(&queue.fronts[1..]) {
                    ends[shop.ops[op].job] = front.open;
                }
            }
        }
        ends.iter().map(|paths| paths.longest).max().unwrap_or(0)
    }
}
