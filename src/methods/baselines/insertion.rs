//! Heuristics that put one job where it does least harm: NEH, and the moves of TS-CJ.

use super::{dispatch, orders};
use crate::run::Watch;
use crate::schedule::append_job;
use crate::shop::{Previous, Score, Ticks};
use crate::{Schedule, Shop};
use std::cmp::Reverse;

/// How often NEH may try an operation on a machine: some seconds of work.
const TRIALS: usize = 2_000_000_000;
const MOST_MOVES: usize = 100;

/// The order of Nawaz, Enscore and Ham. Jobs that a stopped run has not reached go last.
pub(crate) fn neh_order(shop: &Shop, watch: Watch) -> Vec<usize> {
    let mut sequence = Sequence::new(shop, Vec::new());
    let mut longest_first = shop.respecting_precedence(&orders::by_total_time(shop, Reverse)).into_iter();
    while !watch.stopped()
        && let Some(job) = longest_first.next()
    {
        sequence.insert(job, watch);
    }
    sequence.order.extend(longest_first);
    sequence.order
}

/// Moves the job that weighs most in the objective to its best place, for as long as that helps.
pub(super) fn move_critical_jobs(shop: &Shop, mut order: Vec<usize>, watch: Watch) -> Schedule {
    let mut best = dispatch::follow(shop, &order);
    for _ in (0..MOST_MOVES).take_while(|_| !watch.stopped()) {
        let weight = |job: usize| (shop.objective.term(&shop.jobs[job], best.job_ends[job]), best.job_ends[job]);
        let Some(position) = (0..order.len()).max_by_key(|&position| weight(order[position])) else { break };
        let critical = order.remove(position);
        let mut sequence = Sequence::new(shop, order);
        sequence.insert(critical, watch);
        order = sequence.order;
        if !best.keep_better(dispatch::follow(shop, &order)) {
            break;
        }
    }
    best
}

/// The shop after some jobs.
#[derive(Clone)]
struct State {
    machines: Vec<Previous>,
    score: Score,
}

impl State {
    fn append(&mut self, shop: &Shop, job: usize, ends: &mut [Ticks]) {
        ends[job] = append_job(shop, job, shop.job_ready(job, ends), &mut self.machines, |_, _| {});
        self.score = self.score.with(shop, job, ends[job]);
    }

    fn copy_from(&mut self, other: &Self) {
        self.machines.copy_from_slice(&other.machines);
        self.score = other.score;
    }
}

/// An order that respects `after`, and grows by insertion.
struct Sequence<'a> {
    shop: &'a Shop,
    order: Vec<usize>,
    /// Only so many places from the end are tried, or the cubic time of a large shop would have no end.
    reach: usize,
    /// How many jobs are out of reach, and the state that they leave.
    settled: (usize, State),
    ends: Vec<Ticks>,
}

impl<'a> Sequence<'a> {
    fn new(shop: &'a Shop, order: Vec<usize>) -> Self {
        let trials_a_pass: usize = shop.ops.iter().map(|op| shop.stages[op.stage].machines.len()).sum();
        let reach = (TRIALS / (trials_a_pass + shop.jobs.len()).max(1) * 2).isqrt();
        let settled = (0, State { machines: shop.initial_states(), score: Score::default() });
        Self { shop, order, reach, settled, ends: vec![0; shop.jobs.len()] }
    }

    /// Puts `job` at the first of its best places.
    fn insert(&mut self, job: usize, watch: Watch) {
        let Self { shop, order, reach, settled: (settled, settled_state), ends } = self;
        let (after, successors) = (&shop.jobs[job].after, &shop.jobs[job].successors);
        let unsettled = || order.iter().enumerate().skip(*settled);
        let last = unsettled().find(|(_, other)| successors.contains(other)).map_or(order.len(), |(place, _)| place);
        let first = unsettled().rfind(|(_, other)| after.contains(other)).map_or(0, |(place, _)| place + 1);
        while *settled + *reach < last {
            settled_state.append(shop, order[*settled], ends);
            *settled += 1;
        }
        let (mut before, mut trial) = (settled_state.clone(), settled_state.clone());
        let mut best: Option<(Score, usize)> = None;
        for place in (*settled..=last).take_while(|_| !watch.stopped()) {
            if place >= first {
                trial.copy_from(&before);
                // A score only grows as jobs are added, so a trial can end as soon as it is no better.
                let better = [job].iter().chain(&order[place..]).all(|&next| {
                    trial.append(shop, next, ends);
                    best.is_none_or(|(score, _)| trial.score < score)
                });
                if better {
                    best = Some((trial.score, place));
                }
            }
            if let Some(&passed) = order.get(place) {
                before.append(shop, passed, ends);
            }
        }
        order.insert(best.map_or(last, |(_, place)| place), job);
    }
}
