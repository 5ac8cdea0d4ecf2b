//! The anytime search: rounds of annealing and beam search on every thread, each from the best schedule so far.

mod allowances;
mod ancestry;
mod annealing;
mod batches;
mod budget;
mod cost;
mod dispatch;
mod draw;
mod exchange;
mod grid;
mod kernel;
mod lane_cost;
mod lanes;
mod lists;
mod metropolis;
mod one_stage;
mod pace;
mod paths;
mod permutation;
mod phases;
mod policy;
mod prices;
mod queues;
mod race;
#[cfg(test)]
pub(super) mod samples;
mod shortlist;
mod simulate;
mod stages;
mod start;
mod tables;
mod urgent;

use crate::bound::{Effort, Lagrangian, Relaxation};
use crate::random::Random;
use crate::run::{Found, Watch};
use crate::shop::{Feature, Features, Score};
use crate::{Options, Progress, Proof, Result, Schedule, Shop};
use kernel::{Kernels, Memory, Round};
use lanes::Lanes;
pub(crate) use lists::calm::run as calm;
use pace::Pace;
use race::Race;
use start::Start;
use tables::Tables;

/// The features that the search honours: all that the schedule builder does.
pub(crate) const SUPPORTED: Features = Features::QUEUES.and(&[
    Feature::SameOrder,
    Feature::Blocking,
    Feature::CountedBuffers,
    Feature::MaxWait,
    Feature::Pools,
    Feature::Batches,
    Feature::Deadlines,
    Feature::PinnedStarts,
    Feature::StartedUnderRules,
]);

/// A thread holds a few copies of the schedule; together they hold at most about so many operations.
const OPERATIONS_IN_MEMORY: usize = 16_000_000;
/// With the objective at its bound, the search for a shorter makespan ends after so many rounds without one.
const TIE_BREAK_PATIENCE: u32 = 8;
/// The share of the time that is left for the bound. Under a limit on candidates, it prices so many cells for each.
const BOUND_SHARE: f64 = 0.03;
const CELLS_A_CANDIDATE: u64 = 2;
/// Each thread of each round has a random stream of its own, numbered round by round.
const STREAMS_A_ROUND: u64 = 1 << 16;

/// The search as a method of its own, which leaves a small part of its time to the Lagrangian bound.
pub(crate) fn run_and_bound(
    shop: &Shop,
    options: &Options,
    from: Option<Schedule>,
    bounds: Score,
    watch: Watch,
) -> Result<Found> {
    if !Lagrangian::applies_to(shop) {
        return run(shop, options, from, bounds, watch);
    }
    let mut found = run(shop, options, from, bounds, watch.share(1.0 - BOUND_SHARE))?;
    let known = found.schedule.score;
    if known.overrun == 0 && known.value > bounds.value && !watch.stopped() {
        let relaxation = Relaxation::new(shop);
        let effort = match options.iterations {
            Some(candidates) => Effort::Cells(candidates.saturating_mul(CELLS_A_CANDIDATE)),
            None => Effort::Share(1.0),
        };
        let mut lagrangian = Lagrangian::new(shop, &relaxation, &found.schedule);
        let bound = options.thread_pool()?.install(|| lagrangian.raise(effort, watch));
        found.proven = Some((bound, Proof::Bound));
        found.cut_short = found.cut_short.filter(|_| bound < known.value);
    }
    Ok(found)
}

/// Improves `from`, or else the best quick start, until it meets `bounds` or must stop.
/// Under deadlines and pins the result may be only an attempt, with an overrun.
pub(crate) fn run(
    shop: &Shop,
    options: &Options,
    from: Option<Schedule>,
    bounds: Score,
    watch: Watch,
) -> Result<Found> {
    let lanes = Lanes::new(shop, options.vectors);
    let Start { schedule: mut best, order, .. } = Start::best(shop, lanes.as_ref(), from, bounds, watch)?;
    let will_search = best.score > bounds && !watch.stopped();
    let tables = will_search.then(|| Tables::new(shop, best.score.makespan)).flatten();
    let kernels = Kernels::new(shop, lanes.as_ref(), tables.as_ref(), options.vectors);
    let threads = options.thread_count().min(OPERATIONS_IN_MEMORY / shop.ops.len().max(1)).max(1);
    let mut memories = vec![Memory::new(&kernels, order); threads];
    let mut pace = Pace::new(kernels.first_round(), kernels.longest_round(), options.iterations);
    let mut iterations = 0;
    let mut fruitless_rounds = 0;
    let mut cut_short = None;
    let only_ties_left = |best: &Schedule| best.score.overrun == 0 && best.value() <= bounds.value;
    for round in 0.. {
        if best.score.overrun == 0 {
            watch.observer.progress(Progress::Best { value: best.value(), bound: bounds.value });
        }
        if best.score <= bounds || pace.is_spent() || fruitless_rounds >= TIE_BREAK_PATIENCE || shop.ops.is_empty() {
            break;
        }
        cut_short = watch.stop();
        if cut_short.is_some() {
            break;
        }
        let budget = pace.begin_round(watch.remaining(), only_ties_left(&best));
        let race = Race::new(shop, &best, bounds, watch);
        let (found, tried) = race.run(&mut memories, |thread, memory, runner| {
            let mut random = Random::new(options.seed, round * STREAMS_A_ROUND + thread as u64);
            kernels.anneal(Round { budget, turn: round as usize + thread }, memory, &mut random, runner);
        });
        pace.end_round(tried / threads as u64);
        let improved = found.is_some_and(|found| best.keep_better(found));
        fruitless_rounds = if only_ties_left(&best) && !improved { fruitless_rounds + 1 } else { 0 };
        iterations += tried;
        let is_unfinished = tried < budget.candidates.saturating_mul(threads as u64);
        cut_short = watch.stop().filter(|_| best.score > bounds && is_unfinished);
    }
    let mut found = Found { cut_short, ..best.into() };
    found.stats.iterations = iterations;
    Ok(found)
}
