//! Quick schedules for the search to start from.

use super::lanes::Lanes;
use super::policy::Policy;
use super::simulate::simulate;
use crate::methods::agents;
use crate::methods::baselines::neh_order;
use crate::run::Placement;
use crate::run::{Quiet, Watch};
use crate::shop::Score;
use crate::timing::Decoder;
use crate::{Options, Result, Schedule, Shop};

/// The agents and NEH take about jobs x jobs x operations steps; beyond this, annealing uses the time better.
const CUBIC_EFFORT: usize = 1_000_000;

pub(super) fn best_start(
    shop: &Shop,
    lanes: Option<&Lanes>,
    from: Option<Schedule>,
    goal: Score,
    watch: Watch,
) -> Result<Schedule> {
    let pressing = by_urgency(shop);
    let in_order = |order: &[usize]| Schedule::from_job_order(shop, order).expect("no rule keeps a job out");
    let mut best = from.unwrap_or_else(|| in_order(&pressing));
    let go_on = |best: &Schedule| best.score > goal && !watch.stopped();
    let policy = Policy::usual(shop);
    if go_on(&best) {
        best.keep_better(lanes.map_or_else(|| simulate(shop, &pressing, policy), |lanes| lanes.balanced_start(watch)));
    }
    if go_on(&best) && lanes.is_none() {
        best.keep_better(in_order(&dispatch(shop, &pressing, policy)));
    }
    let is_small = shop.jobs.len().pow(2).saturating_mul(shop.ops.len()) <= CUBIC_EFFORT;
    if is_small && go_on(&best) {
        best.keep_better(in_order(&neh_order(shop, watch)));
    }
    if is_small && go_on(&best) {
        let quiet = Quiet(watch.observer);
        let options = Options::default().placement(Placement::ClosedForm).threads(1);
        best.keep_better(agents::run(shop, &options, Watch::new(&quiet, watch.remaining()))?.schedule);
    }
    Ok(best)
}

/// Earliest due date first, where due dates count; then earliest ready.
fn by_urgency(shop: &Shop) -> Vec<usize> {
    let mut order: Vec<usize> = (0..shop.jobs.len()).collect();
    order.sort_by_key(|&job| shop.urgency_key(job));
    shop.respecting_precedence(&order)
}

/// Again and again takes, of the next few jobs in `pressing`, the one that wastes least for its urgency.
fn dispatch(shop: &Shop, pressing: &[usize], policy: Policy) -> Vec<usize> {
    let mut decoder = Decoder::new(shop);
    let mut waiting = Vec::new();
    let mut rest = pressing.iter().copied();
    let mut order = Vec::with_capacity(pressing.len());
    let mut done = vec![false; shop.jobs.len()];
    while order.len() < pressing.len() {
        waiting.extend(rest.by_ref().take(policy.width - waiting.len()));
        let machines = decoder.timed().machines().to_vec();
        let now = machines[shop.stages[0].machines.clone()].iter().map(|state| state.end).min().unwrap_or(0);
        let mut cost = |job: usize| {
            let before = decoder.steps().len();
            assert!(decoder.append_job(job));
            let (end, slots) = (decoder.timed().job_ends()[job], decoder.timed().slots());
            let wasted = |op: usize| slots[op].end - machines[slots[op].machine].end - shop.ops[op].time;
            let wasted = shop.jobs[job].ops.clone().map(wasted).sum();
            decoder.truncate(before);
            policy.cost(shop, job, end - now, end, wasted)
        };
        // `pressing` respects precedence, so the first job that waits is always free.
        let free =
            waiting.iter().enumerate().filter(|&(_, &job)| shop.jobs[job].after.iter().all(|&before| done[before]));
        let chosen = free
            .map(|(index, &job)| (cost(job), index))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |(_, index)| index);
        let job = waiting.remove(chosen);
        assert!(decoder.append_job(job));
        done[job] = true;
        order.push(job);
    }
    order
}
