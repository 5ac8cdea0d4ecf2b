//! Quick schedules for the search to start from.

use super::dispatch::Dispatcher;
use super::lanes::Lanes;
use super::lists::JobOrder;
use super::prices::Prices;
use super::simulate::{self, simulate};
use super::urgent::{self, Interleaving};
use crate::methods::{agents, baselines};
use crate::run::{Placement, Quiet, Watch, no_schedule};
use crate::shop::{Feature, Features, Score};
use crate::timing::Unfit;
use crate::{Method, Options, Result, Schedule, Shop};

/// The agents and NEH take about jobs x jobs x operations steps; beyond this, annealing uses the time better.
const CUBIC_EFFORT: usize = 1_000_000;
/// A step takes about so many times as long where machines have time off.
const SLOWNESS_WITH_TIME_OFF: usize = 10;

/// The best schedule so far, which may be only an attempt, and the best order of whole jobs.
pub(super) struct Start {
    pub schedule: Schedule,
    pub order: JobOrder,
    order_score: Option<Score>,
}

impl Start {
    pub fn best(shop: &Shop, lanes: Option<&Lanes>, from: Option<Schedule>, goal: Score, watch: Watch) -> Result<Self> {
        let pressing = by_urgency(shop);
        let mut start = Self::first(shop, &pressing, from, watch)?;
        let goes_on = |start: &Self| start.schedule.score > goal && !watch.stopped();
        if goes_on(&start) {
            if let Some(lanes) = lanes {
                start.schedule.keep_better(lanes.balanced_start(watch));
            } else if shop.fits(simulate::SUPPORTED) {
                start.offer_schedule(simulate(shop, &pressing, &Prices::usual(shop), watch));
            }
        }
        let is_small = is_small(shop);
        // Around time off the dispatcher is slow, and the simulation does better.
        let dispatches =
            lanes.is_none() && (is_small || !shop.has(Feature::TimeOff) || !shop.fits(simulate::SUPPORTED));
        for interleaving in [Interleaving::ByJob, Interleaving::ByOperation] {
            let is_needed = interleaving == Interleaving::ByJob || start.schedule.score.overrun > 0;
            if dispatches && is_needed && goes_on(&start) {
                let urgent = urgent::operations(shop, interleaving, watch);
                let dispatched = Dispatcher::new(shop, &pressing, urgent, start.order.machines.clone()).run(watch);
                match interleaving {
                    Interleaving::ByJob => start.offer_order(dispatched),
                    Interleaving::ByOperation => start.offer_schedule(dispatched.map(|(_, schedule)| schedule)),
                }
            }
        }
        if is_small && shop.fits(baselines::supported(Method::Neh)) && goes_on(&start) {
            start.offer_order(JobOrder::of(shop, &baselines::neh_order(shop, watch), watch).ok());
        }
        if is_small && shop.fits(Features::QUEUES) && shop.fits(agents::SUPPORTED) && goes_on(&start) {
            let quiet = Quiet(watch.observer);
            let options = Options::default().placement(Placement::ClosedForm).threads(1);
            start.schedule.keep_better(agents::run(shop, &options, Watch::new(&quiet, watch.remaining()))?.schedule);
        }
        Ok(start)
    }

    /// `from` with the order of its jobs, or else the jobs in the order `pressing`. This runs even with no time left.
    fn first(shop: &Shop, pressing: &[usize], from: Option<Schedule>, watch: Watch) -> Result<Self> {
        let Some(schedule) = from else {
            let (order, schedule) = JobOrder::of(shop, pressing, watch)
                .map_err(|Unfit(job)| no_schedule::not_found(shop, Method::Search, job.as_slice()))?;
            return Ok(Self { order_score: Some(schedule.score), schedule, order });
        };
        let mut start = Self { schedule, order: JobOrder::empty(shop), order_score: None };
        if !shop.fits(super::stages::SUPPORTED) && !watch.stopped() {
            start.offer_order(JobOrder::of(shop, &start.schedule.jobs_by_midpoint(shop), watch).ok());
        }
        Ok(start)
    }

    fn offer_schedule(&mut self, schedule: Option<Schedule>) {
        if let Some(schedule) = schedule {
            self.schedule.keep_better(schedule);
        }
    }

    fn offer_order(&mut self, ordered: Option<(JobOrder, Schedule)>) {
        let Some((order, schedule)) = ordered else { return };
        if self.order_score.is_none_or(|score| schedule.score < score) {
            self.order = order;
            self.order_score = Some(schedule.score);
        }
        self.schedule.keep_better(schedule);
    }
}

fn is_small(shop: &Shop) -> bool {
    let slowness = if shop.has(Feature::TimeOff) { SLOWNESS_WITH_TIME_OFF } else { 1 };
    shop.jobs.len().pow(2).saturating_mul(shop.ops.len()) <= CUBIC_EFFORT / slowness
}

/// Earliest deadline or due date first, where due dates count; then earliest ready.
fn by_urgency(shop: &Shop) -> Vec<usize> {
    let mut order: Vec<usize> = (0..shop.jobs.len()).collect();
    order.sort_by_key(|&job| shop.urgency_key(job));
    shop.respecting_precedence(&order)
}
