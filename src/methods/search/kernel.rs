//! Which kernels serve a shop, and what one thread does with them in a round.
//!
//! A round first searches over the order of whole jobs, which settles most, and then moves single operations, which
//! reach every schedule. Each phase takes the fastest kernel that is right for the shop's features.

use super::budget::Budget;
use super::lanes::Lanes;
use super::lists::{self, JobOrder};
use super::one_stage::OneStage;
use super::paths::CriticalPaths;
use super::permutation::Permutations;
use super::phases;
use super::prices::PriceSearch;
use super::queues::Queues;
use super::race::Runner;
use super::stages;
use super::tables::Tables;
use crate::random::Random;
use crate::{Schedule, Shop, Value};

/// The first round has so many candidates a job, in the quickest kernels and in the others, within the two limits.
const FIRST_QUICK_CANDIDATES: u64 = 200;
const FIRST_CANDIDATES: u64 = 40;
const SHORTEST_FIRST_ROUND: u64 = 1000;
const LONGEST_FIRST_ROUND: u64 = 100_000;
/// A small shop gains more from another round than from a longer one. So rounds stop growing at this share of the
/// fourth power of the number of operations, or else at the least length.
const LONGEST_ROUND_SHARE: f64 = 0.1;
const LEAST_LONGEST_ROUND: u64 = 10_000;

