//! Settles roughly where each job belongs: moves one job after another to the place that a [`Forecast`] likes best.

use super::forecast::Forecast;
use super::loads::Loads;
use crate::methods::search::budget::Budget;
use crate::methods::search::race::Runner;
use crate::random::Random;
use std::ops::Range;

/// So many places are rated in the time of a candidate.
const PLACES_A_CANDIDATE: usize = 64;
/// A job looks so many places beyond the best that it has seen, or else at all places.
const PATIENCE_SHARES: [(usize, u32); 2] = [(12, 1), (usize::MAX, 1)];
/// A job takes along one that waits right behind it for it, in this share of its moves.
const TAKES_SUCCESSOR: f64 = 0.75;

/// How freely a draft may change an order.
#[derive(Clone, Copy)]
pub(super) struct Revision {
    /// So many jobs at the front stay as they are.
    pub kept: usize,
    /// A move must gain as much as a delay of so many mean operations costs there. A job that a beam has fitted
    /// between its neighbours loses that fit.
    pub toll: f32,
    /// How often each job is tried, on average.
    pub sweeps: usize,
}

/// The best place for a block so far.
#[derive(Clone, Copy)]
struct Insertion {
    /// The last job that the block passes.
    place: usize,
    gain: f32,
}

pub(super) struct Draft<'a> {
    forecast: &'a Forecast<'a>,
    order: Vec<u32>,
    /// By job.
    places: Vec<usize>,
    /// By place: the work before it, the cost of its job, and what a move must gain that reaches forward to it.
    loads: Vec<Loads>,
    costs: Vec<f32>,
    tolls: Vec<f32>,
    rated: usize,
}

impl<'a> Draft<'a> {
    /// `order` after `revision`, or as much of that as `budget` allows.
    pub fn revised(
        forecast: &'a Forecast,
        order: &[u32],
        revision: Revision,
        budget: Budget,
        random: &mut Random,
        runner: &mut Runner,
    ) -> Vec<u32> {
        let jobs = order.len();
        let delay = revision.toll * forecast.sketch.cost.scale;
        let mut draft = Self {
            forecast,
            order: order.to_vec(),
            places: vec![0; jobs],
            loads: vec![Loads::default(); jobs + 1],
            costs: vec![0.0; jobs],
            tolls: forecast.pressures(order).iter().map(|pressure| pressure * delay).collect(),
            rated: 0,
        };
        draft.rate(0..jobs);
        let mut countdown = budget.begin();
        for _ in 0..revision.sweeps * (jobs - revision.kept) {
            let candidates = (draft.rated / PLACES_A_CANDIDATE) as u64 - countdown.done();
            countdown.count(candidates);
            if countdown.is_over() || !runner.proceed(candidates) {
                break;
            }
            let block = draft.block_from(random.within(revision.kept..jobs), random);
            draft.relocate(block, revision.kept, random.by_share(&PATIENCE_SHARES));
        }
        draft.order
    }

    /// The job at `start`, and at times those behind it that wait for it, since it could not pass them.
    fn block_from(&self, start: usize, random: &mut Random) -> Range<usize> {
        let mut block = start..start + 1;
        while let Some(&next) = self.order.get(block.end)
            && let after = &self.forecast.sketch.shop.jobs[next as usize].after
            && after.iter().any(|&before| block.contains(&self.places[before]))
            && random.fraction() < TAKES_SUCCESSOR
        {
            block.end += 1;
        }
        block
    }

    /// Moves `block` to its best place behind the `kept` ones, if that pays the toll.
    fn relocate(&mut self, block: Range<usize>, kept: usize, patience: usize) {
        let room = self.room_for(&block, kept);
        let staying = Insertion { place: block.start, gain: 0.0 };
        let sooner = self.scan(&block, (room.start..block.start).rev(), staying, patience);
        let Insertion { place, .. } = self.scan(&block, block.end..room.end, sooner, patience);
        if place < block.start {
            self.order[place..block.end].rotate_right(block.len());
            self.rate(place..block.end);
        } else if place >= block.end {
            self.order[block.start..=place].rotate_left(block.len());
            self.rate(block.start..place + 1);
        }
    }

    /// The places between the jobs that `block` waits for and those that wait for it.
    fn room_for(&self, block: &Range<usize>, kept: usize) -> Range<usize> {
        let jobs = self.order[block.clone()].iter().map(|&job| &self.forecast.sketch.shop.jobs[job as usize]);
        let awaited = jobs.clone().flat_map(|job| &job.after).map(|&job| self.places[job]);
        let waiting = jobs.flat_map(|job| &job.successors).map(|&job| self.places[job]);
        let start = awaited.filter(|&place| place < block.start).fold(kept, |start, place| start.max(place + 1));
        let end = waiting.filter(|&place| place >= block.end).min().unwrap_or(self.order.len());
        start..end
    }

    /// Takes `block` past the jobs at `places`, one after another. Returns where it does best, or else `best`.
    #[inline(always)]
    fn scan(
        &mut self,
        block: &Range<usize>,
        places: impl Iterator<Item = usize>,
        mut best: Insertion,
        patience: usize,
    ) -> Insertion {
        let own_loads = self.loads[block.end] - self.loads[block.start];
        let mut saved: f32 = self.costs[block.clone()].iter().sum();
        let mut highest = f32::NEG_INFINITY;
        let mut since_highest = 0;
        for place in places {
            let (passed_with, block_behind) = if place < block.start {
                (self.loads[place + 1] + own_loads, self.loads[place])
            } else {
                (self.loads[place + 1] - own_loads, self.loads[place + 1] - own_loads)
            };
            saved += self.costs[place] - self.forecast.cost(self.order[place], passed_with.progress());
            let gain = saved - self.cost_behind(block_behind, block) - self.tolls[place.min(block.start)];
            self.rated += 1 + block.len();
            if gain > best.gain {
                best = Insertion { place, gain };
            }
            since_highest = if gain > highest { 0 } else { since_highest + 1 };
            highest = highest.max(gain);
            if since_highest >= patience {
                break;
            }
        }
        best
    }

    /// Of the jobs in `block`, if the work `done` came before them.
    #[inline(always)]
    fn cost_behind(&self, mut done: Loads, block: &Range<usize>) -> f32 {
        let mut cost = 0.0;
        for &job in &self.order[block.clone()] {
            done = done + self.forecast.sketch.jobs[job as usize].loads;
            cost += self.forecast.cost(job, done.progress());
        }
        cost
    }

    /// Brings the tables up to date for the jobs that now have these `places`.
    fn rate(&mut self, places: Range<usize>) {
        self.rated += places.len();
        for place in places {
            let job = self.order[place];
            self.places[job as usize] = place;
            self.loads[place + 1] = self.loads[place] + self.forecast.sketch.jobs[job as usize].loads;
            self.costs[place] = self.forecast.cost(job, self.loads[place + 1].progress());
        }
    }
}
