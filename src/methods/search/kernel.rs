//! Which kernel serves a shop, and what one thread does with it in a round.

use super::lanes::Lanes;
use super::lists::{self, JobOrder};
use super::race::Runner;
use super::{simulate, stages};
use crate::Shop;
use crate::random::Random;

/// What a round spends on dispatching policies: a dozen or two, which is all the variety that they have.
const POLICY_CANDIDATES: u64 = 1500;
/// The first round has so many candidates a job, in lanes and otherwise, within the two limits.
const FIRST_CANDIDATES_IN_LANES: u64 = 200;
const FIRST_CANDIDATES: u64 = 40;
const SHORTEST_FIRST_ROUND: u64 = 1000;
const LONGEST_FIRST_ROUND: u64 = 100_000;
/// In a plain shop of up to about so many operations, moving single ones pays. Its share of the time falls with the
/// cube of the size from there, within the two limits.
const OPERATIONS_WORTH_MOVING: f64 = 80.0;
const LEAST_TIME_FOR_OPERATIONS: f64 = 0.03;
const MOST_TIME_FOR_OPERATIONS: f64 = 0.8;
const LANE_CANDIDATES_IN_THE_TIME_OF_ONE: f64 = 30.0;

/// The fastest kernel that is right for the shop's features.
pub(super) enum Kernel<'a> {
    Lanes(Box<Lanes<'a>>),
    Stages,
    Lists,
}

/// One thread's share of a round.
#[derive(Clone, Copy)]
pub(super) struct Round {
    pub candidates: u64,
    /// Differs between neighbouring threads and rounds, so that they vary their approach.
    pub turn: usize,
}

impl<'a> Kernel<'a> {
    pub fn for_shop(shop: &'a Shop, vectors: bool) -> Self {
        match Lanes::new(shop, vectors) {
            Some(lanes) => Self::Lanes(Box::new(lanes)),
            None if shop.fits(stages::SUPPORTED) => Self::Stages,
            None => Self::Lists,
        }
    }

    pub fn lanes(&self) -> Option<&Lanes<'a>> {
        match self {
            Self::Lanes(lanes) => Some(lanes),
            _ => None,
        }
    }

    pub fn first_round(&self, shop: &Shop) -> u64 {
        let a_job = if self.lanes().is_some() { FIRST_CANDIDATES_IN_LANES } else { FIRST_CANDIDATES };
        (a_job * shop.jobs.len() as u64).clamp(SHORTEST_FIRST_ROUND, LONGEST_FIRST_ROUND)
    }

    /// First the order of the jobs, which settles most; then single operations, which reach every schedule.
    /// `order` is the thread's own from round to round.
    pub fn anneal(&self, shop: &Shop, round: Round, order: &mut JobOrder, random: &mut Random, runner: &mut Runner) {
        let Round { candidates, turn } = round;
        let for_jobs = match self {
            Self::Lanes(_) => candidates - operations_share(shop, candidates),
            Self::Stages if turn % 2 == 1 => (candidates / 4).min(POLICY_CANDIDATES),
            Self::Stages | Self::Lists => candidates / 2,
        };
        let ordered = match self {
            Self::Lanes(lanes) => lanes.anneal(for_jobs, turn, random, runner),
            Self::Stages if turn % 2 == 1 => simulate::vary_policy(shop, for_jobs, random, runner),
            Self::Stages => stages::anneal_jobs(shop, for_jobs, random, runner)
                .or_else(|| simulate::vary_policy(shop, for_jobs, random, runner)),
            Self::Lists => lists::anneal_jobs(shop, order, for_jobs, random, runner),
        };
        let left = candidates - for_jobs;
        let best = runner.start();
        let ordered = ordered.as_ref().unwrap_or(best);
        if let Self::Lists = self {
            let goes_on_from_best = turn % 2 == 1 && best.score < ordered.score;
            if !(goes_on_from_best && lists::anneal_operations(shop, best, left, random, runner)) {
                lists::anneal_operations(shop, ordered, left, random, runner);
            }
        } else {
            stages::anneal_operations(shop, ordered, left, random, runner);
        }
    }
}

/// How many of a round's `candidates` in a plain shop move single operations.
fn operations_share(shop: &Shop, candidates: u64) -> u64 {
    let of_time = (OPERATIONS_WORTH_MOVING / shop.ops.len() as f64).powi(3);
    let of_time = of_time.clamp(LEAST_TIME_FOR_OPERATIONS, MOST_TIME_FOR_OPERATIONS);
    (candidates as f64 * of_time / (of_time + LANE_CANDIDATES_IN_THE_TIME_OF_ONE * (1.0 - of_time))) as u64
}
