//! Heuristics that put one job where it does least harm: NEH, and the moves of TS-CJ.

use super::{dispatch, orders};
use crate::run::Watch;
use crate::shop::Score;
use crate::timing::{Decoder, Unfit};
use crate::{Job, Schedule, Shop};
use std::cmp::Reverse;

/// How often NEH may try an operation on a machine: some seconds of work.
const TRIALS: usize = 1_000_000_000;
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
pub(super) fn move_critical_jobs(shop: &Shop, mut order: Vec<usize>, watch: Watch) -> Result<Schedule, Unfit> {
    let mut best = dispatch::follow(shop, &order)?;
    for _ in (0..MOST_MOVES).take_while(|_| !watch.stopped()) {
        let weight = |job: usize| (shop.value_alone(job, best.job_ends[job]), best.job_ends[job]);
        let Some(position) = (0..order.len()).max_by_key(|&position| weight(order[position])) else { break };
        let critical = order.remove(position);
        let mut sequence = Sequence::new(shop, order);
        sequence.insert(critical, watch);
        order = sequence.order;
        if !best.keep_better(dispatch::follow(shop, &order)?) {
            break;
        }
    }
    Ok(best)
}

/// An order that respects `after`, and grows by insertion.
struct Sequence<'a> {
    shop: &'a Shop,
    order: Vec<usize>,
    /// Only so many places from the end are tried, or the cubic time of a large shop would have no end.
    reach: usize,
    /// How many jobs are out of reach. Between insertions, the decoder holds just these.
    settled: usize,
    decoder: Decoder<'a>,
}

impl<'a> Sequence<'a> {
    fn new(shop: &'a Shop, order: Vec<usize>) -> Self {
        let trials_a_pass: usize = shop.ops.iter().map(|op| shop.stages[op.stage].machines.len()).sum();
        let reach = (TRIALS / (trials_a_pass + shop.jobs.len()).max(1) * 2).isqrt();
        Self { shop, order, reach, settled: 0, decoder: Decoder::new(shop) }
    }

    /// Puts `job` at the first of its best places.
    fn insert(&mut self, job: usize, watch: Watch) {
        let Job { after, successors, .. } = &self.shop.jobs[job];
        let unsettled = || self.order.iter().enumerate().skip(self.settled);
        let last =
            unsettled().find(|(_, other)| successors.contains(other)).map_or(self.order.len(), |(place, _)| place);
        let first = unsettled().rfind(|(_, other)| after.contains(other)).map_or(0, |(place, _)| place + 1);
        while self.settled + self.reach < last && self.pass(self.settled) {
            self.settled += 1;
        }
        let settled_steps = self.decoder.steps().len();
        let mut best: Option<(Score, usize)> = None;
        for place in (self.settled..=last).take_while(|_| !watch.stopped()) {
            if place >= first
                && let Some(score) = self.try_at(job, place, best.map(|(score, _)| score))
            {
                best = Some((score, place));
            }
            if place == last || !self.pass(place) {
                break;
            }
        }
        self.decoder.truncate(settled_steps);
        self.order.insert(best.map_or(last, |(_, place)| place), job);
    }

    /// Appends the job at `place`, if it fits.
    fn pass(&mut self, place: usize) -> bool {
        let before = self.decoder.steps().len();
        let fits = self.decoder.append_job(self.order[place]);
        if !fits {
            self.decoder.truncate(before);
        }
        fits
    }

    /// The score with `job` at `place`, if that beats `to_beat`. The decoder holds the jobs before that place.
    fn try_at(&mut self, job: usize, place: usize, to_beat: Option<Score>) -> Option<Score> {
        let before = self.decoder.steps().len();
        let mut score = Score::default();
        // A score only grows as jobs are added, so a trial can end as soon as it is no better.
        let is_better = [job].iter().chain(&self.order[place..]).all(|&next| {
            let fits = self.decoder.append_job(next);
            score = self.decoder.timed().tally().score(self.shop);
            fits && to_beat.is_none_or(|to_beat| score < to_beat)
        });
        self.decoder.truncate(before);
        is_better.then_some(score)
    }
}
