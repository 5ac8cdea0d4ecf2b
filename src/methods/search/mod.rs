//! The anytime search: rounds of simulated annealing that grow longer, each from the best schedule so far.
//!
//! Nothing here depends on the clock but the moment of stopping, so a longer run retraces a shorter one.

mod annealing;
mod cost;
mod dispatch;
mod draw;
mod kernel;
mod lanes;
mod lists;
mod policy;
mod race;
#[cfg(test)]
mod samples;
mod simulate;
mod stages;
mod start;
mod urgent;

use crate::random::Random;
use crate::run::{Found, Watch};
use crate::shop::{Feature, Features, Score};
use crate::{Options, Progress, Result, Schedule, Shop};
use kernel::{Kernel, Round};
use race::Race;
use start::Start;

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

/// Each round is this much longer than the one before.
const GROWTH: f64 = 1.5;
/// A small shop gains more from another cooling than from a slower one. So rounds stop growing at the fourth power
/// of the number of operations divided by this, or else at the least length.
const ROUND_DIVISOR: u64 = 10;
const LEAST_LONGEST_ROUND: u64 = 10_000;
/// A thread holds a few copies of the schedule; together they hold at most about so many operations.
const OPERATIONS_IN_MEMORY: usize = 16_000_000;
/// With the objective at its bound, the search for a shorter makespan ends after so many rounds without one.
const TIE_BREAK_PATIENCE: u32 = 8;
/// Each thread of each round has a random stream of its own, numbered round by round.
const STREAMS_A_ROUND: u64 = 1 << 16;

/// Improves `from`, or else the best quick start, until it meets `bounds` or must stop.
/// Under deadlines and pins the result may be only an attempt, with an overrun.
pub(crate) fn run(
    shop: &Shop,
    options: &Options,
    from: Option<Schedule>,
    bounds: Score,
    watch: Watch,
) -> Result<Found> {
    let kernel = Kernel::for_shop(shop, options.vectors);
    let Start { schedule: mut best, order, .. } = Start::best(shop, kernel.lanes(), from, bounds, watch)?;
    let threads = options.thread_count().min(OPERATIONS_IN_MEMORY / shop.ops.len().max(1)).max(1);
    let mut orders = vec![if matches!(kernel, Kernel::Lists) { order } else { order.emptied() }; threads];
    let longest_round = ((shop.ops.len() as u64).saturating_pow(4) / ROUND_DIVISOR).max(LEAST_LONGEST_ROUND);
    let mut length = kernel.first_round(shop);
    let mut left = options.iterations.unwrap_or(u64::MAX);
    let mut iterations = 0;
    let mut fruitless_rounds = 0;
    let mut cut_short = None;
    for round in 0.. {
        if best.score.overrun == 0 {
            watch.observer.progress(Progress::Best { value: best.value(), bound: bounds.value });
        }
        if best.score <= bounds || left == 0 || fruitless_rounds >= TIE_BREAK_PATIENCE || shop.ops.is_empty() {
            break;
        }
        cut_short = watch.stop();
        if cut_short.is_some() {
            break;
        }
        // The last round takes all that is left, so that it too cools to its end.
        let candidates = if left / 2 < length { left } else { length };
        let race = Race::new(shop, &best, bounds, watch);
        let (found, tried) = race.run(&mut orders, |thread, order, runner| {
            let mut random = Random::new(options.seed, round * STREAMS_A_ROUND + thread as u64);
            kernel.anneal(shop, Round { candidates, turn: round as usize + thread }, order, &mut random, runner);
        });
        let improved = found.is_some_and(|found| best.keep_better(found));
        let only_ties_left = best.score.overrun == 0 && best.value() <= bounds.value;
        fruitless_rounds = if only_ties_left && !improved { fruitless_rounds + 1 } else { 0 };
        left -= candidates;
        iterations += tried;
        length = ((length as f64 * GROWTH) as u64).min(longest_round);
        cut_short = watch.stop().filter(|_| best.score > bounds && tried < candidates.saturating_mul(threads as u64));
    }
    let mut found = Found { cut_short, ..best.into() };
    found.stats.iterations = iterations;
    Ok(found)
}
