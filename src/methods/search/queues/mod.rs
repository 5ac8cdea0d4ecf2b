//! The vector kernel for shops in which the machines' queues fix all times: searches over orders of whole jobs, and
//! over the place and the machine of every operation. It times a batch of different candidates at once.

mod breaks;
mod jobs;
mod operations;
#[cfg(test)]
mod tests;
mod totals;

use super::annealing::Acceptance;
use super::budget::Budget;
use super::cost::Cost;
use super::lane_cost::LaneCost;
use super::metropolis::Metropolis;
use super::race::Runner;
use super::tables::Tables;
use super::{batches, draw};
use crate::random::Random;
use crate::vectors::{self, vectorized};
use crate::{Schedule, Shop, schedule};
use fearless_simd::{Level, Simd};
use jobs::Columns;
use std::sync::Arc;

/// The makespan is flat under most moves of single operations, so a walk for it drifts off unless it stays cold.
const MAKESPAN_ACCEPTANCE: Acceptance = Acceptance { first: 0.03, last: 0.002 };
const ACCEPTANCE: Acceptance = Acceptance { first: 0.1, last: 0.002 };
/// A cooling is thorough with so many candidates an operation.
const THOROUGH_CANDIDATES: f64 = 300.0;

#[derive(Clone)]
pub(super) struct Queues<'a> {
    shop: &'a Shop,
    tables: &'a Tables,
    columns: Arc<Columns>,
    level: Level,
}

impl<'a> Queues<'a> {
    pub fn new(shop: &'a Shop, tables: &'a Tables, vectors: bool) -> Self {
        Self { shop, tables, columns: Arc::new(Columns::new(shop, tables)), level: vectors::level(vectors) }
    }

    /// Searches on from the order of the jobs in the runner's start. Returns the best schedule, or `None` where that
    /// order is too long for the tables.
    pub fn anneal_jobs(&self, budget: Budget, random: &mut Random, runner: &mut Runner) -> Option<Schedule> {
        let cost = self.cost(runner);
        let schedule = vectorized!(self.level, simd => jobs::search(simd, self, &cost, budget, random, runner))?;
        runner.offer(&schedule);
        Some(schedule)
    }

    /// One cooling from `start`, unless that is too long for the tables.
    pub fn anneal_operations(&self, start: &Schedule, budget: Budget, random: &mut Random, runner: &mut Runner) {
        let queues = vectorized!(self.level, simd => self.cool_operations(simd, start, budget, random, runner));
        if let Some(schedule) = queues.and_then(|queues| Schedule::from_queues(self.shop, &queues)) {
            runner.offer(&schedule);
        }
    }

    fn cost(&self, runner: &Runner) -> LaneCost {
        LaneCost::new(self.shop, &Cost::new(self.shop, runner.only_ties_left()), self.tables.grid)
    }

    #[inline(always)]
    fn cool_operations<S: Simd>(
        &self,
        simd: S,
        start: &Schedule,
        budget: Budget,
        random: &mut Random,
        runner: &mut Runner,
    ) -> Option<schedule::Queues> {
        let shop = self.shop;
        let cost = self.cost(runner);
        let thoroughness = budget.thoroughness(THOROUGH_CANDIDATES * shop.ops.len() as f64);
        let acceptance = if shop.objective.is_makespan() { MAKESPAN_ACCEPTANCE } else { ACCEPTANCE };
        let metropolis = Metropolis::new(acceptance.times(thoroughness), budget, cost.scale, random);
        let mut walk = operations::Walk::new(simd, (shop, self.tables), start, cost, draw::machine_choice(random))?;
        let best = batches::anneal(simd, &mut walk, metropolis, random, runner);
        Some(walk.queues(&best))
    }
}
