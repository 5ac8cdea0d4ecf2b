//! A first order for shops of any size, in linear time.
//!
//! If every run of jobs loads each stage by about its average, no stage starves, and the makespan exceeds the
//! bound by an amount that does not grow with the number of jobs.

use super::line::Line;
use super::scalar::Decoder;
use crate::run::Watch;

/// How many jobs compete for each place.
const CHOICE: usize = 48;
/// Ramps of these many jobs a machine are tried.
const RAMPS: [usize; 6] = [2, 4, 1, 8, 16, 0];
/// Beyond this many operations the ramps are so small a part that one is tried.
const LARGE: usize = 400_000;
/// In 32 bits. Multiples of it lie evenly scattered.
const GOLDEN_RATIO: u32 = 0x9E37_79B9;

pub(super) fn best_order(line: &Line, watch: Watch) -> Vec<u32> {
    let by_slope = by_slope(line);
    let mut decoder = Decoder::new(line);
    let tries = if line.jobs * line.stages.len() > LARGE { 1 } else { RAMPS.len() };
    let ramps = RAMPS[..tries].iter().enumerate().take_while(|&(index, _)| index == 0 || !watch.stopped());
    let orders = ramps.map(|(_, ramp)| {
        let ramp = (ramp * line.most_machines()).min(line.jobs / 2);
        let mut order = by_slope.clone();
        balance(line, &mut order[ramp..line.jobs - ramp]);
        (decoder.decode(line, &order, &[], |_, _, _, _| ()), order)
    });
    orders.min().map_or(by_slope.clone(), |(_, order)| order)
}

/// Jobs that are quick early and slow late fill the shop soonest, and their opposites drain it soonest.
fn by_slope(line: &Line) -> Vec<u32> {
    let last = line.stages.len() as i64 - 1;
    let slope = |job: u32| {
        line.stages
            .iter()
            .zip(0..)
            .map(|(stage, index)| i64::from(stage.times.numbers[job as usize]) * (last - 2 * index))
            .sum::<i64>()
    };
    let mut order: Vec<u32> = (0..line.jobs as u32).collect();
    order.sort_by_cached_key(|&job| slope(job));
    order
}

/// Reorders `jobs` so that the sum of their deviations from the average job stays small.
fn balance(line: &Line, jobs: &mut [u32]) {
    // A fixed scatter, so that the competing jobs are a fair sample however the file was sorted.
    jobs.sort_unstable_by_key(|job| job.wrapping_mul(GOLDEN_RATIO));
    let stages = line.stages.len();
    let mut deviations = vec![0.0_f32; jobs.len() * stages];
    for (index, stage) in line.stages.iter().enumerate() {
        let mean =
            jobs.iter().map(|&job| f64::from(stage.times.numbers[job as usize])).sum::<f64>() / jobs.len() as f64;
        for (row, &job) in deviations.chunks_exact_mut(stages).zip(&*jobs) {
            row[index] = ((f64::from(stage.times.numbers[job as usize]) - mean) / stage.machines as f64) as f32;
        }
    }
    let mut rows: Vec<&[f32]> = deviations.chunks_exact(stages).collect();
    let mut drift = vec![0.0_f32; stages];
    for place in 0..jobs.len() {
        // Only the pull against the drift counts. Counting a job's own size would leave the odd ones for last.
        let pull = |row: &[f32]| row.iter().zip(&drift).map(|(deviation, drift)| deviation * drift).sum::<f32>();
        let competing = rows[place..].iter().take(CHOICE).map(|row| pull(row)).enumerate();
        let chosen = place + competing.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(offset, _)| offset);
        jobs.swap(place, chosen);
        rows.swap(place, chosen);
        drift.iter_mut().zip(rows[place]).for_each(|(drift, deviation)| *drift += deviation);
    }
}
