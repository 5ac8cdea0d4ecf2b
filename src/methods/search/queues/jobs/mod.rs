//! Searches for one order of whole jobs, in which each operation takes the best machine when its turn comes.
//!
//! A move near the front of such an order upsets all the choices of machines behind it, so its true cost says little of
//! where a job belongs. A smooth forecast settles that, and beam searches then fit the jobs together from the front to
//! the back. A cooling by the true cost comes first in a small shop, and for terms that are no sum over the jobs.

mod beam;
mod clock;
mod columns;
mod curve;
mod draft;
mod forecast;
mod level;
mod loads;
mod outlook;
mod passes;
mod pauses;
mod sketch;
#[cfg(test)]
mod tests;
mod timing;
mod walk;

pub(super) use columns::Columns;

use super::Queues;
use crate::methods::search::annealing::Acceptance;
use crate::methods::search::batches;
use crate::methods::search::budget::{Budget, Phase};
use crate::methods::search::lane_cost::LaneCost;
use crate::methods::search::metropolis::Metropolis;
use crate::methods::search::race::Runner;
use crate::random::Random;
use crate::timing::MachineChoice;
use crate::{Schedule, Shop};
use fearless_simd::Simd;
use timing::Timing;
use walk::Walk;

/// The cooling's share of the time, where it pays.
const FOR_COOLING: f64 = 0.4;
/// With any objective it pays in full from so many candidates for each pair of jobs.
const AMPLE_CANDIDATES: f64 = 300.0;
/// How long a candidate of a beam takes, against one of the cooling.
const SLOWNESS_OF_PASSES: f64 = 1.5;
const ACCEPTANCE: Acceptance = Acceptance { first: 0.2, last: 0.02 };
/// A cooling is thorough with so many candidates a job.
const THOROUGH_CANDIDATES: f64 = 1000.0;
/// A machine's time counts as much as the job's own delay, and a changeover half as much again.
const MACHINE_CHOICE: MachineChoice = MachineChoice { work_weight: 4, changeover_weight: 2 };

/// An order with its schedule.
struct Ordered {
    order: Vec<u32>,
    schedule: Schedule,
}

impl Ordered {
    /// `None` where `order` is too long for the tables.
    #[inline(always)]
    fn new<S: Simd>(simd: S, timing: &mut Timing, order: Vec<u32>) -> Option<Self> {
        let schedule = Schedule::from_queues(timing.shop, &timing.queues(simd, &order)?)?;
        Some(Self { order, schedule })
    }
}

/// The best schedule found from the runner's start. `None` where its order is too long for the tables.
#[inline(always)]
pub(super) fn search<S: Simd>(
    simd: S,
    kernel: &Queues,
    cost: &LaneCost,
    budget: Budget,
    random: &mut Random,
    runner: &mut Runner,
) -> Option<Schedule> {
    let shop = kernel.shop;
    let mut timing = Timing::new(shop, kernel.tables, &kernel.columns, MACHINE_CHOICE);
    let cooling = cooling_share(shop, budget);
    let passes = Phase { share: 1.0 - cooling, slowness: SLOWNESS_OF_PASSES };
    let [for_cooling, for_passes] = budget.split([Phase::of(cooling), passes]);
    let mut order = runner.start().jobs_by_midpoint(shop).into_iter().map(|job| job as u32).collect();
    if !for_cooling.is_empty() {
        let mut walk = Walk::new(simd, &mut timing, cost.clone(), order)?;
        let acceptance = ACCEPTANCE.times(for_cooling.thoroughness(THOROUGH_CANDIDATES * shop.jobs.len() as f64));
        let metropolis = Metropolis::new(acceptance, for_cooling, cost.scale, random);
        order = batches::anneal(simd, &mut walk, metropolis, random, runner);
    }
    let mut best = Ordered::new(simd, &mut timing, order)?;
    if !for_passes.is_empty() {
        passes::improve(simd, &mut timing, cost, &mut best, for_passes, random, runner);
    }
    Some(best.schedule)
}

fn cooling_share(shop: &Shop, budget: Budget) -> f64 {
    let is_foreseen = shop.objective.list().iter().all(|term| term.objective.is_sum_of_jobs());
    let pairs = (shop.jobs.len() as f64).powi(2);
    FOR_COOLING * if is_foreseen { budget.thoroughness(AMPLE_CANDIDATES * pairs) } else { 1.0 }
}
