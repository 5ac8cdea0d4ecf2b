//! The anytime search: rounds of annealing that grow longer, each from the best schedule so far.
//!
//! Nothing here depends on the clock but the moment of stopping, so a longer run retraces a shorter one.

mod general;
mod lanes;
mod policy;
mod race;
mod simulate;
mod start;

use crate::random::Random;
use crate::run::Found;
use crate::run::Watch;
use crate::shop::{Feature, Features, Score};
use crate::{Options, Progress, Result, Schedule, Shop};
use race::{Race, Runner};

/// The features that the search honours.
pub(crate) const SUPPORTED: Features = Features::PLAIN.and(&[
    Feature::OtherObjective,
    Feature::Changeovers,
    Feature::UnequalMachines,
    Feature::Transport,
    Feature::Releases,
    Feature::TimeOff,
    Feature::StartedWork,
    Feature::PinnedMachines,
]);

/// Each round is this much longer than the one before.
const GROWTH: f64 = 1.5;
/// A thread holds a few copies of the schedule; together they hold at most about so many operations.
const OPERATIONS_IN_MEMORY: usize = 16_000_000;
/// With the objective at its bound, the search for a shorter makespan ends after so many rounds without one.
const TIE_BREAK_PATIENCE: u32 = 8;
/// What a round spends on dispatching policies: a dozen or two, which is all the variety that they have.
const POLICY_CANDIDATES: u64 = 1500;

/// Improves `from`, or else the best quick start, until it meets `bounds` or must stop.
pub(crate) fn run(
    shop: &Shop,
    options: &Options,
    from: Option<Schedule>,
    bounds: Score,
    watch: Watch,
) -> Result<Found> {
    let lanes = lanes::Lanes::new(shop, options.vectors);
    let mut best = start::best_start(shop, lanes.as_ref(), from, bounds, watch)?;
    let threads = options.thread_count().min(OPERATIONS_IN_MEMORY / shop.ops.len().max(1)).max(1);
    let mut left = options.iterations.unwrap_or(u64::MAX);
    let (mut length, mut iterations, mut fruitless) = (first_length(shop, lanes.is_some()), 0, 0);
    let mut cut_short = None;
    for round in 0.. {
        watch.observer.progress(Progress::Best { value: best.value(), bound: bounds.value });
        if best.score <= bounds || left == 0 || fruitless >= TIE_BREAK_PATIENCE || shop.ops.is_empty() {
            break;
        }
        cut_short = watch.stop();
        if cut_short.is_some() {
            break;
        }
        // The last round takes all that is left, so that it too cools to its end.
        let candidates = if left / 2 < length { left } else { length };
        let race = Race::new(&best, bounds, watch);
        let (found, tried) = race.run(threads, |thread, runner| {
            let mut random = Random::new(options.seed, (round << 16) + thread as u64);
            let turn = round as usize + thread;
            anneal(shop, lanes.as_ref(), Round { candidates, turn }, &mut random, runner);
        });
        let improved = found.is_some_and(|found| best.keep_better(found));
        fruitless = if improved || best.value() > bounds.value { 0 } else { fruitless + 1 };
        (left, iterations) = (left - candidates, iterations + tried);
        length = ((length as f64 * GROWTH) as u64).min(longest_round(shop));
        cut_short = watch.stop().filter(|_| best.score > bounds && tried < candidates.saturating_mul(threads as u64));
    }
    let mut found = Found { cut_short, ..best.into() };
    found.stats.iterations = iterations;
    Ok(found)
}

/// One thread's share of a round.
#[derive(Clone, Copy)]
struct Round {
    candidates: u64,
    /// Differs between neighbouring threads and rounds, so that they vary their approach.
    turn: usize,
}

fn first_length(shop: &Shop, in_lanes: bool) -> u64 {
    let per_job = if in_lanes { 200 } else { 40 };
    (per_job * shop.jobs.len() as u64).clamp(1000, 100_000)
}

/// A small shop gains more from another cooling than from a slower one.
fn longest_round(shop: &Shop) -> u64 {
    ((shop.ops.len() as u64).saturating_pow(4) / 10).max(10_000)
}

/// First the order of the jobs, which settles most; then single operations, which reach every schedule.
fn anneal(shop: &Shop, lanes: Option<&lanes::Lanes>, round: Round, random: &mut Random, runner: &mut Runner) {
    let (ordered, used) = match lanes {
        Some(lanes) => {
            let used = round.candidates - operations_share(shop, round.candidates);
            (lanes.anneal(used, round.turn, random, runner), used)
        }
        None if round.turn.is_multiple_of(2) => {
            let used = round.candidates / 2;
            (
                general::anneal_jobs(shop, used, random, runner)
                    .or_else(|| simulate::vary_policy(shop, used, random, runner)),
                used,
            )
        }
        None => {
            let used = (round.candidates / 4).min(POLICY_CANDIDATES);
            (simulate::vary_policy(shop, used, random, runner), used)
        }
    };
    general::anneal_operations(
        shop,
        ordered.as_ref().unwrap_or(runner.start()),
        round.candidates - used,
        random,
        runner,
    );
}

/// In a plain shop, moving single operations pays only up to a hundred or two of them.
fn operations_share(shop: &Shop, candidates: u64) -> u64 {
    const LANE_CANDIDATES_IN_THE_TIME_OF_ONE: f64 = 30.0;
    let of_time = (80.0 / shop.ops.len() as f64).powi(3).clamp(0.03, 0.8);
    (candidates as f64 * of_time / (of_time + LANE_CANDIDATES_IN_THE_TIME_OF_ONE * (1.0 - of_time))) as u64
}
