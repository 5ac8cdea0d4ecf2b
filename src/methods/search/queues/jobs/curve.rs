//! When jobs end, as a function of the shop's progress, learned from an order that has been timed.

use super::loads::Loads;
use super::sketch::Sketch;
use crate::Schedule;
use crate::shop::Ticks;

/// The table has so many cells for each job, and for so many jobs more at either end.
const CELLS_A_JOB: usize = 4;
const SPARE_JOBS: usize = 20;
/// The curve follows a mean of the timed ends over so many places on either side,
const NEIGHBOURS: usize = 20;
/// and at the front, where the shop fills, over at least so many.
const FEWEST_NEIGHBOURS: usize = 3;
/// It expects the next order to need this share of the time, so that a draft offers a beam a little more than fits.
const OPTIMISM: f32 = 0.98;
/// The pace is taken from this share of the jobs, since the last may only have been released late.
const PACING_SHARE: f64 = 0.95;

pub(super) struct Curve {
    /// The working time that a unit of progress takes, on average.
    pub pace: f32,
    cells_a_unit: f32,
    /// They never fall.
    ends: Vec<f32>,
}

impl Curve {
    /// From a `schedule` whose jobs run about in `order`.
    pub fn new(sketch: &Sketch, order: &[u32], schedule: &Schedule) -> Self {
        let jobs = order.len();
        let progress = progress_along(sketch, order);
        let worked_by = |time: Ticks| sketch.pauses.working_time(sketch.tables.grid.up(time) as f32);
        let worked: Vec<f32> = order.iter().map(|&job| worked_by(schedule.job_ends[job as usize])).collect();
        let first_start = schedule.slots.iter().map(|slot| slot.start).min().unwrap_or(0);
        let begins = worked_by(first_start);
        let pace = pace(begins, &worked, &progress);
        let lag = |place: usize| worked[place] - sketch.jobs[order[place] as usize].lead - pace * progress[place];
        let lags: Vec<f32> = (0..jobs).map(lag).collect();
        let mean_lag = |place: usize| {
            let reach = NEIGHBOURS.min(place + FEWEST_NEIGHBOURS);
            let around = &lags[place.saturating_sub(reach)..(place + reach + 1).min(jobs)];
            around.iter().sum::<f32>() / around.len() as f32
        };
        let mean_lags: Vec<f32> = (0..jobs).map(mean_lag).collect();
        let cells_a_unit = (CELLS_A_JOB * jobs) as f32 / progress[jobs - 1];
        let mut curve = Self { pace, cells_a_unit, ends: Vec::new() };
        let mut latest = f32::NEG_INFINITY;
        for cell in 0..CELLS_A_JOB * (jobs + 2 * SPARE_JOBS) {
            let reached = curve.progress_in(cell);
            let place = progress.partition_point(|&earlier| earlier < reached).min(jobs - 1);
            let as_timed = pace * reached + mean_lags[place];
            latest = latest.max(begins + OPTIMISM * (as_timed - begins));
            curve.ends.push(sketch.pauses.time(latest));
        }
        curve
    }

    #[inline(always)]
    pub fn end_at(&self, progress: f32) -> f32 {
        let position = (progress * self.cells_a_unit + (CELLS_A_JOB * SPARE_JOBS) as f32).max(0.0);
        let cell = (position as u32 as usize).min(self.ends.len() - 2);
        let (before, after) = (self.ends[cell], self.ends[cell + 1]);
        before + (position - cell as u32 as f32) * (after - before)
    }

    /// The least progress at which jobs end at `time` or later.
    pub fn progress_at(&self, time: f32) -> f32 {
        self.progress_in(self.ends.partition_point(|&end| end < time))
    }

    fn progress_in(&self, cell: usize) -> f32 {
        (cell as f32 - (CELLS_A_JOB * SPARE_JOBS) as f32) / self.cells_a_unit
    }
}

/// The working time for a unit of `progress`, where work `begins` and jobs end at these working times.
fn pace(begins: f32, ends: &[f32], progress: &[f32]) -> f32 {
    let rank = (PACING_SHARE * ends.len() as f64) as usize;
    let mut ends = ends.to_vec();
    let (_, end, _) = ends.select_nth_unstable_by(rank, f32::total_cmp);
    (*end - begins).max(1.0) / progress[rank]
}

/// The shop's progress with each job of `order`.
pub(super) fn progress_along(sketch: &Sketch, order: &[u32]) -> Vec<f32> {
    let mut done = Loads::default();
    let with_job = |&job: &u32| {
        done = done + sketch.jobs[job as usize].loads;
        done.progress()
    };
    order.iter().map(with_job).collect()
}
