//! A plain shop as compact tables.

use crate::Shop;

/// A scalar key holds a time above this many bits of job number.
pub(super) const JOB_BITS: u32 = 17;
/// The most jobs whose times a byte shuffle can look up.
pub(super) const SHUFFLED_JOBS: usize = 256;
/// Tables with more cells than this many an operation are mostly skipped stages, and not worth holding.
const CELLS_AN_OPERATION: usize = 8;

#[derive(Clone)]
pub(super) struct LineStage {
    /// At most one a job.
    pub machines: usize,
    /// By job, in granules. 0 skips the stage.
    pub times: ByJob,
    pub has_skips: bool,
}

/// A number for each job.
#[derive(Clone)]
pub(super) struct ByJob {
    pub numbers: Vec<u32>,
    /// The low and the high byte of the first numbers.
    pub bytes: [[u8; SHUFFLED_JOBS]; 2],
}

impl ByJob {
    pub fn new(numbers: Vec<u32>) -> Self {
        let bytes =
            [0, 8].map(|shift| std::array::from_fn(|job| numbers.get(job).map_or(0, |number| (number >> shift) as u8)));
        Self { numbers, bytes }
    }

    pub fn set(&mut self, job: usize, number: u32) {
        self.numbers[job] = number;
        if job < SHUFFLED_JOBS {
            (self.bytes[0][job], self.bytes[1][job]) = (number as u8, (number >> 8) as u8);
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.numbers.copy_from_slice(&other.numbers);
        self.bytes = other.bytes;
    }
}

#[derive(Clone)]
pub(super) struct Line {
    pub jobs: usize,
    pub stages: Vec<LineStage>,
    pub longest_time: u32,
    pub mean_time: f64,
    /// No key reaches this time, whatever the order and the delays.
    pub horizon: u64,
}

impl Line {
    /// `None` where the times do not fit the tables.
    pub fn new(shop: &Shop) -> Option<Self> {
        let jobs = shop.jobs.len();
        if jobs * shop.stages.len() > CELLS_AN_OPERATION * shop.ops.len() {
            return None;
        }
        let mut times = vec![vec![0; jobs]; shop.stages.len()];
        for op in &shop.ops {
            times[op.stage][op.job] = u32::try_from(op.time / shop.granule).ok()?;
        }
        let stages: Vec<_> =
            shop.stages.iter().zip(times).map(|(stage, times)| LineStage::new(stage.machine_count(), times)).collect();
        let mean_time = stages.iter().map(|stage| stage.work() as f64).sum::<f64>() / shop.ops.len() as f64;
        let longest_time = stages.iter().map(LineStage::longest).max()?;
        let horizon = stages
            .iter()
            .map(|stage| stage.work().div_ceil(stage.machines as u64) + u64::from(stage.longest()))
            .sum::<u64>()
            + 2 * u64::from(longest_time);
        (horizon < u64::MAX >> JOB_BITS).then_some(Self { jobs, stages, longest_time, mean_time, horizon })
    }

    pub fn mirrored(&self) -> Self {
        let mut mirror = self.clone();
        mirror.stages.reverse();
        mirror
    }

    /// How many of the last ends make up the slope.
    pub fn last_ends(&self) -> usize {
        self.stages[self.stages.len() - 1].machines
    }

    /// The stages before which jobs may overtake. Parallel machines reorder the jobs anyway, and with single ones
    /// some optimum keeps one order at the first two stages and one at the last two.
    pub fn overtaking_stages(&self) -> std::ops::Range<usize> {
        if self.most_machines() == 1 { 2..self.stages.len().saturating_sub(1).max(2) } else { 0..0 }
    }

    /// Fits the same lookup as the times.
    pub fn longest_delay(&self) -> u32 {
        let widest = [0xFF, 0xFFFF].into_iter().find(|&widest| self.longest_time <= widest).unwrap_or(u32::MAX);
        self.longest_time.saturating_mul(2).min(widest)
    }

    pub fn most_machines(&self) -> usize {
        self.stages.iter().map(|stage| stage.machines).max().unwrap_or(1)
    }
}

impl LineStage {
    fn new(machines: usize, times: Vec<u32>) -> Self {
        Self { machines: machines.min(times.len()), has_skips: times.contains(&0), times: ByJob::new(times) }
    }

    pub fn work(&self) -> u64 {
        self.times.numbers.iter().map(|&time| u64::from(time)).sum()
    }

    fn longest(&self) -> u32 {
        self.times.numbers.iter().copied().max().unwrap_or(0)
    }
}
