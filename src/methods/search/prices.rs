//! The weights by which a simulation picks its next operation, and a search for the best ones.
//!
//! A job's work and the machine time that it wastes count by the price of their stage, so that a bottleneck can have
//! other ways than the rest (Morton and Pentico's bottleneck dynamics, 1993).

use super::budget::Budget;
use super::policy::Policy;
use super::race::Runner;
use super::simulate::simulate;
use crate::random::Random;
use crate::shop::Ticks;
use crate::{Schedule, Shop};
use std::ops::Range;

/// A simulation counts as so many candidates for each job that competes for a pick.
const CANDIDATES_A_RIVAL: u64 = 5;
/// The prices that a search begins with: about where it ends on generated plants.
const SLACK: f64 = 0.2;
const WORK_DONE: f64 = 0.15;
const WASTE: f64 = 0.7;
const CHANGEOVER: f64 = 4.5;
const WAITING: f64 = 2.5;
const TIME_OFF: f64 = 2.5;
/// A trial changes up to so many prices, each by such a factor.
const MOST_CHANGES: usize = 3;
const FACTORS: Range<f64> = 0.35..2.8;
/// Choices that the first ranking of the jobs may weigh.
const RANKING_EFFORT: usize = 2_000_000;

#[derive(Clone, Copy)]
enum Price {
    Width,
    Slack,
    AllWaste,
    WorkDone,
    Changeover,
    Waiting,
    TimeOff,
    WasteAtStage,
    WorkAtStage,
}

const PRICE_SHARES: [(Price, u32); 9] = [
    (Price::Width, 1),
    (Price::Slack, 1),
    (Price::AllWaste, 1),
    (Price::WorkDone, 1),
    (Price::Changeover, 1),
    (Price::Waiting, 1),
    (Price::TimeOff, 1),
    (Price::WasteAtStage, 2),
    (Price::WorkAtStage, 2),
];

#[derive(Clone)]
pub(super) struct Prices {
    pub policy: Policy,
    /// By stage: of work there, and of time wasted there.
    pub work: Vec<f64>,
    pub waste: Vec<f64>,
    /// Of the work that a job has behind it, against that ahead.
    pub work_done: f64,
    /// Of a changeover, of waiting for a busy machine and for one that is off, against time lost on a slow machine.
    pub changeover: f64,
    pub waiting: f64,
    pub time_off: f64,
}

/// One thread's best prices from round to round, with their schedule.
#[derive(Clone, Default)]
pub(super) struct PriceSearch {
    best: Option<(Prices, Schedule)>,
}

impl Prices {
    pub fn usual(shop: &Shop) -> Self {
        let stages = shop.stages.len();
        let mut policy = Policy::usual(shop);
        policy.slack_weight = SLACK;
        Self {
            policy,
            work: vec![1.0; stages],
            // The policy weighs the waste of a whole job, so one stage's stands for every stage's.
            waste: vec![WASTE * stages as f64; stages],
            work_done: WORK_DONE,
            changeover: CHANGEOVER,
            waiting: WAITING,
            time_off: TIME_OFF,
        }
    }

    fn varied(&self, shop: &Shop, random: &mut Random) -> Self {
        let mut varied = self.clone();
        for _ in 0..=random.below(MOST_CHANGES) {
            let factor = random.spread(FACTORS);
            let stage = random.below(shop.stages.len());
            match random.by_share(&PRICE_SHARES) {
                Price::Width => varied.policy = varied.policy.with_width(shop, factor),
                Price::Slack => varied.policy.slack_weight *= factor,
                Price::AllWaste => varied.waste.iter_mut().for_each(|waste| *waste *= factor),
                Price::WorkDone => varied.work_done *= factor,
                Price::Changeover => varied.changeover *= factor,
                Price::Waiting => varied.waiting *= factor,
                Price::TimeOff => varied.time_off *= factor,
                Price::WasteAtStage => varied.waste[stage] *= factor,
                Price::WorkAtStage => varied.work[stage] *= factor,
            }
        }
        varied
    }
}

impl PriceSearch {
    pub fn best(&self) -> Option<&Schedule> {
        self.best.as_ref().map(|(_, schedule)| schedule)
    }

    /// Varies the best prices at random, and keeps what gives a better schedule. Jobs compete for a pick in the order
    /// in which they end in the best one.
    pub fn run(&mut self, shop: &Shop, budget: Budget, random: &mut Random, runner: &mut Runner) {
        let mut countdown = budget.begin();
        while !countdown.is_over() {
            let prices =
                self.best.as_ref().map_or_else(|| Prices::usual(shop), |(prices, _)| prices.varied(shop, random));
            let effort = CANDIDATES_A_RIVAL * prices.policy.width.min(shop.jobs.len()) as u64;
            if !runner.proceed(effort) {
                return;
            }
            let ends = &self.best().unwrap_or(runner.start()).job_ends;
            let mut pressing = shop.precedence_order.clone();
            pressing.sort_by_key(|&job| ends[job]);
            if self.best.is_none() {
                rank_on_one_machine(shop, &mut pressing, prices.policy, runner.start().score.makespan);
            }
            let Some(schedule) = simulate(shop, &pressing, &prices, runner.watch()) else { return };
            if self.best().is_none_or(|best| schedule.score < best.score) {
                runner.offer(&schedule);
                self.best = Some((prices, schedule));
            }
            countdown.count(effort);
        }
    }
}

/// Orders `jobs` as `policy` would on one machine that does all work by `makespan`. A pick in a simulation weighs only
/// a few jobs, so it takes many simulations to bring one forward from far behind.
fn rank_on_one_machine(shop: &Shop, jobs: &mut [usize], policy: Policy, makespan: Ticks) {
    let work = |job: &crate::Job| shop.ops[job.ops.clone()].iter().map(|op| op.time).sum();
    let works: Vec<Ticks> = shop.jobs.iter().map(work).collect();
    let pace = makespan as f64 / works.iter().map(|&work| work as f64).sum::<f64>();
    let width = (RANKING_EFFORT / jobs.len()).max(1);
    let mut now = 0;
    for place in 0..jobs.len() {
        let cost = |job: usize| {
            let early = (shop.jobs[job].ready - now).max(0);
            let end = now + early + works[job];
            policy.cost(shop, job, end - now, end, works[job] as f64, early as f64 / pace)
        };
        let rivals = jobs[place..].iter().take(width).map(|&job| cost(job)).enumerate();
        let Some((chosen, _)) = rivals.min_by(|(_, cost), (_, other)| cost.total_cmp(other)) else { return };
        jobs[place..=place + chosen].rotate_right(1);
        now += (works[jobs[place]] as f64 * pace) as Ticks;
    }
}