/// The kernel for the order of the jobs.
pub(super) enum ForJobs<'a> {
    OneStage(OneStage<'a>),
    Permutations(Box<Permutations<'a>>),
    Lanes(&'a Lanes<'a>),
    Queues(Queues<'a>),
    Stages,
    Lists,
}

/// The kernel for single operations.
pub(super) enum ForOperations<'a> {
    /// The order of the jobs reaches every schedule.
    Needless,
    Paths(CriticalPaths<'a>),
    Queues(Queues<'a>),
    Stages,
    Lists,
}

pub(super) struct Kernels<'a> {
    shop: &'a Shop,
    for_jobs: ForJobs<'a>,
    for_operations: ForOperations<'a>,
}

/// What a thread keeps from round to round.
#[derive(Clone)]
pub(super) struct Memory {
    order: JobOrder,
    prices: PriceSearch,
    /// The best that one order of the jobs has given.
    best_ordered: Option<Value>,
}

/// One thread's share of a round.
#[derive(Clone, Copy)]
pub(super) struct Round {
    pub budget: Budget,
    /// Differs between neighbouring threads and rounds, so that they vary their approach.
    pub turn: usize,
}

impl Memory {
    pub fn new(kernels: &Kernels, order: JobOrder) -> Self {
        let order = if matches!(kernels.for_jobs, ForJobs::Lists) { order } else { order.emptied() };
        Self { order, prices: PriceSearch::default(), best_ordered: None }
    }
}

impl<'a> Kernels<'a> {
    pub fn new(shop: &'a Shop, lanes: Option<&'a Lanes>, tables: Option<&'a Tables>, vectors: bool) -> Self {
        let has_stages = shop.fits(stages::SUPPORTED);
        let queues = tables.map(|tables| Queues::new(shop, tables, vectors));
        let for_jobs = tables
            .and_then(|tables| OneStage::new(shop, tables, vectors))
            .map(ForJobs::OneStage)
            .or_else(|| Permutations::new(shop, vectors).map(Box::new).map(ForJobs::Permutations))
            .or_else(|| lanes.map(ForJobs::Lanes))
            .or_else(|| queues.clone().map(ForJobs::Queues))
            .unwrap_or(if has_stages { ForJobs::Stages } else { ForJobs::Lists });
        let scalar = if has_stages { ForOperations::Stages } else { ForOperations::Lists };
        let for_operations = match &for_jobs {
            ForJobs::OneStage(_) => ForOperations::Needless,
            ForJobs::Permutations(permutations) if permutations.reach_every_schedule() => ForOperations::Needless,
            _ if let Some(paths) = tables.and_then(|tables| CriticalPaths::new(shop, tables)) => {
                ForOperations::Paths(paths)
            }
            ForJobs::Lanes(_) => scalar,
            _ => queues.map_or(scalar, ForOperations::Queues),
        };
        Self { shop, for_jobs, for_operations }
    }

    pub fn first_round(&self) -> u64 {
        let is_quick = matches!(self.for_jobs, ForJobs::OneStage(_) | ForJobs::Permutations(_) | ForJobs::Lanes(_));
        let a_job = if is_quick { FIRST_QUICK_CANDIDATES } else { FIRST_CANDIDATES };
        (a_job * self.shop.jobs.len() as u64).clamp(SHORTEST_FIRST_ROUND, LONGEST_FIRST_ROUND)
    }

    pub fn longest_round(&self) -> u64 {
        let difficulty = if let ForJobs::OneStage(stage) = &self.for_jobs { stage.difficulty() } else { 1.0 };
        let size = self.shop.ops.len() as f64;
        ((LONGEST_ROUND_SHARE * difficulty * size.powi(4)) as u64).max(LEAST_LONGEST_ROUND)
    }

    pub fn anneal(&self, round: Round, memory: &mut Memory, random: &mut Random, runner: &mut Runner) {
        let order_lag = phases::order_lag(memory.best_ordered, memory.prices.best().map(Schedule::value));
        let phases = phases::of_round(self.shop, &self.for_jobs, &self.for_operations, order_lag);
        let [for_prices, for_jobs, for_operations] = round.budget.split(phases);
        if !for_prices.is_empty() {
            memory.prices.run(self.shop, for_prices, random, runner);
        }
        let ordered = self.anneal_jobs(Round { budget: for_jobs, ..round }, &mut memory.order, random, runner);
        let simulated = memory.prices.best();
        memory.best_ordered = ordered.iter().map(Schedule::value).chain(memory.best_ordered).min();
        if !runner.halted() && !for_operations.is_empty() {
            let fresh = ordered.iter().chain(simulated).min_by_key(|schedule| schedule.score);
            self.anneal_operations(
                Round { budget: for_operations, ..round },
                fresh.unwrap_or(runner.start()),
                random,
                runner,
            );
        }
    }

    fn anneal_jobs(
        &self,
        round: Round,
        order: &mut JobOrder,
        random: &mut Random,
        runner: &mut Runner,
    ) -> Option<Schedule> {
        let Round { budget, turn } = round;
        match &self.for_jobs {
            ForJobs::OneStage(stage) => stage.anneal(budget, random, runner),
            ForJobs::Permutations(permutations) => permutations.anneal(budget, random, runner),
            ForJobs::Lanes(lanes) => lanes.anneal(budget, turn, random, runner),
            ForJobs::Queues(queues) => queues.anneal_jobs(budget, random, runner),
            ForJobs::Stages => stages::anneal_jobs(self.shop, budget, random, runner),
            ForJobs::Lists => lists::anneal_jobs(self.shop, order, budget, random, runner),
        }
    }

    /// From the `fresh` schedule of the phases before, or at every other turn from the best one.
    fn anneal_operations(&self, round: Round, fresh: &Schedule, random: &mut Random, runner: &mut Runner) {
        let shop = self.shop;
        let budget = round.budget;
        let goes_on_from_best = round.turn % 2 == 1 && runner.start().score < fresh.score;
        let start = if goes_on_from_best { runner.start() } else { fresh };
        match &self.for_operations {
            ForOperations::Needless => (),
            ForOperations::Paths(paths) => paths.anneal(start, budget, random, runner),
            ForOperations::Queues(queues) => queues.anneal_operations(start, budget, random, runner),
            ForOperations::Stages => stages::anneal_operations(shop, fresh, budget, random, runner),
            ForOperations::Lists => {
                if !lists::anneal_operations(shop, start, budget, random, runner) && goes_on_from_best {
                    lists::anneal_operations(shop, fresh, budget, random, runner);
                }
            }
        }
    }
}
