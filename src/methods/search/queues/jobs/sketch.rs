//! What the estimates know of a shop before any order is timed.

use super::loads::{self, Loads};
use super::pauses::Pauses;
use crate::methods::search::lane_cost::{JobCost, LaneCost};
use crate::methods::search::tables::Tables;
use crate::shop::Family;
use crate::{Job, Shop};

/// An operation's likely time lies so far from its shortest towards its mean.
const TOWARDS_MEAN_TIME: f32 = 0.2;
/// In a good order, an operation needs about this share of the mean changeover of its stage,
const CHANGEOVER_SHARE: f32 = 0.3;
/// which is taken among the first so many families.
const SAMPLED_FAMILIES: usize = 16;
/// A stage holds the shop up by this power of its load.
const LOAD_EXPONENT: f32 = 4.0;
/// This share of a job's time lies behind the middle of the shop.
const LEAD_SHARE: f32 = 0.5;
/// How uncertain an estimated end is, in mean times of an operation.
const BLUR: f32 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct JobSketch {
    pub cost: JobCost,
    pub loads: Loads,
    /// How much later than the average job it ends, from the same place of an order.
    pub lead: f32,
    pub release: f32,
    /// The likely time from its start to its end, if it never waits.
    pub length: f32,
}

pub(super) struct StageSketch {
    /// The likely times of all its operations.
    pub work: f32,
    /// Its part in holding the shop up. The shares add up to 1.
    pub share: f32,
}

pub(super) struct Sketch<'a> {
    pub shop: &'a Shop,
    pub tables: &'a Tables,
    pub cost: &'a LaneCost,
    /// The likely time of each operation.
    pub times: Vec<f32>,
    pub stages: Vec<StageSketch>,
    pub jobs: Vec<JobSketch>,
    pub pauses: Pauses,
}

impl<'a> Sketch<'a> {
    pub fn new(shop: &'a Shop, tables: &'a Tables, cost: &'a LaneCost) -> Self {
        let times: Vec<f32> = (0..shop.ops.len()).map(|op| likely_time(shop, tables, op)).collect();
        let stages = stages(shop, &times);
        let mean_work = times.iter().sum::<f32>() / shop.jobs.len() as f32;
        let loads = loads_of_jobs(shop, tables, &times, cost.scale);
        let sketch = |((job, loads), &cost): ((&Job, Loads), &JobCost)| {
            let work: f32 = times[job.ops.clone()].iter().sum();
            let ops = &tables.ops[job.ops.clone()];
            let transport: f32 = ops[1..].iter().map(|op| op.lag as f32).sum();
            let lead = LEAD_SHARE * (work - mean_work);
            JobSketch { cost, loads, lead, release: ops[0].lag as f32, length: work + transport }
        };
        let jobs = shop.jobs.iter().zip(loads).zip(&cost.jobs).map(sketch).collect();
        Self { shop, tables, cost, times, stages, jobs, pauses: Pauses::new(shop, tables, BLUR * cost.scale) }
    }
}

impl JobSketch {
    #[inline(always)]
    pub fn earliest_end(&self) -> f32 {
        self.release + self.length
    }
}

/// Between the time of `op` on its fastest machine and its mean time.
fn likely_time(shop: &Shop, tables: &Tables, op: usize) -> f32 {
    let times = shop.stage_of(op).machines.clone().map(|machine| tables.time(&tables.ops[op], machine) as f32);
    let times = times.filter(|&time| time > 0.0);
    let shortest = times.clone().fold(f32::INFINITY, f32::min);
    let mean = times.clone().sum::<f32>() / times.count() as f32;
    shortest + TOWARDS_MEAN_TIME * (mean - shortest)
}

fn stages(shop: &Shop, times: &[f32]) -> Vec<StageSketch> {
    let mut works = vec![0.0; shop.stages.len()];
    shop.ops.iter().zip(times).for_each(|(op, time)| works[op.stage] += time);
    let loads = works.iter().zip(&shop.stages).map(|(work, stage)| work / stage.machine_count() as f32);
    let highest = loads.clone().fold(0.0, f32::max);
    let powers: Vec<f32> = loads.map(|load| (load / highest).powf(LOAD_EXPONENT)).collect();
    let all_powers: f32 = powers.iter().sum();
    works.iter().zip(powers).map(|(&work, power)| StageSketch { work, share: power / all_powers }).collect()
}

fn likely_changeover(tables: &Tables, machine: usize) -> f32 {
    let families = tables.families.min(SAMPLED_FAMILIES);
    let row = |before: usize| {
        let start = tables.machines[machine].row_after(before as Family) as usize;
        &tables.changeovers[start..start + families]
    };
    let sum: f32 = (0..families).flat_map(row).map(|&time| time as f32).sum();
    CHANGEOVER_SHARE * sum / (families * families) as f32
}

fn loads_of_jobs(shop: &Shop, tables: &Tables, times: &[f32], mean_time: f32) -> Vec<Loads> {
    let changeovers: Vec<f32> =
        shop.stages.iter().map(|stage| likely_changeover(tables, stage.machines.start)).collect();
    let load = |op: usize| {
        let time = times[op] + changeovers[shop.ops[op].stage];
        time / shop.stage_of(op).machine_count() as f32 / mean_time
    };
    let mut totals = vec![0.0; shop.stages.len()];
    (0..shop.ops.len()).for_each(|op| totals[shop.ops[op].stage] += load(op));
    let mut busiest: Vec<usize> = (0..totals.len()).collect();
    busiest.sort_by(|&stage, &other| f32::total_cmp(&totals[other], &totals[stage]));
    busiest.truncate(loads::STAGES);
    let mut loads = vec![Loads::default(); shop.jobs.len()];
    for (index, op) in shop.ops.iter().enumerate() {
        if let Some(rank) = busiest.iter().position(|&stage| stage == op.stage) {
            loads[op.job].0[rank] = load(index);
        }
    }
    loads
}
