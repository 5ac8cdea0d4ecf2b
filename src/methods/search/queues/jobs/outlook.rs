//! What the jobs that a partial order lacks will cost, if they follow in a known order.
//!
//! The shop is taken for one machine with a [`Clock`], which each job moves on by its share of the work.

use super::clock::Clock;
use super::forecast::Forecast;
use super::pauses::Pauses;
use super::sketch::Sketch;
use super::timing::{Floor, Timing};
use crate::methods::search::lane_cost::JobCost;
use crate::random::Random;
use crate::vectors::LaneSet;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use std::ops::Range;

/// What a delay costs the jobs behind is weighed by this, since they can make up for some. Each outlook draws its own.
const PRESSURE_WEIGHTS: Range<f64> = 0.45..0.9;
/// The time at which jobs end is a mean over so many places on either side.
const NEIGHBOURS: usize = 10;
/// How far back a pause is behind every order, in mean times of an operation.
const LONG_PAST: f32 = 20.0;
/// A depth matters by this power of its pressure, counted against that at the front with this much added.
const IMPORTANCE_EXPONENT: f32 = 0.7;
const LEAST_PRESSURE: f32 = 0.02;

/// An order as it has been timed.
pub(super) struct Survey<'a> {
    clock: Clock<'a>,
    /// By place: the clock after its job, and that job's end.
    readings: Vec<f32>,
    ends: Vec<f32>,
}

/// A job of the known order.
#[derive(Clone, Copy)]
struct Prospect {
    cost: JobCost,
    /// How far it moves the clock on.
    advance: f32,
    lead: f32,
    earliest_end: f32,
}

/// What holds after so many jobs.
#[derive(Clone, Copy)]
struct Milestone {
    clock: f32,
    /// The working time at which jobs end about there.
    end: f32,
    /// How many pauses are long past.
    pauses: usize,
}

pub(super) struct Outlook<'a> {
    clock: Clock<'a>,
    prospects: Vec<Prospect>,
    milestones: Vec<Milestone>,
    /// By place, what a step of delay costs the jobs from there on.
    pressures: Vec<f32>,
    pauses: &'a Pauses,
    /// A job counts as late in part, by this for each step of its estimated tardiness.
    lateness_scale: f32,
}

impl<'a> Survey<'a> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, timing: &mut Timing, clock: Clock<'a>, order: &[u32]) -> Self {
        let mut floor = timing.empty_floor();
        let mut passed = Vec::new();
        let mut readings = Vec::with_capacity(order.len());
        let mut ends = Vec::with_capacity(order.len());
        for &job in order {
            timing.run_job(simd, &mut floor, job as usize, LaneSet::MAX, None);
            clock.find_passed_breaks(&floor, &mut passed);
            readings.push(clock.read(simd, &floor, &passed)[0]);
            ends.push(timing.job_ends[job as usize].0[0] as f32);
        }
        Self { clock, readings, ends }
    }

    fn prospects(&self, sketch: &Sketch, order: &[u32]) -> Vec<Prospect> {
        let shop = sketch.shop;
        let weighted = |op: usize| sketch.times[op] * self.clock.weights[shop.stage_of(op).machines.start];
        let mean_work = (0..shop.ops.len()).map(weighted).sum::<f32>() / order.len() as f32;
        let mean_advance = (self.readings[order.len() - 1] - self.readings[0]) / (order.len() - 1) as f32;
        let prospect = |&job: &u32| {
            let work: f32 = shop.jobs[job as usize].ops.clone().map(weighted).sum();
            let job = &sketch.jobs[job as usize];
            let advance = mean_advance + work - mean_work;
            Prospect { cost: job.cost, advance, lead: job.lead, earliest_end: job.earliest_end() }
        };
        order.iter().map(prospect).collect()
    }

    fn milestones(&self, sketch: &Sketch) -> Vec<Milestone> {
        let lag = |(&end, reading): (&f32, &f32)| sketch.pauses.working_time(end) - reading;
        let lags: Vec<f32> = self.ends.iter().zip(&self.readings).map(lag).collect();
        let milestone = |(place, &clock): (usize, &f32)| {
            let around = &lags[place.saturating_sub(NEIGHBOURS)..(place + NEIGHBOURS + 1).min(lags.len())];
            let end = clock + around.iter().sum::<f32>() / around.len() as f32;
            Milestone { clock, end, pauses: sketch.pauses.passed(end - LONG_PAST * sketch.cost.scale) }
        };
        self.readings.iter().enumerate().map(milestone).collect()
    }
}

impl<'a> Outlook<'a> {
    /// For orders near the `known` one, in a shop that runs as in the `survey`.
    pub fn new(forecast: &Forecast<'a>, survey: Survey<'a>, known: &[u32], random: &mut Random) -> Self {
        let sketch = forecast.sketch;
        let weight = random.spread(PRESSURE_WEIGHTS) as f32;
        Self {
            prospects: survey.prospects(sketch, known),
            milestones: survey.milestones(sketch),
            pressures: forecast.pressures(known).iter().map(|pressure| pressure * weight).collect(),
            clock: survey.clock,
            pauses: &sketch.pauses,
            lateness_scale: 1.0 / sketch.cost.scale,
        }
    }

    pub fn clock(&self) -> &Clock<'a> {
        &self.clock
    }

    /// How much of a beam's effort the choice after `depth` jobs deserves, against the other depths.
    pub fn importance(&self, depth: usize) -> f32 {
        (self.pressures[depth] / self.pressures[0] + LEAST_PRESSURE).powf(IMPORTANCE_EXPONENT)
    }

    /// What the jobs will cost that are left with `floor`, after `depth` and one jobs: in each lane those at the places
    /// of `window` that `waiting` says, and all behind it.
    #[inline(always)]
    pub fn cost<S: Simd>(
        &self,
        simd: S,
        (floor, passed): (&Floor, &[u32]),
        depth: usize,
        window: Range<usize>,
        waiting: &[LaneSet],
    ) -> f32x16<S> {
        let milestone = self.milestones[depth];
        let zero = f32x16::splat(simd, 0.0);
        let mut delay = self.clock.read(simd, floor, passed) - milestone.clock;
        let mut cost = zero;
        for (prospect, &lanes) in self.prospects[window.clone()].iter().zip(waiting) {
            if lanes == 0 {
                continue;
            }
            let waits = mask32x16::from_bitmask(simd, lanes.into());
            delay += waits.select(f32x16::splat(simd, prospect.advance), zero);
            let end =
                self.pauses.times(delay + (milestone.end + prospect.lead), milestone.pauses).max(prospect.earliest_end);
            let tardiness = (end - prospect.cost.due as f32).max(0.0);
            let mut own = end * prospect.cost.per_step + tardiness * prospect.cost.per_late_step;
            if prospect.cost.if_late > 0.0 {
                own += (tardiness * self.lateness_scale).min(1.0) * prospect.cost.if_late;
            }
            cost += waits.select(own, zero);
        }
        cost + delay * self.pressures[window.end]
    }
}
