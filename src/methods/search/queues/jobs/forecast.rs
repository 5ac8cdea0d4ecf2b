//! What a job costs at a place of an order, estimated from nothing but the work before it.
//!
//! It knows nothing of which machine a job takes, or of how well it fits behind another. So it is smooth where the true
//! cost jumps about, and a move changes it only for the jobs that the move passes.

use super::curve::{self, Curve};
use super::sketch::{JobSketch, Sketch};
use crate::Schedule;
use crate::random::Random;
use std::ops::Range;

/// These are in mean times of an operation. A job's cost is the mean of those for ending so much sooner and later.
const SPREAD: f32 = 1.5;
/// What a delay costs is read from a delay and a gain of this much.
const PROBE: f32 = 2.0;
/// A job holds the others up if it comes less than so long after its release. Even a job that is just in time does,
/// since a beam needs a choice of jobs that are there.
const RELEASE_MARGIN: f32 = 9.0;
/// That costs as much as a delay of all jobs, by this times the square of the shortfall. Each forecast draws its own.
const HOLD_UP_WEIGHTS: Range<f64> = 0.0005..0.003;

#[derive(Clone, Copy)]
struct Entry {
    job: JobSketch,
    /// Its lead, as progress.
    lead: f32,
    /// The progress from which on its release holds nobody up.
    unhindered_from: f32,
}

pub(super) struct Forecast<'a> {
    pub sketch: &'a Sketch<'a>,
    curve: Curve,
    /// By job.
    entries: Vec<Entry>,
    /// The progress in the mean time of an operation.
    an_operation: f32,
    /// Of a shortfall of one unit of progress.
    hold_up_cost: f32,
}

impl<'a> Forecast<'a> {
    /// From a `schedule` whose jobs run about in `order`.
    pub fn new(sketch: &'a Sketch, order: &[u32], schedule: &Schedule, random: &mut Random) -> Self {
        let Sketch { pauses, cost, .. } = sketch;
        let curve = Curve::new(sketch, order, schedule);
        let first_release = sketch.jobs.iter().map(|job| job.release).fold(f32::INFINITY, f32::min);
        let entry = |&job: &JobSketch| {
            let with_margin = pauses.working_time(job.release) + job.length + RELEASE_MARGIN * cost.scale;
            let is_there_at_once = job.release <= first_release;
            let unhindered_from =
                if is_there_at_once { 0.0 } else { curve.progress_at(pauses.time(with_margin - job.lead)) };
            Entry { job, lead: job.lead / curve.pace, unhindered_from }
        };
        let entries = sketch.jobs.iter().map(entry).collect();
        let an_operation = cost.scale / curve.pace;
        let mut forecast = Self { sketch, curve, entries, an_operation, hold_up_cost: 0.0 };
        let delay_of_all = forecast.pressures(order)[0] * cost.scale;
        forecast.hold_up_cost = random.spread(HOLD_UP_WEIGHTS) as f32 * delay_of_all / an_operation.powi(2);
        forecast
    }

    /// Of `job`, where the shop has made so much `progress` with it.
    #[inline(always)]
    pub fn cost(&self, job: u32, progress: f32) -> f32 {
        let entry = &self.entries[job as usize];
        let shortfall = (entry.unhindered_from - progress).max(0.0);
        self.cost_of_end(entry, progress) + self.hold_up_cost * shortfall * shortfall
    }

    /// For each place of `order`, and the one behind the last: what a step of delay costs the jobs from there on.
    pub fn pressures(&self, order: &[u32]) -> Vec<f32> {
        let steps = PROBE * self.sketch.cost.scale;
        let probe = PROBE * self.an_operation;
        let mut pressures = vec![self.sketch.cost.finish_rate(); order.len() + 1];
        for (place, progress) in curve::progress_along(self.sketch, order).into_iter().enumerate().rev() {
            let entry = &self.entries[order[place] as usize];
            let rise = self.cost_of_end(entry, progress + probe) - self.cost_of_end(entry, progress - probe);
            pressures[place] = pressures[place + 1] + rise / (2.0 * steps);
        }
        pressures
    }

    #[inline(always)]
    fn cost_of_end(&self, entry: &Entry, progress: f32) -> f32 {
        let cost = &entry.job.cost;
        let at = |progress: f32| {
            let end = self.curve.end_at(progress + entry.lead).max(entry.job.earliest_end());
            let tardiness = (end - cost.due as f32).max(0.0);
            let lateness = (tardiness / self.sketch.cost.scale).min(1.0);
            end * cost.per_step + tardiness * cost.per_late_step + lateness * cost.if_late
        };
        let spread = SPREAD * self.an_operation;
        (at(progress - spread) + at(progress + spread)) / 2.0
    }
}
